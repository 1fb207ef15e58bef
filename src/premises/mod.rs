//! Ranks premises by how likely a proof of a goal is to use them.
//!
//! A network weighs the evidence of [`closeness`], which needs no training, and that of a [`Memory`]
//! of earlier proofs, which may be empty.

mod closeness;
mod evidence;
mod features;
mod library;
mod memory;
mod ranking;
mod training;

use serde::{Deserialize, Serialize};

use crate::shared::network::Network;
use evidence::Evidence;
pub use features::{Describer, Premise};
pub use library::{Library, Survey};
use memory::Memory;
pub use ranking::Ranking;
pub use training::Lesson;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ranker {
    memory: Memory,
    network: Network,
}

/// The positions of some scores, best first.
pub fn best_first(scores: &[f32]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scores.len()).collect();
    order.sort_by(|&first, &second| scores[second].total_cmp(&scores[first]));
    order
}

impl Ranker {
    pub fn is_trained(&self) -> bool {
        !self.network.is_empty()
    }

    /// For each premise, the log-odds that a proof uses it.
    pub fn odds(&self, goal: &Premise, premises: &[&Premise]) -> Vec<f32> {
        Evidence::new(&self.memory, goal, premises).odds(&self.network)
    }
}
