//! Scripts and the tactic in a real HOL Light. It is slow to load, so one test has them all.

use std::process::Command;

use copcert::{Problem, export};

use crate::support::{
    BINARY, Scratch, copcert, files, parse, pigeons, proof, read, run, theorems, typed_theorems,
};

#[test]
fn scripts_and_the_tactic_work_in_hol_light() {
    let scratch = Scratch::new();
    let script = |problem: &Problem, words| {
        export::hol_light(proof(problem, words).theorem(), Some("EXPORTED")).unwrap()
    };
    let mut good = Vec::new();
    for (number, path) in theorems().iter().chain(&typed_theorems()).enumerate() {
        let problem = Problem::read(path).unwrap();
        for words in ["", "superposition,def", "nonclausal"]
            .into_iter()
            .take(if path.ends_with("group.p") { 2 } else { 3 })
        {
            good.push(scratch.write(&format!("{number}{words}.ml"), script(&problem, words)));
        }
    }
    let long = script(&parse(&pigeons(4)), "clausal,sat");
    assert!(long.contains("let proof () = replay"));
    good.push(scratch.write("long \"proof\".ml", long));
    let stored = read("tests/formats/certificate-2-notes.json");
    let problem = Problem::read("tests/formats/problem.p").unwrap();
    for (number, name) in ["Image", "\\\"; (* `", "conjecture", "T", "p", "X"].iter().enumerate() {
        let text = stored.replace("Image", name).replace("preimage", name);
        let certificate = copcert::Certificate::from_json(text.as_bytes()).unwrap();
        let theorem = copcert::check(&problem, &certificate).unwrap();
        let script = export::hol_light(&theorem, None).unwrap();
        good.push(scratch.write(&format!("notes{number}.ml"), script));
    }
    // Each of these proves the term that HOL Light's own parser makes of the goal, or fails.
    let goals = files("examples/goals", "ml").into_iter().map(|goal| vec!["prove".into(), goal]);
    let foreign = files("tests/proofs", "s").into_iter().map(|proof| {
        vec!["certify".into(), proof, "--problem".into(), "examples/proofs/witness.p".into()]
    });
    for (number, command) in goals.chain(foreign).enumerate() {
        good.push(scratch.path(&format!("other{number}.ml")));
        let options = ["--format", "hol-light", "--output", &good[good.len() - 1]];
        assert_eq!(copcert(command.iter().map(String::as_str).chain(options)).code, Some(0));
    }

    let names = "fof(a, axiom, ![X]: (prime(X) => coprime(abs(X), fresh))). fof(c, conjecture, prime(sum) => ?[Y]: coprime(Y, fresh)).";
    scratch.write("names.ml", script(&parse(names), ""));
    scratch.write("copcert.ml", copcert(["tactic"]).output);
    scratch.write("example.ml", read("examples/tactic.ml"));
    scratch.write("checks.ml", read("tests/hol-light/support/checks.ml"));
    for name in ["replacement-1.ml", "replacement-2.ml", "replacement-3.ml"] {
        scratch.write(name, read(format!("tests/formats/{name}")));
    }
    good.extend(
        files("tests/hol-light", "ml")
            .iter()
            .map(|path| std::fs::canonicalize(path).unwrap().to_str().unwrap().into()),
    );

    for (number, path) in ["examples/lists.p", "examples/goals/los.ml"].into_iter().enumerate() {
        let script = scratch.path(&format!("short{number}.ml"));
        copcert(["prove", path, "--format", "hol-light", "--no-prelude", "--output", &script])
            .expect(0, "Theorem");
        assert!(!read(&script).contains("let read text"));
        good.push(script);
    }
    for name in ["script-1.ml", "script-1-goal.ml"] {
        good.push(scratch.write(name, read(format!("tests/formats/{name}"))));
    }

    let drinker = script(&Problem::read("examples/drinker.p").unwrap(), "");
    let bad = [
        (drinker.replacen("(?X. (drinks", "(!X. (drinks", 1), "FAILED"),
        (drinker.replacen("AXIOM ", "EQ_R (0 * ", 1).replacen("(0 * ", "0; AXIOM ", 1), "FAILED"),
        ("let CHEAT = mk_thm([], `F`);;".into(), "FAILED: it adds an axiom"),
        ("let OPEN = ASSUME `F`;;".into(), "FAILED: OPEN has hypotheses"),
        ("let TRUTH = 1;;".into(), "FAILED: TRUTH is no theorem"),
        ("let GONE = exit 0;;".into(), "FAILED: it exits"),
    ];
    assert!(bad.iter().all(|(text, _)| *text != drinker));
    let bad: Vec<_> = bad
        .iter()
        .enumerate()
        .map(|(number, (text, verdict))| {
            (scratch.write(&format!("bad{number}.ml"), text), *verdict)
        })
        .collect();

    let scripts = good.iter().chain(bad.iter().map(|(path, _)| path));
    let answer =
        run(Command::new(BINARY).arg("replay").args(scripts).current_dir(scratch.path("")))
            .expect(1, "");
    let failures: Vec<&str> =
        answer.output.lines().take(good.len()).filter(|line| !line.contains(": proved ")).collect();
    assert!(
        failures.is_empty() && answer.output.lines().count() == good.len() + bad.len(),
        "{failures:#?}\n{}",
        answer.errors
    );
    bad.iter().for_each(|(path, verdict)| answer.says(&format!("{path}: {verdict}")));
}

#[test]
fn a_missing_or_broken_hol_light_is_named_with_the_remedy() {
    let scratch = Scratch::new();
    let script = scratch.write("script.ml", "let THEOREM = TRUTH;;");
    let replay = || {
        let mut command = Command::new(BINARY);
        command.args(["replay", &script]).env_remove("HOLLIGHT_DIR");
        command
    };
    run(replay().env("PATH", scratch.path("")))
        .expect(2, "")
        .says("not on the PATH: on Debian or Ubuntu install");
    run(replay().env("HOLLIGHT_DIR", scratch.path(""))).expect(2, "").says("there is no hol.ml");
    scratch.write("hol.ml", "failwith \"broken\";;");
    run(replay().env("HOLLIGHT_DIR", scratch.path(""))).expect(2, "").says("HOL Light did not load: on Debian or Ubuntu install the packages hol-light and libnum-ocaml-dev");
}

#[test]
fn a_launcher_is_run_without_its_line_editor() {
    use std::os::unix::fs::PermissionsExt;

    let scratch = Scratch::new();
    let script = scratch.write("script.ml", "let THEOREM = TRUTH;;");
    scratch.write("hol.ml", "");
    // It stands for the toplevel, and gives the driver's answers.
    let toplevel = r#"sed -n 's/^Copcert_replay.ready "\(.*\)".*/\1 ready\n\1 proved it/p' >&2"#;
    let launcher =
        scratch.write("hol.sh", format!("#!/bin/sh\n${{LINE_EDITOR:-ledit}} {toplevel}\n"));
    std::fs::set_permissions(&launcher, std::fs::Permissions::from_mode(0o755)).unwrap();
    run(Command::new(BINARY)
        .args(["replay", &script])
        .env("HOLLIGHT_DIR", scratch.path(""))
        .env("LINE_EDITOR", "false"))
    .expect(0, "")
    .says("script.ml: proved it");
}
