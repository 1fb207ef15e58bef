//! From the steps that say `$false` to the conjecture.

use copcert_checker::Problem;

use super::entailment::Prover;
use super::fault::{Fault, expect_no_model};
use super::rebuild::{LONG_TRY, Value, denial};
use crate::lk::structural::Hints;
use crate::lk::{Fact, Head, Id, Side, Signed, Step};

/// The steps of the last lemma: the refutations, and how their claims give the conjecture.
pub fn conclude(
    prover: &mut Prover,
    problem: &Problem,
    mut values: Vec<Value>,
    open: &mut Vec<String>,
) -> Result<Option<Vec<Step>>, Fault> {
    let mut premises: Vec<Fact> = problem.conjecture().map(denial).into_iter().collect();
    values.sort_by_key(|value| value.denied.len());
    prover.builder.assumptions.clear();
    for value in values {
        let mut steps = Vec::new();
        let Some(fact) = value.fact else { continue };
        prover.builder.introduce(&fact, &mut steps);
        steps.push(Step::OrLeft(fact.signed.1));
        if value.denied.is_empty() {
            return Ok(Some(steps));
        }
        let claims: Vec<Id> = value.denied.into_iter().collect();
        let some_claim = prover.builder.store.intern(Head::Or, &claims);
        let choices = (0..claims.len() as u32).map(|index| Step::OrRight(some_claim, index));
        premises.push(prover.fact(some_claim, choices.chain(steps).collect()));
    }
    let falsity = prover.builder.store.intern(Head::Or, &[]);
    let conjecture = premises
        .iter()
        .position(|premise| premise.signed.0 == Side::Right)
        .map(|at| premises.remove(at).signed.1);
    let Some(fact) =
        prover.prove(&premises, conjecture.unwrap_or(falsity), &Hints::default(), LONG_TRY)
    else {
        let formulas: Vec<Signed> = premises
            .iter()
            .map(|premise| premise.signed)
            .chain(conjecture.map(|id| (Side::Right, id)))
            .collect();
        expect_no_model(prover, &formulas, "what the proof negates is not the whole conjecture")
            .map_err(Fault)?;
        open.push("the goals that the proof refutes were not shown to give the conjecture".into());
        return Ok(None);
    };
    let mut steps = Vec::new();
    prover.builder.introduce(&fact, &mut steps);
    steps.push(conjecture.map_or(Step::OrLeft(falsity), Step::Axiom));
    Ok(Some(steps))
}
