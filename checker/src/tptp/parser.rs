//! What lasts from one statement to the next: the formulas so far, and what each name means.

use rustc_hash::FxHashMap;

use crate::formula::Store;
use crate::signature::{Sort, Symbol, SymbolId, SymbolKind};

/// Proofs by other provers take liberties that a problem may not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Problem,
    /// Free variables are universal, and unknown `$` words are plain symbols.
    Proof,
}

#[derive(Default)]
pub struct Parser {
    pub store: Store,
    pub dialect: Dialect,
    /// The plain symbols, by name, arity and whether they are predicates.
    pub(super) symbols: FxHashMap<(String, usize, bool), SymbolId>,
    /// How many the uses of `$distinct` have stood for.
    pub(super) inequalities: usize,
}

impl Parser {
    /// A parser for a proof, which goes on from the sorts and symbols of its problem.
    pub fn for_proof(store: Store) -> Parser {
        let symbols = store.signature.symbols.iter().zip(0..);
        let plain = symbols.filter(|(symbol, _)| symbol.kind == SymbolKind::Plain);
        let symbols = plain.map(|(symbol, index)| (key(symbol), SymbolId(index))).collect();
        Parser { store, dialect: Dialect::Proof, symbols, inequalities: 0 }
    }

    /// The symbol of this name, arity and kind. If it is new, its terms are all of sort `$i`.
    pub(super) fn symbol(&mut self, name: String, arity: usize, is_predicate: bool) -> SymbolId {
        *self.symbols.entry((name, arity, is_predicate)).or_insert_with_key(|(name, ..)| {
            self.store.signature.add_symbol(Symbol {
                name: name.clone(),
                kind: SymbolKind::Plain,
                arguments: vec![Sort::INDIVIDUAL; arity],
                result: if is_predicate { Sort::BOOLEAN } else { Sort::INDIVIDUAL },
            })
        })
    }
}

pub(super) fn key(symbol: &Symbol) -> (String, usize, bool) {
    (symbol.name.clone(), symbol.arguments.len(), symbol.result == Sort::BOOLEAN)
}
