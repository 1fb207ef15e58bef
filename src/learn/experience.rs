//! What one proof teaches.

use serde::{Deserialize, Serialize};

use super::content::{Content, Key};
use super::model::{ModelError, Versioned};
use crate::search::Refutation;
use crate::search::connection::matrix::NONE;
use crate::translate::Translation;

/// The features of a branch come from this many literals at its end.
const BRANCH_LENGTH: usize = 4;

/// What the search for one proof teaches. [`Model::train`](super::Model::train) learns from many.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Experience {
    format: String,
    version: u32,
    /// The symbols of the problem.
    pub(super) symbols: Vec<Key>,
    /// The traits of each clause, and whether the proof uses it.
    pub(super) clauses: Vec<(Vec<Key>, bool)>,
    /// Each contrapositive of the proof, with the symbols of the branch that it closed.
    pub(super) steps: Vec<(Key, Vec<Key>)>,
    /// Each literal that was a goal, with how often it was tried and how often closed.
    pub(super) attempts: Vec<(Key, u64, u64)>,
}

impl Versioned for Experience {
    const FORMAT: &str = "copcert-experience";
    const VERSION: u32 = 1;
}

fn sorted(mut keys: Vec<Key>) -> Vec<Key> {
    keys.sort_unstable();
    keys.dedup();
    keys
}

impl Experience {
    pub(crate) fn new(
        content: &Content,
        refutation: &Refutation,
        translation: &Translation,
    ) -> Experience {
        let mut clauses: Vec<_> =
            content.0.iter().map(|clause| (clause.traits.clone(), false)).collect();
        translation.copies.iter().for_each(|copy| clauses[copy.clause].1 = true);
        // Superposition has no use for the axioms of equality, so it says nothing about them.
        if let Refutation::Saturation(_) = refutation {
            clauses.truncate(content.0.partition_point(|clause| !clause.is_equality_axiom));
        }
        let (mut steps, mut attempts) = (Vec::new(), Vec::new());
        if let Refutation::Tableau(tableau, counts) = refutation {
            let literal = |position: u32| {
                let clause = tableau.matrix.clause(tableau.matrix.literal(position).clause);
                &content.0[clause.source].literals[(position - clause.literals.start) as usize]
            };
            for frame in tableau.frames.iter().filter(|frame| frame.entry != NONE) {
                let goals = std::iter::successors(Some(frame.parent), |goal| {
                    Some(tableau.frame(goal.frame).parent).filter(|above| above.frame != NONE)
                });
                let features = goals.take(BRANCH_LENGTH).flat_map(|goal| &literal(goal.literal).1);
                steps.push((literal(frame.entry).0, sorted(features.copied().collect())));
            }
            let tried = counts.iter().zip(0..).filter(|([tried, _], _)| *tried > 0);
            attempts = tried
                .map(|(&[tried, closed], position)| (literal(position).0, tried, closed.min(tried)))
                .collect();
        }
        let symbols = sorted(content.0.iter().flat_map(|clause| clause.symbols()).collect());
        Experience {
            format: Self::FORMAT.into(),
            version: Self::VERSION,
            symbols,
            clauses,
            steps,
            attempts,
        }
    }

    /// Parses what [`Experience::to_json`] wrote.
    pub fn from_json(bytes: &[u8]) -> Result<Experience, ModelError> {
        Self::parse(bytes)
    }

    /// The JSON form, as one line.
    pub fn to_json(&self) -> String {
        self.print()
    }
}
