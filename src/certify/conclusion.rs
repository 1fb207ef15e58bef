//! From the steps that say `$false` to the conjecture.

use std::collections::BTreeSet;

use copcert_checker::Problem;

use super::entailment::{LONG_TRY, Prover, SHORT_TRY, denial};
use super::fault::{Fault, expect_no_model};
use crate::lk::structural::Hints;
use crate::lk::{Fact, Head, Id, Signed, Step};

/// A fact that holds if some claims are false.
pub type Conditional = (Fact, BTreeSet<Id>);

/// The steps of the last lemma. `splits` are the formulas on which the proof makes cases.
pub fn conclude(
    prover: &mut Prover,
    problem: &Problem,
    refutations: Vec<Conditional>,
    splits: Vec<Conditional>,
) -> Result<Option<Vec<Step>>, Fault> {
    prover.builder.assumptions.clear();
    let mut steps = Vec::new();
    if let Some((fact, _)) = refutations.iter().find(|(_, denied)| denied.is_empty()) {
        prover.builder.introduce(fact, &mut steps);
        steps.push(Step::OrLeft(fact.signed.1));
        return Ok(Some(steps));
    }
    let has_cases = !splits.is_empty();
    let premises: Vec<Fact> =
        refutations.into_iter().chain(splits).map(|own| unconditional(prover, own)).collect();
    let falsity = prover.builder.store.intern(Head::Or, &[]);
    let (goal, hints) = (problem.conjecture().unwrap_or(falsity), Hints::default());
    // Cases contradict each other without the conjecture.
    let goal = if has_cases { falsity } else { goal };
    let mut fact = prover.prove(&premises, goal, &hints, SHORT_TRY);
    if fact.is_none() && !has_cases {
        let formulas: Vec<Signed> =
            premises.iter().chain([&denial(goal)]).map(|premise| premise.signed).collect();
        let reason = "what the proof negates is not the whole conjecture";
        expect_no_model(&prover.builder.store, &formulas, reason, &prover.deadline)
            .map_err(Fault)?;
    }
    fact = fact.or_else(|| prover.prove(&premises, goal, &hints, LONG_TRY));
    Ok(fact.map(|fact| {
        prover.builder.introduce(&fact, &mut steps);
        steps.push(if goal == falsity { Step::OrLeft(falsity) } else { Step::Axiom(goal) });
        steps
    }))
}

/// The disjunction of the claims and the fact.
fn unconditional(prover: &mut Prover, (fact, denied): Conditional) -> Fact {
    let (mut parts, formula): (Vec<Id>, _) = (denied.into_iter().collect(), fact.signed.1);
    let is_false = formula == prover.builder.store.intern(Head::Or, &[]);
    parts.extend((!is_false).then_some(formula));
    let whole = prover.builder.store.intern(Head::Or, &parts);
    let mut steps: Vec<Step> = (0..parts.len() as u32).map(|at| Step::OrRight(whole, at)).collect();
    prover.builder.introduce(&fact, &mut steps);
    steps.push(if is_false { Step::OrLeft(formula) } else { Step::Axiom(formula) });
    prover.fact(whole, steps)
}
