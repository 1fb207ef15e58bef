//! From what a search found to LK steps. Only the clauses that were used get proved.

mod instances;
mod saturation;
mod tableau;
mod terms;

use crate::budget::Deadline;
use crate::lk::{Builder, Id, Signed, Step};
use crate::preprocess::ClauseSet;
use crate::search::Refutation;

/// A clause instance, and what hangs below its literals if it is part of a tableau.
pub struct Copy {
    /// The position of the clause in its set.
    pub clause: usize,
    pub terms: Vec<Id>,
    pub literals: Vec<Signed>,
    /// The position of the literal through which the clause was entered.
    pub entry: Option<usize>,
    /// A position and the copy below it, in the order in which they were closed.
    pub children: Vec<(usize, usize)>,
}

pub struct Translation {
    /// They refute the facts of the clause set.
    pub steps: Vec<Step>,
    /// A tableau has its root first.
    pub copies: Vec<Copy>,
    pub is_tableau: bool,
}

/// None if the deadline passes, or if the search was wrong.
pub fn translate(
    builder: &mut Builder,
    clauses: &mut ClauseSet,
    refutation: &mut Refutation,
    deadline: &Deadline,
) -> Option<Translation> {
    match refutation {
        Refutation::Tableau(closed, _) => Some(tableau::translate(builder, clauses, closed)),
        Refutation::Instances(search) => instances::translate(builder, clauses, search, deadline),
        Refutation::Saturation(search) => saturation::translate(builder, clauses, search, deadline),
    }
}

impl Copy {
    fn new(builder: &mut Builder, clauses: &ClauseSet, clause: usize, terms: Vec<Id>) -> Copy {
        let original = &clauses.clauses[clause];
        let literals = instantiate(builder, &original.literals, &original.variables, &terms);
        Copy { clause, terms, literals, entry: None, children: Vec::new() }
    }

    /// Refutes a context in which all the literals are false.
    fn closing(&self, builder: &mut Builder, clauses: &mut ClauseSet) -> Step {
        Step::Lemma(clauses.lemma(builder, self.clause), self.terms.clone())
    }
}

fn instantiate(
    builder: &mut Builder,
    literals: &[Signed],
    variables: &[Id],
    terms: &[Id],
) -> Vec<Signed> {
    let substitution = variables.iter().copied().zip(terms.iter().copied()).collect();
    literals
        .iter()
        .map(|&(side, atom)| (side, builder.store.substitute(atom, &substitution)))
        .collect()
}
