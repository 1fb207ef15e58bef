//! The steps that a short try did not settle. All are searched for a countermodel before any gets
//! a long try, so that a hard step cannot hide a wrong one.

use std::time::Duration;

use super::entailment::{LONG_TRY, MEDIUM_TRY, Prover};
use super::fault::{Fault, expect_no_model};
use super::new_symbols::NewSymbols;
use super::refutation::Refutation;
use crate::budget::Deadline;
use crate::lk::structural::Hints;
use crate::lk::{Fact, Id, Justification, Side, Signed, Step, view};

/// For each step, in the first of two searches for a countermodel.
const GLANCE: Duration = Duration::from_millis(25);

/// What is left to prove of a step.
pub struct Obligation {
    pub index: usize,
    pub premises: Vec<Fact>,
    pub conclusion: Id,
    pub hints: Hints,
    /// What a countermodel would show, if anything.
    pub charge: Option<&'static str>,
}

struct Open {
    obligation: Obligation,
    assumptions: Vec<Signed>,
    /// It has no steps yet.
    lemma: u32,
}

pub struct OpenSteps<'a> {
    refutation: &'a Refutation<'a>,
    open: Vec<Open>,
    /// About steps that no more time would settle.
    doubts: Vec<String>,
}

impl<'a> OpenSteps<'a> {
    pub fn new(refutation: &'a Refutation<'a>) -> Self {
        OpenSteps { refutation, open: Vec::new(), doubts: Vec::new() }
    }

    /// Gives the conclusion as a fact on credit, so that the steps below it can be examined.
    pub fn defer(&mut self, prover: &mut Prover, obligation: Obligation) -> Fact {
        let (conclusion, builder) = (obligation.conclusion, &mut prover.builder);
        let lemma = builder.add_lemma(Vec::new(), &[(Side::Right, conclusion)], Vec::new());
        self.open.push(Open { obligation, assumptions: builder.assumptions.clone(), lemma });
        let justification = Justification::Lemma(lemma);
        Fact { signed: (Side::Left, conclusion), justification, is_goal: false }
    }

    pub fn doubt(&mut self, index: usize, reason: &str) {
        self.doubts.push(Fault::at(&self.refutation.steps[index], reason).0);
    }

    pub fn remarks(&self) -> Vec<String> {
        let remark = |open: &Open| {
            let step = &self.refutation.steps[open.obligation.index];
            Fault::at(step, "it was neither rebuilt nor refuted").0
        };
        self.doubts.iter().cloned().chain(self.open.iter().map(remark)).collect()
    }

    pub fn seek_countermodels(&self, prover: &Prover) -> Result<(), Fault> {
        let store = &prover.builder.store;
        let mut obligations: Vec<&Obligation> =
            self.open.iter().map(|open| &open.obligation).collect();
        obligations.sort_by_cached_key(|obligation| {
            let mut formulas = vec![obligation.conclusion];
            formulas.extend(obligation.premises.iter().map(|premise| premise.signed.1));
            let mut size = 0;
            view::each_node(store, &formulas, |_| size += 1);
            size
        });
        for is_glance in [true, false] {
            for obligation in obligations.iter().take_while(|_| prover.deadline.check().is_ok()) {
                let deadline = match is_glance {
                    true => Deadline::after(GLANCE.min(prover.deadline.remaining())),
                    false => prover.deadline.clone(),
                };
                self.seek_countermodel(prover, obligation, &deadline)?;
            }
        }
        Ok(())
    }

    fn seek_countermodel(
        &self,
        prover: &Prover,
        Obligation { index, premises, conclusion, charge, .. }: &Obligation,
        deadline: &Deadline,
    ) -> Result<(), Fault> {
        let (Some(charge), step) = (charge, &self.refutation.steps[*index]) else { return Ok(()) };
        let premises = premises.iter().map(|premise| premise.signed);
        let as_read: Vec<Signed> = premises.chain([(Side::Right, *conclusion)]).collect();
        let written = |&(side, formula): &Signed| {
            let mut steps = self.refutation.parents(*index).chain([step]);
            let source = steps.find(|step| step.input.formula == formula);
            (side, source.map_or(formula, |step| step.written))
        };
        let as_written: Vec<Signed> = as_read.iter().map(written).collect();
        let refute = |formulas| expect_no_model(&prover.builder.store, formulas, charge, deadline);
        if as_written != as_read && refute(&as_read).is_ok() {
            return Ok(());
        }
        refute(&as_written).map_err(|reason| Fault::at(step, reason))
    }

    pub fn prove(&mut self, prover: &mut Prover, symbols: &mut NewSymbols) -> Result<(), Fault> {
        let refutation = self.refutation;
        self.open.retain(|open| !settle(refutation, prover, symbols, open, MEDIUM_TRY));
        for open in &self.open {
            expect_own_witnesses(refutation, prover, symbols, &open.obligation)?;
        }
        // Once a step has failed there can be no certificate.
        let mut has_failed = !self.doubts.is_empty();
        self.open.retain(|open| {
            has_failed = has_failed || !settle(refutation, prover, symbols, open, LONG_TRY);
            has_failed
        });
        Ok(())
    }
}

fn settle(
    refutation: &Refutation,
    prover: &mut Prover,
    symbols: &mut NewSymbols,
    open: &Open,
    work: u64,
) -> bool {
    let Obligation { index, premises, conclusion, hints, .. } = &open.obligation;
    prover.builder.assumptions.clone_from(&open.assumptions);
    let fact = match *conclusion == refutation.steps[*index].input.formula {
        _ if prover.deadline.check().is_err() => None,
        true => symbols.derive(prover, *index, premises, hints, work),
        false => prover.prove(premises, *conclusion, hints, work),
    };
    let (Some(fact), mut steps) = (fact, Vec::new()) else { return false };
    prover.builder.introduce(&fact, &mut steps);
    steps.push(Step::Axiom(*conclusion));
    prover.builder.prove_lemma(open.lemma, steps);
    true
}

/// A Skolemisation that cannot be rebuilt is wrong if its symbol belongs to another formula.
fn expect_own_witnesses(
    refutation: &Refutation,
    prover: &Prover,
    symbols: &NewSymbols,
    &Obligation { index, ref premises, .. }: &Obligation,
) -> Result<(), Fault> {
    let (Refutation { steps, graph, .. }, store) = (refutation, &prover.builder.store);
    let strangers = refutation.strangers(store, index, premises).into_iter();
    let mut rivals = strangers.filter_map(|symbol| Some((symbol, symbols.introducer(symbol)?)));
    let is_rival = |&(_, other): &(_, usize)| {
        let formulas = |step| refutation.parents(step).map(|parent| parent.input.formula);
        steps[index].origin.has_rule(&["skolem"])
            && steps[other].origin.has_rule(&["skolem"])
            && !graph.parents[other].is_empty()
            && !formulas(other).eq(formulas(index))
    };
    rivals.find(is_rival).map_or(Ok(()), |(symbol, other)| {
        let (name, other) = (&store.signature.symbol(symbol).name, &steps[other].input.name);
        let reason = format!("its Skolem symbol {name} is also introduced by {other}");
        Err(Fault::at(&steps[index], reason))
    })
}
