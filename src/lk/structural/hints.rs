//! What a structural proof may use besides its premises.

use rustc_hash::FxHashSet;

use crate::lk::{Side, SymbolId};

/// What the conclusion may rely on beyond the premise.
#[derive(Default)]
pub struct Hints {
    /// Defined predicates, each with a side on which it may be unfolded.
    pub definitions: FxHashSet<(SymbolId, Side)>,
    /// Skolem symbols that may stand for existential variables of the premise.
    pub witnesses: Vec<SymbolId>,
    /// Whether a literal `x ≠ t` of the premise may have gone, with `t` put for `x`.
    pub has_solved_equations: bool,
}
