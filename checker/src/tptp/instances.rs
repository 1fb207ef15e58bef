//! A polymorphic axiom at other types.

use super::error::ReadError;
use super::formulas::FormulaParser;
use super::input::Input;
use super::lexer::{Lexer, Token};
use super::parser::Parser;
use super::source::Source;
use super::types::Scope;
use crate::signature::Sort;

impl Parser {
    /// Reads the axiom again, with these types for its variables. They may use those of `scope`.
    pub(crate) fn instantiate(
        &mut self,
        axiom: &Input,
        types: &[String],
        scope: &[(&str, Sort)],
    ) -> Result<Input, ReadError> {
        let (source, mut given) = (Source::of(&axiom.text), Vec::new());
        let cost: usize = types.iter().map(|text| text.len() + scope.len()).sum();
        let cost = cost + source.text.len() + axiom.name.len();
        self.spend(cost).map_err(|message| ReadError::about(&source.path, message))?;
        for text in types.iter().map(|text| Source::of(text)) {
            let mut lexer = Lexer::new(&text, 0)?;
            let scope = &mut Scope { bound: scope.iter().copied().collect(), given: &[] };
            given.push(self.term_sort(&mut lexer, scope)?);
            (lexer.token == Token::End)
                .then_some(())
                .ok_or_else(|| lexer.unexpected("one type"))?;
        }
        let lexer = &mut Lexer::new(&source, 0)?;
        let (formula, types) =
            FormulaParser::new(self, lexer, axiom.language, &given).closed_formula()?;
        Ok(Input { formula, types, ..axiom.clone() })
    }
}
