//! The command `replay` on Coq and Lean files, and the manual's page about them.

use std::process::Command;

use super::{replay, search_path};
use crate::support::{BINARY, Scratch, copcert, files, read, run, theorems, typed_theorems};

#[test]
fn a_batch_exports_each_case_and_each_replays() {
    let (scratch, mut problems) = (Scratch::new(), [theorems(), typed_theorems()].concat());
    // Coq takes no file of this name.
    problems.push(scratch.write("PUZ001+1.p", read("examples/subset.p")));
    problems.push("examples/goals/los.ml".into());
    for (format, extension) in [("coq", "v"), ("lean", "lean")] {
        let options =
            ["batch", "--time-limit", "120", "--format", format, "--out", &scratch.path(format)];
        copcert(options.into_iter().chain(problems.iter().map(String::as_str)));
        let scripts = files(&scratch.path(&format!("{format}/exports")), extension);
        replay(&scripts).expect(0, "").says(&format!("{0} of {0} scripts", problems.len()));
    }
}

#[track_caller]
fn expect_verdicts(extension: &str, cases: &[(&str, &str)]) {
    let scratch = Scratch::new();
    let write =
        |(at, (text, _)): (usize, &(&str, &str))| scratch.write(&format!("{at}.{extension}"), text);
    let answer = replay(&cases.iter().enumerate().map(write).collect::<Vec<_>>()).expect(1, "");
    assert_eq!(answer.output.lines().count(), cases.len(), "{answer:?}");
    for (verdict, (text, expected)) in answer.output.lines().zip(cases) {
        assert!(expected.split('…').all(|part| verdict.contains(part)), "{text}\n{verdict}");
    }
}

#[test]
fn coq_must_prove_the_theorem_from_excluded_middle_and_choice() {
    let classical =
        "From Coq Require Import Classical.\nTheorem t : forall P, P \\/ ~ P. exact classic. Qed.";
    let disguised = "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n\
        Theorem t : False. exact Classical_Prop.classic. Qed.";
    let unguarded = "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n\
        Theorem t : False. exact (loop 0). Qed.";
    let other = "From Coq Require Import ProofIrrelevance.\n\
        Theorem t : forall (P : Prop) (a b : P), a = b. exact proof_irrelevance. Qed.";
    expect_verdicts(
        "v",
        &[
            ("Theorem t : True. exact I. Qed.", "proved t in … s from no axiom: True"),
            (classical, "proved t in … s from classic: forall P : Prop, P \\/ ~ P"),
            ("Theorem t : False. Admitted.", "FAILED: t rests on t, which is assumed"),
            (
                "Axiom classic : False.\nTheorem t : False. exact classic. Qed.",
                "FAILED: t rests on",
            ),
            (disguised, "FAILED: t rests on"),
            (unguarded, "FAILED: t rests on loop"),
            (other, "FAILED: t rests on …proof_irrelevance"),
            ("Theorem plus_n_O : False. Abort.", "FAILED: …plus_n_O"),
            ("Section s. Hypothesis h : False.\nTheorem t : False. exact h. Qed.", "FAILED"),
            ("\nTheorem t : False. exact I. Qed.", "FAILED: line 2: …The term \"I\" has type"),
            ("Theorem t : True. exact I. Qed. (*", "FAILED"),
        ],
    );
}

#[test]
fn lean_must_prove_the_theorem_from_excluded_middle_and_choice() {
    let own_library = "prelude\ninductive False : Prop\naxiom Classical.em : False\ntheorem t : False := Classical.em";
    expect_verdicts(
        "lean",
        &[
            ("theorem t : True := True.intro", "proved t in … s from no axiom: True"),
            (
                "theorem t (p : Prop) : Or p (Not p) := Classical.em p",
                "from propext, Classical.choice, Quot.sound: ∀ (p : Prop), p ∨ ¬p",
            ),
            (
                "axiom cheat : False\ntheorem t : False := cheat",
                "FAILED: t rests on cheat, which is assumed",
            ),
            ("axiom propext : False\ntheorem t : False := propext", "FAILED: line 1: …propext"),
            ("theorem t : False := sorry", "FAILED: t rests on sorryAx"),
            ("theorem t : 2 + 2 = 4 := by native_decide", "FAILED: t rests on"),
            (own_library, "FAILED: line 1"),
            ("\ntheorem t : False := True.intro", "FAILED: line 2: "),
            ("#exit\ntheorem t : False := True.intro", "FAILED"),
            ("/-\ntheorem t : False\n-/", "FAILED: it declares no whole theorem t"),
            (
                "namespace Mine\ntheorem and_comm : False := sorry\nend Mine",
                "FAILED: it declares no whole theorem and_comm outside every namespace",
            ),
        ],
    );
}

#[test]
fn what_stops_a_replay_is_named() {
    let scratch = Scratch::new();
    let coq = scratch.write("a.v", "Theorem t : True. do 2000000000 idtac. exact I. Qed.");
    let lean = scratch.write("a.lean", "theorem t : True := True.intro");
    replay(&[&coq, "--time-limit", "1"]).expect(1, "").says("a.v: FAILED: it runs out of time");
    for (script, advice) in [(&coq, "install the package coq"), (&lean, "install Lean 4")] {
        let mut command = Command::new(BINARY);
        run(command.args(["replay", script]).env("PATH", scratch.path("")))
            .expect(2, "")
            .says(advice);
    }
    replay(&[scratch.write("empty.v", "")])
        .expect(2, "")
        .says("no line starts with `Theorem NAME`");
    replay(&[scratch.path("missing.lean")]).expect(2, "").says("cannot read");
}

#[test]
fn line_ends_byte_order_marks_and_capitals_change_nothing() {
    let scratch = Scratch::new();
    let scripts = [("coq", "a.V"), ("lean", "a.LEAN")].map(|(format, name)| {
        let path = scratch.path(name);
        copcert(["prove", "examples/drinker.p", "--format", format, "--output", &path]);
        scratch.write(name, format!("\u{feff}{}", read(&path).replace('\n', "\r\n")))
    });
    replay(&scripts).expect(0, "").says("2 of 2 scripts");
}

/// Runs each `sh` block of the page, and looks in the output for any other block after it.
#[test]
fn the_manual_leads_to_a_theorem() {
    let (scratch, page) = (Scratch::new(), read("docs/coq-and-lean.md"));
    let blocks = page.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap());
    let (mut output, mut count) = (String::new(), 0);
    for (language, block) in blocks {
        if language == "sh" {
            let mut shell = Command::new("bash");
            shell.args(["-ec", &format!("exec 2>&1\n{block}")]).env("PATH", search_path());
            let answer = run(shell.current_dir(scratch.path("")));
            assert_eq!(answer.code, Some(0), "{block}{}", answer.output);
            output = answer.output;
        } else {
            assert!(block.split('…').all(|part| output.contains(part.trim())), "{block}\n{output}");
            count += 1;
        }
    }
    assert!(count >= 3);
}
