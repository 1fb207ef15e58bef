//! Subsumption, and resolution steps whose conclusion subsumes a premise.

use super::clause::{ClauseId, Literal, Simplification};
use super::{Saturation, Term};
use crate::shared::Fingerprint;

/// Matching one clause into another takes exponential time at worst.
const MATCHING_STEPS: u32 = 400;

/// Bloom filters that an instance of a clause must cover.
#[derive(Clone, Copy, Default)]
pub struct Features {
    /// Predicates with their signs, in neighbouring bits.
    literals: u64,
    /// Functions, and pairs of a functor and its argument's functor.
    symbols: u64,
}

impl Features {
    fn is_within(self, other: Features) -> bool {
        self.symbols & !other.symbols == 0 && self.literals & !other.literals == 0
    }

    /// The same, except that one predicate may have the other sign.
    fn is_nearly_within(self, other: Features) -> bool {
        const EVEN: u64 = 0x5555_5555_5555_5555;
        let missing = self.literals & !other.literals;
        self.symbols & !other.symbols == 0
            && missing & missing.wrapping_sub(1) == 0
            && ((missing & EVEN) << 1 | (missing >> 1) & EVEN) & !other.literals == 0
    }
}

#[derive(Clone, Copy)]
pub struct Active {
    pub features: Features,
    pub clause: ClauseId,
    pub length: u32,
}

#[derive(Clone, Copy)]
pub struct Unit {
    fingerprint: Fingerprint,
    literal: Literal,
    pub clause: ClauseId,
}

/// How one clause bears on another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Subsumes,
    /// It resolves away the literal at this position.
    Shortens(usize),
}

impl Saturation {
    pub(super) fn features(&self, literals: &[Literal]) -> Features {
        let mut features = Features::default();
        for literal in literals {
            let functor = self.terms.functor(literal.atom);
            features.literals |= 1 << (functor % 32 * 2 + u32::from(literal.is_positive));
            self.add_symbols(literal.atom, !literal.is_equation, &mut features.symbols);
        }
        features
    }

    fn add_symbols(&self, term: Term, has_positions: bool, bits: &mut u64) {
        let (parent, arguments) = self.terms.split(term);
        for (&argument, position) in arguments.iter().zip(1..) {
            if argument.as_variable().is_none() {
                let key = self.terms.functor(argument)
                    + 257 * parent
                    + 7919 * position * u32::from(has_positions);
                *bits |= 1 << (key.wrapping_mul(0x9E37_79B9) >> 26);
                self.add_symbols(argument, true, bits);
            }
        }
    }

    pub(super) fn add_unit(&mut self, clause: ClauseId) {
        let literal = self.clauses[clause as usize].literals[0];
        let functor = self.terms.functor(literal.atom);
        let mut atoms = vec![literal.atom];
        if literal.is_equation {
            let [left, right] = literal.sides(&self.terms);
            atoms.push(self.terms.apply(functor, &[right, left]));
        }
        for atom in atoms {
            let fingerprint = Fingerprint::of(&self.terms, atom);
            self.units[functor as usize].push(Unit {
                fingerprint,
                literal: Literal { atom, ..literal },
                clause,
            });
        }
    }

    /// Drops the literals that active units refute. False if one subsumes the clause.
    pub(super) fn apply_units(
        &mut self,
        literals: &mut Vec<Literal>,
        log: &mut Vec<Simplification>,
    ) -> bool {
        for position in (0..literals.len()).rev() {
            let literal = literals[position];
            let units = &self.units[self.terms.functor(literal.atom) as usize];
            if units.is_empty() {
                continue;
            }
            self.work += 3 + units.len() as u64 / 8;
            let fingerprint = Fingerprint::of(&self.terms, literal.atom);
            let found = units
                .iter()
                .filter(|unit| unit.fingerprint.may_generalise(fingerprint))
                .find(|unit| {
                    self.work += 2;
                    self.bindings.undo(0);
                    self.bindings.matches(&self.terms, unit.literal.atom, literal.atom)
                });
            match found {
                Some(unit) if unit.literal.is_positive == literal.is_positive => {
                    log.push(Simplification::Subsume { by: unit.clause });
                    return false;
                }
                Some(unit) => log.push(Simplification::Resolve {
                    by: unit.clause,
                    removed: literals.remove(position),
                }),
                None => {}
            }
        }
        true
    }

    /// The same with the longer active clauses.
    pub(super) fn apply_clauses(
        &mut self,
        literals: &mut Vec<Literal>,
        log: &mut Vec<Simplification>,
    ) -> bool {
        let features = self.features(literals);
        self.work += self.active.len() as u64 / 6;
        for index in 0..self.active.len() {
            let other = self.active[index];
            if other.length < 2
                || other.length as usize > literals.len()
                || !other.features.is_nearly_within(features)
            {
                continue;
            }
            match self.compare_clauses(other.clause, literals, other.features.is_within(features)) {
                Some(Verdict::Subsumes) => {
                    log.push(Simplification::Subsume { by: other.clause });
                    return false;
                }
                Some(Verdict::Shortens(position)) => {
                    log.push(Simplification::Resolve {
                        by: other.clause,
                        removed: literals.remove(position),
                    });
                }
                None => {}
            }
        }
        true
    }

    /// The active clauses that a new one subsumes or shortens.
    pub(super) fn victims(&mut self, general: Active) -> Vec<(ClauseId, Verdict)> {
        self.work += self.active.len() as u64 / 6;
        let mut victims = Vec::new();
        for index in 0..self.active.len() {
            let other = self.active[index];
            if general.length <= other.length && general.features.is_nearly_within(other.features) {
                let literals = self.clauses[other.clause as usize].literals.clone();
                let verdict = self.compare_clauses(
                    general.clause,
                    &literals,
                    general.features.is_within(other.features),
                );
                victims.extend(verdict.map(|verdict| (other.clause, verdict)));
            }
        }
        victims
    }

    fn compare_clauses(
        &mut self,
        general: ClauseId,
        special: &[Literal],
        may_subsume: bool,
    ) -> Option<Verdict> {
        if may_subsume && self.embeds(general, special, None) {
            return Some(Verdict::Subsumes);
        }
        (0..special.len().min(64)).find_map(|position| {
            let literal = special[position];
            let functor = self.terms.functor(literal.atom);
            let is_complement = |own: &Literal| {
                own.is_positive != literal.is_positive && self.terms.functor(own.atom) == functor
            };
            let has_complement = self.clauses[general as usize].literals.iter().any(is_complement);
            (has_complement && self.embeds(general, special, Some(position)))
                .then_some(Verdict::Shortens(position))
        })
    }

    /// Matches the literals of a clause to different ones of `special`, of which one may count
    /// with the other sign. The matcher is left in the bindings.
    pub(super) fn embeds(
        &mut self,
        general: ClauseId,
        special: &[Literal],
        flipped: Option<usize>,
    ) -> bool {
        self.bindings.undo(0);
        let mut matcher = Matcher {
            terms: &self.terms,
            bindings: &mut self.bindings,
            special,
            flipped,
            steps: 0,
        };
        let found =
            special.len() <= 64 && matcher.embed(&self.clauses[general as usize].literals, 0);
        self.work += 2 + u64::from(matcher.steps) * 3 / 2;
        found
    }
}

struct Matcher<'a> {
    terms: &'a super::Terms,
    bindings: &'a mut super::Bindings,
    special: &'a [Literal],
    flipped: Option<usize>,
    steps: u32,
}

impl Matcher<'_> {
    fn embed(&mut self, general: &[Literal], taken: u64) -> bool {
        let Some((&own, rest)) = general.split_last() else { return true };
        let (mark, functor) = (self.bindings.mark(), self.terms.functor(own.atom));
        for (position, other) in self.special.iter().enumerate() {
            let sign = other.is_positive != (self.flipped == Some(position));
            if sign != own.is_positive
                || self.terms.functor(other.atom) != functor
                || taken >> position & 1 == 1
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
