//! The conclusions of the generating rules of superposition.

use std::cmp::Ordering;

use super::clause::{ClauseId, Place, Rule};
use super::store::ClauseStore;
use super::workspace::Workspace;
use crate::shared::Literal;

/// Applies a rule, and leaves its unifier in the bindings. New variables count from zero.
pub fn conclude(
    space: &mut Workspace,
    clauses: &ClauseStore,
    rule: Rule,
    conclusion: &mut Vec<Literal>,
) -> Option<()> {
    let [Some((first, _)), second] = clauses.premises(rule) else { return None };
    let (second, offset) = second.unwrap_or((first, 0));
    space.bindings.undo(0);
    space.bindings.reserve(offset + clauses[second].variables);
    space.renaming.clear();
    conclusion.clear();
    let (atom, terms) = (|place| clauses.literal(place).atom, &mut space.terms);
    let (own, other) = match rule {
        Rule::Input(_) | Rule::Copy(_) | Rule::Case | Rule::AllCases => return None,
        Rule::Resolution(own, other) if own.side == 1 => {
            (terms.apply(terms.functor(atom(own)), &clauses.sides(terms, own)), atom(other))
        }
        Rule::Resolution(own, other) => (atom(own), atom(other)),
        Rule::Superposition { from, subterm, .. } => (clauses.sides(terms, from)[0], subterm),
        Rule::Factoring(place, literal) => (atom(place), atom(Place { literal, ..place })),
        Rule::EqualityResolution(place) => clauses.sides(terms, place).into(),
        Rule::EqualityFactoring(place, literal, side) => {
            [place, Place { literal, side, ..place }].map(|at| clauses.sides(terms, at)[0]).into()
        }
    };
    space.work += 6;
    space.bindings.unify(&space.terms, own.at(0), other.at(offset)).then_some(())?;
    let mut copier = Copier { space, clauses, conclusion };
    match rule {
        Rule::Resolution(own, other) => {
            copier.rest(first, Some(own.literal), 0);
            copier.rest(second, Some(other.literal), offset);
        }
        Rule::Superposition { from, .. } => copier.superposition(from, second, offset)?,
        Rule::Factoring(place, _) | Rule::EqualityResolution(place) => {
            copier.rest(first, Some(place.literal), 0)
        }
        Rule::EqualityFactoring(place, literal, side) => {
            copier.rest(first, Some(place.literal), 0);
            let sides = [place, Place { literal, side, ..place }]
                .map(|place| space.copy(clauses.sides(&space.terms, place)[1].at(0)));
            let atom = space.terms.apply(space.terms.functor(atom(place)), &sides);
            conclusion.push(Literal { atom, is_positive: false, ..clauses.literal(place) });
        }
        Rule::Input(_) | Rule::Copy(_) | Rule::Case | Rule::AllCases => {}
    }
    Some(())
}

/// Adds instances of the premises' literals to a conclusion.
struct Copier<'a> {
    space: &'a mut Workspace,
    clauses: &'a ClauseStore,
    conclusion: &'a mut Vec<Literal>,
}

impl Copier<'_> {
    fn rest(&mut self, clause: ClauseId, except: Option<u32>, offset: u32) {
        for (&literal, position) in self.clauses[clause].literals.iter().zip(0..) {
            if except != Some(position) {
                let atom = self.space.copy(literal.atom.at(offset));
                self.conclusion.push(Literal { atom, ..literal });
            }
        }
    }

    fn superposition(&mut self, from: Place, into: ClauseId, offset: u32) -> Option<()> {
        let sides = self.clauses.sides(&self.space.terms, from);
        let [old, new] = sides.map(|side| self.space.copy(side.at(0)));
        if !self.clauses.literal(from).is_oriented
            && (old == new || self.space.is_greater(new, old))
        {
            return None;
        }
        self.rest(into, None, offset);
        // The instance of a unit may be oriented, and then only its greater side need be rewritten.
        if let [unit @ Literal { is_equation: true, is_oriented: false, .. }] = self.conclusion[..]
        {
            let [left, right] = unit.sides(&self.space.terms);
            let greater = match self.space.order.compare(&self.space.terms, left, right) {
                Some(Ordering::Greater) => Some(left),
                order => order.map(|_| right),
            };
            if greater.is_some_and(|side| !self.space.terms.contains(side, old)) {
                return None;
            }
        }
        for literal in self.conclusion.iter_mut() {
            literal.atom = self.space.replace(literal.atom, old, new);
        }
        self.rest(from.clause, Some(from.literal), 0);
        Some(())
    }
}
