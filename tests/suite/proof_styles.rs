//! The liberties that other provers take in their proofs, and that none of them lets a wrong step by.

use std::time::Duration;

use copcert::{CertifyOptions, Derivation, Outcome, Problem, Status};

use crate::support::{Scratch, copcert, expectation, files, read};

fn judge(style: &str, text: &str) -> Outcome {
    let mut options = CertifyOptions::default();
    (options.strict, options.time_limit) =
        (text.contains("% Options: --strict"), Duration::from_secs(120));
    let problem = Problem::read(format!("tests/proofs/styles/{style}.p")).unwrap();
    let outcome = copcert::certify(
        &problem,
        &Derivation::parse("proof.s", text.as_bytes()).unwrap(),
        &options,
    )
    .unwrap();
    assert_eq!(outcome.statistics.unshortened_proofs, 0);
    outcome
}

#[track_caller]
fn edited(style: &str, from: &str, to: &str) -> Outcome {
    let text = read(format!("tests/proofs/styles/{style}.s"));
    assert!(text.contains(from), "{style}: {from}");
    judge(style, &text.replace(from, to))
}

#[test]
fn each_style_gets_its_verdict() {
    for path in files("tests/proofs/styles", "s") {
        let style = path.rsplit('/').next().unwrap().trim_end_matches(".s");
        let outcome = judge(style, &read(&path));
        let expected = expectation(&path).replace("NotBad", "Unknown");
        assert_eq!(outcome.status.to_string(), expected, "{style}: {:?}", outcome.remarks);
    }
}

#[test]
fn a_wrong_step_in_each_style_is_named() {
    use Status::{Unknown, VerifiedBad as Bad};
    let mut surprises = Vec::new();
    for (style, from, to, status, remark) in [
        ("cases", "c3,plain,snow", "c3,plain,snow & rain", Unknown, "not shown to give"),
        (
            "choice-axiom-without-exists",
            "((bat(X0) & asleep(X0)) =>",
            "(bat(X0) =>",
            Unknown,
            "step f4",
        ),
        (
            "epsilon-skolemisation",
            "c2,plain,comet(esk1_0)",
            "c2,plain,~ comet(esk1_0)",
            Unknown,
            "step c2",
        ),
        ("equal-for-equality", "initial,equal(", "initial,~ equal(", Bad, "step '1'"),
        ("equal-for-equality", "[1,2,theory", "[2,theory", Bad, "step '4'"),
        ("equality-axioms", "axiom,X = X", "axiom,X = Y", Bad, "step '1'"),
        ("equality-axioms", "X != Y | ", "", Bad, "step '2'"),
        ("equality-axioms", "path = orbit(venus)", "path = orbit(X)", Unknown, "step '3'"),
        (
            "first-order-in-thf",
            "'1',plain,visits @ maya @ clover",
            "'1',plain,visits @ clover @ maya",
            Bad,
            "step '",
        ),
        ("forward-proof", "[tide,sky]", "[tide]", Bad, "step end"),
        ("inequality-splitting", "sP0(flip(flip(card)))", "sP0(flip(card))", Bad, "step f5"),
        (
            "inequality-splitting",
            "plain,sP0(flip(flip(card)))",
            "plain,![X]: sP0(X)",
            Unknown,
            "step f4",
        ),
        ("inner-choice-axiom", "sK1(W)", "sK1", Unknown, "step both"),
        ("solved-equation", " | ~ in(Y,shadow(A))", "", Unknown, "step c1"),
        ("leaf-source-bare-word", "cold(monday),input", "cold(D),input", Bad, "step today"),
        (
            "leaves-are-clauses",
            "~ upstream('SKOLEMA1','SKOLEMA3')",
            "~ upstream('SKOLEMA1',X)",
            Unknown,
            "step '",
        ),
        ("named-leaves", "((ripe @ X) => (name @ X))", "(name @ X)", Bad, "step rest"),
        ("nested-definitions", "(epred2_0 & boots) =>", "epred2_0 =>", Unknown, "step '9'"),
        ("open-component", "[d,lemon]", "[d]", Bad, "step n"),
        ("parent-only-in-problem", "[ferns,sample]", "[ferns,plants]", Bad, "step r1"),
        ("parent-only-in-problem", "[ferns,sample]", "[ferns,simple]", Bad, "simple is missing"),
        (
            "polarity-flipping",
            "~ boils(kettle),inference",
            "![X]: ~ boils(X),inference",
            Unknown,
            "step f5",
        ),
        ("polarity-flipping", "[f4,f5]", "[f4]", Bad, "step f6"),
        (
            "predicates-as-equations",
            "c1,plain,even(double(X))",
            "c1,plain,even(X)",
            Unknown,
            "step c1",
        ),
        ("predicates-as-equations", "[c1,value]", "[c1]", Bad, "step c3"),
        ("rebracketed-leaf", "yeast & water & salt", "yeast & water", Bad, "step pantry"),
        ("rebracketed-step", "book(sK0) & old(sK0) &", "book(sK0) &", Bad, "step w"),
        ("shortened-choice-axiom", "=> frog(sK1)", "=> ~ frog(sK1)", Unknown, "step f4"),
        ("skolem-per-disjunct", "gold(R,esk1_1(R))", "gold(R,esk1_0)", Unknown, "step c2"),
        (
            "skolem-per-guarded-disjunct",
            "(fish(esk2_0) & ling",
            "(cod(esk2_0) & ling",
            Unknown,
            "step c2",
        ),
        ("skolems-in-clausification", "chases(sK1,sK0)", "chases(sK1,sK1)", Unknown, "step f6"),
        (
            "split-without-definitions",
            "epred1_0 | sweet(X1)",
            "epred1_0 | sweet(X1) | sour(X1)",
            Bad,
            "step '7'",
        ),
        ("split-without-definitions", "~ epred2_0 | ~ epred1_0", "~ epred2_0", Unknown, "step '"),
        (
            "status-written-twice",
            "status(thm),status(thm)",
            "status(thm),status(esa)",
            Bad,
            "one status",
        ),
        ("unused-real-type", "~ hoots(barny),file", "![X]: ~ hoots(X),file", Bad, "step f_3"),
    ] {
        let outcome = edited(style, from, to);
        if outcome.status != status || !outcome.remarks.concat().contains(remark) {
            surprises.push(format!("{style} with {to}: {} {:?}", outcome.status, outcome.remarks));
        }
    }
    assert!(surprises.is_empty(), "{surprises:#?}");
}

#[test]
fn a_malformed_parent_is_not_passed_over() {
    for (style, status) in
        [("forward-proof", Status::Unknown), ("status-written-twice", Status::VerifiedBad)]
    {
        let outcome = edited(style, "[tide,sky]", "[tide,sky,ghost(x)]");
        assert_eq!(outcome.status, status);
        assert!(outcome.remarks[0].contains("its parent ghost(…) is not the name of a step"));
    }
}

#[test]
fn a_step_that_needs_a_long_try_joins_the_certificate() {
    let axioms = "fof(g, axiom, ![X,Y,Z]: (m(m(X,Y),Z) = m(X,m(Y,Z)) & m(e,X) = X & m(i(X),X) = e & m(X,m(X,X)) = e)).";
    let goal = "m(m(m(m(a,b),m(i(a),i(b))),b),m(i(m(m(a,b),m(i(a),i(b)))),i(b))) = e";
    let problem = crate::support::parse(&format!("{axioms} fof(c, conjecture, {goal})."));
    let general = goal.replace('a', "A").replace('b', "B");
    let text = format!(
        "fof(hard, plain, ![A,B]: {general}, inference(rewriting, [status(thm)], [g])).
        fof(end, plain, $false, inference(resolution, [status(thm)], [hard, c]))."
    );
    let mut options = CertifyOptions::default();
    options.time_limit = Duration::from_secs(120);
    let derivation = Derivation::parse("proof.s", text.as_bytes()).unwrap();
    let outcome = copcert::certify(&problem, &derivation, &options).unwrap();
    assert_eq!(outcome.status, Status::VerifiedGood, "{:?}", outcome.remarks);
}

#[test]
fn what_is_no_tstp_proof_is_called_by_its_name() {
    let (scratch, problem) = (Scratch::new(), "examples/proofs/witness.p");
    copcert(["certify", problem]).expect(2, "InputError").says("it is a problem, not a proof");
    for (text, status, cause) in [
        (&*read(problem), "InputError", "it is a problem, not a proof"),
        ("include('Axioms/SET001.ax').", "InputError", "it is a problem, not a proof"),
        ("(set-logic UF)\n(assert false)", "InputError", "SMT-LIB"),
        ("formulas(goals).\np.\nend_of_list.", "InputError", "Prover9 input"),
        ("===== PROOF =====\n1 p.  [assumption].", "InputError", "Prover9's own format"),
        (
            "# SZS output start Saturation\ncnf(a, plain, p, inference(r, [], [b])).",
            "InputError",
            "saturation",
        ),
        (
            "thf(a, plain, ![F: $i > $o]: (F @ a), inference(r, [], [])).",
            "Inappropriate",
            "not first-order",
        ),
    ] {
        copcert(["certify", &scratch.write("text.s", text), "--problem", problem])
            .expect(2, status)
            .says(cause);
    }
}

/// It is apart from the styles, whose texts E confirms: E times out on one line of this one.
#[test]
fn a_step_between_nested_formulas_is_rebuilt() {
    let [proof, problem] = ["s", "p"].map(|end| format!("tests/proofs/hard/nested-step.{end}"));
    copcert(["certify", &proof, "--problem", &problem, "--time-limit", "120"])
        .expect(0, "VerifiedGood");
}
