//! A proof in the making: its rules take a side of a goal apart, split a piece, or close a branch.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::hints::Hints;
use super::piece::{Path, Piece, child_path};
use super::shapes::{Shape, Shapes};
use super::unifier::Unifier;
use crate::lk::builder::each_id;
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, Step, SymbolId, opposite};

/// The number of the premise's side of a goal. The negated conclusion has the other of 0 and 1.
pub const PREMISE: usize = 0;

#[derive(Default)]
pub struct Collection {
    pub all: Vec<Piece>,
    pub shape: Shape,
    pub essence: u64,
    /// The positions of the literals, by side and predicate.
    pub literals: FxHashMap<(Side, Head), Vec<usize>>,
    /// Every formula met on the way, also those that were taken apart.
    met: FxHashMap<Signed, Piece>,
}

pub type Pieces = Rc<Collection>;

impl Collection {
    pub fn find(&self, signed: Signed) -> Option<&Piece> {
        self.met.get(&signed)
    }
}

/// A part of the proof. One that only takes a formula apart is dropped if nothing needs it.
pub struct Entry {
    action: Action,
    needs: [Option<usize>; 2],
    is_optional: bool,
}

enum Action {
    Steps(Vec<Step>),
    /// Written last, when the terms are known.
    Witness(Signed, Id),
}

/// The steps and bindings so far.
pub struct Draft<'a> {
    pub builder: &'a mut Builder,
    pub hints: &'a Hints,
    pub is_discovering: bool,
    pub shapes: Shapes,
    pub unifier: Unifier,
    pub entries: Vec<Entry>,
    /// The placeholders put for quantifiers of the premise.
    pub opened: Vec<(Path, Id)>,
    pub work: u64,
}

impl<'a> Draft<'a> {
    pub fn new(builder: &'a mut Builder, hints: &'a Hints, is_discovering: bool) -> Self {
        let unifier = Unifier::new(&hints.witnesses);
        let (shapes, entries, opened) = Default::default();
        Draft { builder, hints, is_discovering, shapes, unifier, entries, opened, work: 0 }
    }

    fn entry(&mut self, action: Action, from: &Piece, is_optional: bool) -> Option<usize> {
        self.entries.push(Entry { action, needs: [from.origin, None], is_optional });
        Some(self.entries.len() - 1)
    }

    fn optional(&mut self, steps: Vec<Step>, from: &Piece) -> Option<usize> {
        self.entry(Action::Steps(steps), from, true)
    }

    /// Applies every rule that has one premise and needs no choice.
    pub fn take_apart(&mut self, formulas: &[Piece], side: usize) -> Pieces {
        let essences = formulas
            .iter()
            .map(|piece| self.shapes.essence(&self.builder.store, self.hints, piece.signed));
        let mut pieces =
            Collection { essence: essences.fold(0, u64::wrapping_add), ..Collection::default() };
        let mut pending: Vec<Piece> = formulas.iter().rev().cloned().collect();
        let waits_for_witness = side == PREMISE && !self.hints.witnesses.is_empty();
        while let Some(piece) = pending.pop() {
            self.work += 15;
            let signed = piece.signed;
            let is_repeated = pieces.met.insert(signed, piece.clone()).is_some();
            match view::view(&self.builder.store, signed) {
                // Two copies of an existential formula can have two witnesses.
                _ if is_repeated && !waits_for_witness => {}
                View::Negation(part) => {
                    let origin =
                        self.optional(vec![view::select(&self.builder.store, signed, 0)], &piece);
                    pending.push(piece.child(0, part, origin));
                }
                View::Conjunction(parts) => {
                    for (index, part) in parts.into_iter().enumerate().rev() {
                        let step = view::select(&self.builder.store, signed, index);
                        pending.push(piece.child(index, part, self.optional(vec![step], &piece)));
                    }
                }
                View::Existential(_) if !waits_for_witness => {
                    pending.push(self.open(&piece, false, true));
                }
                View::Equivalence(_) if side == PREMISE => pieces.all.extend((0..2).map(|half| {
                    Piece { half: Some(half), ..piece.child(half, signed, piece.origin) }
                })),
                View::Atom => {
                    pending.extend(self.unfolded(&piece));
                    let key = (signed.0, self.builder.store.head(signed.1));
                    pieces.literals.entry(key).or_default().push(pieces.all.len());
                    pieces.all.push(piece);
                }
                _ => pieces.all.push(piece),
            }
        }
        for piece in &pieces.all {
            pieces.shape.add(&self.shapes.of_piece(self.builder, self.hints, piece));
        }
        Rc::new(pieces)
    }

    fn unfolded(&mut self, piece: &Piece) -> Option<Piece> {
        let (side, atom) = piece.signed;
        let Head::Symbol(symbol) = self.builder.store.head(atom) else { return None };
        self.hints.definitions.get(&(symbol, side))?;
        let unfolded = (side, self.builder.unfold(atom)?.1);
        let (refutation, mut steps) = (self.builder.refute_by_definition(piece.signed), Vec::new());
        self.builder.derive(unfolded, refutation, &mut steps);
        Some(piece.child(0, unfolded, self.optional(steps, piece)))
    }

    /// Opens a block of quantifiers with placeholders or eigenvariables.
    fn open(&mut self, piece: &Piece, with_placeholders: bool, is_optional: bool) -> Piece {
        let nodes = self.builder.store.node_count();
        let (variables, body) = self.builder.open_block(piece.signed);
        self.work += 15 * (self.builder.store.node_count() - nodes) as u64;
        let mut path = piece.path;
        for &variable in &variables {
            if with_placeholders {
                self.unifier.add_placeholder(&self.builder.store, variable, None);
                self.opened.push((path, variable));
            }
            path = child_path(path, 0);
        }
        let step = view::open(&self.builder.store, piece.signed, variables);
        let origin = self.entry(Action::Steps(vec![step]), piece, is_optional);
        Piece { signed: body, half: None, origin, path }
    }

    /// The formulas of each premise, when the rule for the piece is applied.
    pub fn cases(
        &mut self,
        piece: &Piece,
        side: usize,
        witness: Option<SymbolId>,
    ) -> Option<Vec<Rc<[Piece]>>> {
        let cases: Vec<Vec<Signed>> = match view::view(&self.builder.store, piece.signed) {
            View::Disjunction(parts) => parts.into_iter().map(|part| vec![part]).collect(),
            View::Equivalence([first, second]) => match piece.half {
                Some(half) => [first, second][half].map(|part| vec![part]).into(),
                None => vec![vec![first[0], second[0]], vec![first[1], second[1]]],
            },
            View::Existential(sort) if self.is_discovering => {
                let hole = self.builder.fresh_variable(sort);
                self.unifier.add_placeholder(&self.builder.store, hole, Some(piece.path));
                self.opened.push((piece.path, hole));
                let body = self.builder.instance(piece.signed, hole);
                return Some(vec![Rc::new([piece.child(0, body, None)])]);
            }
            View::Existential(_) => {
                let body = match witness {
                    Some(symbol) => self.witnessed(piece, symbol)?,
                    None => self.open(piece, false, false),
                };
                return Some(vec![Rc::new([body])]);
            }
            _ => {
                let opened = self.opened.len();
                let body = self.open(piece, true, false);
                if side != PREMISE {
                    self.opened.truncate(opened);
                }
                return Some(vec![Rc::new([body])]);
            }
        };
        let step = view::split(&self.builder.store, piece.signed);
        self.record(vec![step], [piece.origin, None]);
        let case = |(index, parts): (usize, Vec<Signed>)| {
            parts.into_iter().map(|part| piece.child(index, part, None)).collect()
        };
        Some(cases.into_iter().enumerate().map(case).collect())
    }

    /// The body of an existential piece at a Skolem term whose defining formula unifies with it.
    fn witnessed(&mut self, piece: &Piece, symbol: SymbolId) -> Option<Piece> {
        let defining = self.builder.extension(symbol)?.formula;
        let existential = self.builder.existential(piece.signed);
        if self.shapes.outline(&self.builder.store, defining)
            != self.shapes.outline(&self.builder.store, existential)
        {
            return None;
        }
        let sorts = self.builder.store.signature.symbol(symbol).arguments.clone();
        let holes: Vec<Id> =
            sorts.into_iter().map(|sort| self.builder.fresh_variable(sort)).collect();
        holes
            .iter()
            .for_each(|&hole| self.unifier.add_placeholder(&self.builder.store, hole, None));
        let term = self.builder.store.intern(Head::Symbol(symbol), &holes);
        let (_, defining) = self.builder.unfold(term)?;
        self.unifier.unify(&self.builder.store, defining, existential).then(|| {
            let origin = self.entry(Action::Witness(piece.signed, term), piece, false);
            piece.child(0, self.builder.instance(piece.signed, term), origin)
        })
    }

    pub fn close_identical(&mut self, formulas: &[Piece], other: &Pieces) -> bool {
        let mut pairs =
            formulas.iter().filter_map(|piece| Some((piece, other.find(opposite(piece.signed))?)));
        let Some((piece, twin)) = pairs.next() else { return false };
        self.record(vec![Step::Axiom(piece.signed.1)], [piece.origin, twin.origin]);
        true
    }

    pub fn close(&mut self, first: &Piece, second: &Piece, flips: bool) -> bool {
        let [left, right] = match first.signed.0 {
            Side::Left => [first.signed.1, second.signed.1],
            Side::Right => [second.signed.1, first.signed.1],
        };
        let target = if flips { self.builder.flip(left) } else { left };
        self.unifier.unify(&self.builder.store, target, right) && {
            let steps = if flips { self.builder.symmetry(left) } else { vec![Step::Axiom(left)] };
            self.record(steps, [first.origin, second.origin]);
            true
        }
    }

    pub fn close_absurd(&mut self, piece: &Piece) -> bool {
        let (side, equation) = piece.signed;
        let sides = self.builder.store.parts(equation);
        let step = match side {
            Side::Left => self.builder.absurdity(piece.signed),
            Side::Right => (self.unifier.unify(&self.builder.store, sides[0], sides[1]))
                .then_some(Step::Reflexivity(equation)),
        };
        step.map(|step| self.record(vec![step], [piece.origin, None])).is_some()
    }

    fn record(&mut self, steps: Vec<Step>, needs: [Option<usize>; 2]) {
        self.entries.push(Entry { action: Action::Steps(steps), needs, is_optional: false });
    }

    pub fn steps(&mut self) -> Vec<Step> {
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
