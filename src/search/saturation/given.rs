//! The life of a clause: it is inferred, waits, is given, and stays active until it is replaced.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Saturation;
use super::clause::{Clause, ClauseId, Literal, Place, Rule, Simplification};
use super::subsume::{Active, Verdict};
use crate::shared::sat::SatLiteral;

/// Shared terms can be exponentially large. A clause with more symbols than this is dropped.
const MAX_CLAUSE_SIZE: u32 = 20_000;

fn key(literals: &[Literal]) -> u64 {
    FxBuildHasher.hash_one(literals)
}

impl Saturation {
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

    /// The conditions must be in order.
    pub(super) fn record(
        &mut self,
        rule: Rule,
        literals: &[Literal],
        log: &[Simplification],
        conditions: Vec<SatLiteral>,
    ) -> ClauseId {
        let depth = self.parents(rule).map(|id| self.clauses[id as usize].depth).max().unwrap_or(0);
        let (variables, depth) = match rule {
            Rule::Copy(original) => (self.clauses[original as usize].variables, depth),
            Rule::Case | Rule::AllCases => (0, 1),
            _ => (self.renaming.len() as u32, depth.saturating_add(1)),
        };
        self.bindings.reserve(variables);
        self.bytes += 210 + 8 * literals.len() + 20 * log.len() + 4 * conditions.len();
        let (id, is_conditional) = (self.clauses.len() as ClauseId, !conditions.is_empty());
        self.clauses.push(Clause {
            literals: literals.into(),
            variables,
            rule,
            simplifications: log.into(),
            conditions: conditions.into(),
            is_goal: self.has_support(rule),
            is_repeated: false,
            depth,
        });
        self.is_active.push(false);
        match literals {
            [] if is_conditional => self.backtrack(id),
            [] => self.empty = Some(id),
            _ => {}
        }
        id
    }

    pub(super) fn parents(&self, rule: Rule) -> impl Iterator<Item = ClauseId> + use<> {
        self.premises(rule).into_iter().flatten().map(|(id, _)| id)
    }

    fn has_support(&self, rule: Rule) -> bool {
        self.parents(rule).any(|id| self.clauses[id as usize].is_goal)
    }

    /// Whether a premise has been replaced, or the inference lacks the support that it needs.
    fn is_needless(&self, rule: Rule) -> bool {
        // `X ≠ t` is resolved without ever being active.
        !matches!(rule, Rule::Copy(_) | Rule::EqualityResolution(_))
            && (self.parents(rule).any(|id| !self.is_active[id as usize])
                || self.settings.needs_support && !self.has_support(rule))
    }

    /// Makes an inference, and lets its conclusion wait unless it is redundant.
    pub(super) fn infer(
        &mut self,
        rule: Rule,
        literals: &mut Vec<Literal>,
        log: &mut Vec<Simplification>,
    ) {
        let original = if let Rule::Copy(original) = rule { Some(original) } else { None };
        let is_due = match original {
            Some(original) => self.take_up(original, literals),
            None => !self.is_needless(rule) && self.conclude(rule, literals).is_some(),
        };
        if !is_due {
            return;
        }
        log.clear();
        let is_kept = self.simplify(literals, log);
        let conditions = self.conditions(rule, log);
        // A copy replaces its original, so it has to wait even if it looks like a known clause.
        if !is_kept || original.is_none() && self.is_known(literals, &conditions) {
            return;
        }
        let id = self.record(rule, literals, log, conditions);
        if literals.is_empty() {
            return;
        }
        let clause = &self.clauses[id as usize];
        // A conditional clause is copied at every return, which would fill the table with equals.
        if original.is_none() || clause.conditions.is_empty() {
            let rehash = |&known: &ClauseId| key(&self.clauses[known as usize].literals);
            self.known.insert_unique(key(literals), id, rehash);
        }
        let is_urgent = original.map(|id| &self.clauses[id as usize]).is_some_and(|original| {
            original.is_goal || self.settings.needs_support || !original.conditions.is_empty()
        });
        self.passive.push(&self.terms, id, clause, is_urgent);
        self.work += 25;
    }

    /// Fetches the literals of a clause, unless it has to wait for a condition.
    fn take_up(&mut self, id: ClauseId, literals: &mut Vec<Literal>) -> bool {
        let clause = &self.clauses[id as usize];
        literals.clear();
        literals.extend(&clause.literals);
        !self.splitting.freezes(id, clause)
    }

    fn is_known(&mut self, literals: &[Literal], conditions: &[SatLiteral]) -> bool {
        let is_same = |&known: &ClauseId| {
            let known = &self.clauses[known as usize];
            *known.literals == *literals
                && known.conditions.iter().all(|own| conditions.contains(own))
        };
        let known = self.known.find(key(literals), is_same).copied();
        known.inspect(|&known| self.clauses[known as usize].is_repeated = true).is_some()
    }

    pub(super) fn give(
        &mut self,
        mut id: ClauseId,
        literals: &mut Vec<Literal>,
        log: &mut Vec<Simplification>,
    ) {
        let clause = &self.clauses[id as usize];
        if !clause.is_repeated && self.is_needless(clause.rule) {
            // Another inference may still need to give it.
            if let Ok(entry) = self.known.find_entry(key(&clause.literals), |&known| known == id) {
                entry.remove();
            }
            return;
        }
        if !self.take_up(id, literals) {
            return;
        }
        log.clear();
        let is_kept = self.simplify(literals, log) && self.apply_clauses(literals, log);
        let conditions = self.conditions(Rule::Copy(id), log);
        if is_kept && !log.is_empty() {
            id = self.record(Rule::Copy(id), literals, log, conditions);
        }
        if is_kept && !literals.is_empty() && !self.split(id, literals) {
            self.activate(id, literals);
        }
    }

    fn activate(&mut self, id: ClauseId, literals: &[Literal]) {
        // `X ≠ t` is resolved at once, and the conclusion replaces the clause.
        for (literal, position) in literals.iter().zip(0..) {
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
            match (self.deactivate(victim), verdict) {
                (false, _) => {}
                (true, Verdict::Shortens(_)) => self.pending.push(Rule::Copy(victim)),
                (true, Verdict::Subsumes) => {
                    self.conditions(Rule::Copy(victim), &[Simplification::Subsume { by: id }]);
                }
            }
        }
        let inferences = self.inferences(id);
        self.pending.extend(inferences.into_iter().rev());
    }

    /// False if the clause was not active.
    pub(super) fn deactivate(&mut self, id: ClauseId) -> bool {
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
