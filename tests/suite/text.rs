//! Text proofs. `bench/readable.py` reads them back, and the real E confirms each line.

use std::cell::RefCell;
use std::process::Command;
use std::time::Duration;

use copcert::{Certificate, Problem, check, export};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::formulas::{first_order, propositional, seeded};
use crate::properties::{briefly, implication};
use crate::support::{
    Answer, BINARY, SEARCHES, Scratch, copcert, files, options, parse, pigeons, proof, read, run,
    theorems,
};

fn text(problem: &Problem, words: &str) -> String {
    export::text(proof(problem, words).theorem(), None).unwrap()
}

fn example(name: &str, words: &str) -> String {
    text(&Problem::read(format!("examples/{name}.p")).unwrap(), words)
}

fn read_back(mut texts: Vec<String>) -> Answer {
    texts.sort();
    texts.dedup();
    let scratch = Scratch::new();
    let write = |(number, text)| scratch.write(&format!("{number}.txt"), text);
    let mut answer = run(Command::new("python3")
        .args(["-B", "bench/readable.py", "--confirm", "60"])
        .args(texts.iter().enumerate().map(write))
        .env("COPCERT", BINARY));
    let is_named = |number: &usize| answer.output.contains(&format!("/{number}.txt"));
    answer.errors.extend((0..texts.len()).filter(is_named).map(|number| &*texts[number]));
    answer
}

/// Every line follows from what it cites, and none is left to the LK proof.
#[track_caller]
fn confirm(texts: Vec<String>) {
    let answer = read_back(texts);
    assert_eq!(answer.code, Some(0), "{}{}", answer.output, answer.errors);
    answer.says("\n0 leave a line to the LK proof");
}

#[test]
fn every_search_gives_the_same_short_proof_that_inclusion_is_transitive() {
    let expected = example("subset", "");
    assert!(expected.lines().count() <= 15);
    assert!(read("README.md").contains(&expected), "{expected}");
    for words in SEARCHES {
        assert_eq!(example("subset", words), expected, "{words}");
    }
}

#[test]
fn a_proof_about_groups_is_chains_of_equations() {
    for words in ["", "superposition", "superposition,split"] {
        let text = example("group", words);
        let numbered: Vec<&str> =
            text.lines().filter(|line| line.trim().starts_with('(')).collect();
        let (last, others) = numbered.split_last().unwrap();
        assert!(last.contains("Contradiction") && last.contains("commutes"), "{text}");
        assert!(!others.is_empty() && others.iter().all(|it| it.ends_with(", since")), "{text}");
    }
}

#[test]
fn e_confirms_the_examples_from_every_search() {
    let mut texts = Vec::new();
    for path in theorems().into_iter().chain(["tests/proofs/intersection.p".into()]) {
        let problem = Problem::read(&path).unwrap();
        let searches =
            SEARCHES.into_iter().filter(|it| it.starts_with('s') || !path.contains("group"));
        texts.extend(searches.map(|words| text(&problem, words)));
    }
    texts.extend(["clausal,sat", "superposition,split"].map(|it| text(&parse(&pigeons(3)), it)));
    confirm(texts);
}

#[test]
fn e_confirms_the_proofs_of_random_formulas() {
    let texts = RefCell::new(Vec::new());
    let formulas = prop_oneof![3 => implication(first_order), 1 => implication(propositional)];
    seeded(900, (formulas, prop::sample::select(&SEARCHES[..])), |(formula, words)| {
        let proof = briefly(&formula, words).proof;
        texts.borrow_mut().extend(proof.map(|it| export::text(it.theorem(), None).unwrap()));
    });
    assert!(texts.borrow().len() > 100);
    confirm(texts.take());
}

#[test]
fn e_confirms_the_proofs_of_random_equations() {
    let mut texts = Vec::new();
    for seed in 0..150 {
        let mut options = options(["superposition", "superposition,split"][seed as usize % 2]);
        options.time_limit = Duration::from_millis(25);
        let proof =
            copcert::prove(&parse(&crate::equations::problem(seed)), &options).unwrap().proof;
        texts.extend(proof.map(|proof| export::text(proof.theorem(), None).unwrap()));
    }
    assert!(texts.iter().filter(|text| text.contains(", since")).count() > 20);
    confirm(texts);
}

#[test]
fn e_confirms_the_texts_of_other_provers_proofs() {
    let scratch = Scratch::new();
    let (output, mut texts) = (scratch.path("text"), Vec::new());
    for path in files("tests/proofs/styles", "s") {
        let problem = path.replace(".s", ".p");
        let format = ["--time-limit", "5", "--format", "text", "--output", &output];
        if copcert(["certify", &path, "--problem", &problem].iter().chain(&format)).code == Some(0)
        {
            texts.push(read(&output));
        }
    }
    assert!(texts.len() > 25);
    confirm(texts);
}

#[test]
fn a_planted_fault_is_found() {
    let (subset, group) = (example("subset", ""), example("group", "superposition"));
    for (text, right, wrong, message) in [
        (&subset, "member(X, B)  ", "member(B, X)  ", "(4): E answers"),
        (&subset, "(1), (4)", "(1)", "(5): E answers"),
        (&subset, "by subset, (2)", "by subset, (5)", "(5) cannot be cited"),
        (&subset, "assume member(X, A)", "assume member(X, B)", "(2): E answers"),
        (&subset, "Fix X and", "Fix B and", "B is no new name"),
        (&group, "by associative", "by identity", "E answers"),
    ] {
        assert!(text.contains(right), "{text}");
        read_back(vec![text.replacen(right, wrong, 1)]).expect(1, "").says(message);
    }
}

#[test]
fn wrong_notes_and_hostile_names_stay_text() {
    let problem = parse(
        r#"fof('(1), x', axiom, ![X]: ?[Y]: 'r) by '(X,Y)). fof(1, axiom, ![X,Y]: ('r) by '(X,Y) => q(Y))).
        fof(1, axiom, ![X]: (q(X) => '∎ \' ∧'(X, "a by b"))).
        fof('Proof', conjecture, ?[X]: ?[Y]: ('∎ \' ∧'(X, Y) & Y != "c"))."#
            .replace(['∎', '∧'], "#")
            .as_str(),
    );
    let mut certificate: Value =
        serde_json::from_str(&proof(&problem, "clausal").certificate().to_json()).unwrap();
    let names = |name| (0..200).map(|key| (key.to_string(), json!(name))).collect::<Value>();
    let mut texts = Vec::new();
    for name in ["q", "A", "x\n(9) Contradiction", "\u{1b}[2J\u{202e}", ""] {
        certificate["notes"] = json!({"variables": names(name), "symbols": names(name)});
        let certificate = Certificate::from_json(certificate.to_string().as_bytes()).unwrap();
        let text = export::text(&check(&problem, &certificate).unwrap(), Some(name)).unwrap();
        assert!(!text.contains(['\u{1b}', '\u{202e}']) && !text.contains("\n(9) C"), "{text}");
        assert!(text.contains("'1'#2"), "{text}");
        texts.push(text);
    }
    confirm(texts);
}

#[test]
fn sorts_and_arithmetic_are_written_as_usual() {
    let problem = parse(
        "tff(t, type, f: $int > $int).
        tff(a, axiom, ![X: $int]: $less(X, $product($sum(f(X), 1), 2))).
        tff(c, conjecture, ?[Y: $int]: $less(3, Y)).",
    );
    let text = text(&problem, "");
    assert!(text.contains("a: ∀X:$int. X < (f(X) + 1) · 2\n"), "{text}");
    confirm(vec![text]);
}

#[test]
fn a_polymorphic_symbol_has_its_types_only_to_tell_instances_apart() {
    let problem = parse(
        "tff(t, type, list: $tType > $tType). tff(t, type, nat: $tType).
        tff(t, type, nil: !>[A: $tType]: list(A)). tff(t, type, zero: nat).
        tff(t, type, size: !>[A: $tType]: (list(A) > nat)). tff(t, type, any: !>[A: $tType]: A).
        tff(a, axiom, ![A: $tType, L: list(A)]: size(A, L) = any(nat)).
        tff(c, conjecture, ![L: list(list(nat))]: size(list(nat), L) = size(nat, nil(nat))).",
    );
    let text = text(&problem, "");
    assert!(text.contains("∀L:list(list(nat)). size[list(nat)](L) = size[nat](nil)"), "{text}");
    confirm(vec![text]);
}

#[test]
fn a_claim_is_worked_at_even_where_the_assumptions_are_contradictory() {
    let problem = parse(
        "fof(c, conjecture, (~ (p & (p => r)) & (~ (~ (r <=> p) <=> r) <=> ~ p))
            => ((~ p & r) | ~ (q => p))).",
    );
    confirm(SEARCHES.map(|words| text(&problem, words)).into());
}

#[test]
fn an_equivalence_whose_directions_use_each_others_quantifiers_is_explained() {
    let problem = parse(
        "fof(image, axiom, ![Y]: (image(Y) <=> ?[X]: (domain(X) & Y = f(X)))).
        fof(good, axiom, good <=> ![Y]: (image(Y) => p(Y))).
        fof(c, conjecture, good <=> ![X]: (domain(X) => p(f(X)))).",
    );
    confirm(SEARCHES.map(|words| text(&problem, words)).into());
}

#[test]
fn the_command_names_the_theorem_and_a_batch_exports_texts() {
    copcert(["prove", "examples/subset.p", "--format", "text", "--name", "SUBSET_TRANS"])
        .expect(0, "Theorem")
        .says("\nTheorem SUBSET_TRANS: ∀A B C.");
    let scratch = Scratch::new();
    copcert(["batch", "examples/subset.p", "--out", &scratch.path("out"), "--format", "text"]);
    assert_eq!(read(scratch.path("out/exports/subset.txt")), example("subset", ""));
}

/// Runs each `sh` block of the tutorial, and looks in the output for the `text` block after it.
fn follow_the_tutorial(is_wanted: impl Fn(&str) -> bool) {
    let (scratch, tutorial) = (Scratch::new(), read("docs/tutorial.md"));
    let folder = std::path::Path::new(BINARY).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let blocks = tutorial.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    let (mut output, mut count) = (None, 0);
    for (language, block) in blocks {
        if language == "sh" {
            output = is_wanted(block).then(|| {
                let mut shell = Command::new("bash");
                shell.args(["-ec", &format!("exec 2>&1\n{block}")]).env("PATH", &path);
                let answer = run(shell.current_dir(scratch.path("")));
                assert_eq!(answer.code, Some(0), "{block}{}", answer.output);
                answer.output
            });
        } else if let ("text", Some(output)) = (language, &output) {
            assert!(block.split("…\n").all(|part| output.contains(part)), "{block}\n{output}");
            count += 1;
        }
    }
    assert!(count >= 4);
}

#[test]
fn the_tutorial_works() {
    follow_the_tutorial(|commands| !commands.contains("copcert replay"));
}

#[test]
fn the_tutorial_works_in_hol_light() {
    follow_the_tutorial(|_| true);
}
