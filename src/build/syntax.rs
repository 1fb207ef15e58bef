//! Terms and formulas, which are well sorted by construction.

use std::fmt;
use std::ops::Not;
use std::sync::Arc;

use copcert_checker::internal::quote;

use super::error::BuildError;
use super::error::BuildErrorKind::{WrongArity, WrongSort};
use super::signature::{Function, Predicate, Sort, Symbol, Variable, expect_name};

pub(super) enum Head {
    Variable(Variable),
    Symbol(Symbol),
    DistinctObject(String),
    Truth(bool),
    Equal,
    Not,
    /// With its TPTP operator.
    Connective(&'static str),
    /// With its TPTP sign.
    Quantifier(char, Vec<Variable>),
}

pub(super) struct Node {
    pub head: Head,
    pub parts: Vec<Arc<Node>>,
    /// Its number of nodes once the shared ones are written out.
    pub size: usize,
}

fn node(head: Head, parts: Vec<Arc<Node>>) -> Arc<Node> {
    let size = parts.iter().map(|part| part.size).fold(1, usize::saturating_add);
    Arc::new(Node { head, parts, size })
}

/// Without recursion, since a formula may be deeper than its owner's stack.
impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.parts);
        while let Some(part) = pending.pop() {
            if let Some(mut last) = Arc::into_inner(part) {
                pending.append(&mut last.parts);
            }
        }
    }
}

/// Only the head, since a shared node can unfold exponentially.
impl fmt::Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.head {
            Head::Variable(variable) => formatter.write_str(&variable.name),
            Head::Symbol(symbol) if self.parts.is_empty() => {
                formatter.write_str(&quote(symbol.name()))
            }
            Head::Symbol(symbol) => write!(formatter, "{}(...)", quote(symbol.name())),
            Head::DistinctObject(name) => write!(formatter, "{name:?}"),
            Head::Truth(value) => write!(formatter, "${value}"),
            Head::Equal => formatter.write_str("... = ..."),
            Head::Not => formatter.write_str("~ ..."),
            Head::Connective(operator) => write!(formatter, "...{operator}..."),
            Head::Quantifier(sign, _) => write!(formatter, "{sign}[...]: ..."),
        }
    }
}

/// A term. [`Variable::term`] and [`Function::apply`] make one.
#[derive(Clone, Debug)]
pub struct Term {
    node: Arc<Node>,
    sort: Sort,
}

impl Term {
    /// A constant of [`Sort::individual`] that is unequal to every distinct object of another name.
    pub fn distinct_object(name: &str) -> Result<Term, BuildError> {
        expect_name(name)?;
        Ok(Term { node: node(Head::DistinctObject(name.into()), vec![]), sort: Sort::individual() })
    }

    /// The sort of its value.
    pub fn sort(&self) -> &Sort {
        &self.sort
    }

    fn expect_sort(&self, sort: &Sort, place: impl Fn() -> String) -> Result<(), BuildError> {
        if self.sort == *sort {
            return Ok(());
        }
        let found = format!("{:?} of sort {}", self.node, self.sort);
        Err(BuildError::new(WrongSort, format!("{}: expected sort {sort}, found {found}", place())))
    }
}

impl Variable {
    /// The variable as a term.
    pub fn term(&self) -> Term {
        Term { node: node(Head::Variable(self.clone()), vec![]), sort: self.sort.clone() }
    }
}

fn apply(symbol: &Symbol, arguments: Vec<Term>) -> Result<Arc<Node>, BuildError> {
    let (expected, found) = (symbol.arguments.len(), arguments.len());
    if expected != found {
        let message = format!("{} has arity {expected}, not {found}", quote(symbol.name()));
        return Err(BuildError::new(WrongArity, message));
    }
    for ((argument, sort), number) in arguments.iter().zip(&*symbol.arguments).zip(1..) {
        argument.expect_sort(sort, || format!("argument {number} of {}", quote(symbol.name())))?;
    }
    Ok(node(Head::Symbol(symbol.clone()), arguments.into_iter().map(|term| term.node).collect()))
}

impl Function {
    /// The function at these arguments, whose number and sorts must be its own.
    pub fn apply(&self, arguments: impl IntoIterator<Item = Term>) -> Result<Term, BuildError> {
        let sort = self.0.result.clone().expect("a function has a result");
        Ok(Term { node: apply(&self.0, arguments.into_iter().collect())?, sort })
    }
}

impl Predicate {
    /// The atom with these arguments, whose number and sorts must be the predicate's.
    pub fn apply(&self, arguments: impl IntoIterator<Item = Term>) -> Result<Formula, BuildError> {
        apply(&self.0, arguments.into_iter().collect()).map(Formula)
    }
}

/// A formula. [`Predicate::apply`] makes an atom, and `!formula` is a negation.
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Arc<Node>);

impl Formula {
    /// `$true` or `$false`.
    pub fn constant(value: bool) -> Formula {
        Formula(node(Head::Truth(value), vec![]))
    }

    /// An equation between terms of one sort.
    pub fn equal(left: Term, right: Term) -> Result<Formula, BuildError> {
        right.expect_sort(&left.sort, || format!("the right side of {:?} = ...", left.node))?;
        Ok(Formula(node(Head::Equal, vec![left.node, right.node])))
    }

    /// The conjunction of any number of formulas. That of none is true.
    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(" & ", parts).unwrap_or_else(|| Formula::constant(true))
    }

    /// The disjunction of any number of formulas. That of none is false.
    pub fn or(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(" | ", parts).unwrap_or_else(|| Formula::constant(false))
    }

    /// If `premise`, then `conclusion`.
    pub fn implies(premise: Formula, conclusion: Formula) -> Formula {
        Formula(node(Head::Connective(" => "), vec![premise.0, conclusion.0]))
    }

    /// `left` if and only if `right`.
    pub fn iff(left: Formula, right: Formula) -> Formula {
        Formula(node(Head::Connective(" <=> "), vec![left.0, right.0]))
    }

    /// `body` for all values of the variables, of which the first is outermost.
    pub fn forall<'a>(variables: impl IntoIterator<Item = &'a Variable>, body: Formula) -> Formula {
        body.quantify('!', variables.into_iter().cloned().collect())
    }

    /// `body` for some values of the variables, of which the first is outermost.
    pub fn exists<'a>(variables: impl IntoIterator<Item = &'a Variable>, body: Formula) -> Formula {
        body.quantify('?', variables.into_iter().cloned().collect())
    }

    fn join(operator: &'static str, parts: impl IntoIterator<Item = Formula>) -> Option<Formula> {
        let mut parts: Vec<Arc<Node>> = parts.into_iter().map(|part| part.0).collect();
        match parts.len() {
            0 | 1 => parts.pop().map(Formula),
            _ => Some(Formula(node(Head::Connective(operator), parts))),
        }
    }

    fn quantify(self, sign: char, variables: Vec<Variable>) -> Formula {
        match variables.is_empty() {
            true => self,
            false => Formula(node(Head::Quantifier(sign, variables), vec![self.0])),
        }
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula(node(Head::Not, vec![self.0]))
    }
}
