//! The terms and formulas of a theorem.

use std::fmt;

use copcert_checker::internal::{Head, Id};

use super::{Handle, Sort, Symbol, View};

/// A free variable: a parameter of a lemma or an extension, or an eigenvariable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable<'a>(Handle<'a, Id>);

impl<'a> Variable<'a> {
    pub(super) fn all(view: &'a View<'a>, ids: &[Id]) -> Vec<Variable<'a>> {
        ids.iter().map(|&key| Variable(Handle { view, key })).collect()
    }

    /// A number that no other variable of the theorem has, of whatever sort.
    pub fn id(self) -> usize {
        self.0.key.0 as usize
    }

    /// The user's name for it, where that is known: a capital followed by letters, digits and
    /// underscores. No other free variable of the same lemma or extension has it, but a
    /// [`Binder`] may.
    pub fn name(self) -> &'a str {
        self.0.view.naming.variable(self.0.key)
    }

    /// The sort of its values.
    pub fn sort(self) -> Sort<'a> {
        self.term().sort()
    }

    /// The variable as a term.
    pub fn term(self) -> Term<'a> {
        Term(self.0)
    }
}

/// A term. Its `Debug` form is TPTP that is cut short.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term<'a>(Handle<'a, Id>);

/// The outermost layer of a term.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TermShape<'a> {
    /// A free variable.
    Variable(Variable<'a>),
    /// The variable of a [`Binder`] around the term: 0 means the nearest, 1 the next, and so on.
    Bound(usize),
    /// A function with its arguments, or a constant with none.
    Application(Symbol<'a>, Vec<Term<'a>>),
}

impl<'a> Term<'a> {
    pub(super) fn all(view: &'a View<'a>, ids: &[Id]) -> Vec<Term<'a>> {
        ids.iter().map(|&key| Term(Handle { view, key })).collect()
    }

    /// The sort of its value.
    pub fn sort(self) -> Sort<'a> {
        Sort::new(self.0.view, self.0.store().sort(self.0.key))
    }

    /// Takes it apart.
    pub fn shape(self) -> TermShape<'a> {
        let (Handle { view, key }, store) = (self.0, self.0.store());
        match store.head(key) {
            Head::Variable(..) => TermShape::Variable(Variable(self.0)),
            Head::Bound(index, _) => TermShape::Bound(index as usize),
            Head::Symbol(symbol) => {
                TermShape::Application(Symbol::new(view, symbol), Term::all(view, store.parts(key)))
            }
            _ => unreachable!("the kernel has checked that this is a term"),
        }
    }
}

/// A formula. Two of one theorem are equal exactly if they differ at most in the names of bound
/// variables. Its `Debug` form is TPTP that is cut short.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Formula<'a>(Handle<'a, Id>);

/// The outermost layer of a formula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FormulaShape<'a> {
    /// A predicate with its arguments.
    Atom(Symbol<'a>, Vec<Term<'a>>),
    /// An equation between terms of one sort.
    Equal(Term<'a>, Term<'a>),
    /// A negation.
    Not(Formula<'a>),
    /// A conjunction of any number of parts. With none it is true.
    And(Vec<Formula<'a>>),
    /// A disjunction of any number of parts. With none it is false.
    Or(Vec<Formula<'a>>),
    /// A premise and a conclusion.
    Implies(Formula<'a>, Formula<'a>),
    /// An equivalence.
    Iff(Formula<'a>, Formula<'a>),
    /// A universal quantifier over one variable.
    Forall(Binder<'a>),
    /// An existential quantifier over one variable.
    Exists(Binder<'a>),
}

impl<'a> Formula<'a> {
    pub(super) fn new(view: &'a View<'a>, key: Id) -> Formula<'a> {
        Formula(Handle { view, key })
    }

    /// Takes it apart.
    pub fn shape(self) -> FormulaShape<'a> {
        let (Handle { view, key }, store) = (self.0, self.0.store());
        let parts = store.parts(key);
        let part = |position: usize| Formula::new(view, parts[position]);
        let every_part = || (0..parts.len()).map(part).collect();
        match store.head(key) {
            Head::Symbol(symbol) => {
                FormulaShape::Atom(Symbol::new(view, symbol), Term::all(view, parts))
            }
            Head::Equal => FormulaShape::Equal(Term(part(0).0), Term(part(1).0)),
            Head::Not => FormulaShape::Not(part(0)),
            Head::And => FormulaShape::And(every_part()),
            Head::Or => FormulaShape::Or(every_part()),
            Head::Implies => FormulaShape::Implies(part(0), part(1)),
            Head::Iff => FormulaShape::Iff(part(0), part(1)),
            Head::Forall(_) => FormulaShape::Forall(Binder(self.0)),
            Head::Exists(_) => FormulaShape::Exists(Binder(self.0)),
            Head::Bound(..) | Head::Variable(..) => {
                unreachable!("the kernel has checked that this is a formula")
            }
        }
    }
}

/// A variable together with the formula in which it is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder<'a>(Handle<'a, Id>);

impl<'a> Binder<'a> {
    pub(super) fn new(view: &'a View<'a>, key: Id) -> Binder<'a> {
        Binder(Handle { view, key })
    }

    /// The sort of the variable.
    pub fn sort(self) -> Sort<'a> {
        let sort = self.0.store().head(self.0.key).bound_sort();
        Sort::new(self.0.view, sort.expect("a binder is a quantified formula"))
    }

    /// A name for the variable, if one is known. It is a hint only: binders inside may have the same.
    pub fn name(self) -> Option<&'a str> {
        self.0.view.naming.binders().get(self.0.key)
    }

    /// Outside its own binders, the body has [`TermShape::Bound`] with 0 for the variable.
    pub fn body(self) -> Formula<'a> {
        Formula::new(self.0.view, self.0.store().parts(self.0.key)[0])
    }
}

impl fmt::Debug for Term<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.store().show(self.0.key))
    }
}

impl fmt::Debug for Formula<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.store().show(self.0.key))
    }
}
