//! The grammar of formulas and terms.

use rustc_hash::FxHashMap;

use super::error::ReadErrorKind::{Inappropriate, InputError, SyntaxError};
use super::error::{ReadError, ReadErrorKind};
use super::input::Language;
use super::lexer::{Lexer, Token};
use super::parser::{Dialect, Parser};
use crate::display::quote;
use crate::formula::{Head, Id};
use crate::limits::{MAX_INEQUALITIES, MAX_NESTING};
use crate::signature::{Sort, Symbol, SymbolKind};

type Parsed<T = Id> = Result<T, ReadError>;

const CONNECTIVES: [&str; 8] = ["&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&"];

pub struct FormulaParser<'p, 'a> {
    parser: &'p mut Parser,
    lexer: &'p mut Lexer<'a>,
    language: Language,
    /// For each name, the binders of it that are in scope: their level and sort.
    scopes: FxHashMap<&'a str, Vec<(u32, Sort)>>,
    binders: u32,
    /// The free variables, numbered in order of first occurrence.
    free: indexmap::IndexMap<&'a str, Id>,
    nesting: u32,
}

impl<'p, 'a> FormulaParser<'p, 'a> {
    pub fn new(parser: &'p mut Parser, lexer: &'p mut Lexer<'a>, language: Language) -> Self {
        let (scopes, free) = Default::default();
        FormulaParser { parser, lexer, language, scopes, binders: 0, free, nesting: 0 }
    }

    pub fn closed_formula(mut self) -> Parsed {
        let start = self.lexer.start;
        let body = self.formula()?;
        if self.free.len() > MAX_NESTING as usize {
            let message = format!("a clause may have at most {MAX_NESTING} variables");
            return Err(self.error(InputError, start, message));
        }
        let store = &mut self.parser.store;
        let variables: Vec<Id> = self.free.values().copied().collect();
        let closed = store.quantify(Head::Forall, &variables, body);
        self.free.keys().fold(closed, |binder, &name| {
            store.binder_names.entry(binder).or_insert_with(|| name.into());
            store.parts(binder)[0]
        });
        Ok(closed)
    }

    fn error(&self, kind: ReadErrorKind, at: usize, message: impl Into<String>) -> ReadError {
        self.lexer.source.error(kind, at, message)
    }

    fn add(&mut self, at: usize, head: Head, parts: &[Id]) -> Parsed {
        self.parser.store.add(head, parts).map_err(|message| self.error(InputError, at, message))
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MAX_NESTING {
            let message = format!("this is nested deeper than the limit of {MAX_NESTING} levels");
            return Err(self.lexer.error(InputError, message));
        }
        self.nesting += 1;
        let parsed = parse(self)?;
        self.nesting -= 1;
        Ok(parsed)
    }

    fn connective(&self) -> Option<&'static str> {
        CONNECTIVES.into_iter().find(|connective| self.lexer.sees(connective))
    }

    /// Binary connectives have no precedence, and only `&` and `|` can be chained.
    fn formula(&mut self) -> Parsed {
        let start = self.lexer.start;
        let mut parts = vec![self.unit()?];
        let Some(connective) = self.connective() else { return Ok(parts[0]) };
        while (parts.len() == 1 || matches!(connective, "&" | "|"))
            && self.lexer.accept(connective)?
        {
            parts.push(self.unit()?);
        }
        if let Some(next) = self.connective() {
            let message = format!("`{next}` after `{connective}` needs brackets to group them");
            return Err(self.lexer.error(SyntaxError, message));
        }
        let head = match connective {
            "&" | "~&" => Head::And,
            "|" | "~|" => Head::Or,
            "=>" | "<=" => Head::Implies,
            _ => Head::Iff,
        };
        if connective == "<=" {
            parts.reverse();
        }
        let formula = self.add(start, head, &parts)?;
        if connective.contains('~') { self.add(start, Head::Not, &[formula]) } else { Ok(formula) }
    }

    /// What a negation or quantifier applies to: it binds tighter than any binary connective.
    fn unit(&mut self) -> Parsed {
        let start = self.lexer.start;
        if self.lexer.accept("(")? {
            let formula = self.nested(Self::formula)?;
            self.lexer.expect(")")?;
            if self.lexer.sees("=") || self.lexer.sees("!=") {
                return Err(self
                    .lexer
                    .error(Inappropriate, "formulas cannot be compared with `=`"));
            }
            return Ok(formula);
        }
        if self.lexer.accept("~")? {
            let formula = self.nested(Self::unit)?;
            return self.add(start, Head::Not, &[formula]);
        }
        let binder = match self.lexer.token {
            Token::Operator("!") => Head::Forall,
            Token::Operator("?") => Head::Exists,
            _ => return self.atom(),
        };
        if self.language == Language::Cnf {
            return Err(self.lexer.error(SyntaxError, "a cnf formula has no quantifiers: use fof"));
        }
        self.lexer.take()?;
        self.lexer.expect("[")?;
        self.quantified(binder)
    }

    /// One variable of a quantifier, then the other variables and the body.
    fn quantified(&mut self, binder: fn(Sort) -> Head) -> Parsed {
        let start = self.lexer.start;
        let Token::Variable(name) = self.lexer.token else {
            return Err(self.lexer.unexpected("a variable"));
        };
        self.lexer.take()?;
        let sort = match self.is_typed() && self.lexer.accept(":")? {
            true => self.parser.sort(self.lexer)?,
            false => Sort::INDIVIDUAL,
        };
        if sort == Sort::BOOLEAN {
            return Err(self.error(Inappropriate, start, "a variable cannot range over formulas"));
        }
        self.scopes.entry(name).or_default().push((self.binders, sort));
        self.binders += 1;
        let body = self.nested(|this| {
            if this.lexer.accept(",")? {
                return this.quantified(binder);
            }
            this.lexer.expect("]")?;
            this.lexer.expect(":")?;
            this.unit()
        })?;
        self.binders -= 1;
        self.scopes.entry(name).or_default().pop();
        let formula = self.add(start, binder(sort), &[body])?;
        self.parser.store.binder_names.entry(formula).or_insert_with(|| name.into());
        Ok(formula)
    }

    fn is_typed(&self) -> bool {
        matches!(self.language, Language::Tff | Language::Tcf)
    }

    fn atom(&mut self) -> Parsed {
        let start = self.lexer.start;
        let left = match self.lexer.token {
            Token::Defined(name @ ("$true" | "$false")) => {
                self.lexer.take()?;
                return self.add(start, if name == "$true" { Head::And } else { Head::Or }, &[]);
            }
            Token::Defined("$distinct") => return self.distinct(),
            Token::Word(_) | Token::Defined(_) => {
                let (name, arguments) = self.application()?;
                let is_predicate = !self.lexer.sees("=") && !self.lexer.sees("!=");
                let applied = self.apply(start, name, &arguments, is_predicate)?;
                if is_predicate {
                    return Ok(applied);
                }
                applied
            }
            Token::Operator(_) | Token::End => return Err(self.lexer.unexpected("a formula")),
            _ => self.term()?,
        };
        let is_negated = self.lexer.accept("!=")?;
        if !is_negated {
            self.lexer.expect("=")?;
        }
        let right = self.term()?;
        let equation = self.add(start, Head::Equal, &[left, right])?;
        if is_negated { self.add(start, Head::Not, &[equation]) } else { Ok(equation) }
    }

    /// `$distinct(…)` is the conjunction of the inequalities between its arguments.
    fn distinct(&mut self) -> Parsed {
        let start = self.lexer.start;
        self.lexer.take()?;
        let terms = self.arguments()?;
        let Some(last) = terms.len().checked_sub(1) else {
            return Err(self.lexer.unexpected("the arguments of $distinct"));
        };
        self.parser.inequalities += last.saturating_mul(terms.len()) / 2;
        if self.parser.inequalities > MAX_INEQUALITIES {
            let message = format!("$distinct passes the limit of {MAX_INEQUALITIES} inequalities");
            return Err(self.error(InputError, start, message));
        }
        let mut inequalities = Vec::new();
        for (position, &left) in terms.iter().enumerate() {
            for &right in &terms[position + 1..] {
                let equation = self.add(start, Head::Equal, &[left, right])?;
                inequalities.push(self.add(start, Head::Not, &[equation])?);
            }
        }
        self.add(start, Head::And, &inequalities)
    }

    fn application(&mut self) -> Parsed<(String, Vec<Id>)> {
        let start = self.lexer.start;
        let name = match self.lexer.take()? {
            Token::Word(name) => name.into_owned(),
            Token::Defined(name) if self.parser.dialect == Dialect::Proof => name.into(),
            _ => {
                let name = &self.lexer.source.text[start..self.lexer.taken];
                let message = format!("the interpreted symbol {name} is not supported here");
                return Err(self.error(Inappropriate, start, message));
            }
        };
        Ok((name, self.arguments()?))
    }

    fn arguments(&mut self) -> Parsed<Vec<Id>> {
        let mut arguments = Vec::new();
        if self.lexer.accept("(")? {
            while arguments.is_empty() || self.lexer.accept(",")? {
                arguments.push(self.nested(Self::term)?);
            }
            self.lexer.expect(")")?;
        }
        Ok(arguments)
    }

    fn apply(&mut self, at: usize, name: String, arguments: &[Id], is_predicate: bool) -> Parsed {
        // With types, `p = q` may compare two formulas, so it must not make new terms of them.
        let is_strict = self.is_typed() && self.parser.dialect == Dialect::Problem;
        let knows = |kind| self.parser.symbols.contains_key(&(name.clone(), arguments.len(), kind));
        if is_strict && knows(!is_predicate) && !knows(is_predicate) {
            let message = format!("{} is used both as a formula and as a term", quote(&name));
            return Err(self.error(Inappropriate, at, message));
        }
        let symbol = self.parser.symbol(name, arguments.len(), is_predicate);
        self.add(at, Head::Symbol(symbol), arguments)
    }

    fn term(&mut self) -> Parsed {
        let start = self.lexer.start;
        let (name, kind) = match self.lexer.token.clone() {
            Token::Word(_) | Token::Defined(_) => {
                let (name, arguments) = self.application()?;
                return self.apply(start, name, &arguments, false);
            }
            Token::Variable(name) => return self.variable(name),
            Token::DistinctObject(name) => (name.into_owned(), SymbolKind::DistinctObject),
            Token::Integer(digits) if !self.is_typed() => (value(digits), SymbolKind::Integer),
            Token::Integer(_) | Token::Fraction => {
                return Err(self.lexer.error(Inappropriate, "this number needs arithmetic"));
            }
            _ => return Err(self.lexer.unexpected("a term")),
        };
        self.lexer.take()?;
        let constant = Symbol { name, kind, arguments: Vec::new(), result: Sort::INDIVIDUAL };
        let constant = self.parser.store.signature.add_symbol(constant);
        self.add(start, Head::Symbol(constant), &[])
    }

    fn variable(&mut self, name: &'a str) -> Parsed {
        let start = self.lexer.start;
        self.lexer.take()?;
        if let Some(&(level, sort)) = self.scopes.get(name).and_then(|binders| binders.last()) {
            return self.add(start, Head::Bound(self.binders - 1 - level, sort), &[]);
        }
        let is_clause = matches!(self.language, Language::Cnf | Language::Tcf);
        if !is_clause && self.parser.dialect == Dialect::Problem {
            let message = format!("the variable {name} is not bound by any quantifier");
            return Err(self.error(InputError, start, message));
        }
        let number = self.free.get_index_of(name).unwrap_or(self.free.len());
        let variable = self.add(start, Head::Variable(number as u32, Sort::INDIVIDUAL), &[])?;
        self.free.insert(name, variable);
        Ok(variable)
    }
}

/// One spelling for each integer, so that `+1`, `01` and `1` are one symbol.
fn value(integer: &str) -> String {
    match integer.trim_start_matches(['+', '-', '0']) {
        "" => "0".into(),
        digits if integer.starts_with('-') => format!("-{digits}"),
        digits => digits.into(),
    }
}
