//! The proof under judgement, which nothing changes any more.

use copcert_checker::Problem;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::derivation::Step;
use super::graph::Graph;
use crate::lk::{Fact, Id, Store, SymbolId, view};

pub struct Refutation<'a> {
    pub problem: &'a Problem,
    pub steps: Vec<Step>,
    pub graph: Graph,
    pub is_strict: bool,
    /// For each step, its symbols that the problem lacks.
    pub foreign: Vec<IndexSet<SymbolId>>,
    /// For each such symbol, the steps that have it, whether they are used or not.
    pub users: FxHashMap<SymbolId, Vec<usize>>,
}

impl<'a> Refutation<'a> {
    pub fn new(
        problem: &'a Problem,
        store: &Store,
        steps: Vec<Step>,
        graph: Graph,
        is_strict: bool,
    ) -> Self {
        let own = problem.store().signature.symbols.len();
        let (mut foreign, mut users) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for (index, step) in steps.iter().enumerate() {
            let mut symbols = view::symbols(store, &[step.input.formula]);
            symbols.retain(|symbol| symbol.0 as usize >= own);
            symbols.iter().for_each(|&symbol| users.entry(symbol).or_default().push(index));
            foreign.push(symbols);
        }
        Refutation { problem, steps, graph, is_strict, foreign, users }
    }

    pub fn parents(&self, index: usize) -> impl Iterator<Item = &Step> {
        self.graph.parents[index].iter().map(|&parent| &self.steps[parent])
    }

    /// The symbols of a step that are neither the problem's nor in a premise.
    pub fn strangers(&self, store: &Store, index: usize, premises: &[Fact]) -> Vec<SymbolId> {
        let mut strangers: Vec<SymbolId> = self.foreign[index].iter().copied().collect();
        if !strangers.is_empty() {
            let formulas: Vec<Id> = premises.iter().map(|premise| premise.signed.1).collect();
            let known = view::symbols(store, &formulas);
            strangers.retain(|symbol| !known.contains(symbol));
        }
        strangers
    }
}
