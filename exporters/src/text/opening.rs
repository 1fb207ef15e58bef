//! How a proof of a formula begins: with what is fixed and what is assumed.

use copcert_checker::internal::Side::{Left, Right};
use copcert_checker::internal::{Head, Id, Signed};
use rustc_hash::FxHashSet;

use super::formulas::{Formulas, Shape, opposite};

/// One way to reduce a goal.
pub enum Move {
    Fix(Id),
    /// Each literal, and how the goal writes it.
    Assume(Vec<(Signed, Signed)>),
}

pub struct Opening {
    /// Each goal on the way, with what reduces it to the next.
    pub moves: Vec<(Signed, Move)>,
    pub goal: Signed,
}

impl Opening {
    /// `fix` may give a term for the variable of a universal goal.
    pub fn new(
        formulas: &mut Formulas,
        mut goal: Signed,
        mut fix: impl FnMut(&mut Formulas, Signed) -> Option<Id>,
    ) -> Opening {
        let (mut moves, mut assumed) = (Vec::new(), FxHashSet::default());
        while !assumed.contains(&goal) {
            let head = formulas.store.head(goal.1);
            let (reduction, rest) = match (formulas.written_shape(goal), goal.0, head) {
                (Shape::Universal, ..) => {
                    let Some(term) = fix(formulas, goal) else { break };
                    formulas.name_after(term, goal.1);
                    let body = formulas.instance(goal, term);
                    (Move::Fix(term), formulas.literal(body))
                }
                (Shape::Any(mut parts), Left, Head::Implies | Head::Or)
                | (Shape::Any(mut parts), Right, Head::And) => {
                    let Some(last) = parts.pop() else { break };
                    let written = parts.into_iter().map(opposite);
                    let literals = written.map(|it| (formulas.literal(it), formulas.stripped(it)));
                    let literals: Vec<_> = literals.collect();
                    assumed.extend(literals.iter().map(|&(literal, _)| literal));
                    (Move::Assume(literals), formulas.literal(last))
                }
                _ => break,
            };
            moves.push((goal, reduction));
            goal = rest;
        }
        Opening { moves, goal }
    }

    /// Each fixed term, with the existential formula that denies its goal.
    pub fn fixed(&self) -> impl Iterator<Item = (Signed, Id)> {
        self.moves.iter().filter_map(|(goal, reduction)| match reduction {
            Move::Fix(term) => Some((opposite(*goal), *term)),
            Move::Assume(_) => None,
        })
    }

    /// What holds if the last goal fails.
    pub fn literals(&self) -> Vec<Signed> {
        let mut literals = vec![opposite(self.goal)];
        for (goal, reduction) in &self.moves {
            literals.push(opposite(*goal));
            if let Move::Assume(assumed) = reduction {
                literals.extend(assumed.iter().map(|&(literal, _)| literal));
            }
        }
        literals
    }
}
