//! What is kept of an LK proof: clauses whose literals are whole formulas.

use copcert_checker::internal::{Id, Signed};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::keys::Key;

/// A lemma and one of its steps.
pub type Place = (usize, usize);
/// By key, the steps of which a formula is principal.
pub type Sources = FxHashMap<Key, Vec<Place>>;

/// Why one of the literals of a clause holds. In the first three, the first literal denies a
/// formula, and the others are what that formula says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Conjunct,
    Instance,
    Alternatives,
    /// The same for an existential formula, with its witness.
    Witness(Id),
    /// `s ≠ t ∨ ¬A[s] ∨ A[t]`, with `A` and the two terms.
    Substitution(Id, [Id; 2]),
    Distinct,
}

#[derive(Clone)]
pub struct Clause {
    pub literals: Vec<Signed>,
    pub rule: Rule,
}

/// All that the proof of one claim needs.
#[derive(Default)]
pub struct Material {
    pub axioms: IndexSet<usize>,
    pub claims: IndexSet<usize>,
    pub clauses: Vec<Clause>,
    /// By the key of its quantifier.
    pub witnesses: FxHashMap<Key, Vec<Id>>,
}
