//! Certificates are short and plain, whatever found the proof.

use copcert::inspect::{Rule, View};
use copcert::{CertifyOptions, Derivation, Problem, Proof, export};

use crate::support::{SEARCHES, parse, proof};

fn has_no_extension(proof: &Proof) -> bool {
    View::new(proof.theorem()).extensions().len() == 0
}

fn certified(problem: &Problem, text: &str) -> Proof {
    let derivation = Derivation::parse("proof.s", text.as_bytes()).unwrap();
    let outcome = copcert::certify(problem, &derivation, &CertifyOptions::default()).unwrap();
    assert_eq!(outcome.statistics.unshortened_proofs, 0);
    outcome.proof.unwrap_or_else(|| panic!("{:?}", outcome.remarks))
}

#[test]
fn inclusion_is_transitive_by_the_plain_rules() {
    let problem = Problem::read("examples/subset.p").unwrap();
    for words in SEARCHES.into_iter().chain([""]) {
        let proof = proof(&problem, words);
        assert!(proof.theorem().step_count() <= 40 && has_no_extension(&proof), "{words}");
        let view = View::new(proof.theorem());
        let Rule::ForallRight(_, variables) = view.lemmas().last().unwrap().root().rule() else {
            panic!("{words} does not start with the conjecture's quantifiers");
        };
        assert_eq!(Vec::from_iter(variables.iter().map(|it| it.name())), ["A", "B", "C"]);
    }
}

#[test]
fn another_provers_proof_loses_its_skolem_functions_too() {
    let problem = Problem::read("examples/proofs/witness.p").unwrap();
    let proof = certified(&problem, &crate::support::read("examples/proofs/witness.s"));
    assert!(has_no_extension(&proof));
    assert!(proof.theorem().step_count() <= 20, "{}", export::lk(proof.theorem()).unwrap());
}

#[test]
fn detours_and_steps_after_a_contradiction_are_dropped() {
    let leaves = "fof(a, axiom, p). fof(b, axiom, ~ p). fof(c, axiom, q). fof(d, axiom, ~ r).";
    let steps = "fof(s1, plain, p & q, inference(conjoin, [status(thm)], [a, c])).
        fof(s2, plain, p, inference(select, [status(thm)], [s1])).
        fof(s3, plain, $false, inference(resolution, [status(thm)], [s2, b])).
        fof(s4, plain, r, inference(anything, [status(thm)], [s3])).
        fof(s5, plain, $false, inference(resolution, [status(thm)], [s4, d])).";
    let proof = certified(&parse(leaves), &format!("{leaves}{steps}"));
    assert_eq!(proof.theorem().axiom_names().collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(proof.theorem().step_count(), 2);
}

#[test]
fn an_axiom_that_only_a_rewriting_step_needs_is_listed() {
    let problem = parse("fof(a, axiom, p(a)). fof(b, axiom, a = b). fof(c, conjecture, p(b)).");
    assert_eq!(proof(&problem, "superposition").theorem().step_count(), 1);
}

/// `![X0]: ?[Y0]: (r(X0,Y0,c) & ![X1]: ?[Y1]: (r(X1,Y1,Y0) & … end))`
fn alternation(levels: usize, end: &str) -> String {
    (0..levels).rev().fold(end.into(), |inner, level| {
        let before = level.checked_sub(1).map_or("c".into(), |outer| format!("Y{outer}"));
        format!("![X{level}]: ?[Y{level}]: (r(X{level},Y{level},{before}) & {inner})")
    })
}

#[test]
fn exports_grow_in_line_with_the_alternations_of_quantifiers() {
    for (is_in_goal, levels) in [(false, 50), (true, 12)] {
        let [small, large] = [levels, 2 * levels].map(|levels| {
            let axiom = alternation(levels, "(end & more)");
            let goal = alternation(if is_in_goal { levels } else { 0 }, "end");
            let text = format!("fof(a, axiom, {axiom}). fof(c, conjecture, {goal}).");
            let proof = proof(&parse(&text), "");
            assert!(has_no_extension(&proof), "{levels} levels");
            let (theorem, script) = (proof.theorem(), export::hol_light_without_prelude);
            let documents = [export::tstp(theorem), export::lk(theorem), script(theorem, None)];
            documents.map(|text| text.unwrap().split_whitespace().map(str::len).sum::<usize>())
        });
        let is_linear = small.iter().zip(large).all(|(small, large)| large * 10 < small * 27);
        assert!(is_linear, "{small:?} and {large:?}");
    }
}

#[test]
fn a_witness_that_a_shared_lemma_needs_stays_and_takes_the_conjectures_variable() {
    // Written out, the lemmas about the witness would double at each level.
    let level = |k: usize| {
        let next = k + 1;
        format!("fof(a, axiom, ![X,Y,Z]: ((r{k}(X,Y) & r{k}(Y,Z)) => r{next}(X,Z))).")
    };
    let text = format!(
        "{} fof(c, conjecture, ![A]: ((![X]: ?[Y]: (r0(X,Y) & s(A,Y))) => ?[Z]: r8(A,Z))).",
        (0..8).map(level).collect::<String>()
    );
    let proof = proof(&parse(&text), "superposition");
    let view = View::new(proof.theorem());
    let extensions: Vec<_> = view.extensions().collect();
    assert_eq!(Vec::from_iter(extensions.iter().map(|it| it.name())), ["y"]);
    assert_eq!(extensions[0].variables()[0].name(), "A");
    assert!(matches!(view.lemmas().last().unwrap().root().rule(), Rule::ForallRight(..)));
}
