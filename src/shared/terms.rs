//! Flat shared terms, for all the searches. Equal terms have equal handles.

use copcert_checker::internal::{Head, Id, Sort, Store, SymbolId};
use hashbrown::HashTable;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

const VARIABLE: u32 = 1 << 31;
/// A term's cells: functor, arity doubled plus one if it is ground, size, a weight on each
/// [`Scale`], a stamp, and then its arguments.
const HEADER: usize = 6;
const WEIGHTS: usize = 3;
const STAMP: usize = 5;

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
    /// Any number of terms, as the values of a clause's variables.
    Tuple,
    /// A constant that stands for a variable, and is in no clause.
    Placeholder(usize),
}

/// What a term is weighed for.
#[derive(Clone, Copy)]
pub enum Scale {
    Order,
    Selection,
}

/// How a functor counts.
#[derive(Clone, Copy)]
pub struct Weighing {
    /// By [`Scale`].
    pub weights: [u32; 2],
    /// A bit for each argument that orders and indexes pass over, and that weighs next to nothing.
    pub erased: u32,
}

impl Default for Weighing {
    fn default() -> Weighing {
        Weighing { weights: [1, 1], erased: 0 }
    }
}

impl Weighing {
    #[inline]
    pub fn shows(self, argument: usize) -> bool {
        argument >= 32 || self.erased >> argument & 1 == 0
    }
}

#[derive(Default)]
pub struct Terms {
    cells: Vec<Term>,
    table: HashTable<Term>,
    functors: IndexSet<Functor, FxBuildHasher>,
    /// By functor.
    weighings: Vec<Weighing>,
    /// By scale, what a variable weighs beyond one.
    variable_surplus: [u32; 2],
}

#[inline]
fn hash(functor: u32, arguments: &[Term]) -> u64 {
    let mix = |hash: u64, number: u32| {
        hash.wrapping_add(number.into()).wrapping_mul(0xF135_7AEA_2E62_A9C5)
    };
    arguments.iter().fold(mix(1, functor), |hash, argument| mix(hash, argument.0)).rotate_left(26)
}

#[inline]
fn split(cells: &[Term], term: Term) -> (u32, &[Term]) {
    let start = term.0 as usize;
    let header = &cells[start..start + HEADER];
    (header[0].0, &cells[start + HEADER..][..header[1].0 as usize / 2])
}

impl Terms {
    pub fn add_functor(&mut self, functor: Functor) -> u32 {
        let number = self.functors.insert_full(functor).0 as u32;
        self.weighings.resize(self.functors.len(), Weighing::default());
        number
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

    /// The arguments that are not [erased](Weighing::erased).
    #[inline]
    pub fn shown(&self, application: Term) -> impl DoubleEndedIterator<Item = Term> + Clone {
        let (functor, arguments) = self.split(application);
        let weighing = self.weighings[functor as usize];
        let arguments = arguments.iter().enumerate();
        arguments.filter(move |&(index, _)| weighing.shows(index)).map(|(_, &argument)| argument)
    }

    #[inline]
    pub fn weight(&self, term: Term, scale: Scale) -> u32 {
        match term.as_variable() {
            Some(_) => 1 + self.variable_surplus[scale as usize],
            None => self.cells[term.0 as usize + WEIGHTS + scale as usize].0,
        }
    }

    #[inline]
    fn weigh(&self, functor: u32, arguments: &[Term]) -> [u32; 2] {
        let weighing = self.weighings[functor as usize];
        let [mut order, mut selection] = weighing.weights;
        for (index, &argument) in arguments.iter().enumerate() {
            if weighing.shows(index) {
                order = order.saturating_add(self.weight(argument, Scale::Order));
                selection = selection.saturating_add(self.weight(argument, Scale::Selection));
            } else {
                selection = selection.saturating_add(self.size(argument) / 2);
            }
        }
        [order, selection]
    }

    /// Weighs all terms anew. `fixed` may give one of them another weight for selection.
    pub fn set_weights(
        &mut self,
        weighings: Vec<Weighing>,
        variable: [u32; 2],
        fixed: impl Fn(Term) -> Option<u32>,
    ) {
        (self.weighings, self.variable_surplus) = (weighings, variable.map(|weight| weight - 1));
        let mut start = 0;
        while start < self.cells.len() {
            let (functor, arguments) = self.split(Term(start as u32));
            let ([order, selection], end) =
                (self.weigh(functor, arguments), start + HEADER + arguments.len());
            self.cells[start + WEIGHTS] = Term(order);
            self.cells[start + WEIGHTS + 1] = Term(fixed(Term(start as u32)).unwrap_or(selection));
            start = end;
        }
    }

    /// A number that a search keeps with an application. It starts as 0.
    #[inline]
    pub fn stamp(&self, application: Term) -> u32 {
        self.cells[application.0 as usize + STAMP].0
    }

    #[inline]
    pub fn set_stamp(&mut self, application: Term, stamp: u32) {
        self.cells[application.0 as usize + STAMP] = Term(stamp);
    }

    pub fn mark(&self) -> usize {
        self.cells.len()
    }

    /// Forgets the terms that were made since the mark. Nothing may refer to them any more.
    pub fn release(&mut self, mark: usize) {
        let mut start = mark;
        while start < self.cells.len() {
            let (term, (functor, arguments)) =
                (Term(start as u32), split(&self.cells, Term(start as u32)));
            if let Ok(entry) =
                self.table.find_entry(hash(functor, arguments), |&known| known == term)
            {
                entry.remove();
            }
            start += HEADER + arguments.len();
        }
        self.cells.truncate(mark);
    }

    pub fn apply(&mut self, functor: u32, arguments: &[Term]) -> Term {
        let key = hash(functor, arguments);
        // Comparing slices would call `memcmp`, which costs more than these few numbers.
        let is_same = |&term: &Term| {
            let (own, parts) = self.split(term);
            own == functor
                && parts.len() == arguments.len()
                && parts.iter().zip(arguments).all(|(a, b)| a == b)
        };
        if let Some(&known) = self.table.find(key, is_same) {
            return known;
        }
        let term = Term(self.cells.len() as u32);
        let is_ground = arguments.iter().all(|&argument| self.is_ground(argument));
        let size = arguments
            .iter()
            .fold(1_u32, |size, &argument| size.saturating_add(self.size(argument)));
        let [order, selection] = self.weigh(functor, arguments);
        let shape = arguments.len() as u32 * 2 + u32::from(is_ground);
        self.cells.extend([functor, shape, size, order, selection, 0].map(Term));
        self.cells.extend(arguments);
        self.table.insert_unique(key, term, |&term| {
            let (functor, arguments) = split(&self.cells, term);
            hash(functor, arguments)
        });
        term
    }

    pub fn contains(&self, term: Term, part: Term) -> bool {
        term == part
            || self.size(term) > self.size(part)
                && self.arguments(term).iter().any(|&argument| self.contains(argument, part))
    }

    /// Calls `visit` on each occurrence of a variable.
    pub fn each_variable(&self, term: Term, visit: &mut impl FnMut(u32)) {
        match term.as_variable() {
            Some(number) => visit(number),
            None if self.is_ground(term) => {}
            None => self
                .arguments(term)
                .iter()
                .for_each(|&argument| self.each_variable(argument, visit)),
        }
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
            _ => Sort::BOOLEAN,
        }
    }
}

/// The numbering of a clause's variables, to start [`Terms::import`] with.
pub fn numbering(variables: &[Id]) -> FxHashMap<Id, Term> {
    variables.iter().copied().zip((0..).map(Term::variable)).collect()
}
