//! Evidence that a proof is wrong.

use copcert_checker::internal::quote;

use super::derivation::Step;
use crate::budget::Deadline;
use crate::lk::{Signed, Store};
use crate::search::finite;

const BEFORE_MODEL: &str = "; there is ";

pub struct Fault(pub String);

impl Fault {
    pub fn at(step: &Step, reason: impl std::fmt::Display) -> Fault {
        let rule =
            step.origin.rules.first().map_or(String::new(), |rule| format!(" ({})", quote(rule)));
        Fault(format!("step {}{rule}: {reason}", quote(&step.input.name)))
    }

    /// The same for a problem with a theory, which a countermodel need not respect.
    pub fn as_doubt(&self) -> String {
        format!("{}, by logic alone", self.0.split(BEFORE_MODEL).next().unwrap_or_default())
    }
}

/// Fails with `reason` if the formulas have a small model.
pub fn expect_no_model(
    store: &Store,
    formulas: &[Signed],
    reason: &str,
    deadline: &Deadline,
) -> Result<(), String> {
    let model = finite::find(store, formulas, deadline);
    model.map_or(Ok(()), |model| Err(format!("{reason}{BEFORE_MODEL}{model}")))
}
