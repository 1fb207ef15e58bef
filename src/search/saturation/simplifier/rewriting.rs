//! Rewriting with unit equations, and with conditional ones whose conditions can be proved.

use super::guards::GuardProver;
use super::normalise::{self, Rewriter};
use crate::search::saturation::clause::{ClauseId, Simplification, Site};
use crate::search::saturation::store::ClauseStore;
use crate::search::saturation::workspace::Workspace;
use crate::shared::{Index, Literal, Relation, Term, Terms};

/// The path order can make a term exponentially larger, in exponentially many steps.
const MAX_GROWN_SIZE: u32 = 2_000;
const MAX_STEPS: usize = 5_000;

#[derive(Clone, Copy)]
pub struct RewriteRule {
    pub left: Term,
    right: Term,
    clause: ClauseId,
    is_oriented: bool,
    is_conditional: bool,
}

#[derive(Default)]
pub struct Rewriting {
    rules: Index<RewriteRule>,
    candidates: Vec<RewriteRule>,
    /// It changes whenever more may be rewritten. A normal term has it as its stamp.
    pub epoch: u32,
}

impl RewriteRule {
    /// The ways to use the positive equation of a clause.
    pub fn all(
        terms: &Terms,
        clause: ClauseId,
        equation: Literal,
        is_conditional: bool,
    ) -> Vec<RewriteRule> {
        let (sides, is_oriented) = (equation.sides(terms), equation.is_oriented);
        let rule = |side: u8| {
            let (left, right) = (sides[side as usize], sides[1 - side as usize]);
            RewriteRule { left, right, clause, is_oriented, is_conditional }
        };
        let is_usable = |rule: &RewriteRule| {
            let mut is_covered = rule.left.as_variable().is_none();
            terms.each_variable(rule.right, &mut |number| {
                is_covered &= terms.contains(rule.left, Term::variable(number))
            });
            is_covered
        };
        equation.large_sides().map(rule).filter(is_usable).collect()
    }

    /// The smaller term that it makes of `term`, if its conditions hold.
    pub fn apply(&self, space: &mut Workspace, term: Term) -> Option<Term> {
        space.work += 3 + u64::from(space.terms.size(self.left)) / 2;
        space.bindings.undo(0);
        (!self.is_conditional || space.terms.is_ground(term)).then_some(())?;
        space.bindings.matches(&space.terms, self.left, term).then_some(())?;
        let result = space.bindings.matched(&mut space.terms, self.right)?;
        (self.is_oriented || space.is_greater(term, result)).then_some(result)
    }
}

impl Rewriting {
    pub fn bytes(&self) -> usize {
        self.rules.bytes()
    }

    pub fn add(&mut self, space: &mut Workspace, rules: &[RewriteRule]) {
        for &rule in rules {
            space.work += self.rules.insert(&space.terms, rule.left, rule);
            self.epoch += 1;
        }
    }

    pub fn rewrite(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        guards: &mut GuardProver,
        literals: &mut [Literal],
        log: &mut Vec<Simplification>,
    ) {
        if !self.rules.is_empty() {
            normalise::rewrite(
                &mut Searcher { rewriting: self, space, clauses, guards, log },
                literals,
            );
        }
    }
}

/// Looks the steps up among the rules, and logs them.
struct Searcher<'a> {
    rewriting: &'a mut Rewriting,
    space: &'a mut Workspace,
    clauses: &'a ClauseStore,
    guards: &'a mut GuardProver,
    log: &'a mut Vec<Simplification>,
}

impl Rewriter for Searcher<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.space.terms
    }

    fn is_normal(&self, term: Term) -> bool {
        self.space.terms.stamp(term) == self.rewriting.epoch || self.log.len() >= MAX_STEPS
    }

    fn step(&mut self, term: Term, site: Site, rival: Option<Term>) -> Option<Term> {
        (!self.is_normal(term)).then_some(())?;
        let (space, Rewriting { rules, candidates, epoch }) =
            (&mut *self.space, &mut *self.rewriting);
        let is_live = |rule: &RewriteRule| self.clauses.simplifies(rule.clause);
        candidates.clear();
        space.work +=
            2 + rules.find(&space.terms, term, Relation::Generalisation, is_live, candidates);
        let mut is_normal = true;
        for rule in candidates.iter() {
            let Some(to) = rule.apply(space, term) else { continue };
            // Completeness forbids rewriting an equation by a greater one with the same side.
            let is_variant =
                space.terms.size(rule.left) == space.terms.size(term) && !rule.is_conditional;
            let is_smaller = |rival| {
                rival != to && !space.is_greater(rival, to) && !space.is_greater(rival, term)
            };
            if is_variant && !self.clauses[rule.clause].is_unfolded && rival.is_some_and(is_smaller)
            {
                is_normal = false;
            } else if space.terms.size(to) <= MAX_GROWN_SIZE.max(space.terms.size(term))
                && (!rule.is_conditional
                    || self.guards.proves_conditions(space, self.clauses, rule.clause, self.log))
            {
                self.log.push(Simplification::Rewrite { unit: rule.clause, site, from: term, to });
                return Some(to);
            }
        }
        if is_normal {
            space.terms.set_stamp(term, *epoch);
        }
        None
    }
}
