//! One array of bindings with a trail. A clause is copied by giving it a new offset.

use super::fingerprint::Fingerprint;
use super::terms::{Placed, Term, Terms};

const UNBOUND: Placed = Placed { term: Term(u32::MAX), offset: 0 };

#[derive(Default)]
pub struct Bindings {
    slots: Vec<Placed>,
    trail: Vec<u32>,
    /// While no older variable can lead to a variable of the newest copy: that copy's offset.
    unreachable_from: Option<u32>,
    /// The arguments of the terms that are being built.
    scratch: Vec<Term>,
    /// Nodes visited by occurs checks and copies, whose cost has no bound.
    pub work: u64,
}

impl Bindings {
    #[inline]
    pub fn reserve(&mut self, variables: u32) {
        if self.slots.len() < variables as usize {
            self.slots.resize(2 * variables as usize, UNBOUND);
        }
    }

    #[inline]
    pub fn mark(&self) -> u32 {
        self.trail.len() as u32
    }

    #[inline]
    pub fn undo(&mut self, mark: u32) {
        while self.trail.len() > mark as usize {
            if let Some(slot) = self.trail.pop() {
                self.slots[slot as usize] = UNBOUND;
            }
        }
    }

    /// Whether a variable below `bound` has been bound since the mark.
    #[inline]
    pub fn binds_below(&self, mark: u32, bound: u32) -> bool {
        self.trail[mark as usize..].iter().any(|&slot| slot < bound)
    }

    #[inline]
    pub fn bind(&mut self, slot: usize, value: Placed) {
        self.slots[slot] = value;
        self.trail.push(slot as u32);
    }

    /// The application or unbound variable that a term stands for.
    #[inline]
    pub fn follow(&self, mut placed: Placed) -> Placed {
        while let Some(slot) = placed.slot() {
            let value = self.slots[slot];
            if value.term == UNBOUND.term {
                break;
            }
            placed = value;
        }
        placed
    }

    #[inline]
    pub fn fingerprint(&self, terms: &Terms, application: Placed) -> Fingerprint {
        Fingerprint::through(terms, application, |placed| self.follow(placed))
    }

    /// Unifies two applications of one functor. A failure leaves bindings for the caller to undo.
    pub fn unify_arguments(&mut self, terms: &Terms, first: Placed, second: Placed) -> bool {
        let mut pairs = terms.split(first.term).1.iter().zip(terms.split(second.term).1);
        pairs.all(|(own, other)| self.unify(terms, own.at(first.offset), other.at(second.offset)))
    }

    /// The same, where the variables from `fresh` on are unbound and occur in no binding.
    #[inline]
    pub fn unify_with_fresh(
        &mut self,
        terms: &Terms,
        first: Placed,
        second: Placed,
        fresh: u32,
    ) -> bool {
        self.unreachable_from = Some(fresh);
        let unifies = self.unify_arguments(terms, first, second);
        self.unreachable_from = None;
        unifies
    }

    #[inline]
    pub fn unify(&mut self, terms: &Terms, first: Placed, second: Placed) -> bool {
        let (first, second) = (self.follow(first), self.follow(second));
        let (slot, value) = match (first.slot(), second.slot()) {
            // The younger variable is bound, so older goals stay as they were.
            (Some(own), Some(other)) => {
                if own != other {
                    self.bind(own.max(other), if own > other { second } else { first });
                }
                return true;
            }
            (Some(slot), None) => (slot, second),
            (None, Some(slot)) => (slot, first),
            (None, None)
                if first.term == second.term
                    && (first.offset == second.offset || terms.is_ground(first.term)) =>
            {
                return true;
            }
            (None, None) => {
                return terms.functor(first.term) == terms.functor(second.term)
                    && self.unify_arguments(terms, first, second);
            }
        };
        // Most bindings give an old term to a fresh variable, which cannot occur in it.
        let is_safe = self
            .unreachable_from
            .is_some_and(|fresh| slot >= fresh as usize && value.offset < fresh);
        if !is_safe && !terms.is_ground(value.term) {
            if self.occurs(terms, slot, value) {
                return false;
            }
            self.unreachable_from
                .take_if(|&mut fresh| slot < fresh as usize && value.offset >= fresh);
        }
        self.bind(slot, value);
        true
    }

    fn occurs(&mut self, terms: &Terms, slot: usize, application: Placed) -> bool {
        self.work += 1;
        terms.split(application.term).1.iter().any(|argument| {
            let argument = self.follow(argument.at(application.offset));
            match argument.slot() {
                Some(found) => found == slot,
                None => !terms.is_ground(argument.term) && self.occurs(terms, slot, argument),
            }
        })
    }

    /// The number of symbols and variables under the bindings, as far as `fuel` lasts.
    pub fn size(&self, terms: &Terms, placed: Placed, fuel: &mut u32) -> u32 {
        let Some(rest) = fuel.checked_sub(1) else { return 0 };
        *fuel = rest;
        let placed = self.follow(placed);
        let arguments = terms.arguments(placed.term).iter();
        1 + arguments
            .map(|argument| self.size(terms, argument.at(placed.offset), fuel))
            .sum::<u32>()
    }

    /// Whether two applications of one functor are the same under the bindings.
    pub fn same_arguments(&self, terms: &Terms, first: Placed, second: Placed) -> bool {
        terms.split(first.term).1.iter().zip(terms.split(second.term).1).all(|(own, other)| {
            let (own, other) =
                (self.follow(own.at(first.offset)), self.follow(other.at(second.offset)));
            match (own.slot(), other.slot()) {
                (None, None)
                    if own.term == other.term
                        && (own.offset == other.offset || terms.is_ground(own.term)) =>
                {
                    true
                }
                (None, None) => {
                    terms.functor(own.term) == terms.functor(other.term)
                        && self.same_arguments(terms, own, other)
                }
                (own, other) => own == other,
            }
        })
    }

    /// Binds the variables of `pattern` so that it becomes `instance`, whose variables stay.
    /// Read the result with [`Bindings::matched`], since the two share their numbers.
    #[inline]
    pub fn matches(&mut self, terms: &Terms, pattern: Term, instance: Term) -> bool {
        if let Some(number) = pattern.as_variable() {
            let value = self.slots[number as usize].term;
            if value == UNBOUND.term {
                self.bind(number as usize, instance.at(0));
            }
            return value == UNBOUND.term || value == instance;
        }
        if terms.is_ground(pattern) || instance.as_variable().is_some() {
            return pattern == instance;
        }
        self.matches_application(terms, pattern, instance)
    }

    fn matches_application(&mut self, terms: &Terms, pattern: Term, instance: Term) -> bool {
        let ((own, patterns), (other, instances)) = (terms.split(pattern), terms.split(instance));
        own == other
            && patterns
                .iter()
                .zip(instances)
                .all(|(&pattern, &instance)| self.matches(terms, pattern, instance))
    }

    /// The instance of a pattern after matching, unless one of its variables was not matched.
    pub fn matched(&mut self, terms: &mut Terms, pattern: Term) -> Option<Term> {
        if let Some(number) = pattern.as_variable() {
            return Some(self.slots[number as usize].term).filter(|&value| value != UNBOUND.term);
        }
        if terms.is_ground(pattern) {
            return Some(pattern);
        }
        self.rebuild(terms, pattern, |this, terms, argument| this.matched(terms, argument))
    }

    /// The term under the bindings, with what `open` gives for each unbound variable.
    pub fn copy(
        &mut self,
        terms: &mut Terms,
        placed: Placed,
        open: &mut impl FnMut(usize) -> Term,
    ) -> Term {
        let placed = self.follow(placed);
        match placed.slot() {
            Some(slot) => open(slot),
            None if terms.is_ground(placed.term) => placed.term,
            None => {
                let copy = |this: &mut Self, terms: &mut Terms, argument: Term| {
                    Some(this.copy(terms, argument.at(placed.offset), open))
                };
                self.rebuild(terms, placed.term, copy).unwrap_or(placed.term)
            }
        }
    }

    /// An application with each argument mapped, unless one of them has no image.
    #[inline]
    pub fn rebuild(
        &mut self,
        terms: &mut Terms,
        application: Term,
        mut map: impl FnMut(&mut Self, &mut Terms, Term) -> Option<Term>,
    ) -> Option<Term> {
        self.work += 2;
        let base = self.scratch.len();
        let (functor, arity) = (terms.functor(application), terms.split(application).1.len());
        let is_whole = (0..arity).all(|position| {
            let argument = terms.split(application).1[position];
            map(self, terms, argument).map(|image| self.scratch.push(image)).is_some()
        });
        let rebuilt = is_whole.then(|| terms.apply(functor, &self.scratch[base..]));
        self.scratch.truncate(base);
        rebuilt
    }
}
