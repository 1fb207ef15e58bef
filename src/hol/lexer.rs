//! The tokens of a HOL Light quotation.

use std::ops::Range;

use copcert_checker::internal::Source;
use nom::branch::alt;
use nom::bytes::complete::{is_a, tag, take_till, take_while1};
use nom::character::complete::{multispace1, one_of};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};

use crate::{ReadError, ReadErrorKind};

/// Its offset and text. The last token of a quotation is empty.
pub type Token<'a> = (usize, &'a str);

pub fn is_alphanumeric(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_' || letter == '\''
}

fn blank(input: &str) -> IResult<&str, usize, ()> {
    many0_count(alt((multispace1, recognize((tag("//"), take_till(|letter| letter == '\n'))))))
        .parse(input)
}

/// Neighbouring symbols make one token, and an underscore joins a word and symbols.
fn token(input: &str) -> IResult<&str, &str, ()> {
    let symbols = || is_a("\\!@#$%^&*-+|<=>/?~.:");
    let (rest, first) =
        alt((take_while1(is_alphanumeric), symbols(), recognize(one_of("()[]{},;"))))
            .parse(input)?;
    let joined = match first {
        _ if first.ends_with('_') => symbols().parse(rest),
        _ if !first.starts_with(is_alphanumeric)
            && !"()[]{},;".contains(first)
            && rest.starts_with('_') =>
        {
            take_while1(is_alphanumeric).parse(rest)
        }
        _ => Ok((rest, "")),
    };
    let rest = joined.map_or(rest, |(rest, _)| rest);
    Ok((rest, &input[..input.len() - rest.len()]))
}

pub fn tokens(source: &Source, range: Range<usize>) -> Result<Vec<Token<'_>>, ReadError> {
    let (mut rest, mut tokens) = (&source.text[range.clone()], Vec::new());
    loop {
        rest = blank(rest).map_or(rest, |(rest, _)| rest);
        let at = range.end - rest.len();
        let Some(first) = rest.chars().next() else {
            tokens.push((at, ""));
            return Ok(tokens);
        };
        let (after, text) = token(rest).map_err(|_| match first {
            '"' => super::needs_tactic(source, at, "this is a string"),
            _ => source.error(
                ReadErrorKind::SyntaxError,
                at,
                format!("HOL Light has no character {first:?}"),
            ),
        })?;
        tokens.push((at, text));
        rest = after;
    }
}
