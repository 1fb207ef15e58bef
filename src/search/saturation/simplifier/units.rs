//! The active clauses of one literal, which subsume a clause or remove a literal from it.

use crate::search::saturation::clause::{ClauseId, Simplification};
use crate::search::saturation::store::Draft;
use crate::search::saturation::workspace::Workspace;
use crate::shared::{Fingerprint, Index, Literal, Terms};

pub struct Units(Index<(ClauseId, Literal)>);

impl Units {
    pub fn new(functors: usize) -> Units {
        Units(Index::new(functors))
    }

    pub fn add(&mut self, terms: &mut Terms, id: ClauseId, literal: Literal) {
        let functor = terms.functor(literal.atom);
        let turned = literal.is_equation.then(|| {
            let [left, right] = literal.sides(terms);
            terms.apply(functor, &[right, left])
        });
        for atom in [literal.atom].into_iter().chain(turned) {
            self.0.insert(functor, Fingerprint::of(terms, atom), (id, Literal { atom, ..literal }));
        }
    }

    pub fn remove(&mut self, terms: &Terms, id: ClauseId, literal: Literal) {
        self.0.retain(terms.functor(literal.atom), |&(other, _)| other != id);
    }

    /// Drops the literals that they refute. False if one subsumes the clause.
    pub fn apply(&self, space: &mut Workspace, draft: &mut Draft) -> bool {
        for position in (0..draft.literals.len()).rev() {
            let literal = draft.literals[position];
            let functor = space.terms.functor(literal.atom);
            if self.0.count(functor) == 0 {
                continue;
            }
            space.work += 3 + self.0.count(functor) / 8;
            let mut candidates =
                self.0.generalisations(functor, Fingerprint::of(&space.terms, literal.atom));
            let found = candidates.find(|(_, unit)| {
                space.work += 2;
                space.bindings.undo(0);
                space.bindings.matches(&space.terms, unit.atom, literal.atom)
            });
            let Some((by, unit)) = found else { continue };
            if unit.is_positive == literal.is_positive {
                draft.log.push(Simplification::Subsume { by });
                return false;
            }
            draft
                .log
                .push(Simplification::Resolve { by, removed: draft.literals.remove(position) });
        }
        true
    }
}
