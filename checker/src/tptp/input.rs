//! A named formula, as a statement gives it.

use crate::formula::Id;

/// The TPTP language of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Cnf,
    Fof,
    Tcf,
    Tff,
}

impl Language {
    pub fn keyword(self) -> &'static str {
        ["cnf", "fof", "tcf", "tff"][self as usize]
    }
}

/// One named formula of a problem.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub language: Language,
    pub role: String,
    /// Closed: the variables of a clause are bound in order of first occurrence.
    pub formula: Id,
    /// The formula in the user's own spelling.
    pub text: String,
    /// Each type variable of the text, with the spelling of the sort that it stands for.
    pub types: Vec<(String, String)>,
}
