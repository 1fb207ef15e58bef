//! A literal over flat terms.

use copcert_checker::internal::{Head, Id, Side, Signed, Store};
use rustc_hash::FxHashMap;

use super::terms::{Term, Terms};

/// Superposition turns an equation so that the greater side, or else the older term, comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub atom: Term,
    pub is_positive: bool,
    pub is_equation: bool,
    /// Whether it is an equation whose first side is greater.
    pub is_oriented: bool,
}

impl Literal {
    /// `known` is as for [`Terms::import`].
    pub fn import(
        store: &Store,
        terms: &mut Terms,
        (side, atom): Signed,
        known: &mut FxHashMap<Id, Term>,
    ) -> Literal {
        Literal {
            atom: terms.import(store, atom, known),
            is_positive: side == Side::Left,
            is_equation: store.head(atom) == Head::Equal,
            is_oriented: false,
        }
    }

    /// An equation with its sides swapped.
    pub fn turned(self, terms: &mut Terms) -> Literal {
        let [left, right] = self.sides(terms);
        Literal { atom: terms.apply(terms.functor(self.atom), &[right, left]), ..self }
    }

    pub fn has_variable_side(self, terms: &Terms) -> bool {
        self.sides(terms).iter().any(|side| side.as_variable().is_some())
    }

    pub fn sides(self, terms: &Terms) -> [Term; 2] {
        let sides = terms.split(self.atom).1;
        [sides[0], sides[1]]
    }

    /// The sides of an equation that may be the greater one in some instance.
    pub fn large_sides(self) -> std::ops::Range<u8> {
        0..if self.is_oriented { 1 } else { 2 }
    }
}
