//! An argument as plain text of a fixed width.

use super::{Argument, Line, Reason};
use crate::layout::{MAX_INDENTED, WIDTH};

/// Where reasons start, if the statement leaves room.
const REASON_COLUMN: usize = 56;
const GAP: usize = 3;
/// Rows that go on with a line are indented no further than this.
const MAX_MARGIN: usize = 60;
/// No row ends with one of these.
const LEADING: [&str; 12] =
    ["∧", "∨", "→", "↔", "=", "≠", "Case", "Assume", "Claim:", ", if", " if there", " there is"];

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The words of a text, each with how tightly it holds to the one before it. A name in quotes is
/// one word, and an operator is one with what follows it.
fn words(text: &str) -> Vec<(usize, &str)> {
    let (mut words, mut start, mut hold) = (Vec::new(), 0, 0);
    let (mut brackets, mut quote, mut is_escaped) = (0_usize, None, false);
    for (byte, letter) in text.char_indices() {
        match (quote, letter) {
            (Some(mark), _) => quote = quote.filter(|_| is_escaped || letter != mark),
            (_, '\'' | '"') => quote = Some(letter),
            (_, '(') => brackets += 1,
            (_, ')') => brackets = brackets.saturating_sub(1),
            (_, ' ') if !LEADING.iter().any(|word| text[..byte].ends_with(word)) => {
                words.push((hold, &text[start..byte]));
                let rank = match text[byte + 1..].chars().next() {
                    Some('→' | '↔') => 0,
                    Some('∧' | '∨') => 1,
                    Some('=' | '≠') => 2,
                    _ => 3,
                };
                (start, hold) = (byte + 1, 4 * brackets + rank);
            }
            _ => {}
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    words.push((hold, &text[start..]));
    words
}

/// Fills rows with the loosest parts of a formula. A part that needs several rows gets its own,
/// indented further, so that the layout shows the structure.
fn fill(words: &[(usize, &str)], margin: usize, rows: &mut Vec<String>) {
    let length = |words: &[(usize, &str)]| {
        words.iter().take(WIDTH).map(|(_, word)| width(word) + 1).sum::<usize>() - 1
    };
    let room = |rows: &[String]| WIDTH.saturating_sub(rows.last().map_or(0, |row| width(row)));
    let loosest = words[1..].iter().map(|&(hold, _)| hold).min().filter(|_| margin < MAX_MARGIN);
    let mut is_row_open = true;
    let parts = words.chunk_by(|_, &(hold, _)| loosest.is_some_and(|loosest| hold > loosest));
    for (position, part) in parts.enumerate() {
        match rows.len() - 1 {
            _ if position == 0 => {}
            last if is_row_open && length(part) < room(rows) => rows[last].push(' '),
            _ => rows.push(" ".repeat(margin)),
        }
        let last = rows.len() - 1;
        if part.len() == 1 || length(part) <= room(rows) {
            rows[last] += &part.iter().map(|&(_, word)| word).collect::<Vec<_>>().join(" ");
        } else {
            fill(part, margin + 2, rows);
        }
        is_row_open = rows.len() == last + 1;
    }
}

/// `text` after `start`, with further rows indented by `margin` or more.
fn wrap(start: &str, text: &str, margin: usize) -> Vec<String> {
    let mut rows = vec![start.to_string()];
    fill(&words(text), margin, &mut rows);
    rows
}

impl Argument {
    /// A reason in words.
    pub fn reason(&self, reason: &Reason) -> String {
        match reason {
            Reason::Axiom(axiom) => self.axioms[axiom].0.clone(),
            Reason::Line(number) => format!("({number})"),
            Reason::Cases(cases) => {
                let cases: Vec<String> = cases.iter().map(|case| format!("({case})")).collect();
                format!("the cases {}", cases.join(", "))
            }
            Reason::Logic => "pure logic".into(),
            Reason::Distinct => "distinct values".into(),
            Reason::Certificate => "the LK proof".into(),
        }
    }

    fn rows(&self, line: &Line, label_width: usize) -> Vec<String> {
        let label = line.number.map(|number| format!("({number})")).unwrap_or_default();
        let start = format!("{label:>label_width$} {}", "  ".repeat(line.depth.min(MAX_INDENTED)));
        let margin = start.len() + 4;
        let mut rows = wrap(&start, &line.text, margin);
        if !line.reasons.is_empty() {
            let reasons: Vec<String> = line.reasons.iter().map(|it| self.reason(it)).collect();
            let reasons = format!("by {}", reasons.join(", "));
            let column = REASON_COLUMN.min(WIDTH.saturating_sub(width(&reasons))).max(margin + GAP);
            let last = rows.pop_if(|row| width(row) + GAP + width(&reasons) <= WIDTH);
            let last = last.map(|row| row + &" ".repeat(GAP)).unwrap_or_default();
            rows.extend(wrap(&format!("{last:column$}"), &reasons, margin));
        }
        rows
    }

    pub fn plain(&self) -> String {
        let mut rows = Vec::new();
        rows.extend((!self.axioms.is_empty()).then(|| "Axioms used".to_string()));
        for (name, formula) in self.axioms.values() {
            rows.extend(wrap("  ", &format!("{name}: {formula}"), 6));
        }
        rows.extend((!self.axioms.is_empty()).then(String::new));
        rows.extend(wrap("", &format!("Theorem {}: {}", self.name, self.statement), 6));
        rows.push("Proof".into());
        let last = self.lines.iter().rev().find_map(|line| line.number).unwrap_or(0);
        let label_width = format!("({last})").len();
        rows.extend(self.lines.iter().flat_map(|line| self.rows(line, label_width)));
        rows.join("\n") + "\n∎\n"
    }
}
