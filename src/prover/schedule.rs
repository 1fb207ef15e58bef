//! The default schedule. Its strategies take turns, each for its share of the work.

use super::Strategy;

/// Chosen by what they add on training problems. The last is complete.
const UNGUIDED: &[(&str, u64)] = &[
    ("clausal,conj,cut=rex", 1),
    ("clausal,conj,sat", 4),
    ("superposition,select=ordered", 4),
    ("superposition,precedence=frequent", 2),
    ("superposition,sine=2", 1),
    ("nonclausal,conj,cut=rex", 1),
    ("clausal,sat,def,restart=100", 1),
    ("superposition,def,sine=4,tolerance=3,select=smallest,precedence=arity", 1),
    ("clausal,conj,sat,sine=3,tolerance=2", 1),
    ("clausal", 1),
];

/// With a model, these come first.
const GUIDED: &[(&str, u64)] = &[("clausal,conj,cut=rex,bayes", 2)];

pub fn default(has_model: bool) -> Vec<(Strategy, u64)> {
    let guided = GUIDED.iter().filter(|_| has_model);
    let parse = |&(words, share): &(&str, u64)| {
        (words.parse().expect("the schedule's words are valid"), share)
    };
    guided.chain(UNGUIDED).map(parse).collect()
}
