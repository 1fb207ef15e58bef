//! A connection tableau as a stack of clause copies. No frame changes once it is pushed, so the
//! path, the lemmata and the proof are all read off the frames, and undoing is truncation.

use super::matrix::{Contrapositive, Literal, Matrix, NONE};
use crate::shared::{Bindings, Placed};

/// Regularity and lemmata look at no more literals of one clause, so long clauses stay linear.
const WINDOW: u32 = 48;

/// A literal of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub frame: u32,
    pub literal: u32,
}

/// A copy of a clause, hung below a goal.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub clause: u32,
    pub offset: u32,
    pub start: u32,
    pub end: u32,
    /// The element through which the clause was entered. It is no goal.
    pub entry: u32,
    /// If that element is a matrix that is to be worked on in its turn, the frame inside it.
    pub inner: u32,
    pub parent: Goal,
    /// Where the search goes on when this frame is closed.
    pub resume: Goal,
    /// The literals of the parent frame that are closed end here.
    pub solved_end: u32,
    /// The literal of `parent`.
    pub path_literal: Placed,
    pub path_code: u32,
    pub depth: u32,
    path_bits: u64,
    lemma_bits: u64,
    /// The choice that pushed the frame, if closing the frame closes its goal.
    pub choice: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub bindings: u32,
    pub frames: u32,
    pub variables: u32,
}

pub struct Tableau {
    pub matrix: Matrix,
    pub bindings: Bindings,
    pub frames: Vec<Frame>,
    /// The offset of the next copy.
    pub variables: u32,
    /// Successful unifications: reduction and extension steps.
    pub inferences: u64,
    pub work: u64,
}

impl Tableau {
    pub fn new(matrix: Matrix) -> Tableau {
        Tableau {
            matrix,
            bindings: Bindings::default(),
            frames: Vec::new(),
            variables: 0,
            inferences: 0,
            work: 0,
        }
    }

    #[inline]
    pub fn frame(&self, frame: u32) -> &Frame {
        &self.frames[frame as usize]
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            bindings: self.bindings.mark(),
            frames: self.frames.len() as u32,
            variables: self.variables,
        }
    }

    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        self.bindings.undo(mark.bindings);
        self.frames.truncate(mark.frames as usize);
        self.variables = mark.variables;
    }

    #[inline]
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.bindings.work) / 2
    }

    /// The atom of a goal, and its code.
    #[inline]
    pub fn literal(&self, goal: Goal) -> (Placed, u32) {
        let literal = self.matrix.literal(goal.literal);
        (literal.atom.at(self.frame(goal.frame).offset), literal.code)
    }

    /// Takes the variables for a copy of a clause, and gives their offset.
    #[inline]
    pub fn allocate(&mut self, clause: u32) -> u32 {
        let offset = self.variables;
        self.variables += self.matrix.clause(clause).variables;
        self.bindings.reserve(self.variables + self.matrix.most_variables);
        offset
    }

    /// Empties the tableau and copies a start clause.
    pub fn start(&mut self, clause: u32) -> Goal {
        self.undo(Mark::default());
        let offset = self.allocate(clause);
        let literals = self.matrix.clause(clause).literals.clone();
        let nowhere = Goal { frame: NONE, literal: NONE };
        self.frames.push(Frame {
            clause,
            offset,
            start: literals.start,
            end: literals.end,
            entry: NONE,
            inner: NONE,
            parent: nowhere,
            resume: nowhere,
            solved_end: 0,
            path_literal: crate::shared::Term::variable(0).at(0),
            path_code: NONE,
            depth: 0,
            path_bits: 0,
            lemma_bits: 0,
            choice: NONE,
        });
        Goal { frame: 0, literal: literals.start }
    }

    /// Hangs a copy below a goal, and gives its first position.
    #[inline]
    pub fn push(
        &mut self,
        parent: Goal,
        clause: u32,
        offset: u32,
        entry: u32,
        choice: u32,
    ) -> Goal {
        let (above, literal) = (self.frame(parent.frame), self.matrix.literal(parent.literal));
        let literals = self.matrix.clause(clause).literals.clone();
        let frame = Frame {
            clause,
            offset,
            start: literals.start,
            end: literals.end,
            entry,
            inner: NONE,
            parent,
            resume: Goal { literal: parent.literal + 1, ..parent },
            solved_end: parent.literal,
            path_literal: literal.atom.at(above.offset),
            path_code: literal.code,
            depth: above.depth + u32::from(!literal.is_matrix),
            path_bits: above.path_bits | Literal::bit(literal.code),
            lemma_bits: above.lemma_bits | literal.before,
            choice,
        };
        self.frames.push(frame);
        Goal { frame: self.frames.len() as u32 - 1, literal: literals.start }
    }

    /// Unifies a goal with a literal of the next copy. A failure changes nothing.
    #[inline]
    pub fn connect(&mut self, goal: Placed, other: Placed) -> bool {
        let mark = self.bindings.mark();
        self.work += 2;
        if self.bindings.unify_with_fresh(&self.matrix.terms, goal, other, self.variables) {
            self.inferences += 1;
            return true;
        }
        self.bindings.undo(mark);
        false
    }

    /// The extension rule of the clausal calculus.
    #[inline]
    pub fn extend(
        &mut self,
        goal: Goal,
        atom: Placed,
        with: Contrapositive,
        choice: u32,
    ) -> Option<Goal> {
        self.connect(atom, with.atom.at(self.variables)).then(|| {
            let clause = self.matrix.literal(with.literal).clause;
            let offset = self.allocate(clause);
            self.push(goal, clause, offset, with.literal, choice)
        })
    }

    /// The nearest frame from `from` upward that hangs below a literal with this code.
    #[inline]
    pub fn on_path(&self, mut from: u32, code: u32) -> Option<&Frame> {
        loop {
            let frame = self.frames.get(from as usize)?;
            if frame.path_bits & Literal::bit(code) == 0 {
                return None;
            }
            if frame.path_code == code {
                return Some(frame);
            }
            from = frame.parent.frame;
        }
    }

    /// The reduction rule, with the next literal of the path from `cursor` upward.
    #[inline]
    pub fn reduce(&mut self, atom: Placed, code: u32, cursor: &mut u32) -> bool {
        while let Some(frame) = self.on_path(*cursor, code ^ 1) {
            let other = frame.path_literal;
            *cursor = frame.parent.frame;
            if self.connect(atom, other) {
                return true;
            }
        }
        *cursor = NONE;
        false
    }

    /// Whether the goal, or a later literal of its frame, repeats a literal of the path.
    #[inline]
    pub fn is_irregular(&mut self, goal: Goal) -> bool {
        let frame = self.frame(goal.frame);
        if self.matrix.literal(goal.literal).onward & frame.path_bits == 0 {
            return false;
        }
        let (end, entry) = (frame.end.min(goal.literal + WINDOW), frame.entry);
        self.work += 2;
        (goal.literal..end)
            .any(|literal| literal != entry && self.repeats(Goal { literal, ..goal }))
    }

    #[inline]
    pub fn repeats(&self, goal: Goal) -> bool {
        let ((atom, code), mut from) = (self.literal(goal), goal.frame);
        while let Some(frame) = self.on_path(from, code) {
            if self.bindings.same_arguments(&self.matrix.terms, atom, frame.path_literal) {
                return !self.matrix.literal(goal.literal).is_matrix;
            }
            from = frame.parent.frame;
        }
        false
    }

    /// Whether the same literal was closed earlier, beside the goal or beside its path.
    #[inline]
    pub fn has_lemma(&self, goal: Goal) -> bool {
        let (atom, code) = self.literal(goal);
        let (mut frame, mut end) = (self.frame(goal.frame), goal.literal);
        loop {
            if end > frame.start && self.matrix.literal(end).before & Literal::bit(code) != 0 {
                let closed = &self.matrix.literals
                    [frame.start.max(end.saturating_sub(WINDOW)) as usize..end as usize];
                let is_same = |literal: &Literal| {
                    literal.code == code
                        && self.bindings.same_arguments(
                            &self.matrix.terms,
                            atom,
                            literal.atom.at(frame.offset),
                        )
                };
                if closed.iter().any(is_same) {
                    return true;
                }
            }
            if frame.lemma_bits & Literal::bit(code) == 0 {
                return false;
            }
            (end, frame) = (frame.solved_end, self.frame(frame.parent.frame));
        }
    }

    /// The next goal from a position on, or none if the tableau is closed.
    /// `on_closed` sees each frame that has been closed on the way.
    #[inline]
    pub fn next_goal(&self, mut position: Goal, mut on_closed: impl FnMut(&Frame)) -> Option<Goal> {
        loop {
            let frame = self.frames.get(position.frame as usize)?;
            if position.literal == frame.end {
                on_closed(frame);
                position = frame.resume;
            } else if position.literal != frame.entry {
                return Some(position);
            } else if frame.inner == NONE {
                position.literal += 1;
            } else {
                position = Goal { frame: frame.inner, literal: self.frame(frame.inner).start };
            }
        }
    }
}
