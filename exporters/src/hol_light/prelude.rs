//! The OCaml that replays a proof, cut down to what one proof needs. Compiling it is most of the
//! time that a short script takes to load.

use rustc_hash::FxHashSet;

/// The reader of terms, the LK tactics, and the functions that state lemmas and extensions.
/// Each definition starts a line with `let`, and only its comment comes before it.
pub const RULES: &str = include_str!("rules.ml");
/// Runs a proof that is given as data. Each function that the data can call has one line in it.
/// Patterns for lists or ranges of characters would be shorter, but are slow to compile.
pub const READER: &str = include_str!("reader.ml");

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
}

/// The reader, for data that calls only these functions.
pub fn reader(functions: &FxHashSet<&str>) -> String {
    let called =
        |line: &str| line.trim_start().strip_prefix("| \"")?.split('"').next().map(String::from);
    READER
        .split_inclusive('\n')
        .filter(|line| called(line).is_none_or(|name| functions.contains(&*name)))
        .collect()
}

/// The definitions that `code` uses, directly or not.
pub fn rules(code: &str) -> String {
    let mut needed: FxHashSet<&str> = words(code).collect();
    let (mut kept, mut end) = (Vec::new(), RULES.len());
    for (newline, _) in RULES.rmatch_indices("\nlet ") {
        let definition = &RULES[newline + 1..end];
        end = RULES[..newline]
            .rfind(" in\n")
            .filter(|_| !RULES[..newline].ends_with(" in"))
            .map_or(newline + 1, |at| at + " in\n".len());
        let name = words(definition).find(|word| !["let", "rec"].contains(word));
        if name.is_some_and(|name| needed.contains(name)) {
            needed.extend(words(definition));
            kept.extend([definition, &RULES[end..newline + 1]]);
        }
    }
    [&RULES[..end]].into_iter().chain(kept.into_iter().rev()).collect()
}
