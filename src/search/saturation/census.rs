//! How the input clauses use each functor, from which the order and the weights are made.

use rustc_hash::FxHashSet;

use super::clause::Clause;
use super::settings::{Precedence, Weights};
use crate::lk::{Sort, Store};
use crate::shared::relevance::{Relevance, Trigger};
use crate::shared::{Functor, Term, Terms};

/// Symbols that the goals do not reach in fewer steps count as this far away.
const FARTHEST: u32 = 4;

#[derive(Clone, Copy)]
pub struct Usage {
    /// The sort of its values or, for equality, of its sides.
    pub sort: Sort,
    pub occurrences: u32,
    pub is_distinct_object: bool,
    is_predicate: bool,
    arity: u32,
    /// Steps from the goals, where a clause leads from its rarer symbols to the others.
    distance: u32,
}

pub struct Census {
    /// By functor.
    pub usages: Vec<Usage>,
    /// The ground terms and atoms of the goals.
    pub goal_terms: FxHashSet<Term>,
}

impl Census {
    pub fn new(store: &Store, terms: &Terms, clauses: &[Clause]) -> Census {
        let unused = |functor| {
            let (meaning, result) = (terms.meaning(functor), terms.result_sort(store, functor));
            Usage {
                sort: if let Functor::Equal(sort) = meaning { sort } else { result },
                occurrences: 0,
                is_distinct_object: matches!(meaning, Functor::Symbol(symbol)
                    if store.signature.symbol(symbol).is_distinct()),
                is_predicate: result == Sort::BOOLEAN,
                arity: 0,
                distance: FARTHEST,
            }
        };
        let usages = (0..terms.functor_count() as u32).map(unused).collect();
        let mut census = Census { usages, goal_terms: FxHashSet::default() };
        let functors = clauses.iter().map(|clause| census.count(terms, clause)).collect();
        let goals = (0..clauses.len()).filter(|&index| clauses[index].is_goal).collect();
        let relevance = Relevance::new(terms.functor_count(), functors);
        let distances = relevance.distances(goals, Trigger::Rare(2.0), FARTHEST);
        for (usage, distance) in census.usages.iter_mut().zip(distances.symbols) {
            usage.distance = distance.unwrap_or(FARTHEST);
        }
        census
    }

    /// Counts the distinct subterms of a clause, and gives their functors.
    fn count(&mut self, terms: &Terms, clause: &Clause) -> Vec<u32> {
        let mut pending: Vec<Term> = clause.literals.iter().map(|literal| literal.atom).collect();
        let (mut functors, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            if term.as_variable().is_none() && seen.insert(term) {
                let (functor, arguments) = terms.split(term);
                let usage = &mut self.usages[functor as usize];
                (usage.occurrences, usage.arity) = (usage.occurrences + 1, arguments.len() as u32);
                self.goal_terms.extend((clause.is_goal && terms.is_ground(term)).then_some(term));
                functors.push(functor);
                pending.extend(arguments);
            }
        }
        functors
    }

    /// The rank of each functor. Distinct objects are least, and then come the other constants.
    pub fn ranks(&self, precedence: Precedence) -> Vec<u32> {
        let mut ranking: Vec<usize> = (0..self.usages.len()).collect();
        ranking.sort_by_key(|&functor| {
            let usage = self.usages[functor];
            let (count, arity) = (i64::from(usage.occurrences), i64::from(usage.arity));
            let key = match precedence {
                Precedence::Rare => (-count, arity),
                Precedence::Frequent => (count, arity),
                Precedence::Arity => (arity, -count),
            };
            (!usage.is_distinct_object, arity > 0, key)
        });
        let mut ranks = vec![0; ranking.len()];
        ranking.into_iter().zip(0..).for_each(|(functor, rank)| ranks[functor] = rank);
        ranks
    }

    /// The weight of each functor.
    pub fn weights(&self, weights: Weights) -> Vec<u32> {
        let weight = |usage: &Usage| {
            let weight = match (weights.distance, usage.distance) {
                (None, 1..) => 10,
                (step, distance) => weights.goal_symbol + distance * step.unwrap_or(0),
            };
            if usage.is_predicate { weight * weights.predicate / 10 } else { weight }
        };
        self.usages.iter().map(weight).collect()
    }
}
