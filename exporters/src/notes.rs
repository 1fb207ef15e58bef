//! The notes of a certificate: names, and what kind of inference made each lemma.
//!
//! The kernel never reads them, so they may be anything. What is not understood is left out.

mod binders;
mod guess;
mod naming;

use std::collections::{BTreeMap, BTreeSet};

use copcert_checker::internal::{Checked, Id, SymbolId};
use serde_json::{Value, json};

pub use binders::BinderNames;
pub use guess::guess_names;
pub use naming::Naming;

/// In a TSTP derivation a Skolem symbol starts like this, and a name for a subformula like that.
pub const SKOLEM_PREFIX: &str = "sk_";
pub const ABBREVIATION: &str = "part";

/// What kind of inference made a lemma. The kernel does not check this.
// `copcert::inspect` exports it, so its variants and methods are public.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InferenceKind {
    /// A clause is read off a formula.
    Clausification,
    /// Quantifiers are moved inward.
    Miniscoping,
    /// An axiom of equality is stated as a clause.
    Equality,
    /// Terms are put for variables.
    Instantiation,
    /// Opposite literals cancel.
    Resolution,
    /// Two literals of a clause are made one.
    Factoring,
    /// An equation is applied to a term that unifies with one of its sides.
    Superposition,
    /// An equation is applied to an instance of one of its sides.
    Rewriting,
    /// The two sides of an inequation are made equal.
    EqualityResolution,
    /// One side of two equations of a clause is made the same.
    EqualityFactoring,
    /// A clause is taken apart into cases.
    Splitting,
    /// A formula is put in a simpler or a normal form.
    Simplification,
    /// Witnesses are put for existential variables.
    Skolemisation,
    /// A defined predicate is folded or unfolded.
    Definition,
    /// It follows by the connectives alone.
    Propositional,
}

const WORDS: [(InferenceKind, &str); 15] = [
    (InferenceKind::Clausification, "clausification"),
    (InferenceKind::Miniscoping, "miniscoping"),
    (InferenceKind::Equality, "equality"),
    (InferenceKind::Instantiation, "instantiation"),
    (InferenceKind::Resolution, "resolution"),
    (InferenceKind::Factoring, "factoring"),
    (InferenceKind::Superposition, "superposition"),
    (InferenceKind::Rewriting, "rewriting"),
    (InferenceKind::EqualityResolution, "equality_resolution"),
    (InferenceKind::EqualityFactoring, "equality_factoring"),
    (InferenceKind::Splitting, "splitting"),
    (InferenceKind::Simplification, "simplification"),
    (InferenceKind::Skolemisation, "witness_instantiation"),
    (InferenceKind::Definition, "definition_use"),
    (InferenceKind::Propositional, "propositional"),
];

impl InferenceKind {
    /// Its word in a certificate and in a TSTP derivation.
    pub fn word(self) -> &'static str {
        WORDS.iter().find(|(kind, _)| *kind == self).map_or("", |(_, word)| word)
    }

    fn from_word(word: &str) -> Option<InferenceKind> {
        WORDS.iter().find(|(_, known)| *known == word).map(|&(kind, _)| kind)
    }
}

/// Notes as they are stored. The names are raw text: print those of a [`Naming`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notes {
    pub variables: BTreeMap<Id, String>,
    pub symbols: BTreeMap<SymbolId, String>,
    /// Symbols of the problem that the certificate lacks, and that a new name might clash with.
    pub taken: Vec<String>,
    /// By lemma.
    pub inferences: Vec<Option<InferenceKind>>,
}

impl Notes {
    pub fn of(checked: &Checked) -> Notes {
        checked.notes.as_deref().map(Notes::from_json).unwrap_or_default()
    }

    pub fn from_json(text: &str) -> Notes {
        let notes: Value = serde_json::from_str(text).unwrap_or_default();
        let names = |field: &str| {
            let entries = notes[field].as_object().into_iter().flatten();
            entries.filter_map(|(key, name)| Some((key.parse().ok()?, name.as_str()?.to_string())))
        };
        let words = notes["inferences"].as_array().into_iter().flatten();
        let taken = notes["taken"].as_array().into_iter().flatten();
        Notes {
            taken: taken.filter_map(|name| Some(name.as_str()?.into())).collect(),
            variables: names("variables").map(|(node, name)| (Id(node), name)).collect(),
            symbols: names("symbols").map(|(symbol, name)| (SymbolId(symbol), name)).collect(),
            inferences: words.map(|word| InferenceKind::from_word(word.as_str()?)).collect(),
        }
    }

    pub fn to_json(&self) -> String {
        let variables: BTreeMap<_, _> = self.variables.iter().map(|(id, it)| (id.0, it)).collect();
        let symbols: BTreeMap<_, _> = self.symbols.iter().map(|(id, it)| (id.0, it)).collect();
        let words: Vec<_> = self.inferences.iter().map(|it| it.map(InferenceKind::word)).collect();
        json!({ "variables": variables, "symbols": symbols, "taken": self.taken, "inferences": words }).to_string()
    }

    /// Keeps those of the problem's other names that a new symbol could be given.
    pub fn avoid<'a>(&mut self, others: impl Iterator<Item = &'a str>) {
        let stem = |name: &str| {
            let name = name.strip_prefix(SKOLEM_PREFIX).unwrap_or(name);
            name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_').to_lowercase()
        };
        let names = self.variables.values().chain(self.symbols.values()).map(String::as_str);
        let stems: BTreeSet<String> = names.chain(["x", ABBREVIATION]).map(stem).collect();
        self.taken = others.filter(|name| stems.contains(&stem(name))).map(String::from).collect();
    }

    pub fn inference(&self, lemma: usize) -> Option<InferenceKind> {
        self.inferences.get(lemma).copied().flatten()
    }
}
