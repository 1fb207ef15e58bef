//! The statements of one TPTP file.

use super::error::ReadErrorKind::{Inappropriate, InputError, SyntaxError};
use super::error::{ADVICE, ReadError};
use super::formulas::FormulaParser;
use super::input::{Input, Language};
use super::lexer::{Lexer, Token};
use super::numbers::integer_value;
use super::parser::{Dialect, Parser};
use crate::display::quote;

pub enum Statement {
    Include {
        path: String,
        /// Names as TPTP spells them, so that `1` and `'1'` differ.
        selection: Option<Vec<String>>,
    },
    Formula(Annotated),
    /// The spelt name of a type declaration, or of a formula that was not selected.
    Named(String),
}

pub struct Annotated {
    pub input: Input,
    pub(super) spelt_name: String,
    /// Where the annotations start, if there are any.
    pub annotations: Option<usize>,
}

impl Parser {
    /// Reads the next statement. A formula whose spelt name `is_selected` refuses is passed over.
    pub fn statement(
        &mut self,
        lexer: &mut Lexer,
        is_selected: impl Fn(&str) -> bool,
    ) -> Result<Statement, ReadError> {
        let keyword = if let Token::Word(word) = &lexer.token { word.as_ref() } else { "" };
        let language = match keyword {
            "cnf" => Some(Language::Cnf),
            "fof" => Some(Language::Fof),
            "tcf" => Some(Language::Tcf),
            "tff" => Some(Language::Tff),
            "include" => None,
            "thf" | "tpi" => {
                let message = format!("{keyword} is not supported: {ADVICE}");
                return Err(lexer.error(Inappropriate, message));
            }
            _ => return Err(lexer.unexpected("`fof`, `cnf`, `tff`, `tcf` or `include`")),
        };
        lexer.take()?;
        lexer.expect("(")?;
        let statement = match language {
            Some(language) => self.annotated(lexer, language, is_selected)?,
            None => include(lexer)?,
        };
        lexer.expect(")")?;
        if !lexer.sees(".") {
            let message = "expected `.` to end the statement";
            return Err(lexer.source.error(SyntaxError, lexer.taken, message));
        }
        lexer.take()?;
        Ok(statement)
    }

    fn annotated(
        &mut self,
        lexer: &mut Lexer,
        language: Language,
        is_selected: impl Fn(&str) -> bool,
    ) -> Result<Statement, ReadError> {
        let (name, spelt_name) = name(lexer)?;
        lexer.expect(",")?;
        let role = self.role(lexer)?;
        lexer.expect(",")?;
        let start = lexer.start;
        let formula = if role == "type" && matches!(language, Language::Tff | Language::Tcf) {
            self.declaration(lexer)?;
            None
        } else if role == "type" {
            return Err(lexer.error(SyntaxError, "a type is declared with tff"));
        } else if is_selected(&spelt_name) {
            Some(FormulaParser::new(self, lexer, language, &[]).closed_formula()?)
        } else {
            skip(lexer, false)?;
            None
        };
        let text = lexer.since(start).into();
        let annotations = lexer.accept(",")?.then_some(lexer.start);
        match (annotations, self.dialect) {
            (None, _) => {}
            (_, Dialect::Proof) => skip(lexer, false)?,
            (_, Dialect::Problem) => self.annotations(lexer)?,
        }
        Ok(match formula {
            Some((formula, types)) => {
                let input = Input { name, language, role, formula, text, types };
                Statement::Formula(Annotated { input, spelt_name, annotations })
            }
            None => Statement::Named(spelt_name),
        })
    }

    fn role(&mut self, lexer: &mut Lexer) -> Result<String, ReadError> {
        let Token::Word(role) = lexer.token.clone() else { return Err(lexer.unexpected("a role")) };
        match role.as_ref() {
            "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem" => {}
            "corollary" | "plain" | "negated_conjecture" | "conjecture" | "question" | "type" => {}
            _ if self.dialect == Dialect::Proof => {}
            "logic" => return Err(lexer.error(Inappropriate, "only classical logic is supported")),
            _ => {
                let message =
                    format!("the role `{role}` is neither an assumption nor a conjecture");
                return Err(lexer.error(InputError, message));
            }
        }
        lexer.take()?;
        // A subrole changes nothing in classical logic, but `type-datatype` implies more axioms.
        if lexer.sees("-") || matches!(lexer.token, Token::Integer(it) if it.starts_with('-')) {
            self.has_theory |= role == "type";
            skip(lexer, true)?;
        }
        Ok(if role == "question" { "conjecture" } else { &role }.into())
    }

    /// A source and perhaps a list. Nothing else will do: it might be the rest of the formula.
    fn annotations(&self, lexer: &mut Lexer) -> Result<(), ReadError> {
        const RECORDS: [&str; 5] = ["inference", "introduced", "file", "theory", "creator"];
        let (start, first) = (lexer.start, lexer.token.clone());
        group(lexer)?;
        let mut is_annotation = match first {
            Token::Word(word) if lexer.sees("(") => {
                group(lexer).map(|()| RECORDS.contains(&&*word))?
            }
            Token::Word(word) => !self.is_predicate(&word),
            other => matches!(other, Token::Integer(_) | Token::Operator("[")),
        };
        if lexer.accept(",")? {
            is_annotation &= lexer.sees("[");
            group(lexer)?;
        }
        if is_annotation && lexer.sees(")") {
            return Ok(());
        }
        let message = "a comma ends the formula, but what follows it here is no annotation";
        Err(lexer.source.error(SyntaxError, start, message))
    }
}

/// A name, and its one spelling.
fn name(lexer: &mut Lexer) -> Result<(String, String), ReadError> {
    let name = match &lexer.token {
        Token::Word(word) => (word.to_string(), quote(word)),
        Token::Integer(digits) => (digits.to_string(), integer_value(digits)),
        _ => return Err(lexer.unexpected("a name")),
    };
    lexer.take().map(|_| name)
}

fn include(lexer: &mut Lexer) -> Result<Statement, ReadError> {
    let (path, mut selection) = (name(lexer)?.0, None);
    if lexer.accept(",")? && !lexer.accept("*")? {
        lexer.expect("[")?;
        let names = if lexer.sees("]") { Vec::new() } else { lexer.separated(",", name)? };
        selection = Some(names.into_iter().map(|(_, spelt)| spelt).collect());
        lexer.expect("]")?;
    }
    if lexer.sees(",") {
        return Err(lexer.error(Inappropriate, "an include into a name space is not supported"));
    }
    Ok(Statement::Include { path, selection })
}

/// Passes over balanced text, up to the end of the statement or, if asked, a comma.
fn skip(lexer: &mut Lexer, stops_at_comma: bool) -> Result<(), ReadError> {
    while !(lexer.sees(")") || stops_at_comma && lexer.sees(",")) {
        group(lexer)?;
    }
    Ok(())
}

/// Passes over one token or pair of brackets, but no full stop, so no later statement is swallowed.
fn group(lexer: &mut Lexer) -> Result<(), ReadError> {
    let mut closers = Vec::new();
    loop {
        match lexer.token {
            Token::Operator("(") => closers.push(")"),
            Token::Operator("[") => closers.push("]"),
            Token::Operator(found) if closers.last() == Some(&found) => drop(closers.pop()),
            Token::Operator(")" | "]" | ".") | Token::End => {
                return Err(lexer.unexpected(&format!("`{}`", closers.pop().unwrap_or(")"))));
            }
            _ => {}
        }
        lexer.take()?;
        if closers.is_empty() {
            return Ok(());
        }
    }
}
