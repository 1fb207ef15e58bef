//! Finds the goal in an OCaml phrase: a bare quotation, `MESON[] …`, `g …` or `prove(…, …)`.

use std::ops::Range;

use copcert_checker::internal::Source;

use super::needs_tactic;
use crate::ReadError;
use crate::ReadErrorKind::SyntaxError;

/// A word, a punctuation mark or a quotation, with its offset.
type Piece<'a> = (usize, &'a str);

fn pieces(source: &Source) -> Result<Vec<Piece<'_>>, ReadError> {
    let (text, mut pieces, mut at) = (&source.text, Vec::new(), 0);
    let mut comments: Vec<usize> = Vec::new();
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == '\'';
        let is_closing = !comments.is_empty() && rest.starts_with("*)");
        let length = match first {
            _ if rest.starts_with("(*") || rest.starts_with(";;") || is_closing => 2,
            '`' | '"' if comments.is_empty() => {
                rest[1..].find(first).ok_or_else(|| {
                    source.error(SyntaxError, at, "this quotation is never closed")
                })? + 2
            }
            _ if is_word(first) => rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        match &rest[..length] {
            "(*" => comments.push(at),
            _ if is_closing => _ = comments.pop(),
            piece if comments.is_empty() && !first.is_whitespace() => pieces.push((at, piece)),
            _ => {}
        }
        at += length;
    }
    comments.first().map_or(Ok(pieces), |&open| {
        Err(source.error(SyntaxError, open, "this comment is never closed"))
    })
}

/// The place of the text between the goal's backquotes.
pub fn quotation(source: &Source) -> Result<Range<usize>, ReadError> {
    let pieces = pieces(source)?;
    let Some(position) = pieces.iter().position(|(_, piece)| piece.starts_with('`')) else {
        return Err(source.error(SyntaxError, 0, "expected a goal between backquotes"));
    };
    let mut before = &pieces[..position];
    if let [(_, "let"), _, (_, "="), rest @ ..] = before {
        before = rest;
    }
    let after = &pieces[position + 1..];
    let rest = match before {
        [] | [(_, "g")] | [(_, "MESON"), (_, "["), (_, "]")] => after,
        // The tactic that the user had in mind plays no part.
        [(_, "prove"), (_, "(")] => {
            &after[after.iter().position(|&(_, piece)| piece == ";;").unwrap_or(after.len())..]
        }
        [(_, "MESON"), (_, "["), (at, _), ..] => {
            return Err(needs_tactic(source, *at, "this is a named lemma"));
        }
        [(at, _), ..] => {
            return Err(needs_tactic(
                source,
                *at,
                "this is not `…`, g `…`, MESON[] `…` or prove(`…`, …) but other OCaml",
            ));
        }
    };
    if let Some(&(at, _)) = rest.iter().find(|&&(_, piece)| piece != ";;") {
        return Err(needs_tactic(source, at, "this is more than one goal"));
    }
    let (start, quotation) = pieces[position];
    Ok(start + 1..start + quotation.len() - 1)
}
