//! A read-only walk over a [`Theorem`]: its statement, its extensions, and its lemmas with their steps.
//!
//! ```
//! use copcert::inspect::{Rule, View};
//! use copcert::{Options, Problem, prove};
//!
//! let problem = Problem::parse("one.p", b"fof(a, axiom, ![X]: p(X)). fof(c, conjecture, p(c)).")?;
//! let proof = prove(&problem, &Options::default())?.proof.expect("it is a theorem");
//! let view = View::new(proof.theorem());
//! assert_eq!(view.axioms()[0].name(), "a");
//! let mut steps = view.lemmas().flat_map(|lemma| lemma.steps());
//! assert!(steps.any(|step| matches!(step.rule(), Rule::ForallLeft(..))));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The theorem is the sequent `axioms ⊢ conjecture`. An [`Extension`] gives a meaning to a symbol
//! that the proof brings in. A [`Lemma`] is a tree of [`Step`]s that may use earlier lemmas, and
//! the last lemma proves the theorem. `examples/own_format.rs` is a whole exporter.
//!
//! Terms and formulas are shared: written out, one can be exponentially larger than the proof.
//! They compare and hash in constant time, so an exporter can name those that it meets again.
//! They can be 40,000 levels deep, and a tree of steps has no bound on its depth, so recursion over
//! a theorem from anywhere needs a thread with a large stack.
//!
//! Names come from the problem and the certificate, and can be any text. Escape them. Only
//! [`Variable::name`] and [`Extension::name`] are always plain words.

mod proof;
mod signature;
mod syntax;

use std::fmt;
use std::path::Path;

use copcert_checker::Theorem;
use copcert_checker::internal::{self, Checked, Input};
use copcert_exporters::internal::Naming;

pub use copcert_exporters::internal::InferenceKind;
pub use proof::{Extension, Lemma, Premise, Rule, Sequent, Step};
pub use signature::{Sort, Symbol, SymbolKind};
pub use syntax::{Binder, Formula, FormulaShape, Term, TermShape, Variable};

/// A theorem, opened for reading. All that it gives borrows from it.
pub struct View<'a> {
    checked: &'a Checked,
    /// By lemma and step: how many steps the subproof that starts there has.
    sizes: Vec<Vec<usize>>,
    naming: Naming,
}

impl<'a> View<'a> {
    /// Takes time in proportion to the size of the proof.
    pub fn new(theorem: &'a Theorem) -> View<'a> {
        let checked = theorem.checked();
        let sizes = checked.lemmas.iter().map(proof::subproof_sizes).collect();
        View { checked, sizes, naming: Naming::new(checked) }
    }

    /// The path by which the problem was read.
    pub fn path(&self) -> &Path {
        &self.checked.path
    }

    /// The sorts of terms. The first is TPTP's `$i`, whether or not anything has it.
    pub fn sorts(&self) -> Vec<Sort<'_>> {
        let signature = &self.checked.store.signature;
        let all = (0..signature.sorts.len() as u32).map(internal::Sort);
        all.filter(|&sort| signature.is_term_sort(sort)).map(|sort| Sort::new(self, sort)).collect()
    }

    /// The symbols that the statement and the proof may use, those of the extensions included.
    pub fn symbols(&self) -> Vec<Symbol<'_>> {
        let all = 0..self.checked.store.signature.symbols.len() as u32;
        all.map(|index| Symbol::new(self, internal::SymbolId(index))).collect()
    }

    /// Those of the problem's assumptions that the proof may use.
    pub fn axioms(&self) -> Vec<NamedFormula<'_>> {
        self.checked.axioms.iter().map(|input| NamedFormula { view: self, input }).collect()
    }

    /// The problem's conjectures, one by one.
    pub fn conjectures(&self) -> Vec<NamedFormula<'_>> {
        self.checked.conjectures.iter().map(|input| NamedFormula { view: self, input }).collect()
    }

    /// What is proved: the conjecture, or the conjunction of several. With none, the axioms
    /// contradict each other.
    pub fn conjecture(&self) -> Option<Formula<'_>> {
        self.checked.conjecture.map(|id| Formula::new(self, id))
    }

    /// In order: each uses only the symbols of the problem and of those before it.
    pub fn extensions(&self) -> impl ExactSizeIterator<Item = Extension<'_>> {
        (0..self.checked.extensions.len()).map(|index| Extension::new(self, index))
    }

    /// In order: each uses only those before it. The last has an empty sequent of its own, and so
    /// proves the theorem.
    pub fn lemmas(&self) -> impl ExactSizeIterator<Item = Lemma<'_>> {
        (0..self.checked.lemmas.len()).map(|index| Lemma::new(self, index))
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("View").field("path", &self.path()).finish_non_exhaustive()
    }
}

/// An axiom or a conjecture of the problem.
#[derive(Clone, Copy, Debug)]
pub struct NamedFormula<'a> {
    view: &'a View<'a>,
    input: &'a Input,
}

impl<'a> NamedFormula<'a> {
    /// Its name, without quotes. Several formulas may have the same.
    pub fn name(self) -> &'a str {
        &self.input.name
    }

    /// Its TPTP role, such as `axiom`, `hypothesis` or `negated_conjecture`.
    pub fn role(self) -> &'a str {
        &self.input.role
    }

    /// It has no free variable: those of a clause are bound by universal quantifiers.
    pub fn formula(self) -> Formula<'a> {
        Formula::new(self.view, self.input.formula)
    }
}

/// An entry of one of a theorem's tables.
#[derive(Clone, Copy)]
struct Handle<'a, Key> {
    view: &'a View<'a>,
    key: Key,
}

impl<'a, Key> Handle<'a, Key> {
    fn store(&self) -> &'a internal::Store {
        &self.view.checked.store
    }
}

impl<Key: PartialEq> PartialEq for Handle<'_, Key> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.view.checked, other.view.checked) && self.key == other.key
    }
}

impl<Key: Eq> Eq for Handle<'_, Key> {}

impl<Key: std::hash::Hash> std::hash::Hash for Handle<'_, Key> {
    fn hash<Hasher: std::hash::Hasher>(&self, hasher: &mut Hasher) {
        self.key.hash(hasher);
    }
}

impl<Key: fmt::Debug> fmt::Debug for Handle<'_, Key> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.key.fmt(formatter)
    }
}
