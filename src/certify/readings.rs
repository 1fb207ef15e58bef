//! Some provers write their steps in another vocabulary than the problem's. This translates back.
//!
//! A wrong translation can only make a step fail, and evidence must hold without it too.

use std::collections::BTreeMap;

use copcert_checker::Problem;
use copcert_checker::internal::{Symbol, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::Kind;
use super::derivation::Step;
use super::graph::Graph;
use crate::lk::{Head, Id, Side, Sort, Store, SymbolId, stable_hash, view};

fn foreign(problem: &Problem, store: &Store, id: Id) -> Option<SymbolId> {
    let own = problem.store().signature.symbols.len();
    match store.head(id) {
        Head::Symbol(symbol) => Some(symbol).filter(|symbol| symbol.0 as usize >= own),
        _ => None,
    }
}

/// Reads `equal(s,t)` as `s = t`, unless the problem has that predicate.
pub fn restore_equality(problem: &Problem, store: &mut Store, steps: &mut [Step]) {
    let is_equality = |symbol: &Symbol| {
        matches!(symbol.name.as_str(), "equal" | "$equal")
            && symbol.result == Sort::BOOLEAN
            && matches!(symbol.arguments[..], [left, right] if left == right)
    };
    if !store.signature.symbols.iter().any(is_equality) {
        return;
    }
    for step in steps {
        step.input.formula = store.rewrite(step.input.formula, |store, id, _| {
            let symbol = foreign(problem, store, id)?;
            let sides = store.parts(id).to_vec();
            is_equality(store.signature.symbol(symbol)).then(|| store.intern(Head::Equal, &sides))
        });
    }
}

/// Reads `p(t) = true` as `p(t)`, where `p` is a predicate and the problem has no such function.
pub fn restore_predicates(problem: &Problem, store: &mut Store, steps: &mut [Step]) {
    let own = &problem.store().signature;
    let predicates: FxHashMap<SymbolId, SymbolId> = (own.symbols.len()
        ..store.signature.symbols.len())
        .map(|index| SymbolId(index as u32))
        .filter_map(|function| {
            let symbol = store.signature.symbol(function).clone();
            let predicate = Symbol { result: Sort::BOOLEAN, kind: SymbolKind::Plain, ..symbol };
            let found = store.signature.find_symbol(&predicate);
            Some((function, found.filter(|&found| found != function)?))
        })
        .collect();
    if predicates.is_empty() {
        return;
    }
    let predicate = |store: &Store, term: Id| predicates.get(&foreign(problem, store, term)?);
    let (formulas, mut truth): (Vec<Id>, _) =
        (steps.iter().map(|step| step.input.formula).collect(), None);
    view::each_node(store, &formulas, |id| {
        if let (Head::Equal, &[left, right]) = (store.head(id), store.parts(id)) {
            for (atom, value) in [(left, right), (right, left)] {
                if predicate(store, atom).is_some()
                    && predicate(store, value).is_none()
                    && foreign(problem, store, value).is_some()
                    && store.parts(value).is_empty()
                {
                    truth.get_or_insert(value);
                }
            }
        }
    });
    let Some(truth) = truth else { return };
    for step in steps {
        step.input.formula = store.rewrite(step.input.formula, |store, id, _| {
            let (Head::Equal, &[left, right]) = (store.head(id), store.parts(id)) else {
                return None;
            };
            let mut atoms = Vec::new();
            for side in [left, right].into_iter().filter(|&side| side != truth) {
                let (&symbol, arguments) = (predicate(store, side)?, store.parts(side).to_vec());
                atoms.push(store.intern(Head::Symbol(symbol), &arguments));
            }
            Some(match atoms[..] {
                [] => store.intern(Head::And, &[]),
                [atom] => atom,
                _ => store.intern(Head::Iff, &atoms),
            })
        });
    }
}

/// Reads the definition `d <=> p(X)` of a split as `d <=> ![X]: p(X)`.
pub fn close_components(problem: &Problem, store: &mut Store, steps: &mut [Step]) {
    for step in steps.iter_mut().filter(|step| step.origin.kind == Kind::Introduced) {
        let (sorts, body) = view::block(store, step.input.formula);
        if let (Head::Forall(_), Head::Iff, &[name, component]) =
            (store.head(step.input.formula), store.head(body), store.parts(body))
            && foreign(problem, store, name).is_some()
            && store.parts(name).is_empty()
        {
            let bind = |body, sort| store.intern(Head::Forall(sort), &[body]);
            let closed = sorts.into_iter().rev().fold(component, bind);
            step.input.formula = store.intern(Head::Iff, &[name, closed]);
        }
    }
}

/// In old versions of Vampire, the choice axiom of an inner quantifier still has the variable of an
/// outer one, which stands for its Skolem term. This reads it as "for some value".
pub fn weaken_choice_axioms(store: &mut Store, steps: &mut [Step]) {
    for step in steps.iter_mut().filter(|step| step.origin.is_choice_axiom()) {
        let (sorts, body) = view::block(store, step.input.formula);
        let (Head::Forall(_), Head::Implies) = (store.head(step.input.formula), store.head(body))
        else {
            continue;
        };
        let variable = |(sort, number)| store.intern(Head::Variable(number, sort), &[]);
        let variables: Vec<Id> = sorts.into_iter().zip(0..).map(variable).collect();
        let body = store.instantiate(body, &variables);
        let [premise, conclusion] = [0, 1].map(|at| store.parts(body)[at]);
        let (old, mut witnesses) = (view::symbols(store, &[premise]), Vec::new());
        view::each_node(store, &[conclusion], |id| {
            if matches!(store.head(id), Head::Symbol(symbol) if !old.contains(&symbol)) {
                witnesses.push(id);
            }
        });
        let (arguments, stated) =
            (store.free_variables(&witnesses), store.free_variables(&[conclusion]));
        let (outer, universal): (Vec<Id>, Vec<Id>) = variables
            .iter()
            .partition(|variable| stated.contains(variable) && !arguments.contains(variable));
        if matches!(store.head(premise), Head::Exists(_)) && !outer.is_empty() {
            let weaker = store.quantify(Head::Exists, &outer, body);
            step.input.formula = store.quantify(Head::Forall, &universal, weaker);
        }
    }
}

/// Vampire can swap some predicates with their negations in all clauses. This swaps them back in
/// every step from there on.
pub fn restore_polarities(store: &mut Store, steps: &mut [Step], graph: &Graph) {
    let is_flip = |step: &Step| step.origin.has_rule(&["polarity_flip"]);
    let mut flipped = FxHashSet::default();
    for &index in graph.order.iter().filter(|&&index| is_flip(&steps[index])) {
        if let [parent] = graph.parents[index][..] {
            flipped.extend(changed(store, steps[parent].input.formula, steps[index].input.formula));
        }
    }
    if flipped.is_empty() {
        return;
    }
    let mut is_after = vec![false; steps.len()];
    for &index in &graph.order {
        let step = &mut steps[index];
        is_after[index] = is_flip(step)
            || step.origin.kind == Kind::Introduced && step.origin.has_rule(&["avatar"])
            || graph.parents[index].iter().any(|&parent| is_after[parent]);
        if is_after[index] {
            step.input.formula = store.rewrite(step.input.formula, |store, id, _| {
                let atom = if store.head(id) == Head::Not { store.parts(id)[0] } else { id };
                matches!(store.head(atom), Head::Symbol(symbol) if flipped.contains(&symbol))
                    .then(|| if atom == id { store.intern(Head::Not, &[id]) } else { atom })
            });
        }
    }
}

/// The predicates whose literals have other signs in the second clause than in the first.
fn changed(store: &Store, before: Id, after: Id) -> Vec<SymbolId> {
    let (before, after) = (literals(store, before), literals(store, after));
    let outlines = |literals: &[(Id, Side)]| {
        let mut outlines: Vec<_> =
            literals.iter().map(|&(atom, side)| (outline(store, atom), side)).collect();
        outlines.sort_unstable();
        outlines
    };
    let is_changed = |old: &[(Id, Side)], new: &[(Id, Side)]| {
        // A clause such as symmetry keeps its outline, and only its variables tell.
        let is_opposite = |&(atom, side): &(Id, Side)| new.contains(&(atom, side.opposite()));
        outlines(old) != outlines(new)
            || old.iter().all(is_opposite) && !old.iter().all(|literal| new.contains(literal))
    };
    let kept = before.iter().filter_map(|(symbol, old)| Some((*symbol, old, after.get(symbol)?)));
    kept.filter(|(_, old, new)| is_changed(old, new)).map(|(symbol, ..)| symbol).collect()
}

fn literals(store: &Store, clause: Id) -> BTreeMap<SymbolId, Vec<(Id, Side)>> {
    let (mut found, mut pending) = (BTreeMap::<_, Vec<_>>::new(), vec![(clause, Side::Left)]);
    while let Some((id, side)) = pending.pop() {
        match store.head(id) {
            Head::Symbol(symbol) => found.entry(symbol).or_default().push((id, side)),
            Head::Not => pending.push((store.parts(id)[0], side.opposite())),
            Head::Equal => {}
            _ => pending.extend(store.parts(id).iter().map(|&part| (part, side))),
        }
    }
    found
}

/// A hash of a term in which all variables are alike.
fn outline(store: &Store, term: Id) -> u64 {
    let Head::Symbol(symbol) = store.head(term) else { return 0 };
    let parts = store.parts(term).iter().map(|&part| outline(store, part));
    parts.fold(u64::from(symbol.0) + 1, |hash, part| stable_hash([hash, part]))
}
