//! Simplification by the active clauses, and of them.

mod commutative;
mod guards;
mod joinable;
pub mod normalise;
mod rewriting;
mod subsumers;
mod units;

use super::clause::ClauseId;
use super::generator::subterms;
use super::settings::Guards;
use super::store::{ClauseStore, Draft};
use super::workspace::Workspace;
use crate::shared::{Index, Literal, Relation, Term};
use commutative::Laws;
use guards::{GuardProver, head_and_body};
use rewriting::{RewriteRule, Rewriting};
use subsumers::{Subsumers, Verdict};
use units::Units;

/// Shared terms can be exponentially large. A clause with more symbols than this is dropped.
const MAX_CLAUSE_SIZE: u32 = 20_000;

#[derive(Default)]
pub struct Simplifier {
    rewriting: Rewriting,
    units: Units,
    subsumers: Subsumers,
    laws: Laws,
    guards: Guards,
    guard_prover: GuardProver,
    /// All that a new rule might rewrite in the active clauses.
    subterms: Index<(ClauseId, Term)>,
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
    /// It knows the laws and the Horn clauses among `inputs` from the start.
    pub fn new(
        space: &mut Workspace,
        clauses: &ClauseStore,
        inputs: &[ClauseId],
        guards: Guards,
    ) -> Simplifier {
        let mut simplifier = Simplifier { guards, ..Simplifier::default() };
        for &id in inputs {
            if let [unit @ Literal { is_equation: true, is_positive: true, .. }] =
                clauses[id].literals[..]
            {
                simplifier.laws.note(&space.terms, unit);
            } else if guards > Guards::Kept {
                simplifier.guard_prover.add(space, id, &clauses[id]);
            }
        }
        simplifier
    }

    pub fn bytes(&self) -> usize {
        self.rewriting.bytes() + self.units.bytes() + self.subsumers.bytes() + self.subterms.bytes()
    }

    /// What is cheap enough for every new clause. False if the clause is redundant.
    pub fn by_units(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) -> bool {
        draft.log.clear();
        let sizes = draft.literals.iter().map(|literal| space.terms.size(literal.atom));
        if sizes.fold(0, u32::saturating_add) > MAX_CLAUSE_SIZE {
            self.has_dropped = true;
            return false;
        }
        self.rewriting.rewrite(
            space,
            clauses,
            &mut self.guard_prover,
            &mut draft.literals,
            &mut draft.log,
        );
        let is_kept = space.tidy(&mut draft.literals)
            && !draft.literals.iter().any(|&literal| self.laws.imply(space, literal))
            && self.units.apply(space, clauses, draft);
        if is_kept && self.guard_prover.epoch() > 0 {
            self.guard_prover.remove_guards(space, clauses, draft);
        }
        is_kept
    }

    /// The same with all active clauses.
    pub fn forward(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) -> bool {
        self.by_units(space, clauses, draft) && self.subsumers.apply(space, clauses, draft)
    }

    /// Whether a clause is an equation whose ground instances follow from the rules so far.
    pub fn is_ground_joinable(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> bool {
        let [unit @ Literal { is_equation: true, is_positive: true, .. }] =
            clauses[id].literals[..]
        else {
            return false;
        };
        let mut log = Vec::new();
        self.units.has_unoriented
            && joinable::is_ground_joinable(space, unit, |space, instance| {
                log.clear();
                self.rewriting.rewrite(space, clauses, &mut self.guard_prover, instance, &mut log);
                // What holds only in some case cannot make another clause needless for good.
                let is_conditional = |id: ClauseId| !clauses[id].conditions.is_empty();
                if log.iter().filter_map(|step| step.premise()).any(is_conditional) {
                    instance[0] = unit;
                }
            })
    }

    /// Rewrites a defined symbol away from now on. It is the root of the first side.
    pub fn unfold(&mut self, space: &mut Workspace, id: ClauseId, definition: Literal) {
        let definition = Literal { is_oriented: true, ..definition };
        self.rewriting.add(space, &RewriteRule::all(&space.terms, id, definition, false));
    }

    /// Lets a clause simplify new ones, and gives its rewrite rules.
    pub fn add_forward(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> Vec<RewriteRule> {
        let literals = &clauses[id].literals;
        let equation = match literals[..] {
            [unit] => {
                self.units.add(space, id, unit);
                Some(unit)
            }
            _ if self.guards == Guards::Rewriting => {
                head_and_body(&space.terms, literals).map(|(head, _)| head)
            }
            _ => None,
        };
        let equation = equation.filter(|it| it.is_equation && it.is_positive);
        let rules = equation
            .map_or(Vec::new(), |it| RewriteRule::all(&space.terms, id, it, literals.len() > 1));
        self.rewriting.add(space, &rules);
        if let (Some(law), 1, []) = (equation, literals.len(), &clauses[id].conditions[..]) {
            self.laws.note(&space.terms, law);
        }
        if self.guards > Guards::Kept {
            let epoch = self.guard_prover.epoch();
            self.guard_prover.add(space, id, &clauses[id]);
            self.rewriting.epoch +=
                u32::from(self.guards == Guards::Rewriting && epoch != self.guard_prover.epoch());
        }
        rules
    }

    /// Takes an active clause in, and finds the others that it simplifies.
    pub fn add(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> Vec<Victim> {
        let victim = |(id, verdict)| Victim { id, is_subsumed: verdict == Verdict::Subsumes };
        let mut victims: Vec<Victim> =
            self.subsumers.add(space, clauses, id).into_iter().map(victim).collect();
        let mut redexes = Vec::new();
        for rule in self.add_forward(space, clauses, id) {
            let (is_live, mut found) =
                (|&(id, _): &(ClauseId, Term)| clauses.is_active(id), Vec::new());
            space.work += self.subterms.find(
                &space.terms,
                rule.left,
                Relation::Instance,
                is_live,
                &mut found,
            );
            redexes.extend(
                found
                    .into_iter()
                    .filter(|&(_, term)| rule.apply(space, term).is_some())
                    .map(|(id, _)| id),
            );
        }
        redexes.sort_unstable();
        redexes.dedup();
        for other in redexes {
            // The rule may still be forbidden there, and the clause would come back unchanged.
            let (mut literals, mut log) = (clauses[other].literals.to_vec(), Vec::new());
            self.rewriting.rewrite(space, clauses, &mut self.guard_prover, &mut literals, &mut log);
            let is_used = log.iter().any(|step| step.premise() == Some(id));
            victims.extend(is_used.then_some(Victim { id: other, is_subsumed: false }));
        }
        if space.has_equations {
            for term in subterms(&space.terms, clauses[id].literals.iter().copied(), true) {
                space.work += 3 + self.subterms.insert(&space.terms, term, (id, term));
            }
        }
        victims
    }
}
