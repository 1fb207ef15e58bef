//! A prover's output as it comes: the statements are picked out from banners and comments.

use std::path::{Path, PathBuf};

use copcert_checker::internal::{
    Input, Lexer, Parser, Source, Statement, Store, Token, with_large_stack,
};

use super::annotation::{self, Origin};
use super::sorts::Inference;
use crate::{ReadError, ReadErrorKind};

/// Another prover's output, with a TSTP refutation somewhere in it.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// With blanks for all that is no statement, so that positions stay true.
    source: Source,
    header: Option<String>,
    /// About the first line that looks like a statement of no known language, and was passed over.
    pub(super) stray: Option<ReadError>,
}

pub struct Step {
    pub input: Input,
    pub origin: Origin,
}

impl Derivation {
    /// Reads a file; `-` is standard input.
    pub fn read(path: impl AsRef<Path>) -> Result<Derivation, ReadError> {
        Source::read(path.as_ref()).map(Derivation::new)
    }

    /// Reads `bytes` as if they were the file at `path`, which need not exist.
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Derivation, ReadError> {
        Source::new(path.as_ref(), bytes).map(Derivation::new)
    }

    fn new(source: Source) -> Derivation {
        let header = source.text.lines().find_map(|line| {
            line.strip_prefix('%')?.trim().strip_prefix("Proof")?.trim().strip_prefix(':')
        });
        let (header, (text, stray)) =
            (header.map(|path| path.trim().into()), statements(&source.text));
        let message = "expected `fof`, `cnf`, `tff` or `tcf` to start this step";
        let stray = stray.map(|at| source.error(ReadErrorKind::SyntaxError, at, message));
        Derivation { header, source: Source { text, path: source.path }, stray }
    }

    /// The problem that the `% Proof :` header names, or else the one that the leaves name.
    /// A relative path is tried beside the proof, in the current folder and under `$TPTP`.
    pub fn problem_path(&self) -> Result<PathBuf, ReadError> {
        let folders = [
            Some(Path::new(".").join(&self.source.path).with_file_name("")),
            Some(PathBuf::new()),
            std::env::var_os("TPTP").map(PathBuf::from),
        ];
        // A proof's own leaves are never the problem.
        let is_itself = |path: &Path| match self.source.path.canonicalize() {
            Ok(own) => path.canonicalize().is_ok_and(|path| path == own),
            Err(_) => {
                Derivation::read(path).is_ok_and(|other| other.source.text == self.source.text)
            }
        };
        let find = |name: &String| {
            folders
                .iter()
                .flatten()
                .map(|folder| folder.join(name))
                .find(|path| path.is_file() && !is_itself(path))
        };
        let mut names: Vec<String> = self.header.iter().cloned().collect();
        if !names.iter().any(|name| find(name).is_some()) {
            let mut steps = with_large_stack(|| self.origins())?;
            // An axiom may name an included file, but the conjecture is in the problem itself.
            let is_problem =
                |origin: &Origin| origin.file.as_ref().is_some_and(|name| name.ends_with(".p"));
            steps
                .sort_by_key(|(role, origin)| (!role.ends_with("conjecture"), !is_problem(origin)));
            names.extend(
                steps
                    .into_iter()
                    .filter_map(|(_, origin)| origin.file)
                    .filter(|name| !name.ends_with(".ax"))
                    .take(1),
            );
        }
        names.iter().find_map(find).ok_or_else(|| {
            let message = match names.is_empty() {
                true => "it names no problem file".into(),
                false => format!("cannot find its problem, {}", names.join(" or ")),
            };
            ReadError::about(&self.source.path, message)
        })
    }

    /// The role and origin of each step. Its formula may need the problem's sorts, and is passed over.
    fn origins(&self) -> Result<Vec<(String, Origin)>, ReadError> {
        let (mut lexer, mut origins) = (Lexer::new(&self.source, 0)?, Vec::new());
        let (mut depth, mut commas, mut role) = (0_i64, 0, String::new());
        loop {
            match lexer.take()? {
                Token::End => return Ok(origins),
                Token::Operator("(" | "[") => depth += 1,
                Token::Operator(")" | "]") => depth -= 1,
                Token::Operator(".") => (depth, commas) = (0, 0),
                Token::Operator(",") if depth == 1 => {
                    commas += 1;
                    if commas == 3 {
                        origins.push((
                            std::mem::take(&mut role),
                            annotation::parse(&self.source, lexer.start)?,
                        ));
                    }
                }
                Token::Word(word) if commas == 1 => role = word.into(),
                _ => {}
            }
        }
    }

    /// The steps, with their formulas added to the problem's store.
    pub(super) fn steps(&self, store: Store) -> Result<(Store, Vec<Step>), ReadError> {
        let (mut parser, mut lexer, mut steps) =
            (Parser::for_proof(store), Lexer::new(&self.source, 0)?, Vec::new());
        let mut inference = Inference::default();
        while lexer.token != Token::End {
            if parser.store.signature.is_many_sorted() {
                inference.declare(&mut parser, &self.source, lexer.start)?;
            }
            if let Statement::Formula(annotated) = parser.statement(&mut lexer, |_| true)? {
                let origin = annotated
                    .annotations
                    .map(|start| annotation::parse(&self.source, start))
                    .transpose()?;
                steps.push(Step { input: annotated.input, origin: origin.unwrap_or_default() });
            }
        }
        match steps.is_empty() {
            true => Err(ReadError::about(&self.source.path, "it holds no TSTP formula")),
            false => Ok((parser.store, steps)),
        }
    }
}

/// Keeps the statements between the SZS markers, or all statements if there are none there.
fn statements(text: &str) -> (String, Option<usize>) {
    // After a quote, the same words are part of a name.
    let markers = |words| {
        text.match_indices(words).filter_map(|(at, _)| {
            let line = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
            (!text[line..at].contains(['\'', '"'])).then_some(line)
        })
    };
    let start = markers("SZS output start").next().unwrap_or(0);
    let end = markers("SZS output end").last().filter(|&end| end > start).unwrap_or(text.len());
    let marked = statements_between(text, start, end);
    if marked.0.trim().is_empty() { statements_between(text, 0, text.len()) } else { marked }
}

fn statements_between(text: &str, start: usize, end: usize) -> (String, Option<usize>) {
    let blank = |text: &str| {
        text.chars().map(|letter| if letter == '\n' { '\n' } else { ' ' }).collect::<String>()
    };
    let (mut kept, mut rest, mut stray) = (blank(&text[..start]), &text[start..end], None);
    while !rest.is_empty() {
        let trimmed = rest.trim_start();
        let is_statement = ["fof", "cnf", "tff", "tcf", "thf"].iter().any(|word| {
            trimmed.strip_prefix(word).is_some_and(|after| after.trim_start().starts_with('('))
        });
        let length = match trimmed {
            _ if is_statement => statement_length(trimmed),
            _ if trimmed.starts_with("/*") => trimmed.find("*/").map_or(trimmed.len(), |at| at + 2),
            _ => trimmed.find('\n').unwrap_or(trimmed.len()),
        };
        if !is_statement
            && trimmed.trim_start_matches(char::is_alphanumeric).starts_with('(')
            && !trimmed.starts_with('(')
            && !trimmed.starts_with("include(")
        {
            stray.get_or_insert(end - trimmed.len());
        }
        let (piece, after) = rest.split_at(rest.len() - trimmed.len() + length);
        kept += &if is_statement { piece.into() } else { blank(piece) };
        rest = after;
    }
    (kept, stray)
}

/// Up to the first full stop after a closing bracket, outside quotes and comments.
fn statement_length(text: &str) -> usize {
    let (mut at, mut previous, bytes) = (0, b' ', text.as_bytes());
    let skip_to = |from: usize, end: &str| {
        text[from..].find(end).map_or(text.len(), |found| from + found + end.len())
    };
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'.' if previous == b')' => return at,
            b'%' => at = skip_to(at, "\n"),
            b'/' if bytes.get(at) == Some(&b'*') => at = skip_to(at + 1, "*/"),
            b'\'' | b'"' => {
                while bytes.get(at).is_some_and(|&next| next != byte && next != b'\n') {
                    at += if bytes[at] == b'\\' { 2 } else { 1 };
                }
                (at, previous) = (at + 1, byte);
            }
            _ if byte.is_ascii_whitespace() => {}
            _ => previous = byte,
        }
    }
    text.len()
}
