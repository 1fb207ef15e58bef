//! The tokens of HOL Light's OCaml, as far as finding phrases and quotations has to tell them apart.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    /// A string, a quotation, or a character that would start one.
    Quoted,
    Sign(char),
    /// The `;;` after a phrase.
    End,
    /// A comment, string or quotation that runs to the end of the text.
    Unclosed,
}

pub struct Token {
    pub kind: Kind,
    pub place: Range<usize>,
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '\''
}

/// The text starts with the quote.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[0] == b'"' && text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match text[at..] {
            [] => return None,
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}

/// Comments and white space are left out.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = text[at..].trim_start();
            let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
            let (kind, length) = match rest.as_bytes() {
                bytes @ [b'(', b'*', ..] => (None, comment_length(bytes)),
                bytes @ [b'"' | b'`', ..] => (Some(Kind::Quoted), quoted_length(bytes)),
                [b'\'', b'"' | b'`', b'\'', ..] => (Some(Kind::Quoted), Some(3)),
                [b';', b';', ..] => (Some(Kind::End), Some(2)),
                _ if is_letter(first) => {
                    (Some(Kind::Word), rest.find(|it| !is_letter(it)).or(Some(rest.len())))
                }
                _ => (Some(Kind::Sign(first)), Some(first.len_utf8())),
            };
            at = start + length.unwrap_or(rest.len());
            if let Some(kind) = length.map_or(Some(Kind::Unclosed), |_| kind) {
                return Some(Token { kind, place: start..at });
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_comments_hide_what_is_in_them() {
        let text = "f' '\"' \"a\\\";;\" (* ` (* ;; *) *) `\\`;; é→ (* x";
        let found = Vec::from_iter(tokens(text).map(|token| &text[token.place]));
        assert_eq!(found, ["f'", "'\"'", "\"a\\\";;\"", "`\\`", ";;", "é", "→", "(* x"]);
        assert!(tokens("\"a\\").map(|token| token.kind).eq([Kind::Unclosed]));
    }
}
