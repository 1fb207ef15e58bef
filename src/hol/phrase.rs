//! Finds the goal in an OCaml phrase: a bare quotation, `MESON[] …`, `g …` or `prove(…, …)`.

use std::ops::Range;

use copcert_checker::internal::Source;

use super::needs_tactic;
use crate::ReadError;
use crate::ReadErrorKind::SyntaxError;
use crate::shared::ocaml::{Kind, Token, tokens};

/// A word, a punctuation mark or a quotation, with its offset.
type Piece<'a> = (usize, &'a str);

fn pieces(source: &Source) -> Result<Vec<Piece<'_>>, ReadError> {
    let piece = |Token { kind, place }| match (kind, &source.text[place.clone()]) {
        (Kind::Unclosed, piece) => {
            let what = if piece.starts_with('(') { "comment" } else { "quotation" };
            Err(source.error(SyntaxError, place.start, format!("this {what} is never closed")))
        }
        (_, piece) => Ok((place.start, piece)),
    };
    tokens(&source.text).map(piece).collect()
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
