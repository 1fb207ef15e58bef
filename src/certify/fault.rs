//! Evidence that a proof is wrong.

use copcert_checker::internal::quote;

use super::countermodel;
use super::derivation::Step;
use super::entailment::Prover;
use crate::lk::Signed;

pub struct Fault(pub String);

impl Fault {
    pub fn at(step: &Step, reason: impl std::fmt::Display) -> Fault {
        let rule =
            step.origin.rules.first().map_or(String::new(), |rule| format!(" ({})", quote(rule)));
        Fault(format!("step {}{rule}: {reason}", quote(&step.input.name)))
    }
}

/// Fails with `reason` if the formulas have a small model.
pub fn expect_no_model(prover: &Prover, formulas: &[Signed], reason: &str) -> Result<(), String> {
    let model = countermodel::find(&prover.builder.store, formulas, &prover.deadline);
    model.map_or(Ok(()), |model| Err(format!("{reason}; there is {model}")))
}
