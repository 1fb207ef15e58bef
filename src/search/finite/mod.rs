//! Searches for a small finite model of some signed formulas.

mod encoding;
mod interpretation;

use crate::budget::Deadline;
use crate::lk::{Side, Signed, Store};
use encoding::Encoder;
use interpretation::Interpretation;

const MAX_SIZE: usize = 6;
const WORK_PER_SIZE: u64 = 6_000_000;

/// A model in which every sort has the same few elements, as text.
pub fn find(store: &Store, formulas: &[Signed], deadline: &Deadline) -> Option<String> {
    for size in 1..=MAX_SIZE {
        let mut encoder = Encoder::new(store, size, deadline.budget(WORK_PER_SIZE));
        let Some(tables) = encoder.solve(formulas).ok()? else { continue };
        // The evidence rests on evaluation, not on the encoding or the solver.
        let mut model =
            Interpretation { store, size, tables, budget: deadline.budget(WORK_PER_SIZE) };
        let holds = |&(side, formula): &Signed| {
            model.value(formula, &mut Vec::new()) == Ok(usize::from(side == Side::Left))
        };
        return formulas.iter().all(holds).then(|| model.describe());
    }
    None
}
