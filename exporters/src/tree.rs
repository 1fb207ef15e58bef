//! The tree shape of a lemma's steps, which a certificate lists in preorder.

use copcert_checker::internal::{CheckedLemma, Signed};

/// Where a step stands in its tree.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    /// The step of which it proves a premise.
    pub parent: Option<usize>,
    /// How many premises that step has.
    pub siblings: usize,
    /// What that premise adds to the context; at the root, the lemma's sequent.
    pub added: &'a [Signed],
}

pub fn positions(lemma: &CheckedLemma) -> Vec<Position<'_>> {
    let mut open = vec![Position { parent: None, siblings: 1, added: &lemma.sequent }];
    let mut positions = Vec::with_capacity(lemma.steps.len());
    for (index, (_, inference)) in lemma.steps.iter().enumerate() {
        positions.extend(open.pop());
        let siblings = inference.premises.len();
        let premises = inference.premises.iter().rev();
        open.extend(premises.map(|added| Position { parent: Some(index), siblings, added }));
    }
    positions
}

/// For each step, how many steps with several premises are above it.
pub fn levels(positions: &[Position]) -> Vec<usize> {
    let mut levels: Vec<usize> = Vec::with_capacity(positions.len());
    for position in positions {
        levels.push(
            position.parent.map_or(0, |parent| levels[parent] + usize::from(position.siblings > 1)),
        );
    }
    levels
}
