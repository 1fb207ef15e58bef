//! The grammar of formulas and terms.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::error::ReadErrorKind::{Inappropriate, InputError, SyntaxError};
use super::error::{ReadError, ReadErrorKind};
use super::input::Language;
use super::lexer::{Lexer, Token, integer_value};
use super::parser::{Dialect, Origin, Parser};
use crate::formula::{Head, Id};
use crate::limits::{MAX_INEQUALITIES, MAX_NESTING};
use crate::signature::{Sort, Symbol, SymbolKind};

type Parsed<T = Id> = Result<T, ReadError>;

/// A formula or term, with where it starts and its text.
struct Phrase<'a>(Content<'a>, usize, &'a str);

enum Content<'a> {
    Node(Id),
    /// In `(f(a)) = b`, only what follows the bracket shows that `f` is no predicate.
    Application(Cow<'a, str>, Vec<Phrase<'a>>),
}

pub struct FormulaParser<'p, 'a> {
    parser: &'p mut Parser,
    lexer: &'p mut Lexer<'a>,
    language: Language,
    /// For each name, the binders of it that are in scope: their level and sort.
    scopes: FxHashMap<&'a str, Vec<(u32, Sort)>>,
    binders: u32,
    /// The free variables, numbered in order of first occurrence.
    free: indexmap::IndexMap<&'a str, Id>,
}

impl<'p, 'a> FormulaParser<'p, 'a> {
    pub fn new(parser: &'p mut Parser, lexer: &'p mut Lexer<'a>, language: Language) -> Self {
        let (scopes, free) = Default::default();
        FormulaParser { parser, lexer, language, scopes, binders: 0, free }
    }

    pub fn closed_formula(mut self) -> Parsed {
        let start = self.lexer.start;
        let body = self.phrase(Self::binary).and_then(|phrase| self.formula(phrase))?;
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

    fn phrase(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<Content<'a>>,
    ) -> Parsed<Phrase<'a>> {
        let start = self.lexer.start;
        parse(self).map(|content| Phrase(content, start, self.lexer.since(start)))
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.lexer.descend()?;
        let parsed = parse(self)?;
        self.lexer.nesting -= 1;
        Ok(parsed)
    }

    fn formula(&mut self, phrase: Phrase) -> Parsed {
        self.resolve(phrase, true, None)
    }

    /// The node of a phrase that has to be a formula, or else a term, perhaps of a given sort.
    fn resolve(&mut self, phrase: Phrase, is_formula: bool, sort: Option<Sort>) -> Parsed {
        let Phrase(content, start, text) = phrase;
        let id = match content {
            Content::Node(id) => id,
            Content::Application(name, arguments) => {
                let is_typed = matches!(self.language, Language::Tff | Language::Tcf);
                let origin = if is_typed { Origin::Typed } else { Origin::Untyped };
                let symbol = (self.parser.symbol(&name, (arguments.len(), is_formula), origin))
                    .map_err(|(kind, message)| self.error(kind, start, message))?;
                let mut parts = Vec::new();
                for argument in arguments {
                    let sort = self.parser.store.signature.symbol(symbol).arguments[parts.len()];
                    parts.push(self.resolve(argument, false, Some(sort))?);
                }
                self.add(start, Head::Symbol(symbol), &parts)?
            }
        };
        let (found, signature) = (self.parser.store.sort(id), &self.parser.store.signature);
        let (kind, expected) = match (is_formula, found == Sort::BOOLEAN, sort) {
            (true, false, _) => (SyntaxError, "a formula".into()),
            (false, true, _) => (Inappropriate, "a term, since this is first-order logic".into()),
            (.., Some(sort)) if sort != found => {
                (InputError, format!("sort {}", signature.sort_name(sort)))
            }
            _ => return Ok(id),
        };
        let (text, found) = (text.chars().take(80).collect::<String>(), signature.sort_name(found));
        Err(self.error(kind, start, format!("expected {expected}, found {text} of sort {found}")))
    }

    fn connective(&self) -> Option<&'a str> {
        let Token::Operator(next) = self.lexer.token else { return None };
        matches!(next, "&" | "|" | "=>" | "<=" | "<=>" | "<~>" | "~|" | "~&").then_some(next)
    }

    /// Binary connectives have no precedence, and only `&` and `|` can be chained.
    fn binary(&mut self) -> Parsed<Content<'a>> {
        let first @ Phrase(_, start, _) = self.phrase(Self::unit)?;
        let Some(connective) = self.connective() else { return Ok(first.0) };
        let mut parts = vec![self.formula(first)?];
        while (parts.len() == 1 || matches!(connective, "&" | "|"))
            && self.lexer.accept(connective)?
        {
            parts.push(self.unit_formula()?);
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
        self.perhaps_negated(start, connective.contains('~'), head, &parts).map(Content::Node)
    }

    fn perhaps_negated(&mut self, at: usize, is_negated: bool, head: Head, parts: &[Id]) -> Parsed {
        let formula = self.add(at, head, parts)?;
        if is_negated { self.add(at, Head::Not, &[formula]) } else { Ok(formula) }
    }

    fn unit_formula(&mut self) -> Parsed {
        self.phrase(Self::unit).and_then(|phrase| self.formula(phrase))
    }

    /// What a negation or quantifier applies to: it binds tighter than any binary connective.
    fn unit(&mut self) -> Parsed<Content<'a>> {
        let start = self.lexer.start;
        if self.lexer.accept("~")? {
            let formula = self.nested(Self::unit_formula)?;
            return self.add(start, Head::Not, &[formula]).map(Content::Node);
        }
        let binder = match self.lexer.token {
            Token::Operator("!") => Head::Forall,
            Token::Operator("?") => Head::Exists,
            _ => return self.equation(),
        };
        if self.language == Language::Cnf {
            return Err(self.lexer.error(SyntaxError, "a cnf formula has no quantifiers: use fof"));
        }
        self.lexer.take()?;
        self.lexer.expect("[")?;
        self.quantified(binder).map(Content::Node)
    }

    /// One variable of a quantifier, then the other variables and the body.
    fn quantified(&mut self, binder: fn(Sort) -> Head) -> Parsed {
        let start = self.lexer.start;
        let Token::Variable(name) = self.lexer.token else {
            return Err(self.lexer.unexpected("a variable"));
        };
        self.lexer.take()?;
        let sort = match self.lexer.accept(":")? {
            true => self.parser.term_sort(self.lexer)?,
            false => Sort::INDIVIDUAL,
        };
        self.scopes.entry(name).or_default().push((self.binders, sort));
        self.binders += 1;
        let body = self.nested(|this| {
            if this.lexer.accept(",")? {
                return this.quantified(binder);
            }
            this.lexer.expect("]")?;
            this.lexer.expect(":")?;
            this.unit_formula()
        })?;
        self.binders -= 1;
        self.scopes.entry(name).or_default().pop();
        let formula = self.add(start, binder(sort), &[body])?;
        self.parser.store.binder_names.entry(formula).or_insert_with(|| name.into());
        Ok(formula)
    }

    /// An operand, or two with `=` or `!=` between them.
    fn equation(&mut self) -> Parsed<Content<'a>> {
        let left @ Phrase(_, start, _) = self.phrase(Self::operand)?;
        let is_negated = self.lexer.accept("!=")?;
        if !is_negated && !self.lexer.accept("=")? {
            return Ok(left.0);
        }
        let right = self.phrase(Self::operand)?;
        let sides = self.terms_of_one_sort(vec![left, right])?;
        self.perhaps_negated(start, is_negated, Head::Equal, &sides).map(Content::Node)
    }

    fn terms_of_one_sort(&mut self, phrases: Vec<Phrase>) -> Parsed<Vec<Id>> {
        let mut terms = Vec::new();
        for phrase in phrases {
            let sort = terms.first().map(|&first| self.parser.store.sort(first));
            terms.push(self.resolve(phrase, false, sort)?);
        }
        Ok(terms)
    }

    fn operand(&mut self) -> Parsed<Content<'a>> {
        let start = self.lexer.start;
        if self.lexer.accept("(")? {
            let inner = self.nested(Self::binary)?;
            return self.lexer.expect(")").map(|()| inner);
        }
        if matches!(self.lexer.token, Token::Operator(_) | Token::End) && !self.lexer.sees("[") {
            return Err(self.lexer.unexpected("a formula or term"));
        }
        let is_typed = matches!(self.language, Language::Tff | Language::Tcf);
        let node = match self.lexer.take()? {
            Token::Defined("$true") => self.add(start, Head::And, &[]),
            Token::Defined("$false") => self.add(start, Head::Or, &[]),
            Token::Defined("$distinct") => self.distinct(start),
            Token::Word(name) => return Ok(Content::Application(name, self.arguments()?)),
            Token::Defined(name) if self.parser.dialect == Dialect::Proof => {
                return Ok(Content::Application(name.into(), self.arguments()?));
            }
            Token::Variable(name) => self.variable(start, name),
            Token::DistinctObject(name) => {
                self.object(start, name.into(), SymbolKind::DistinctObject)
            }
            Token::Integer(digits) if !is_typed => {
                self.object(start, integer_value(digits), SymbolKind::Integer)
            }
            other => {
                let message = match other {
                    Token::Defined(name) => {
                        format!("the interpreted symbol {name} is not supported here")
                    }
                    Token::Operator(_) => "tuples and sequents are not read".into(),
                    _ => "this number needs arithmetic".into(),
                };
                Err(self.error(Inappropriate, start, message))
            }
        };
        node.map(Content::Node)
    }

    fn arguments(&mut self) -> Parsed<Vec<Phrase<'a>>> {
        let mut arguments = Vec::new();
        if self.lexer.accept("(")? {
            while arguments.is_empty() || self.lexer.accept(",")? {
                let argument @ Phrase(_, start, text) =
                    self.nested(|this| this.phrase(Self::binary))?;
                arguments.push(Phrase(
                    Content::Node(self.resolve(argument, false, None)?),
                    start,
                    text,
                ));
            }
            self.lexer.expect(")")?;
        }
        Ok(arguments)
    }

    /// `$distinct(…)` is the conjunction of the inequalities between its arguments.
    fn distinct(&mut self, start: usize) -> Parsed {
        let terms = self.arguments().and_then(|phrases| self.terms_of_one_sort(phrases))?;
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
                inequalities.push(self.perhaps_negated(
                    start,
                    true,
                    Head::Equal,
                    &[left, right],
                )?);
            }
        }
        self.add(start, Head::And, &inequalities)
    }

    fn object(&mut self, start: usize, name: String, kind: SymbolKind) -> Parsed {
        let constant = Symbol { name, kind, arguments: Vec::new(), result: Sort::INDIVIDUAL };
        let constant = self.parser.store.signature.add_symbol(constant);
        self.add(start, Head::Symbol(constant), &[])
    }

    fn variable(&mut self, start: usize, name: &'a str) -> Parsed {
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
