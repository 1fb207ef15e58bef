//! Rewriting with the active unit equations, and putting a clause into its normal shape.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::clause::{ClauseId, Literal, Simplification, Site};
use super::normalise::{self, Rewriter};
use super::{Saturation, Term, Terms};
use crate::shared::Fingerprint;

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

    pub(super) fn rewrite(&mut self, literals: &mut [Literal], log: &mut Vec<Simplification>) {
        if self.rewriting.epoch > 0 {
            normalise::rewrite(&mut Searcher { search: self, log }, literals);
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

/// Looks the steps up among the rules, and logs them.
struct Searcher<'a> {
    search: &'a mut Saturation,
    log: &'a mut Vec<Simplification>,
}

impl Rewriter for Searcher<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.search.terms
    }

    fn is_normal(&self, term: Term) -> bool {
        let rewriting = &self.search.rewriting;
        rewriting.irreducible_at.get(term.slot()) == Some(&rewriting.epoch)
    }

    fn step(&mut self, term: Term, site: Site, rival: Option<Term>) -> Option<Term> {
        let search = &mut *self.search;
        let functor = search.terms.functor(term) as usize;
        let count = search.rewriting.rules[functor].len();
        let fingerprint =
            if count > 0 { Fingerprint::of(&search.terms, term) } else { Fingerprint::default() };
        search.work += 3 + count as u64 / 8;
        let mut is_irreducible = true;
        for position in 0..count {
            if !search.rewriting.rules[functor][position].fingerprint.may_generalise(fingerprint) {
                continue;
            }
            let rule = search.rewriting.rules[functor][position];
            let Some(result) = search.apply_rule(&rule, term) else { continue };
            // Completeness forbids rewriting an equation by a greater one with the same side.
            let is_variant = search.terms.size(rule.left) == search.terms.size(term);
            if is_variant
                && rival.is_some_and(|rival| {
                    rival != result
                        && !search.order.is_greater(&search.terms, rival, result)
                        && !search.order.is_greater(&search.terms, rival, term)
                })
            {
                is_irreducible = false;
                continue;
            }
            self.log.push(Simplification::Rewrite {
                unit: rule.unit,
                site,
                from: term,
                to: result,
            });
            return Some(result);
        }
        if is_irreducible {
            let known = &mut search.rewriting.irreducible_at;
            if known.len() <= term.slot() {
                known.resize(term.slot() * 3 / 2 + 1, 0);
            }
            known[term.slot()] = search.rewriting.epoch;
        }
        None
    }
}
