//! TSTP before the real E, and the look of small proofs.

use std::process::Command;

use copcert::{Problem, export};

use crate::support::{Answer, BINARY, Scratch, proof, run, theorems};

fn confirm(derivations: &[String]) -> Answer {
    run(Command::new("python3")
        .args(["-B", "bench/confirm.py", "--time-limit", "60"])
        .args(derivations)
        .env("COPCERT", BINARY))
}

#[test]
fn e_confirms_every_step_and_catches_a_corrupted_one() {
    let scratch = Scratch::new();
    let mut derivations = Vec::new();
    for (number, path) in theorems().iter().enumerate() {
        let problem = Problem::read(path).unwrap();
        for words in ["", "superposition,def", "nonclausal"]
            .into_iter()
            .take(if path.ends_with("group.p") { 2 } else { 3 })
        {
            derivations.push(scratch.write(
                &format!("{number}{words}.s"),
                export::tstp(proof(&problem, words).theorem()).unwrap(),
            ));
        }
    }
    // This certificate has Skolem functions whose formulas get names.
    let stored = copcert::Certificate::read("tests/proofs/intersection.json").unwrap();
    let problem = Problem::read("tests/proofs/intersection.p").unwrap();
    let text = export::tstp(&copcert::check(&problem, &stored).unwrap()).unwrap();
    assert!(text.contains("_elimination") && text.contains("_introduction"));
    derivations.push(scratch.write("intersection.s", text));
    confirm(&derivations)
        .expect(0, "")
        .says(&format!("{0} of {0} derivations confirmed", derivations.len()));

    let text =
        export::tstp(proof(&Problem::read("examples/subset.p").unwrap(), "clausal").theorem())
            .unwrap();
    let corrupted = text.replacen("plain, subset(sk_a,sk_b)", "plain, subset(sk_b,sk_a)", 1);
    assert_ne!(text, corrupted);
    confirm(&[scratch.write("corrupted.s", corrupted)])
        .expect(1, "")
        .says("E answers CounterSatisfiable");
}

#[test]
fn small_proofs_look_like_this() {
    for name in ["examples/drinker", "tests/cases/hostile-names", "examples/lists"] {
        let proof = proof(&Problem::read(format!("{name}.p")).unwrap(), "clausal");
        let (name, script) =
            (name.rsplit('/').next().unwrap(), export::hol_light(proof.theorem(), None).unwrap());
        let (statement, _) = script.split_once("(* The state of one replay").unwrap();
        let steps = &script[script.find("let proof () =").unwrap()..];
        insta::assert_snapshot!(
            format!("{name}_hol_light"),
            format!("{statement}(* prelude *)\n\n{steps}")
        );
        insta::assert_snapshot!(format!("{name}_tstp"), export::tstp(proof.theorem()).unwrap());
    }
}
