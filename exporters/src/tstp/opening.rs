//! The eigenvariables at the start of the last lemma, which a derivation has as Skolem constants.
//!
//! Otherwise every clause would have to repeat the hypotheses of the conjecture.

use std::collections::hash_map::Entry;

use copcert_checker::internal::{Checked, Head, Id, Side, Signed, Step, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each constant repeats its formula, so an input that would get more than this gets none.
const MOST_CONSTANTS: usize = 16;

/// An input, and what it says once its quantifiers over `variables` are gone.
pub struct Skolemisation {
    pub input: Signed,
    pub variables: Vec<Id>,
    pub matrix: Signed,
}

#[derive(Default)]
pub struct Opening {
    /// The positions in the last lemma of the steps that it stands for.
    pub steps: FxHashSet<usize>,
    /// What they add, in order.
    pub added: Vec<Signed>,
    /// The input from which each of those follows, once that is Skolemised. An input has itself.
    pub sources: FxHashMap<Signed, Signed>,
    pub skolemisations: Vec<Skolemisation>,
}

fn eigenvariables(step: &Step) -> &[Id] {
    match step {
        Step::ForallRight(_, variables) | Step::ExistsLeft(_, variables) => variables,
        _ => &[],
    }
}

/// The variables that stand for different things in different places.
fn ambiguous(checked: &Checked) -> FxHashSet<Id> {
    let steps = checked.lemmas.iter().flat_map(|lemma| &lemma.steps);
    let mut seen = FxHashSet::default();
    let repeated = steps.flat_map(|(step, _)| eigenvariables(step)).filter(|&it| !seen.insert(it));
    repeated.chain(checked.lemmas.iter().flat_map(|lemma| &lemma.variables)).copied().collect()
}

impl Opening {
    /// `store` has the nodes of the theorem, and gets those of the matrices.
    pub fn new(checked: &Checked, store: &mut Store) -> Opening {
        let whole = Opening::without(checked, store, &FxHashSet::default());
        let large = whole.skolemisations.iter().filter(|it| it.variables.len() > MOST_CONSTANTS);
        let large: FxHashSet<Signed> = large.map(|it| it.input).collect();
        if large.is_empty() { whole } else { Opening::without(checked, store, &large) }
    }

    /// The inputs of `excluded` get no constants.
    fn without(checked: &Checked, store: &mut Store, excluded: &FxHashSet<Signed>) -> Opening {
        let conjecture = checked.conjecture.map(|formula| (Side::Right, formula));
        let inputs = checked.axioms.iter().map(|axiom| (Side::Left, axiom.formula));
        let inputs: Vec<Signed> = inputs.chain(conjecture).collect();
        let sources = inputs.iter().map(|&input| (input, input)).collect();
        let mut opening = Opening { sources, ..Opening::default() };
        let (ambiguous, mut variables) = (ambiguous(checked), FxHashMap::<_, Vec<Id>>::default());
        // The formula that first gave each one, and the instance of each quantified one.
        let (mut parents, mut instances) = (FxHashMap::default(), FxHashMap::default());
        let steps = checked.lemmas.last().into_iter().flat_map(|lemma| &lemma.steps);
        for (position, (step, inference)) in steps.enumerate() {
            use Step::*;
            let (NotLeft(_) | NotRight(_) | AndLeft(..) | OrRight(..) | ImpliesRight(_)
            | ForallRight(..) | ExistsLeft(..)) = step
            else {
                break;
            };
            let (principal, added) = (inference.principal[0], &inference.premises[0]);
            let Some(&input) = opening.sources.get(&principal) else { continue };
            let (own, new) = (variables.entry(input).or_default(), eigenvariables(step));
            if !new.is_empty() {
                if excluded.contains(&input)
                    || new.iter().any(|variable| ambiguous.contains(variable))
                    || instances.contains_key(&principal)
                {
                    continue;
                }
                own.extend(new);
                instances.insert(principal, added[0]);
            }
            opening.steps.insert(position);
            for &signed in added {
                if let Entry::Vacant(source) = opening.sources.entry(signed) {
                    source.insert(input);
                    parents.insert(signed, principal);
                    opening.added.push(signed);
                }
            }
        }
        for input in inputs {
            if let Some(variables) = variables.remove(&input).filter(|own| !own.is_empty()) {
                let matrix = (input.0, matrix(store, input, &parents, &instances));
                opening.skolemisations.push(Skolemisation { input, variables, matrix });
            }
        }
        opening
    }
}

/// A formula without the quantifiers that were opened on the way down from it.
fn matrix(
    store: &mut Store,
    (side, formula): Signed,
    parents: &FxHashMap<Signed, Signed>,
    instances: &FxHashMap<Signed, Signed>,
) -> Id {
    let below = |store: &mut Store, part: Signed| match parents.get(&part) == Some(&(side, formula))
    {
        true => matrix(store, part, parents, instances),
        false => part.1,
    };
    if let Some(&instance) = instances.get(&(side, formula)) {
        return below(store, instance);
    }
    let (head, mut parts) = (store.head(formula), store.parts(formula).to_vec());
    for (position, part) in parts.iter_mut().enumerate() {
        let is_negated = matches!((head, position), (Head::Not | Head::Implies, 0));
        *part = below(store, (if is_negated { side.opposite() } else { side }, *part));
    }
    store.intern(head, &parts)
}
