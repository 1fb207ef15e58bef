//! Superposition: the equality reasoning that rebuilds other provers' steps, and that also runs as
//! a slice of the schedule. It is a given-clause loop in which only active clauses simplify.

mod census;
mod clause;
mod generate;
mod given;
mod normalise;
mod order;
mod passive;
mod replay;
mod rewrite;
mod rules;
mod settings;
mod splitting;
mod subsume;

use hashbrown::HashTable;

use crate::budget::{Budget, Deadline, Exhausted};
use crate::lk::{Builder, Head, Side};
use crate::preprocess;
use crate::search::{End, Refutation, Search, Statistics};
use crate::shared::{Bindings, Term, Terms, numbering};
use census::{Census, Usage};
use clause::{Clause, Rule};
pub use clause::{ClauseId, Literal};
pub use replay::Justified;
pub use settings::{Precedence, Selection, Settings};
use subsume::Active;

pub struct Saturation {
    pub terms: Terms,
    bindings: Bindings,
    settings: Settings,
    order: order::Order,
    clauses: Vec<Clause>,
    passive: passive::Passive,
    /// Inferences that are due before the next clause is given.
    pending: Vec<Rule>,
    /// The clauses that ever waited, by their literals.
    known: HashTable<ClauseId>,
    active: Vec<Active>,
    is_active: Vec<bool>,
    partners: generate::Partners,
    rewriting: rewrite::Rewriting,
    units: Vec<Vec<subsume::Unit>>,
    splitting: splitting::Splitting,
    /// By functor.
    usages: Vec<Usage>,
    /// The slots of the bindings that the variables of the last conclusion stand for.
    renaming: Vec<usize>,
    empty: Option<ClauseId>,
    is_complete: bool,
    bytes: usize,
    work: u64,
}

impl Saturation {
    pub fn new(
        builder: &Builder,
        clauses: &[preprocess::Clause],
        settings: Settings,
        deadline: &Deadline,
    ) -> Saturation {
        let (store, mut terms) = (&builder.store, Terms::default());
        let inputs = clauses.iter().enumerate().filter(|(_, clause)| !clause.is_equality_axiom());
        let import = |(source, clause): (usize, &preprocess::Clause)| {
            let mut known = numbering(&clause.variables);
            let literals = clause.literals.iter().map(|&(side, atom)| Literal {
                atom: terms.import(store, atom, &mut known),
                is_positive: side == Side::Left,
                is_equation: store.head(atom) == Head::Equal,
                is_oriented: false,
            });
            let (variables, is_goal) = (clause.variables.len() as u32, clause.is_goal);
            Clause {
                literals: literals.collect(),
                variables,
                rule: Rule::Input(source),
                simplifications: Box::default(),
                conditions: Box::default(),
                is_goal,
                is_repeated: false,
                depth: 0,
            }
        };
        let inputs: Vec<Clause> = inputs.map(import).collect();

        let (census, functors) = (Census::new(store, &terms, &inputs), terms.functor_count());
        // `X = a` contradicts two distinct objects, but no rule here finds that.
        let has_distinct_objects = clauses.iter().any(preprocess::Clause::is_distinctness);
        let mut bindings = Bindings::default();
        bindings.reserve(inputs.iter().map(|clause| clause.variables).max().unwrap_or(0));
        Saturation {
            terms,
            bindings,
            settings,
            order: order::Order::new(census.ranks(settings.precedence)),
            pending: (0..inputs.len() as u32).rev().map(Rule::Copy).collect(),
            is_active: vec![false; inputs.len()],
            clauses: inputs,
            passive: passive::Passive::new(&census, &settings),
            known: HashTable::new(),
            active: Vec::new(),
            partners: generate::Partners::new(functors),
            rewriting: rewrite::Rewriting::new(functors),
            units: vec![Vec::new(); functors],
            splitting: splitting::Splitting::new(deadline),
            usages: census.usages,
            renaming: Vec::new(),
            empty: None,
            is_complete: settings.is_complete() && !has_distinct_objects,
            bytes: 0,
            work: 0,
        }
    }
}

impl Search for Saturation {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Exhausted> {
        let (mut literals, mut log) = (Vec::new(), Vec::new());
        while self.empty.is_none() {
            budget.spend(
                5 + std::mem::take(&mut self.work) + std::mem::take(&mut self.bindings.work),
            )?;
            if let Some(rule) = self.pending.pop() {
                self.infer(rule, &mut literals, &mut log);
            } else if self.bytes + self.terms.bytes() + self.splitting.bytes() > budget.bytes {
                return Ok(End::GaveUp);
            } else if let Some(id) = self.passive.pop() {
                self.give(id, &mut literals, &mut log);
            } else {
                return Ok(if self.is_complete { End::Satisfiable } else { End::GaveUp });
            }
        }
        Ok(End::Refuted)
    }

    fn refutation(&mut self) -> Refutation<'_> {
        Refutation::Saturation(self)
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.derived_clauses += self.clauses.len() as u64;
    }
}
