//! Summaries of formulas that prune and order the choices of the structural prover.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::hints::Hints;
use super::piece::Piece;
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, Store, opposite, stable_hash};

const WORDS: usize = 8;

/// Bloom filters of the literals in a formula. A literal and its complement are neighbouring bits.
#[derive(Clone, Default)]
pub struct Shape {
    predicates: u64,
    /// Literals with their function symbols, but with all variables and witnesses alike.
    literals: [u64; WORDS],
}

fn complement(bits: u64) -> u64 {
    const EVEN: u64 = 0x5555_5555_5555_5555;
    (bits & EVEN) << 1 | (bits >> 1) & EVEN
}

fn bit(hash: u64, side: Side) -> u64 {
    1 << (hash % 32 * 2 + u64::from(side == Side::Left))
}

impl Shape {
    pub fn add(&mut self, other: &Shape) {
        self.predicates |= other.predicates;
        self.literals.iter_mut().zip(other.literals).for_each(|(own, other)| *own |= other);
    }

    /// Least when the literals here are just the complements of those there.
    pub fn distance(&self, other: &Shape) -> u32 {
        let pairs = self.literals.iter().zip(other.literals.map(complement));
        let (shared, all) = pairs.fold((0, 1), |(shared, all), (own, other)| {
            (shared + (own & other).count_ones(), all + (own | other).count_ones())
        });
        1000 - 1000 * shared / all
    }
}

#[derive(Default)]
pub struct Shapes {
    formulas: FxHashMap<Signed, Shape>,
    terms: FxHashMap<Id, u64>,
    outlines: FxHashMap<Id, u64>,
    essences: FxHashMap<Signed, u64>,
    closable: FxHashMap<(Signed, u64), bool>,
}

/// The signed formulas directly below one, with a definition standing below its atom.
fn below(builder: &Builder, hints: &Hints, signed: Signed) -> Vec<Signed> {
    match view::view(&builder.store, signed) {
        View::Negation(part) => vec![part],
        View::Conjunction(parts) | View::Disjunction(parts) => parts,
        View::Equivalence(halves) => halves.concat(),
        View::Universal(_) | View::Existential(_) => {
            vec![(signed.0, builder.store.parts(signed.1)[0])]
        }
        View::Atom => match builder.store.head(signed.1) {
            Head::Symbol(symbol) if hints.definitions.contains(&(symbol, signed.0)) => builder
                .extension(symbol)
                .map(|defined| (signed.0, defined.formula))
                .into_iter()
                .collect(),
            _ => Vec::new(),
        },
    }
}

fn is_solvable(store: &Store, (side, atom): Signed) -> bool {
    let is_variable = |&term: &Id| matches!(store.head(term), Head::Bound(..) | Head::Variable(..));
    side == Side::Right
        && store.head(atom) == Head::Equal
        && store.parts(atom).iter().any(is_variable)
}

fn predicate_bit(store: &Store, (side, atom): Signed) -> u64 {
    match store.head(atom) {
        Head::Symbol(symbol) => bit(symbol.0.into(), side),
        _ => bit(31, side),
    }
}

impl Shapes {
    pub fn of_piece(&mut self, builder: &Builder, hints: &Hints, piece: &Piece) -> Shape {
        let (Some(half), View::Equivalence(halves)) =
            (piece.half, view::view(&builder.store, piece.signed))
        else {
            return self.of(builder, hints, piece.signed);
        };
        let mut shape = self.of(builder, hints, halves[half][0]);
        shape.add(&self.of(builder, hints, halves[half][1]));
        shape
    }

    fn of(&mut self, builder: &Builder, hints: &Hints, signed: Signed) -> Shape {
        if let Some(shape) = self.formulas.get(&signed) {
            return shape.clone();
        }
        let mut shape = Shape::default();
        if matches!(builder.store.head(signed.1), Head::Symbol(_) | Head::Equal) {
            let hash = self.term(&builder.store, hints, signed.1) >> 20;
            shape.predicates = predicate_bit(&builder.store, signed);
            shape.literals[(hash >> 5) as usize % WORDS] = bit(hash, signed.0);
        }
        for part in below(builder, hints, signed) {
            shape.add(&self.of(builder, hints, part));
        }
        self.formulas.insert(signed, shape.clone());
        shape
    }

    fn term(&mut self, store: &Store, hints: &Hints, id: Id) -> u64 {
        if let Some(&hash) = self.terms.get(&id) {
            return hash;
        }
        let mut parts: Vec<u64> =
            store.parts(id).iter().map(|&part| self.term(store, hints, part)).collect();
        let hash = match store.head(id) {
            Head::Symbol(symbol) if !hints.witnesses.contains(&symbol) => {
                FxBuildHasher.hash_one((symbol, parts))
            }
            Head::Equal => {
                parts.sort_unstable();
                FxBuildHasher.hash_one(parts)
            }
            _ => 1,
        };
        *self.terms.entry(id).or_insert(hash)
    }

    /// A hash that ignores brackets, the order of parts, and which variable stands where.
    /// That of a conjunction is the sum of those of its parts.
    pub fn essence(&mut self, store: &Store, hints: &Hints, signed: Signed) -> u64 {
        if let Some(&hash) = self.essences.get(&signed) {
            return hash;
        }
        let mut sum = |parts: &[Signed]| {
            parts.iter().map(|&part| self.essence(store, hints, part)).fold(0, u64::wrapping_add)
        };
        let seal = |hash: u64| stable_hash([hash]);
        let hash = match view::view(store, signed) {
            View::Negation(part) => sum(&[part]),
            View::Conjunction(parts) => sum(&parts),
            View::Existential(_) => sum(&[(signed.0, store.parts(signed.1)[0])]),
            View::Disjunction(_) | View::Universal(_) => seal(sum(&[opposite(signed)])),
            View::Equivalence(halves) => halves
                .map(|half| seal(sum(&half.map(opposite))))
                .into_iter()
                .fold(0, u64::wrapping_add),
            View::Atom => {
                seal(self.term(store, hints, signed.1) ^ u64::from(signed.0 == Side::Left))
            }
        };
        *self.essences.entry(signed).or_insert(hash)
    }

    /// A hash of the connectives and predicates, which formulas that unify have in common.
    pub fn outline(&mut self, store: &Store, id: Id) -> u64 {
        if let Some(&hash) = self.outlines.get(&id) {
            return hash;
        }
        let parts: Vec<u64> = match store.head(id) {
            Head::Symbol(_) | Head::Equal => Vec::new(),
            _ => store.parts(id).iter().map(|&part| self.outline(store, part)).collect(),
        };
        *self.outlines.entry(id).or_insert(FxBuildHasher.hash_one((store.head(id), parts)))
    }

    /// False only if some branch of the piece has no predicate with a complement in `other`.
    pub fn may_close(
        &mut self,
        builder: &Builder,
        hints: &Hints,
        piece: &Piece,
        other: &Shape,
    ) -> bool {
        let available = complement(other.predicates);
        match (piece.half, view::view(&builder.store, piece.signed)) {
            (Some(half), View::Equivalence(halves)) => {
                halves[half].iter().all(|&part| self.closes(builder, hints, part, available))
            }
            _ => self.closes(builder, hints, piece.signed, available),
        }
    }

    fn closes(&mut self, builder: &Builder, hints: &Hints, signed: Signed, available: u64) -> bool {
        if let Some(&known) = self.closable.get(&(signed, available)) {
            return known;
        }
        let store = &builder.store;
        let mut closes = |part: &Signed| self.closes(builder, hints, *part, available);
        let verdict = match view::view(store, signed) {
            View::Disjunction(parts) => parts.iter().all(closes),
            View::Equivalence(halves) => halves.iter().any(|half| half.iter().all(&mut closes)),
            View::Atom if predicate_bit(store, signed) & available != 0 => true,
            View::Atom if builder.absurdity(signed).is_some() => true,
            View::Atom if hints.has_solved_equations && is_solvable(store, signed) => true,
            _ => below(builder, hints, signed).iter().any(closes),
        };
        *self.closable.entry((signed, available)).or_insert(verdict)
    }
}
