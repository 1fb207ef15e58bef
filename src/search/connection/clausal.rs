//! The extension steps of the clausal calculus, in the order of the matrix.

use super::deepening::{Calculus, Choice};
use super::matrix::{Contrapositive, NONE};
use super::tableau::{Goal, Tableau};

pub struct Clausal;

/// The contrapositives that the depth limit allows.
#[inline]
pub fn allowed<'a>(tableau: &'a Tableau, choice: &Choice) -> &'a [Contrapositive] {
    match choice.room == 0 {
        true => &tableau.matrix.ground_contrapositives[choice.code as usize],
        false => &tableau.matrix.contrapositives[choice.code as usize],
    }
}

/// The next contrapositive that may unify with the goal.
#[inline]
pub fn next_candidate(tableau: &mut Tableau, choice: &mut Choice) -> Option<Contrapositive> {
    let candidates = allowed(tableau, choice);
    if choice.next == NONE {
        choice.next = 0;
        if candidates.len() > 2 {
            choice.fingerprint = tableau.bindings.fingerprint(&tableau.matrix.terms, choice.atom);
        }
    }
    let rest = &candidates[choice.next as usize..];
    let skipped =
        rest.iter().take_while(|other| !other.fingerprint.may_unify(choice.fingerprint)).count();
    let found = rest.get(skipped).copied();
    tableau.work += skipped as u64 / 12;
    choice.next += skipped as u32 + u32::from(found.is_some());
    found
}

impl Calculus for Clausal {
    #[inline]
    fn next_step(&mut self, tableau: &mut Tableau, choices: &mut [Choice]) -> Option<Goal> {
        let (choice, earlier) = choices.split_last_mut()?;
        loop {
            let candidate = next_candidate(tableau, choice)?;
            if let Some(position) =
                tableau.extend(choice.goal, choice.atom, candidate, earlier.len() as u32)
            {
                return Some(position);
            }
        }
    }
}
