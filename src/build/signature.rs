//! Sorts, symbols and variables.

use std::fmt;
use std::sync::Arc;

use copcert_checker::internal::quote;

use super::error::{BuildError, BuildErrorKind};

pub(super) fn expect_name(name: &str) -> Result<(), BuildError> {
    if name.is_empty() || name.contains(char::is_control) {
        let message = format!("{name:?} is no name: it is empty or holds a control character");
        return Err(BuildError::new(BuildErrorKind::InvalidName, message));
    }
    Ok(())
}

/// A sort of terms, which is never empty. Sorts of the same name are the same sort.
/// It is displayed as TPTP spells it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort(Option<Arc<str>>);

impl Sort {
    /// A name, here and for symbols and formulas, is any text that is not empty and holds no
    /// control character. None has a meaning of its own, not even `$int`.
    pub fn new(name: &str) -> Result<Sort, BuildError> {
        expect_name(name).map(|()| Sort(Some(name.into())))
    }

    /// TPTP's `$i`, the one sort of a problem that needs no others.
    pub fn individual() -> Sort {
        Sort(None)
    }

    pub(super) fn is_individual(&self) -> bool {
        self.0.is_none()
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.as_deref().map_or("$i".into(), quote))
    }
}

/// A function, or a predicate if it has no result. It is displayed as its TPTP declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol {
    name: Arc<str>,
    pub arguments: Arc<[Sort]>,
    pub result: Option<Sort>,
}

impl Symbol {
    fn new<'a>(
        name: &str,
        arguments: impl IntoIterator<Item = &'a Sort>,
        result: Option<Sort>,
    ) -> Result<Symbol, BuildError> {
        expect_name(name)?;
        Ok(Symbol {
            name: name.into(),
            arguments: arguments.into_iter().cloned().collect(),
            result,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = quote(&self.name);
        let arguments: Vec<String> = self.arguments.iter().map(Sort::to_string).collect();
        let result = self.result.as_ref().map_or("$o".into(), Sort::to_string);
        match &arguments[..] {
            [] => write!(formatter, "{name}: {result}"),
            [only] => write!(formatter, "{name}: {only} > {result}"),
            _ => write!(formatter, "{name}: ({}) > {result}", arguments.join(" * ")),
        }
    }
}

/// A function symbol, or a constant if it takes no arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(super) Symbol);

impl Function {
    /// Functions of the same name and sorts are the same function.
    pub fn new<'a>(
        name: &str,
        arguments: impl IntoIterator<Item = &'a Sort>,
        result: &Sort,
    ) -> Result<Function, BuildError> {
        Symbol::new(name, arguments, Some(result.clone())).map(Function)
    }
}

/// A predicate symbol, or a proposition if it takes no arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate(pub(super) Symbol);

impl Predicate {
    /// Predicates of the same name and sorts are the same predicate.
    pub fn new<'a>(
        name: &str,
        arguments: impl IntoIterator<Item = &'a Sort>,
    ) -> Result<Predicate, BuildError> {
        Symbol::new(name, arguments, None).map(Predicate)
    }
}

/// A variable. The nearest quantifier over a variable of the same name and sort binds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(super) name: Arc<str>,
    pub(super) sort: Sort,
}

impl Variable {
    /// Any text is a name. Where TPTP does not allow it, the problem has one made from it.
    pub fn new(name: &str, sort: &Sort) -> Variable {
        Variable { name: name.into(), sort: sort.clone() }
    }
}
