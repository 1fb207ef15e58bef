//! Turns another prover's TSTP refutation into one certificate of the original problem.
//!
//! Each step becomes a lemma, proved from the lemmas of its parents alone.

mod annotation;
mod conclusion;
mod countermodel;
mod definitions;
mod derivation;
mod entailment;
mod fault;
mod freshness;
mod graph;
mod leaves;
mod rebuild;
mod sorts;
mod strict;
mod witnesses;

use std::time::Duration;

use copcert_checker::Problem;
use copcert_checker::internal::with_large_stack;

use crate::budget::{Cancellation, Deadline};
use crate::lk::Builder;
use crate::outcome::{Error, Outcome, Proof, Status};
pub use derivation::Derivation;
use derivation::Step;
use entailment::Prover;
use fault::Fault;
use graph::Graph;
use rebuild::Rebuilder;

/// How [`certify`] judges.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CertifyOptions {
    /// Wall-clock time; thirty seconds by default.
    pub time_limit: Duration,
    /// Whether the rules of the ProoVer competition apply: every step is checked, used or not,
    /// and a sound proof with wrong annotations is bad.
    pub strict: bool,
    /// Lets another thread stop the work.
    pub cancellation: Option<Cancellation>,
}

impl Default for CertifyOptions {
    fn default() -> CertifyOptions {
        CertifyOptions { time_limit: Duration::from_secs(30), strict: false, cancellation: None }
    }
}

/// Rebuilds a refutation step by step, and has the kernel check the whole.
///
/// The status is `VerifiedGood`, `VerifiedBad`, `Unknown` or `Timeout`, or `User` if it was cancelled.
pub fn certify(
    problem: &Problem,
    derivation: &Derivation,
    options: &CertifyOptions,
) -> Result<Outcome, Error> {
    let deadline = Deadline::after(options.time_limit).or_on(options.cancellation.as_ref());
    with_large_stack(|| {
        if let Some(error) = derivation.stray.clone().filter(|_| options.strict) {
            return Err(Error::Read(error));
        }
        let (store, steps) = derivation.steps(problem.store().clone()).map_err(Error::Read)?;
        let prover = Prover::new(Builder::new(store), deadline.clone());
        judge(problem, prover, &steps, options.strict).unwrap_or_else(|Fault(evidence)| {
            // Past the deadline, a leaf may be unmatched only for want of time.
            Ok(match deadline.check() {
                Ok(()) => Outcome::without_proof(Status::VerifiedBad, vec![evidence]),
                Err(_) => Outcome::without_proof(Status::Timeout, Vec::new()),
            })
        })
    })
    .map(|outcome| outcome.heeding(options.cancellation.as_ref()))
}

fn judge(
    problem: &Problem,
    prover: Prover,
    steps: &[Step],
    is_strict: bool,
) -> Result<Result<Outcome, Error>, Fault> {
    let graph = Graph::new(&prover.builder.store, steps, is_strict)?;
    for &index in graph.order.iter().filter(|_| is_strict) {
        let parents: Vec<&Step> =
            graph.parents[index].iter().map(|&parent| &steps[parent]).collect();
        strict::check(problem, &prover.builder.store, &steps[index], &parents)
            .map_err(|reason| Fault::at(&steps[index], reason))?;
    }
    freshness::check(problem, &prover.builder.store, steps, &graph)?;
    let mut rebuilder = Rebuilder::new(prover, problem, steps, &graph, is_strict);
    for &index in &graph.order {
        if rebuilder.prover.deadline.check().is_err() {
            return Ok(Ok(Outcome::without_proof(Status::Timeout, rebuilder.open)));
        }
        rebuilder.rebuild(index)?;
    }
    let Rebuilder { mut prover, values, mut open, .. } = rebuilder;
    let refutations = graph.refutations.iter().rev().filter_map(|&index| values[index].clone());
    let last = match open.is_empty() {
        true => conclusion::conclude(&mut prover, problem, refutations.collect(), &mut open)?,
        false => None,
    };
    let Prover { builder, statistics, .. } = prover;
    let Some(last) = last else {
        return Ok(Ok(Outcome { statistics, ..Outcome::without_proof(Status::Unknown, open) }));
    };
    let (own, whole) = (&problem.store().signature, &builder.store.signature);
    let exceeds_problem = whole.sorts.len() > own.sorts.len()
        || whole.symbols.iter().skip(own.symbols.len()).any(|symbol| symbol.is_distinct());
    Ok(match Proof::check(problem, builder.finish(problem, last)) {
        Ok(proof) => {
            Ok(Outcome { status: Status::VerifiedGood, statistics, ..Outcome::proved(proof) })
        }
        // A certificate can introduce neither.
        Err(_) if exceeds_problem => {
            let remark = "the proof uses a sort, distinct object or integer that the problem lacks";
            Ok(Outcome::without_proof(Status::Unknown, vec![remark.into()]))
        }
        Err(error) => Err(error),
    })
}
