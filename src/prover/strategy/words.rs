//! One word of a strategy, and its value.

use std::fmt;
use std::str::FromStr;

pub const MANY: u32 = 1_000_000_000;

/// `name` or `name=value`.
pub type Word<'a> = (&'a str, Option<&'a str>);

/// Whether a word was taken, or else why not.
pub type Taken = Result<(), String>;

pub fn choice<T: Copy>(value: &str, options: &[(&str, T)]) -> Result<T, String> {
    let names = || options.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let found = options.iter().find(|&&(name, _)| name == value);
    found.map(|&(_, option)| option).ok_or_else(|| format!("expected one of {}", names()))
}

pub fn number<T: FromStr + PartialOrd + fmt::Display>(
    value: &str,
    least: T,
    most: T,
) -> Result<T, String> {
    let parsed = value.parse().ok().filter(|number| *number >= least && *number <= most);
    parsed.ok_or_else(|| format!("expected a number from {least} to {most}"))
}

pub fn unfit() -> Taken {
    Err("it is unknown, or does not go with the other words; `copcert prove --help` lists them"
        .into())
}

/// Where one disjunction would give more clauses than this, a definition is made.
#[derive(Clone, Copy, Debug)]
pub struct ClauseLimit(pub u32);

impl Default for ClauseLimit {
    fn default() -> ClauseLimit {
        ClauseLimit(64)
    }
}

impl ClauseLimit {
    /// The value of `def`.
    pub fn parse(value: Option<&str>) -> Result<ClauseLimit, String> {
        value.map_or(Ok(1), |value| number(value, 1, 10_000)).map(ClauseLimit)
    }
}
