//! Shares the work among the openings of a goal, until one has all its cases proved.
//!
//! A case goes through the schedule, whose steps take ever more lemmas and work. The opening that
//! has had least for its share goes next, with its first open case.

use std::sync::{Mutex, MutexGuard, OnceLock};

use copcert_checker::internal::with_large_stack;
use indexmap::IndexMap;

use super::attempt::{Lemma, Step, Used, attempt};
use super::request::{Opening, Request};
use super::selection::{Ranking, Selector};
use super::term::Term;
use crate::budget::{Cancellation, Deadline};
use crate::prover::Options;

/// For one try without a lemma of a proof.
const CUTTING_WORK: u64 = 600;
const CUTTING_QUOTA: usize = 4;

#[derive(Default)]
struct Progress {
    /// The steps that were begun, and their work.
    steps: usize,
    spent: u64,
    proof: Option<(Used, Step)>,
}

#[derive(Default)]
struct Case {
    ranking: OnceLock<Ranking>,
    progress: Mutex<Progress>,
}

/// The subgoals of all searches so far. Openings share those that are the same.
#[derive(Default)]
pub struct Cases(IndexMap<Term, Case>);

pub struct Search<'a> {
    request: &'a Request,
    selector: &'a Selector,
    /// The goal comes first.
    cases: &'a Cases,
    /// The share of each, and its cases.
    openings: Vec<(u64, Vec<usize>)>,
    deadline: Deadline,
}

impl<'a> Search<'a> {
    pub fn new(
        request: &'a Request,
        selector: &'a Selector,
        cases: &'a mut Cases,
        (goal, openings): (&Term, Vec<Opening>),
        deadline: Deadline,
    ) -> Search<'a> {
        let mut position = |term: Term| {
            let entry = cases.0.entry(term);
            let position = entry.index();
            entry.or_default();
            position
        };
        position(goal.clone());
        let openings = openings.into_iter();
        let openings =
            openings.map(|own| (own.share, own.cases.into_iter().map(&mut position).collect()));
        Search { request, selector, openings: openings.collect(), cases, deadline }
    }

    fn term(&self, case: usize) -> &Term {
        self.cases.0.get_index(case).expect("no case is removed").0
    }

    fn progress(&self, case: usize) -> MutexGuard<'_, Progress> {
        self.cases.0[case].progress.lock().expect("no thread has panicked")
    }

    fn ranking(&self, case: usize) -> &Ranking {
        let rank = || self.selector.rank(self.request, &[self.term(case), self.term(0)]);
        self.cases.0[case].ranking.get_or_init(rank)
    }

    pub fn ranking_of_goal(&self) -> &Ranking {
        self.ranking(0)
    }

    fn attempt(
        &self,
        case: usize,
        lemmas: &[Lemma],
        step: Step,
        end: &Cancellation,
    ) -> Option<Used> {
        let (time_limit, cancellation) = (self.deadline.remaining(), Some(end.clone()));
        let options = Options { time_limit, cancellation, ..Options::default() };
        attempt(self.request, self.term(case), lemmas, step, options)
    }

    fn is_open(&self, case: usize) -> bool {
        self.progress(case).proof.is_none()
    }

    fn solved(&self) -> Option<usize> {
        self.openings.iter().position(|(_, cases)| !cases.iter().any(|&case| self.is_open(case)))
    }

    fn next(&self) -> Option<(usize, Step)> {
        let load = |(share, cases): &&(u64, Vec<usize>)| {
            cases.iter().map(|&case| self.progress(case).spent).sum::<u64>() / share
        };
        let (_, cases) = self.openings.iter().min_by_key(load)?;
        // The case that has resisted longest decides whether the opening is of any use.
        let open = cases.iter().filter(|&&case| self.is_open(case));
        let case = *open.rev().max_by_key(|&&case| self.progress(case).steps)?;
        let mut progress = self.progress(case);
        let step = Step::new(progress.steps);
        (progress.steps, progress.spent) = (progress.steps + 1, progress.spent + step.work);
        Some((case, step))
    }

    fn work(&self, end: &Cancellation) {
        while self.solved().is_none()
            && self.deadline.check().is_ok()
            && let Some((case, step)) = self.next()
        {
            if let Some(used) = self.attempt(case, &self.ranking(case).lemmas, step, end) {
                self.progress(case).proof.get_or_insert((used, step));
            } else if self.deadline.check().is_err() || end.is_cancelled() {
                // A later search takes up what was cut short.
                self.progress(case).steps -= 1;
            }
        }
        if self.solved().is_some() {
            end.cancel();
        }
    }

    /// Tries to do without each lemma, the least promising first.
    fn cut_down(&self, case: usize, (mut used, step): (Used, Step)) -> Used {
        let step = Step { work: CUTTING_WORK, quota: CUTTING_QUOTA, ..step };
        for lemma in used.lemmas.clone().into_iter().rev() {
            let others = Vec::from_iter(used.lemmas.iter().copied().filter(|own| own.0 != lemma.0));
            if others.len() < used.lemmas.len() && self.deadline.check().is_ok() {
                used = self.attempt(case, &others, step, &Cancellation::new()).unwrap_or(used);
            }
        }
        used
    }

    /// The position of an opening, and the lemmas for each of its cases.
    pub fn run(&self, jobs: usize) -> Option<(usize, Vec<Used>)> {
        let end = Cancellation::new();
        std::thread::scope(|scope| {
            (1..jobs).for_each(|_| _ = scope.spawn(|| with_large_stack(|| self.work(&end))));
            self.work(&end);
        });
        let opening = self.solved()?;
        let proofs = self.openings[opening].1.iter().map(|&case| {
            let proof = self.progress(case).proof.clone()?;
            Some(self.cut_down(case, proof))
        });
        Some((opening, proofs.collect::<Option<_>>()?))
    }
}
