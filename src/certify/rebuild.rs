//! Gives each step a short try from its parents, and passes on what is left open.

use std::collections::BTreeSet;

use copcert_checker::internal::Language;

use super::annotation::Kind;
use super::conclusion::Conditional;
use super::definitions::{self, Introduction};
use super::entailment::{Prover, SHORT_TRY, denial, given};
use super::fault::Fault;
use super::leaves::{self, Leaves};
use super::new_symbols::NewSymbols;
use super::open::{Obligation, OpenSteps};
use super::refutation::Refutation;
use super::{choice, claims, kinds};
use crate::lk::structural::Hints;
use crate::lk::{Fact, Head, Id, Justification, Side, Sort, SymbolId};

const NOT_THE_NEGATION: &str = "it is not the negation of the conjecture";

/// What a step contributes.
#[derive(Clone, Default)]
struct Value {
    /// A claim, such as a conjecture, is no fact: the steps below it assume that it is false.
    fact: Option<Fact>,
    /// The claims, other than the problem's conjecture, that it assumes to be false.
    denied: BTreeSet<Id>,
    /// The predicates that it defines, and the sides on which it unfolds them.
    defined: Vec<(SymbolId, Side)>,
}

pub struct Rebuilder<'a> {
    pub prover: Prover,
    pub symbols: NewSymbols<'a>,
    pub open: OpenSteps<'a>,
    refutation: &'a Refutation<'a>,
    leaves: Leaves<'a>,
    values: Vec<Value>,
    /// The parents of the steps that open a case.
    splits: BTreeSet<usize>,
}

impl<'a> Rebuilder<'a> {
    pub fn new(prover: Prover, refutation: &'a Refutation<'a>) -> Self {
        Rebuilder {
            prover,
            symbols: NewSymbols::new(refutation),
            open: OpenSteps::new(refutation),
            refutation,
            leaves: Leaves::new(refutation.problem),
            values: vec![Value::default(); refutation.steps.len()],
            splits: BTreeSet::new(),
        }
    }

    /// What the steps that say `$false` show, and the formulas on which cases are made.
    pub fn results(&self) -> (Vec<Conditional>, Vec<Conditional>) {
        let result = |&index: &usize| {
            let Value { fact, denied, .. } = &self.values[index];
            Some(((*fact)?, denied.clone()))
        };
        let refutations = self.refutation.graph.refutations.iter().rev();
        (refutations.filter_map(result).collect(), self.splits.iter().filter_map(result).collect())
    }

    pub fn rebuild(&mut self, index: usize) -> Result<(), Fault> {
        let Refutation { problem, steps, graph, is_strict, .. } = self.refutation;
        let (step, mut value) = (&steps[index], Value::default());
        self.prover.has_given_up = false;
        if let Some(parent) = &step.origin.malformed_parent {
            self.open.doubt(index, &format!("its parent {parent}(…) is not the name of a step"));
        }
        if !is_strict && claims::opens_case(step) {
            self.splits.extend(&graph.parents[index]);
            self.values[index] = self.assume(step.input.formula);
            return Ok(());
        }
        let (mut premises, mut claims, mut hints) = (Vec::new(), Vec::new(), Hints::default());
        for &parent in &graph.parents[index] {
            let Value { fact, denied, defined } = &self.values[parent];
            value.denied.extend(denied);
            hints.definitions.extend(defined);
            premises.extend(fact);
            claims.extend(fact.is_none().then_some(steps[parent].input.formula));
        }
        if self.is_claim(index, &claims).map_err(|reason| Fault::at(step, reason))? {
            self.values[index] = value;
            return Ok(());
        }
        if !claims.is_empty() {
            let store = &mut self.prover.builder.store;
            let claim =
                if let [only] = claims[..] { only } else { store.intern(Head::And, &claims) };
            value.denied.extend(Some(claim).filter(|&claim| Some(claim) != problem.conjecture()));
            premises.push(denial(claim));
        }
        let builder = &mut self.prover.builder;
        builder.assumptions = value.denied.iter().map(|&claim| (Side::Right, claim)).collect();
        let fact = match step.origin.kind {
            Kind::Leaf => self.leaf(index),
            Kind::Introduced => self.introduction(index, &mut value.defined),
            Kind::Inference => {
                let is_half = |&half: &_| definitions::is_half(builder, step.input.formula, half);
                value.defined.extend(hints.definitions.iter().copied().filter(is_half));
                Ok(self.inference(index, premises, hints))
            }
        };
        let fact = fact.map_err(|reason| Fault::at(step, reason))?;
        if let (Justification::Lemma(lemma), Some(kind)) =
            (fact.justification, kinds::of(&step.origin))
        {
            self.prover.builder.note_inference(lemma, kind);
        }
        value.fact = Some(fact);
        self.values[index] = value;
        Ok(())
    }

    /// A case is assumed by denying its negation. The last lemma shows that the cases suffice.
    fn assume(&mut self, case: Id) -> Value {
        let claim = self.prover.builder.unsigned((Side::Right, case));
        self.prover.builder.assumptions = vec![(Side::Right, claim)];
        let steps = vec![crate::lk::Step::NotRight(claim), crate::lk::Step::Axiom(case)];
        let fact = Some(self.prover.fact(case, steps));
        Value { fact, denied: BTreeSet::from([claim]), defined: Vec::new() }
    }

    /// Whether the step states what is to be proved. `claims` are its parents that do.
    fn is_claim(&mut self, index: usize, claims: &[Id]) -> Result<bool, String> {
        let (step, is_strict) = (&self.refutation.steps[index], self.refutation.is_strict);
        let (formula, is_conjecture) = (step.input.formula, step.input.role == "conjecture");
        if step.origin.kind != Kind::Leaf {
            // Metis splits its conjecture into goals, and refutes the negation of each.
            return Ok(!claims.is_empty()
                && !claims::negates(step)
                && (is_conjecture
                    || step.origin.has_rule(&["strip"])
                    || !is_strict
                        && matches!(claims, &[claim] if self.prover.are_alike(claim, formula))));
        }
        if !is_conjecture || self.leaves.is_conjecture(&mut self.prover, formula) {
            return Ok(is_conjecture);
        }
        // Old provers give this role to the clauses of the negated conjecture.
        if !is_strict && step.input.language == Language::Cnf {
            return Ok(false);
        }
        // A prover may have named parts of the conjecture already.
        let store = &self.prover.builder.store;
        let has_names = !is_strict
            && self.refutation.problem.conjecture().is_some_and(|conjecture| {
                let foreign = self.refutation.strangers(store, index, &[]);
                foreign.iter().all(|&symbol| store.signature.symbol(symbol).result == Sort::BOOLEAN)
                    && leaves::may_bring(store, &denial(conjecture), formula, &foreign)
            });
        if !self.prover.has_given_up && !has_names {
            return Err("this leaf is not the problem's conjecture".into());
        }
        self.open.doubt(index, "this leaf was not shown to be the problem's conjecture");
        Ok(true)
    }

    fn leaf(&mut self, index: usize) -> Result<Fact, String> {
        let step = &self.refutation.steps[index];
        let (conclusion, hints) = (step.input.formula, Hints::default());
        if let Some(fact) = self.leaves.axiom(&mut self.prover, step) {
            return Ok(fact);
        }
        let foreign = self.refutation.strangers(&self.prover.builder.store, index, &[]);
        let (sources, are_all) = self.leaves.sources(&self.prover.builder.store, step, &foreign);
        for &source in &sources {
            let fact = self.symbols.derive(&mut self.prover, index, &[source], &hints, SHORT_TRY);
            if let Some(fact) = fact {
                return Ok(fact);
            }
        }
        // Some provers add axioms of equality.
        if let Some(fact) = self.prover.prove(&[], conclusion, &hints, SHORT_TRY) {
            return Ok(fact);
        }
        let store = &self.prover.builder.store;
        let may_be_clausified =
            sources.iter().any(|source| leaves::may_bring(store, source, conclusion, &foreign));
        if are_all && !may_be_clausified && !self.prover.has_given_up {
            self.leaves.expect_simplified(&self.prover, step)?;
            self.open.doubt(index, "this leaf was not found among the clauses of the problem");
            return Ok(given(conclusion));
        }
        let premises = sources.into_iter().take(1).collect();
        let obligation = Obligation { index, premises, conclusion, hints, charge: None };
        Ok(self.open.defer(&mut self.prover, obligation))
    }

    fn introduction(
        &mut self,
        index: usize,
        defined: &mut Vec<(SymbolId, Side)>,
    ) -> Result<Fact, String> {
        let step = &self.refutation.steps[index];
        let formula = step.input.formula;
        if step.origin.is_choice_axiom() && choice::is_shortened(&mut self.prover.builder, formula)
        {
            self.take_witnesses_from_use(index);
        }
        let (builder, announced) = (&self.prover.builder, &step.origin.new_symbols);
        let mut new = self.refutation.strangers(&builder.store, index, &[]);
        new.retain(|&symbol| {
            let name = &builder.store.signature.symbol(symbol).name;
            builder.extension(symbol).is_none()
                && (announced.is_empty() || announced.iter().any(|(_, own)| own == name))
        });
        if !self.refutation.is_strict
            && let Some(fact) = choice::prove_exact(&mut self.prover, formula, &new)
        {
            self.symbols.note_introductions(&self.prover.builder, index, &new);
            return Ok(fact);
        }
        let (mut premises, hints) = (Vec::new(), Hints::default());
        let is_tautology = step.origin.has_rule(&["tautology"])
            || new.is_empty() && !step.origin.is_choice_axiom();
        let builder = &mut self.prover.builder;
        match definitions::analyse(builder, formula, &new).filter(|_| !is_tautology) {
            Some(Introduction::Predicate((symbol, variables, meaning))) => {
                if builder.depends_on(meaning, symbol) {
                    return Err("the definition is circular".into());
                }
                builder.declare(symbol, variables, meaning);
                premises.extend(self.prover.axiom_of(symbol));
                defined.extend([(symbol, Side::Left), (symbol, Side::Right)]);
            }
            Some(Introduction::Witnesses(tautology)) => {
                premises.extend(self.prover.prove(&[], tautology, &hints, SHORT_TRY));
            }
            None => {}
        }
        Ok(self.inference(index, premises, hints))
    }

    /// Gives the symbols of a choice axiom the meaning that the Skolemisation below it needs.
    fn take_witnesses_from_use(&mut self, axiom: usize) {
        let Refutation { steps, graph, .. } = self.refutation;
        let mut order = graph.order.iter();
        let Some(&user) = order.find(|&&step| graph.parents[step].contains(&axiom)) else { return };
        let main = self.refutation.parents(user).filter(|parent| !parent.origin.is_choice_axiom());
        let main: Vec<Fact> = main.map(|parent| given(parent.input.formula)).collect();
        let store = &self.prover.builder.store;
        let mut symbols = self.refutation.strangers(store, user, &main);
        symbols.retain(|&symbol| store.signature.symbol(symbol).result != Sort::BOOLEAN);
        let conclusion = steps[user].input.formula;
        self.symbols.skolemise(&mut self.prover, axiom, &main, conclusion, &symbols, SHORT_TRY);
    }

    fn inference(&mut self, index: usize, premises: Vec<Fact>, hints: Hints) -> Fact {
        let step = &self.refutation.steps[index];
        let conclusion = step.input.formula;
        let denied = premises.iter().find(|premise| premise.signed.0 == Side::Right).copied();
        if let Some(denied) = denied.filter(|_| self.refutation.is_strict) {
            // A weaker formula would be sound, but it is not the negation.
            let (premises, hints) = (vec![given(conclusion)], Hints::default());
            let conclusion = self.prover.builder.unsigned(denied.signed);
            if self.prover.prove(&premises, conclusion, &hints, SHORT_TRY).is_none() {
                let charge = Some(NOT_THE_NEGATION);
                let obligation = Obligation { index, premises, conclusion, hints, charge };
                self.open.defer(&mut self.prover, obligation);
            }
        }
        let fact = self.symbols.derive(&mut self.prover, index, &premises, &hints, SHORT_TRY);
        fact.unwrap_or_else(|| {
            let store = &self.prover.builder.store;
            let charge =
                claims::is_consequence(self.refutation, store, index, &premises).then(|| {
                    match denied {
                        Some(_) if claims::negates(step) => NOT_THE_NEGATION,
                        Some(_) => "it uses the conjecture without negating it",
                        None => "it does not follow from its parents",
                    }
                });
            self.open
                .defer(&mut self.prover, Obligation { index, premises, conclusion, hints, charge })
        })
    }
}
