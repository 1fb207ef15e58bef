//! Taking a side of a goal apart into pieces, and a piece into its cases.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::shapes::Shape;
use super::{Action, Entry, PREMISE, Search};
use crate::lk::view::{self, View};
use crate::lk::{Head, Id, Side, Signed, Step, Store, SymbolId};

/// A hash of the way from a premise down to one of its subformulas.
pub type Path = u64;

/// A quantifier has child 0. The children of an equivalence are its two disjunctions.
pub fn child_path(path: Path, index: usize) -> Path {
    (path.rotate_left(23) ^ (index as u64 + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

#[derive(Clone)]
pub struct Piece {
    pub signed: Signed,
    /// Which disjunction of an equivalence the piece is. Without one, it is the whole.
    pub half: Option<usize>,
    /// The entry that puts it into the context.
    pub origin: Option<usize>,
    path: Path,
}

impl Piece {
    pub fn root(signed: Signed, index: usize) -> Piece {
        Piece { signed, half: None, origin: None, path: child_path(0, index) }
    }

    fn child(&self, index: usize, signed: Signed, origin: Option<usize>) -> Piece {
        Piece { signed, half: None, origin, path: child_path(self.path, index) }
    }

    pub fn is_disjunction(&self, store: &Store) -> bool {
        match (self.signed.0, store.head(self.signed.1)) {
            (Side::Left, Head::Or | Head::Implies) | (Side::Right, Head::And) => true,
            (_, head) => head == Head::Iff,
        }
    }
}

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

impl Search<'_> {
    fn entry(&mut self, action: Action, from: &Piece, is_optional: bool) -> Option<usize> {
        self.entries.push(Entry { action, needs: [from.origin, None], is_optional });
        Some(self.entries.len() - 1)
    }

    fn optional(&mut self, steps: Vec<Step>, from: &Piece) -> Option<usize> {
        self.entry(Action::Steps(steps), from, true)
    }

    /// Applies every rule that has one premise and needs no choice.
    pub(super) fn take_apart(&mut self, formulas: &[Piece], side: usize) -> Pieces {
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
    pub(super) fn cases(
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
}
