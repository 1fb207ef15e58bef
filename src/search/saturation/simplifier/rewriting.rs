//! Rewriting with the active unit equations.

use super::normalise::{self, Rewriter};
use crate::search::saturation::clause::{ClauseId, Simplification, Site};
use crate::search::saturation::workspace::Workspace;
use crate::shared::{Fingerprint, Index, Literal, Term, Terms};

#[derive(Clone, Copy)]
pub struct RewriteRule {
    left: Term,
    right: Term,
    unit: ClauseId,
    is_oriented: bool,
}

pub struct Rewriting {
    rules: Index<RewriteRule>,
    /// By term, the last `epoch` at which it was found normal.
    normal_at: Vec<u32>,
    /// How many equations have been added.
    epoch: u32,
}

impl RewriteRule {
    /// The ways to use a positive unit equation.
    pub fn all(terms: &Terms, unit: ClauseId, literal: Literal) -> Vec<RewriteRule> {
        let (sides, is_oriented) = (literal.sides(terms), literal.is_oriented);
        let rule = |side: u8| RewriteRule {
            left: sides[side as usize],
            right: sides[1 - side as usize],
            unit,
            is_oriented,
        };
        literal.large_sides().map(rule).filter(|rule| rule.left.as_variable().is_none()).collect()
    }

    /// The smaller term that it makes of `term`.
    fn apply(&self, space: &mut Workspace, term: Term) -> Option<Term> {
        space.work += 3;
        space.bindings.undo(0);
        space.bindings.matches(&space.terms, self.left, term).then_some(())?;
        let result = space.bindings.matched(&mut space.terms, self.right)?;
        (self.is_oriented || space.is_greater(term, result)).then_some(result)
    }

    pub fn applies_within(
        &self,
        space: &mut Workspace,
        literals: &[Literal],
        pending: &mut Vec<Term>,
    ) -> bool {
        let (functor, size) = (space.terms.functor(self.left), space.terms.size(self.left));
        pending.clear();
        pending.extend(literals.iter().map(|literal| literal.atom));
        while let Some(term) = pending.pop() {
            space.work += 1;
            if term.as_variable().is_none() && space.terms.size(term) >= size {
                if space.terms.functor(term) == functor && self.apply(space, term).is_some() {
                    return true;
                }
                pending.extend(space.terms.arguments(term));
            }
        }
        false
    }
}

impl Rewriting {
    pub fn new(functors: usize) -> Rewriting {
        Rewriting { rules: Index::new(functors), normal_at: Vec::new(), epoch: 0 }
    }

    pub fn add(&mut self, terms: &Terms, rules: &[RewriteRule]) {
        for &rule in rules {
            self.rules.insert(terms.functor(rule.left), Fingerprint::of(terms, rule.left), rule);
        }
        self.epoch += 1;
    }

    pub fn remove(&mut self, terms: &Terms, rules: &[RewriteRule]) {
        for rule in rules {
            self.rules.retain(terms.functor(rule.left), |other| other.unit != rule.unit);
        }
    }

    pub fn rewrite(
        &mut self,
        space: &mut Workspace,
        literals: &mut [Literal],
        log: &mut Vec<Simplification>,
    ) {
        if self.epoch > 0 {
            normalise::rewrite(&mut Searcher { rewriting: self, space, log }, literals);
        }
    }
}

/// Looks the steps up among the rules, and logs them.
struct Searcher<'a> {
    rewriting: &'a mut Rewriting,
    space: &'a mut Workspace,
    log: &'a mut Vec<Simplification>,
}

impl Rewriter for Searcher<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.space.terms
    }

    fn is_normal(&self, term: Term) -> bool {
        self.rewriting.normal_at.get(term.slot()) == Some(&self.rewriting.epoch)
    }

    fn step(&mut self, term: Term, site: Site, rival: Option<Term>) -> Option<Term> {
        let (space, Rewriting { rules, normal_at, epoch }) =
            (&mut *self.space, &mut *self.rewriting);
        let functor = space.terms.functor(term);
        let count = rules.count(functor);
        let fingerprint =
            if count > 0 { Fingerprint::of(&space.terms, term) } else { Fingerprint::default() };
        space.work += 3 + count / 8;
        let mut is_normal = true;
        for rule in rules.generalisations(functor, fingerprint) {
            let Some(to) = rule.apply(space, term) else { continue };
            // Completeness forbids rewriting an equation by a greater one with the same side.
            let is_variant = space.terms.size(rule.left) == space.terms.size(term);
            let is_smaller = |rival| {
                rival != to && !space.is_greater(rival, to) && !space.is_greater(rival, term)
            };
            if is_variant && rival.is_some_and(is_smaller) {
                is_normal = false;
                continue;
            }
            self.log.push(Simplification::Rewrite { unit: rule.unit, site, from: term, to });
            return Some(to);
        }
        if is_normal {
            if normal_at.len() <= term.slot() {
                normal_at.resize(term.slot() * 3 / 2 + 1, 0);
            }
            normal_at[term.slot()] = *epoch;
        }
        None
    }
}
