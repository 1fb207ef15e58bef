//! Training, and the searches that use a model.

use std::sync::Arc;

use copcert::{Experience, Model, Outcome, Problem, Status, Strategy};

use crate::support::{Answer, Scratch, attempt, copcert, options, parse, read};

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
        (model.replace("\"version\":1", "\"version\":3"), "it has version 3"),
        (read("tests/formats/model-2.json").replacen("AAA", "AAB", 1), "checksum does not fit"),
        (read("tests/formats/certificate-1.json"), "expected format \"copcert-model\""),
    ] {
        copcert(["prove", "examples/drinker.p", "--model", &scratch.write("model.json", text)])
            .expect(2, "InputError")
            .says(message);
    }
}

/// Growing terms of `junk` look more useful than the long way to `good`, which is the same in all.
fn thicket(n: usize) -> String {
    let junk = (0..12).map(|k| {
        format!(
            "fof(j, axiom, ![X]: (junk(X) => junk(f{}(X)))).
             fof(d, axiom, ![X]: ((junk(X) & junk(g{k}(X))) => good(X))).",
            k % 2
        )
    });
    let way = (0..5)
        .map(|k| format!("fof(w, axiom, ![X,Y]: (step{}(X,Y) => step{k}(X,h{k}(Y,far)))).", k + 1));
    format!(
        "{} fof(i, axiom, ![X,Y]: (step0(X,Y) => good(X))). fof(e, axiom, ![X]: step5(X,far)).
         fof(t, axiom, junk(c{n})). fof(g, conjecture, good(c{n})).",
        junk.chain(way).collect::<String>()
    )
}

fn trained_on_thickets() -> Arc<Model> {
    let experience = |n| {
        let proof = guided(&parse(&thicket(n)), "superposition,goals=0", None, 0).proof.unwrap();
        Experience::from_json(proof.experience().unwrap().to_json().as_bytes()).unwrap()
    };
    let model = Model::train(&Vec::from_iter((0..30).map(experience)));
    Arc::new(Model::from_json(model.to_json().as_bytes()).unwrap())
}

/// What any model of the thickets must do on a new one.
fn expect_to_know_thickets(model: &Arc<Model>) {
    let problem = parse(&thicket(99));
    assert_eq!(attempt(&problem, "superposition,premises=7,work=500").status, Status::GaveUp);
    guided(&problem, "superposition,premises=7", Some(model), 0);
    let words = "superposition,relevant=0,goals=0,smallest=0,learnt=50";
    let selected = |model| guided(&problem, words, model, 0).statistics.selected_clauses;
    let (with, without) = (selected(Some(model)), selected(None));
    assert!(2 * with < without, "{with} against {without}");
}

#[test]
fn a_model_learns_which_premises_and_clauses_proofs_use() {
    expect_to_know_thickets(&trained_on_thickets());
}

/// This fails if the features of premises or clauses change their meaning.
#[test]
fn a_stored_model_still_knows_what_it_learnt() {
    let model = Model::from_json(read("tests/formats/model-2.json").as_bytes()).unwrap();
    expect_to_know_thickets(&Arc::new(model));
}

#[test]
fn models_and_experience_pass_through_a_binary_format_of_serde() {
    let model = Model::from_json(read("tests/formats/model-2.json").as_bytes()).unwrap();
    let stored = read("tests/formats/batch-experience-2/experience/subset.json");
    let experience = Experience::from_json(stored.as_bytes()).unwrap();
    let bytes = postcard::to_allocvec(&(&model, &experience)).unwrap();
    let again: (Model, Experience) = postcard::from_bytes(&bytes).unwrap();
    assert_eq!((again.0.to_json(), again.1.to_json()), (model.to_json(), experience.to_json()));
}

#[test]
fn with_no_model_the_premises_near_the_goal_come_first() {
    let far = (0..200).map(|k| format!("fof(f, axiom, ![X]: (r{k}(X) => r{}(X))).", k + 1));
    let near =
        "fof(a, axiom, p(a)). fof(b, axiom, ![X]: (p(X) => q(X))). fof(g, conjecture, q(a)).";
    let problem = parse(&(far.collect::<String>() + near));
    assert_eq!(attempt(&problem, "superposition,premises=2").status, Status::Theorem);
    assert_eq!(attempt(&problem, "superposition,premises=1").status, Status::GaveUp);
    assert!("clausal,premises=2,sine=1".parse::<Strategy>().is_err());
}

#[test]
fn the_default_schedule_passes_over_a_model_of_another_theory() {
    let (model, problem) = (trained_on_thickets(), Problem::read("examples/subset.p").unwrap());
    let work = |model| guided(&problem, "", model, 0).statistics.work;
    assert_eq!(work(Some(&model)), work(None));
}

#[test]
fn a_model_of_version_1_is_saved_as_version_2_with_all_that_it_knew() {
    let text = read("tests/formats/model-1.json");
    let (old, problem) =
        (Model::from_json(text.as_bytes()).unwrap(), Problem::read("examples/subset.p").unwrap());
    let (new, through_serde) = (old.to_json(), serde_json::from_str::<Model>(&text).unwrap());
    assert!(new.contains("\"version\":2") && new == through_serde.to_json());
    let inferences = |model: Model| {
        guided(&problem, "clausal,conj,bayes", Some(&Arc::new(model)), 0).statistics.inferences
    };
    let known = inferences(old);
    assert_eq!(inferences(Model::from_json(new.as_bytes()).unwrap()), known);
    assert_ne!(inferences(Model::train(&[])), known);
}

#[test]
fn learn_goes_through_rounds_and_resumes() {
    let scratch = Scratch::new();
    (0..4).for_each(|n| _ = scratch.write(&format!("in/{n}.p"), thicket(n)));
    scratch.write("in/false.p", "fof(a, axiom, p). fof(g, conjecture, q).");
    let (problems, out) = (scratch.path("in"), scratch.path("out"));
    let learn = |rounds| copcert(["learn", &problems, "--out", &out, "--rounds", rounds]);
    let rows = |answer: Answer| {
        assert_eq!(answer.code, Some(0), "{answer:?}");
        Vec::from_iter(
            answer.output.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")),
        )
    };
    assert_eq!(rows(learn("1")), ["round tried proved new in all", "1 5 4 4 4"]);
    let first = read(scratch.path("out/round-1/results.jsonl"));
    assert_eq!(rows(learn("2"))[1..], ["1 5 4 4 4", "2 5 4 0 4"]);
    assert_eq!(read(scratch.path("out/round-1/results.jsonl")), first);
    assert!(read(scratch.path("out/round-2/results.jsonl")).contains("round-1/model.json"));
    assert_eq!(read(scratch.path("out/model.json")), read(scratch.path("out/round-2/model.json")));

    // With no time left, a new round is opened and starts no problem.
    let late = copcert(["learn", &problems, "--out", &out, "--total-time", "0.000000001"]);
    late.says("The time is up");
    assert!(!std::path::Path::new(&scratch.path("out/round-3/model.json")).exists());
    assert_eq!(rows(learn("3"))[3], "3 5 4 0 4");
}
