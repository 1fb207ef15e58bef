//! The statements of one TPTP file.

use super::error::ReadError;
use super::error::ReadErrorKind::{Inappropriate, InputError, SyntaxError};
use super::formulas::FormulaParser;
use super::input::{Input, Language};
use super::lexer::{Lexer, Token};
use super::parser::{Dialect, Parser};

pub enum Statement {
    Include {
        path: String,
        selection: Option<Vec<String>>,
    },
    Formula(Annotated),
    /// A type declaration, or a formula that was not selected.
    Named(String),
}

pub struct Annotated {
    pub input: Input,
    /// Where the annotations start, if there are any.
    pub annotations: Option<usize>,
}

impl Parser {
    /// Reads the next statement. A formula whose name `is_selected` refuses is passed over.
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
                let message = format!("{keyword} is not supported: use fof, cnf, tff or tcf");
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
        let name = name(lexer)?;
        lexer.expect(",")?;
        let role = self.role(lexer)?;
        lexer.expect(",")?;
        let start = lexer.start;
        let formula = if role == "type" && matches!(language, Language::Tff | Language::Tcf) {
            self.declaration(lexer)?;
            None
        } else if role == "type" {
            return Err(lexer.error(SyntaxError, "a type is declared with tff"));
        } else if is_selected(&name) {
            Some(FormulaParser::new(self, lexer, language).closed_formula()?)
        } else {
            skip_to_closing_bracket(lexer)?;
            None
        };
        let text = lexer.source.text[start..lexer.taken.max(start)].into();
        let annotations = lexer.accept(",")?.then_some(lexer.start);
        if annotations.is_some() {
            skip_to_closing_bracket(lexer)?;
        }
        Ok(match formula {
            Some(formula) => {
                let input = Input { name, language, role, formula, text };
                Statement::Formula(Annotated { input, annotations })
            }
            None => Statement::Named(name),
        })
    }

    fn role(&self, lexer: &mut Lexer) -> Result<String, ReadError> {
        let Token::Word(role) = lexer.token.clone() else { return Err(lexer.unexpected("a role")) };
        match role.as_ref() {
            "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem"
            | "corollary" | "plain" | "negated_conjecture" | "conjecture" | "type" => {}
            _ if self.dialect == Dialect::Proof => {}
            "logic" => return Err(lexer.error(Inappropriate, "only classical logic is supported")),
            _ => {
                let message =
                    format!("the role `{role}` is neither an assumption nor a conjecture");
                return Err(lexer.error(InputError, message));
            }
        }
        lexer.take()?;
        // A subrole, as in `axiom-local`, changes nothing in classical logic.
        if lexer.accept("-")? {
            name(lexer)?;
        }
        Ok(role.into())
    }
}

fn name(lexer: &mut Lexer) -> Result<String, ReadError> {
    let name = match &lexer.token {
        Token::Word(word) => word.to_string(),
        Token::Integer(digits) => digits.to_string(),
        _ => return Err(lexer.unexpected("a name")),
    };
    lexer.take()?;
    Ok(name)
}

fn include(lexer: &mut Lexer) -> Result<Statement, ReadError> {
    let path = name(lexer)?;
    let mut selection = None;
    if lexer.accept(",")? && !lexer.accept("*")? {
        lexer.expect("[")?;
        selection = Some(if lexer.sees("]") { Vec::new() } else { lexer.separated(",", name)? });
        lexer.expect("]")?;
    }
    Ok(Statement::Include { path, selection })
}

/// Passes over balanced text. It stops at a full stop, so it cannot swallow a later statement.
fn skip_to_closing_bracket(lexer: &mut Lexer) -> Result<(), ReadError> {
    let mut closers = Vec::new();
    loop {
        match lexer.token {
            Token::Operator("(") => closers.push(")"),
            Token::Operator("[") => closers.push("]"),
            Token::Operator(")") if closers.is_empty() => return Ok(()),
            Token::Operator(found) if closers.last() == Some(&found) => drop(closers.pop()),
            Token::Operator(")" | "]" | ".") | Token::End => {
                return Err(lexer.unexpected(&format!("`{}`", closers.pop().unwrap_or(")"))));
            }
            _ => {}
        }
        lexer.take()?;
    }
}
