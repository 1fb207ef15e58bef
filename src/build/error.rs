//! Why a term, formula or problem cannot be built.

use std::fmt;

use copcert_checker::internal::quote;

/// What is wrong with something to be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildErrorKind {
    /// A name is empty, or holds a control character.
    InvalidName,
    /// A symbol got too many or too few arguments.
    WrongArity,
    /// An argument, or a side of an equation, has the wrong sort.
    WrongSort,
    /// An axiom or conjecture has a variable that no quantifier binds.
    FreeVariable,
    /// Two different symbols of one problem have the same name.
    Conflict,
    /// The problem has no formula.
    Empty,
    /// Written out, a formula or the problem is larger or more deeply nested than input may be.
    Limit,
}

/// Something that was not built, with the cause.
#[derive(Clone, Debug)]
pub struct BuildError {
    kind: BuildErrorKind,
    message: String,
}

impl BuildError {
    pub(super) fn new(kind: BuildErrorKind, message: impl Into<String>) -> BuildError {
        BuildError { kind, message: message.into() }
    }

    pub(super) fn within(self, role: &str, name: &str) -> BuildError {
        BuildError::new(self.kind, format!("{role} {}: {}", quote(name), self.message))
    }

    /// The class of the error.
    pub fn kind(&self) -> BuildErrorKind {
        self.kind
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for BuildError {}
