//! The words that current HOL Light has for its quantifiers and truth values.

use std::ops::Range;

use super::lexer::{Token, is_alphanumeric};

const WORDS: [(&str, &str); 5] =
    [("forall", "!"), ("exists", "?"), ("existsunique", "?!"), ("true", "T"), ("false", "F")];

/// Puts the symbols for the words, and gives the text of the range with the same change. Older HOL
/// Lights read the words as variables, so in a goal that binds one, that word stays a variable.
pub fn respell(text: &str, range: Range<usize>, tokens: &mut [Token]) -> String {
    let bound = bound_words(tokens);
    let (mut spelled, mut copied) = (String::new(), range.start);
    for (at, token) in tokens {
        let Some(symbol) = symbol(token).filter(|_| !bound.contains(token)) else { continue };
        spelled += &text[copied..*at];
        copied = *at + token.len();
        if is_quantifier(symbol) {
            // Neighbouring symbols would fuse.
            if spelled.ends_with(|last: char| !last.is_whitespace() && last != '(') {
                spelled.push(' ');
            }
            let rest = &text[copied..range.end];
            let next = rest.strip_prefix(' ').unwrap_or_default();
            copied += usize::from(next.starts_with(|first: char| first.is_ascii_alphabetic()));
        }
        spelled += symbol;
        *token = symbol;
    }
    spelled + &text[copied..range.end]
}

fn symbol(token: &str) -> Option<&'static str> {
    WORDS.iter().find(|(word, _)| *word == token).map(|&(_, symbol)| symbol)
}

fn is_quantifier(token: &str) -> bool {
    matches!(token, "!" | "?" | "?!")
}

/// The words that stand between a quantifier's symbol and its dot.
fn bound_words<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let (mut words, mut is_binding) = (Vec::new(), false);
    for pair in tokens.windows(2) {
        let (token, next) = (pair[0].1, pair[1].1);
        if is_quantifier(token) || token == "." {
            is_binding = token != "." && (next == "(" || next.starts_with(is_alphanumeric));
        } else if is_binding && symbol(token).is_some() && !words.contains(&token) {
            words.push(token);
        }
    }
    words
}
