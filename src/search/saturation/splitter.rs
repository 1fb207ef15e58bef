//! Case splits, after Voronkov's AVATAR.
//!
//! The parts of a clause that share no variable become conditions, and a SAT solver's model says
//! which conditions hold for now. A conditional clause stands for its literals together with the
//! negations of its conditions, and the condition of a part is its universal closure. So its proof
//! needs nothing new.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::clause::{Clause, ClauseId, Rule, Simplification};
use super::store::{ClauseStore, Draft};
use super::workspace::Workspace;
use crate::budget::Deadline;
use crate::lk::ground;
use crate::shared::assignment::{Assignment, Unsatisfiable};
use crate::shared::sat::SatLiteral;
use crate::shared::{Literal, Term, Terms};

pub struct Splitter {
    assignment: Assignment,
    /// The clause behind each clause of the assignment.
    origins: Vec<ClauseId>,
    /// By SAT variable, a positive ground literal or a part with variables, and its [`Rule::Case`].
    components: IndexMap<Vec<Literal>, ClauseId, FxBuildHasher>,
    /// The active clauses that have conditions, among others that no longer are.
    conditional: Vec<ClauseId>,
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
            components: IndexMap::default(),
            conditional: Vec::new(),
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

    /// The literals whose universal closure the variable of a condition stands for.
    pub fn component(&self, condition: SatLiteral) -> &[Literal] {
        self.components.get_index(condition.variable()).map_or(&[], |(literals, _)| literals)
    }

    pub fn note_active(&mut self, id: ClauseId, clause: &Clause) {
        self.conditional.extend((!clause.conditions.is_empty()).then_some(id));
    }

    /// The active clauses that have to wait for their case to come back.
    pub fn freeze(&mut self, clauses: &ClauseStore) -> Vec<ClauseId> {
        let (mut all, mut frozen) = (std::mem::take(&mut self.conditional), Vec::new());
        self.work += 2 * all.len() as u64;
        all.retain(|&id| {
            let is_frozen = clauses.is_active(id) && self.freezes(id, &clauses[id]);
            frozen.extend(is_frozen.then_some(id));
            clauses.is_active(id) && !is_frozen
        });
        self.conditional = all;
        frozen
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

    /// One part of a clause, with conditions for the others, if it has several. Unless it
    /// `takes_all`, the parts with variables stay together.
    pub fn split(
        &mut self,
        space: &mut Workspace,
        clauses: &mut ClauseStore,
        id: ClauseId,
        takes_all: bool,
        pending: &mut Vec<Rule>,
    ) -> Option<Draft> {
        let clause = &clauses[id];
        let mut parts =
            (clause.literals.len() > 1).then(|| parts(&space.terms, clause, takes_all))?;
        self.work += 6 * clause.literals.len() as u64;
        (parts.len() > 1).then_some(())?;
        // The largest part with variables is the last to be tried.
        let open = (0..parts.len()).filter(|&at| !space.terms.is_ground(parts[at][0].atom));
        let literals =
            open.max_by_key(|&at| parts[at].len()).map_or(Vec::new(), |at| parts.remove(at));
        let (is_goal, variables, conditions) =
            (clause.is_goal, clause.variables, clause.conditions.to_vec());
        let mut rest = Draft { literals, variables, conditions, log: Vec::new() };
        for mut part in parts {
            space.bindings.undo(0);
            space.renaming.clear();
            part.iter_mut().for_each(|literal| literal.atom = space.copy(literal.atom.at(0)));
            space.tidy(&mut part);
            let values: Vec<Term> =
                space.renaming.iter().map(|&slot| Term::variable(slot as u32)).collect();
            let is_positive =
                !values.is_empty() || std::mem::replace(&mut part[0].is_positive, true);
            let count = self.values.len();
            let (variable, by) = self.name(part, values.len() as u32, clauses);
            for case in by..if variable == count { clauses.count() as ClauseId } else { by } {
                clauses[case].is_goal = is_goal;
                pending.push(Rule::Copy(case));
            }
            rest.conditions.push(!SatLiteral::new(variable, is_positive));
            if !values.is_empty() {
                rest.log.push(Simplification::Split {
                    by,
                    values: space.terms.apply(space.tuple, &values),
                });
            }
        }
        rest.conditions.sort_unstable();
        rest.conditions.dedup();
        Some(rest)
    }

    /// The variable of a part and its case. A new one starts out false, and a ground one has a
    /// second case for that.
    fn name(
        &mut self,
        literals: Vec<Literal>,
        variables: u32,
        clauses: &mut ClauseStore,
    ) -> (usize, ClauseId) {
        if let Some((variable, _, &case)) = self.components.get_full(&literals) {
            return (variable, case);
        }
        let variable = self.assignment.add_variable(false);
        let conditions = vec![SatLiteral::new(variable, true)];
        let mut draft =
            Draft { literals: literals.clone(), variables, conditions, log: Vec::new() };
        let case = clauses.add(Rule::Case, &draft);
        if variables == 0 {
            (draft.literals[0].is_positive, draft.conditions[0]) = (false, !draft.conditions[0]);
            clauses.add(Rule::Case, &draft);
        }
        self.components.insert(literals, case);
        self.values.push(false);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.work += 60;
        (variable, case)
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

/// The groups of literals that share no variable. Unless it `takes_all`, only one has variables.
fn parts(terms: &Terms, clause: &Clause, takes_all: bool) -> Vec<Vec<Literal>> {
    let mut leaders: Vec<usize> = (0..clause.literals.len()).collect();
    let leader = |leaders: &[usize], at: usize| {
        std::iter::successors(Some(at), |&at| Some(leaders[at]).filter(|&up| up != at))
            .last()
            .unwrap_or(at)
    };
    let mut users = vec![None; clause.variables as usize];
    for (position, literal) in clause.literals.iter().enumerate() {
        terms.each_variable(literal.atom, &mut |number| {
            let user = *users[if takes_all { number as usize } else { 0 }].get_or_insert(position);
            let (own, other) = (leader(&leaders, position), leader(&leaders, user));
            leaders[own.max(other)] = own.min(other);
        });
    }
    let mut parts = vec![Vec::new(); leaders.len()];
    clause
        .literals
        .iter()
        .enumerate()
        .for_each(|(at, &literal)| parts[leader(&leaders, at)].push(literal));
    parts.retain(|part| !part.is_empty());
    parts
}
