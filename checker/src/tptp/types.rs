//! Types and their declarations.

use super::error::ReadError;
use super::error::ReadErrorKind::{Inappropriate, InputError};
use super::lexer::{Lexer, Token};
use super::parser::{Parser, key};
use crate::display::quote;
use crate::signature::{Sort, Symbol, SymbolKind};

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
        if lexer.token == Token::Defined("$tType") {
            lexer.take()?;
            if lexer.sees(">") {
                return Err(lexer.error(Inappropriate, "type constructors are not supported"));
            }
            self.store.signature.add_sort(quote(&name));
        } else {
            let (arguments, result) = self.symbol_type(lexer)?;
            let symbol = Symbol { name: name.into(), kind: SymbolKind::Plain, arguments, result };
            let id = self.store.signature.add_symbol(symbol.clone());
            if *self.symbols.entry(key(&symbol)).or_insert(id) != id {
                let name = quote(&symbol.name);
                let message = format!("{name} was declared or used before with another type");
                return Err(lexer.source.error(InputError, start, message));
            }
        }
        (0..open).try_for_each(|_| lexer.expect(")"))
    }

    fn symbol_type(&self, lexer: &mut Lexer) -> Result<(Vec<Sort>, Sort), ReadError> {
        let start = lexer.start;
        // How many brackets are open after each sort.
        let mut depths: Vec<usize> = Vec::new();
        let mut bracketed_sort = |lexer: &mut Lexer| {
            let mut open = depths.last().copied().unwrap_or(0);
            while lexer.accept("(")? {
                open += 1;
            }
            let sort = self.sort(lexer)?;
            while open > 0 && lexer.accept(")")? {
                open -= 1;
            }
            depths.push(open);
            Ok(sort)
        };
        let mut arguments = lexer.separated("*", &mut bracketed_sort)?;
        let result = match arguments[..] {
            [_] if !lexer.sees(">") => arguments.remove(0),
            _ => lexer.expect(">").and_then(|()| bracketed_sort(lexer))?,
        };
        // A bracket that opens inside the product and holds the arrow makes a function an argument.
        let is_nested = depths[..arguments.len()].last() > depths[..arguments.len()].iter().min();
        if is_nested || arguments.contains(&Sort::BOOLEAN) || lexer.sees(">") || lexer.sees("*") {
            let message =
                "only first-order types are supported: (s * … * s) > s, with no $o inside";
            return Err(lexer.source.error(Inappropriate, start, message));
        }
        if depths.last() > Some(&0) {
            Err(lexer.unexpected("`)`"))
        } else {
            Ok((arguments, result))
        }
    }

    pub(super) fn sort(&self, lexer: &mut Lexer) -> Result<Sort, ReadError> {
        let name = match &lexer.token {
            Token::Word(name) => quote(name),
            Token::Defined("$i" | "$iType") => "$i".into(),
            Token::Defined("$o" | "$oType") => "$o".into(),
            Token::Defined(name @ ("$int" | "$rat" | "$real")) => {
                return Err(lexer.error(Inappropriate, format!("{name} needs arithmetic")));
            }
            Token::Defined("$tType") | Token::Variable(_) => {
                return Err(lexer.error(Inappropriate, "polymorphism is not supported"));
            }
            _ => return Err(lexer.unexpected("a sort")),
        };
        let undeclared = || lexer.error(InputError, format!("the sort {name} is not declared"));
        let sort = self.store.signature.find_sort(&name).ok_or_else(undeclared)?;
        lexer.take()?;
        Ok(sort)
    }
}
