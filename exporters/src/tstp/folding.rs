//! Names for the large formulas that Skolem axioms speak of.
//!
//! To use such an axiom, a prover must match two copies of its formula that it has clausified
//! apart, and for nested witnesses it must do so many times over. With names, it does so once.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use copcert_checker::internal::{
    Checked, Head, Id, Side, Signed, Sort, Store, Symbol, SymbolId, SymbolKind,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::MAX_SYMBOLS;
use crate::layout::Meter;
use crate::notes::ABBREVIATION;

/// Smaller Skolem formulas stay as they are, unless they have an equivalence.
const LEAST_SIZE: u64 = 24;
/// The same for quantified formulas inside a named one.
const LEAST_INNER_SIZE: usize = 12;

/// `atom` names `pattern`, whose free variables are its arguments.
pub struct Abbreviation {
    pub symbol: SymbolId,
    pub atom: Id,
    pattern: Id,
    /// The pattern with names for its parts.
    pub meaning: Id,
}

pub struct Folding {
    pub store: Store,
    /// A meaning has only earlier names.
    pub abbreviations: Vec<Abbreviation>,
    /// By node of the certificate, and of the patterns.
    folded: Vec<Id>,
    /// By node: a hash of its connectives and predicates, which substitution keeps.
    outlines: Vec<u64>,
    next_variable: u32,
}

impl Folding {
    pub fn new(checked: &Checked) -> Folding {
        let (store, meter) = (&checked.store, Meter::new(&checked.store));
        let bounds = (0..store.node_count() as u32).map(|id| store.variable_bound(Id(id)));
        let next_variable = bounds.max().unwrap_or(0);
        let mut folding = Folding {
            store: store.clone(),
            abbreviations: Vec::new(),
            folded: Vec::new(),
            outlines: Vec::new(),
            next_variable,
        };
        let skolem_formulas = checked.extensions.iter().filter_map(|(extension, axiom)| {
            (store.head(*axiom) == Head::Implies).then_some(extension.formula)
        });
        let is_hard = |&formula: &Id| match meter.size(formula) {
            _ if next_variable > u32::MAX / 2 => false,
            ..LEAST_SIZE => has(store, formula, Head::Iff),
            size => size < MAX_SYMBOLS,
        };
        let mut patterns = folding.patterns(skolem_formulas.filter(is_hard).collect());
        patterns.sort_by_key(|&pattern| folding.store.depth(pattern));
        patterns.into_iter().for_each(|pattern| folding.abbreviate(pattern));
        folding.fold_all();
        folding
    }

    /// The patterns of these formulas and of their larger parts, none an instance of an earlier.
    fn patterns(&mut self, formulas: Vec<Id>) -> Vec<Id> {
        let (mut patterns, mut pending) = (Vec::new(), VecDeque::from(formulas));
        let mut by_outline: FxHashMap<u64, Vec<Id>> = FxHashMap::default();
        while let Some(formula) = pending.pop_front() {
            let Some(pattern) = self.pattern(formula) else { continue };
            let kin = by_outline.entry(self.outline(pattern)).or_default();
            if kin.iter().all(|&known| self.arguments(known, pattern).is_none()) {
                kin.push(pattern);
                patterns.push(pattern);
                pending.extend(self.inner_formulas(pattern));
            }
        }
        patterns
    }

    /// The outermost quantified parts that deserve a name. Given as a hypothesis, such a part can
    /// keep a prover busy for ever. With equality, a name was measured to do more harm than good.
    fn inner_formulas(&self, pattern: Id) -> Vec<Id> {
        let is_connective = |id| self.store.head(id).bound_sort().is_none();
        let parts = nodes(&self.store, pattern, is_connective).into_iter();
        let deserves = |&part: &Id| {
            let nodes = nodes(&self.store, part, |_| true);
            let size: usize = nodes.iter().map(|&id| self.store.parts(id).len()).sum();
            size >= LEAST_INNER_SIZE && !has(&self.store, part, Head::Equal)
        };
        parts.filter(|&part| !is_connective(part)).filter(deserves).collect()
    }

    fn variable(&mut self, sort: Sort) -> Id {
        self.next_variable += 1;
        self.store.intern(Head::Variable(self.next_variable - 1, sort), &[])
    }

    /// What stands under the formula's quantifiers, with variables for them and for Skolem terms.
    fn pattern(&mut self, mut formula: Id) -> Option<Id> {
        let mut variables = Vec::new();
        while matches!(self.store.head(formula), Head::Not | Head::Forall(_) | Head::Exists(_)) {
            variables.extend(self.store.head(formula).bound_sort().map(|sort| self.variable(sort)));
            formula = self.store.parts(formula)[0];
        }
        if matches!(self.store.head(formula), Head::Symbol(_) | Head::Equal) {
            return None;
        }
        let (body, mut stand_ins) =
            (self.store.instantiate(formula, &variables), FxHashMap::default());
        Some(self.store.rewrite(body, |store, id, _| {
            let symbol = store.symbol(id).filter(|symbol| symbol.kind == SymbolKind::Extension);
            let sort = symbol?.result;
            (sort != Sort::BOOLEAN && store.index_bound(id) == 0).then(|| {
                *stand_ins.entry(id).or_insert_with(|| {
                    self.next_variable += 1;
                    store.intern(Head::Variable(self.next_variable - 1, sort), &[])
                })
            })
        }))
    }

    fn abbreviate(&mut self, pattern: Id) {
        let variables = self.store.free_variables(&[pattern]);
        let arguments = variables.iter().map(|&variable| self.store.sort(variable)).collect();
        let name = format!("{ABBREVIATION}{}", self.abbreviations.len() + 1);
        let symbol = Symbol { name, kind: SymbolKind::Extension, arguments, result: Sort::BOOLEAN };
        if self.store.signature.find_symbol(&symbol).is_none() {
            let symbol = self.store.signature.add_symbol(symbol);
            let atom = self.store.intern(Head::Symbol(symbol), &variables);
            self.abbreviations.push(Abbreviation { symbol, atom, pattern, meaning: pattern });
        }
    }

    fn fold_all(&mut self) {
        let mut by_outline: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for index in 0..self.abbreviations.len() {
            by_outline
                .entry(self.outline(self.abbreviations[index].pattern))
                .or_default()
                .push(index);
        }
        for id in (0..self.store.node_count() as u32).map(Id).filter(|_| !by_outline.is_empty()) {
            let mut candidates = by_outline.get(&self.outline(id)).into_iter().flatten();
            let named = candidates.find_map(|&index| {
                let Abbreviation { atom, pattern, .. } = self.abbreviations[index];
                let arguments = self.arguments(pattern, id)?;
                let arguments: Vec<Id> =
                    self.store.parts(atom).iter().map(|variable| arguments[variable]).collect();
                Some(self.store.intern(self.store.head(atom), &arguments))
            });
            let folded = named.unwrap_or_else(|| self.fold_parts(id));
            self.folded.push(folded);
        }
        for index in 0..self.abbreviations.len() {
            self.abbreviations[index].meaning = self.fold_parts(self.abbreviations[index].pattern);
        }
    }

    pub fn fold(&self, id: Id) -> Id {
        self.folded.get(id.0 as usize).copied().unwrap_or(id)
    }

    pub fn fold_parts(&mut self, id: Id) -> Id {
        let parts: Vec<Id> = self.store.parts(id).iter().map(|&part| self.fold(part)).collect();
        let folded = self.store.intern(self.store.head(id), &parts);
        if let Some(name) = self.store.binder_names.get(&id).cloned() {
            self.store.binder_names.entry(folded).or_insert(name);
        }
        folded
    }

    pub fn outline(&mut self, id: Id) -> u64 {
        for node in (self.outlines.len() as u32..=id.0).map(Id) {
            let parts = self
                .store
                .parts(node)
                .iter()
                .filter(|&&part| self.store.sort(part) == Sort::BOOLEAN);
            let parts: Vec<u64> = parts.map(|part| self.outlines[part.0 as usize]).collect();
            self.outlines.push(FxBuildHasher.hash_one((self.store.head(node), parts)));
        }
        self.outlines[id.0 as usize]
    }

    /// The terms for a pattern's variables that make it this formula.
    fn arguments(&mut self, pattern: Id, formula: Id) -> Option<FxHashMap<Id, Id>> {
        let (mut arguments, mut pending) = (FxHashMap::default(), vec![(pattern, formula, 0)]);
        while let Some((pattern, id, binders)) = pending.pop() {
            let (head, store) = (self.store.head(pattern), &mut self.store);
            if let Head::Variable(..) = head {
                // The term leaves the pattern's binders behind, so it may not use them.
                let mut is_free = store.sort(pattern) == store.sort(id);
                let term = store.rewrite(id, |store, part, _| match store.head(part) {
                    Head::Bound(index, sort) => {
                        is_free &= index >= binders;
                        Some(store.intern(Head::Bound(index.saturating_sub(binders), sort), &[]))
                    }
                    _ => (store.index_bound(part) == 0).then_some(part),
                });
                (is_free && *arguments.entry(pattern).or_insert(term) == term).then_some(())?;
            } else {
                (head == store.head(id) && store.parts(pattern).len() == store.parts(id).len())
                    .then_some(())?;
                let binders = binders + u32::from(head.bound_sort().is_some());
                pending.extend(
                    store
                        .parts(pattern)
                        .iter()
                        .zip(store.parts(id))
                        .map(|(&own, &other)| (own, other, binders)),
                );
            }
        }
        Some(arguments)
    }

    /// The abbreviation that is at the root of a folded formula.
    pub fn abbreviation(&self, folded: Id) -> Option<&Abbreviation> {
        let Head::Symbol(symbol) = self.store.head(folded) else { return None };
        self.abbreviation_of(symbol)
    }

    pub fn abbreviation_of(&self, symbol: SymbolId) -> Option<&Abbreviation> {
        self.abbreviations.get(symbol.0.checked_sub(self.abbreviations.first()?.symbol.0)? as usize)
    }

    /// The defined symbols that folded formulas reach, each with its side. Those are the
    /// abbreviations, and the symbols that `meanings` has.
    pub fn names(
        &self,
        mut pending: Vec<Signed>,
        meanings: &FxHashMap<SymbolId, Id>,
    ) -> Vec<(SymbolId, Side)> {
        let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
        let symbols = meanings.keys().chain(self.abbreviations.first().map(|first| &first.symbol));
        let Some(least) = symbols.min() else { return names };
        while let Some((side, id)) = pending.pop() {
            if self.store.symbol_bound(id) <= least.0 || !seen.insert((side, id)) {
                continue;
            }
            if let Head::Symbol(symbol) = self.store.head(id) {
                let abbreviated = self.abbreviation(id).map(|abbreviation| &abbreviation.meaning);
                if let Some(&meaning) = abbreviated.or(meanings.get(&symbol)) {
                    names.push((symbol, side));
                    pending.push((side, meaning));
                }
                continue;
            }
            for (position, &part) in self.store.parts(id).iter().enumerate() {
                match (self.store.head(id), position) {
                    (Head::Iff, _) => pending.extend([(Side::Left, part), (Side::Right, part)]),
                    (Head::Not | Head::Implies, 0) => pending.push((side.opposite(), part)),
                    _ => pending.push((side, part)),
                }
            }
        }
        names
    }
}

/// The distinct nodes of a formula, down to those that are not to be entered.
fn nodes(store: &Store, formula: Id, is_entered: impl Fn(Id) -> bool) -> Vec<Id> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![formula]);
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            found.push(id);
            pending.extend(store.parts(id).iter().filter(|_| is_entered(id)));
        }
    }
    found
}

fn has(store: &Store, formula: Id, head: Head) -> bool {
    nodes(store, formula, |_| true).into_iter().any(|id| store.head(id) == head)
}
