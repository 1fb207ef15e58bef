//! Matching one clause into another.

use super::bindings::Bindings;
use super::literal::Literal;
use super::terms::{Term, Terms};

/// Matching takes exponential time at worst, so it gives up after so many steps.
const MATCHING_STEPS: u32 = 400;
/// Nothing is matched into a longer clause.
pub const MAX_LITERALS: usize = 64;

/// Bloom filters that an instance of a clause must cover.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(8))]
pub struct Features {
    /// Predicates with their signs, in neighbouring bits.
    literals: u64,
    /// Functions, and pairs of a functor and its argument's functor.
    symbols: u128,
}

impl Features {
    pub fn of(terms: &Terms, literals: &[Literal]) -> Features {
        let mut features = Features::default();
        for literal in literals {
            let functor = terms.functor(literal.atom);
            features.literals |= 1 << (functor % 32 * 2 + u32::from(literal.is_positive));
            features.add_symbols(terms, literal.atom, !literal.is_equation);
        }
        features
    }

    fn add_symbols(&mut self, terms: &Terms, term: Term, has_positions: bool) {
        let (parent, arguments) = terms.split(term);
        for (&argument, position) in arguments.iter().zip(1..) {
            if argument.as_variable().is_none() {
                let key = terms.functor(argument)
                    + 257 * parent
                    + 7919 * position * u32::from(has_positions);
                self.symbols |= 1 << (key.wrapping_mul(0x9E37_79B9) >> 25);
                self.add_symbols(terms, argument, true);
            }
        }
    }

    pub fn is_within(self, other: Features) -> bool {
        self.symbols & !other.symbols == 0 && self.literals & !other.literals == 0
    }

    /// The same, except that one predicate may have the other sign.
    pub fn is_nearly_within(self, other: Features) -> bool {
        const EVEN: u64 = 0x5555_5555_5555_5555;
        let missing = self.literals & !other.literals;
        self.symbols & !other.symbols == 0
            && missing & missing.wrapping_sub(1) == 0
            && ((missing & EVEN) << 1 | (missing >> 1) & EVEN) & !other.literals == 0
    }
}

/// A clause to match into.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub literals: &'a [Literal],
    /// A literal that counts with the other sign.
    pub flipped: Option<usize>,
    /// Whether several literals may be matched to one. That would delete the factors of a clause.
    pub allows_merging: bool,
}

impl Target<'_> {
    /// Whether an instance of `general` is part of it. The matcher is left in the bindings.
    pub fn receives(
        self,
        general: &[Literal],
        terms: &Terms,
        bindings: &mut Bindings,
        work: &mut u64,
    ) -> bool {
        bindings.undo(0);
        let mut matcher = Matcher { terms, bindings, target: self, steps: 0 };
        let found = self.literals.len() <= MAX_LITERALS && matcher.embed(general, 0);
        *work += 2 + u64::from(matcher.steps) * (2 + self.literals.len() as u64 / 6);
        found
    }
}

struct Matcher<'a> {
    terms: &'a Terms,
    bindings: &'a mut Bindings,
    target: Target<'a>,
    steps: u32,
}

impl Matcher<'_> {
    fn embed(&mut self, general: &[Literal], taken: u64) -> bool {
        let Some((&own, rest)) = general.split_last() else { return true };
        let (mark, functor) = (self.bindings.mark(), self.terms.functor(own.atom));
        for (position, other) in self.target.literals.iter().enumerate() {
            let sign = other.is_positive != (self.target.flipped == Some(position));
            if sign != own.is_positive
                || self.terms.functor(other.atom) != functor
                || taken >> position & 1 == 1 && !self.target.allows_merging
            {
                continue;
            }
            for is_turned in [false, true].into_iter().take(1 + usize::from(own.is_equation)) {
                self.steps += 1;
                let fits = if is_turned {
                    let ([left, right], [first, second]) =
                        (own.sides(self.terms), other.sides(self.terms));
                    self.bindings.matches(self.terms, left, second)
                        && self.bindings.matches(self.terms, right, first)
                } else {
                    self.bindings.matches(self.terms, own.atom, other.atom)
                };
                if fits && self.steps < MATCHING_STEPS && self.embed(rest, taken | 1 << position) {
                    return true;
                }
                self.bindings.undo(mark);
            }
        }
        false
    }
}
