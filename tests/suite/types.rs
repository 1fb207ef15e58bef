//! Polymorphic and numeric problems, through every command.

use copcert::{CertifyOptions, Derivation, Outcome, Problem, Status, certify, export};
use serde_json::{Value, json};

use crate::support::{
    Scratch, attempt, copcert, expectation, files, parse, proof, read, typed_theorems,
};

const LISTS: &str = "tff(l, type, list: $tType > $tType). tff(n, type, nat: $tType).
    tff(n, type, nil: !>[A: $tType]: list(A)). tff(p, type, p: !>[A: $tType]: $o).
    tff(c, type, cons: !>[A: $tType]: ((A * list(A)) > list(A))).\n";

fn certified(problem: &Problem, proof: &str, strict: bool) -> Outcome {
    let mut options = CertifyOptions::default();
    (options.strict, options.time_limit) = (strict, std::time::Duration::from_secs(120));
    certify(problem, &Derivation::parse("proof.s", proof.as_bytes()).unwrap(), &options).unwrap()
}

fn tables(problem: &Problem) -> Value {
    serde_json::from_str(&proof(problem, "").certificate().to_json()).unwrap()
}

#[test]
fn every_typed_case_gets_its_expected_answer() {
    for case in files("tests/typed", "p") {
        let answer = copcert(["prove", &case, "--time-limit", "120"]);
        let fits = |expected: &str| match expected {
            "NoProof" => answer.code == Some(1),
            "Refused" => answer.code == Some(2) && answer.errors.contains(&format!("{case}:")),
            status => answer.status() == status,
        };
        assert!(expectation(&case).split('|').any(fits), "{case}: {answer:?}");
        assert!(!answer.status().ends_with("Satisfiable"), "{case}");
    }
}

#[test]
fn certificates_check_and_the_problem_is_written_back() {
    let scratch = Scratch::new();
    let [certificate, copy] = ["certificate.json", "copy.p"].map(|name| scratch.path(name));
    for case in typed_theorems() {
        let options = ["--certificate", &certificate, "--format", "problem", "--output", &copy];
        copcert(["prove", &case, "--time-limit", "120"].iter().chain(&options))
            .expect(0, "Theorem");
        copcert(["check", &case, &certificate]).expect(0, "Theorem");
        copcert(["check", &copy, &certificate]).expect(0, "Theorem");
    }
}

#[test]
fn a_certificate_lists_only_what_it_needs() {
    let problem = parse(&format!(
        "{LISTS} tff(step, axiom, ![A: $tType]: (p(A) => p(list(A)))). tff(base, axiom, p(nat)).
        tff(other, axiom, ![B: $tType, X: B, L: list(B)]: cons(B, X, L) != nil(B)).
        tff(goal, conjecture, p(list(list(nat))))."
    ));
    let tables = tables(&problem);
    let mut instances = tables["instances"].as_array().unwrap().clone();
    instances.sort_by_key(Value::to_string);
    let instance = |sort| json!({"axiom": "step", "types": [sort]});
    assert_eq!(instances, [instance("list(nat)"), instance("nat")]);
    assert_eq!(tables["sorts"], json!(["$o", "$i"]));
    assert_eq!(tables["symbols"].as_array().unwrap().len(), 3);
}

#[test]
fn instances_are_found_where_no_symbol_of_the_goal_leads() {
    for formulas in [
        // Only the sort matches.
        "tff(a, axiom, ![A: $tType, X: A, L: list(A)]: cons(A, X, L) != nil(A)).
         tff(g, conjecture, ?[X: list(nat), Y: list(nat)]: X != Y).",
        // There is no goal, and no ground type.
        "tff(a, axiom, ![A: $tType]: p(list(A))). tff(b, axiom, ![B: $tType]: ~ p(B)).",
        "tff(a, axiom, ![A: $tType]: q). tff(g, conjecture, q).",
        "tff(a, axiom, ![A: $tType, X: A, Y: A]: X = Y). tff(g, conjecture, 1 = 2).",
        // The type that is needed stands only in a monomorphic axiom.
        "tff(a, axiom, ![A: $tType]: (p(A) => q)). tff(b, axiom, p(list(nat))). tff(g, conjecture, q).",
        // Axioms share a name, and conjectures a type variable.
        "tff(a, axiom, ![A: $tType]: p(list(A))). tff(a, axiom, ![B: $tType]: (p(list(B)) => p(B))).
         tff(g, conjecture, ![A: $tType]: p(A)). tff(h, conjecture, ![B: $tType, A: $tType]: (p(A) & p(B))).",
        "tff(t, type, 'A': $tType). tff(t, type, 'a (b)': ($tType * $tType) > $tType).
         tff('(*', axiom, ![B: $tType]: p(B)). tff(g, conjecture, ![A: $tType]: p('a (b)'(A, 'A'))).",
    ] {
        let problem = parse(&format!("{LISTS}{formulas}"));
        let derivation = export::tstp(proof(&problem, "").theorem()).unwrap();
        let outcome = certified(&problem, &derivation, true);
        assert_eq!(outcome.status, Status::VerifiedGood, "{derivation}{:?}", outcome.remarks);
    }
}

#[test]
fn instances_reach_deep_types_and_stand_out_among_many_axioms() {
    for (depth, others) in [(80, 0), (3, 500)] {
        let mut text = format!("{LISTS}tff(step, axiom, ![A: $tType]: (p(A) => p(list(A)))).");
        for number in 0..others {
            text += &format!(
                "tff(t, type, f{number}: !>[A: $tType]: (A > list(A))). tff(a{number}, axiom,
                 ![A: $tType, X: A]: f{number}(A, X) = cons(A, X, nil(A)))."
            );
        }
        let deep = (0..depth).fold("A".to_string(), |inner, _| format!("list({inner})"));
        text += &format!("tff(goal, conjecture, ![A: $tType]: (p(A) => p({deep}))).");
        assert_eq!(tables(&parse(&text))["instances"].as_array().unwrap().len(), depth);
    }
}

#[test]
fn types_that_grow_for_ever_meet_a_limit() {
    let problem = parse(&format!(
        "{LISTS} tff(t, type, pair: ($tType * $tType) > $tType).
        tff(a, axiom, ![A: $tType]: (p(pair(A, A)) => p(A))). tff(g, conjecture, p(nat))."
    ));
    let outcome = attempt(&problem, "");
    assert_eq!(outcome.status, Status::GaveUp);
    assert!(outcome.remarks[0].contains("more instances than were tried"));
}

#[test]
fn exports_state_their_instances() {
    let proof = proof(&Problem::read("tests/typed/lemma-at-nested-list-type.p").unwrap(), "");
    let theorem = proof.theorem();
    for document in [export::lk(theorem), export::html(theorem), export::hol_light(theorem, None)] {
        assert!(document.unwrap().contains("head_cons at A = list(A)"));
    }
    assert!(export::tstp(theorem).unwrap().contains("bind(A, $fot(list(type_A)))], [head_cons]"));
}

#[test]
fn exported_derivations_certify_again() {
    for case in typed_theorems() {
        let problem = Problem::read(&case).unwrap();
        let derivation = export::tstp(proof(&problem, "").theorem()).unwrap();
        for strict in [false, true] {
            let outcome = certified(&problem, &derivation, strict);
            assert_eq!(outcome.status, Status::VerifiedGood, "{case}: {:?}", outcome.remarks);
            copcert::check(&problem, outcome.proof.unwrap().certificate()).unwrap();
        }
    }
}

#[test]
fn a_derivation_with_wrong_types_is_not_certified() {
    let problem = Problem::read("tests/typed/lemma-at-nested-list-type.p").unwrap();
    let derivation = export::tstp(proof(&problem, "").theorem()).unwrap();
    for (old, new, remark) in [
        ("$fot(list(type_A))", "$fot($i)", "this leaf is not in the problem"),
        (", bind(A, $fot(list(type_A)))", "", "it does not bind A"),
        ("$fot(list(type_A))", "$fot(tree)", "the sort tree is not declared"),
        ("[type_A]), bind(A, $fot(type_A))", "[type_A]), bind(A, $fot($i))", "are not new"),
        ("cons(A, H, T)) = H", "cons(A, H, T)) != H", "step head_cons: it has type variables"),
    ] {
        assert!(derivation.contains(old), "{old}");
        let outcome = certified(&problem, &derivation.replace(old, new), false);
        assert_eq!(outcome.status, Status::Unknown, "{new}");
        assert!(outcome.remarks[0].contains(remark), "{:?}", outcome.remarks);
    }
}

#[test]
fn an_instance_that_gives_only_a_term_is_listed() {
    let declarations = "tff(t, type, pick: !>[A: $tType]: A).\n";
    let problem = parse(&format!(
        "{declarations} tff(same, axiom, ![A: $tType]: pick(A) = pick(A)).
        tff(all, axiom, ![X]: q(X)). tff(none, axiom, ![X]: ~ q(X))."
    ));
    let derivation = "tff(same, axiom, ![A: $tType]: pick(A) = pick(A), file('a.p', same)).
        tff(i, plain, pick($i) = pick($i), inference(instantiate_types, [bind(A, $fot($i))], [same])).
        tff(a, plain, q(pick($i)), inference(instance, [status(thm)], [all])).
        tff(z, plain, $false, inference(resolution, [status(thm)], [a, none])).";
    let proof = certified(&problem, &[declarations, derivation].concat(), false).proof.unwrap();
    assert!(proof.certificate().to_json().contains(r#"[{"axiom":"same","types":["$i"]}]"#));
    assert_eq!(Vec::from_iter(proof.theorem().axiom_names()), ["all", "none"]);
}

#[test]
fn a_step_of_arithmetic_is_unknown_and_never_bad() {
    let problem = Problem::read("tests/typed/true-by-addition.p").unwrap();
    let start = "tff(fact, axiom, p(5), file('a.p', fact)).
        tff(goal, conjecture, p($sum(2, 3)), file('a.p', goal)).
        tff(n, negated_conjecture, ~ p($sum(2, 3)), inference(negated_conjecture, [status(cth)], [goal])).";
    for middle in [
        "tff(sum, plain, ~ p(5), inference(evaluation, [status(thm)], [n])).",
        "tff(sum, plain, ~ p(5) & $less(7, 8), inference(evaluation, [status(thm)], [n])).",
    ] {
        let end = "tff(z, plain, $false, inference(resolution, [status(thm)], [sum, fact])).";
        for strict in [false, true] {
            let Outcome { status, remarks, .. } =
                certified(&problem, &[start, middle, end].join("\n"), strict);
            assert_eq!(status, Status::Unknown);
            assert!(
                remarks[0].starts_with("step sum") && !remarks[0].contains("model"),
                "{remarks:?}"
            );
            assert!(remarks[1].contains("does no arithmetic"));
        }
    }
}

#[test]
fn a_numeric_proof_without_arithmetic_is_certified() {
    let problem = parse(
        "tff(t, type, p: ($int * $real) > $o). tff(a, axiom, ?[X: $int]: p($sum(X, 1), -2.50)).
        tff(b, axiom, ![X: $int]: ~ p(X, -25e-1)).",
    );
    // The Skolem symbol is not declared, and the numeral is in Vampire's spelling.
    let derivation = "tff(a, axiom, ?[X: $int]: p($sum(X, 1), $to_real(-5/2)), file('a.p', a)).
        tff(b, axiom, ![X: $int]: ~ p(X, -2.5), file('a.p', b)).
        tff(c, plain, p($sum(sk, 1), -2.5), inference(skolemize, [status(esa)], [a])).
        tff(d, plain, $false, inference(resolution, [status(thm)], [b, c])).";
    assert_eq!(certified(&problem, derivation, false).status, Status::VerifiedGood);
    let other = derivation.replace("-5/2", "-5/4");
    assert_eq!(certified(&problem, &other, false).status, Status::Unknown);
}

#[test]
fn a_failed_search_names_the_theory_that_it_did_not_use() {
    let scratch = Scratch::new();
    let endless = format!("{} tff(n, axiom, $less(1, 2)).", crate::support::ENDLESS);
    copcert(["prove", &scratch.write("endless.p", endless), "--time-limit", "2"])
        .expect(1, "Timeout")
        .says("copcert does no arithmetic");
    copcert(["prove", "tests/typed/true-by-addition.p"]).expect(1, "GaveUp").says("no arithmetic");
    copcert(["prove", "tests/cases/datatype-constructors-differ.p"])
        .expect(1, "GaveUp")
        .says("reads a datatype as a plain sort");
}

#[test]
fn e_proves_typed_problems_without_knowing_their_types() {
    for case in typed_theorems() {
        copcert(["prove", &case, "--with", "eprover", "--time-limit", "120"]).expect(0, "Theorem");
    }
    let answer = copcert(["prove", "tests/typed/true-by-addition.p", "--with", "eprover"]);
    assert!(!answer.errors.contains("Satisfiable"), "{answer:?}");
    answer.expect(1, "GaveUp").says("no arithmetic");
}

#[test]
fn the_sample_of_version_2_checks() {
    let [problem, sample] =
        ["typed.p", "certificate-2.json"].map(|it| format!("tests/formats/{it}"));
    assert!(read(&sample).contains(r#""instances":[{"#));
    copcert(["check", &problem, &sample]).expect(0, "Theorem");
}
