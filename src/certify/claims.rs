//! What a step claims about its parents, going by its role, rules and statuses.

use super::annotation::Kind;
use super::derivation::Step;
use super::leaves::may_bring;
use super::refutation::Refutation;
use crate::lk::{Fact, Side, Store};

/// Rules that keep satisfiability without saying so in a status.
const NO_CONSEQUENCES: [&str; 5] = ["skolem", "spt", "splitting", "flip", "blocked"];

pub fn negates(step: &Step) -> bool {
    step.origin.has_status("cth")
        || step.origin.has_rule(&["negat", "deny"])
        || step.input.role == "negated_conjecture"
}

/// Whether the step is one case of its parent, as in SPASS and Beagle, whatever its status says.
pub fn opens_case(step: &Step) -> bool {
    matches!(&step.origin.rules[..], [rule] if ["spt", "splitLeft", "splitRight"].contains(&&**rule))
}

/// Whether the step must follow from `premises` under every reading, so that a countermodel
/// is evidence against it.
pub fn is_consequence(
    refutation: &Refutation,
    store: &Store,
    index: usize,
    premises: &[Fact],
) -> bool {
    let step = &refutation.steps[index];
    let origin = &step.origin;
    let strangers = refutation.strangers(store, index, premises);
    // Some provers negate the conjecture without saying so, and may Skolemise in the same step.
    if !negates(step) && premises.iter().any(|premise| premise.signed.0 == Side::Right) {
        let may_bring = |premise| may_bring(store, premise, step.input.formula, &strangers);
        return !premises.iter().any(may_bring) && !origin.has_hidden_premise;
    }
    origin.statuses.iter().all(|status| status == "thm" || status == "cth")
        && (!origin.statuses.is_empty()
            || !origin.has_rule(&NO_CONSEQUENCES)
                && origin.rules != ["rat"]
                && origin.rules != ["split"])
        && (origin.kind == Kind::Inference || origin.has_rule(&["tautology"]))
        && origin.new_symbols.iter().all(|(kind, _)| kind == "herbrand")
        && (refutation.is_strict || strangers.is_empty() && !origin.has_hidden_premise)
}
