//! Proves that one formula entails another that was made from it by rearranging: normal forms,
//! flattening, moving quantifiers, picking a clause, Skolemising, folding definitions.
//!
//! This is Whitman's decision procedure for lattices, with unification for the quantifiers. A goal
//! has a premise and a negated conclusion, each taken apart into the pieces that all hold. One
//! piece then replaces its whole side, so nothing is ever distributed.

mod draft;
mod hints;
mod piece;
mod search;
mod shapes;
mod unifier;

use super::{Builder, Id, Signed, Step};
use crate::budget::Budget;
use draft::Draft;
pub use hints::Hints;
pub use piece::{Path, child_path};
use search::Search;

/// Which term of the conclusion stands for each quantifier of the premise.
pub type Correspondence = Vec<(Path, Id)>;

/// Steps that refute a context with `premises` and `negated_conclusion`.
pub fn refute(
    builder: &mut Builder,
    premises: &[Signed],
    negated_conclusion: &[Signed],
    hints: &Hints,
    budget: &mut Budget,
) -> Option<Vec<Step>> {
    let mut search = Search::new(Draft::new(builder, hints, false));
    search.run(premises, negated_conclusion, budget).then(|| search.draft.steps())
}

/// Finds where the witnesses of `hints` come from, when they have no meaning yet.
pub fn correspond(
    builder: &mut Builder,
    premises: &[Signed],
    negated_conclusion: &[Signed],
    hints: &Hints,
    budget: &mut Budget,
) -> Option<Correspondence> {
    let mut search = Search::new(Draft::new(builder, hints, true));
    search.run(premises, negated_conclusion, budget).then(|| {
        let Draft { builder, unifier, opened, .. } = search.draft;
        opened.into_iter().map(|(path, hole)| (path, unifier.resolve(builder, hole))).collect()
    })
}
