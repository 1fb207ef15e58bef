//! Preprocessing and the searches, through the library.

use std::collections::BTreeSet;

use copcert::{Problem, Proof, Status, export};

use crate::support::{SEARCHES, attempt, options, parse, pigeons, proof, read, theorems};

fn new_symbols(proof: &Proof) -> BTreeSet<String> {
    let certificate: serde_json::Value =
        serde_json::from_str(&proof.certificate().to_json()).unwrap();
    let symbols = certificate["symbols"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|symbol| symbol["kind"] == "extension");
    symbols.map(|symbol| symbol["name"].as_str().unwrap().into()).collect()
}

fn certificate_size(text: &str, words: &str) -> usize {
    proof(&parse(text), words).certificate().to_json().len()
}

#[test]
fn every_complete_search_proves_every_case() {
    for path in theorems().iter().filter(|path| !path.ends_with("group.p")) {
        let problem = Problem::read(path).unwrap();
        for words in SEARCHES {
            assert!(proof(&problem, words).theorem().step_count() > 0);
        }
    }
}

#[test]
fn an_incomplete_search_that_runs_dry_only_gives_up() {
    let problem = parse(
        "fof(a, axiom, p). fof(b, axiom, r | s). fof(c, conjecture, p & q). fof(d, axiom, ~ q | ~ r).",
    );
    for words in ["clausal,cut", "clausal,cut=rex", "nonclausal,cut"] {
        assert_eq!(attempt(&problem, words).status, Status::GaveUp, "{words}");
    }
    let contradictory = Problem::read("tests/cases/contradictory-axioms.p").unwrap();
    for words in ["nonclausal,conj", "clausal,sine=1", "superposition,sine=1"] {
        assert_eq!(attempt(&contradictory, words).status, Status::GaveUp, "{words}");
    }
}

#[test]
fn rex_retries_the_root_of_a_closed_goal_and_cut_does_not() {
    let problem = parse(
        "cnf(g, negated_conjecture, ~ p(X) | ~ q(X)). cnf(a, axiom, p(a)). cnf(b, axiom, p(b)). cnf(c, axiom, q(b)).",
    );
    assert_eq!(attempt(&problem, "clausal,cut").status, Status::GaveUp);
    assert_eq!(attempt(&problem, "clausal,cut=rex").status, Status::Unsatisfiable);
    let deeper = parse(
        "cnf(g, negated_conjecture, ~ r(X) | ~ q(X)). cnf(r, axiom, r(X) | ~ p(X)).
         cnf(a, axiom, p(a)). cnf(b, axiom, p(b)). cnf(c, axiom, q(b)).",
    );
    assert_eq!(attempt(&deeper, "clausal,cut=rex").status, Status::GaveUp);
    assert_eq!(attempt(&deeper, "clausal").status, Status::Unsatisfiable);
}

#[test]
fn lemmata_keep_search_and_certificate_linear() {
    // Without lemmata, each level would double the tableau.
    let ladder = |levels: usize| {
        let rungs = (0..levels).map(|n| {
            format!(
                "cnf(a, axiom, p{n} | ~ p{m} | ~ q{n}). cnf(b, axiom, q{n} | ~ p{m}).",
                m = n + 1
            )
        });
        format!(
            "cnf(g, negated_conjecture, ~ p0). {} cnf(z, axiom, p{levels}).",
            rungs.collect::<String>()
        )
    };
    for words in ["clausal", "nonclausal"] {
        let steps = |levels| proof(&parse(&ladder(levels)), words).theorem().step_count();
        assert!(steps(80) <= 2 * steps(40) + 10, "{words}");
    }
}

#[test]
fn miniscoping_drops_an_argument_of_a_skolem_term() {
    // The witness must not depend on X for a proof with paths of length one.
    let problem =
        parse("fof(a, axiom, ![X]: ?[Y]: (p(Y) & q(X))). fof(c, conjecture, ?[Y]: p(Y)).");
    let tableau = proof(&problem, "clausal").tableau().unwrap();
    let literal = tableau.lines().find(|line| line.contains("p(")).unwrap();
    assert_eq!(literal.split_once(')').unwrap().0.matches('(').count(), 1, "{tableau}");
}

#[test]
fn the_papers_formulas_with_nested_witnesses_stay_polynomial() {
    let problem = |n: usize| {
        let phi = (0..n).fold("p(X0,X0)".to_string(), |inner, k| {
            format!("?[X{k}]: (p(X{m},X{m}) => {inner})", m = k + 1)
        });
        // The second axiom makes the proof go through every witness.
        let tagged = phi.replace("p(X0,X0)", "(p(X0,X0) & end)");
        format!(
            "fof(a, axiom, ![X{n}]: {tagged}). fof(b, axiom, ![X]: p(X,X)). fof(c, conjecture, end)."
        )
    };
    for words in ["clausal", "nonclausal"] {
        let [small, large] = [20, 40].map(|n| certificate_size(&problem(n), words));
        assert!(large < 5 * small, "{words}: {small} and {large}");
    }
}

#[test]
fn formulas_with_exponential_clause_form_have_polynomial_certificates() {
    let problem = |n: usize| {
        let pairs: Vec<String> = (0..n).map(|k| format!("(p{k}(X) & q(X,c{k}))")).collect();
        format!("fof(a, axiom, ![X]: ({})). fof(c, conjecture, ?[Y]: q(a,Y)).", pairs.join(" | "))
    };
    for words in ["nonclausal", "nonclausal,beta=literal", "clausal,sat"] {
        let [small, large] = [30, 60].map(|n| certificate_size(&problem(n), words));
        assert!(large < 3 * small, "{words}: {small} and {large}");
    }
    assert!(new_symbols(&proof(&parse(&problem(60)), "nonclausal")).is_empty());
}

#[test]
fn nested_equivalences_do_not_explode() {
    let chain = |n: usize| (0..n).fold("q".to_string(), |inner, k| format!("(p{k} <=> {inner})"));
    let [small, large] = [50, 100].map(|n| {
        certificate_size(&format!("fof(a, axiom, {0}). fof(c, conjecture, ~ ~ {0}).", chain(n)), "")
    });
    assert!(large < 3 * small, "{small} and {large}");
}

#[test]
fn a_nonclausal_extension_enters_a_copy_on_the_path() {
    // A fresh copy of the axiom would have the goal `a` again, which regularity does not stop.
    let problem = parse(
        "fof(a, axiom, ![X]: (~ r(X) | ((p(X) | q(X)) & ~ p(X) & ~ q(X)))). fof(c, axiom, r(c)).",
    );
    let text = proof(&problem, "nonclausal").tableau().unwrap();
    assert_eq!(text.matches("¬r(c)").count(), 1, "{text}");
}

#[test]
fn the_papers_example_has_these_proofs() {
    let problem = Problem::read("tests/cases/paper-example.p").unwrap();
    for words in ["clausal", "nonclausal"] {
        let proof = proof(&problem, words);
        insta::assert_snapshot!(format!("{words}_tableau"), proof.tableau().unwrap());
        insta::assert_snapshot!(format!("{words}_lk"), export::lk(proof.theorem()).unwrap());
    }
}

#[test]
fn the_sat_solvers_learnt_clauses_become_shared_lemmas() {
    let proof = proof(&parse(&pigeons(6)), "clausal,sat");
    assert!(proof.certificate().to_json().matches("\"steps\"").count() > 300);
    assert!(proof.tableau().unwrap().starts_with("% Clause instances"));
}

#[test]
fn equality_is_kept_within_its_sort() {
    let problem = Problem::read("tests/cases/sorted-false.p").unwrap();
    assert_eq!(attempt(&problem, "superposition").status, Status::CounterSatisfiable);
}

#[test]
fn a_run_on_one_core_repeats_and_several_jobs_give_a_proof_too() {
    let problem = Problem::read("examples/group.p").unwrap();
    let [first, second] = [(), ()].map(|()| attempt(&problem, ""));
    assert_eq!(first.statistics.inferences, second.statistics.inferences);
    assert_eq!(
        first.proof.unwrap().certificate().to_json(),
        second.proof.unwrap().certificate().to_json()
    );
    let mut options = options("");
    options.jobs = 3;
    assert_eq!(copcert::prove(&problem, &options).unwrap().status, Status::Unsatisfiable);
}

#[test]
fn a_certificate_holds_for_a_reformatted_problem_and_fails_for_a_weakened_one() {
    let original = "fof(a, axiom, ![X]: (p(X) => q(X))). fof(b, axiom, p(c)). fof(unused, axiom, ~ q(d) | r). fof(g, conjecture, q(c)).";
    let proof = proof(&parse(original), "");
    assert_eq!(proof.theorem().axiom_names().collect::<Vec<_>>(), ["a", "b"]);
    let reformatted = "fof(goal, conjecture, 'q'(c)). cnf(one, hypothesis, (p(c))).\nfof(two, axiom, ! [Y] : ( q(Y) <= p(Y) ) ).";
    assert!(copcert::check(&parse(reformatted), proof.certificate()).is_ok());
    assert!(
        copcert::check(&parse(&original.replace("![X]", "?[X]")), proof.certificate()).is_err()
    );
}

#[test]
fn distinct_objects_count_even_if_their_clauses_are_dropped() {
    let problem = parse(r#"fof(c, conjecture, "a" != "b" => ?[X,Y]: X != Y)."#);
    assert_eq!(attempt(&problem, "").status, Status::Theorem);
    for words in SEARCHES {
        assert_ne!(attempt(&problem, words).status, Status::CounterSatisfiable, "{words}");
    }
}

#[test]
fn splitting_backtracks_through_many_cases() {
    let outcome = attempt(&parse(&pigeons(4)), "superposition,split");
    assert!(outcome.proof.is_some());
    // Each case rewrites the same term differently, so what one simplified must come back.
    let cases =
        "fof(a, axiom, a = b | a = c | a = d). fof(b, axiom, ![X]: (p(b,X) & p(c,X) & p(d,X))).
        fof(c, axiom, ![X,Y]: (p(X,Y) => q(X,Y))). fof(g, conjecture, ?[Y]: q(a,Y)).";
    assert_eq!(attempt(&parse(cases), "superposition,split").status, Status::Theorem);
}

#[test]
fn a_set_of_support_leaves_the_axioms_alone() {
    assert_eq!(
        attempt(&parse(&read("examples/subset.p")), "superposition,support").status,
        Status::Theorem
    );
    let apart = parse("cnf(a, axiom, p(X,a)). cnf(b, axiom, ~ p(b,Y)). fof(g, conjecture, r).");
    assert_eq!(attempt(&apart, "superposition,support").status, Status::GaveUp);
    assert_eq!(attempt(&apart, "superposition").status, Status::Theorem);
}

#[test]
fn guards_are_proved_from_horn_clauses() {
    let term = (0..12).fold("c".to_string(), |inner, _| format!("ap(g,{inner})"));
    let problem = parse(&format!(
        "fof(a, axiom, ![A,B,F,X]: ((mem(F,arr(A,B)) & mem(X,A)) => mem(ap(F,X),B))).
         fof(g, axiom, mem(g,arr(t,t))). fof(c, axiom, mem(c,t)).
         fof(h, axiom, ![X]: (mem(X,t) => h(X) = c)). fof(goal, conjecture, h({term}) = c)."
    ));
    let selected = |words| {
        let outcome = attempt(&problem, words);
        assert_eq!(outcome.status, Status::Theorem, "{words}");
        outcome.statistics.selected_clauses
    };
    assert!(selected("superposition") > 12);
    assert!(selected("superposition,select=none,literals=terms,guards,erase") < 8);
    assert!(selected("superposition,guards=rewrite") < 12);
}

#[test]
fn parts_with_variables_are_split_off() {
    let problem = parse(
        "cnf(a, axiom, p(X,Y) | ~ r(Y) | q(Z) | f(W) = W). cnf(b, axiom, r(a)). cnf(c, axiom, ~ p(X,a) | ~ q(Y)).
         cnf(d, axiom, ~ q(b) | f(X) = X). cnf(e, axiom, f(a) != a). cnf(f, axiom, q(c) | ~ p(b,a)).",
    );
    let text = export::lk(proof(&problem, "superposition,split=all").theorem()).unwrap();
    assert!(text.contains("forall_right"), "{text}");
}

#[test]
fn definitions_are_unfolded_unless_they_are_circular() {
    let problem = parse(
        "cnf(a, axiom, f(X) = g(X,X)). cnf(b, axiom, c = f(d)). cnf(c, axiom, h(X) = k(h(X))).
         cnf(d, axiom, p(g(d,d), h(d))). fof(goal, conjecture, p(c, k(h(d)))).",
    );
    assert_eq!(attempt(&problem, "superposition,unfold").status, Status::Theorem);
}

#[test]
fn a_bounded_strategy_stops_and_goes_on_where_it_stopped() {
    let problem = parse(crate::support::ENDLESS);
    let run = |all: &[&str]| {
        let mut options = options("");
        options.strategies.extend(all.iter().map(|words| words.parse().unwrap()));
        let outcome = copcert::prove(&problem, &options).unwrap();
        assert_eq!(outcome.status, Status::GaveUp);
        outcome.statistics.derived_clauses
    };
    let whole = run(&["superposition,work=300"]);
    assert!(run(&["superposition,work=100"]) < whole);
    assert_eq!(
        run(&["superposition,work=100", "clausal,work=50", "superposition,work=300"]),
        whole
    );
}

#[test]
fn features_choose_the_schedule() {
    let many: String = (0..400).map(|n| format!("fof(a, axiom, p{n}).")).collect();
    for (text, schedule) in [
        ("cnf(a, axiom, f(X) = X). fof(c, conjecture, f(a) = a).", "equational"),
        (
            "fof(a, axiom, ![A,X]: (p(s(A,X)) | s(A,f(s(A,X))) = s(A,X))). fof(c, conjecture, $true).",
            "encoded",
        ),
        (&format!("{many}fof(c, conjecture, p7)."), "ground"),
        (&format!("{many}fof(c, conjecture, ![X]: (q(X) | p7))."), "large"),
        ("tff(s, type, s: $tType). tff(c, conjecture, ![X: s]: X = X).", "sorted"),
        ("fof(c, conjecture, ![X]: (p(X) => p(X))).", "plain"),
        ("fof(a, axiom, p(a) & a = b). fof(c, conjecture, p(b)).", "general"),
    ] {
        assert_eq!(attempt(&parse(text), "").statistics.schedule.as_deref(), Some(schedule));
    }
}

#[test]
fn a_guard_that_doubles_at_each_step_is_given_up() {
    let problem = parse(
        "cnf(a, axiom, p(X,f(Y,Y,Y)) | ~ p(g(X,X),Y)). cnf(b, negated_conjecture, ~ p(a,Z) | q(Z)).
         cnf(c, axiom, p(b,b)). cnf(d, axiom, ~ q(b)).
         cnf(e, axiom, p(X,h(h(Y))) | ~ p(g(X,X),Z)).
         cnf(f, negated_conjecture, ~ p(a,h(h(h(h(h(h(h(h(h(h(h(h(h(h(h(h(a)))))))))))))))))).",
    );
    assert!(attempt(&problem, "superposition,guards,work=200").proof.is_none());
}
