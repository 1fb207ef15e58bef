//! Superposition: the equality reasoning that rebuilds other provers' steps, and that also runs as
//! a slice of the schedule. It is a given-clause loop in which only active clauses simplify.

mod clause;
mod generate;
mod order;
mod passive;
mod replay;
mod rewrite;
mod rules;
mod subsume;

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::bindings::Bindings;
use super::terms::{Functor, Term, Terms, numbering};
use super::{End, Refutation, Search, Statistics};
use crate::budget::{Budget, Exhausted};
use crate::lk::{Builder, Head, Side, Sort};
use crate::preprocess;
use clause::{Clause, Place, Rule, Simplification};
pub use clause::{ClauseId, Literal};
pub use replay::Justified;
use subsume::{Active, Verdict};

/// Shared terms can be exponentially large. A clause with more symbols than this is dropped.
const MAX_CLAUSE_SIZE: u32 = 20_000;

/// Which negative literal, if any, is the only one of its clause to take part in inferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Largest,
    Smallest,
    Rarest,
    /// The largest, unless one positive literal is greater than all the others.
    UnlessMaximal,
}

/// Which symbols are greatest in the term order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Rare,
    Frequent,
    Arity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub selection: Selection,
    pub precedence: Precedence,
    /// Turns in a round for the relevant, the goal, the smallest and the oldest clause.
    pub shares: [u32; 4],
    /// The weights of a symbol of the goals and of a variable, where any other symbol weighs 10.
    pub goal_weight: u32,
    pub variable_weight: u32,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            selection: Selection::Largest,
            precedence: Precedence::Rare,
            shares: [4, 2, 1, 1],
            goal_weight: 4,
            variable_weight: 8,
        }
    }
}

pub struct Saturation {
    pub terms: Terms,
    bindings: Bindings,
    settings: Settings,
    order: order::Order,
    clauses: Vec<Clause>,
    passive: passive::Passive,
    /// Inferences of the last given clause that have not been made yet.
    pending: Vec<Rule>,
    /// The clauses that ever waited, by their literals.
    known: HashTable<ClauseId>,
    active: Vec<Active>,
    is_active: Vec<bool>,
    partners: generate::Partners,
    rewriting: rewrite::Rewriting,
    units: Vec<Vec<subsume::Unit>>,
    /// By functor: the sort of its values or sides, its frequency, and whether it is a distinct object.
    sorts: Vec<Sort>,
    occurrences: Vec<u32>,
    is_distinct: Vec<bool>,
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
                is_goal,
            }
        };
        let inputs: Vec<Clause> = inputs.map(import).collect();

        let functors = terms.functor_count();
        let (mut occurrences, mut arities, mut weights) =
            (vec![0; functors], vec![0; functors], vec![10; functors]);
        for clause in &inputs {
            let mut pending: Vec<Term> =
                clause.literals.iter().map(|literal| literal.atom).collect();
            let mut seen = rustc_hash::FxHashSet::default();
            while let Some(term) = pending.pop() {
                if term.as_variable().is_none() && seen.insert(term) {
                    let (functor, arguments) = terms.split(term);
                    occurrences[functor as usize] += 1;
                    arities[functor as usize] = arguments.len() as i64;
                    if clause.is_goal {
                        weights[functor as usize] = settings.goal_weight;
                    }
                    pending.extend(arguments);
                }
            }
        }
        let meanings = || (0..functors as u32).map(|functor| (functor, terms.meaning(functor)));
        let is_distinct: Vec<bool> = meanings().map(|(_, meaning)| matches!(meaning, Functor::Symbol(symbol) if store.signature.symbol(symbol).is_distinct())).collect();
        let sorts = meanings().map(|(functor, meaning)| match meaning {
            Functor::Equal(sort) => sort,
            _ => terms.result_sort(store, functor),
        });
        let mut ranking: Vec<usize> = (0..functors).collect();
        ranking.sort_by_key(|&functor| {
            let (count, arity) = (i64::from(occurrences[functor]), arities[functor]);
            (
                !is_distinct[functor],
                arity > 0,
                match settings.precedence {
                    Precedence::Rare => (-count, arity),
                    Precedence::Frequent => (count, arity),
                    Precedence::Arity => (arity, -count),
                },
            )
        });
        let mut precedence = vec![0; functors];
        ranking.into_iter().zip(0..).for_each(|(functor, rank)| precedence[functor] = rank);

        let mut saturation = Saturation {
            bindings: Bindings::default(),
            settings,
            order: order::Order::new(precedence),
            pending: (0..inputs.len() as u32).rev().map(Rule::Copy).collect(),
            is_active: vec![false; inputs.len()],
            clauses: inputs,
            passive: passive::Passive::new(weights, settings.variable_weight, settings.shares),
            known: HashTable::new(),
            active: Vec::new(),
            partners: generate::Partners::new(functors),
            rewriting: rewrite::Rewriting::new(functors),
            units: vec![Vec::new(); functors],
            sorts: sorts.collect(),
            occurrences,
            // `X = a` contradicts two distinct objects, but no rule here finds that.
            is_complete: !is_distinct.contains(&true),
            is_distinct,
            renaming: Vec::new(),
            empty: None,
            bytes: 0,
            work: 0,
            terms,
        };
        let most = saturation.clauses.iter().map(|clause| clause.variables).max();
        saturation.bindings.reserve(most.unwrap_or(0));
        saturation
    }

    /// False if the clause is redundant.
    fn simplify(&mut self, literals: &mut Vec<Literal>, log: &mut Vec<Simplification>) -> bool {
        let size = literals
            .iter()
            .fold(0_u32, |sum, literal| sum.saturating_add(self.terms.size(literal.atom)));
        if size > MAX_CLAUSE_SIZE {
            self.is_complete = false;
            return false;
        }
        self.rewrite(literals, log);
        if !log.is_empty() {
            log.push(Simplification::Tidy);
        }
        self.tidy(literals) && self.apply_units(literals, log)
    }

    fn record(&mut self, rule: Rule, literals: &[Literal], log: &[Simplification]) -> ClauseId {
        let premises = self
            .premises(rule)
            .into_iter()
            .flatten()
            .map(|(premise, _)| &self.clauses[premise as usize]);
        let is_goal = premises.into_iter().any(|premise| premise.is_goal);
        let variables = match rule {
            Rule::Copy(original) => self.clauses[original as usize].variables,
            _ => self.renaming.len() as u32,
        };
        self.bindings.reserve(variables);
        self.bytes += 190 + 8 * literals.len() + 20 * log.len();
        self.clauses.push(Clause {
            literals: literals.into(),
            variables,
            rule,
            simplifications: log.into(),
            is_goal,
        });
        self.is_active.push(false);
        let id = self.clauses.len() as ClauseId - 1;
        if literals.is_empty() {
            self.empty = Some(id);
        }
        id
    }

    /// Makes an inference, and lets its conclusion wait unless it is redundant.
    fn infer(&mut self, rule: Rule, literals: &mut Vec<Literal>, log: &mut Vec<Simplification>) {
        log.clear();
        if let Rule::Copy(original) = rule {
            literals.clear();
            literals.extend(&self.clauses[original as usize].literals);
        } else if self.conclude(rule, literals).is_none() {
            return;
        }
        if !self.simplify(literals, log) {
            return;
        }
        let key = FxBuildHasher.hash_one(&literals[..]);
        // A copy replaces its original, so it has to wait even if it looks like a known clause.
        let is_copy = matches!(rule, Rule::Copy(_));
        if !is_copy
            && self
                .known
                .find(key, |&known| *self.clauses[known as usize].literals == literals[..])
                .is_some()
        {
            return;
        }
        let id = self.record(rule, literals, log);
        self.known.insert_unique(key, id, |&known| {
            FxBuildHasher.hash_one(&self.clauses[known as usize].literals[..])
        });
        let is_urgent =
            matches!(rule, Rule::Copy(original) if self.clauses[original as usize].is_goal);
        self.passive.push(&self.terms, id, &self.clauses[id as usize], is_urgent);
        self.work += 25;
    }

    fn give(
        &mut self,
        mut id: ClauseId,
        literals: &mut Vec<Literal>,
        log: &mut Vec<Simplification>,
    ) {
        literals.clear();
        literals.extend(&self.clauses[id as usize].literals);
        log.clear();
        if !self.simplify(literals, log) || !self.apply_clauses(literals, log) {
            return;
        }
        if !log.is_empty() {
            id = self.record(Rule::Copy(id), literals, log);
        }
        // `X ≠ t` is resolved at once, and the conclusion replaces the clause.
        for (literal, position) in literals.clone().into_iter().zip(0..) {
            let is_definition = literal.is_equation
                && !literal.is_positive
                && literal.sides(&self.terms).iter().any(|side| side.as_variable().is_some());
            let rule = Rule::EqualityResolution(Place { clause: id, literal: position, side: 0 });
            if is_definition && self.conclude(rule, &mut Vec::new()).is_some() {
                return self.pending.push(rule);
            }
        }
        let given =
            Active { features: self.features(literals), clause: id, length: literals.len() as u32 };
        let mut victims = self.victims(given);
        if let [unit] = literals[..] {
            self.add_unit(id);
            if unit.is_equation && unit.is_positive {
                victims.extend(
                    self.rewritable(id).into_iter().map(|victim| (victim, Verdict::Shortens(0))),
                );
            }
        }
        self.active.push(given);
        self.is_active[id as usize] = true;
        for (victim, verdict) in victims {
            if self.deactivate(victim) && verdict != Verdict::Subsumes {
                self.pending.push(Rule::Copy(victim));
            }
        }
        let inferences = self.inferences(id);
        self.pending.extend(inferences.into_iter().rev());
    }

    /// Adds the rules of a unit equation, and finds the active clauses that they rewrite.
    fn rewritable(&mut self, unit: ClauseId) -> Vec<ClauseId> {
        let mut victims = Vec::new();
        for rule in self.add_rewrite_rules(unit) {
            let functor = self.terms.functor(rule.left);
            let mut pending = Vec::new();
            for index in 0..self.active.len() {
                let clause = self.active[index].clause;
                pending.clear();
                pending.extend(
                    self.clauses[clause as usize].literals.iter().map(|literal| literal.atom),
                );
                while let Some(term) = pending.pop() {
                    self.work += 1;
                    if term.as_variable().is_some()
                        || self.terms.size(term) < self.terms.size(rule.left)
                    {
                        continue;
                    }
                    if self.terms.functor(term) == functor && self.apply_rule(&rule, term).is_some()
                    {
                        let (mut literals, mut log) =
                            (self.clauses[clause as usize].literals.to_vec(), Vec::new());
                        self.rewrite(&mut literals, &mut log);
                        let uses_rule = |step: &Simplification| matches!(step, Simplification::Rewrite { unit: used, .. } if *used == unit);
                        victims.extend(log.iter().any(uses_rule).then_some(clause));
                        break;
                    }
                    pending.extend(self.terms.arguments(term));
                }
            }
        }
        victims
    }

    /// False if the clause was not active.
    fn deactivate(&mut self, id: ClauseId) -> bool {
        if let [unit] = self.clauses[id as usize].literals[..] {
            self.units[self.terms.functor(unit.atom) as usize].retain(|other| other.clause != id);
            for &side in self
                .terms
                .arguments(unit.atom)
                .iter()
                .filter(|side| unit.is_equation && side.as_variable().is_none())
            {
                self.rewriting.remove(self.terms.functor(side), id);
            }
        }
        self.work += self.active.len() as u64 / 8;
        self.active.retain(|active| active.clause != id);
        std::mem::take(&mut self.is_active[id as usize])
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
            } else if self.bytes + self.terms.bytes() > budget.bytes {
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
