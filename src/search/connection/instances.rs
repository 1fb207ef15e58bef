//! Connection search as a source of ground instances for a SAT solver, after Rawson and Reger.
//!
//! Short randomised tableau searches run one after the other. Every clause of every tableau is
//! made ground and kept. A goal that is false in the current model needs no work, and the search
//! ends when the instances have no model, whether or not any tableau was closed.

use super::matrix::NONE;
use super::tableau::{Goal, Tableau};
use crate::budget::{Budget, Deadline, Exhausted};
use crate::lk::{Builder, Sort};
use crate::preprocess;
use crate::search::{End, Refutation, Search, Statistics};
use crate::shared::assignment::{Assignment, Unsatisfiable};
use crate::shared::sat::SatLiteral;
use crate::shared::{Functor, Placed, Term};

/// A search that finds no new instance down to this depth gives up.
const MAX_PATH: u32 = 400;

enum Stop {
    Unsatisfiable,
    Exhausted,
    Restart,
}

impl From<Unsatisfiable> for Stop {
    fn from(_: Unsatisfiable) -> Stop {
        Stop::Unsatisfiable
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub starts_from_goals: bool,
    /// Inferences after which a tableau is abandoned for a new one.
    pub restart: u64,
    pub seed: u64,
}

pub struct Instances {
    tableau: Tableau,
    settings: Settings,
    assignment: Assignment,
    random: fastrand::Rng,
    starts: Vec<u32>,
    /// What each variable of each clause becomes if it is unbound.
    fillers: Vec<Vec<Term>>,
    /// The same for the variables of the tableau.
    slot_fillers: Vec<Term>,
    /// For each atom's slot, one more than its SAT variable.
    variables: Vec<u32>,
    /// For each clause of the model, its clause in the matrix and where its `values` start.
    origins: Vec<(u32, u32)>,
    values: Vec<Term>,
    /// The shuffled goals and contrapositives of the calls in progress.
    shuffled: Vec<u32>,
    clause: Vec<SatLiteral>,
    depth: u32,
    restart_at: u64,
    is_seeded: bool,
}

impl Instances {
    pub fn new(
        builder: &mut Builder,
        clauses: &[preprocess::Clause],
        mut tableau: Tableau,
        settings: Settings,
        deadline: &Deadline,
    ) -> Instances {
        let constants = fillers(builder, clauses, &mut tableau);
        let fillers = tableau.matrix.clauses.iter().map(|clause| {
            let variables = clauses[clause.source].variables.iter();
            variables.map(|&variable| constants[builder.store.sort(variable).0 as usize]).collect()
        });
        Instances {
            starts: tableau.matrix.start_clauses(settings.starts_from_goals).0,
            fillers: fillers.collect(),
            tableau,
            settings,
            assignment: Assignment::new(deadline),
            random: fastrand::Rng::with_seed(settings.seed),
            slot_fillers: Vec::new(),
            variables: Vec::new(),
            origins: Vec::new(),
            values: Vec::new(),
            shuffled: Vec::new(),
            clause: Vec::new(),
            depth: 1,
            restart_at: 0,
            is_seeded: false,
        }
    }

    fn ground(&mut self, placed: Placed) -> Term {
        let Tableau { bindings, matrix, .. } = &mut self.tableau;
        bindings.copy(&mut matrix.terms, placed, &mut |slot| self.slot_fillers[slot])
    }

    fn ground_literal(&mut self, goal: Goal) -> SatLiteral {
        let (atom, code) = self.tableau.literal(goal);
        let slot = self.ground(atom).slot();
        if self.variables.len() <= slot {
            self.variables.resize(2 * slot + 1, 0);
        }
        if self.variables[slot] == 0 {
            self.variables[slot] = self.assignment.add_variable(code % 2 == 0) as u32 + 1;
        }
        SatLiteral::new(self.variables[slot] as usize - 1, code % 2 == 0)
    }

    /// Notes the fillers of the newest frame.
    fn enter(&mut self) {
        if let Some(frame) = self.tableau.frames.last() {
            self.slot_fillers.truncate(frame.offset as usize);
            self.slot_fillers.extend(&self.fillers[frame.clause as usize]);
        }
    }

    /// Hands the frames from `first` on to the solver.
    fn assert_frames(&mut self, first: u32) {
        for frame in first..self.tableau.frames.len() as u32 {
            let copy = *self.tableau.frame(frame);
            self.clause.clear();
            for literal in copy.start..copy.end {
                let literal = self.ground_literal(Goal { frame, literal });
                self.clause.push(literal);
            }
            if self.assignment.add(&mut self.clause) {
                self.origins.push((copy.clause, self.values.len() as u32));
                for variable in 0..self.tableau.matrix.clause(copy.clause).variables {
                    let value = self.ground(Term::variable(variable).at(copy.offset));
                    self.values.push(value);
                }
            }
        }
    }

    fn after_step(&mut self, mark: super::tableau::Mark, budget: &mut Budget) -> Result<(), Stop> {
        let changes_old = self.tableau.bindings.binds_below(mark.bindings, mark.variables);
        self.assert_frames(if changes_old { 0 } else { mark.frames });
        self.assignment.repair(&mut self.random)?;
        let work = self.tableau.take_work() * 3 + std::mem::take(&mut self.assignment.work);
        budget.spend(work + 10).map_err(|_| Stop::Exhausted)?;
        if self.tableau.inferences > self.restart_at { Err(Stop::Restart) } else { Ok(()) }
    }

    /// Takes a random one of the last `count` shuffled entries from `base` on.
    fn draw(&mut self, base: usize, count: usize) -> u32 {
        self.shuffled.truncate(base + count);
        self.shuffled.swap_remove(base + self.random.usize(..count))
    }

    fn close_frame(&mut self, frame: u32, budget: &mut Budget) -> Result<bool, Stop> {
        let (copy, base) = (*self.tableau.frame(frame), self.shuffled.len());
        self.shuffled.extend((copy.start..copy.end).filter(|&literal| literal != copy.entry));
        for count in (1..=self.shuffled.len() - base).rev() {
            let literal = self.draw(base, count);
            if !self.close(Goal { frame, literal }, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn close(&mut self, goal: Goal, budget: &mut Budget) -> Result<bool, Stop> {
        let literal = self.ground_literal(goal);
        if !self.assignment.holds(literal) {
            return Ok(true);
        }
        let (mark, (atom, code), mut cursor) =
            (self.tableau.mark(), self.tableau.literal(goal), goal.frame);
        if self.tableau.reduce(atom, code, &mut cursor) {
            return self.after_step(mark, budget).map(|()| true);
        }
        if self.tableau.frame(goal.frame).depth >= self.depth {
            return Ok(false);
        }
        let fingerprint = self.tableau.bindings.fingerprint(&self.tableau.matrix.terms, atom);
        let (base, candidates) =
            (self.shuffled.len(), &self.tableau.matrix.contrapositives[code as usize]);
        let fitting = candidates
            .iter()
            .zip(0..)
            .filter(|(other, _)| other.fingerprint.may_unify(fingerprint));
        self.shuffled.extend(fitting.map(|(_, position)| position));
        self.tableau.work += candidates.len() as u64 / 12;
        for count in (1..=self.shuffled.len() - base).rev() {
            let position = self.draw(base, count);
            let candidate = self.tableau.matrix.contrapositives[code as usize][position as usize];
            let Some(first) = self.tableau.extend(goal, atom, candidate, NONE) else { continue };
            if !self.tableau.is_irregular(first) {
                self.enter();
                self.after_step(mark, budget)?;
                if self.close_frame(first.frame, budget)? {
                    return Ok(true);
                }
            }
            self.tableau.undo(mark);
        }
        Ok(false)
    }

    /// Starts the solver off with one instance of every clause.
    fn seed(&mut self) -> Result<(), Unsatisfiable> {
        for clause in 0..self.tableau.matrix.clauses.len() as u32 {
            self.tableau.start(clause);
            self.enter();
            self.assert_frames(0);
        }
        self.assignment.solve()
    }

    fn round(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if !std::mem::replace(&mut self.is_seeded, true) {
            self.seed()?;
        }
        let known = self.assignment.clause_count();
        self.random.shuffle(&mut self.starts);
        for position in 0..self.starts.len() {
            self.tableau.start(self.starts[position]);
            self.enter();
            self.shuffled.clear();
            self.restart_at = self.tableau.inferences.saturating_add(self.settings.restart);
            match self
                .after_step(self.tableau.mark(), budget)
                .and_then(|()| self.close_frame(0, budget))
            {
                Ok(_) | Err(Stop::Restart) => {}
                Err(stop) => return Err(stop),
            }
        }
        if self.assignment.clause_count() == known {
            self.depth += 1;
        }
        Ok(())
    }

    /// Each instance as the position of its clause, the values of its variables, and its literals.
    pub fn all(&self) -> impl Iterator<Item = (usize, &[Term], &[SatLiteral])> {
        self.origins.iter().zip(0..).map(|(&(clause, start), number)| {
            let clause = self.tableau.matrix.clause(clause);
            (
                clause.source,
                &self.values[start as usize..][..clause.variables as usize],
                self.assignment.clause(number),
            )
        })
    }

    pub fn tableau(&self) -> &Tableau {
        &self.tableau
    }
}

/// For each sort, the constant that the goals use most, or else an arbitrary term.
fn fillers(
    builder: &mut Builder,
    clauses: &[preprocess::Clause],
    tableau: &mut Tableau,
) -> Vec<Term> {
    let goals = clauses.iter().filter(|clause| clause.is_goal).flat_map(|clause| &clause.literals);
    let mut counts = indexmap::IndexMap::new();
    for &(_, atom) in goals {
        crate::lk::view::each_node(&builder.store, &[atom], |id| {
            if let (crate::lk::Head::Symbol(symbol), []) =
                (builder.store.head(id), builder.store.parts(id))
            {
                *counts.entry((builder.store.sort(id), symbol)).or_insert(0) += 1;
            }
        });
    }
    counts.sort_by(|_, first, _, second| second.cmp(first));
    let mut functors = vec![None; builder.store.signature.sorts.len()];
    for &(sort, symbol) in counts.keys() {
        functors[sort.0 as usize].get_or_insert(Functor::Symbol(symbol));
    }
    let constant = |(functor, sort): (Option<Functor>, u32)| {
        let functor =
            functor.unwrap_or_else(|| Functor::Fixed(builder.arbitrary(Sort(sort.max(1)))));
        let functor = tableau.matrix.terms.add_functor(functor);
        tableau.matrix.terms.apply(functor, &[])
    };
    functors.into_iter().zip(0..).map(constant).collect()
}

impl Search for Instances {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Exhausted> {
        loop {
            match self.round(budget) {
                Err(Stop::Unsatisfiable) => return Ok(End::Refuted),
                Err(_) => return Err(Exhausted),
                Ok(()) => {}
            }
            // With no variables the instances are the problem, so their model is a model of it.
            let clauses = &self.tableau.matrix.clauses;
            if self.assignment.is_satisfied() && clauses.iter().all(|clause| clause.variables == 0)
            {
                return Ok(End::Satisfiable);
            }
            let is_stuck = self.assignment.is_satisfied() && self.depth > MAX_PATH;
            if is_stuck
                || self.starts.is_empty()
                || self.assignment.bytes() + self.tableau.matrix.terms.bytes() > budget.bytes
            {
                return Ok(End::GaveUp);
            }
        }
    }

    fn refutation(&mut self) -> Refutation<'_> {
        Refutation::Instances(self)
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.inferences += self.tableau.inferences;
        statistics.ground_instances += self.assignment.clause_count() as u64;
    }
}
