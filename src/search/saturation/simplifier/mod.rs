//! Simplification by the active clauses, and of them.

pub mod normalise;
mod rewriting;
mod subsumers;
mod units;

use super::clause::{ClauseId, Simplification};
use super::store::{ClauseStore, Draft};
use super::workspace::Workspace;
use crate::shared::Literal;
use rewriting::{RewriteRule, Rewriting};
use subsumers::{Subsumers, Verdict};
use units::Units;

/// Shared terms can be exponentially large. A clause with more symbols than this is dropped.
const MAX_CLAUSE_SIZE: u32 = 20_000;

pub struct Simplifier {
    rewriting: Rewriting,
    units: Units,
    subsumers: Subsumers,
    /// Whether it has dropped a clause that was not redundant.
    pub has_dropped: bool,
}

/// An active clause that a new one replaces.
pub struct Victim {
    pub id: ClauseId,
    /// If not, a simpler form of it is still needed.
    pub is_subsumed: bool,
}

impl Simplifier {
    pub fn new(functors: usize) -> Simplifier {
        let (rewriting, units) = (Rewriting::new(functors), Units::new(functors));
        Simplifier { rewriting, units, subsumers: Subsumers::default(), has_dropped: false }
    }

    pub fn active(&self) -> impl ExactSizeIterator<Item = ClauseId> {
        self.subsumers.all()
    }

    /// What is cheap enough for every new clause. False if the clause is redundant.
    pub fn by_units(&mut self, space: &mut Workspace, draft: &mut Draft) -> bool {
        draft.log.clear();
        let sizes = draft.literals.iter().map(|literal| space.terms.size(literal.atom));
        if sizes.fold(0, u32::saturating_add) > MAX_CLAUSE_SIZE {
            self.has_dropped = true;
            return false;
        }
        self.rewriting.rewrite(space, &mut draft.literals, &mut draft.log);
        if !draft.log.is_empty() {
            draft.log.push(Simplification::Tidy);
        }
        space.tidy(&mut draft.literals) && self.units.apply(space, draft)
    }

    /// The same with all active clauses.
    pub fn forward(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) -> bool {
        self.by_units(space, draft) && self.subsumers.apply(space, clauses, draft)
    }

    /// Takes a clause in, and finds the active ones that it simplifies.
    pub fn add(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> Vec<Victim> {
        let literals = &clauses[id].literals;
        let victim = |(id, verdict)| Victim { id, is_subsumed: verdict == Verdict::Subsumes };
        let mut victims: Vec<Victim> =
            self.subsumers.victims(space, clauses, literals).into_iter().map(victim).collect();
        if let [unit] = literals[..] {
            self.units.add(&mut space.terms, id, unit);
            if unit.is_equation && unit.is_positive {
                self.rewrite_backward(space, clauses, id, &mut victims);
            }
        }
        self.subsumers.add(space, id, literals);
        victims
    }

    fn rewrite_backward(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        unit: ClauseId,
        victims: &mut Vec<Victim>,
    ) {
        let (rules, mut scratch) =
            (RewriteRule::all(&space.terms, unit, clauses[unit].literals[0]), Vec::new());
        self.rewriting.add(&space.terms, &rules);
        for (rule, id) in
            rules.iter().flat_map(|rule| self.subsumers.all().map(move |id| (rule, id)))
        {
            if rule.applies_within(space, &clauses[id].literals, &mut scratch) {
                // The rule may still be forbidden there, and the clause would come back unchanged.
                let (mut literals, mut log) = (clauses[id].literals.to_vec(), Vec::new());
                self.rewriting.rewrite(space, &mut literals, &mut log);
                let is_used = log.iter().any(|step| step.premise() == Some(unit));
                victims.extend(is_used.then_some(Victim { id, is_subsumed: false }));
            }
        }
    }

    pub fn remove(&mut self, space: &mut Workspace, id: ClauseId, literals: &[Literal]) {
        if let [unit] = *literals {
            self.units.remove(&space.terms, id, unit);
            if unit.is_equation && unit.is_positive {
                self.rewriting.remove(&space.terms, &RewriteRule::all(&space.terms, id, unit));
            }
        }
        self.subsumers.remove(space, id);
    }
}
