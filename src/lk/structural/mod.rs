//! Proves that one formula entails another that was made from it by rearranging: normal forms,
//! flattening, moving quantifiers, picking a clause, Skolemising, folding definitions.
//!
//! This is Whitman's decision procedure for lattices, with unification for the quantifiers. A goal
//! has a premise and a negated conclusion, each taken apart into the pieces that all hold. One
//! piece then replaces its whole side, so nothing is ever distributed.

mod pieces;
mod shapes;
mod unifier;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::builder::each_id;
use super::view::{self, View};
use super::{Builder, Head, Id, Side, Signed, Step, SymbolId, opposite};
use crate::budget::Budget;
pub use pieces::{Path, child_path};
use pieces::{Piece, Pieces};
use shapes::Shapes;
use unifier::Unifier;

const PREMISE: usize = 0;

/// What the conclusion may rely on beyond the premise.
#[derive(Default)]
pub struct Hints {
    /// Defined predicates, each with a side on which it may be unfolded.
    pub definitions: FxHashSet<(SymbolId, Side)>,
    /// Skolem symbols that may stand for existential variables of the premise.
    pub witnesses: Vec<SymbolId>,
}

/// Which term of the conclusion stands for each quantifier of the premise.
pub type Correspondence = Vec<(Path, Id)>;

/// Steps that refute a context with `premises` and `negated_conclusion`.
pub fn refute(
    builder: &mut Builder,
    premises: &[Signed],
    negated_conclusion: &[Signed],
    hints: &Hints,
    budget: &mut Budget,
) -> Option<Vec<Step>> {
    let mut search = Search::new(builder, hints, false);
    search.run(premises, negated_conclusion, budget).then(|| search.steps())
}

/// Finds where the witnesses of `hints` come from, when they have no meaning yet.
pub fn correspond(
    builder: &mut Builder,
    premises: &[Signed],
    negated_conclusion: &[Signed],
    hints: &Hints,
    budget: &mut Budget,
) -> Option<Correspondence> {
    let mut search = Search::new(builder, hints, true);
    search.run(premises, negated_conclusion, budget).then(|| {
        let Search { builder, unifier, opened, .. } = search;
        opened.into_iter().map(|(path, hole)| (path, unifier.resolve(builder, hole))).collect()
    })
}

/// A part of the proof. One that only takes a formula apart is dropped if nothing needs it.
struct Entry {
    action: Action,
    needs: [Option<usize>; 2],
    is_optional: bool,
}

enum Action {
    Steps(Vec<Step>),
    /// Written last, when the terms are known.
    Witness(Signed, Id),
}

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

struct Search<'a> {
    builder: &'a mut Builder,
    hints: &'a Hints,
    is_discovering: bool,
    shapes: Shapes,
    unifier: Unifier,
    entries: Vec<Entry>,
    /// The placeholders put for quantifiers of the premise.
    opened: Correspondence,
    choices: Vec<Choice>,
    work: u64,
}

impl<'a> Search<'a> {
    fn new(builder: &'a mut Builder, hints: &'a Hints, is_discovering: bool) -> Self {
        let unifier = Unifier::new(&hints.witnesses);
        let (shapes, entries, opened, choices) = Default::default();
        Search {
            builder,
            hints,
            is_discovering,
            shapes,
            unifier,
            entries,
            opened,
            choices,
            work: 0,
        }
    }

    fn run(&mut self, premises: &[Signed], conclusion: &[Signed], budget: &mut Budget) -> bool {
        let roots = |formulas: &[Signed]| -> Rc<[Piece]> {
            formulas.iter().enumerate().map(|(index, &signed)| Piece::root(signed, index)).collect()
        };
        let conclusion = self.take_apart(&roots(conclusion), 1 - PREMISE);
        let mut agenda = push(Task::Prove(roots(premises), PREMISE, conclusion), None);
        while let Some(link) = agenda {
            agenda = link.1.clone();
            match &link.0 {
                Task::Commit { choices, unifier } => {
                    if !self.unifier.constrains_older(unifier) {
                        self.choices.truncate(*choices);
                    }
                    continue;
                }
                Task::Prove(formulas, side, other) => {
                    if self.close_identical(formulas, other) {
                        continue;
                    }
                    let commit =
                        Task::Commit { choices: self.choices.len(), unifier: self.unifier.mark() };
                    let own = self.take_apart(formulas, *side);
                    let sides =
                        if *side == PREMISE { [own, other.clone()] } else { [other.clone(), own] };
                    let moves = self.moves(&sides);
                    self.choices.push(Choice {
                        moves,
                        sides,
                        agenda: push(commit, agenda),
                        unifier: self.unifier.mark(),
                        entries: self.entries.len(),
                        opened: self.opened.len(),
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

    fn close_identical(&mut self, formulas: &[Piece], other: &Pieces) -> bool {
        let mut pairs =
            formulas.iter().filter_map(|piece| Some((piece, other.find(opposite(piece.signed))?)));
        let Some((piece, twin)) = pairs.next() else { return false };
        self.record(vec![Step::Axiom(piece.signed.1)], [piece.origin, twin.origin]);
        true
    }

    /// Backtracks to the next move that applies, and gives the agenda after it.
    fn next_move(&mut self, budget: &mut Budget) -> Option<Agenda> {
        loop {
            budget.spend(std::mem::take(&mut self.work) + self.unifier.take_work() + 20).ok()?;
            let choice = self.choices.last_mut()?;
            let Some(next) = choice.moves.pop() else {
                self.choices.pop();
                continue;
            };
            self.unifier.undo(&choice.unifier);
            self.entries.truncate(choice.entries);
            self.opened.truncate(choice.opened);
            let (sides, agenda) = (choice.sides.clone(), choice.agenda.clone());
            let cases = match next {
                Move::Close([first, second], flips) => {
                    self.close(&sides[0].all[first], &sides[1].all[second], flips).then(Vec::new)
                }
                Move::Absurd(side, index) => {
                    self.close_absurd(&sides[side].all[index]).then(Vec::new)
                }
                Move::Choose(side, index, witness) => {
                    let cases = self.cases(&sides[side].all[index], side, witness);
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
        let store = &self.builder.store;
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
            self.work += 5 * sides[side].all.len() as u64;
            for (index, piece) in sides[side].all.iter().enumerate() {
                let shape = self.shapes.of_piece(self.builder, self.hints, piece);
                let View::Atom = view::view(store, piece.signed) else {
                    if self.shapes.may_close(self.builder, self.hints, piece, &other.shape) {
                        let is_twin =
                            self.shapes.essence(store, self.hints, opposite(piece.signed))
                                == other.essence;
                        let rank = (if is_twin { 0 } else { 2 }, shape.distance(&other.shape));
                        let is_existential =
                            matches!(view::view(store, piece.signed), View::Existential(_));
                        if is_existential && !self.is_discovering {
                            let choose = |&symbol| (rank, Move::Choose(side, index, Some(symbol)));
                            ranked.extend(self.hints.witnesses.iter().map(choose));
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
                        let twin_shape =
                            self.shapes.of_piece(self.builder, self.hints, &other.all[twin]);
                        let rank = (1, shape.distance(&twin_shape));
                        ranked.push((rank, Move::Close([index, twin], false)));
                        ranked.extend(
                            is_equation.then_some((rank, Move::Close([index, twin], true))),
                        );
                    }
                }
            }
        }
        self.work += ranked.len() as u64;
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().rev().map(|(_, next)| next).collect()
    }

    fn close(&mut self, first: &Piece, second: &Piece, flips: bool) -> bool {
        let [left, right] = match first.signed.0 {
            super::Side::Left => [first.signed.1, second.signed.1],
            super::Side::Right => [second.signed.1, first.signed.1],
        };
        let target = if flips { self.builder.flip(left) } else { left };
        self.unifier.unify(&self.builder.store, target, right) && {
            let steps = if flips { self.builder.symmetry(left) } else { vec![Step::Axiom(left)] };
            self.record(steps, [first.origin, second.origin]);
            true
        }
    }

    fn close_absurd(&mut self, piece: &Piece) -> bool {
        let (side, equation) = piece.signed;
        let sides = self.builder.store.parts(equation);
        let step = match side {
            super::Side::Left => self.builder.absurdity(piece.signed),
            super::Side::Right => (self.unifier.unify(&self.builder.store, sides[0], sides[1]))
                .then_some(Step::Reflexivity(equation)),
        };
        step.map(|step| self.record(vec![step], [piece.origin, None])).is_some()
    }

    fn record(&mut self, steps: Vec<Step>, needs: [Option<usize>; 2]) {
        self.entries.push(Entry { action: Action::Steps(steps), needs, is_optional: false });
    }

    fn steps(&mut self) -> Vec<Step> {
        let mut entries = std::mem::take(&mut self.entries);
        for index in (0..entries.len()).rev() {
            if !entries[index].is_optional {
                for needed in entries[index].needs.into_iter().flatten() {
                    entries[needed].is_optional = false;
                }
            }
        }
        let substitution = self.unifier.solution(self.builder);
        let mut resolved = rustc_hash::FxHashMap::default();
        let mut steps = Vec::new();
        for entry in entries.into_iter().filter(|entry| !entry.is_optional) {
            let store = &mut self.builder.store;
            let mut resolve =
                |id: Id| *resolved.entry(id).or_insert_with(|| store.substitute(id, &substitution));
            match entry.action {
                Action::Steps(own) => steps.extend(own.into_iter().map(|mut step| {
                    each_id(&mut step, |id| *id = resolve(*id));
                    step
                })),
                Action::Witness((side, formula), term) => {
                    let (formula, term) = (resolve(formula), resolve(term));
                    self.builder.use_witness((side, formula), term, &mut steps);
                }
            }
        }
        steps
    }
}

fn push(task: Task, rest: Agenda) -> Agenda {
    Some(Rc::new(Link(task, rest)))
}
