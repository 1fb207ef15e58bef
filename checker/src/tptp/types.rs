//! Types and their declarations.

use super::error::ReadError;
use super::error::ReadErrorKind::{Inappropriate, InputError};
use super::lexer::{Lexer, Token};
use super::parser::{Origin, Parser};
use crate::display::quote;
use crate::signature::{Sort, Symbol, SymbolKind};

/// What stands for `$tType` while a type is read.
const TYPE: Sort = Sort(u32::MAX);

/// `s * … * s`, perhaps followed by `> s`.
struct Type(Vec<Sort>, Option<Sort>);

impl Parser {
    /// `name: $tType`, `name: s`, `name: s > s` or `name: (s * … * s) > s`, in any brackets.
    pub(super) fn declaration(&mut self, lexer: &mut Lexer) -> Result<(), ReadError> {
        let mut open = 0;
        while lexer.accept("(")? {
            open += 1;
        }
        let start = lexer.start;
        let Token::Word(name) = lexer.token.clone() else {
            return Err(lexer.unexpected("the name to declare"));
        };
        lexer.take()?;
        lexer.expect(":")?;
        let refuse = |(kind, message)| lexer.source.error(kind, start, message);
        let (arguments, result) = match self.mapping(lexer)? {
            Type(arguments, Some(result)) => (arguments, result),
            Type(only, None) if only.len() == 1 => (Vec::new(), only[0]),
            _ => return Err(lexer.unexpected("`>`")),
        };
        if result == TYPE && arguments.is_empty() {
            self.store.signature.add_sort(quote(&name));
        } else if result == TYPE || arguments.contains(&TYPE) {
            return Err(refuse((Inappropriate, "type constructors are not supported".into())));
        } else if arguments.contains(&Sort::BOOLEAN) {
            return Err(higher_order(lexer, start));
        } else {
            let symbol = Symbol { name: name.into(), kind: SymbolKind::Plain, arguments, result };
            self.introduce(symbol, Origin::Declared).map_err(refuse)?;
        }
        (0..open).try_for_each(|_| lexer.expect(")"))
    }

    fn mapping(&self, lexer: &mut Lexer) -> Result<Type, ReadError> {
        let start = lexer.start;
        let mut factors = lexer.separated("*", |lexer| self.unitary(lexer))?;
        if factors.len() == 1 && !lexer.sees(">") {
            return Ok(factors.remove(0));
        }
        let result = lexer.accept(">")?.then(|| self.sort(lexer)).transpose()?;
        if factors.iter().any(|factor| factor.1.is_some()) || lexer.sees(">") || lexer.sees("*") {
            return Err(higher_order(lexer, start));
        }
        Ok(Type(factors.into_iter().flat_map(|factor| factor.0).collect(), result))
    }

    fn unitary(&self, lexer: &mut Lexer) -> Result<Type, ReadError> {
        if lexer.accept("(")? {
            lexer.descend()?;
            let inner = self.mapping(lexer)?;
            lexer.nesting -= 1;
            return lexer.expect(")").map(|()| inner);
        }
        let name = match &lexer.token {
            Token::Word(name) => quote(name),
            Token::Defined("$i" | "$iType") => "$i".into(),
            Token::Defined("$o" | "$oType") => "$o".into(),
            Token::Defined("$tType") => return lexer.take().map(|_| Type(vec![TYPE], None)),
            Token::Defined(name @ ("$int" | "$rat" | "$real")) => {
                return Err(lexer.error(Inappropriate, format!("{name} needs arithmetic")));
            }
            Token::Variable(_) => {
                return Err(lexer.error(Inappropriate, "polymorphism is not supported"));
            }
            Token::Operator("[") => return Err(lexer.error(Inappropriate, "tuples are not read")),
            _ => return Err(lexer.unexpected("a sort")),
        };
        let undeclared = || lexer.error(InputError, format!("the sort {name} is not declared"));
        let sort = self.store.signature.find_sort(&name).ok_or_else(undeclared)?;
        lexer.take().map(|_| Type(vec![sort], None))
    }

    fn sort(&self, lexer: &mut Lexer) -> Result<Sort, ReadError> {
        let start = lexer.start;
        match self.unitary(lexer)? {
            Type(only, None) if only.len() == 1 => Ok(only[0]),
            _ => Err(higher_order(lexer, start)),
        }
    }

    /// The sort of a bound variable.
    pub(super) fn term_sort(&self, lexer: &mut Lexer) -> Result<Sort, ReadError> {
        let start = lexer.start;
        let message = match self.sort(lexer)? {
            _ if lexer.sees(">") => return Err(higher_order(lexer, start)),
            TYPE => "polymorphism is not supported",
            Sort::BOOLEAN => "a variable cannot range over formulas",
            sort => return Ok(sort),
        };
        Err(lexer.source.error(Inappropriate, start, message))
    }
}

fn higher_order(lexer: &Lexer, start: usize) -> ReadError {
    let message = "only first-order types are supported: (s * … * s) > s, with no $o inside";
    lexer.source.error(Inappropriate, start, message)
}
