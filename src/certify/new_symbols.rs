//! Proves a step from its premises, and gives a meaning to the symbols that it brings in.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::annotation::Kind;
use super::entailment::Prover;
use super::refutation::Refutation;
use super::{choice, elimination};
use crate::lk::structural::Hints;
use crate::lk::{Builder, Fact, Head, Id, Side, Sort, SymbolId, view};

pub struct NewSymbols<'a> {
    refutation: &'a Refutation<'a>,
    /// The step that gave each Skolem symbol its meaning.
    introducers: FxHashMap<SymbolId, usize>,
    /// For a step that shares new symbols with its siblings: their conjunction, once it is proved.
    conjunctions: FxHashMap<usize, Fact>,
    /// The work and premises with which that has failed.
    failures: FxHashMap<usize, (u64, Vec<Id>)>,
}

fn is_predicate(builder: &Builder, symbol: SymbolId) -> bool {
    builder.store.signature.symbol(symbol).result == Sort::BOOLEAN
}

impl<'a> NewSymbols<'a> {
    pub fn new(refutation: &'a Refutation<'a>) -> Self {
        let (introducers, conjunctions, failures) = Default::default();
        NewSymbols { refutation, introducers, conjunctions, failures }
    }

    pub fn introducer(&self, symbol: SymbolId) -> Option<usize> {
        self.introducers.get(&symbol).copied()
    }

    pub fn derive(
        &mut self,
        prover: &mut Prover,
        index: usize,
        premises: &[Fact],
        hints: &Hints,
        work: u64,
    ) -> Option<Fact> {
        let (refutation, step) = (self.refutation, &self.refutation.steps[index]);
        let conclusion = step.input.formula;
        // With a choice axiom among the parents, its symbols are the witnesses of the other parent.
        let (choices, main): (Vec<Fact>, Vec<Fact>) = premises.iter().partition(|premise| {
            let mut axioms = refutation.parents(index).filter(|step| step.origin.is_choice_axiom());
            axioms.any(|axiom| axiom.input.formula == premise.signed.1)
        });
        let strangers = refutation.strangers(&prover.builder.store, index, &main);
        let claims_consequence = step.origin.has_status("thm")
            && step.origin.statuses.iter().all(|status| status == "thm");
        // A consequence may speak of a symbol that a later step introduces, and gives it no meaning.
        if !strangers.is_empty()
            && claims_consequence
            && let Some(fact) = prover.prove(premises, conclusion, hints, work)
        {
            return Some(fact);
        }
        if !refutation.is_strict && !strangers.is_empty() && step.origin.kind != Kind::Introduced {
            self.explain_siblings(prover, index, &main, work);
        }
        let (predicates, functions): (Vec<SymbolId>, Vec<SymbolId>) =
            strangers.iter().partition(|&&symbol| is_predicate(&prover.builder, symbol));
        if let Some(&conjunction) = self.conjunctions.get(&index) {
            let premises = if functions.is_empty() { premises } else { &[] };
            let premises = [premises, &[conjunction]].concat();
            return with_meanings(prover, &premises, conclusion, &predicates, work);
        }
        if !functions.is_empty() && (!refutation.is_strict || step.origin.has_status("esa")) {
            let fact = self
                .by_known_witnesses(prover, (&main, &choices), conclusion, &functions, hints, work)
                .or_else(|| self.skolemise(prover, index, &main, conclusion, &functions, work));
            if fact.is_some() {
                return fact;
            }
        }
        prover.prove(premises, conclusion, hints, work).or_else(|| {
            // A step that claims no consequence may rely on all that its symbols mean.
            if refutation.is_strict || claims_consequence && strangers.is_empty() {
                return None;
            }
            let formulas: Vec<Id> = premises.iter().map(|premise| premise.signed.1).collect();
            let mut symbols = view::symbols(&prover.builder.store, &formulas);
            symbols.retain(|&symbol| is_predicate(&prover.builder, symbol));
            symbols.extend(strangers);
            symbols.retain(|&symbol| prover.builder.extension(symbol).is_some());
            let symbols: Vec<SymbolId> = symbols.into_iter().collect();
            (!symbols.is_empty())
                .then(|| with_meanings(prover, premises, conclusion, &symbols, work))?
        })
    }

    fn by_known_witnesses(
        &self,
        prover: &mut Prover,
        (main, choices): (&[Fact], &[Fact]),
        conclusion: Id,
        functions: &[SymbolId],
        hints: &Hints,
        work: u64,
    ) -> Option<Fact> {
        let builder = &prover.builder;
        functions.iter().all(|&symbol| builder.extension(symbol).is_some()).then_some(())?;
        let choices: Vec<Id> = choices.iter().map(|choice| choice.signed.1).collect();
        let mut witnesses: IndexSet<SymbolId> = functions.iter().copied().collect();
        let chosen = view::symbols(&builder.store, &choices).into_iter();
        witnesses.extend(chosen.filter(|symbol| self.introducers.contains_key(symbol)));
        let hints = Hints {
            witnesses: witnesses.into_iter().collect(),
            definitions: hints.definitions.clone(),
            ..Hints::default()
        };
        prover.by_structure(main, conclusion, &hints, work)
    }

    /// Proves a formula as the Skolemisation of the premises, or else of one of their consequences.
    pub fn skolemise(
        &mut self,
        prover: &mut Prover,
        index: usize,
        premises: &[Fact],
        conclusion: Id,
        functions: &[SymbolId],
        work: u64,
    ) -> Option<Fact> {
        let mut new = functions.to_vec();
        new.retain(|&symbol| prover.builder.extension(symbol).is_none());
        let (premises, hints) =
            prover.find_witnesses(premises, conclusion, functions, work).or_else(|| {
                (!new.is_empty()).then_some(())?;
                let existential = choice::without_witnesses(&mut prover.builder, conclusion, &new)?;
                let fact = prover.prove(premises, existential, &Hints::default(), work)?;
                prover.find_witnesses(&[fact], conclusion, &new, work)
            })?;
        self.note_introductions(&prover.builder, index, &new);
        prover.by_structure(&premises, conclusion, &hints, work)
    }

    /// Records the step as the introducer of those of the symbols that now have a meaning.
    pub fn note_introductions(&mut self, builder: &Builder, index: usize, symbols: &[SymbolId]) {
        let declared = symbols.iter().filter(|&&symbol| builder.extension(symbol).is_some());
        self.introducers.extend(declared.map(|&symbol| (symbol, index)));
    }

    /// A clausifier spreads a new symbol over several steps, and one alone can mislead about it.
    fn explain_siblings(&mut self, prover: &mut Prover, index: usize, main: &[Fact], work: u64) {
        let attempt = (work, main.iter().map(|premise| premise.signed.1).collect());
        if self.conjunctions.contains_key(&index) || self.failures.get(&index) == Some(&attempt) {
            return;
        }
        let (siblings, symbols) = self.siblings(&prover.builder, index, main);
        let (predicates, functions): (Vec<SymbolId>, Vec<SymbolId>) =
            symbols.into_iter().partition(|&symbol| is_predicate(&prover.builder, symbol));
        // Some clausifiers call every step a consequence. From any other rule, the claim counts.
        let origin = &self.refutation.steps[index].origin;
        let may_define = !origin.has_status("thm")
            || origin.has_status("esa")
            || origin.has_rule(&["split", "claus", "cnf", "def"]);
        let predicates = if may_define { predicates } else { Vec::new() };
        if siblings.len() == 1 && predicates.is_empty() {
            return;
        }
        let formulas: Vec<Id> =
            siblings.iter().map(|&sibling| self.refutation.steps[sibling].input.formula).collect();
        let (definitions, rest) =
            elimination::eliminate(&mut prover.builder, &formulas, &predicates);
        if !functions.is_empty() {
            let whole = prover.builder.store.intern(Head::And, &rest);
            let Some(fact) = self.skolemise(prover, index, main, whole, &functions, work) else {
                return self.failures.extend(siblings.into_iter().map(|at| (at, attempt.clone())));
            };
            self.conjunctions.extend(siblings.into_iter().map(|sibling| (sibling, fact)));
        }
        for (symbol, variables, formula) in definitions {
            if !prover.builder.depends_on(formula, symbol) {
                prover.builder.declare(symbol, variables, formula);
            }
        }
    }

    /// The steps with the same source that are linked to this one by symbols without a meaning,
    /// and those symbols.
    fn siblings(
        &self,
        builder: &Builder,
        index: usize,
        premises: &[Fact],
    ) -> (IndexSet<usize>, IndexSet<SymbolId>) {
        let Refutation { steps, users, .. } = self.refutation;
        let origin = &steps[index].origin;
        let is_sibling = |&&other: &&usize| {
            let other = &steps[other].origin;
            (other.kind, &other.parents, &other.name_in_file)
                == (origin.kind, &origin.parents, &origin.name_in_file)
        };
        let (mut siblings, mut symbols) = (IndexSet::from([index]), IndexSet::new());
        let mut done = 0;
        while let Some(&step) = siblings.get_index(done) {
            done += 1;
            for symbol in self.refutation.strangers(&builder.store, step, premises) {
                let is_introduction = |&user: &usize| steps[user].origin.kind == Kind::Introduced;
                if builder.extension(symbol).is_none()
                    && !symbols.contains(&symbol)
                    && !(is_predicate(builder, symbol)
                        && users[&symbol].iter().any(is_introduction))
                {
                    symbols.insert(symbol);
                    siblings.extend(users[&symbol].iter().filter(is_sibling));
                }
            }
        }
        (siblings, symbols)
    }
}

/// Proves the conclusion with the axioms of some symbols, and of the predicates in those axioms.
fn with_meanings(
    prover: &mut Prover,
    premises: &[Fact],
    conclusion: Id,
    symbols: &[SymbolId],
    work: u64,
) -> Option<Fact> {
    let (mut premises, mut hints) = (premises.to_vec(), Hints::default());
    let (mut symbols, mut done): (IndexSet<SymbolId>, _) = (symbols.iter().copied().collect(), 0);
    while let Some(&symbol) = symbols.get_index(done) {
        done += 1;
        let Some(axiom) = prover.axiom_of(symbol) else { continue };
        let builder = &prover.builder;
        if is_predicate(builder, symbol) {
            hints.definitions.extend([(symbol, Side::Left), (symbol, Side::Right)]);
        }
        let inner = view::symbols(&builder.store, &[axiom.signed.1]).into_iter();
        symbols.extend(
            inner.filter(|&inner| is_predicate(builder, inner) || !is_predicate(builder, symbol)),
        );
        premises.push(axiom);
    }
    prover.prove(&premises, conclusion, &hints, work)
}
