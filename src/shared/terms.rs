//! Flat shared terms, for all the searches. Equal terms have equal handles.

use std::hash::BuildHasher;

use copcert_checker::internal::{Head, Id, Sort, Store, SymbolId};
use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

const VARIABLE: u32 = 1 << 31;
/// A term's cells: functor, arity doubled plus one if it is ground, size, then its arguments.
const HEADER: usize = 3;

/// A variable's number, or where the cells of an application start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub u32);

impl Term {
    #[inline]
    pub fn variable(number: u32) -> Term {
        Term(number | VARIABLE)
    }

    #[inline]
    pub fn as_variable(self) -> Option<u32> {
        (self.0 & VARIABLE != 0).then_some(self.0 & !VARIABLE)
    }

    /// A small number that no other application has, for tables beside the terms.
    pub fn slot(self) -> usize {
        self.0 as usize / HEADER
    }
}

/// A term whose variables are shifted by an offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placed {
    pub term: Term,
    pub offset: u32,
}

impl Term {
    #[inline]
    pub fn at(self, offset: u32) -> Placed {
        Placed { term: self, offset }
    }
}

impl Placed {
    #[inline]
    pub fn slot(self) -> Option<usize> {
        self.term.as_variable().map(|number| (number + self.offset) as usize)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Functor {
    Symbol(SymbolId),
    /// Each sort has its own equality, which keeps unification well sorted.
    Equal(Sort),
    /// A variable of the certificate that the search treats as a constant.
    Fixed(Id),
    /// An inner matrix, applied to its free variables.
    Matrix(usize),
}

#[derive(Default)]
pub struct Terms {
    cells: Vec<Term>,
    table: HashTable<Term>,
    functors: IndexSet<Functor, FxBuildHasher>,
}

fn hash(functor: u32, arguments: &[Term]) -> u64 {
    FxBuildHasher.hash_one((functor, arguments))
}

#[inline]
fn split(cells: &[Term], term: Term) -> (u32, &[Term]) {
    let start = term.0 as usize;
    let header = &cells[start..start + HEADER];
    (header[0].0, &cells[start + HEADER..][..header[1].0 as usize / 2])
}

impl Terms {
    pub fn add_functor(&mut self, functor: Functor) -> u32 {
        self.functors.insert_full(functor).0 as u32
    }

    pub fn meaning(&self, functor: u32) -> Functor {
        self.functors[functor as usize]
    }

    pub fn functor_count(&self) -> usize {
        self.functors.len()
    }

    pub fn bytes(&self) -> usize {
        4 * self.cells.capacity() + 5 * self.table.capacity()
    }

    /// The functor and arguments of an application.
    #[inline]
    pub fn split(&self, term: Term) -> (u32, &[Term]) {
        split(&self.cells, term)
    }

    #[inline]
    pub fn functor(&self, term: Term) -> u32 {
        self.cells[term.0 as usize].0
    }

    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        if term.as_variable().is_some() { &[] } else { self.split(term).1 }
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        term.as_variable().is_none() && self.cells[term.0 as usize + 1].0 & 1 == 1
    }

    /// The number of symbols and variables in the unfolded term.
    #[inline]
    pub fn size(&self, term: Term) -> u32 {
        if term.as_variable().is_some() { 1 } else { self.cells[term.0 as usize + 2].0 }
    }

    pub fn apply(&mut self, functor: u32, arguments: &[Term]) -> Term {
        let key = hash(functor, arguments);
        if let Some(&known) = self.table.find(key, |&term| self.split(term) == (functor, arguments))
        {
            return known;
        }
        let term = Term(self.cells.len() as u32);
        let is_ground = arguments.iter().all(|&argument| self.is_ground(argument));
        let size = arguments
            .iter()
            .fold(1_u32, |size, &argument| size.saturating_add(self.size(argument)));
        self.cells
            .extend([functor, arguments.len() as u32 * 2 + u32::from(is_ground), size].map(Term));
        self.cells.extend(arguments);
        self.table.insert_unique(key, term, |&term| {
            let (functor, arguments) = split(&self.cells, term);
            hash(functor, arguments)
        });
        term
    }

    /// The argument that holds a position of an application, and the position within it.
    /// A position counts the symbols and variables that stand before it.
    pub fn descend(&self, term: Term, position: u32) -> (usize, u32) {
        let (mut index, mut rest) = (0, position - 1);
        while rest >= self.size(self.arguments(term)[index]) {
            (index, rest) = (index + 1, rest - self.size(self.arguments(term)[index]));
        }
        (index, rest)
    }

    pub fn replace_at(&mut self, term: Term, position: u32, new: Term) -> Term {
        if position == 0 {
            return new;
        }
        let ((index, rest), mut arguments) =
            (self.descend(term, position), self.arguments(term).to_vec());
        arguments[index] = self.replace_at(arguments[index], rest, new);
        self.apply(self.functor(term), &arguments)
    }

    /// Imports an atom or term. `known` starts with the variables, and remembers what was imported.
    pub fn import(&mut self, store: &Store, id: Id, known: &mut FxHashMap<Id, Term>) -> Term {
        if let Some(&term) = known.get(&id) {
            return term;
        }
        let functor = self.add_functor(match store.head(id) {
            Head::Symbol(symbol) => Functor::Symbol(symbol),
            Head::Equal => Functor::Equal(store.sort(store.parts(id)[0])),
            _ => Functor::Fixed(id),
        });
        let arguments: Vec<Term> =
            store.parts(id).iter().map(|&part| self.import(store, part, known)).collect();
        let term = self.apply(functor, &arguments);
        known.insert(id, term);
        term
    }

    /// The sort of an application's value.
    pub fn result_sort(&self, store: &Store, functor: u32) -> Sort {
        match self.meaning(functor) {
            Functor::Symbol(symbol) => store.signature.symbol(symbol).result,
            Functor::Fixed(variable) => store.sort(variable),
            Functor::Equal(_) | Functor::Matrix(_) => Sort::BOOLEAN,
        }
    }
}

/// The numbering of a clause's variables, to start [`Terms::import`] with.
pub fn numbering(variables: &[Id]) -> FxHashMap<Id, Term> {
    variables.iter().copied().zip((0..).map(Term::variable)).collect()
}
