//! Signed formulas in uniform notation. A formula on the left is true and one on the right false.

use super::Side::{Left, Right};
use super::{Head, Id, Signed, Sort, Step, Store};

pub enum View {
    Atom,
    Negation(Signed),
    /// All the parts hold.
    Conjunction(Vec<Signed>),
    /// One of the parts holds.
    Disjunction(Vec<Signed>),
    /// Both of two disjunctions hold. Each has one part from each premise of [`split`].
    Equivalence([[Signed; 2]; 2]),
    Universal(Sort),
    Existential(Sort),
}

pub fn view(store: &Store, (side, formula): Signed) -> View {
    let parts = store.parts(formula);
    let all = || parts.iter().map(|&part| (side, part)).collect();
    match (side, store.head(formula)) {
        (_, Head::Not) => View::Negation((side.opposite(), parts[0])),
        (Left, Head::And) | (Right, Head::Or) => View::Conjunction(all()),
        (Left, Head::Or) | (Right, Head::And) => View::Disjunction(all()),
        (Left, Head::Implies) => View::Disjunction(vec![(Right, parts[0]), (Left, parts[1])]),
        (Right, Head::Implies) => View::Conjunction(vec![(Left, parts[0]), (Right, parts[1])]),
        (Left, Head::Iff) => {
            let (a, b) = (parts[0], parts[1]);
            View::Equivalence([[(Right, a), (Left, b)], [(Right, b), (Left, a)]])
        }
        (Right, Head::Iff) => {
            let (a, b) = (parts[0], parts[1]);
            View::Equivalence([[(Left, a), (Left, b)], [(Right, b), (Right, a)]])
        }
        (Left, Head::Forall(sort)) | (Right, Head::Exists(sort)) => View::Universal(sort),
        (Left, Head::Exists(sort)) | (Right, Head::Forall(sort)) => View::Existential(sort),
        _ => View::Atom,
    }
}

/// The step that adds the part of a negation, or part `index` of a conjunction.
pub fn select(store: &Store, (side, formula): Signed, index: usize) -> Step {
    match (side, store.head(formula)) {
        (Left, Head::Not) => Step::NotLeft(formula),
        (Right, Head::Not) => Step::NotRight(formula),
        (_, Head::Implies) => Step::ImpliesRight(formula),
        (Left, _) => Step::AndLeft(formula, index as u32),
        (Right, _) => Step::OrRight(formula, index as u32),
    }
}

/// The step that splits a disjunction or an equivalence into its cases.
pub fn split(store: &Store, (side, formula): Signed) -> Step {
    match (side, store.head(formula)) {
        (Left, Head::Iff) => Step::IffLeft(formula),
        (Right, Head::Iff) => Step::IffRight(formula),
        (_, Head::Implies) => Step::ImpliesLeft(formula),
        (Left, _) => Step::OrLeft(formula),
        (Right, _) => Step::AndRight(formula),
    }
}

/// The step that opens quantifiers with terms or eigenvariables.
pub fn open(store: &Store, (side, formula): Signed, terms: Vec<Id>) -> Step {
    match (side, store.head(formula)) {
        (Left, Head::Forall(_)) => Step::ForallLeft(formula, terms),
        (Right, Head::Forall(_)) => Step::ForallRight(formula, terms),
        (Left, _) => Step::ExistsLeft(formula, terms),
        (Right, _) => Step::ExistsRight(formula, terms),
    }
}

/// The sorts of the leading quantifiers of one kind, and the formula under them.
pub fn block(store: &Store, formula: Id) -> (Vec<Sort>, Id) {
    let kind = std::mem::discriminant(&store.head(formula));
    let (mut sorts, mut body) = (Vec::new(), formula);
    while let Some(sort) = store.head(body).bound_sort() {
        if std::mem::discriminant(&store.head(body)) != kind {
            break;
        }
        sorts.push(sort);
        body = store.parts(body)[0];
    }
    (sorts, body)
}

/// Calls `visit` once for each distinct node of the formulas, parents first.
pub fn each_node(store: &Store, formulas: &[Id], mut visit: impl FnMut(Id)) {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending: Vec<Id> = formulas.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            visit(id);
            pending.extend(store.parts(id).iter().rev());
        }
    }
}

/// The symbols of the formulas, in order of first occurrence.
pub fn symbols(store: &Store, formulas: &[Id]) -> indexmap::IndexSet<super::SymbolId> {
    let mut symbols = indexmap::IndexSet::new();
    each_node(store, formulas, |id| {
        if let Head::Symbol(symbol) = store.head(id) {
            symbols.insert(symbol);
        }
    });
    symbols
}
