//! Other provers' names for their rules, as the kinds of inference in a certificate's notes.

use super::annotation::Origin;
use crate::lk::InferenceKind::{self, *};

/// Parts of rule names. The first row that a step matches gives its kind.
const KINDS: [(&[&str], InferenceKind); 13] = [
    (&["skolem", "choice"], Skolemisation),
    (&["equality_resolution", "inequality_removal"], EqualityResolution),
    (&["equality_factoring"], EqualityFactoring),
    (&["superposition", "spm", "paramod"], Superposition),
    (&["demodulation", "rw", "rewrit"], Rewriting),
    (&["resol"], Resolution),
    (&["factor"], Factoring),
    (&["sat_", "avatar_refutation"], Propositional),
    (&["cnf", "clausif", "split_conjunct"], Clausification),
    (&["avatar", "split"], Splitting),
    (&["definition", "apply_def"], Definition),
    (&["inst", "subst", "specialize"], Instantiation),
    (&["nnf", "flatten", "rectify", "simpl", "canonicalize", "duplicate"], Simplification),
];

/// E's rules whose names are parts of too many others.
const SHORT_NAMES: [(&str, InferenceKind); 5] = [
    ("pm", Superposition),
    ("er", EqualityResolution),
    ("ef", EqualityFactoring),
    ("sr", Resolution),
    ("csr", Resolution),
];

pub fn of(origin: &Origin) -> Option<InferenceKind> {
    let long = KINDS.iter().find(|(parts, _)| origin.has_rule(parts)).map(|&(_, kind)| kind);
    let short = SHORT_NAMES.iter().find(|(name, _)| origin.rules.iter().any(|rule| rule == name));
    long.or(short.map(|&(_, kind)| kind))
}
