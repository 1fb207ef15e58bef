//! Names for the large formulas that Skolem axioms speak of.
//!
//! To use such an axiom, a prover must match two copies of its formula that it has clausified
//! apart, and for nested witnesses it must do so many times over. With names, it does so once.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use copcert_checker::internal::{Checked, Head, Id, Sort, Store, Symbol, SymbolId, SymbolKind};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::MAX_SYMBOLS;
use crate::layout::Meter;

/// Smaller formulas stay as they are.
const LEAST_SIZE: u64 = 24;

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
        let (store, meter) = (checked.store.clone(), Meter::new(&checked.store));
        let bounds = (0..store.node_count() as u32).map(|id| store.variable_bound(Id(id)));
        let next_variable = bounds.max().unwrap_or(0);
        let mut folding = Folding {
            store,
            abbreviations: Vec::new(),
            folded: Vec::new(),
            outlines: Vec::new(),
            next_variable,
        };
        let mut patterns: FxHashMap<u64, Vec<Id>> = FxHashMap::default();
        let mut sized = Vec::new();
        for (extension, axiom) in &checked.extensions {
            let is_skolem = checked.store.head(*axiom) == Head::Implies;
            let size = meter.size(extension.formula);
            if !is_skolem
                || !(LEAST_SIZE..MAX_SYMBOLS).contains(&size)
                || next_variable > u32::MAX / 2
            {
                continue;
            }
            let Some(pattern) = folding.pattern(extension.formula) else { continue };
            let kin = patterns.entry(folding.outline(pattern)).or_default();
            if kin.iter().all(|&known| folding.arguments(known, pattern).is_none()) {
                kin.push(pattern);
                sized.push((folding.store.depth(pattern), pattern));
            }
        }
        sized.sort_by_key(|&(depth, _)| depth);
        sized.into_iter().for_each(|(_, pattern)| folding.abbreviate(pattern));
        folding.fold_all();
        folding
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
        let name = format!("part{}", self.store.signature.symbols.len());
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

    /// The position of the abbreviation that is at the root of a folded formula.
    pub fn name_of(&self, folded: Id) -> Option<usize> {
        let (Head::Symbol(symbol), first) = (self.store.head(folded), self.abbreviations.first()?)
        else {
            return None;
        };
        symbol.0.checked_sub(first.symbol.0).map(|index| index as usize)
    }

    /// Adds the abbreviations in a folded formula, and those in their meanings.
    pub fn add_names(&self, folded: Id, names: &mut BTreeSet<usize>) {
        let Some(first) = self.abbreviations.first() else { return };
        let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![folded]);
        while let Some(id) = pending.pop() {
            match self.name_of(id) {
                Some(name) => {
                    pending.extend(names.insert(name).then_some(self.abbreviations[name].meaning))
                }
                None if self.store.symbol_bound(id) > first.symbol.0 && seen.insert(id) => {
                    pending.extend(self.store.parts(id))
                }
                None => {}
            }
        }
    }
}
