//! The name of a step's inference.

use std::collections::BTreeSet;

use copcert_checker::internal::{Head, Step, Store};

use super::plan::Parent;
use crate::notes::InferenceKind::{self, *};

/// What the LK steps of one TSTP step do.
#[derive(Clone, Copy, Default)]
pub struct Work {
    rewrites: bool,
    instantiates: bool,
    /// What the notes say, if the step ends a lemma.
    pub noted: Option<InferenceKind>,
}

impl Work {
    pub fn of(store: &Store, step: &Step) -> Work {
        let instantiates = match step {
            Step::ForallLeft(_, terms) | Step::ExistsRight(_, terms) | Step::Lemma(_, terms) => {
                terms.iter().any(|&term| !matches!(store.head(term), Head::Variable(..)))
            }
            _ => false,
        };
        Work {
            rewrites: matches!(step, Step::Substitution(..) | Step::Distinct(_)),
            instantiates,
            noted: None,
        }
    }

    pub fn add(&mut self, other: Work) {
        self.rewrites |= other.rewrites;
        self.instantiates |= other.instantiates;
    }

    /// A note counts only where the step bears it out, since a lemma may make several steps.
    pub fn rule(self, parents: &BTreeSet<Parent>) -> &'static str {
        let premises =
            parents.iter().filter(|it| matches!(it, Parent::Input(_) | Parent::Clause(_)));
        let has_witness = parents.iter().any(|parent| matches!(parent, Parent::Extension(_)));
        let kind = match (self.noted, self.rewrites, premises.count()) {
            (_, true, 0) => Equality,
            (Some(kind @ (Rewriting | EqualityFactoring)), true, _) => kind,
            (_, true, _) => Superposition,
            (Some(Equality), false, 0) => Equality,
            (_, false, 0) if parents.is_empty() => return "tautology",
            (
                Some(
                    kind @ (Factoring | EqualityResolution | Miniscoping | Simplification
                    | Clausification),
                ),
                _,
                1,
            ) => kind,
            (Some(kind @ (Splitting | Propositional | Definition | Skolemisation)), _, _) => kind,
            (_, _, 2..) => Resolution,
            (_, _, 0) if has_witness => Instantiation,
            (_, _, 0) => Definition,
            _ if self.instantiates || !matches!(parents.first(), Some(Parent::Input(_))) => {
                Instantiation
            }
            _ => Clausification,
        };
        kind.word()
    }
}
