//! The default schedule. Its strategies take turns, each for its share of the work.

use super::Strategy;

/// Chosen by what they add on training problems. The last is complete.
const UNGUIDED: &[(&str, u64)] = &[
    ("clausal,conj,cut=rex", 1),
    (
        "superposition,def=16,select=ordered,relevant=0,smallest=0,predicate-weight=3,\
         literal-weight=10,depth-weight=10,distance-weight=6,goal-terms,split",
        5,
    ),
    (
        "superposition,select=ordered,relevant=2,smallest=0,goal-weight=7,\
         depth-weight=20,support,skip-variables,sine=3,tolerance=2",
        2,
    ),
    ("clausal,conj,sat", 2),
    (
        "superposition,select=ordered,relevant=2,smallest=0,goal-weight=7,\
         depth-weight=20,support,skip-variables",
        2,
    ),
    (
        "superposition,def=4,sine=2,select=ordered,relevant=8,goal-weight=7,\
         variable-weight=2,predicate-weight=30,depth-weight=40,split,skip-variables",
        2,
    ),
    (
        "superposition,def=16,sine=1,tolerance=3,select=ordered,predicate-weight=3,\
         depth-weight=20,distance-weight=3,goal-terms,split",
        1,
    ),
    (
        "superposition,def=16,select=smallest,relevant=0,goals=4,variable-weight=2,\
         predicate-weight=3,depth-weight=10,distance-weight=6,goal-terms,split,skip-variables",
        1,
    ),
    (
        "superposition,def=16,select=ordered,goals=4,smallest=0,goal-weight=1,\
         variable-weight=2,predicate-weight=3,depth-weight=3,distance-weight=6,skip-variables",
        1,
    ),
    ("superposition,precedence=frequent", 2),
    ("superposition,def,sine=4,tolerance=3,select=smallest,precedence=arity", 1),
    ("nonclausal,conj,cut=rex", 1),
    ("clausal,sat,def,restart=100", 1),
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
