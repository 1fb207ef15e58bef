//! From a problem to a checked proof: strategies, their schedule, and the threads that run them.

mod illustration;
mod kind;
mod progress;
mod schedule;
pub mod slices;
mod start;
mod strategy;

use std::sync::Arc;
use std::time::Duration;

use copcert_checker::Problem;
use copcert_checker::internal::with_large_stack;

use crate::budget::{Cancellation, Deadline, Exhausted};
use crate::disprove::denial;
use crate::instantiate::{Rounds, is_polymorphic, restate, unused_theories};
use crate::learn::Model;
use crate::lk::Builder;
use crate::outcome::{Error, Outcome, Proof, Status};
use crate::search::Statistics;
use kind::Kind;
use progress::Reporter;
pub use progress::{Observer, Progress};
use slices::{Finding, Task};
pub use strategy::{Strategy, StrategyError};

/// How [`prove`] searches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Wall-clock time; ten seconds by default.
    pub time_limit: Duration,
    /// Threads that share the schedule. With one, a run repeats exactly.
    pub jobs: usize,
    /// In bytes; 1 GiB by default. The searches keep to about half of it, and one that fills its
    /// share stops.
    pub memory_limit: usize,
    /// These take turns. With none, the default schedule runs.
    pub strategies: Vec<Strategy>,
    /// Takes the place of the built-in model. The default schedule passes over one that knows too
    /// few of the problem's symbols.
    pub model: Option<Arc<Model>>,
    /// For the strategies that make random choices.
    pub seed: u64,
    /// Whether a proof comes with its [`Proof::experience`].
    pub records_experience: bool,
    /// Whether a proof comes with the picture for [`Proof::tableau`] and [`Proof::html`].
    pub illustrates: bool,
    /// Lets another thread stop the search.
    pub cancellation: Option<Cancellation>,
    /// Is told how the search is getting on.
    pub observer: Option<Observer>,
    /// If the caller has ranked the axioms, the log-odds that a proof uses each.
    pub(crate) odds_of_axioms: Vec<f32>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            time_limit: Duration::from_secs(10),
            jobs: 1,
            memory_limit: 1 << 30,
            strategies: Vec::new(),
            model: None,
            seed: 0,
            records_experience: false,
            illustrates: false,
            cancellation: None,
            observer: None,
            odds_of_axioms: Vec::new(),
        }
    }
}

impl Options {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        match self.strategies.iter().find(|strategy| strategy.needs_model() && self.model.is_none())
        {
            Some(strategy) => Err(Error::MissingModel(strategy.to_string())),
            None => Ok(()),
        }
    }
}

/// Searches for a proof, translates it to LK, and has the kernel check it.
pub fn prove(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    options.validate()?;
    // A model of another theory would only mislead the default schedule.
    let fits =
        |model: &&Model| !options.strategies.is_empty() || model.is_familiar_with(problem.store());
    let model = options.model.as_deref().filter(fits);
    let (schedule, strategies) = match &options.strategies[..] {
        [] => with_large_stack(|| schedule::default(Kind::of(problem), model)),
        given => ("", given.iter().map(|strategy| (strategy.clone(), 1)).collect()),
    };
    let deadline = Deadline::after(options.time_limit).or_on(options.cancellation.as_ref());
    let hands = schedule::deal(strategies, options.jobs);
    let attempt = |job: usize| {
        let result = with_large_stack(|| {
            let task = Task {
                facts: &[],
                strategies: &hands[job],
                model,
                odds: &options.odds_of_axioms,
                seed: options.seed ^ ((job as u64) << 48),
                deadline: &deadline,
                work: u64::MAX,
                bytes: options.memory_limit / 2 / hands.len(),
                records_experience: options.records_experience,
                reporter: options.observer.as_ref().map(|observer| Reporter::new(observer, job)),
            };
            let mut statistics = Statistics::default();
            let outcome = match is_polymorphic(problem) {
                true => attempt_in_rounds(problem, options, task, &mut statistics),
                false => attempt(problem, options, &task, &mut statistics),
            };
            outcome.map(|outcome| Outcome { statistics, ..outcome })
        });
        if !matches!(result, Ok(Outcome { status: Status::GaveUp | Status::Timeout, .. })) {
            deadline.cancel();
        }
        result
    };
    let results: Vec<Result<Outcome, Error>> = std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..hands.len()).map(|job| scope.spawn(move || attempt(job))).collect();
        let first = attempt(0);
        let others = others
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [first].into_iter().chain(others).collect()
    });
    let rank = |result: &Result<Outcome, Error>| match result.as_ref().map(|outcome| outcome.status)
    {
        Ok(Status::Theorem | Status::Unsatisfiable) => 0,
        Err(_) => 1,
        Ok(Status::Timeout) => 3,
        Ok(Status::GaveUp) => 4,
        Ok(_) => 2,
    };
    let lost_proofs = results.iter().flatten().map(|outcome| outcome.statistics.lost_proofs).sum();
    let is_unchecked =
        |it: &Result<Outcome, Error>| it.as_ref().is_ok_and(|it| it.disproof.is_none());
    let mut outcome = results
        .into_iter()
        .min_by_key(|it| (rank(it), is_unchecked(it)))
        .expect("there is at least one job")?;
    outcome.statistics.lost_proofs = lost_proofs;
    outcome.statistics.schedule = (!schedule.is_empty()).then(|| schedule.into());
    if options.model.is_some() && model.is_none() && outcome.proof.is_none() {
        outcome.remarks.push("the model was not used: it knows too few of the symbols".into());
    }
    if outcome.proof.is_none() && lost_proofs > 0 {
        outcome.remarks.push("this is a bug in copcert: a proof did not translate to LK".into());
    }
    if outcome.proof.is_none() {
        outcome.remarks.extend(unused_theories(problem));
    }
    Ok(outcome.heeding(options.cancellation.as_ref()))
}

/// Each round searches afresh, since its new instances change what is relevant.
fn attempt_in_rounds(
    problem: &Problem,
    options: &Options,
    mut task: Task,
    statistics: &mut Statistics,
) -> Result<Outcome, Error> {
    let timeout = Outcome::without_proof(Status::Timeout, Vec::new());
    let Ok(mut rounds) = Rounds::new(problem, task.deadline) else { return Ok(timeout) };
    loop {
        task.work = rounds.work;
        let outcome = attempt(&rounds.ground, options, &task, statistics)?;
        if let Some(proof) = outcome.proof {
            return restate(problem, &rounds.ground, proof).map(Outcome::proved);
        }
        match rounds.advance(task.deadline) {
            Ok(true) => {}
            Ok(false) => return Ok(Outcome { remarks: Vec::from_iter(rounds.limit()), ..outcome }),
            Err(Exhausted) => return Ok(timeout),
        }
    }
}

/// Runs the task on the problem's monomorphic formulas.
fn attempt(
    problem: &Problem,
    options: &Options,
    task: &Task,
    statistics: &mut Statistics,
) -> Result<Outcome, Error> {
    let (mut builder, facts) = (Builder::new(problem.store().clone()), Builder::facts(problem));
    let task = Task { facts: &facts, reporter: task.reporter.clone(), ..*task };
    let status = match slices::run(&mut builder, &task, statistics) {
        Finding::Refuted(found) => {
            let illustration =
                options.illustrates.then(|| illustration::illustrate(&builder, &found.translation));
            let mut proof = Proof::finish(builder, problem, found.translation.steps, statistics)?;
            (proof.strategy, proof.experience, proof.illustration) =
                (Some(found.strategy), found.experience, illustration);
            return Ok(Outcome::proved(proof));
        }
        Finding::Satisfiable(_) if problem.has_theory() => Status::GaveUp,
        Finding::Satisfiable(model) => {
            let time_for_model = options.strategies.is_empty().then_some(task.deadline);
            return denial(problem, model.as_ref(), time_for_model);
        }
        Finding::GaveUp => Status::GaveUp,
        Finding::Exhausted => Status::Timeout,
    };
    Ok(Outcome::without_proof(status, Vec::new()))
}
