//! Finds the equations `f(x₁, …, xₙ) = t` of the input that can be unfolded for good.

use rustc_hash::FxHashMap;

use super::clause::ClauseId;
use super::store::ClauseStore;
use super::workspace::Workspace;
use crate::shared::{Literal, Term, Terms};

/// A definition is kept if its body, unfolded, would be larger.
const MAX_BODY_SIZE: u32 = 60;

/// By defined functor, its clause and its equation with the defined side first.
type Candidates = FxHashMap<u32, (ClauseId, Literal)>;

/// None of them depends on itself.
pub fn unfoldable(
    space: &mut Workspace,
    clauses: &ClauseStore,
    inputs: &[ClauseId],
) -> Vec<(ClauseId, Literal)> {
    let (mut candidates, mut order) = (Candidates::default(), Vec::new());
    for &id in inputs {
        let [unit @ Literal { is_equation: true, is_positive: true, .. }] =
            clauses[id].literals[..]
        else {
            continue;
        };
        for equation in [unit, unit.turned(&mut space.terms)] {
            if let Some(functor) =
                defined(space, equation).filter(|it| !candidates.contains_key(it))
            {
                candidates.insert(functor, (id, equation));
                order.push(functor);
                break;
            }
        }
    }
    let mut sizes = FxHashMap::default();
    order
        .iter()
        .for_each(|&functor| _ = unfolded_size(&space.terms, functor, &candidates, &mut sizes));
    order
        .into_iter()
        .filter(|functor| sizes[functor] <= MAX_BODY_SIZE)
        .map(|it| candidates[&it])
        .collect()
}

/// The root of the first side, if that has distinct variables and they are all of the second's.
fn defined(space: &Workspace, equation: Literal) -> Option<u32> {
    let (terms, [head, body]) = (&space.terms, equation.sides(&space.terms));
    let arguments = terms.arguments(head);
    let is_new = |at: usize| {
        arguments[at].as_variable().is_some() && !arguments[..at].contains(&arguments[at])
    };
    let mut is_definition = head.as_variable().is_none()
        && terms.size(equation.atom) <= 2 * MAX_BODY_SIZE
        && (0..arguments.len()).all(is_new);
    if is_definition {
        terms.each_variable(body, &mut |number| {
            is_definition &= arguments.contains(&Term::variable(number))
        });
    }
    is_definition
        .then(|| terms.functor(head))
        .filter(|&it| !space.usages[it as usize].is_distinct_object)
}

/// A bound on the size of its body. One that is being worked out counts as too large, so a cycle is.
fn unfolded_size(
    terms: &Terms,
    functor: u32,
    candidates: &Candidates,
    sizes: &mut FxHashMap<u32, u32>,
) -> u32 {
    fn size(
        terms: &Terms,
        term: Term,
        candidates: &Candidates,
        sizes: &mut FxHashMap<u32, u32>,
    ) -> u32 {
        if term.as_variable().is_some() {
            return 1;
        }
        let below =
            terms.arguments(term).iter().map(|&argument| size(terms, argument, candidates, sizes));
        below.fold(0, u32::saturating_add).saturating_add(unfolded_size(
            terms,
            terms.functor(term),
            candidates,
            sizes,
        ))
    }
    let Some((_, equation)) = candidates.get(&functor) else { return 1 };
    if !sizes.contains_key(&functor) {
        sizes.insert(functor, u32::MAX);
        let body = size(terms, equation.sides(terms)[1], candidates, sizes);
        sizes.insert(functor, body);
    }
    sizes[&functor]
}
