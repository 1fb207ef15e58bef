//! Equations that follow from associativity and commutativity alone.
//!
//! Those laws and left commutativity rewrite every ground instance of such an equation to a trivial
//! one, so it is redundant. Without this, a search drowns in permutations.

use crate::search::saturation::workspace::Workspace;
use crate::shared::{Literal, Term, Terms};

const COMMUTATIVE: u8 = 1;
const ASSOCIATIVE: u8 = 2;
/// The laws themselves have sides of this size, and have to stay.
const SIZE_OF_LAWS: u32 = 5;

/// By functor, the laws that hold for it.
#[derive(Default)]
pub struct Laws(Vec<u8>);

/// The arguments of `f(s, t)`.
fn pair(terms: &Terms, term: Term, functor: u32) -> Option<[Term; 2]> {
    let pair = <[Term; 2]>::try_from(terms.arguments(term)).ok()?;
    (terms.functor(term) == functor).then_some(pair)
}

impl Laws {
    /// Looks whether an equation that always holds is one of them.
    pub fn note(&mut self, terms: &Terms, equation: Literal) {
        let [left, right] = equation.sides(terms);
        let Some(functor) = left.as_variable().is_none().then(|| terms.functor(left)) else {
            return;
        };
        let are_apart = |all: &[Term]| {
            (0..all.len())
                .all(|at| all[at].as_variable().is_some() && !all[..at].contains(&all[at]))
        };
        let associates = |[inner, z]: [Term; 2], [first, rest]: [Term; 2]| {
            pair(terms, inner, functor).is_some_and(|[x, y]| {
                are_apart(&[x, y, z]) && first == x && pair(terms, rest, functor) == Some([y, z])
            })
        };
        let law = match (pair(terms, left, functor), pair(terms, right, functor)) {
            (Some([x, y]), Some(turned)) if turned == [y, x] && are_apart(&turned) => COMMUTATIVE,
            (Some(own), Some(other)) if associates(own, other) || associates(other, own) => {
                ASSOCIATIVE
            }
            _ => return,
        };
        self.0.resize(terms.functor_count(), 0);
        self.0[functor as usize] |= law;
    }

    fn of(&self, functor: u32) -> u8 {
        self.0.get(functor as usize).copied().unwrap_or(0)
    }

    pub fn imply(&self, space: &mut Workspace, literal: Literal) -> bool {
        if self.0.is_empty() || !literal.is_equation || !literal.is_positive {
            return false;
        }
        let [left, right] = literal.sides(&space.terms);
        let size = space.terms.size(left);
        // Comparing hashes can only drop a clause by chance, which no proof minds.
        size > SIZE_OF_LAWS && size == space.terms.size(right) && {
            space.work += 2 * u64::from(size);
            self.hash(&space.terms, left) == self.hash(&space.terms, right)
        }
    }

    /// One that the laws do not change.
    fn hash(&self, terms: &Terms, term: Term) -> u64 {
        let mix =
            |value: u64| (value ^ value >> 31).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
        if term.as_variable().is_some() {
            return mix(mix(term.0.into()));
        }
        let (functor, arguments) = terms.split(term);
        let hashes = arguments.iter().map(|&argument| self.hash(terms, argument));
        let below = match self.of(functor) {
            0 | ASSOCIATIVE => hashes.fold(1, |all, own| mix(all).wrapping_add(own)),
            COMMUTATIVE => hashes.fold(0, u64::wrapping_add),
            _ => self.sum_of_operands(terms, term, functor),
        };
        mix(mix(below).wrapping_add(functor.into()))
    }

    fn sum_of_operands(&self, terms: &Terms, term: Term, functor: u32) -> u64 {
        match pair(terms, term, functor) {
            Some(parts) => parts
                .map(|part| self.sum_of_operands(terms, part, functor))
                .into_iter()
                .fold(0, u64::wrapping_add),
            None => self.hash(terms, term),
        }
    }
}
