//! The reader of HOL Light goals. `hol_light.rs` has HOL Light confirm what it reads.

use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Scratch, copcert, run};

#[test]
fn precedence_and_types_decide_what_is_provable() {
    let scratch = Scratch::new();
    for (goal, status) in [
        ("`p ==> q ==> p`", "Theorem"),
        ("`(p ==> q) ==> p`", "CounterSatisfiable"),
        ("`p \\/ q /\\ r <=> p \\/ (q /\\ r)`", "Theorem"),
        ("`p ==> q <=> ~q ==> ~p`", "Theorem"),
        ("`(!x. P x ==> q) ==> P a ==> q`", "Theorem"),
        ("`a - b - c = a - (b - c)`", "CounterSatisfiable"),
        ("`(!x y:A. x = y) ==> !u v:B. u = v`", "CounterSatisfiable"),
        (
            "(* a `comment` (* nested *) *) g `(!x y:A. x = y) // note\n ==> !u v:A. u = v`;;",
            "Theorem",
        ),
    ] {
        assert_eq!(copcert(["prove", &scratch.write("goal.hl", goal)]).status(), status, "{goal}");
    }
}

#[test]
fn unique_existence_and_the_words_for_quantifiers_and_truth_are_read() {
    let scratch = Scratch::new();
    let nested = format!("`(?!{}. p) ==> p`", "x ".repeat(30));
    for (goal, status) in [
        ("`p ==> true`", "Theorem"),
        ("`false ==> p`", "Theorem"),
        ("`~false /\\ (true <=> T)`", "Theorem"),
        ("`true ==> p`", "CounterSatisfiable"),
        ("`(exists y:B. forall x:A. R x y) ==> forall x. exists y. R x y`", "Theorem"),
        ("`(forall x:A. exists y:B. R x y) ==> exists y. forall x. R x y`", "CounterSatisfiable"),
        ("`~forall (x:A) y. P x y /\\ ~P y x`", "Theorem"),
        ("`(existsunique x:A. P x) ==> ?x. P x`", "Theorem"),
        ("`(?x:A. P x) ==> existsunique x. P x`", "CounterSatisfiable"),
        ("`?!x. x = a`", "Theorem"),
        ("`(?!x. P x) /\\ P a /\\ P b ==> a = b`", "Theorem"),
        ("`(?!x y. R x y) ==> ?!y x. R x y`", "CounterSatisfiable"),
        (&nested, "Theorem"),
        // Only a HOL Light without the words can read these.
        ("`!exists:A->bool. exists a ==> ?x. exists x`", "Theorem"),
        ("`!true:A. ?x. x = true`", "Theorem"),
    ] {
        assert_eq!(copcert(["prove", &scratch.write("goal.ml", goal)]).status(), status, "{goal}");
    }
}

#[test]
fn a_script_spells_its_goal_as_every_hol_light_reads_it() {
    let goal = Scratch::new();
    copcert(["prove", &goal.write("goal.ml", "`~forall x. P x/\\false`"), "--format", "hol-light"])
        .expect(0, "Theorem")
        .says("let goal = `~ !x. P x/\\F` in");
}

#[test]
fn what_needs_the_tactic_or_is_malformed_gets_a_located_message() {
    let scratch = Scratch::new();
    let deep = format!("`{}p`", "~ ".repeat(100_000));
    for (goal, status, message) in [
        (
            "MESON[ADD_SYM] `a + b = b + a`",
            "Inappropriate",
            "1:7: this is a named lemma, which only the tactic handles",
        ),
        ("`(\\x. x) a = a`", "Inappropriate", "1:3: this is `\\`"),
        ("`(?!) P`", "Inappropriate", "1:3: this uses a quantifier as a term"),
        ("`(forall) P`", "Inappropriate", "1:3: this uses a quantifier as a term"),
        ("`forall x P x`", "SyntaxError", "1:14: expected a variable"),
        ("`P (if p then a else b)`", "Inappropriate", "1:5: this is `if`"),
        ("`P (p /\\ q)`", "Inappropriate", "1:5: this makes a term or a variable of a Boolean"),
        ("`?p. p`", "Inappropriate", "COPCERT_TAC"),
        ("g `p`;; g `q`;;", "Inappropriate", "1:9: this is more than one goal"),
        (
            "`p/\\~q`",
            "SyntaxError",
            "1:3: expected the end of the goal, found `/\\~`: HOL Light joins symbols",
        ),
        ("`(p ==> q`", "SyntaxError", "1:10: expected `)`, but the goal ends"),
        ("`p", "SyntaxError", "1:1: this quotation is never closed"),
        ("`(x:A) = (y:B)`", "InputError", "1:11: expected the type A, found B"),
        ("`f f`", "InputError", "expected the type"),
        (&deep, "InputError", "nested deeper than the limit"),
    ] {
        copcert(["prove", &scratch.write("goal.ml", goal)]).expect(2, status).says(message);
    }
}

#[test]
fn the_standalone_checker_takes_a_goals_problem() {
    let scratch = Scratch::new();
    let (problem, certificate) = (scratch.path("los.p"), scratch.path("los.json"));
    let goal = scratch.write("los.txt", crate::support::read("examples/goals/los.ml"));
    copcert([
        "prove",
        &goal,
        "--input",
        "hol",
        "--format",
        "problem",
        "--output",
        &problem,
        "--certificate",
        &certificate,
    ])
    .expect(0, "Theorem");
    run(Command::new(Path::new(BINARY).with_file_name("copcert-check"))
        .args([&problem, &certificate]))
    .expect(0, "Theorem");
    copcert(["export", "examples/goals/los.ml", &certificate, "--format", "hol-light"])
        .expect(0, "Theorem")
        .says("let goal = `");
}
