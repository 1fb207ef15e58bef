//! Which extension symbols a proof can do without.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Forest, Rule};
use crate::lk::{Builder, Head, Id, Side, SymbolId, view};

pub struct Census {
    /// The extension symbols of the proof and of their own formulas, each after those of its formula.
    pub symbols: Vec<SymbolId>,
    /// For a Skolem symbol, the side on which its quantified formula stands.
    pub sides: FxHashMap<SymbolId, Side>,
    /// Those whose axiom is used as a formula, or on both sides.
    pub irregular: FxHashSet<SymbolId>,
    /// Those that are applied to a bound variable.
    under_binders: FxHashSet<SymbolId>,
}

/// The extension symbols of some formulas.
pub fn extension_symbols(builder: &Builder, formulas: &[Id]) -> Vec<SymbolId> {
    let symbols = view::symbols(&builder.store, formulas).into_iter();
    symbols.filter(|&symbol| builder.extension(symbol).is_some()).collect()
}

impl Census {
    pub fn new(builder: &Builder, forest: &Forest) -> Census {
        let (symbols, sides, irregular, under_binders) = Default::default();
        let mut census = Census { symbols, sides, irregular, under_binders };
        let (store, mut ids) = (&builder.store, Vec::new());
        for rule in forest.needed_rules() {
            rule.clone().each_id(|id| ids.push(*id));
            if let Rule::Extension(applied) | Rule::Witness(_, applied) = *rule
                && let Head::Symbol(symbol) = store.head(applied)
                && !matches!(*rule, Rule::Witness((side, _), _)
                    if *census.sides.entry(symbol).or_insert(side) == side)
            {
                census.irregular.insert(symbol);
            }
        }
        for claim in forest.needed() {
            ids.extend(forest.claims[claim].sequent.iter().map(|&(_, formula)| formula));
        }
        let mut seen = Default::default();
        ids.into_iter().for_each(|id| census.count(builder, id, &mut seen));
        census
    }

    fn count(
        &mut self,
        builder: &Builder,
        id: Id,
        seen: &mut (FxHashSet<Id>, FxHashSet<SymbolId>),
    ) {
        if !seen.0.insert(id) {
            return;
        }
        builder.store.parts(id).iter().for_each(|&part| self.count(builder, part, seen));
        let Head::Symbol(symbol) = builder.store.head(id) else { return };
        let Some(extension) = builder.extension(symbol) else { return };
        if builder.store.index_bound(id) > 0 {
            self.under_binders.insert(symbol);
        }
        if seen.1.insert(symbol) {
            self.count(builder, extension.formula, seen);
            self.symbols.push(symbol);
        }
    }

    /// The symbols that each lemma can be rid of by itself, if these formulas must stay.
    pub fn removable(&self, builder: &Builder, kept: &[Id]) -> FxHashSet<SymbolId> {
        let mut pinned = &self.irregular | &self.under_binders;
        pinned.extend(extension_symbols(builder, kept));
        for symbol in self.symbols.iter().rev() {
            if let Some(extension) = builder.extension(*symbol).filter(|_| pinned.contains(symbol))
            {
                pinned.extend(extension_symbols(builder, &[extension.formula]));
            }
        }
        self.symbols.iter().copied().filter(|symbol| !pinned.contains(symbol)).collect()
    }
}
