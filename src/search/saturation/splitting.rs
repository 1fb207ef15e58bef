//! Case splits on ground literals, after Voronkov's AVATAR.
//!
//! The ground literals of a clause become conditions, and a SAT solver's model says which
//! conditions hold for now. A conditional clause stands for its literals together with the
//! negations of its conditions, so its proof needs nothing new.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Saturation;
use super::clause::{Clause, ClauseId, Literal, Rule, Simplification};
use crate::budget::Deadline;
use crate::lk::ground;
use crate::shared::assignment::Assignment;
use crate::shared::sat::SatLiteral;

pub struct Splitting {
    model: Assignment,
    /// The clause behind each clause of the model.
    origins: Vec<ClauseId>,
    /// The positive literal of each SAT variable.
    atoms: IndexSet<Literal, FxBuildHasher>,
    /// By variable: the value that is in force.
    values: Vec<bool>,
    /// Work that is needless only under some conditions.
    postponed: Vec<Option<Rule>>,
    /// By condition: what is taken up again when it fails.
    watches: Vec<Vec<u32>>,
    random: fastrand::Rng,
    deadline: Deadline,
}

impl Splitting {
    pub fn new(deadline: &Deadline) -> Splitting {
        Splitting {
            model: Assignment::new(deadline),
            origins: Vec::new(),
            atoms: IndexSet::default(),
            values: Vec::new(),
            postponed: Vec::new(),
            watches: Vec::new(),
            random: fastrand::Rng::with_seed(0),
            deadline: deadline.clone(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.model.bytes() + 64 * self.postponed.len()
    }

    fn holds(&self, condition: SatLiteral) -> bool {
        self.values[condition.variable()] == condition.is_positive()
    }

    /// The literal that a condition stands for.
    pub fn literal(&self, condition: SatLiteral) -> Literal {
        Literal { is_positive: condition.is_positive(), ..self.atoms[condition.variable()] }
    }

    /// Makes the inference once one of the conditions fails.
    fn postpone(&mut self, rule: Rule, conditions: impl Iterator<Item = SatLiteral>) {
        let mut conditions = conditions.peekable();
        if conditions.peek().is_some() {
            let position = self.postponed.len() as u32;
            self.postponed.push(Some(rule));
            conditions.for_each(|condition| self.watches[condition.0 as usize].push(position));
        }
    }

    /// Whether one of a clause's conditions fails. If so, it comes back when that one holds.
    pub fn freezes(&mut self, id: ClauseId, clause: &Clause) -> bool {
        let failed = clause.conditions.iter().find(|&&condition| !self.holds(condition));
        self.postpone(Rule::Copy(id), failed.map(|&condition| !condition).into_iter());
        failed.is_some()
    }

    /// Clauses with no literals, whose conditions cannot all be avoided.
    pub fn core(&self) -> Vec<ClauseId> {
        let clauses = (0..self.origins.len() as u32).map(|number| self.model.clause(number));
        let core = ground::core(&clauses.collect::<Vec<_>>(), &self.deadline);
        core.into_iter().flatten().map(|number| self.origins[number]).collect()
    }
}

impl Saturation {
    /// The conditions of a rule's premises and of the clauses that simplified its conclusion.
    /// If the latter add any, the inference is due again when one of those fails.
    pub(super) fn conditions(&mut self, rule: Rule, log: &[Simplification]) -> Vec<SatLiteral> {
        if !self.settings.splits {
            return Vec::new();
        }
        let of = |id: ClauseId| self.clauses[id as usize].conditions.iter().copied();
        let mut conditions: Vec<SatLiteral> = self.parents(rule).flat_map(of).collect();
        let own = conditions.len();
        for condition in log.iter().filter_map(|step| step.premise()).flat_map(of) {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        self.splitting.postpone(rule, conditions[own..].iter().copied());
        self.work += 2 * conditions.len() as u64;
        conditions.sort_unstable();
        conditions.dedup();
        conditions
    }

    /// Turns the ground literals of a clause into conditions. False if that does not apply.
    pub(super) fn split(&mut self, id: ClauseId, literals: &[Literal]) -> bool {
        let is_ground = |literal: &Literal| self.terms.is_ground(literal.atom);
        if !self.settings.splits || literals.len() < 2 || !literals.iter().any(is_ground) {
            return false;
        }
        let (ground, rest): (Vec<Literal>, Vec<Literal>) =
            literals.iter().copied().partition(is_ground);
        let is_goal = self.clauses[id as usize].is_goal;
        let mut conditions = self.clauses[id as usize].conditions.to_vec();
        conditions.extend(ground.into_iter().map(|literal| !self.condition(literal, is_goal)));
        conditions.sort_unstable();
        conditions.dedup();
        let narrowed = self.record(Rule::Copy(id), &rest, &[], conditions);
        self.pending.extend((!rest.is_empty()).then_some(Rule::Copy(narrowed)));
        true
    }

    /// A new atom starts out false.
    fn condition(&mut self, literal: Literal, is_goal: bool) -> SatLiteral {
        let (variable, is_new) =
            self.splitting.atoms.insert_full(Literal { is_positive: true, ..literal });
        if is_new {
            let cases = [true, false].map(|is_positive| {
                let (literals, condition) =
                    ([Literal { is_positive, ..literal }], SatLiteral::new(variable, is_positive));
                let case = self.record(Rule::Case, &literals, &[], vec![condition]);
                self.clauses[case as usize].is_goal = is_goal;
                case
            });
            self.splitting.model.add_variable(false);
            self.splitting.values.push(false);
            self.splitting.watches.extend([Vec::new(), Vec::new()]);
            self.pending.extend(cases.map(Rule::Copy));
        }
        SatLiteral::new(variable, literal.is_positive)
    }

    /// Finds a model in which the conditions of a clause with no literals do not all hold.
    pub(super) fn backtrack(&mut self, id: ClauseId) {
        let splitting = &mut self.splitting;
        let conditions = self.clauses[id as usize].conditions.iter();
        if splitting.model.add(&mut conditions.map(|&condition| !condition).collect()) {
            splitting.origins.push(id);
        }
        if splitting.model.repair(&mut splitting.random).is_err() {
            self.record(Rule::AllCases, &[], &[], Vec::new());
            return;
        }
        self.work += std::mem::take(&mut splitting.model.work) + splitting.values.len() as u64 / 8;
        let mut has_changed = false;
        for (variable, value) in splitting.values.iter_mut().enumerate() {
            let condition = SatLiteral::new(variable, *value);
            if !splitting.model.holds(condition) {
                (*value, has_changed) = (!*value, true);
                let watches = splitting.watches[condition.0 as usize].drain(..);
                self.pending
                    .extend(watches.filter_map(|at| splitting.postponed[at as usize].take()));
            }
        }
        if has_changed {
            self.work += self.active.len() as u64;
            let active = self.active.iter().map(|active| active.clause);
            let frozen = active.filter(|&id| splitting.freezes(id, &self.clauses[id as usize]));
            frozen.collect::<Vec<_>>().into_iter().for_each(|id| _ = self.deactivate(id));
        }
    }
}
