//! Random small formulas, and their finite models by brute force, with none of copcert's code.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

#[derive(Clone, Debug)]
pub enum Term {
    /// Counted from the innermost binder. With too few binders, it is the constant.
    Variable(usize),
    Constant,
    Function(Box<Term>),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Truth(bool),
    Proposition(usize),
    Predicate(Term),
    Relation(Term, Term),
    Equal(Term, Term),
    Not(Box<Formula>),
    Binary(&'static str, Box<Formula>, Box<Formula>),
    Quantified(&'static str, Box<Formula>),
}

const CONNECTIVES: [&str; 9] = ["&", "|", "|", "=>", "=>", "<=", "<=>", "<~>", "~&"];

fn compound(atoms: BoxedStrategy<Formula>, quantifiers: u32) -> impl Strategy<Value = Formula> {
    atoms.prop_recursive(6, 40, 2, move |inner| {
        let inner = inner.prop_map(Box::new).boxed();
        let binary = (prop::sample::select(&CONNECTIVES[..]), inner.clone(), inner.clone());
        let quantified = (prop::sample::select(&["!", "?"][..]), inner.clone());
        prop_oneof![
            1 => inner.prop_map(Formula::Not),
            5 => binary.prop_map(|(connective, left, right)| Formula::Binary(connective, left, right)),
            quantifiers => quantified.prop_map(|(quantifier, body)| Formula::Quantified(quantifier, body)),
        ]
    })
}

pub fn propositional() -> impl Strategy<Value = Formula> {
    compound(prop_oneof![12 => (0..3_usize).prop_map(Formula::Proposition), 1 => any::<bool>().prop_map(Formula::Truth)].boxed(), 1)
}

pub fn first_order() -> impl Strategy<Value = Formula> {
    let simple =
        || prop_oneof![4 => (0..2_usize).prop_map(Term::Variable), 1 => Just(Term::Constant)];
    let term = move || prop_oneof![4 => simple(), 1 => simple().prop_map(|argument| Term::Function(Box::new(argument)))];
    let atoms = prop_oneof![
        4 => term().prop_map(Formula::Predicate),
        2 => (term(), term()).prop_map(|(left, right)| Formula::Relation(left, right)),
        2 => (term(), term()).prop_map(|(left, right)| Formula::Equal(left, right)),
        1 => Just(Formula::Proposition(0)),
    ];
    compound(atoms.boxed(), 4)
}

/// Runs a property on the same inputs every time.
pub fn seeded<Input: Strategy>(cases: u32, inputs: Input, property: impl Fn(Input::Value)) {
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&inputs, |input| {
        property(input);
        Ok(())
    });
    outcome.unwrap();
}

impl Term {
    fn text(&self, binders: usize) -> String {
        match self {
            Term::Variable(index) if *index < binders => format!("X{}", binders - 1 - index),
            Term::Variable(_) | Term::Constant => "c".into(),
            Term::Function(argument) => format!("f({})", argument.text(binders)),
        }
    }

    fn value(&self, model: Model, bound: &[usize]) -> usize {
        match self {
            Term::Variable(index) => bound.iter().rev().nth(*index).copied().unwrap_or(0),
            Term::Constant => 0,
            Term::Function(argument) => {
                usize::from(model.bit(9 + argument.value(model, bound))) % model.size
            }
        }
    }
}

/// Bits 0 to 2 are the propositions; then come `p`, `r` and `f`. The constant is element 0.
#[derive(Clone, Copy)]
struct Model {
    size: usize,
    bits: usize,
}

impl Model {
    fn bit(self, position: usize) -> bool {
        self.bits >> position & 1 == 1
    }
}

impl Formula {
    pub fn text(&self, binders: usize) -> String {
        match self {
            Formula::Truth(value) => format!("${value}"),
            Formula::Proposition(number) => format!("q{number}"),
            Formula::Predicate(term) => format!("p({})", term.text(binders)),
            Formula::Relation(left, right) => {
                format!("r({},{})", left.text(binders), right.text(binders))
            }
            Formula::Equal(left, right) => {
                format!("({} = {})", left.text(binders), right.text(binders))
            }
            Formula::Not(inner) => format!("~ {}", inner.text(binders)),
            Formula::Binary(connective, left, right) => {
                format!("({} {connective} {})", left.text(binders), right.text(binders))
            }
            Formula::Quantified(quantifier, body) => {
                format!("({quantifier}[X{binders}]: {})", body.text(binders + 1))
            }
        }
    }

    pub fn problem(&self) -> String {
        format!("fof(c, conjecture, {}).", self.text(0))
    }

    fn holds(&self, model: Model, bound: &[usize]) -> bool {
        let value = |term: &Term| term.value(model, bound);
        match self {
            Formula::Truth(value) => *value,
            Formula::Proposition(number) => model.bit(*number),
            Formula::Predicate(term) => model.bit(3 + value(term)),
            Formula::Relation(left, right) => model.bit(5 + 2 * value(left) + value(right)),
            Formula::Equal(left, right) => value(left) == value(right),
            Formula::Not(inner) => !inner.holds(model, bound),
            Formula::Binary(connective, left, right) => {
                match (*connective, left.holds(model, bound), right.holds(model, bound)) {
                    ("&", left, right) => left && right,
                    ("|", left, right) => left || right,
                    ("=>", premise, conclusion) | ("<=", conclusion, premise) => {
                        !premise || conclusion
                    }
                    ("<=>", left, right) => left == right,
                    ("<~>", left, right) => left != right,
                    (_, left, right) => !(left && right),
                }
            }
            Formula::Quantified(quantifier, body) => {
                let mut cases =
                    (0..model.size).map(|element| body.holds(model, &[bound, &[element]].concat()));
                if *quantifier == "!" { cases.all(|holds| holds) } else { cases.any(|holds| holds) }
            }
        }
    }

    /// Among the models with one or two elements. For a propositional formula it is the truth table.
    pub fn has_countermodel(&self) -> bool {
        (1..=2).any(|size| (0..1 << 11).any(|bits| !self.holds(Model { size, bits }, &[])))
    }
}
