//! The sorts and symbols of a theorem.

use copcert_checker::internal::{self, SymbolId};

use super::{Handle, View};

/// A sort of terms. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort<'a>(Handle<'a, internal::Sort>);

impl<'a> Sort<'a> {
    pub(super) fn new(view: &'a View<'a>, key: internal::Sort) -> Sort<'a> {
        Sort(Handle { view, key })
    }

    /// The sort as TPTP spells it, such as `$i` or `'a list'`. No other sort has this spelling.
    pub fn spelling(self) -> &'a str {
        self.0.store().signature.sort_name(self.0.key)
    }

    /// Its position in [`View::sorts`].
    pub fn index(self) -> usize {
        // The sort of formulas comes first in the kernel's table.
        self.0.key.0 as usize - 1
    }
}

/// Where a symbol comes from, and what is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A function or predicate of the problem.
    Plain,
    /// A constant of the problem that is unequal to every other distinct object and numeral.
    DistinctObject,
    /// The same, named by its value in decimal.
    Integer,
    /// The same for a rational or real numeral, such as `1/2` or `2.5`.
    Fraction,
    /// A symbol such as `$sum` at one sort of numbers. Nothing is known of it.
    Arithmetic,
    /// A polymorphic symbol at ground types, named as in `cons(list(nat))`.
    Instance,
    /// A function or predicate that an [`Extension`](super::Extension) brings in.
    Extension,
}

/// A function, constant or predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol<'a>(Handle<'a, SymbolId>);

impl<'a> Symbol<'a> {
    pub(super) fn new(view: &'a View<'a>, key: SymbolId) -> Symbol<'a> {
        Symbol(Handle { view, key })
    }

    fn entry(self) -> &'a internal::Symbol {
        self.0.store().signature.symbol(self.0.key)
    }

    /// Its name, without quotes. Different symbols may have the same, so tell them apart by
    /// [`index`](Symbol::index).
    pub fn name(self) -> &'a str {
        &self.entry().name
    }

    /// Its position in [`View::symbols`].
    pub fn index(self) -> usize {
        self.0.key.0 as usize
    }

    /// Where it comes from.
    pub fn kind(self) -> SymbolKind {
        match self.entry().kind {
            internal::SymbolKind::Plain => SymbolKind::Plain,
            internal::SymbolKind::DistinctObject => SymbolKind::DistinctObject,
            internal::SymbolKind::Integer => SymbolKind::Integer,
            internal::SymbolKind::Fraction => SymbolKind::Fraction,
            internal::SymbolKind::Arithmetic => SymbolKind::Arithmetic,
            internal::SymbolKind::Instance => SymbolKind::Instance,
            internal::SymbolKind::Extension => SymbolKind::Extension,
        }
    }

    /// The sorts of its arguments.
    pub fn argument_sorts(self) -> Vec<Sort<'a>> {
        self.entry().arguments.iter().map(|&sort| Sort::new(self.0.view, sort)).collect()
    }

    /// The sort of a function's value. A predicate has none.
    pub fn result_sort(self) -> Option<Sort<'a>> {
        let result = self.entry().result;
        (result != internal::Sort::BOOLEAN).then(|| Sort::new(self.0.view, result))
    }
}
