//! Seeded tests on random formulas, against brute force.

use std::cell::Cell;
use std::time::Duration;

use copcert::{Certificate, CertifyOptions, Derivation, Status, check, export};
use proptest::prelude::*;
use serde_json::Value;

use crate::formulas::{Formula, first_order, propositional, seeded};
use crate::support::{SEARCHES, attempt, options, parse};

fn count(counter: &Cell<u32>) {
    counter.set(counter.get() + 1);
}

/// Implications are valid far more often than single formulas.
pub fn implication<Inner: Strategy<Value = Formula>>(
    inner: fn() -> Inner,
) -> impl Strategy<Value = Formula> {
    (inner(), inner()).prop_map(|(premise, conclusion)| {
        Formula::Binary("=>", Box::new(premise), Box::new(conclusion))
    })
}

/// A short search, since a first-order one need not end.
pub fn briefly(formula: &Formula, words: &str) -> copcert::Outcome {
    let mut options = options(words);
    options.time_limit = Duration::from_millis(25);
    let outcome = copcert::prove(&parse(&formula.problem()), &options).unwrap();
    assert_eq!(outcome.statistics.unshortened_proofs, 0, "{words}: {}", formula.problem());
    assert_eq!(outcome.statistics.lost_proofs, 0, "{words}: {}", formula.problem());
    outcome
}

#[test]
fn complete_searches_agree_with_truth_tables() {
    let (valid, invalid) = (Cell::new(0), Cell::new(0));
    seeded(600, implication(propositional), |formula| {
        let (expected, counter) = if formula.has_countermodel() {
            (Status::CounterSatisfiable, &invalid)
        } else {
            (Status::Theorem, &valid)
        };
        count(counter);
        // Quantifiers bind nothing here, so they only test that they are passed over.
        for words in SEARCHES {
            let gives_up = words.contains("split") && expected != Status::Theorem;
            let expected = if gives_up { Status::GaveUp } else { expected };
            assert_eq!(
                attempt(&parse(&formula.problem()), words).status,
                expected,
                "{words}: {}",
                formula.problem()
            );
        }
    });
    assert!(valid.get() > 50 && invalid.get() > 50, "{valid:?} valid, {invalid:?} not");
}

#[test]
fn nothing_with_a_finite_countermodel_is_proved_and_no_theorem_is_denied() {
    let (proved, refuted) = (Cell::new(0), Cell::new(0));
    seeded(500, implication(first_order), |formula| {
        let others = [
            "clausal,conj,cut",
            "nonclausal,cut=rex",
            "clausal,mcts,advice=0",
            "clausal,mcts,iterations=all",
        ];
        let statuses: Vec<Status> =
            SEARCHES.iter().chain(&others).map(|words| briefly(&formula, words).status).collect();
        if statuses.contains(&Status::Theorem) {
            count(&proved);
            assert!(
                !formula.has_countermodel() && !statuses.contains(&Status::CounterSatisfiable),
                "{statuses:?}: {}",
                formula.problem()
            );
        } else if formula.has_countermodel() {
            count(&refuted);
        }
    });
    assert!(proved.get() > 30 && refuted.get() > 30, "{proved:?} proved, {refuted:?} refuted");
}

fn leaves<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| leaves(item, found)),
        Value::Object(fields) => fields.values_mut().for_each(|field| leaves(field, found)),
        leaf => found.push(leaf),
    }
}

/// Changes a number, renames a rule or head, or drops or repeats a step.
fn mutate(certificate: &mut Value, random: &mut fastrand::Rng) {
    const WORDS: [&str; 12] = [
        "and",
        "or",
        "implies",
        "iff",
        "not",
        "forall",
        "exists",
        "left",
        "right",
        "axiom",
        "cut",
        "extension",
    ];
    match random.u8(..4) {
        0 => {
            let (text, from) = (certificate.to_string(), WORDS[random.usize(..WORDS.len())]);
            if let Some((at, _)) = random.choice(text.match_indices(from).collect::<Vec<_>>()) {
                let renamed =
                    [&text[..at], WORDS[random.usize(..WORDS.len())], &text[at + from.len()..]]
                        .concat();
                *certificate = serde_json::from_str(&renamed).unwrap();
            }
        }
        1 => {
            let lemma = certificate
                .get_mut("lemmas")
                .and_then(Value::as_array_mut)
                .and_then(|lemmas| random.choice(lemmas));
            if let Some(steps) = lemma
                .and_then(|lemma| lemma["steps"].as_array_mut())
                .filter(|steps| !steps.is_empty())
            {
                let at = random.usize(..steps.len());
                if random.bool() {
                    _ = steps.remove(at)
                } else {
                    steps.insert(at, steps[at].clone())
                }
            }
        }
        _ => {
            let mut found = Vec::new();
            leaves(certificate, &mut found);
            found.retain(|leaf| leaf.is_u64());
            let leaf = random.choice(found).unwrap();
            *leaf = leaf.as_u64().unwrap().saturating_add_signed(random.i64(-3..=3)).into();
        }
    }
}

/// The certificate is made for a theorem, and its nodes and steps are then pointed at a
/// non-theorem that differs in one connective, so that many mutants get past the end sequent.
#[test]
fn no_mutated_certificate_proves_a_formula_with_a_countermodel() {
    let reached_steps = Cell::new(0);
    seeded(400, (first_order(), first_order(), any::<u64>()), |(first, second, seed)| {
        let joined = |connective| {
            Formula::Binary(connective, Box::new(first.clone()), Box::new(second.clone()))
        };
        let claim = |connective| {
            Formula::Binary(
                "=>",
                Box::new(joined(connective)),
                Box::new(Formula::Not(Box::new(Formula::Not(Box::new(first.clone()))))),
            )
        };
        let Some(proof) = briefly(&claim("&"), "").proof.filter(|_| claim("|").has_countermodel())
        else {
            return;
        };
        let mut original: Value = serde_json::from_str(&proof.certificate().to_json()).unwrap();
        let premise = original["nodes"][original["conjecture"].as_u64().unwrap() as usize][1][0]
            .as_u64()
            .unwrap();
        original["nodes"][premise as usize][0] = "or".into();
        let (problem, mut random) = (parse(&claim("|").problem()), fastrand::Rng::with_seed(seed));
        for _ in 0..60 {
            let mut mutant = original.clone();
            (0..random.u8(..4)).for_each(|_| mutate(&mut mutant, &mut random));
            if let Ok(certificate) = Certificate::from_json(mutant.to_string().as_bytes()) {
                let refusal = check(&problem, &certificate).expect_err("a non-theorem was proved");
                reached_steps
                    .set(reached_steps.get() + u32::from(refusal.to_string().contains("step")));
            }
        }
    });
    assert!(reached_steps.get() > 1000, "{reached_steps:?}");
}

#[test]
fn the_tstp_export_of_any_proof_certifies_strictly() {
    let certified = Cell::new(0);
    seeded(
        500,
        (implication(first_order), prop::sample::select(&SEARCHES[..])),
        |(formula, words)| {
            let Some(proof) = briefly(&formula, words).proof else { return };
            let text = export::tstp(proof.theorem()).unwrap();
            let mut options = CertifyOptions::default();
            options.strict = true;
            let outcome = copcert::certify(
                &parse(&formula.problem()),
                &Derivation::parse("own.s", text.as_bytes()).unwrap(),
                &options,
            )
            .unwrap();
            assert_eq!(outcome.status, Status::VerifiedGood, "{:?}\n{text}", outcome.remarks);
            assert_eq!(outcome.statistics.unshortened_proofs, 0, "{text}");
            count(&certified);
        },
    );
    assert!(certified.get() > 30, "{certified:?}");
}

/// The step is corrupted by putting a random formula in its place, or beside it. The parents
/// contradict each other only together, so the last step follows whatever the corrupted one says.
#[test]
fn a_step_that_does_not_follow_is_never_accepted() {
    let (accepted, refuted) = (Cell::new(0), Cell::new(0));
    let rules = [
        "resolution,[status(thm)]",
        "fof_nnf,[]",
        "skolemize,[status(esa)]",
        "avatar_split_clause,[]",
    ];
    seeded(
        400,
        (first_order(), first_order(), 0..4_usize, 0..4_usize),
        |(parent, noise, way, rule)| {
            let step = match ["|", "&", "<=>"].get(way) {
                Some(connective) => {
                    Formula::Binary(connective, Box::new(parent.clone()), Box::new(noise))
                }
                None => noise,
            };
            // A rule that claims no consequence may define a predicate that the problem lacks.
            let known = if rule == 0 { "$true" } else { "r(c,c) | q0 | q1 | q2" };
            let leaves = format!(
                "fof(a, axiom, {}). fof(b, axiom, other). fof(c, axiom, ~ other). fof(d, axiom, p(f(c)) | {known}).",
                parent.text(0)
            );
            let text = format!(
                "{leaves}\nfof(s, plain, {}, inference({},[a])).\nfof(z, plain, $false, inference(r,[],[s,b,c])).",
                step.text(0),
                rules[rule]
            );
            let mut options = CertifyOptions::default();
            options.time_limit = Duration::from_millis(300);
            let status = copcert::certify(
                &parse(&leaves),
                &Derivation::parse("p.s", text.as_bytes()).unwrap(),
                &options,
            )
            .unwrap()
            .status;
            let claim = Formula::Binary("=>", Box::new(parent), Box::new(step));
            match status {
                Status::VerifiedGood => {
                    count(&accepted);
                    assert!(!claim.has_countermodel(), "{text}");
                }
                Status::VerifiedBad => {
                    count(&refuted);
                    assert_ne!(briefly(&claim, "").status, Status::Theorem, "{text}");
                }
                _ => {}
            }
        },
    );
    assert!(
        accepted.get() > 50 && refuted.get() > 50,
        "{accepted:?} accepted, {refuted:?} refuted"
    );
}
