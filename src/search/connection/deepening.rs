//! Depth-first search for a closed tableau, with iterative deepening and restricted backtracking.

use super::matrix::NONE;
use super::tableau::{Goal, Mark, Tableau};
use crate::budget::{Budget, Exhausted};
use crate::search::{End, Refutation, Search, Statistics};
use crate::shared::{Fingerprint, Placed};

/// Which alternatives are given up once a goal is closed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cut {
    #[default]
    Never,
    /// All of them.
    Inclusive,
    /// All but other extension steps at the goal itself.
    Exclusive,
}

/// A goal, and where the enumeration of its steps stands.
#[derive(Clone, Copy)]
pub struct Choice {
    pub goal: Goal,
    pub atom: Placed,
    pub code: u32,
    pub mark: Mark,
    /// How far the goal is from the depth limit. At zero, only ground clauses may extend it.
    pub room: u32,
    /// Whether the limit has kept a step from being tried.
    pub was_limited: bool,
    reduction: u32,
    /// The rest belongs to the calculus. `next` starts as `NONE`.
    pub next: u32,
    pub end: u32,
    pub attachment: u32,
    pub fingerprint: Fingerprint,
}

/// The steps of a calculus, other than reductions, in the order in which they are tried.
pub trait Calculus: Send {
    /// Applies the next step to the last choice's goal, and gives the position to go on from.
    fn next_step(&mut self, tableau: &mut Tableau, choices: &mut [Choice]) -> Option<Goal>;

    fn report(&self, _: &mut Statistics) {}
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub cut: Cut,
    pub starts_from_goals: bool,
    pub depth_limit: Option<u32>,
    /// Whether a goal that was closed without constraining others keeps its alternatives.
    pub keeps_idle_choices: bool,
    /// Whether to count how often each literal is tried and closed.
    pub counts_attempts: bool,
}

pub struct Deepening<C> {
    tableau: Tableau,
    calculus: C,
    settings: Settings,
    starts: Vec<u32>,
    is_complete: bool,
    choices: Vec<Choice>,
    next_start: usize,
    depth: u32,
    was_limited: bool,
    /// For each literal, how often it was tried and closed.
    attempts: Vec<[u64; 2]>,
}

impl<C: Calculus> Deepening<C> {
    pub fn new(tableau: Tableau, calculus: C, settings: Settings) -> Self {
        let (starts, has_all_starts) = tableau.matrix.start_clauses(settings.starts_from_goals);
        Deepening {
            attempts: vec![
                [0; 2];
                if settings.counts_attempts { tableau.matrix.literals.len() } else { 0 }
            ],
            is_complete: has_all_starts && settings.cut == Cut::Never,
            tableau,
            calculus,
            settings,
            starts,
            choices: Vec::new(),
            next_start: 0,
            depth: 1,
            was_limited: false,
        }
    }

    /// The next start clause, at the next depth if this one is done.
    fn restart(&mut self) -> Result<Goal, End> {
        if self.next_start == self.starts.len() {
            if !std::mem::take(&mut self.was_limited) {
                return Err(if self.is_complete { End::Satisfiable } else { End::GaveUp });
            }
            if Some(self.depth) == self.settings.depth_limit {
                return Err(End::GaveUp);
            }
            (self.depth, self.next_start) = (self.depth + 1, 0);
        }
        self.next_start += 1;
        Ok(self.tableau.start(self.starts[self.next_start - 1]))
    }

    /// Applies the next step of the latest choice that has one.
    #[inline]
    fn backtrack(&mut self) -> Option<Goal> {
        loop {
            let choice = self.choices.last_mut()?;
            let (goal, mark) = (choice.goal, choice.mark);
            self.tableau.undo(mark);
            if choice.reduction != NONE
                && self.tableau.reduce(choice.atom, choice.code, &mut choice.reduction)
            {
                if self.settings.cut != Cut::Never || is_idle(&self.tableau, &self.settings, mark) {
                    self.choices.pop();
                }
                count(&mut self.attempts, goal, 1);
                return Some(Goal { literal: goal.literal + 1, ..goal });
            }
            let position = self.calculus.next_step(&mut self.tableau, &mut self.choices);
            self.was_limited |= self.choices.last().is_some_and(|choice| choice.was_limited);
            if position.is_some() {
                return position;
            }
            self.choices.pop();
        }
    }

    /// Goes on to the next goal that needs a step, and leaves a choice for it unless it is
    /// irregular. False if there is none.
    #[inline]
    fn advance(&mut self, mut position: Goal) -> bool {
        loop {
            let Deepening { tableau, choices, settings, attempts, .. } = self;
            let next = tableau.next_goal(position, |frame| {
                let Some(choice) = choices.get(frame.choice as usize) else { return };
                count(attempts, choice.goal, 1);
                if settings.cut == Cut::Inclusive || is_idle(tableau, settings, choice.mark) {
                    choices.truncate(frame.choice as usize);
                } else if settings.cut == Cut::Exclusive {
                    choices.truncate(frame.choice as usize + 1);
                }
            });
            let Some(goal) = next else { return false };
            tableau.work += 3;
            if tableau.is_irregular(goal) {
                return true;
            }
            if tableau.has_lemma(goal) {
                position = Goal { literal: goal.literal + 1, ..goal };
                continue;
            }
            count(attempts, goal, 0);
            let (atom, code) = tableau.literal(goal);
            let room = self.depth.saturating_sub(tableau.frame(goal.frame).depth);
            self.was_limited |= room == 0 && {
                let matrix = &tableau.matrix;
                matrix.contrapositives[code as usize].len()
                    > matrix.ground_contrapositives[code as usize].len()
            };
            choices.push(Choice {
                goal,
                atom,
                code,
                mark: tableau.mark(),
                room,
                was_limited: false,
                reduction: goal.frame,
                next: NONE,
                end: 0,
                attachment: NONE,
                fingerprint: Fingerprint::default(),
            });
            return true;
        }
    }
}

/// If closing a goal bound only its own variables, no other way to close it can do better.
#[inline]
fn is_idle(tableau: &Tableau, settings: &Settings, mark: Mark) -> bool {
    !settings.keeps_idle_choices && !tableau.bindings.binds_below(mark.bindings, mark.variables)
}

#[inline]
fn count(attempts: &mut [[u64; 2]], goal: Goal, outcome: usize) {
    if let Some(counts) = attempts.get_mut(goal.literal as usize) {
        counts[outcome] += 1;
    }
}

impl<C: Calculus> Search for Deepening<C> {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Exhausted> {
        loop {
            budget.spend(self.tableau.take_work())?;
            let position = match self.backtrack().map_or_else(|| self.restart(), Ok) {
                Ok(position) => position,
                Err(end) => return Ok(end),
            };
            if !self.advance(position) {
                return Ok(End::Refuted);
            }
        }
    }

    fn refutation(&mut self) -> Refutation<'_> {
        Refutation::Tableau(&self.tableau, &self.attempts)
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.inferences += self.tableau.inferences;
        statistics.depth = statistics.depth.max(self.depth);
        self.calculus.report(statistics);
    }
}
