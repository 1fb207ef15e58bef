//! Case splits on ground literals, after Voronkov's AVATAR.
//!
//! The ground literals of a clause become conditions, and a SAT solver's model says which
//! conditions hold for now. A conditional clause stands for its literals together with the
//! negations of its conditions, so its proof needs nothing new.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::clause::{Clause, ClauseId, Rule};
use super::store::{ClauseStore, Draft};
use crate::budget::Deadline;
use crate::lk::ground;
use crate::shared::assignment::{Assignment, Unsatisfiable};
use crate::shared::sat::SatLiteral;
use crate::shared::{Literal, Terms};

pub struct Splitter {
    assignment: Assignment,
    /// The clause behind each clause of the assignment.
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
    pub work: u64,
}

impl Splitter {
    pub fn new(deadline: &Deadline) -> Splitter {
        Splitter {
            assignment: Assignment::new(deadline),
            origins: Vec::new(),
            atoms: IndexSet::default(),
            values: Vec::new(),
            postponed: Vec::new(),
            watches: Vec::new(),
            random: fastrand::Rng::with_seed(0),
            deadline: deadline.clone(),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.assignment.bytes() + 64 * self.postponed.len()
    }

    fn holds(&self, condition: SatLiteral) -> bool {
        self.values[condition.variable()] == condition.is_positive()
    }

    /// The literal that a condition stands for.
    pub fn literal(&self, condition: SatLiteral) -> Literal {
        Literal { is_positive: condition.is_positive(), ..self.atoms[condition.variable()] }
    }

    /// Makes the inference once one of the conditions fails.
    fn postpone(&mut self, rule: Rule, conditions: &[SatLiteral]) {
        if !conditions.is_empty() {
            let position = self.postponed.len() as u32;
            self.postponed.push(Some(rule));
            conditions
                .iter()
                .for_each(|condition| self.watches[condition.0 as usize].push(position));
        }
    }

    /// Whether one of a clause's conditions fails. If so, it comes back when that one holds.
    pub fn freezes(&mut self, id: ClauseId, clause: &Clause) -> bool {
        let failed = clause.conditions.iter().find(|&&condition| !self.holds(condition));
        self.postpone(Rule::Copy(id), failed.map(|&condition| !condition).as_slice());
        failed.is_some()
    }

    /// Clauses with no literals, whose conditions cannot all be avoided.
    pub fn core(&self) -> Vec<ClauseId> {
        let clauses = (0..self.origins.len() as u32).map(|number| self.assignment.clause(number));
        let core = ground::core(&clauses.collect::<Vec<_>>(), &self.deadline);
        core.into_iter().flatten().map(|number| self.origins[number]).collect()
    }

    /// Gives a draft the conditions of the rule's premises and of the clauses that simplified it.
    /// If the latter add any, the inference is due again when one of those fails.
    pub fn inherit(&mut self, clauses: &ClauseStore, rule: Rule, draft: &mut Draft) {
        let Draft { conditions, log, .. } = draft;
        conditions.clear();
        if self.values.is_empty() {
            return;
        }
        let of = |id: ClauseId| clauses[id].conditions.iter().copied();
        conditions.extend(rule.parents().flat_map(of));
        let own = conditions.len();
        for condition in log.iter().filter_map(|step| step.premise()).flat_map(of) {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        self.postpone(rule, &conditions[own..]);
        self.work += 2 * conditions.len() as u64;
        conditions.sort_unstable();
        conditions.dedup();
    }

    /// The clause with conditions for its ground literals, if it has some among several.
    pub fn split(
        &mut self,
        terms: &Terms,
        clauses: &mut ClauseStore,
        id: ClauseId,
        pending: &mut Vec<Rule>,
    ) -> Option<Draft> {
        let (is_ground, clause) = (|literal: &Literal| terms.is_ground(literal.atom), &clauses[id]);
        if clause.literals.len() < 2 || !clause.literals.iter().any(is_ground) {
            return None;
        }
        let (ground, literals): (Vec<Literal>, _) =
            clause.literals.iter().copied().partition(is_ground);
        let (is_goal, variables, mut conditions) =
            (clause.is_goal, clause.variables, clause.conditions.to_vec());
        for literal in ground {
            conditions.push(!self.condition(literal, is_goal, clauses, pending));
        }
        conditions.sort_unstable();
        conditions.dedup();
        Some(Draft { literals, variables, conditions, log: Vec::new() })
    }

    /// A new atom starts out false.
    fn condition(
        &mut self,
        literal: Literal,
        is_goal: bool,
        clauses: &mut ClauseStore,
        pending: &mut Vec<Rule>,
    ) -> SatLiteral {
        let (variable, is_new) = self.atoms.insert_full(Literal { is_positive: true, ..literal });
        if is_new {
            for is_positive in [true, false] {
                let literals = vec![Literal { is_positive, ..literal }];
                let conditions = vec![SatLiteral::new(variable, is_positive)];
                let case =
                    clauses.add(Rule::Case, &Draft { literals, conditions, ..Draft::default() });
                clauses[case].is_goal = is_goal;
                pending.push(Rule::Copy(case));
            }
            self.assignment.add_variable(false);
            self.values.push(false);
            self.watches.extend([Vec::new(), Vec::new()]);
        }
        SatLiteral::new(variable, literal.is_positive)
    }

    /// Finds a case in which the conditions of a clause with no literals do not all hold, and
    /// tells whether any condition has changed.
    pub fn backtrack(
        &mut self,
        id: ClauseId,
        clause: &Clause,
        pending: &mut Vec<Rule>,
    ) -> Result<bool, Unsatisfiable> {
        if self.assignment.add(&mut clause.conditions.iter().map(|&condition| !condition).collect())
        {
            self.origins.push(id);
        }
        self.assignment.repair(&mut self.random)?;
        self.work += std::mem::take(&mut self.assignment.work) + self.values.len() as u64 / 8;
        let mut has_changed = false;
        for (variable, value) in self.values.iter_mut().enumerate() {
            let condition = SatLiteral::new(variable, *value);
            if !self.assignment.holds(condition) {
                (*value, has_changed) = (!*value, true);
                let watches = self.watches[condition.0 as usize].drain(..);
                pending.extend(watches.filter_map(|at| self.postponed[at as usize].take()));
            }
        }
        Ok(has_changed)
    }
}
