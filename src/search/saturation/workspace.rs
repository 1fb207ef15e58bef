//! What every part of the loop works with: terms, one set of bindings, the order, and a work count.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::census::Usage;
use super::clause::{ClauseId, Simplification};
use super::order::Order;
use crate::shared::{Bindings, Literal, Placed, Term, Terms, subsumption};

pub struct Workspace {
    pub terms: Terms,
    pub bindings: Bindings,
    pub order: Order,
    /// By functor.
    pub usages: Vec<Usage>,
    /// The slots of the bindings that the variables of the last conclusion stand for.
    pub renaming: Vec<usize>,
    /// Whether the input has a positive equation. If not, no term is ever replaced.
    pub has_equations: bool,
    /// Constants that stand for variables, least first.
    pub placeholders: [Term; 5],
    /// The functor of tuples.
    pub tuple: u32,
    pub work: u64,
}

impl Workspace {
    pub fn take_work(&mut self) -> u64 {
        [&mut self.work, &mut self.bindings.work, &mut self.order.work]
            .map(std::mem::take)
            .iter()
            .sum()
    }

    /// Whether a term is a variable, perhaps under a tag. Such a term fits all of its sort.
    pub fn is_bare(&self, term: Term) -> bool {
        term.as_variable().is_some()
            || self.usages[self.terms.functor(term) as usize].is_tag
                && self.terms.shown(term).all(|inner| inner.as_variable().is_some())
    }

    /// Notes the instance of a clause that has just been matched.
    pub fn matched_instance(&mut self, by: ClauseId, variables: u32) -> Simplification {
        let value = |variable| self.bindings.matched(&mut self.terms, variable).unwrap_or(variable);
        let values: Vec<Term> = (0..variables).map(Term::variable).map(value).collect();
        self.work += 6;
        Simplification::Instance { by, values: self.terms.apply(self.tuple, &values) }
    }

    pub fn is_greater(&mut self, first: Term, second: Term) -> bool {
        self.order.is_greater(&self.terms, first, second)
    }

    /// The term under the bindings, with its variables numbered as in the last conclusion.
    pub fn copy(&mut self, placed: Placed) -> Term {
        let renaming = &mut self.renaming;
        self.bindings.copy(&mut self.terms, placed, &mut |slot| {
            let number = renaming.iter().position(|&known| known == slot).unwrap_or_else(|| {
                renaming.push(slot);
                renaming.len() - 1
            });
            Term::variable(number as u32)
        })
    }

    /// The term with `new` for every occurrence of `old`.
    pub fn replace(&mut self, term: Term, old: Term, new: Term) -> Term {
        fn walk(
            bindings: &mut Bindings,
            terms: &mut Terms,
            term: Term,
            [old, new]: [Term; 2],
        ) -> Option<Term> {
            match term {
                _ if term == old => Some(new),
                _ if terms.size(term) <= terms.size(old) => Some(term),
                _ => bindings.rebuild(terms, term, |bindings, terms, argument| {
                    walk(bindings, terms, argument, [old, new])
                }),
            }
        }
        walk(&mut self.bindings, &mut self.terms, term, [old, new]).unwrap_or(term)
    }

    /// Matches the literals of `general` to different ones of `special`, of which one may count
    /// with the other sign. The matcher is left in the bindings.
    pub fn embeds(
        &mut self,
        general: &[Literal],
        special: &[Literal],
        flipped: Option<usize>,
    ) -> bool {
        let target = subsumption::Target { literals: special, flipped, allows_merging: false };
        target.receives(general, &self.terms, &mut self.bindings, &mut self.work)
    }

    /// Turns equations, and drops repeated and absurd literals. False for a tautology.
    pub fn tidy(&mut self, literals: &mut Vec<Literal>) -> bool {
        let mut is_tautology = false;
        literals.retain_mut(|literal| {
            if !literal.is_equation {
                return true;
            }
            let [left, right] = literal.sides(&self.terms);
            let order = self.order.compare(&self.terms, left, right);
            if order == Some(Less) || order.is_none() && left > right {
                literal.atom = self.terms.apply(self.terms.functor(literal.atom), &[right, left]);
            }
            literal.is_oriented = matches!(order, Some(Less | Greater));
            let is_object = |side: Term| {
                side.as_variable().is_none()
                    && self.usages[self.terms.functor(side) as usize].is_distinct_object
            };
            let is_decided = order == Some(Equal) || is_object(left) && is_object(right);
            is_tautology |= is_decided && literal.is_positive == (left == right);
            !is_decided
        });
        self.work += 4 * literals.len() as u64;
        literals.sort_unstable();
        literals.dedup();
        !is_tautology && !literals.windows(2).any(|pair| pair[0].atom == pair[1].atom)
    }
}
