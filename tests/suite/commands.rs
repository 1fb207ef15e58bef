//! The command line: statuses, exit codes, files, and stored formats.

use std::path::Path;
use std::process::Command;

use crate::support::{BINARY, Scratch, copcert, expectation, files, read, run};

fn standalone_checker() -> Command {
    Command::new(Path::new(BINARY).with_file_name("copcert-check"))
}

#[test]
fn every_case_gets_its_expected_answer() {
    let scratch = Scratch::new();
    let certificate = scratch.path("certificate.json");
    for case in files("tests/cases", "p") {
        let answer = copcert(["prove", &case, "--time-limit", "60", "--certificate", &certificate]);
        match expectation(&case).as_str() {
            "NoProof" => assert!(
                answer.code == Some(1) && answer.status().ends_with("Satisfiable"),
                "{answer:?}"
            ),
            "GaveUp" => _ = answer.expect(1, "GaveUp"),
            "Refused" => {
                assert_eq!(answer.code, Some(2), "{answer:?}");
                let place: Vec<&str> =
                    answer.errors.split_once(&case).unwrap().1.split(':').collect();
                assert!(
                    place[1].parse::<u32>().is_ok() && place[2].parse::<u32>().is_ok(),
                    "{answer:?}"
                );
                run(standalone_checker().args([&case, &certificate])).expect(2, answer.status());
            }
            status => {
                answer.expect(0, status);
                copcert(["check", &case, &certificate]).expect(0, status);
                run(standalone_checker().args([&case, &certificate])).expect(0, status);
            }
        }
    }
}

#[test]
fn a_refused_certificate_gives_no_success_and_no_export() {
    let scratch = Scratch::new();
    let broken = scratch.write(
        "broken.json",
        read("tests/formats/certificate-1.json").replacen("and_left", "or_right", 1),
    );
    let (problem, output) = ("tests/formats/problem.p", scratch.path("proof.s"));
    copcert(["check", problem, &broken])
        .expect(1, "VerifiedBad")
        .says("(or_right): expected a formula with head Or, found");
    run(standalone_checker().args([problem, &broken])).expect(1, "VerifiedBad").says("step");
    copcert(["export", problem, &broken, "--format", "tstp", "--output", &output])
        .expect(1, "VerifiedBad");
    copcert(["check", problem, problem]).expect(2, "InputError").says("line 1 column 1");
    assert_eq!(scratch.names(), ["broken.json"]);
}

#[test]
fn files_of_every_released_version_still_open() {
    copcert(["check", "tests/formats/problem.p", "tests/formats/certificate-1.json"])
        .expect(0, "Theorem");
    copcert([
        "prove",
        "examples/subset.p",
        "--strategy",
        "clausal,bayes",
        "--model",
        "tests/formats/model-1.json",
    ])
    .expect(0, "Theorem");
    copcert(["summary", "tests/formats/batch-1"]).says("2 of 3 have a checked proof");
    copcert(["summary", "tests/formats/batch-countermodel"]).says("1 of 2 have a checked proof");
    for batch in ["tests/formats/batch-1", "tests/formats/batch-experience-2"] {
        copcert(["train", batch, "--model", &Scratch::new().path("model.json")])
            .says("Learnt from 2 proofs");
    }
}

#[test]
fn the_theorem_of_a_text_may_have_any_name() {
    copcert(["prove", "examples/subset.p", "--format", "text", "--name", "Transitivity"])
        .expect(0, "Theorem")
        .says("Transitivity");
}

#[test]
fn a_document_stands_between_markers_or_alone_in_its_file() {
    let scratch = Scratch::new();
    let (certificate, file) = (scratch.path("c.json"), scratch.path("proof"));
    for format in ["text", "hol-light", "tstp", "lk", "html", "tableau", "problem"] {
        let printed = copcert([
            "prove",
            "examples/drinker.p",
            "--format",
            format,
            "--certificate",
            &certificate,
        ])
        .expect(0, "Theorem");
        let quiet = copcert(["prove", "examples/drinker.p", "--format", format, "--output", &file]);
        assert_eq!(quiet.output, "% SZS status Theorem for drinker\n");
        let lines: Vec<&str> = printed.output.lines().collect();
        assert!(
            lines[1].starts_with("% SZS output start")
                && lines[lines.len() - 1].starts_with("% SZS output end")
        );
        assert_eq!(lines[2..lines.len() - 1].join("\n") + "\n", read(&file));
    }
    copcert([
        "export",
        "examples/drinker.p",
        &certificate,
        "--format",
        "hol-light",
        "--name",
        "PUB",
    ])
    .expect(0, "Theorem")
    .says("let PUB =");
    for name in ["Pub", "let", "x;;exit 1"] {
        copcert([
            "export",
            "examples/drinker.p",
            &certificate,
            "--format",
            "hol-light",
            "--name",
            name,
        ])
        .expect(2, "")
        .says("cannot name a theorem");
    }
}

#[test]
fn standard_input_and_the_tptp_folder_are_read() {
    let scratch = Scratch::new();
    let problem =
        std::fs::File::open(scratch.write("in", "include('ax/facts.ax'). fof(c, conjecture, q)."))
            .unwrap();
    let answer = run(Command::new(BINARY)
        .args(["prove", "-", "--stats"])
        .env("TPTP", "tests/cases")
        .stdin(problem));
    answer.expect(0, "Theorem").says("% LK steps: ");
}

#[test]
fn usage_errors_name_the_cause() {
    for (option, value, message) in [
        ("--strategy", "conj", "to come first"),
        ("--strategy", "clausal,cut=all", "expected one of rex, rei"),
        ("--strategy", "nonclausal,def", "does not go with the other words"),
        ("--strategy", "clausal,sat,bayes", "does not go with the other words"),
        ("--strategy", "clausal,bayes", "needs a model"),
        ("--time-limit", "NaN", "positive number"),
        ("--jobs", "0", "--jobs"),
        ("--model", "missing.json", "cannot read missing.json"),
    ] {
        let answer = copcert(["prove", "examples/drinker.p", option, value]);
        assert_eq!(answer.code, Some(2));
        answer.says(message);
    }
    copcert(["prove", "missing.p"]).expect(2, "InputError").says("missing.p: cannot read it");
}

#[test]
fn the_help_explains_every_strategy_word() {
    let help = copcert(["prove", "--help"]);
    let source: String = files("src/prover/strategy", "rs").iter().map(read).collect();
    let arms =
        source.lines().map(str::trim).filter(|line| line.contains("=>") || line.contains(") if "));
    let words: Vec<&str> = arms
        .filter_map(|line| line.trim_start_matches('(').strip_prefix('"')?.split('"').next())
        .collect();
    assert!(words.len() > 30);
    words.iter().for_each(|word| help.says(&format!("  {word}")));
    copcert(["completions", "bash"]).says("--strategy");
}

#[test]
fn no_output_overwrites_an_input_or_another_output() {
    let scratch = Scratch::new();
    let (text, both) = ("fof(c, conjecture, $true).", scratch.path("both"));
    let problem = scratch.write("own.p", text);
    copcert(["prove", &problem, "--certificate", &problem])
        .expect(2, "InputError")
        .says("named twice");
    copcert(["prove", &problem, "--certificate", &both, "--format", "lk", "--output", &both])
        .expect(2, "InputError")
        .says("named twice");
    assert_eq!((read(&problem), scratch.names()), (text.into(), vec!["own.p".into()]));
}

#[test]
fn a_message_gives_one_place() {
    let scratch = Scratch::new();
    let text = format!("fof(a, axiom, p).\nfof(c, conjecture, {} & & q).", "p".repeat(70));
    let answer = copcert(["prove", &scratch.write("long.p", text)]).expect(2, "SyntaxError");
    answer.says("long.p:2:93: expected a formula");
    assert!(!answer.errors.contains("[2:"), "{answer:?}");
    scratch.write("out/results.jsonl", "\n\n{oops\n");
    let answer = copcert(["summary", &scratch.path("out")]).expect(2, "");
    answer.says("results.jsonl:3:2: this is no result");
    assert!(!answer.errors.contains("line 1"), "{answer:?}");
}

#[test]
fn a_file_of_the_wrong_kind_is_called_what_it_is() {
    let (problem, certificate) = ("tests/formats/problem.p", "tests/formats/certificate-1.json");
    for swapped in
        [&["check", certificate, problem][..], &["export", certificate, problem, "--format", "lk"]]
    {
        copcert(swapped).expect(2, "InputError").says("take the problem first");
    }
    copcert(["check", problem, "examples/proofs/witness.s"])
        .expect(2, "InputError")
        .says("copcert certify");
    let scratch = Scratch::new();
    for (text, cause) in [
        (
            "% fof(\nformulas(sos).\n  all x (p(x) -> q(x)).\nend_of_list.",
            "2:1: this looks like the language of Prover9",
        ),
        ("assign(max_seconds, 5).\nclauses(sos).", "Prover9"),
        ("; it's a comment\n(set-logic UF)\n(check-sat)", "2:1: this looks like SMT-LIB"),
        ("( declare-sort U 0)", "SMT-LIB"),
        ("begin_problem(one).", "SPASS"),
        ("c two clauses\np cnf 1 2\n1 0\n-1 0", "DIMACS"),
        ("`!x. P x ==> P x`", "--input hol"),
        ("fof(a, axiom,\n  set(a) & ).", "expected a formula"),
    ] {
        copcert(["prove", &scratch.write("in.p", text)]).expect(2, "SyntaxError").says(cause);
    }
}

#[test]
fn a_proof_is_no_problem_but_a_problem_may_say_where_its_formulas_come_from() {
    let scratch = Scratch::new();
    let start = "fof(a, axiom, p, file('x.p', a)). fof(c, conjecture, q, file('x.p', c)).";
    let written = [
        format!("{start} fof(z, plain, q, inference(magic, [status(thm)], [a]))."),
        format!("{start} fof(n, negated_conjecture, ~ q, inference(negate, [status(cth)], [c]))."),
        "cnf(z, plain, ~ $true, inference(magic, [], [])).".into(),
        "Proof found!\n% SZS output start CNFRefutation\ncnf(z, plain, $false, 3).".into(),
    ];
    let written =
        written.iter().zip(0..).map(|(text, number)| scratch.write(&format!("{number}.p"), text));
    for proof in written
        .chain(["examples/proofs/witness.s".into(), "tests/proofs/choice-and-splitting.s".into()])
    {
        copcert(["prove", &proof]).expect(2, "InputError").says("this is a proof, not a problem");
    }
    for (text, status) in [
        (format!("{start} fof(l, lemma, p => q, inference(earlier, [status(thm)], [a]))."), "Theorem"),
        ("cnf(a, plain, p, inference(split, [], [x])). cnf(b, negated_conjecture, ~ p, inference(split, [], [y])).".into(), "Unsatisfiable"),
        ("fof(inference, axiom, $false, file('x.p', inference)).".into(), "Unsatisfiable"),
    ] {
        copcert(["prove", &scratch.write("annotated.p", text)]).expect(0, status);
    }
}
