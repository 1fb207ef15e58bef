//! Derived clauses, each with enough of its history to derive it again.

use crate::lk::Store;
use crate::preprocess;
use crate::shared::sat::SatLiteral;
use crate::shared::{Literal, Term, Terms, numbering};

pub type ClauseId = u32;

/// A literal of a clause and, in an equation, one of its sides.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub clause: ClauseId,
    pub literal: u32,
    pub side: u8,
}

/// One occurrence of a term in a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub literal: u32,
    /// How many symbols and variables stand before it in the atom.
    pub position: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// This clause of the clause set.
    Input(usize),
    Copy(ClauseId),
    /// With side 1 in the first place, that equation is turned around.
    Resolution(Place, Place),
    /// From a side of an equation into every occurrence of a term in a clause.
    Superposition {
        from: Place,
        into: ClauseId,
        subterm: Term,
    },
    Factoring(Place, u32),
    EqualityResolution(Place),
    EqualityFactoring(Place, u32, u8),
    /// A part of a split clause, on the condition that it holds.
    Case,
    /// The empty clause, once no choice of conditions is left.
    AllCases,
}

impl Rule {
    pub fn parents(self) -> impl Iterator<Item = ClauseId> {
        let parents = match self {
            Rule::Input(_) | Rule::Case | Rule::AllCases => [None, None],
            Rule::Copy(clause) => [Some(clause), None],
            Rule::Resolution(first, second) => [Some(first.clause), Some(second.clause)],
            Rule::Superposition { from, into, .. } => [Some(from.clause), Some(into)],
            Rule::Factoring(place, _)
            | Rule::EqualityResolution(place)
            | Rule::EqualityFactoring(place, ..) => [Some(place.clause), None],
        };
        parents.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Simplification {
    /// An instance of the equation of this clause replaces one occurrence of a term by another.
    Rewrite { unit: ClauseId, site: Site, from: Term, to: Term },
    /// The instance of this clause at a tuple of values helped to remove or rewrite a literal.
    Instance { by: ClauseId, values: Term },
    /// The instance of this [`Rule::Case`] at a tuple of variables was split off.
    Split { by: ClauseId, values: Term },
    /// This clause makes the whole one needless.
    Subsume { by: ClauseId },
}

impl Simplification {
    /// The clause whose conditions it needs.
    pub fn premise(self) -> Option<ClauseId> {
        match self {
            Self::Rewrite { unit: by, .. } | Self::Instance { by, .. } | Self::Subsume { by } => {
                Some(by)
            }
            Self::Split { .. } => None,
        }
    }
}

pub struct Clause {
    pub literals: Box<[Literal]>,
    /// All its variables have lower numbers.
    pub variables: u32,
    pub rule: Rule,
    pub simplifications: Box<[Simplification]>,
    /// The cases in which it holds, in order.
    pub conditions: Box<[SatLiteral]>,
    /// Whether it descends from a goal.
    pub is_goal: bool,
    /// Whether it is needed even if its premises are replaced, as when a second inference gave it.
    pub outlives_premises: bool,
    /// Whether it is a definition that is unfolded everywhere, whatever the order says.
    pub is_unfolded: bool,
    /// The length of its longest chain of inferences from the input.
    pub depth: u16,
}

impl Clause {
    /// The clause at position `source` of its set.
    pub fn input(
        store: &Store,
        terms: &mut Terms,
        source: usize,
        clause: &preprocess::Clause,
    ) -> Clause {
        let known = &mut numbering(&clause.variables);
        let import = |&signed| Literal::import(store, terms, signed, known);
        Clause {
            literals: clause.literals.iter().map(import).collect(),
            variables: clause.variables.len() as u32,
            rule: Rule::Input(source),
            simplifications: Box::default(),
            conditions: Box::default(),
            is_goal: clause.is_goal,
            outlives_premises: false,
            is_unfolded: false,
            depth: 0,
        }
    }
}
