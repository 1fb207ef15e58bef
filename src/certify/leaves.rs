//! Finds the problem's formula behind a leaf. Provers rename, reorder and flatten what they read.

use copcert_checker::Problem;
use copcert_checker::internal::Input;
use rustc_hash::FxHashMap;

use super::derivation::Step;
use super::entailment::{Prover, is_clause};
use crate::lk::structural::Hints;
use crate::lk::{Fact, Id, Justification, Side, Store, SymbolId, view};

const WORK: u64 = 100_000_000;

pub struct Leaves<'a> {
    problem: &'a Problem,
    axioms: FxHashMap<Id, &'a Input>,
    by_symbols: Option<FxHashMap<Vec<SymbolId>, Vec<&'a Input>>>,
}

fn signature(store: &Store, formula: Id) -> Vec<SymbolId> {
    let mut symbols: Vec<SymbolId> = view::symbols(store, &[formula]).into_iter().collect();
    symbols.sort_unstable();
    symbols
}

fn axiom(formula: Id) -> Fact {
    Fact { signed: (Side::Left, formula), justification: Justification::Axiom, is_goal: false }
}

/// The lemmas that this makes are never used.
fn entails(prover: &mut Prover, premise: Id, conclusion: Id) -> bool {
    let premise = Fact { justification: Justification::Context, ..axiom(premise) };
    prover.by_structure(&[premise], conclusion, &Hints::default(), WORK).is_some()
}

impl<'a> Leaves<'a> {
    pub fn new(problem: &'a Problem) -> Leaves<'a> {
        Leaves {
            problem,
            axioms: problem.axioms().iter().map(|axiom| (axiom.formula, axiom)).collect(),
            by_symbols: None,
        }
    }

    /// The leaf as a fact, if it is an axiom up to rearrangement.
    pub fn axiom(&mut self, prover: &mut Prover, formula: Id) -> Option<Fact> {
        if self.axioms.contains_key(&formula) {
            return Some(axiom(formula));
        }
        let by_symbols = self.by_symbols.get_or_insert_with(|| {
            let mut table: FxHashMap<_, Vec<_>> = FxHashMap::default();
            self.problem.axioms().iter().for_each(|axiom| {
                table.entry(signature(self.problem.store(), axiom.formula)).or_default().push(axiom)
            });
            table
        });
        by_symbols.get(&signature(&prover.builder.store, formula))?.iter().find_map(|candidate| {
            let fact = prover.by_structure(
                &[axiom(candidate.formula)],
                formula,
                &Hints::default(),
                WORK,
            )?;
            entails(prover, formula, candidate.formula).then_some(fact)
        })
    }

    /// Whether the leaf is a conjecture, or their conjunction, up to rearrangement.
    pub fn is_conjecture(&self, prover: &mut Prover, formula: Id) -> bool {
        let mut candidates = self
            .problem
            .conjecture()
            .into_iter()
            .chain(self.problem.conjectures().iter().map(|input| input.formula));
        candidates.any(|candidate| {
            entails(prover, formula, candidate) && entails(prover, candidate, formula)
        })
    }

    /// Some provers give the clauses of a formula as leaves under its name. This is that formula.
    pub fn clausified(&self, store: &Store, step: &Step) -> Option<Fact> {
        let is_named = |input: &&Input| Some(&input.name) == step.origin.name_in_file.as_ref();
        let conjecture =
            self.problem.conjectures().iter().find(is_named).and(self.problem.conjecture());
        let source = match conjecture.filter(|_| step.input.role == "negated_conjecture") {
            Some(formula) => Fact {
                signed: (Side::Right, formula),
                justification: Justification::Context,
                is_goal: false,
            },
            None => axiom(
                self.problem
                    .axioms()
                    .iter()
                    .find(is_named)
                    .filter(|input| !is_clause(store, (Side::Left, input.formula)))?
                    .formula,
            ),
        };
        is_clause(store, (Side::Left, step.input.formula)).then_some(source)
    }
}
