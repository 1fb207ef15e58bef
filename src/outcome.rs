//! What proving and certifying give back.

use std::fmt;

use copcert_checker::internal::with_large_stack;
use copcert_checker::{Certificate, Disproof, Problem, ReadError, Refusal, Theorem};
use copcert_exporters::ExportError;
use copcert_exporters::internal::{Illustration, page};
use serde::{Deserialize, Serialize};

use crate::budget::Cancellation;
use crate::learn::Experience;
use crate::lk::{Builder, Step};
use crate::search::Statistics;
use crate::shorten;

/// An answer in the SZS ontology. Its [`Display`](fmt::Display) form is the SZS name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// The kernel accepted a proof of the conjecture.
    Theorem,
    /// The kernel accepted a refutation of the axioms.
    Unsatisfiable,
    /// The kernel accepted the whole of another prover's proof, or another finder's model.
    VerifiedGood,
    /// The conjecture does not follow. The kernel vouches for that only with an [`Outcome::disproof`].
    CounterSatisfiable,
    /// The axioms have a model. The kernel vouches for that only with an [`Outcome::disproof`].
    Satisfiable,
    /// An incomplete search ran dry, or an outside prover gave no usable proof.
    GaveUp,
    /// The time limit was reached.
    Timeout,
    /// A limit on memory or on the size of an export was reached.
    ResourceOut,
    /// There is evidence that the proof is wrong.
    VerifiedBad,
    /// Some steps of the proof were neither rebuilt nor refuted.
    Unknown,
    /// The input does not follow the grammar.
    SyntaxError,
    /// The input is unreadable, ill sorted or past a limit.
    InputError,
    /// The input is outside first-order logic.
    Inappropriate,
    /// A fault in copcert itself.
    Error,
    /// The caller stopped the work with a [`Cancellation`].
    User,
}

impl Status {
    pub(crate) fn of_model(has_conjecture: bool) -> Status {
        if has_conjecture { Status::CounterSatisfiable } else { Status::Satisfiable }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

/// The result of [`prove`](crate::prove), [`disprove`](crate::disprove()) or [`certify`](crate::certify()).
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The answer.
    pub status: Status,
    /// Present for `Theorem` and `Unsatisfiable`, and where a proof is `VerifiedGood`. A
    /// countermodel that is `VerifiedGood` is in `disproof`.
    pub proof: Option<Proof>,
    /// A finite countermodel that the kernel accepted.
    pub disproof: Option<Disproof>,
    /// The evidence for `VerifiedBad`, or the steps left open, one to an entry.
    pub remarks: Vec<String>,
    /// What the searches did.
    pub statistics: Statistics,
}

impl Outcome {
    pub(crate) fn proved(proof: Proof) -> Outcome {
        let status =
            if proof.theorem.has_conjecture() { Status::Theorem } else { Status::Unsatisfiable };
        Outcome { proof: Some(proof), ..Outcome::without_proof(status, Vec::new()) }
    }

    pub(crate) fn disproved(disproof: Disproof) -> Outcome {
        let status = Status::of_model(disproof.checked().conjecture.is_some());
        Outcome { disproof: Some(disproof), ..Outcome::without_proof(status, Vec::new()) }
    }

    pub(crate) fn without_proof(status: Status, remarks: Vec<String>) -> Outcome {
        Outcome { status, proof: None, disproof: None, remarks, statistics: Statistics::default() }
    }

    /// To the searches, being cancelled is running out of time.
    pub(crate) fn heeding(mut self, cancellation: Option<&Cancellation>) -> Outcome {
        let is_unsettled = matches!(self.status, Status::Timeout | Status::Unknown);
        if is_unsettled && cancellation.is_some_and(Cancellation::is_cancelled) {
            self.status = Status::User;
        }
        self
    }
}

/// A certificate together with the theorem that the kernel made of it.
#[derive(Debug)]
pub struct Proof {
    theorem: Theorem,
    certificate: Certificate,
    pub(crate) strategy: Option<String>,
    pub(crate) experience: Option<Experience>,
    pub(crate) illustration: Option<Illustration>,
}

fn refused(refusal: Refusal) -> Error {
    Error::Internal(format!("the kernel refused our proof: {refusal}"))
}

impl Proof {
    pub(crate) fn check(problem: &Problem, certificate: Certificate) -> Result<Proof, Error> {
        Ok(Proof::new(copcert_checker::check(problem, &certificate).map_err(refused)?, certificate))
    }

    /// Shortens and checks the proof whose last lemma is proved by `steps`.
    pub(crate) fn finish(
        builder: Builder,
        problem: &Problem,
        steps: Vec<Step>,
        statistics: &mut Statistics,
    ) -> Result<Proof, Error> {
        let finished = shorten::finish(builder, problem, steps).map_err(refused)?;
        statistics.unshortened_proofs += u64::from(finished.is_fallback);
        Ok(Proof::new(finished.theorem, finished.certificate))
    }

    pub(crate) fn new(theorem: Theorem, certificate: Certificate) -> Proof {
        Proof { theorem, certificate, strategy: None, experience: None, illustration: None }
    }

    /// What the functions of [`export`](crate::export) take.
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    /// What `copcert-check` takes.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The words of the strategy that found the proof.
    pub fn strategy(&self) -> Option<&str> {
        self.strategy.as_deref()
    }

    /// What the proof teaches, if [`Options::records_experience`](crate::Options) was set.
    pub fn experience(&self) -> Option<&Experience> {
        self.experience.as_ref()
    }

    /// The connection tableau or the clause instances as text, if
    /// [`Options::illustrates`](crate::Options) was set.
    pub fn tableau(&self) -> Option<String> {
        self.illustration.as_ref().map(Illustration::text)
    }

    /// The page of [`export::html`](crate::export::html), with the tableau if there is one.
    pub fn html(&self) -> Result<String, ExportError> {
        with_large_stack(|| page(self.theorem.checked(), self.illustration.as_ref()))
    }
}

/// Why there is no outcome.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// This strategy learns, and the options have no model.
    MissingModel(String),
    /// The proof to certify cannot be read.
    Read(ReadError),
    /// A fault in copcert itself, such as a proof that the kernel refuses.
    Internal(String),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::MissingModel(strategy) => {
                write!(formatter, "the strategy {strategy} needs a model")
            }
            Error::Read(error) => error.fmt(formatter),
            Error::Internal(message) => write!(formatter, "this is a bug in copcert: {message}"),
        }
    }
}

impl std::error::Error for Error {}
