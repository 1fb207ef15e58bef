//! A subformula, with its place in the formula that it came from.

use crate::lk::{Head, Side, Signed, Store};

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
    pub path: Path,
}

impl Piece {
    pub fn root(signed: Signed, index: usize) -> Piece {
        Piece { signed, half: None, origin: None, path: child_path(0, index) }
    }

    pub fn child(&self, index: usize, signed: Signed, origin: Option<usize>) -> Piece {
        Piece { signed, half: None, origin, path: child_path(self.path, index) }
    }

    pub fn is_disjunction(&self, store: &Store) -> bool {
        match (self.signed.0, store.head(self.signed.1)) {
            (Side::Left, Head::Or | Head::Implies) | (Side::Right, Head::And) => true,
            (_, head) => head == Head::Iff,
        }
    }
}
