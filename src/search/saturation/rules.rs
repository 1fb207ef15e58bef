//! The conclusions of the generating rules of superposition.

use super::clause::{ClauseId, Literal, Place, Rule};
use super::{Saturation, Term};
use crate::search::connection::matrix::NONE;
use crate::shared::Placed;

impl Saturation {
    pub(super) fn literal(&self, place: Place) -> Literal {
        self.clauses[place.clause as usize].literals[place.literal as usize]
    }

    /// The named side of an equation, then the other.
    pub(super) fn sides(&self, place: Place) -> [Term; 2] {
        let sides = self.literal(place).sides(&self.terms);
        [sides[place.side as usize], sides[1 - place.side as usize]]
    }

    /// The premises of a rule, each with the offset of its variables.
    pub(super) fn premises(&self, rule: Rule) -> [Option<(ClauseId, u32)>; 2] {
        let pair = |first: ClauseId, second| {
            [Some((first, 0)), Some((second, self.clauses[first as usize].variables))]
        };
        match rule {
            Rule::Input(_) | Rule::Case | Rule::AllCases => [None, None],
            Rule::Copy(clause) => [Some((clause, 0)), None],
            Rule::Resolution(first, second) => pair(first.clause, second.clause),
            Rule::Superposition { from, into, .. } => pair(from.clause, into),
            Rule::Factoring(place, _)
            | Rule::EqualityResolution(place)
            | Rule::EqualityFactoring(place, ..) => [Some((place.clause, 0)), None],
        }
    }

    /// Applies a rule, and leaves its unifier in the bindings. New variables count from zero.
    pub(super) fn conclude(&mut self, rule: Rule, conclusion: &mut Vec<Literal>) -> Option<()> {
        let [Some((first, _)), second] = self.premises(rule) else { return None };
        let (second, offset) = second.unwrap_or((first, 0));
        self.bindings.undo(0);
        self.bindings.reserve(offset + self.clauses[second as usize].variables);
        self.renaming.clear();
        conclusion.clear();
        let (own, other) = match rule {
            Rule::Input(_) | Rule::Copy(_) | Rule::Case | Rule::AllCases => return None,
            Rule::Resolution(own, other) if own.side == 1 => {
                let functor = self.terms.functor(self.literal(own).atom);
                (self.terms.apply(functor, &self.sides(own)), self.literal(other).atom)
            }
            Rule::Resolution(own, other) => (self.literal(own).atom, self.literal(other).atom),
            Rule::Superposition { from, subterm, .. } => (self.sides(from)[0], subterm),
            Rule::Factoring(place, literal) => {
                (self.literal(place).atom, self.literal(Place { literal, ..place }).atom)
            }
            Rule::EqualityResolution(place) => self.sides(place).into(),
            Rule::EqualityFactoring(place, literal, side) => {
                (self.sides(place)[0], self.sides(Place { literal, side, ..place })[0])
            }
        };
        self.work += 6;
        self.bindings.unify(&self.terms, own.at(0), other.at(offset)).then_some(())?;
        match rule {
            Rule::Resolution(own, other) => {
                self.copy_rest(first, own.literal, 0, conclusion);
                self.copy_rest(second, other.literal, offset, conclusion);
            }
            Rule::Superposition { from, .. } => {
                let [old, new] = self.sides(from).map(|side| self.copy(side.at(0)));
                if !self.literal(from).is_oriented
                    && (old == new || self.order.is_greater(&self.terms, new, old))
                {
                    return None;
                }
                self.copy_rest(second, NONE, offset, conclusion);
                for literal in conclusion.iter_mut() {
                    literal.atom = self.replace(literal.atom, old, new);
                }
                self.copy_rest(first, from.literal, 0, conclusion);
            }
            Rule::Factoring(place, _) | Rule::EqualityResolution(place) => {
                self.copy_rest(first, place.literal, 0, conclusion)
            }
            Rule::EqualityFactoring(place, literal, side) => {
                self.copy_rest(first, place.literal, 0, conclusion);
                let sides = [place, Place { literal, side, ..place }]
                    .map(|place| self.copy(self.sides(place)[1].at(0)));
                let atom = self.terms.apply(self.terms.functor(self.literal(place).atom), &sides);
                conclusion.push(Literal { atom, is_positive: false, ..self.literal(place) });
            }
            Rule::Input(_) | Rule::Copy(_) | Rule::Case | Rule::AllCases => {}
        }
        Some(())
    }

    pub(super) fn copy(&mut self, placed: Placed) -> Term {
        let renaming = &mut self.renaming;
        self.bindings.copy(&mut self.terms, placed, &mut |slot| {
            let number = renaming.iter().position(|&known| known == slot).unwrap_or_else(|| {
                renaming.push(slot);
                renaming.len() - 1
            });
            Term::variable(number as u32)
        })
    }

    fn copy_rest(
        &mut self,
        clause: ClauseId,
        except: u32,
        offset: u32,
        conclusion: &mut Vec<Literal>,
    ) {
        for position in
            (0..self.clauses[clause as usize].literals.len()).filter(|&at| at != except as usize)
        {
            let literal = self.clauses[clause as usize].literals[position];
            conclusion.push(Literal { atom: self.copy(literal.atom.at(offset)), ..literal });
        }
    }

    /// The term with `new` for every occurrence of `old`.
    pub(super) fn replace(&mut self, term: Term, old: Term, new: Term) -> Term {
        fn walk(
            bindings: &mut super::Bindings,
            terms: &mut super::Terms,
            term: Term,
            old: Term,
            new: Term,
        ) -> Option<Term> {
            match term {
                _ if term == old => Some(new),
                _ if terms.size(term) <= terms.size(old) => Some(term),
                _ => bindings.rebuild(terms, term, |bindings, terms, argument| {
                    walk(bindings, terms, argument, old, new)
                }),
            }
        }
        walk(&mut self.bindings, &mut self.terms, term, old, new).unwrap_or(term)
    }
}
