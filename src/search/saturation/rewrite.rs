//! Rewriting with the active unit equations, and putting a clause into its normal shape.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::clause::{ClauseId, Literal, Simplification};
use super::{Saturation, Term};
use crate::search::bindings::Fingerprint;

#[derive(Clone, Copy)]
struct RewriteRule {
    fingerprint: Fingerprint,
    left: Term,
    right: Term,
    unit: ClauseId,
    is_oriented: bool,
}

pub struct Rewriting {
    /// By the root functor of the left side, oldest first.
    rules: Vec<Vec<RewriteRule>>,
    /// All rules come from clauses with lower numbers than `epoch` had when it was noted here.
    irreducible_at: Vec<u32>,
    epoch: u32,
}

impl Rewriting {
    pub fn new(functors: usize) -> Rewriting {
        Rewriting { rules: vec![Vec::new(); functors], irreducible_at: Vec::new(), epoch: 0 }
    }

    pub fn remove(&mut self, functor: u32, unit: ClauseId) {
        self.rules[functor as usize].retain(|rule| rule.unit != unit);
    }
}

impl Saturation {
    /// Adds the rules of a positive unit equation, and gives them.
    fn add_rewrite_rules(&mut self, unit: ClauseId) -> Vec<RewriteRule> {
        let literal = self.clauses[unit as usize].literals[0];
        let sides = literal.sides(&self.terms);
        let directions =
            literal.large_sides().map(|side| (sides[side as usize], sides[1 - side as usize]));
        let rules =
            directions.filter(|(left, _)| left.as_variable().is_none()).map(|(left, right)| {
                RewriteRule {
                    fingerprint: Fingerprint::of(&self.terms, left),
                    left,
                    right,
                    unit,
                    is_oriented: literal.is_oriented,
                }
            });
        let rules: Vec<RewriteRule> = rules.collect();
        for rule in &rules {
            self.rewriting.rules[self.terms.functor(rule.left) as usize].push(*rule);
        }
        self.rewriting.epoch += 1;
        rules
    }

    /// Adds the rules of a unit equation, and finds the active clauses that they rewrite.
    pub(super) fn rewritable(&mut self, unit: ClauseId) -> Vec<ClauseId> {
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

    /// The smaller term that a rule makes of `term`.
    fn apply_rule(&mut self, rule: &RewriteRule, term: Term) -> Option<Term> {
        self.work += 3;
        self.bindings.undo(0);
        self.bindings.matches(&self.terms, rule.left, term).then_some(())?;
        let result = self.bindings.matched(&mut self.terms, rule.right)?;
        (rule.is_oriented || self.order.is_greater(&self.terms, term, result)).then_some(result)
    }

    /// `rival` is the other side, if the term is a whole side of a positive unit equation.
    fn normalise(
        &mut self,
        term: Term,
        literal: u32,
        rival: Option<Term>,
        log: &mut Vec<Simplification>,
    ) -> Term {
        if term.as_variable().is_some()
            || self.rewriting.irreducible_at.get(term.slot()) == Some(&self.rewriting.epoch)
        {
            return term;
        }
        let term = self.normalise_arguments(term, literal, log);
        let functor = self.terms.functor(term) as usize;
        let count = self.rewriting.rules[functor].len();
        let fingerprint =
            if count > 0 { Fingerprint::of(&self.terms, term) } else { Fingerprint::default() };
        self.work += 3 + count as u64 / 8;
        let mut is_irreducible = true;
        for position in 0..count {
            if !self.rewriting.rules[functor][position].fingerprint.may_generalise(fingerprint) {
                continue;
            }
            let rule = self.rewriting.rules[functor][position];
            let Some(result) = self.apply_rule(&rule, term) else { continue };
            // Completeness forbids rewriting an equation by a greater one with the same side.
            let is_variant = self.terms.size(rule.left) == self.terms.size(term);
            if is_variant
                && rival.is_some_and(|rival| {
                    rival != result
                        && !self.order.is_greater(&self.terms, rival, result)
                        && !self.order.is_greater(&self.terms, rival, term)
                })
            {
                is_irreducible = false;
                continue;
            }
            log.push(Simplification::Rewrite { unit: rule.unit, literal, from: term, to: result });
            return self.normalise(result, literal, None, log);
        }
        if is_irreducible {
            let known = &mut self.rewriting.irreducible_at;
            if known.len() <= term.slot() {
                known.resize(term.slot() * 3 / 2 + 1, 0);
            }
            known[term.slot()] = self.rewriting.epoch;
        }
        term
    }

    fn normalise_arguments(
        &mut self,
        term: Term,
        literal: u32,
        log: &mut Vec<Simplification>,
    ) -> Term {
        let mut changed: Option<Vec<Term>> = None;
        for position in 0..self.terms.arguments(term).len() {
            let argument = self.terms.arguments(term)[position];
            let normal = self.normalise(argument, literal, None, log);
            if normal != argument {
                changed.get_or_insert_with(|| self.terms.arguments(term).to_vec())[position] =
                    normal;
            }
        }
        changed.map_or(term, |arguments| self.terms.apply(self.terms.functor(term), &arguments))
    }

    pub(super) fn rewrite(&mut self, literals: &mut [Literal], log: &mut Vec<Simplification>) {
        if self.rewriting.epoch == 0 {
            return;
        }
        if let [unit @ Literal { is_equation: true, is_positive: true, .. }] = literals {
            let [left, right] = unit.sides(&self.terms);
            let right = self.normalise(right, 0, Some(left), log);
            let left = self.normalise(left, 0, Some(right), log);
            unit.atom = self.terms.apply(self.terms.functor(unit.atom), &[left, right]);
            return;
        }
        for (literal, position) in literals.iter_mut().zip(0..) {
            literal.atom = self.normalise_arguments(literal.atom, position, log);
        }
    }

    /// Turns equations, and drops repeated and absurd literals. False for a tautology.
    pub(super) fn tidy(&mut self, literals: &mut Vec<Literal>) -> bool {
        let mut is_tautology = false;
        literals.retain_mut(|literal| {
            if !literal.is_equation {
                return true;
            }
            let [left, right] = literal.sides(&self.terms);
            let order = self.order.compare(&self.terms, left, right);
            if order == Some(Less) || order.is_none() && left > right {
                literal.atom = self.terms.apply(self.terms.functor(literal.atom), &[right, left]);
            }
            literal.is_oriented = matches!(order, Some(Less | Greater));
            let is_object = |side: Term| {
                side.as_variable().is_none()
                    && self.usages[self.terms.functor(side) as usize].is_distinct_object
            };
            let is_decided = order == Some(Equal) || is_object(left) && is_object(right);
            is_tautology |= is_decided && literal.is_positive == (left == right);
            !is_decided
        });
        self.work += 4 * literals.len() as u64;
        literals.sort_unstable();
        literals.dedup();
        !is_tautology && !literals.windows(2).any(|pair| pair[0].atom == pair[1].atom)
    }
}
