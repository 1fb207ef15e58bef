//! The tokens of a HOL Light source file, as far as the hammer has to tell them apart.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    /// A string or a quotation.
    Quoted,
    Sign(u8),
    /// The `;;` after a phrase.
    End,
}

pub struct Token {
    pub kind: Kind,
    pub place: Range<usize>,
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\'' || !byte.is_ascii()
}

/// The text starts with the quote. One that is never closed runs to the end.
fn quoted_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != text[0] {
        at += if text[0] == b'"' && text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

fn comment_length(text: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < text.len() {
        (at, depth) = match text[at..] {
            [b'(', b'*', ..] => (at + 2, depth + 1),
            [b'*', b')', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

/// Comments and white space are left out.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text.as_bytes()[at..];
            let (kind, length) = match *rest {
                [] => return None,
                [b'(', b'*', ..] => (None, comment_length(rest)),
                [b'"' | b'`', ..] => (Some(Kind::Quoted), quoted_length(rest)),
                [b';', b';', ..] => (Some(Kind::End), 2),
                [byte, ..] if byte.is_ascii_whitespace() => (None, 1),
                [byte, ..] if !is_letter(byte) => (Some(Kind::Sign(byte)), 1),
                _ => (Some(Kind::Word), rest.iter().take_while(|&&byte| is_letter(byte)).count()),
            };
            at += length;
            if let Some(kind) = kind {
                return Some(Token { kind, place: at - length..at });
            }
        }
    })
}
