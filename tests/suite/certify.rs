//! Verdicts on other provers' proofs.

use copcert::{CertifyOptions, Derivation, Outcome, Problem, Status, export};

use crate::support::{Scratch, copcert, files, parse, proof, read, theorems};

const PROBLEM: &str = "examples/proofs/witness.p";
const PROOF: &str = "examples/proofs/witness.s";

fn judge(problem: &Problem, text: &str, strict: bool) -> Outcome {
    let mut options = CertifyOptions::default();
    options.strict = strict;
    let outcome = copcert::certify(
        problem,
        &Derivation::parse("proof.s", text.as_bytes()).unwrap(),
        &options,
    )
    .unwrap();
    assert_eq!(outcome.statistics.unshortened_proofs, 0);
    outcome
}

#[track_caller]
fn assert_verdict(text: &str, strict: bool, status: Status, remark: &str) {
    let outcome = judge(&Problem::read(PROBLEM).unwrap(), text, strict);
    assert!(
        outcome.status == status && outcome.remarks.concat().contains(remark),
        "expected {status} with {remark:?}, found {} with {:?}",
        outcome.status,
        outcome.remarks
    );
}

/// The example proof with one change.
#[track_caller]
fn edited(from: &str, to: &str) -> String {
    assert!(read(PROOF).contains(from), "{from}");
    read(PROOF).replace(from, to)
}

#[test]
fn proofs_in_the_styles_of_several_provers_are_good() {
    for path in files("tests/proofs", "s") {
        assert_verdict(&read(path), false, Status::VerifiedGood, "");
    }
    assert_verdict(&read(PROOF), true, Status::VerifiedGood, "");
}

#[test]
fn each_structural_fault_is_named_with_its_step() {
    for (from, to, evidence) in [
        ("[next, start]", "[next, done]", "lies on a cycle"),
        ("[next, start]", "[next, begin]", "step step (resolution): its parent begin is missing"),
        (
            "fof(start, axiom, point(origin)",
            "fof(start, axiom, ![X]: point(X)",
            "step start: this leaf is not in the problem",
        ),
        (
            "conjecture, ?[Z]: edge(origin,Z)",
            "conjecture, ?[Z,W]: edge(W,Z)",
            "not the problem's conjecture",
        ),
        ("fof(leaves, conjecture", "fof(leaves, axiom", "this leaf is not in the problem"),
        ("[next]), skolemize", "[origin]), skolemize", "new symbol origin occurs in the problem"),
        (
            "[status(thm)], [next, start]",
            "[status(esa), new_symbols(skolem, [next])], [next, start]",
            "occurs in its ancestor next",
        ),
        (
            "![Z]: ~ edge(origin,Z)",
            "![Z,W]: ~ edge(W,Z)",
            "not the negation of the conjecture; there is a countermodel",
        ),
        ("[next, start]", "[leaves]", "it uses the conjecture without negating it"),
        ("[next, start]", "[next]", "does not follow from its parents; there is a countermodel"),
        ("plain, $false", "plain, $true", "no step derives $false"),
        ("fof(step,", "fof(start,", "two steps have this name"),
    ] {
        assert_verdict(&edited(from, to), false, Status::VerifiedBad, evidence);
    }
    let twice = edited("[step, denied]", "[step, denied, again]")
        + "fof(again, plain, ![X]: (point(X) => edge(X,next(X))), inference(skolemize, [status(esa), new_symbols(skolem, [next])], [total])).";
    assert_verdict(&twice, false, Status::VerifiedBad, "also introduced by");
    let circular = edited("[step, denied]", "[step, denied, one, two]")
        + "fof(one, plain, d1 <=> d2, introduced(definition)). fof(two, plain, d2 <=> ~ d1, introduced(definition)).";
    assert_verdict(&circular, false, Status::VerifiedBad, "the definition is circular");
}

#[test]
fn a_countermodel_is_no_evidence_against_a_step_that_claims_no_consequence() {
    let text = edited("edge(X,next(X))),", "edge(next(X),X)),")
        .replace("[next, start]", "[total, start]")
        .replace("edge(origin,next(origin))", "?[Y]: edge(origin,Y)");
    assert_verdict(
        &text.replace("[step, denied]", "[step, denied, next]"),
        false,
        Status::Unknown,
        "step next (skolemize): it was neither rebuilt nor refuted",
    );
}

#[test]
fn strict_mode_judges_annotations_and_unused_steps() {
    let unused = "fof(done, plain";
    for (from, to, evidence) in [
        (
            "file('witness.p', start)",
            "file('witness.p', total)",
            "it is not the problem's formula total",
        ),
        (", file('witness.p', start)", "", "a leaf must name its formula"),
        ("[status(thm)], [next", "[status(thm), status(esa)], [next", "one status"),
        ("[status(thm)], [next", "[status(esa)], [next", "a status other than thm"),
        (
            "inference(negated_conjecture",
            "inference(assume_negation",
            "used only by negated_conjecture",
        ),
        (" new_symbols(skolem, [next]),", "", "it must say new_symbols(skolem, [next])"),
        (", skolemize(Y, next(X))", "", "it must say skolemize"),
        ("skolemize(Y, next(X))", "skolemize(X, next(X))", "it is not its parent with next"),
        ("skolemize(Y, next(X))", "skolemize(Y, next)", "it is not its parent with next"),
        ("[total]))", "[total, start]))", "skolemize must have one parent"),
        (
            unused,
            "fof(idle, plain, ![X]: point(X), inference(guess, [status(thm)], [start])).\nfof(done, plain",
            "step idle (guess): it does not follow",
        ),
    ] {
        assert_verdict(&edited(from, to), true, Status::VerifiedBad, evidence);
        assert_verdict(&edited(from, to), false, Status::VerifiedGood, "");
    }
    let tautology = "fof(idle, plain, new(a) | ~ new(a), inference(tautology, [status(thm)], [])).\nfof(done, plain";
    assert_verdict(&edited(unused, tautology), true, Status::VerifiedGood, "");
}

#[test]
fn a_name_that_the_problem_gives_twice_stands_for_both_leaves() {
    let leaves = "fof(a, axiom, p). fof(a, axiom, ~ p).";
    let text =
        format!("{leaves} fof(z, plain, $false, inference(resolve, [status(thm)], [a, a])).");
    assert_eq!(judge(&parse(leaves), &text, false).status, Status::VerifiedGood);
}

#[test]
fn refuting_one_of_two_conjectures_proves_nothing() {
    let problem = parse("fof(a, axiom, p). fof(c1, conjecture, p). fof(c2, conjecture, q).");
    let text = "fof(a, axiom, p). fof(c1, conjecture, p). fof(n, negated_conjecture, ~ p, inference(negate, [status(cth)], [c1])).
        fof(z, plain, $false, inference(resolve, [status(thm)], [a, n])).";
    let outcome = judge(&problem, text, false);
    assert!(
        outcome.status == Status::VerifiedBad
            && outcome.remarks[0].contains("not the whole conjecture"),
        "{:?}",
        outcome.remarks
    );
}

#[test]
fn a_witness_that_another_prover_narrowed_or_permuted_is_found() {
    let problem = "fof(a, axiom, ![X,Z]: ((?[Y]: (p(Y) & q(X))) & ?[W]: r(X,Z,W))). fof(b, axiom, ![Y,X,Z,W]: (~ p(Y) | ~ r(X,Z,W))).";
    let steps = "fof(s, plain, ![A,B,C]: (r(B,C,g(C,B)) & p(k) & q(A)), inference(skolemize, [status(esa)], [a])).
        fof(z, plain, $false, inference(resolve, [status(thm)], [s, b])).";
    assert_eq!(
        judge(&parse(problem), &format!("{problem}\n{steps}"), false).status,
        Status::VerifiedGood
    );
}

#[test]
fn our_own_derivations_certify_again_and_no_longer_with_a_parent_dropped() {
    let mut refused = 0;
    for path in theorems() {
        let problem = Problem::read(&path).unwrap();
        let text = export::tstp(proof(&problem, "").theorem()).unwrap();
        let outcome = judge(&problem, &text, true);
        assert_eq!(outcome.status, Status::VerifiedGood, "{path}: {:?}", outcome.remarks);
        if let Some((steps, _)) =
            text.rsplit_once("[status(thm)], [").filter(|(_, parents)| !parents.starts_with(']'))
        {
            assert_eq!(
                judge(&problem, &format!("{steps}[status(thm)], []))."), false).status,
                Status::VerifiedBad,
                "{path}"
            );
            refused += 1;
        }
    }
    assert!(refused > 15);
}

#[test]
fn the_problem_comes_from_the_option_the_header_or_the_leaves_but_never_from_the_proof() {
    let scratch = Scratch::new();
    copcert(["certify", PROOF, "--format", "lk"]).expect(0, "VerifiedGood").says("lemma 0");
    let headless = scratch.write("proof.s", edited("% Proof : witness.p", ""));
    copcert(["certify", &headless])
        .expect(2, "InputError")
        .says("cannot find its problem, witness.p");
    copcert(["certify", &headless, "--problem", PROBLEM]).expect(0, "VerifiedGood");
    scratch.write("witness.p", read(PROBLEM));
    copcert(["certify", &headless]).expect(0, "VerifiedGood");
    copcert(["certify", &scratch.write("own.s", read(PROOF).replace("witness.p", "own.s"))])
        .expect(2, "InputError");
    copcert(["certify", &scratch.write("cut.s", edited("[step, denied])).", "[step"))])
        .expect(2, "SyntaxError")
        .says("cut.s:1");
}

#[test]
fn a_proof_that_needs_objects_which_the_problem_lacks_is_unknown() {
    let proof = r#"fof(a, axiom, ![X,Y]: X = Y).
        fof(s, plain, "a" = "b", inference(instance, [status(thm)], [a])).
        fof(f, plain, $false, inference(distinct, [status(thm)], [s]))."#;
    let outcome = judge(&parse("fof(a, axiom, ![X,Y]: X = Y)."), proof, false);
    assert_eq!(outcome.status, Status::Unknown);
    assert!(outcome.remarks[0].contains("that the problem lacks"));
}

#[test]
fn strictly_no_misspelt_step_is_passed_over_and_no_name_is_a_marker() {
    let scratch = Scratch::new();
    let misspelt = scratch.write("typo.s", edited("% Proof", "fo(x, plain, $false).\n% Proof"));
    copcert(["certify", &misspelt, "--problem", PROBLEM]).expect(0, "VerifiedGood");
    copcert(["certify", &misspelt, "--problem", PROBLEM, "--strict"])
        .expect(2, "SyntaxError")
        .says("to start this step");

    let problem = parse("fof('SZS output end', axiom, p). fof(c, conjecture, p).");
    let derivation = export::tstp(proof(&problem, "").theorem()).unwrap();
    assert_eq!(judge(&problem, &derivation, true).status, Status::VerifiedGood);
}

#[test]
fn half_of_a_definition_does_not_give_the_other_half() {
    let problem = parse("fof(a, axiom, p & q). fof(b, axiom, ~ p).");
    let proof = |half: &str| {
        format!(
            "fof(a, axiom, p & q). fof(b, axiom, ~ p).
            fof(d, definition, both <=> (p & q), introduced(definition, [new_symbols(definition, [both])], [])).
            fof(half, plain, {half}, inference(lk, [status(thm)], [d])).
            fof(s, plain, both, inference(lk, [status(thm)], [a, half])).
            fof(f, plain, $false, inference(lk, [status(thm)], [s, d, b]))."
        )
    };
    assert_eq!(judge(&problem, &proof("(p & q) => both"), false).status, Status::VerifiedGood);
    assert_eq!(judge(&problem, &proof("both => (p & q)"), false).status, Status::VerifiedBad);
}
