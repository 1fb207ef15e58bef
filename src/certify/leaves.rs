//! Finds the problem's formula behind a leaf. Provers rename, reorder and flatten what they read.

use std::cell::OnceCell;

use copcert_checker::Problem;
use copcert_checker::internal::Language;
use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::Step;
use super::entailment::{COMPARISON, Prover, SHORT_TRY, denial, given, is_clause};
use super::fault::expect_no_model;
use crate::lk::structural::Hints;
use crate::lk::view::{self, View};
use crate::lk::{Fact, Head, Id, Justification, Side, Signed, Sort, Store, SymbolId};

/// How many formulas are tried as the source of a leaf that is none of them.
const MAX_SOURCES: usize = 16;

pub struct Leaves<'a> {
    problem: &'a Problem,
    axioms: FxHashSet<Id>,
    /// The positions of the axioms, by their symbols.
    by_symbols: OnceCell<FxHashMap<Vec<SymbolId>, Vec<usize>>>,
}

fn signature(store: &Store, formula: Id) -> Vec<SymbolId> {
    let mut symbols: Vec<SymbolId> = view::symbols(store, &[formula]).into_iter().collect();
    symbols.sort_unstable();
    symbols
}

fn axiom(formula: Id) -> Fact {
    Fact { signed: (Side::Left, formula), justification: Justification::Axiom, is_goal: false }
}

/// Proves `formula` from the premise, if the two are equivalent.
fn equivalent(prover: &mut Prover, premise: Fact, formula: Id, searches: bool) -> Option<Fact> {
    let mut prove = |premise: Fact, conclusion| match searches {
        true => prover.by_search(&[premise], conclusion, SHORT_TRY),
        false => prover.by_structure(&[premise], conclusion, &Hints::default(), COMPARISON),
    };
    prove(premise, formula).filter(|_| prove(given(formula), premise.signed.1).is_some())
}

impl<'a> Leaves<'a> {
    pub fn new(problem: &'a Problem) -> Leaves<'a> {
        let axioms = problem.axioms().iter().map(|axiom| axiom.formula).collect();
        Leaves { problem, axioms, by_symbols: OnceCell::new() }
    }

    fn by_symbols(&self) -> &FxHashMap<Vec<SymbolId>, Vec<usize>> {
        self.by_symbols.get_or_init(|| {
            let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (at, axiom) in self.problem.axioms().iter().enumerate() {
                table.entry(signature(self.problem.store(), axiom.formula)).or_default().push(at);
            }
            table
        })
    }

    /// The leaf as a fact, if it is equivalent to an axiom that has its symbols or its name.
    pub fn axiom(&self, prover: &mut Prover, step: &Step) -> Option<Fact> {
        let (formula, axioms) = (step.input.formula, self.problem.axioms());
        if self.axioms.contains(&formula) {
            return Some(axiom(formula));
        }
        let alike = self.by_symbols().get(&signature(&prover.builder.store, formula));
        let alike = alike.into_iter().flatten().map(|&at| &axioms[at]);
        let named = axioms.iter().filter(|input| step.names(input));
        let searched = named.chain(alike.clone()).take(MAX_SOURCES).map(|input| (input, true));
        alike.map(|input| (input, false)).chain(searched).find_map(|(input, searches)| {
            // A search would spend its time on finding that a clause is weaker than its formula.
            let store = &prover.builder.store;
            let is_clause = |formula| is_clause(store, (Side::Left, formula));
            (!searches || !is_clause(formula) || is_clause(input.formula)).then_some(())?;
            equivalent(prover, axiom(input.formula), formula, searches)
        })
    }

    /// Whether the leaf is equivalent to a conjecture, or to their conjunction.
    pub fn is_conjecture(&self, prover: &mut Prover, formula: Id) -> bool {
        let each = self.problem.conjectures().iter().map(|input| input.formula);
        let candidates: Vec<Id> = self.problem.conjecture().into_iter().chain(each).collect();
        [false, true].into_iter().any(|searches| {
            let mut is_it = |&own| equivalent(prover, given(own), formula, searches).is_some();
            candidates.iter().any(&mut is_it)
        })
    }

    /// Fails unless the leaf may be a clause that was simplified with several formulas.
    pub fn expect_simplified(&self, prover: &Prover, step: &Step) -> Result<(), String> {
        const ABSENT: &str = "this leaf is not in the problem";
        let (problem, store) = (self.problem, &prover.builder.store);
        let mut axioms = problem.axioms().iter();
        let was_clausified = step.input.language == Language::Cnf
            && !signature(store, step.input.formula).is_empty()
            && !axioms.clone().chain(problem.conjectures()).any(|input| step.names(input))
            && (problem.has_conjecture() || axioms.any(|input| input.language != Language::Cnf));
        if !was_clausified {
            return Err(ABSENT.into());
        }
        let is_own = store.symbol_bound(step.input.formula) as usize
            <= problem.store().signature.symbols.len();
        if !is_own || step.input.role != "axiom" {
            return Ok(());
        }
        let axioms = problem.axioms().iter().map(|input| (Side::Left, input.formula));
        let formulas: Vec<Signed> = axioms.chain([(Side::Right, step.input.formula)]).collect();
        expect_no_model(store, &formulas, ABSENT, &prover.deadline)
    }

    /// Some provers start from clauses. These are the formulas that a leaf may have been made
    /// from, the likeliest first, and whether they are all. `foreign` are its new symbols.
    pub fn sources(&self, store: &Store, step: &Step, foreign: &[SymbolId]) -> (Vec<Fact>, bool) {
        let mut needed = signature(store, step.input.formula);
        needed.retain(|symbol| !foreign.contains(symbol));
        let covers = |symbols: &[SymbolId]| needed.iter().all(|symbol| symbols.contains(symbol));
        let is_made = is_clause(store, (Side::Left, step.input.formula))
            || foreign.iter().any(|&symbol| is_predicate(store, symbol));
        let is_negation = step.input.role == "negated_conjecture";
        let mut ranked = Vec::new();
        for (symbols, positions) in
            self.by_symbols().iter().filter(|(own, _)| is_made && covers(own))
        {
            for &at in positions {
                let input = &self.problem.axioms()[at];
                if !is_clause(store, (Side::Left, input.formula)) {
                    let rank = (!step.names(input), is_negation, symbols.len(), at);
                    ranked.push((rank, axiom(input.formula)));
                }
            }
        }
        if let Some(conjecture) = self.problem.conjecture().filter(|_| is_made || is_negation) {
            let symbols = signature(store, conjecture);
            let is_named = self.problem.conjectures().iter().any(|input| step.names(input));
            let rank = (!is_named, !is_negation, symbols.len(), usize::MAX);
            ranked.extend(covers(&symbols).then_some((rank, denial(conjecture))));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let are_all = ranked.len() <= MAX_SOURCES;
        (ranked.into_iter().take(MAX_SOURCES).map(|(_, source)| source).collect(), are_all)
    }
}

fn is_predicate(store: &Store, symbol: SymbolId) -> bool {
    store.signature.symbol(symbol).result == Sort::BOOLEAN
}

/// Whether a clausifier could have brought these symbols into a formula that it made of `source`.
pub fn may_bring(store: &Store, source: &Fact, formula: Id, symbols: &[SymbolId]) -> bool {
    let body = view::block(store, formula).1;
    let is_compound = matches!(store.head(body), Head::Or | Head::And | Head::Implies | Head::Iff);
    let may_be_new = |&symbol: &SymbolId| match is_predicate(store, symbol) {
        true => is_compound,
        false => has_existential(store, source.signed),
    };
    !symbols.is_empty() && symbols.iter().all(may_be_new)
}

fn has_existential(store: &Store, signed: Signed) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![signed]);
    while let Some(signed) = pending.pop() {
        match view::view(store, signed) {
            _ if !seen.insert(signed) => {}
            View::Existential(_) => return true,
            View::Atom => {}
            View::Negation(part) => pending.push(part),
            View::Conjunction(parts) | View::Disjunction(parts) => pending.extend(parts),
            View::Equivalence(halves) => pending.extend(halves.concat()),
            View::Universal(_) => pending.push((signed.0, store.parts(signed.1)[0])),
        }
    }
    false
}
