//! The start of a proof: all that the end sequent gives with no choice and no cases.
//!
//! It fixes the conjecture's variables and assumes its hypotheses, once for all lemmas.

use copcert_checker::Problem;
use copcert_checker::internal::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::census::Census;
use super::tree::Rule;
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, SymbolId, each_id};

/// The opening stops once it has made this many nodes.
const MOST_NODES: usize = 500_000;

#[derive(Default)]
pub struct Opening {
    /// The end sequent.
    pub inputs: Vec<Signed>,
    /// Each step with what it adds.
    pub steps: Vec<(Rule, Vec<Signed>)>,
    pub variables: FxHashSet<Id>,
    /// The Skolem constants that have become eigenvariables.
    constants: FxHashMap<SymbolId, Id>,
    /// A symbol whose formula had such constants gives way to one that takes their variables first.
    widened: FxHashMap<SymbolId, (SymbolId, Vec<Id>)>,
    /// The nodes for which `rename` is done.
    renamed: FxHashMap<Id, Id>,
}

impl Opening {
    pub fn new(builder: &mut Builder, problem: &Problem, census: &Census) -> Opening {
        let mut axioms: Vec<Id> = builder.used_axioms.iter().copied().collect();
        axioms.sort_unstable();
        let conjecture = problem.conjecture().map(|formula| (Side::Right, formula));
        let inputs = conjecture.into_iter().chain(axioms.into_iter().map(|id| (Side::Left, id)));
        let mut opening = Opening { inputs: inputs.collect(), ..Opening::default() };
        let steps = opening.take_apart(builder, census);
        census.symbols.iter().for_each(|&symbol| opening.widen(builder, symbol));
        for mut step in steps {
            each_id(&mut step, |id| *id = opening.rename(builder, *id));
            let rule = Rule::Plain(step);
            let added = rule.figure(builder, &[]).premises.concat();
            opening.steps.push((rule, added));
        }
        opening
    }

    /// The steps, still with the Skolem constants where the proof has any.
    fn take_apart(&mut self, builder: &mut Builder, census: &Census) -> Vec<crate::lk::Step> {
        let regular = census.symbols.iter().filter(|symbol| !census.irregular.contains(symbol));
        let constants = regular.filter_map(|symbol| builder.extension(*symbol));
        let constants = constants.filter(|it| it.variables.is_empty());
        let mut by_formula: FxHashMap<(Side, Id), SymbolId> = constants
            .filter_map(|it| Some(((*census.sides.get(&it.symbol)?, it.formula), it.symbol)))
            .collect();
        let mut pending: Vec<Signed> = self.inputs.iter().rev().copied().collect();
        let (mut steps, mut seen) = (Vec::new(), FxHashSet::default());
        let most_nodes = builder.store.node_count() + MOST_NODES;
        while let Some(signed) = pending.pop().filter(|_| builder.store.node_count() < most_nodes) {
            let store = &builder.store;
            match view::view(store, signed) {
                _ if !seen.insert(signed) => {}
                View::Negation(part) => {
                    steps.push(view::select(store, signed, 0));
                    pending.push(part);
                }
                View::Conjunction(parts) => {
                    let count = if store.head(signed.1) == Head::Implies { 1 } else { parts.len() };
                    steps.extend((0..count).map(|index| view::select(store, signed, index)));
                    pending.extend(parts.into_iter().rev());
                }
                View::Existential(sort) => {
                    let mut term = builder.fresh_variable(sort);
                    self.variables.insert(term);
                    if let Some(symbol) =
                        by_formula.remove(&(signed.0, builder.existential(signed)))
                    {
                        self.constants.insert(symbol, term);
                        term = builder.store.intern(Head::Symbol(symbol), &[]);
                    }
                    steps.push(view::open(&builder.store, signed, vec![term]));
                    pending.push(builder.instance(signed, term));
                }
                _ => {}
            }
        }
        steps
    }

    fn widen(&mut self, builder: &mut Builder, symbol: SymbolId) {
        let extension = builder.extension(symbol).filter(|_| !self.constants.contains_key(&symbol));
        let Some(extension) = extension.cloned() else { return };
        let formula = self.rename(builder, extension.formula);
        if formula == extension.formula {
            return;
        }
        let mut fixed = builder.store.free_variables(&[formula]);
        fixed.retain(|variable| self.variables.contains(variable));
        fixed.sort_unstable();
        let variables = [&fixed[..], &extension.variables].concat();
        let arguments = variables.iter().map(|&variable| builder.store.sort(variable)).collect();
        let signature = &mut builder.store.signature;
        let mut wider = Symbol { arguments, ..signature.symbol(symbol).clone() };
        while signature.find_symbol(&wider).is_some() {
            wider.name.push('_');
        }
        let wider = signature.add_symbol(wider);
        builder.declare(wider, variables, formula);
        self.widened.insert(symbol, (wider, fixed));
    }

    /// A node of the given proof, with variables for the Skolem constants.
    pub fn rename(&mut self, builder: &mut Builder, id: Id) -> Id {
        if self.constants.is_empty() {
            return id;
        }
        if let Some(&done) = self.renamed.get(&id) {
            return done;
        }
        let mut parts = builder.store.parts(id).to_vec();
        parts.iter_mut().for_each(|part| *part = self.rename(builder, *part));
        let renamed = match builder.store.head(id) {
            Head::Symbol(symbol) if self.constants.contains_key(&symbol) => self.constants[&symbol],
            Head::Symbol(symbol) if self.widened.contains_key(&symbol) => {
                let (wider, fixed) = &self.widened[&symbol];
                builder.store.intern(Head::Symbol(*wider), &[&fixed[..], &parts].concat())
            }
            _ if parts == builder.store.parts(id) => id,
            head => builder.store.intern(head, &parts),
        };
        *self.renamed.entry(id).or_insert(renamed)
    }
}
