//! A picture of how a search found its proof. Unlike the LK proof beside it, nothing checks it.

use crate::layout::MAX_INDENTED;

/// A connection tableau with one row for each literal, or a list of clauses.
#[derive(Clone, Debug, Default)]
pub struct Illustration {
    pub title: String,
    /// In preorder.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub depth: usize,
    pub text: String,
    pub closure: Option<(Closure, usize)>,
}

/// How a leaf is closed by another row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    Extension,
    Reduction,
    Lemma,
}

impl Closure {
    pub fn name(self) -> &'static str {
        match self {
            Closure::Extension => "extension",
            Closure::Reduction => "reduction",
            Closure::Lemma => "lemma",
        }
    }
}

impl Illustration {
    pub fn text(&self) -> String {
        let line = |(row, number): (&Row, usize)| {
            let margin = "  ".repeat(row.depth.min(MAX_INDENTED));
            let note = row
                .closure
                .map(|(closure, other)| format!("   [{} {}]", closure.name(), other + 1));
            format!("{number:>4}  {margin}{}{}\n", row.text, note.unwrap_or_default())
        };
        format!("% {}\n", self.title) + &self.rows.iter().zip(1..).map(line).collect::<String>()
    }
}
