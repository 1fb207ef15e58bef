//! The choice among the rules, with backtracking.

use std::rc::Rc;

use super::draft::{Draft, PREMISE, Pieces};
use super::piece::Piece;
use super::unifier;
use crate::budget::Budget;
use crate::lk::view::{self, View};
use crate::lk::{Head, Signed, SymbolId, opposite};

#[derive(Clone)]
enum Task {
    /// Take these formulas apart as side `usize`, against the pieces of the other side.
    Prove(Rc<[Piece]>, usize, Pieces),
    /// A goal is proved. If that bound nothing older than it, no other proof of it can help.
    Commit { choices: usize, unifier: unifier::Mark },
}

type Agenda = Option<Rc<Link>>;

struct Link(Task, Agenda);

impl Drop for Link {
    fn drop(&mut self) {
        let mut rest = self.1.take();
        while let Some(mut link) = rest.and_then(Rc::into_inner) {
            rest = link.1.take();
        }
    }
}

#[derive(Clone, Copy)]
enum Move {
    /// Two pieces are complementary, perhaps with an equation turned round.
    Close([usize; 2], bool),
    /// A piece of this side is an absurd literal.
    Absurd(usize, usize),
    /// A piece of this side takes the place of the side; for an existential, with this witness.
    Choose(usize, usize, Option<SymbolId>),
}

struct Choice {
    sides: [Pieces; 2],
    /// The untried ones, best last.
    moves: Vec<Move>,
    agenda: Agenda,
    unifier: unifier::Mark,
    entries: usize,
    opened: usize,
}

pub struct Search<'a> {
    pub draft: Draft<'a>,
    choices: Vec<Choice>,
}

impl<'a> Search<'a> {
    pub fn new(draft: Draft<'a>) -> Self {
        Search { draft, choices: Vec::new() }
    }

    pub fn run(&mut self, premises: &[Signed], conclusion: &[Signed], budget: &mut Budget) -> bool {
        let roots = |formulas: &[Signed]| -> Rc<[Piece]> {
            formulas.iter().enumerate().map(|(index, &signed)| Piece::root(signed, index)).collect()
        };
        let conclusion = self.draft.take_apart(&roots(conclusion), 1 - PREMISE);
        let mut agenda = push(Task::Prove(roots(premises), PREMISE, conclusion), None);
        while let Some(link) = agenda {
            agenda = link.1.clone();
            match &link.0 {
                Task::Commit { choices, unifier } => {
                    if !self.draft.unifier.constrains_older(unifier) {
                        self.choices.truncate(*choices);
                    }
                    continue;
                }
                Task::Prove(formulas, side, other) => {
                    if self.draft.close_identical(formulas, other) {
                        continue;
                    }
                    let commit = Task::Commit {
                        choices: self.choices.len(),
                        unifier: self.draft.unifier.mark(),
                    };
                    let own = self.draft.take_apart(formulas, *side);
                    let sides =
                        if *side == PREMISE { [own, other.clone()] } else { [other.clone(), own] };
                    let moves = self.moves(&sides);
                    self.choices.push(Choice {
                        moves,
                        sides,
                        agenda: push(commit, agenda),
                        unifier: self.draft.unifier.mark(),
                        entries: self.draft.entries.len(),
                        opened: self.draft.opened.len(),
                    });
                }
            }
            match self.next_move(budget) {
                Some(next) => agenda = next,
                None => return false,
            }
        }
        true
    }

    /// Backtracks to the next move that applies, and gives the agenda after it.
    fn next_move(&mut self, budget: &mut Budget) -> Option<Agenda> {
        loop {
            budget
                .spend(std::mem::take(&mut self.draft.work) + self.draft.unifier.take_work() + 20)
                .ok()?;
            let choice = self.choices.last_mut()?;
            let Some(next) = choice.moves.pop() else {
                self.choices.pop();
                continue;
            };
            self.draft.unifier.undo(&choice.unifier);
            self.draft.entries.truncate(choice.entries);
            self.draft.opened.truncate(choice.opened);
            let (sides, agenda) = (choice.sides.clone(), choice.agenda.clone());
            let cases = match next {
                Move::Close([first, second], flips) => self
                    .draft
                    .close(&sides[0].all[first], &sides[1].all[second], flips)
                    .then(Vec::new),
                Move::Absurd(side, index) => {
                    self.draft.close_absurd(&sides[side].all[index]).then(Vec::new)
                }
                Move::Choose(side, index, witness) => {
                    let cases = self.draft.cases(&sides[side].all[index], side, witness);
                    let task = |case| Task::Prove(case, side, sides[1 - side].clone());
                    cases.map(|cases| cases.into_iter().map(task).collect())
                }
            };
            if let Some(tasks) = cases {
                return Some(tasks.into_iter().rev().fold(agenda, |rest, task| push(task, rest)));
            }
        }
    }

    fn moves(&mut self, sides: &[Pieces; 2]) -> Vec<Move> {
        let store = &self.draft.builder.store;
        // Splitting the only piece of a side loses nothing.
        for side in [1 - PREMISE, PREMISE] {
            if let [only] = &sides[side].all[..]
                && only.is_disjunction(store)
            {
                return vec![Move::Choose(side, 0, None)];
            }
        }
        let mut ranked = Vec::new();
        for side in [PREMISE, 1 - PREMISE] {
            let other = &sides[1 - side];
            self.draft.work += 5 * sides[side].all.len() as u64;
            for (index, piece) in sides[side].all.iter().enumerate() {
                let shape = self.draft.shapes.of_piece(self.draft.builder, self.draft.hints, piece);
                let View::Atom = view::view(store, piece.signed) else {
                    if self.draft.shapes.may_close(
                        self.draft.builder,
                        self.draft.hints,
                        piece,
                        &other.shape,
                    ) {
                        let is_twin = self.draft.shapes.essence(
                            store,
                            self.draft.hints,
                            opposite(piece.signed),
                        ) == other.essence;
                        let rank = (if is_twin { 0 } else { 2 }, shape.distance(&other.shape));
                        let is_existential =
                            matches!(view::view(store, piece.signed), View::Existential(_));
                        if is_existential && !self.draft.is_discovering {
                            let choose = |&symbol| (rank, Move::Choose(side, index, Some(symbol)));
                            ranked.extend(self.draft.hints.witnesses.iter().map(choose));
                        }
                        ranked.push((rank, Move::Choose(side, index, None)));
                    }
                    continue;
                };
                let is_equation = store.head(piece.signed.1) == Head::Equal;
                if is_equation {
                    ranked.push(((3, 0), Move::Absurd(side, index)));
                }
                if side == PREMISE {
                    let key = (piece.signed.0.opposite(), store.head(piece.signed.1));
                    for &twin in other.literals.get(&key).into_iter().flatten() {
                        let twin_shape = self.draft.shapes.of_piece(
                            self.draft.builder,
                            self.draft.hints,
                            &other.all[twin],
                        );
                        let rank = (1, shape.distance(&twin_shape));
                        ranked.push((rank, Move::Close([index, twin], false)));
                        ranked.extend(
                            is_equation.then_some((rank, Move::Close([index, twin], true))),
                        );
                    }
                }
            }
        }
        self.draft.work += ranked.len() as u64;
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().rev().map(|(_, next)| next).collect()
    }
}

fn push(task: Task, rest: Agenda) -> Agenda {
    Some(Rc::new(Link(task, rest)))
}
