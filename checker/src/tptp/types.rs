//! Types and their declarations.
//!
//! There is no substitution. A polymorphic text is read once with a new sort for each of its type
//! variables, which checks it, and read again with other sorts for each instance.

use indexmap::IndexMap;

use super::error::ReadErrorKind::{Inappropriate, InputError};
use super::error::{ADVICE, ReadError};
use super::lexer::{Lexer, Token};
use super::numbers::NUMBER_SORTS;
use super::parser::{Origin, Parser};
use super::source::Source;
use crate::display::quote;
use crate::limits::MAX_SPELLING;
use crate::signature::{Sort, Symbol, SymbolId, SymbolKind};

type Parsed<T> = Result<T, ReadError>;

/// What stands for `$tType` while a type is read.
pub const TYPE: Sort = Sort(u32::MAX);

/// `s * … * s`, perhaps followed by `> s`.
struct Type(Vec<Sort>, Option<Sort>);

/// The type variables that are bound so far.
#[derive(Default)]
pub struct Scope<'a> {
    pub bound: IndexMap<&'a str, Sort>,
    /// What they are to stand for, in order. Past these, each is a sort of its own.
    pub given: &'a [Sort],
}

impl Parser {
    /// `name: TYPE`, in any brackets.
    pub(super) fn declaration(&mut self, lexer: &mut Lexer) -> Parsed<()> {
        if lexer.sees("(") {
            return lexer.bracketed(|lexer| self.declaration(lexer));
        }
        let (start, declared) = (lexer.start, lexer.token.clone());
        let (Token::Word(name) | Token::DistinctObject(name)) = &declared else {
            return Err(lexer.unexpected("the name to declare"));
        };
        lexer.take()?;
        lexer.expect(":")?;
        let (text_start, scope) = (lexer.start, &mut Scope::default());
        let (arguments, result) = self.symbol_type(lexer, scope)?;
        let refuse = |(kind, message)| lexer.source.error(kind, start, message);
        let is_consistent = if let Token::DistinctObject(_) = declared {
            // Nothing says that it differs from a numeral.
            let signature = &self.store.signature;
            let is_object =
                arguments.is_empty() && scope.bound.is_empty() && signature.is_term_sort(result);
            if !is_object || NUMBER_SORTS.contains(&signature.sort_name(result)) {
                return Err(refuse((InputError, "a distinct object cannot have this type".into())));
            }
            let object = self.object(name, result);
            self.store.signature.symbol(object).result == result
        } else if result == TYPE && scope.bound.is_empty() && arguments.iter().all(|&it| it == TYPE)
        {
            self.has_theory |= !arguments.is_empty();
            arguments.is_empty().then(|| self.store.signature.add_sort(quote(name)));
            *self.constructors.entry(quote(name)).or_insert(arguments.len()) == arguments.len()
        } else if result == TYPE || arguments.contains(&TYPE) || arguments.contains(&Sort::BOOLEAN)
        {
            return Err(higher_order(lexer, start));
        } else if scope.bound.is_empty() {
            let symbol = Symbol::new(name, SymbolKind::Plain, arguments, result);
            self.introduce(symbol, Origin::Declared).map_err(refuse)?;
            !self.store.signature.schemes.contains_key(name.as_ref())
        } else {
            let scheme = (scope.bound.len(), lexer.since(text_start).to_string());
            let known = self.store.signature.schemes.entry(name.to_string());
            !self.meanings.contains_key(name.as_ref()) && *known.or_insert(scheme.clone()) == scheme
        };
        let message = || format!("{} was declared or used before with another type", quote(name));
        if is_consistent { Ok(()) } else { Err(refuse((InputError, message()))) }
    }

    /// The arguments and result, perhaps after `!>[A: $tType, …]:`.
    fn symbol_type<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        scope: &mut Scope<'a>,
    ) -> Parsed<(Vec<Sort>, Sort)> {
        match self.mapping(lexer, scope, true)? {
            Type(arguments, Some(result)) => Ok((arguments, result)),
            Type(only, None) if only.len() == 1 => Ok((Vec::new(), only[0])),
            _ => Err(lexer.unexpected("`>`")),
        }
    }

    /// Only the start of a whole type `may_bind` variables.
    fn mapping<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        scope: &mut Scope<'a>,
        may_bind: bool,
    ) -> Parsed<Type> {
        while may_bind && lexer.accept("!>")? {
            lexer.expect("[")?;
            lexer.separated(",", |lexer| {
                let (name, sort) = self.binder(lexer, scope)?;
                let dependent = || lexer.error(Inappropriate, "a type cannot depend on a term");
                (sort == TYPE).then(|| self.bind(scope, name)).ok_or_else(dependent)
            })?;
            lexer.expect("]").and_then(|()| lexer.expect(":"))?;
        }
        let (start, bound) = (lexer.start, scope.bound.len());
        let mut factors = vec![self.unitary(lexer, scope, may_bind)?];
        if !lexer.sees("*") && !lexer.sees(">") {
            return Ok(factors.remove(0));
        }
        while lexer.accept("*")? {
            factors.push(self.unitary(lexer, scope, false)?);
        }
        let result = lexer.accept(">")?.then(|| self.sort(lexer, scope)).transpose()?;
        let is_nested =
            factors.iter().any(|factor| factor.1.is_some()) || scope.bound.len() > bound;
        if is_nested || lexer.sees(">") || lexer.sees("*") {
            return Err(higher_order(lexer, start));
        }
        Ok(Type(factors.into_iter().flat_map(|factor| factor.0).collect(), result))
    }

    fn unitary<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        scope: &mut Scope<'a>,
        may_bind: bool,
    ) -> Parsed<Type> {
        let (start, source) = (lexer.start, lexer.source);
        let refuse = |message| source.error(InputError, start, message);
        let sort = match lexer.token.clone() {
            Token::Operator("(") => {
                return lexer.bracketed(|lexer| self.mapping(lexer, scope, may_bind));
            }
            Token::Operator("[") => return Err(lexer.error(Inappropriate, "tuples are not read")),
            Token::Word(name) => {
                let arity = self.constructors.get(&quote(&name)).copied();
                let arity = arity
                    .ok_or_else(|| refuse(format!("the sort {} is not declared", quote(&name))))?;
                lexer.take()?;
                let read =
                    |lexer: &mut Lexer<'a>| lexer.separated(",", |it| self.term_sort(it, scope));
                let parts = if lexer.sees("(") { lexer.bracketed(read)? } else { Vec::new() };
                if parts.len() != arity {
                    return Err(refuse(format!(
                        "{} takes {arity} types, not {}",
                        quote(&name),
                        parts.len()
                    )));
                }
                let spelling = self.spell_instance(&name, &parts).map_err(refuse)?;
                return Ok(Type(vec![self.store.signature.add_sort(spelling)], None));
            }
            Token::Defined("$i" | "$iType") => Sort::INDIVIDUAL,
            Token::Defined("$o" | "$oType") => Sort::BOOLEAN,
            Token::Defined("$tType") => TYPE,
            Token::Defined(name) if NUMBER_SORTS.contains(&name) => self.special_sort(name),
            Token::Variable(name) => *scope
                .bound
                .get(name)
                .ok_or_else(|| refuse(format!("{name} is no type variable here")))?,
            _ => return Err(lexer.unexpected("a type")),
        };
        lexer.take().map(|_| Type(vec![sort], None))
    }

    /// The sort of a kind of number, or of a type variable.
    pub(super) fn special_sort(&mut self, name: &str) -> Sort {
        self.has_theory = true;
        self.store.signature.add_sort(name.into())
    }

    fn spell_instance(&mut self, name: &str, types: &[Sort]) -> Result<String, String> {
        let types: Vec<_> =
            types.iter().map(|&sort| self.store.signature.sort_name(sort)).collect();
        match types.iter().map(|part| part.len() + 1).sum() {
            0 => Ok(quote(name)),
            ..=MAX_SPELLING => {
                let spelling = format!("{}({})", quote(name), types.join(","));
                self.spend(spelling.len()).map(|()| spelling)
            }
            _ => Err(format!("these types are longer than the limit of {MAX_SPELLING} bytes")),
        }
    }

    fn sort<'a>(&mut self, lexer: &mut Lexer<'a>, scope: &mut Scope<'a>) -> Parsed<Sort> {
        let start = lexer.start;
        match self.unitary(lexer, scope, false)? {
            Type(only, None) if only.len() == 1 && !lexer.sees(">") => Ok(only[0]),
            _ => Err(higher_order(lexer, start)),
        }
    }

    /// What a type variable may stand for.
    pub(super) fn term_sort<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        scope: &mut Scope<'a>,
    ) -> Parsed<Sort> {
        let start = lexer.start;
        let sort = self.sort(lexer, scope)?;
        if self.store.signature.is_term_sort(sort) {
            Ok(sort)
        } else {
            Err(higher_order(lexer, start))
        }
    }

    /// `X` or `X: s`. It may not hide a type variable.
    pub(super) fn binder<'a>(
        &mut self,
        lexer: &mut Lexer<'a>,
        scope: &mut Scope<'a>,
    ) -> Parsed<(&'a str, Sort)> {
        let Token::Variable(name) = lexer.token else { return Err(lexer.unexpected("a variable")) };
        if scope.bound.contains_key(name) {
            return Err(lexer.error(InputError, format!("{name} is a type variable already")));
        }
        lexer.take()?;
        Ok((name, if lexer.accept(":")? { self.sort(lexer, scope)? } else { Sort::INDIVIDUAL }))
    }

    pub(super) fn bind<'a>(&mut self, scope: &mut Scope<'a>, name: &'a str) {
        let given = scope.given.get(scope.bound.len()).copied();
        scope.bound.insert(name, given.unwrap_or_else(|| self.special_sort(name)));
    }

    /// A polymorphic symbol, with as many types as it takes.
    pub(super) fn instance(&mut self, name: &str, given: &[Sort]) -> Result<SymbolId, String> {
        let spelling = self.spell_instance(name, given)?;
        if let Some(&known) = self.spelt.get(&spelling) {
            return Ok(known);
        }
        let source = Source::of(&self.store.signature.schemes[name].1);
        self.spend(source.text.len())?;
        let scope = &mut Scope { given, ..Scope::default() };
        let read = Lexer::new(&source, 0).and_then(|mut lexer| self.symbol_type(&mut lexer, scope));
        let (arguments, result) = read.map_err(|error| error.message().to_string())?;
        let symbol = Symbol::new(&spelling, SymbolKind::Instance, arguments, result);
        Ok(*self.spelt.entry(spelling).or_insert(self.store.signature.add_symbol(symbol)))
    }
}

fn higher_order(lexer: &Lexer, start: usize) -> ReadError {
    let message = format!(
        "only first-order types are supported, with no function or $o as an argument: {ADVICE}"
    );
    lexer.source.error(Inappropriate, start, message)
}
