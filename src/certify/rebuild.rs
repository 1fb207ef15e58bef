//! Rebuilds one step from its parents, or finds evidence against it.

use std::collections::BTreeSet;

use copcert_checker::Problem;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::annotation::Kind;
use super::definitions::{self, Introduction};
use super::derivation::Step;
use super::entailment::Prover;
use super::fault::{Fault, expect_no_model};
use super::graph::Graph;
use super::leaves::Leaves;
use crate::lk::structural::Hints;
use crate::lk::{Fact, Head, Id, Justification, Side, Signed, Sort, SymbolId, view};

/// A step gets a short try, then a search for a countermodel, then a long try.
const SHORT_TRY: u64 = 3_000_000;
pub const LONG_TRY: u64 = 800_000_000;

const OPEN: &str = "it was neither rebuilt nor refuted";

/// Rules that keep satisfiability without saying so in a status.
const NO_CONSEQUENCES: [&str; 5] = ["skolem", "spt", "splitting", "flip", "blocked"];

/// What a step contributes.
#[derive(Clone)]
pub struct Value {
    /// A claim, such as a conjecture, is no fact: the steps below it assume that it is false.
    pub fact: Option<Fact>,
    /// The claims, other than the problem's conjecture, that it assumes to be false.
    pub denied: BTreeSet<Id>,
    /// The predicates that it defines, and the sides on which it unfolds them.
    defined: Vec<(SymbolId, Side)>,
}

pub struct Rebuilder<'a> {
    pub prover: Prover,
    problem: &'a Problem,
    steps: &'a [Step],
    graph: &'a Graph,
    is_strict: bool,
    leaves: Leaves<'a>,
    pub values: Vec<Option<Value>>,
    symbols: Vec<IndexSet<SymbolId>>,
    /// The step that gave each symbol its meaning.
    introducers: FxHashMap<SymbolId, usize>,
    pub open: Vec<String>,
}

pub fn denial(claim: Id) -> Fact {
    Fact { signed: (Side::Right, claim), justification: Justification::Context, is_goal: false }
}

impl<'a> Rebuilder<'a> {
    pub fn new(
        prover: Prover,
        problem: &'a Problem,
        steps: &'a [Step],
        graph: &'a Graph,
        is_strict: bool,
    ) -> Self {
        Rebuilder {
            symbols: steps
                .iter()
                .map(|step| view::symbols(&prover.builder.store, &[step.input.formula]))
                .collect(),
            prover,
            problem,
            steps,
            graph,
            is_strict,
            leaves: Leaves::new(problem),
            values: vec![None; steps.len()],
            introducers: FxHashMap::default(),
            open: Vec::new(),
        }
    }

    pub fn rebuild(&mut self, index: usize) -> Result<(), Fault> {
        let step = &self.steps[index];
        let mut value = Value { fact: None, denied: BTreeSet::new(), defined: Vec::new() };
        let (mut premises, mut claims, mut hints) = (Vec::new(), Vec::new(), Hints::default());
        for &parent in &self.graph.parents[index] {
            let Some(Value { fact, denied, defined }) = &self.values[parent] else { continue };
            value.denied.extend(denied);
            hints.definitions.extend(defined);
            premises.extend(fact);
            claims.extend(fact.is_none().then_some(self.steps[parent].input.formula));
        }
        let negates = step.origin.has_status("cth")
            || step.origin.has_rule(&["negat", "deny"])
            || step.input.role == "negated_conjecture";
        let is_claim = match step.origin.kind {
            Kind::Leaf => step.input.role == "conjecture",
            // Metis splits its conjecture into goals, and refutes the negation of each.
            _ => {
                !claims.is_empty()
                    && !negates
                    && (step.origin.has_rule(&["strip"]) || step.input.role == "conjecture")
            }
        };
        self.prover.has_given_up = false;
        if is_claim
            && step.origin.kind == Kind::Leaf
            && !self.leaves.is_conjecture(&mut self.prover, step.input.formula)
        {
            let fault = Fault::at(step, "this leaf is not the problem's conjecture");
            self.open.push(if self.prover.has_given_up {
                Fault::at(step, OPEN).0
            } else {
                return Err(fault);
            });
        }
        if !is_claim && !claims.is_empty() {
            let claim = if let [only] = claims[..] {
                only
            } else {
                self.prover.builder.store.intern(Head::And, &claims)
            };
            value
                .denied
                .extend(Some(claim).filter(|&claim| Some(claim) != self.problem.conjecture()));
            premises.push(denial(claim));
        }
        if !is_claim {
            self.prover.builder.assumptions =
                value.denied.iter().map(|&claim| (Side::Right, claim)).collect();
            let fact =
                match step.origin.kind {
                    Kind::Leaf => self.leaf(index),
                    Kind::Introduced => self.introduction(index, &mut value.defined),
                    // Some provers negate the conjecture without saying so.
                    Kind::Inference if !negates && !claims.is_empty() => {
                        match self.derive(index, &premises, &hints, SHORT_TRY) {
                            None => Err("it uses the conjecture without negating it".into()),
                            fact => Ok(fact),
                        }
                    }
                    Kind::Inference => {
                        let builder = &mut self.prover.builder;
                        let halves = hints.definitions.iter().copied();
                        value.defined.extend(halves.filter(|&half| {
                            definitions::is_half(builder, step.input.formula, half)
                        }));
                        self.inference(index, &premises, hints)
                    }
                };
            let fact = fact.map_err(|reason| Fault::at(step, reason))?;
            if fact.is_none() {
                self.open.push(Fault::at(step, OPEN).0);
            }
            // An open step stands as an assumption, so that the steps below it are still examined.
            value.fact = fact.or(Some(Fact {
                signed: (Side::Left, step.input.formula),
                ..denial(step.input.formula)
            }));
        }
        self.values[index] = Some(value);
        Ok(())
    }

    /// The symbols of a step that are neither the problem's nor in a premise.
    fn strangers(&self, index: usize, premises: &[Fact]) -> Vec<SymbolId> {
        let own = self.problem.store().signature.symbols.len();
        let mut strangers: Vec<SymbolId> =
            self.symbols[index].iter().copied().filter(|symbol| symbol.0 as usize >= own).collect();
        if !strangers.is_empty() {
            let known = view::symbols(
                &self.prover.builder.store,
                &premises.iter().map(|premise| premise.signed.1).collect::<Vec<_>>(),
            );
            strangers.retain(|symbol| !known.contains(symbol));
        }
        strangers
    }

    fn leaf(&mut self, index: usize) -> Result<Option<Fact>, String> {
        let step = &self.steps[index];
        let fact = self.leaves.axiom(&mut self.prover, step.input.formula).or_else(|| {
            let source = self.leaves.clausified(&self.prover.builder.store, step)?;
            self.derive(index, &[source], &Hints::default(), SHORT_TRY)
        });
        if fact.is_some() || self.prover.has_given_up {
            Ok(fact)
        } else {
            Err("this leaf is not in the problem".into())
        }
    }

    fn introduction(
        &mut self,
        index: usize,
        defined: &mut Vec<(SymbolId, Side)>,
    ) -> Result<Option<Fact>, String> {
        let (step, mut new) = (&self.steps[index], self.strangers(index, &[]));
        let (builder, announced) = (&mut self.prover.builder, &step.origin.new_symbols);
        new.retain(|&symbol| {
            let is_announced = announced
                .iter()
                .any(|(_, name)| *name == builder.store.signature.symbol(symbol).name);
            builder.extension(symbol).is_none() && (is_announced || announced.is_empty())
        });
        let (mut premises, hints) = (Vec::new(), Hints::default());
        let is_tautology = step.origin.has_rule(&["tautology"])
            || new.is_empty() && !step.origin.is_choice_axiom();
        match definitions::analyse(builder, step.input.formula, |symbol| new.contains(&symbol))
            .filter(|_| !is_tautology)
        {
            Some(Introduction::Predicate(symbol, _, formula))
                if builder.depends_on(formula, symbol) =>
            {
                return Err("the definition is circular".into());
            }
            Some(Introduction::Predicate(symbol, variables, formula)) => {
                premises.push(self.prover.define(symbol, variables, formula));
                defined.extend([(symbol, Side::Left), (symbol, Side::Right)]);
            }
            Some(Introduction::Witnesses(tautology)) => {
                premises.extend(self.prover.prove(&[], tautology, &hints, SHORT_TRY))
            }
            None => {}
        }
        self.inference(index, &premises, hints)
    }

    fn inference(
        &mut self,
        index: usize,
        premises: &[Fact],
        hints: Hints,
    ) -> Result<Option<Fact>, String> {
        let step = &self.steps[index];
        let conclusion = step.input.formula;
        let negated = premises.iter().find(|premise| premise.signed.0 == Side::Right);
        if let Some(&Fact { signed: (_, claim), .. }) = negated.filter(|_| self.is_strict) {
            // A weaker formula would be sound, but it is not the negation.
            let (stated, negation) = (
                Fact { signed: (Side::Left, conclusion), ..denial(claim) },
                self.prover.builder.unsigned((Side::Right, claim)),
            );
            if self.prover.prove(&[stated], negation, &Hints::default(), SHORT_TRY).is_none() {
                return expect_no_model(
                    &self.prover,
                    &[stated.signed, (Side::Left, claim)],
                    "it is not the negation of the conjecture",
                )
                .map(|()| None);
            }
        }
        if let Some(fact) = self.derive(index, premises, &hints, SHORT_TRY) {
            return Ok(Some(fact));
        }
        let strangers = self.strangers(index, premises);
        let origin = &step.origin;
        let is_consequence =
            origin.statuses.iter().all(|status| status == "thm" || status == "cth")
                && (!origin.statuses.is_empty()
                    || !origin.has_rule(&NO_CONSEQUENCES)
                        && origin.rules != ["rat"]
                        && strangers.is_empty())
                && (origin.kind == Kind::Inference || origin.has_rule(&["tautology"]))
                && origin.new_symbols.iter().all(|(kind, _)| kind == "herbrand");
        if is_consequence && (self.is_strict || strangers.is_empty()) {
            let formulas: Vec<Signed> = premises
                .iter()
                .map(|premise| premise.signed)
                .chain([(Side::Right, conclusion)])
                .collect();
            let reason = if negated.is_some() {
                "it is not the negation of the conjecture"
            } else {
                "it does not follow from its parents"
            };
            expect_no_model(&self.prover, &formulas, reason)?;
        }
        let fact =
            self.open.is_empty().then(|| self.derive(index, premises, &hints, LONG_TRY)).flatten();
        let rival =
            strangers.iter().find_map(|symbol| Some((symbol, *self.introducers.get(symbol)?)));
        match rival.filter(|&(_, other)| {
            fact.is_none()
                && origin.has_rule(&["skolem"])
                && self.graph.parents[other] != self.graph.parents[index]
        }) {
            Some((&symbol, other)) if other != index => {
                let name = &self.prover.builder.store.signature.symbol(symbol).name;
                Err(format!(
                    "its Skolem symbol {name} is also introduced by {}",
                    self.steps[other].input.name
                ))
            }
            _ => Ok(fact),
        }
    }

    fn derive(
        &mut self,
        index: usize,
        premises: &[Fact],
        hints: &Hints,
        work: u64,
    ) -> Option<Fact> {
        let step = &self.steps[index];
        let conclusion = step.input.formula;
        // With a choice axiom among the parents, its symbols are the witnesses of the other parent.
        let is_choice = |premise: &Fact| {
            self.graph.parents[index].iter().any(|&parent| {
                self.steps[parent].origin.is_choice_axiom()
                    && self.steps[parent].input.formula == premise.signed.1
            })
        };
        let main: Vec<Fact> =
            premises.iter().filter(|premise| !is_choice(premise)).copied().collect();
        let mut symbols = self.strangers(index, &main);
        let builder = &self.prover.builder;
        symbols.retain(|&symbol| builder.store.signature.symbol(symbol).result != Sort::BOOLEAN);
        let may_skolemise = !self.is_strict || step.origin.has_status("esa");
        if !symbols.is_empty() && may_skolemise {
            let is_new = |symbol: &SymbolId| builder.extension(*symbol).is_none();
            let new: Vec<SymbolId> = symbols.iter().copied().filter(is_new).collect();
            let known = new.is_empty().then(|| {
                let others = premises
                    .iter()
                    .filter(|premise| is_choice(premise))
                    .map(|premise| premise.signed.1);
                let chosen = view::symbols(&builder.store, &others.collect::<Vec<_>>());
                let chosen = chosen.into_iter().filter(|symbol| {
                    self.introducers.contains_key(symbol) && !symbols.contains(symbol)
                });
                Hints {
                    witnesses: symbols.iter().copied().chain(chosen).collect(),
                    definitions: hints.definitions.clone(),
                }
            });
            let fact = known
                .and_then(|hints| self.prover.by_structure(&main, conclusion, &hints, work))
                .or_else(|| {
                    let (premises, witnesses) =
                        self.prover.find_witnesses(&main, conclusion, &symbols, work)?;
                    let declared = new
                        .iter()
                        .filter(|&&symbol| self.prover.builder.extension(symbol).is_some());
                    self.introducers.extend(declared.map(|&symbol| (symbol, index)));
                    self.prover.by_structure(
                        &premises,
                        conclusion,
                        &Hints { witnesses, ..Hints::default() },
                        work,
                    )
                });
            if fact.is_some() {
                return fact;
            }
        }
        self.prover.prove(premises, conclusion, hints, work)
    }
}
