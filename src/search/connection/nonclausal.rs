//! Decomposition and extension in the nonclausal calculus.
//!
//! The e-clauses of a goal are the top-level clauses, and the clauses of the matrices that its
//! branch passes through. An extension copies one of them, and within it the chain of clauses
//! down to the connected literal. Those frames without their entries are the β-clause.

use super::clausal::{allowed, next_candidate};
use super::deepening::{Calculus, Choice};
use super::matrix::{Contrapositive, NONE};
use super::tableau::{Goal, Tableau};

/// The order in which the elements of a β-clause are worked on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BetaOrder {
    /// As they stand in the matrix.
    #[default]
    Matrix,
    /// The neighbours of the connected literal first, then outward.
    Literal,
}

pub struct Nonclausal {
    order: BetaOrder,
    /// The copies of one extension, innermost first: clause, offset and entry.
    chain: Vec<(u32, u32, u32)>,
}

impl Nonclausal {
    pub fn new(order: BetaOrder) -> Nonclausal {
        Nonclausal { order, chain: Vec::new() }
    }

    /// Connects the goal, and copies outward until the e-clause that is `skip`th from the inside.
    /// The error tells whether there is an e-clause further out.
    fn extend(
        &mut self,
        tableau: &mut Tableau,
        choice: &Choice,
        with: Contrapositive,
        mut skip: u32,
    ) -> Result<bool, bool> {
        if !tableau.connect(choice.atom, with.atom.at(tableau.variables)) {
            return Err(false);
        }
        self.chain.clear();
        let (mut entry, mut inside) = (with.literal, None);
        loop {
            let element = *tableau.matrix.literal(entry);
            let offset = tableau.allocate(element.clause);
            self.chain.push((element.clause, offset, entry));
            if let Some(inside) = inside {
                tableau.bindings.unify_arguments(
                    &tableau.matrix.terms,
                    inside,
                    element.atom.at(offset),
                );
            }
            let Some((matrix, outer)) = tableau.matrix.clause(element.clause).within else {
                return Ok(false);
            };
            let (code, mut from) = (tableau.matrix.literal(outer).code, choice.goal.frame);
            while let Some(frame) = tableau.on_path(from, code) {
                // A second copy of a matrix with no variables would only add goals.
                let has_more = !tableau.matrix.terms.is_ground(matrix);
                let instance = frame.path_literal;
                from = frame.parent.frame;
                if skip == 0 {
                    let fits = tableau.bindings.unify_arguments(
                        &tableau.matrix.terms,
                        matrix.at(offset),
                        instance,
                    );
                    return if fits { Ok(has_more) } else { Err(has_more) };
                }
                skip -= 1;
            }
            (entry, inside) = (outer, Some(matrix.at(offset)));
        }
    }

    fn push_chain(&self, tableau: &mut Tableau, goal: Goal, choice: u32) -> Goal {
        let (mut parent, mut first) = (goal, None);
        for &(clause, offset, entry) in self.chain.iter().rev() {
            let position = tableau.push(
                parent,
                clause,
                offset,
                entry,
                if first.is_none() { choice } else { NONE },
            );
            match (first, self.order) {
                (None, _) => first = Some(position),
                (_, BetaOrder::Matrix) => {
                    tableau.frames[parent.frame as usize].inner = position.frame
                }
                (_, BetaOrder::Literal) => {
                    let start = tableau.frame(parent.frame).start;
                    let frame = &mut tableau.frames[position.frame as usize];
                    (frame.resume.literal, frame.solved_end) = (start, start);
                    first = Some(position);
                }
            }
            parent = Goal { frame: position.frame, literal: entry };
        }
        first.unwrap_or(goal)
    }
}

fn decompose(tableau: &mut Tableau, choice: &mut Choice, index: u32) -> Option<Goal> {
    choice.next = choice.next.wrapping_add(1);
    let clause = *tableau.matrix.inner_clauses[choice.code as usize].get(choice.next as usize)?;
    let (matrix, _) = tableau.matrix.clause(clause).within?;
    let offset = tableau.allocate(clause);
    tableau.bindings.unify_arguments(&tableau.matrix.terms, matrix.at(offset), choice.atom);
    Some(tableau.push(choice.goal, clause, offset, NONE, index))
}

impl Calculus for Nonclausal {
    fn next_step(&mut self, tableau: &mut Tableau, choices: &mut [Choice]) -> Option<Goal> {
        let (choice, earlier) = choices.split_last_mut()?;
        if tableau.matrix.literal(choice.goal.literal).is_matrix {
            return decompose(tableau, choice, earlier.len() as u32);
        }
        loop {
            let (candidate, skip) = match choice.attachment {
                NONE => (next_candidate(tableau, choice)?, 0),
                skip => (allowed(tableau, choice)[choice.next as usize - 1], skip),
            };
            let outcome = self.extend(tableau, choice, candidate, skip);
            tableau.work += self.chain.len() as u64;
            let (Ok(has_more) | Err(has_more)) = outcome;
            choice.attachment = if has_more { skip + 1 } else { NONE };
            if outcome.is_ok() {
                return Some(self.push_chain(tableau, choice.goal, earlier.len() as u32));
            }
            tableau.undo(choice.mark);
        }
    }
}
