//! A picture of how a search found its proof. Unlike the LK proof beside it, nothing checks it.

use copcert_checker::internal::{Head, Id, Signed, Sort, Store, SymbolId};
use rustc_hash::FxHashSet;

use crate::layout::MAX_INDENTED;
use crate::notation::Notation;
use crate::notes::BinderNames;

/// A literal with more symbols is cut short.
const MAX_LITERAL_SYMBOLS: u64 = 2_000;
const SHOWN_LETTERS: usize = 240;

/// A connection tableau with one row for each literal, or a list of clauses.
#[derive(Clone, Debug, Default)]
pub struct Illustration {
    pub title: String,
    /// In preorder.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub depth: usize,
    pub text: String,
    pub closure: Option<(Closure, usize)>,
}

/// How a leaf is closed by another row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Extension,
    Reduction,
    Lemma,
}

impl Closure {
    pub fn name(self) -> &'static str {
        match self {
            Closure::Extension => "extension",
            Closure::Reduction => "reduction",
            Closure::Lemma => "lemma",
        }
    }
}

impl Illustration {
    pub fn text(&self) -> String {
        let line = |(row, number): (&Row, usize)| {
            let margin = "  ".repeat(row.depth.min(MAX_INDENTED));
            let note = row
                .closure
                .map(|(closure, other)| format!("   [{} {}]", closure.name(), other + 1));
            format!("{number:>4}  {margin}{}{}\n", row.text, note.unwrap_or_default())
        };
        format!("% {}\n", self.title) + &self.rows.iter().zip(1..).map(line).collect::<String>()
    }
}

/// Writes the literals of a search in ordinary notation. A Skolem function is named after its
/// variable, and a defined predicate `def`.
pub struct Speller<'a> {
    store: &'a Store,
    meaning: &'a dyn Fn(SymbolId) -> Option<Id>,
    binders: BinderNames,
    notation: Notation,
    seen: FxHashSet<Id>,
    renamed: FxHashSet<SymbolId>,
    taken: FxHashSet<String>,
}

impl<'a> Speller<'a> {
    /// `meaning` gives the formula of an extension symbol.
    pub fn new(store: &'a Store, meaning: &'a dyn Fn(SymbolId) -> Option<Id>) -> Self {
        let taken = store.signature.symbols.iter().map(|symbol| symbol.name.clone()).collect();
        let (binders, notation) = (BinderNames::new(store), Notation::new(store));
        let (seen, renamed) = Default::default();
        Speller { store, meaning, binders, notation, seen, renamed, taken }
    }

    fn name_parts(&mut self, formula: Id) {
        let mut pending = vec![formula];
        while let Some(id) = pending.pop() {
            if !self.seen.insert(id) {
                continue;
            }
            pending.extend(self.store.parts(id).iter().rev());
            match self.store.head(id) {
                Head::Variable(..) => _ = self.notation.enter(self.store, id, "X"),
                Head::Symbol(symbol) if self.renamed.insert(symbol) => {
                    let Some(meaning) = (self.meaning)(symbol) else { continue };
                    let stem = match self.store.sort(id) {
                        Sort::BOOLEAN => "def".into(),
                        _ => self.binders.get(meaning).unwrap_or("w").to_lowercase(),
                    };
                    let mut name = stem.clone();
                    for number in (1..10).chain(self.taken.len()..) {
                        if self.taken.insert(name.clone()) {
                            break;
                        }
                        name = format!("{stem}{number}");
                    }
                    self.notation.rename(symbol, &name);
                }
                _ => {}
            }
        }
    }

    pub fn literal(&mut self, literal: Signed) -> String {
        self.name_parts(literal.1);
        self.notation.allowance = MAX_LITERAL_SYMBOLS;
        let text = self.notation.all(self.store, &[literal]).unwrap_or_else(|_| "…".into());
        match text.char_indices().nth(SHOWN_LETTERS) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}
