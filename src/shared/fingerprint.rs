//! A quick test that rules out most pairs of terms that do not unify or match.

use super::terms::{Placed, Term, Terms};

/// A byte for the functor at each of eight positions near the root; a variable leaves a gap.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fingerprint {
    functors: u64,
    known: u64,
}

impl Fingerprint {
    #[inline]
    pub fn may_unify(self, other: Fingerprint) -> bool {
        (self.functors ^ other.functors) & self.known & other.known == 0
    }

    #[inline]
    fn set(&mut self, position: usize, functor: u32) {
        self.functors |= u64::from(functor as u8) << (8 * position);
        self.known |= 0xFF << (8 * position);
    }

    /// Of an application, whose subterms are looked up through `follow`.
    #[inline]
    pub(super) fn through(
        terms: &Terms,
        root: Placed,
        follow: impl Fn(Placed) -> Placed,
    ) -> Fingerprint {
        let mut fingerprint = Fingerprint::default();
        for (position, argument) in terms.split(root.term).1.iter().take(4).enumerate() {
            let argument = follow(argument.at(root.offset));
            if argument.term.as_variable().is_some() {
                continue;
            }
            let (functor, below) = terms.split(argument.term);
            fingerprint.set(position, functor);
            for (inner, term) in below.iter().take(if position < 2 { 2 } else { 0 }).enumerate() {
                let term = follow(term.at(argument.offset)).term;
                if term.as_variable().is_none() {
                    fingerprint.set(4 + 2 * position + inner, terms.functor(term));
                }
            }
        }
        fingerprint
    }

    #[inline]
    pub fn of(terms: &Terms, term: Term) -> Fingerprint {
        Fingerprint::through(terms, term.at(0), |placed| placed)
    }
}
