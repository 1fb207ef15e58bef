//! The hidden command behind the HOL Light hammer.

use std::path::PathBuf;

use super::{Failure, print};
use crate::hammer::Dialogue;

/// A search seldom gains from more, and each takes memory.
const MAX_JOBS: usize = 16;

fn unreadable(error: std::io::Error) -> Failure {
    Failure::input(format!("cannot read the request: {error}"))
}

pub fn run(jobs: Option<u16>) -> Result<(), Failure> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(MAX_JOBS);
    let jobs = jobs.map_or_else(cores, usize::from);
    // The process ends with the dialogue, and freeing each term would delay that.
    let mut dialogue = std::mem::ManuallyDrop::new(Dialogue::default());
    for line in std::io::stdin().lines() {
        let answer = dialogue.hear(&line.map_err(unreadable)?, jobs).map_err(Failure::input)?;
        answer.map_or(Ok(()), |text| print(&text))?;
    }
    Ok(())
}

pub fn train(held_out: &[PathBuf]) -> Result<(), Failure> {
    let request = std::io::read_to_string(std::io::stdin()).map_err(unreadable)?;
    print(&Dialogue::train(&request, held_out).map_err(Failure::input)?)
}
