//! The sequent of the current step. It grows along a branch and is cut back for the next.

use rustc_hash::FxHashSet;

use crate::formula::{Side, Signed, Store};

#[derive(Default)]
pub struct Context {
    members: FxHashSet<Signed>,
    /// The members in order of arrival, each with the variable bound of all up to it.
    trail: Vec<(Signed, u32)>,
}

impl Context {
    pub fn height(&self) -> usize {
        self.trail.len()
    }

    /// Every free variable of the sequent has a lower number.
    pub fn variable_bound(&self) -> u32 {
        self.trail.last().map_or(0, |&(_, bound)| bound)
    }

    pub fn push(&mut self, store: &Store, signed: Signed) {
        if self.members.insert(signed) {
            self.trail.push((signed, self.variable_bound().max(store.variable_bound(signed.1))));
        }
    }

    pub fn truncate(&mut self, height: usize) {
        for (signed, _) in self.trail.drain(height..) {
            self.members.remove(&signed);
        }
    }

    pub fn expect(&self, store: &Store, (side, formula): Signed) -> Result<(), String> {
        if self.members.contains(&(side, formula)) {
            return Ok(());
        }
        let latest = self.trail.iter().rev().filter(|((found, _), _)| *found == side).take(3);
        let latest: Vec<String> = latest.map(|&((_, id), _)| store.show(id)).collect();
        let side = if side == Side::Left { "left" } else { "right" };
        let found = match latest.is_empty() {
            true => "nothing there".into(),
            false => format!("others, the latest being {}", latest.join("; ")),
        };
        Err(format!("expected {} on the {side}, found {found}", store.show(formula)))
    }
}
