//! Reads what `hol-light/hammer/request.ml` writes. Each line is one of these:
//!
//! ```text
//! type N 'NAME TYPE...     type-variable N 'NAME     file N PATH
//! constant N 'NAME TYPE    variable N 'NAME TYPE
//! theorem NAME FILE LINE TERM      the oldest first, with the place of its binding
//! newest FILE LINE                 the place of the last binding, whose phrase may be running
//! success NAME,... TERM            an earlier goal, with the lemmas that proved it
//! goal TERM
//! opening SHARE                    a way to begin; the `case TERM` lines after it are its subgoals
//! advise                           asks for lemmas and scripts to try on the goal
//! search SECONDS                   asks for a proof of one of the openings since the last question
//! ```
//!
//! The first five give a number its meaning. A term is the number of a constant or variable,
//! `@ FUNCTION ARGUMENT` or `^ VARIABLE BODY`. Names and paths have OCaml's escapes. No theorem and no
//! goal may follow a question.

use std::path::PathBuf;
use std::str::SplitAsciiWhitespace;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::term::{BOOL, FALSE, Head, Name, Shape, Term, Type, Types, name};

/// A deeper theorem is passed over, a deeper case counts as false, and a deeper goal is refused.
const MAX_DEPTH: usize = 2_000;
/// The numbers of a theorem's free variables start here, above those of the bound ones.
const FIRST_FREE: u32 = 1 << 20;

/// The number of a file, and a line.
pub type Place = (u32, usize);

pub struct Theorem {
    pub name: String,
    pub place: Place,
    pub statement: Term,
}

pub struct Opening {
    pub share: u64,
    pub cases: Vec<Term>,
}

#[derive(Default)]
pub struct Request {
    pub types: Types,
    pub files: FxHashMap<u32, PathBuf>,
    pub theorems: Vec<Theorem>,
    pub newest: Place,
    pub successes: Vec<(Term, Vec<String>)>,
    pub goal: Option<Term>,
    pub openings: Vec<Opening>,
}

#[derive(Clone, Copy)]
pub enum Question {
    Advice,
    Search(Duration),
}

#[derive(Default)]
pub struct Reader {
    pub request: Request,
    lines: usize,
    question: Option<Question>,
    has_asked: bool,
    types: FxHashMap<u32, Type>,
    /// A variable is here as a parameter.
    atoms: FxHashMap<u32, Term>,
    bound: Vec<u32>,
    is_too_deep: bool,
}

type Words<'a> = SplitAsciiWhitespace<'a>;

fn number<T: std::str::FromStr>(words: &mut Words) -> Option<T> {
    words.next()?.parse().ok()
}

fn quoted(words: &mut Words) -> Option<Name> {
    words.next()?.strip_prefix('\'').map(name)
}

fn unescaped(text: &str) -> Option<PathBuf> {
    let (mut bytes, mut rest) = (Vec::new(), text.bytes());
    while let Some(byte) = rest.next() {
        bytes.push(match (byte == b'\\').then(|| rest.next()) {
            None => byte,
            Some(Some(first @ b'0'..=b'2')) => {
                str::from_utf8(&[first, rest.next()?, rest.next()?]).ok()?.parse().ok()?
            }
            Some(escaped) => escaped?,
        });
    }
    Some(String::from_utf8_lossy(&bytes).into_owned().into())
}

fn digits(term: &Term) -> Option<Name> {
    match (&term.head, &term.arguments[..]) {
        (Head::Constant(own), []) if *own == name("_0") => Some(1),
        (Head::Constant(own), [rest]) if [name("BIT0"), name("BIT1")].contains(own) => {
            Some((digits(rest)?.rotate_left(7) ^ own).wrapping_mul(name("")))
        }
        _ => None,
    }
}

impl Reader {
    fn term(&mut self, words: &mut Words, depth: usize, is_general: bool) -> Option<Term> {
        self.is_too_deep = depth > MAX_DEPTH;
        match words.next().filter(|_| !self.is_too_deep)? {
            "@" => {
                let function = self.term(words, depth + 1, is_general)?;
                let argument = self.term(words, depth + 1, is_general)?;
                let is_numeral = function.head == Head::Constant(const { name("NUMERAL") });
                Some(match is_numeral.then(|| digits(&argument)).flatten() {
                    Some(value) => {
                        Term::leaf(Head::Numeral(value), self.request.types.of(&argument))
                    }
                    None => function.applied([argument]),
                })
            }
            "^" => {
                let atom = number(words)?;
                let head = Head::Variable(self.bound.len() as u32);
                let variable = Term::leaf(head, self.atoms.get(&atom)?.kind);
                self.bound.push(atom);
                let body = self.term(words, depth + 1, is_general)?;
                self.bound.pop();
                let range = self.request.types.of(&body);
                let kind = self.request.types.function(variable.kind, range);
                Some(Term::leaf(Head::Lambda(Box::new([variable, body])), kind))
            }
            word => {
                let atom: u32 = word.parse().ok()?;
                let mut term = self.atoms.get(&atom)?.clone();
                if let Head::Parameter(_) = term.head {
                    let level = self.bound.iter().rposition(|&own| own == atom);
                    let free = is_general.then(|| FIRST_FREE.saturating_add(atom));
                    if let Some(number) = level.map(|level| level as u32).or(free) {
                        term.head = Head::Variable(number);
                    }
                }
                Some(term)
            }
        }
    }

    fn line(&mut self, line: &str) -> Option<()> {
        let words = &mut line.split_ascii_whitespace();
        self.bound.clear();
        self.is_too_deep = false;
        match words.next()? {
            kind @ ("type" | "type-variable") => {
                let (own, name) = (number(words)?, quoted(words)?);
                let parts = words.by_ref().map(|word| self.types.get(&word.parse().ok()?).copied());
                let parts = parts.collect::<Option<_>>()?;
                let shape = if kind == "type" {
                    Shape::Operator(name, parts)
                } else {
                    Shape::Variable(name)
                };
                self.types.insert(own, self.request.types.add(shape));
            }
            kind @ ("constant" | "variable") => {
                let (own, name) = (number(words)?, quoted(words)?);
                let head =
                    if kind == "constant" { Head::Constant(name) } else { Head::Parameter(name) };
                self.atoms.insert(own, Term::leaf(head, *self.types.get(&number(words)?)?));
            }
            "file" => {
                self.request.files.insert(number(words)?, unescaped(line.splitn(3, ' ').nth(2)?)?);
                return Some(());
            }
            "theorem" | "goal" if self.has_asked => return None,
            "theorem" => {
                let (name, place) = (words.next()?.into(), (number(words)?, number(words)?));
                let Some(statement) = self.term(words, 0, true) else {
                    return self.is_too_deep.then_some(());
                };
                self.request.theorems.push(Theorem { name, place, statement });
            }
            "newest" => self.request.newest = (number(words)?, number(words)?),
            "success" => {
                let lemmas = words.next()?.split(',').map(String::from).collect();
                let goal = self.term(words, 0, false)?;
                self.request.successes.push((goal, lemmas));
            }
            "goal" => self.request.goal = Some(self.term(words, 0, false)?),
            "opening" => {
                let share = number::<u64>(words)?.max(1);
                self.request.openings.push(Opening { share, cases: Vec::new() });
            }
            "case" => {
                let case = self.term(words, 0, false);
                let case = case.or_else(|| self.is_too_deep.then(|| Term::leaf(FALSE, BOOL)))?;
                if self.is_too_deep {
                    words.for_each(drop);
                }
                self.request.openings.last_mut()?.cases.push(case);
            }
            "advise" => self.question = Some(Question::Advice),
            "search" => {
                let time_limit = Duration::try_from_secs_f64(number(words)?).ok()?;
                self.question = Some(Question::Search(time_limit));
            }
            _ => return None,
        }
        words.next().is_none().then_some(())
    }

    /// Takes the next line, which may be a question.
    pub fn read(&mut self, line: &str) -> Result<Option<Question>, String> {
        self.lines += 1;
        self.line(line).ok_or_else(|| match self.is_too_deep {
            true => format!("the goal is nested more than {MAX_DEPTH} deep"),
            false => format!(
                "line {} of the hammer's request cannot be read: \
                 load the file that this binary prints with `copcert tactic`",
                self.lines
            ),
        })?;
        self.has_asked |= self.question.is_some();
        Ok(self.question.take())
    }
}
