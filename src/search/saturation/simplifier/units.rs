//! The clauses of one literal, which subsume a clause or remove a literal from it.

use crate::search::saturation::clause::{ClauseId, Simplification};
use crate::search::saturation::store::{ClauseStore, Draft};
use crate::search::saturation::workspace::Workspace;
use crate::shared::{Index, Literal, Relation, Term};

#[derive(Default)]
pub struct Units {
    atoms: Index<(ClauseId, Literal)>,
    candidates: Vec<(ClauseId, Literal)>,
    /// Whether some equation cannot be oriented, so that rewriting does not do all that it can.
    pub has_unoriented: bool,
}

impl Units {
    pub fn bytes(&self) -> usize {
        self.atoms.bytes()
    }

    pub fn add(&mut self, space: &mut Workspace, id: ClauseId, literal: Literal) {
        self.has_unoriented |= literal.is_equation && literal.is_positive && !literal.is_oriented;
        let turned = literal.is_equation.then(|| literal.turned(&mut space.terms));
        for literal in [literal].into_iter().chain(turned) {
            space.work += self.atoms.insert(&space.terms, literal.atom, (id, literal));
        }
    }

    /// One whose atom is more general, perhaps of a given sign. The matcher is left in the bindings.
    fn find(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        atom: Term,
        sign: Option<bool>,
    ) -> Option<(ClauseId, Literal)> {
        let is_live = |&(id, _): &(ClauseId, Literal)| clauses.simplifies(id);
        self.candidates.clear();
        space.work += 2 + self.atoms.find(
            &space.terms,
            atom,
            Relation::Generalisation,
            is_live,
            &mut self.candidates,
        );
        self.candidates.iter().copied().find(|(_, unit)| {
            space.work += 4;
            space.bindings.undo(0);
            sign.is_none_or(|sign| sign == unit.is_positive)
                && space.bindings.matches(&space.terms, unit.atom, atom)
        })
    }

    /// Drops the literals that they refute. False if one subsumes the clause.
    pub fn apply(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) -> bool {
        for position in (0..draft.literals.len()).rev() {
            let literal = draft.literals[position];
            let found = self.find(space, clauses, literal.atom, None);
            match found.or_else(|| self.find_within(space, clauses, literal)) {
                Some((by, unit)) if unit.is_positive == literal.is_positive => {
                    draft.log.push(Simplification::Subsume { by });
                    return false;
                }
                Some((by, _)) => {
                    draft.log.push(space.matched_instance(by, clauses[by].variables));
                    draft.literals.remove(position);
                }
                None => {}
            }
        }
        true
    }

    /// For `u[s] = u[t]`, an equation that has `s = t` as an instance.
    fn find_within(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        literal: Literal,
    ) -> Option<(ClauseId, Literal)> {
        (self.has_unoriented && literal.is_equation && literal.is_positive).then_some(())?;
        let (equality, mut sides) =
            (space.terms.functor(literal.atom), literal.sides(&space.terms));
        loop {
            sides.iter().all(|side| side.as_variable().is_none()).then_some(())?;
            let [(own, left), (other, right)] = sides.map(|side| space.terms.split(side));
            let mut differing = left.iter().zip(right).filter(|(left, right)| left != right);
            let (&left, &right) =
                differing.next().filter(|_| own == other && differing.next().is_none())?;
            sides = [left, right];
            let sort = |functor| space.usages[functor as usize].sort;
            let inner = sides.into_iter().find(|side| side.as_variable().is_none())?;
            if sort(space.terms.functor(inner)) == sort(equality) {
                let atom = space.terms.apply(equality, &sides);
                if let Some(found) = self.find(space, clauses, atom, Some(true)) {
                    return Some(found);
                }
            }
        }
    }
}
