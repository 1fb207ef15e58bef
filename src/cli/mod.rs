//! The command line. It is no part of the library's interface.

mod answer;
mod arguments;
mod batch;
mod console;
mod details;
mod failure;
mod guard;
mod hammer;
mod input;
mod mistaken;
mod models;
mod outside;
mod replay;
mod single;

use clap::{CommandFactory, Parser};
use copcert_checker::internal::{Source, with_large_stack};

use arguments::Command;
use console::{note, print};
use failure::Failure;
pub use guard::Allocator;

/// Runs the command, and ends the process.
pub fn main() -> ! {
    let command = Command::parse();
    guard::install();
    let result = with_large_stack(|| match command {
        Command::Prove(arguments) => single::prove(&arguments),
        Command::Disprove(arguments) => single::disprove(&arguments),
        Command::Check(arguments) => single::check(&arguments, None),
        Command::Export(arguments) => single::check(&arguments.check, Some(&arguments.document)),
        Command::Certify(arguments) => single::certify(&arguments),
        Command::Replay(arguments) => replay::run(&arguments),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Summary { folders } => batch::summary(&folders),
        Command::Train { folders, model, anonymous } => {
            batch::training::run(&folders, &model, anonymous)
        }
        Command::Learn(arguments) => batch::rounds::run(&arguments),
        Command::Tactic => print(&crate::hol::tactic()),
        Command::Hammer { train: Some(held_out), .. } => hammer::train(&held_out),
        Command::Hammer { jobs, .. } => hammer::run(jobs),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "copcert", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    });
    guard::exit(result.map_or_else(|failure| answer::fail(&failure), |()| 0))
}

/// The reader of HOL Light goals, for the fuzzer.
pub fn read_goal(bytes: &[u8]) -> Result<crate::Problem, crate::ReadError> {
    Ok(crate::hol::read(&Source::new("goal.ml".as_ref(), bytes)?)?.0)
}
