//! The given-clause loop. A clause is inferred, waits among the passive ones, is given, and stays
//! active until it is replaced. Only active clauses simplify.

use super::census::Census;
use super::clause::{Clause, ClauseId, Place, Rule, Simplification};
use super::generator::Generator;
use super::order::Order;
use super::passive::Passive;
use super::replay::{self, Derivation};
use super::rules::conclude;
use super::settings::Settings;
use super::simplifier::Simplifier;
use super::splitter::Splitter;
use super::store::{ClauseStore, Draft};
use super::workspace::Workspace;
use crate::budget::{Budget, Deadline, Exhausted};
use crate::lk::Builder;
use crate::preprocess;
use crate::search::{End, Refutation, Search, Statistics};
use crate::shared::{Bindings, Terms};

pub struct Saturation {
    settings: Settings,
    space: Workspace,
    clauses: ClauseStore,
    /// Inferences that are due before the next clause is given.
    pending: Vec<Rule>,
    passive: Passive,
    simplifier: Simplifier,
    generator: Generator,
    splitter: Splitter,
    empty: Option<ClauseId>,
}

impl Search for Saturation {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Exhausted> {
        let draft = &mut Draft::default();
        while self.empty.is_none() {
            budget.spend(5 + self.space.take_work() + std::mem::take(&mut self.splitter.work))?;
            if let Some(rule) = self.pending.pop() {
                self.infer(rule, draft);
                continue;
            }
            if self.bytes() > budget.bytes {
                return Ok(End::GaveUp);
            }
            let Some(given) = self.passive.pop() else {
                return Ok(if self.is_complete() { End::Satisfiable } else { End::GaveUp });
            };
            let Some(given) = self.simplify_forward(given, draft) else { continue };
            if !self.split(given) && !self.eliminate_variable(given) {
                self.simplify_backward(given);
                let inferences = self.generator.inferences(&mut self.space, &self.clauses, given);
                self.pending.extend(inferences.into_iter().rev());
            }
        }
        Ok(End::Refuted)
    }

    fn refutation(&mut self) -> Refutation<'_> {
        Refutation::Saturation(self)
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.derived_clauses += self.clauses.count() as u64;
    }
}

impl Saturation {
    pub fn new(
        builder: &Builder,
        set: &[preprocess::Clause],
        settings: Settings,
        deadline: &Deadline,
    ) -> Saturation {
        let (mut terms, mut bindings) = (Terms::default(), Bindings::default());
        let inputs = set.iter().enumerate().filter(|(_, clause)| !clause.is_equality_axiom());
        let import = |(source, clause)| Clause::input(&builder.store, &mut terms, source, clause);
        let inputs: Vec<Clause> = inputs.map(import).collect();
        bindings.reserve(inputs.iter().map(|clause| clause.variables).max().unwrap_or(0));
        let (census, functors) =
            (Census::new(&builder.store, &terms, &inputs), terms.functor_count());
        let (order, passive) =
            (Order::new(census.ranks(settings.precedence)), Passive::new(&census, &settings));
        let mut simplifier = Simplifier::new(functors);
        // `X = a` contradicts two distinct objects, but no rule here finds that.
        simplifier.has_dropped = set.iter().any(preprocess::Clause::is_distinctness);
        Saturation {
            settings,
            space: Workspace {
                terms,
                bindings,
                order,
                usages: census.usages,
                renaming: Vec::new(),
                work: 0,
            },
            pending: (0..inputs.len() as u32).rev().map(Rule::Copy).collect(),
            clauses: ClauseStore::new(inputs),
            passive,
            simplifier,
            generator: Generator::new(functors, settings),
            splitter: Splitter::new(deadline),
            empty: None,
        }
    }

    pub fn terms(&self) -> &Terms {
        &self.space.terms
    }

    /// The ancestors of the empty clause and then that clause, each after those that it uses.
    pub fn derivations(&mut self) -> Vec<Derivation> {
        replay::derivations(&mut self.space, &self.clauses, &self.splitter, self.empty)
    }

    fn bytes(&self) -> usize {
        self.clauses.bytes() + self.space.terms.bytes() + self.splitter.bytes()
    }

    fn is_complete(&self) -> bool {
        self.settings.is_complete() && !self.simplifier.has_dropped
    }

    /// Whether a premise has been replaced, or the inference lacks the support that it needs.
    fn is_needless(&self, rule: Rule) -> bool {
        // `X ≠ t` is resolved without ever being active.
        !matches!(rule, Rule::Copy(_) | Rule::EqualityResolution(_))
            && (rule.parents().any(|id| !self.clauses.is_active(id))
                || self.settings.needs_support && !self.clauses.has_support(rule))
    }

    /// Drafts the conclusion of a rule, unless there is none or it has to wait for a condition.
    fn draft(&mut self, rule: Rule, draft: &mut Draft) -> Option<()> {
        if let Rule::Copy(id) = rule {
            draft.literals.clear();
            draft.literals.extend(&self.clauses[id].literals);
            draft.variables = self.clauses[id].variables;
            return (!self.splitter.freezes(id, &self.clauses[id])).then_some(());
        }
        (!self.is_needless(rule)).then_some(())?;
        conclude(&mut self.space, &self.clauses, rule, &mut draft.literals)?;
        draft.variables = self.space.renaming.len() as u32;
        Some(())
    }

    /// Makes an inference, and lets its conclusion wait unless it is redundant.
    fn infer(&mut self, rule: Rule, draft: &mut Draft) -> Option<()> {
        self.draft(rule, draft)?;
        let is_kept = self.simplifier.by_units(&mut self.space, draft);
        self.splitter.inherit(&self.clauses, rule, draft);
        let original = if let Rule::Copy(original) = rule { Some(original) } else { None };
        // A copy replaces its original, so it has to wait even if it looks like a known clause.
        (is_kept && (original.is_some() || !self.clauses.repeats(draft))).then_some(())?;
        let id = self.record(rule, draft)?;
        // A conditional clause is copied at every return, which would fill the table with equals.
        if original.is_none() || draft.conditions.is_empty() {
            self.clauses.remember(id);
        }
        let is_urgent = original.map(|id| &self.clauses[id]).is_some_and(|original| {
            original.is_goal || self.settings.needs_support || !original.conditions.is_empty()
        });
        self.passive.push(&self.space.terms, id, &self.clauses[id], is_urgent);
        self.space.work += 25;
        Some(())
    }

    /// Stores a clause. One with no literals ends the search or its case, and is not given back.
    fn record(&mut self, rule: Rule, draft: &Draft) -> Option<ClauseId> {
        self.space.bindings.reserve(draft.variables);
        let id = self.clauses.add(rule, draft);
        match (&draft.literals[..], &draft.conditions[..]) {
            ([], []) => self.empty = Some(id),
            ([], _) => self.leave_case(id),
            _ => return Some(id),
        }
        None
    }

    /// What is left of the given clause, once the active ones have been applied to it.
    fn simplify_forward(&mut self, id: ClauseId, draft: &mut Draft) -> Option<ClauseId> {
        if !self.clauses[id].is_repeated && self.is_needless(self.clauses[id].rule) {
            // Another inference may still need to give it.
            self.clauses.forget(id);
            return None;
        }
        self.draft(Rule::Copy(id), draft)?;
        let is_kept = self.simplifier.forward(&mut self.space, &self.clauses, draft);
        self.splitter.inherit(&self.clauses, Rule::Copy(id), draft);
        is_kept.then_some(())?;
        if draft.log.is_empty() { Some(id) } else { self.record(Rule::Copy(id), draft) }
    }

    /// Makes the given clause active, in the place of those that it simplifies.
    fn simplify_backward(&mut self, given: ClauseId) {
        let victims = self.simplifier.add(&mut self.space, &self.clauses, given);
        self.clauses.set_active(given, true);
        for victim in victims {
            match (self.deactivate(victim.id), victim.is_subsumed) {
                (false, _) => {}
                (true, false) => self.pending.push(Rule::Copy(victim.id)),
                (true, true) => {
                    let log = vec![Simplification::Subsume { by: given }];
                    let draft = &mut Draft { log, ..Draft::default() };
                    self.splitter.inherit(&self.clauses, Rule::Copy(victim.id), draft);
                }
            }
        }
    }

    /// False if the clause was not active.
    fn deactivate(&mut self, id: ClauseId) -> bool {
        self.simplifier.remove(&mut self.space, id, &self.clauses[id].literals);
        self.clauses.set_active(id, false)
    }

    /// Resolves a literal `X ≠ t`, if the clause has one. The conclusion replaces the clause.
    fn eliminate_variable(&mut self, clause: ClauseId) -> bool {
        let Saturation { space, clauses, pending, .. } = self;
        clauses[clause].literals.iter().zip(0..).any(|(literal, position)| {
            let rule = Rule::EqualityResolution(Place { clause, literal: position, side: 0 });
            let applies = literal.is_equation
                && !literal.is_positive
                && literal.has_variable_side(&space.terms)
                && conclude(space, clauses, rule, &mut Vec::new()).is_some();
            pending.extend(applies.then_some(rule));
            applies
        })
    }

    /// Replaces a clause by its cases, if it has any.
    fn split(&mut self, id: ClauseId) -> bool {
        let Saturation { settings, splitter, space, clauses, pending, .. } = self;
        let rest = settings.splits.then(|| splitter.split(&space.terms, clauses, id, pending));
        let Some(rest) = rest.flatten() else { return false };
        let narrowed = self.record(Rule::Copy(id), &rest);
        self.pending.extend(narrowed.map(Rule::Copy));
        true
    }

    /// Goes on in another case, since this clause refutes the present one.
    fn leave_case(&mut self, id: ClauseId) {
        match self.splitter.backtrack(id, &self.clauses[id], &mut self.pending) {
            Err(_) => _ = self.record(Rule::AllCases, &Draft::default()),
            Ok(false) => {}
            Ok(true) => {
                self.space.work += self.simplifier.active().len() as u64;
                let is_frozen = |&id: &ClauseId| self.splitter.freezes(id, &self.clauses[id]);
                let frozen: Vec<ClauseId> = self.simplifier.active().filter(is_frozen).collect();
                frozen.into_iter().for_each(|id| _ = self.deactivate(id));
            }
        }
    }
}
