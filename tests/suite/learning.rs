//! Training, and the searches that use a model.

use std::sync::Arc;

use copcert::{Experience, Model, Outcome, Problem, Status};

use crate::support::{Scratch, copcert, options, parse, read};

/// Many axioms give `good`, and only the last leads anywhere. `n` makes the problems differ.
fn maze(n: usize) -> Problem {
    let blind = (0..6).map(|k| {
        format!("fof(a, axiom, ![X]: (trap(f{k}(X)) => good(X))). fof(b, axiom, ![X]: (trap(f{k}(X)) => trap(X))).")
    });
    let way = (0..5).map(|k| format!("fof(w, axiom, ![X]: (step{}(X) => step{k}(X))).", k + 1));
    let ends = format!(
        "fof(i, axiom, ![X]: (step0(X) => good(X))). fof(e, axiom, step5(c{n})). fof(t, axiom, trap(none))."
    );
    parse(&format!(
        "{}{ends} fof(g, conjecture, good(c{n})).",
        blind.chain(way).collect::<String>()
    ))
}

fn guided(problem: &Problem, words: &str, model: Option<&Arc<Model>>, seed: u64) -> Outcome {
    let mut options = options(words);
    (options.model, options.seed, options.records_experience) = (model.cloned(), seed, true);
    let outcome = copcert::prove(problem, &options).unwrap();
    assert_eq!(outcome.status, Status::Theorem, "{words}");
    outcome
}

fn trained() -> Arc<Model> {
    let experience = |n| {
        guided(&maze(n), "clausal,conj", None, 0).proof.unwrap().experience().unwrap().to_json()
    };
    let experiences: Vec<Experience> =
        (0..30).map(|n| Experience::from_json(experience(n).as_bytes()).unwrap()).collect();
    Arc::new(Model::from_json(Model::train(&experiences).to_json().as_bytes()).unwrap())
}

#[test]
fn what_is_learnt_on_some_problems_shortens_the_search_on_another() {
    let (model, problem) = (trained(), maze(99));
    let inferences = |words, model| guided(&problem, words, model, 0).statistics.inferences;
    let unguided = inferences("clausal,conj", None);
    // With no surcharge on depth, only the order can save work: that of the last round.
    assert!(inferences("clausal,conj,bayes,threshold=-100", Some(&model)) < unguided / 3);
    assert!(inferences("clausal,conj,bayes", Some(&model)) < unguided / 50);
    assert!(
        guided(&problem, "", Some(&model), 0).proof.unwrap().strategy().unwrap().contains("bayes")
    );
}

#[test]
fn every_monte_carlo_heuristic_finds_a_proof_alone_and_as_an_advisor() {
    let (model, problem) = (trained(), maze(99));
    let heuristics = "probability=uniform probability=branches probability=bayes reward=ratio reward=weight \
        reward=closability reward=random expansion=first expansion=branches expansion=depth";
    for heuristic in heuristics.split(' ') {
        for mode in ["iterations=all", "iterations=27,advice=1,cut=rex"] {
            let words = format!("clausal,conj,mcts,simulation=3,exploration=1,{mode},{heuristic}");
            let statistics = guided(&problem, &words, Some(&model), 1).statistics;
            assert!(statistics.iterations > 0 && statistics.simulation_steps > 0, "{words}");
            assert!(
                statistics.discrimination.is_some()
                    || mode != "iterations=all"
                    || heuristic == "reward=ratio"
                    || statistics.iterations < 2,
                "{words}"
            );
        }
    }
}

#[test]
fn a_seed_decides_a_monte_carlo_run() {
    let steps = |seed| {
        guided(&maze(0), "clausal,conj,mcts,iterations=all", None, seed).statistics.simulation_steps
    };
    assert_eq!(steps(1), steps(1));
    assert!((2..8).any(|seed| steps(seed) != steps(1)));
}

#[test]
fn a_damaged_or_later_model_is_refused() {
    let (scratch, model) = (Scratch::new(), read("tests/formats/model-1.json"));
    for (text, message) in [
        (model[..model.len() / 2].to_string(), "it is damaged"),
        (model.replace("\"proofs\":2", "\"proofs\":3"), "checksum does not fit"),
        (model.replace("\"version\":1", "\"version\":2"), "it has version 2"),
        (read("tests/formats/certificate-1.json"), "expected format \"copcert-model\""),
    ] {
        copcert(["prove", "examples/drinker.p", "--model", &scratch.write("model.json", text)])
            .expect(2, "InputError")
            .says(message);
    }
}
