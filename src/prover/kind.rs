//! A few cheap features of a problem, which choose its schedule. No name is among them.

use copcert_checker::Problem;

use crate::lk::{Head, Id, Store, view};
use crate::preprocess::sorts::InferredSorts;

/// With more axioms, most of the time goes to choosing among them.
const MANY_AXIOMS: usize = 300;
/// In an encoding, at least one in so many distinct terms and atoms has a type as an argument.
const TERMS_PER_TYPED_TERM: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Every axiom is one equation or inequality.
    Equational,
    /// Many arguments act as types: no equation ever changes them.
    Encoded,
    /// It has polymorphic axioms, or several sorts and equality, as the goals of proof assistants do.
    Sorted,
    /// It has no equality and no quantifier, so a SAT solver decides it.
    Ground,
    Large,
    /// It has no equality.
    Plain,
    General,
}

fn is_equation(store: &Store, formula: Id) -> bool {
    match store.head(formula) {
        Head::Not | Head::Forall(_) | Head::Exists(_) => {
            is_equation(store, store.parts(formula)[0])
        }
        head => head == Head::Equal,
    }
}

impl Kind {
    pub fn of(problem: &Problem) -> Kind {
        let (store, axioms) = (problem.store(), problem.axioms().iter());
        let mut formulas: Vec<Id> = axioms.map(|axiom| axiom.formula).collect();
        let (count, is_equational) =
            (formulas.len(), formulas.iter().all(|&id| is_equation(store, id)));
        formulas.extend(problem.conjecture());
        let (mut has_equality, mut has_quantifier) = (false, false);
        let mut uses = vec![0; store.signature.symbols.len()];
        view::each_node(store, &formulas, |id| match store.head(id) {
            Head::Symbol(symbol) => uses[symbol.0 as usize] += 1,
            Head::Forall(_) | Head::Exists(_) => has_quantifier = true,
            head => has_equality |= head == Head::Equal,
        });
        let is_encoded = || {
            let erased = InferredSorts::new(store, formulas.iter().copied()).erasure().arguments;
            let typed = uses.iter().zip(erased).filter(|&(_, erased)| erased != 0);
            let (typed, all) =
                (typed.map(|(uses, _)| uses).sum::<usize>(), uses.iter().sum::<usize>());
            typed > 0 && typed * TERMS_PER_TYPED_TERM >= all
        };
        if !problem.polymorphic_axioms().is_empty() {
            Kind::Sorted
        } else if !has_equality && !has_quantifier {
            Kind::Ground
        } else if !has_equality {
            if count > MANY_AXIOMS { Kind::Large } else { Kind::Plain }
        } else if is_equational && count > 0 {
            Kind::Equational
        } else if is_encoded() {
            Kind::Encoded
        } else if store.signature.is_many_sorted() {
            Kind::Sorted
        } else if count > MANY_AXIOMS {
            Kind::Large
        } else {
            Kind::General
        }
    }
}
