//! Which literals of a clause take part in inferences.

use std::cmp::Ordering::{Greater, Less};

use super::settings::Selection;
use super::workspace::Workspace;
use crate::shared::Literal;

/// In a longer clause it is cheaper to use every literal than to compare them.
const MAX_COMPARED_LITERALS: usize = 64;

pub struct Eligible {
    pub positions: Vec<usize>,
    /// Whether it is a selected literal, and not the maximal ones.
    pub is_selected: bool,
}

/// One selected negative literal, or else the maximal ones.
pub fn eligible(space: &mut Workspace, selection: Selection, literals: &[Literal]) -> Eligible {
    let all = 0..literals.len();
    let mut is_maximal = vec![true; literals.len()];
    for position in all.clone().filter(|_| literals.len() < MAX_COMPARED_LITERALS) {
        is_maximal[position] =
            !literals.iter().any(|&other| dominates(space, other, literals[position]));
    }
    let maximal: Vec<usize> = all.clone().filter(|&position| is_maximal[position]).collect();
    let terms = &space.terms;
    let has_positive_twin = |literal: Literal| {
        literals.iter().take(MAX_COMPARED_LITERALS).any(|other| {
            other.is_positive && terms.functor(other.atom) == terms.functor(literal.atom)
        })
    };
    let quality = |&position: &usize| {
        let literal = literals[position];
        let size = i64::from(terms.size(literal.atom));
        let has_structure =
            terms.arguments(literal.atom).iter().any(|argument| argument.as_variable().is_none());
        let rarity = -i64::from(space.usages[terms.functor(literal.atom) as usize].occurrences);
        let preference = match selection {
            Selection::Largest | Selection::UnlessMaximal => {
                (!has_positive_twin(literal), i64::from(is_maximal[position]), size)
            }
            Selection::Rarest => (true, rarity, size),
            Selection::Smallest => (true, -size, rarity),
        };
        (terms.is_ground(literal.atom), has_structure, preference)
    };
    let keeps_maximum = selection == Selection::UnlessMaximal
        && matches!(maximal[..], [only] if literals[only].is_positive);
    match all.filter(|&position| !literals[position].is_positive).max_by_key(quality) {
        Some(position) if !keeps_maximum => {
            Eligible { positions: vec![position], is_selected: true }
        }
        _ => Eligible { positions: maximal, is_selected: false },
    }
}

/// Whether one literal is greater than another in every instance. Equations are the smallest.
fn dominates(space: &mut Workspace, first: Literal, second: Literal) -> bool {
    space.work += 2;
    match (first.is_equation, second.is_equation) {
        (false, false) => space.is_greater(first.atom, second.atom),
        (false, true) => true,
        (true, false) => false,
        (true, true) => {
            let (own, other) = (first.sides(&space.terms), second.sides(&space.terms));
            let mut compare = |own, other| space.order.compare(&space.terms, own, other);
            let shares_greater_side = first.is_oriented && second.is_oriented && own[0] == other[0];
            if shares_greater_side && first.is_positive != second.is_positive {
                return second.is_positive;
            }
            if shares_greater_side {
                return compare(own[1], other[1]) == Some(Greater);
            }
            other.iter().all(|&other| own.iter().any(|&own| compare(other, own) == Some(Less)))
        }
    }
}
