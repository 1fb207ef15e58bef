//! Which literals of a clause take part in inferences.

use std::cmp::Ordering::{Greater, Less};

use super::settings::{LiteralOrder, Selection, Settings};
use super::workspace::Workspace;
use crate::shared::{Literal, Scale};

/// In a longer clause it is cheaper to use every literal than to compare them.
const MAX_COMPARED_LITERALS: usize = 64;

pub struct Eligible {
    pub positions: Vec<usize>,
    /// Whether it is a selected negative literal, and not the maximal ones.
    pub is_selected: bool,
}

/// `partners` counts the inferences that a literal would have at once.
pub fn eligible(
    space: &mut Workspace,
    settings: &Settings,
    literals: &[Literal],
    mut partners: impl FnMut(&mut Workspace, Literal) -> usize,
) -> Eligible {
    let mut all: Vec<usize> = (0..literals.len()).collect();
    if settings.defers_guards && literals.iter().any(|&literal| has_structure(space, literal)) {
        all.retain(|&at| {
            literals[at].is_positive
                || literals[at].is_equation
                || has_structure(space, literals[at])
        });
    }
    if let [only] = all[..] {
        return Eligible { is_selected: !literals[only].is_positive, positions: all };
    }
    let (mut maximal, selection) = (all.clone(), settings.selection);
    let takes_any_sign = matches!(selection, Selection::Heaviest | Selection::Quietest);
    if all.len() < MAX_COMPARED_LITERALS && !takes_any_sign {
        let order = settings.literal_order;
        maximal.retain(|&own| {
            !all.iter().any(|&other| {
                other != own && dominates(space, order, literals[other], literals[own])
            })
        });
    }
    let keeps_maximal = match selection {
        Selection::UnlessMaximal => matches!(maximal[..], [only] if literals[only].is_positive),
        _ => selection == Selection::Maximal,
    };
    let candidates = if selection == Selection::IfMaximal { &maximal } else { &all };
    let candidates = candidates
        .iter()
        .copied()
        .filter(|&at| !keeps_maximal && (takes_any_sign || !literals[at].is_positive));
    let quality = |&position: &usize| {
        let literal = literals[position];
        let looks_ahead = matches!(selection, Selection::Fewest | Selection::Quietest);
        let fewness = if looks_ahead { -(partners(space, literal) as i64) } else { 0 };
        let (terms, functor) = (&space.terms, space.terms.functor(literal.atom));
        let size = i64::from(terms.weight(literal.atom, Scale::Order));
        let rarity = -i64::from(space.usages[functor as usize].occurrences);
        let mut others = literals.iter().take(MAX_COMPARED_LITERALS);
        let (is_ground, has_structure) =
            (terms.is_ground(literal.atom), has_structure(space, literal));
        let is_negative = i64::from(!literal.is_positive);
        match selection {
            Selection::Rarest => (is_ground, has_structure, true, rarity, size),
            Selection::Smallest => (is_ground, has_structure, true, -size, rarity),
            Selection::Fewest => (true, has_structure, true, fewness, size),
            Selection::Quietest => (true, has_structure, true, fewness, 2 * size + is_negative),
            Selection::Heaviest => (true, has_structure, true, size, is_negative),
            _ => {
                let has_twin =
                    others.any(|other| other.is_positive && terms.functor(other.atom) == functor);
                (
                    is_ground,
                    has_structure,
                    !has_twin,
                    maximal.binary_search(&position).is_ok().into(),
                    size,
                )
            }
        }
    };
    match candidates.max_by_key(quality) {
        Some(at) => Eligible { positions: vec![at], is_selected: !literals[at].is_positive },
        None => Eligible { positions: maximal, is_selected: false },
    }
}

/// Whether it says more than that some variables are related.
fn has_structure(space: &Workspace, literal: Literal) -> bool {
    space.terms.is_ground(literal.atom)
        || space.terms.shown(literal.atom).any(|argument| !space.is_bare(argument))
}

/// Whether one literal is greater than another in every instance.
fn dominates(space: &mut Workspace, order: LiteralOrder, first: Literal, second: Literal) -> bool {
    space.work += 2;
    let terms = &space.terms;
    match (first.is_equation, second.is_equation, order) {
        (false, false, LiteralOrder::Predicates)
            if terms.functor(first.atom) != terms.functor(second.atom) =>
        {
            space.order.rank(terms, first.atom) > space.order.rank(terms, second.atom)
        }
        (false, false, _) => space.is_greater(first.atom, second.atom),
        (false, true, LiteralOrder::Terms) => {
            second.sides(terms).into_iter().all(|side| space.is_greater(first.atom, side))
        }
        (true, false, LiteralOrder::Terms) => {
            first.sides(terms).into_iter().any(|side| space.is_greater(side, second.atom))
        }
        (true, true, _) => {
            let (own, other) = (first.sides(terms), second.sides(terms));
            let mut compare = |own, other| space.order.compare(terms, own, other);
            let shares_greater_side = first.is_oriented && second.is_oriented && own[0] == other[0];
            if shares_greater_side && first.is_positive != second.is_positive {
                return second.is_positive;
            }
            if shares_greater_side {
                return compare(own[1], other[1]) == Some(Greater);
            }
            other.iter().all(|&other| own.iter().any(|&own| compare(other, own) == Some(Less)))
        }
        _ => second.is_equation,
    }
}
