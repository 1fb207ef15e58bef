//! The library: building problems, walking theorems, cancelling, progress and kinds of errors.

use std::collections::{BTreeSet, HashSet};
use std::process::Command;
use std::sync::mpsc;

use copcert::build::{
    BuildError, BuildErrorKind, Formula, Function, Predicate, ProblemBuilder, Sort, Term, Variable,
};
use copcert::inspect::{self, FormulaShape, Rule, Step, SymbolKind, TermShape, View};
use copcert::{
    Cancellation, Certificate, CertifyOptions, Derivation, FormatErrorKind, Model, Observer,
    Options, Problem, RefusalKind, Status,
};

use crate::support::{
    BINARY, ENDLESS, Scratch, attempt, copcert, options, parse, proof, read, run, theorems,
};

type Tested = Result<(), BuildError>;

fn kind<T: std::fmt::Debug>(result: Result<T, BuildError>) -> BuildErrorKind {
    result.unwrap_err().kind()
}

fn status(conjecture: &Formula) -> Result<Status, BuildError> {
    let problem = ProblemBuilder::new().conjecture("goal", conjecture)?.build("built.p")?;
    Ok(attempt(&problem, "").status)
}

#[test]
fn the_example_prints_a_proof_in_its_own_format() {
    // Cargo builds the examples for a whole test run, but not for one chosen test.
    let mut build = Command::new(env!("CARGO"));
    build.args(["run", "--quiet", "--example", "own_format"]);
    let built = std::path::Path::new(BINARY).with_file_name("examples/own_format");
    let answer = run(&mut if built.is_file() { Command::new(built) } else { build }).expect(0, "");
    answer.says("(conjecture \"goal\" (exists (x0 \"town\") (\"lives\"#");
    for part in ["(axiom \"has_home\" (forall (x0 \"person\")", "exists_left", "exists_right (at"] {
        answer.says(part);
    }
    assert_eq!(answer.output.matches('(').count(), answer.output.matches(')').count());
    let source = read("examples/own_format.rs");
    assert!(!source.contains("internal") && !source.contains("checked()"));
}

#[test]
fn a_built_problem_is_the_text_that_it_shows() -> Tested {
    let sort = Sort::new("$int")?;
    let constant = Function::new("a'). fof(x, axiom, $false", [], &sort)?.apply([])?;
    let (holds, x) = (Predicate::new("$true", [&sort])?, Variable::new("x y", &sort));
    let mut builder = ProblemBuilder::new();
    builder.conjecture("The \\ goal", &holds.apply([constant])?)?;
    assert_eq!(attempt(&builder.build("odd.p")?, "").status, Status::CounterSatisfiable);
    builder.axiom("all", &Formula::forall([&x], holds.apply([x.term()])?))?;
    let text = builder.to_tptp();
    assert!(text.ends_with("tff(all, axiom, (![Xy: '$int']: '$true'(Xy))).\n"), "{text}");

    let (scratch, proof) = (Scratch::new(), proof(&builder.build("odd.p")?, ""));
    let certificate = scratch.write("odd.json", proof.certificate().to_json());
    copcert(["check", &scratch.write("odd.p", text), &certificate]).expect(0, "Theorem");
    assert_eq!(View::new(proof.theorem()).conjectures()[0].name(), "The \\ goal");
    Ok(())
}

#[test]
fn built_connectives_and_variables_mean_what_they_say() -> Tested {
    let [yes, no] = [true, false].map(Formula::constant);
    let (one, other) = (Sort::individual(), Sort::new("other")?);
    let [x, lower, y] =
        [("X", &one), ("x", &one), ("X", &other)].map(|(name, sort)| Variable::new(name, sort));
    let objects = Formula::equal(Term::distinct_object("a\"")?, Term::distinct_object("b\\")?)?;
    for (formula, is_valid) in [
        (Formula::and([]), true),
        (Formula::or([]), false),
        (Formula::and([yes.clone(), no.clone()]), false),
        (Formula::or([no.clone(), yes.clone()]), true),
        (Formula::implies(no.clone(), yes.clone()), true),
        (Formula::implies(yes.clone(), no.clone()), false),
        (Formula::iff(no.clone(), yes.clone()), false),
        (!!Formula::exists([], Formula::or([yes])), true),
        (!objects, true),
        (Formula::forall([&x, &lower], Formula::equal(x.term(), lower.term())?), false),
        (
            Formula::forall(
                [&x],
                Formula::exists([&lower, &y], Formula::equal(x.term(), lower.term())?),
            ),
            true,
        ),
    ] {
        let expected = if is_valid { Status::Theorem } else { Status::CounterSatisfiable };
        assert_eq!(status(&formula)?, expected, "{formula:?}");
    }
    Ok(())
}

#[test]
fn what_is_ill_formed_is_not_built() -> Tested {
    let (cat, dog) = (Sort::new("cat")?, Sort::new("dog")?);
    let (x, y) = (Variable::new("X", &cat), Variable::new("X", &dog));
    let purrs = Predicate::new("purrs", [&cat])?;
    let error = purrs.apply([y.term()]).unwrap_err();
    assert_eq!(error.to_string(), "argument 1 of purrs: expected sort cat, found X of sort dog");
    assert_eq!(error.kind(), BuildErrorKind::WrongSort);
    assert_eq!(kind(Formula::equal(x.term(), y.term())), BuildErrorKind::WrongSort);
    assert_eq!(kind(purrs.apply([])), BuildErrorKind::WrongArity);
    assert_eq!(kind(Sort::new("")), BuildErrorKind::InvalidName);
    assert_eq!(kind(Predicate::new("a\nb", [])), BuildErrorKind::InvalidName);

    let (mut builder, atom) = (ProblemBuilder::new(), purrs.apply([x.term()])?);
    let closed = Formula::forall([&x], atom.clone());
    for open in [Formula::forall([&y], atom.clone()), Formula::and([closed.clone(), atom])] {
        assert_eq!(kind(builder.axiom("open", &open)), BuildErrorKind::FreeVariable);
    }
    let rival = Predicate::new("purrs", [])?.apply([])?;
    let both = Formula::or([closed.clone(), rival.clone()]);
    assert_eq!(kind(builder.axiom("both", &both)), BuildErrorKind::Conflict);
    assert_eq!((kind(builder.build("none.p")), &*builder.to_tptp()), (BuildErrorKind::Empty, ""));
    assert_eq!(kind(builder.axiom("one", &closed)?.axiom("two", &rival)), BuildErrorKind::Conflict);
    Ok(())
}

#[test]
fn a_formula_that_is_too_deep_or_unfolds_too_far_is_refused() -> Tested {
    let negations = |count| (0..count).fold(Formula::constant(true), |formula, _| !formula);
    assert_eq!(status(&negations(10_000))?, Status::Theorem);
    let doubled = (0..100).fold(negations(0), |part, _| Formula::and([part.clone(), part]));
    for formula in [negations(10_001), negations(1_000_000), doubled] {
        assert_eq!(kind(ProblemBuilder::new().axiom("large", &formula)), BuildErrorKind::Limit);
    }
    Ok(())
}

fn signed(sequent: inspect::Sequent<'_>) -> Vec<(bool, inspect::Formula<'_>)> {
    let left = sequent.left.into_iter().map(|formula| (true, formula));
    left.chain(sequent.right.into_iter().map(|formula| (false, formula))).collect()
}

/// Follows the premises, and demands that each step finds its formulas on its own branch.
fn follow<'a>(
    step: Step<'a>,
    branch: &HashSet<(bool, inspect::Formula<'a>)>,
    met: &mut Vec<Step<'a>>,
) {
    met.push(step);
    assert!(signed(step.principal()).iter().all(|needed| branch.contains(needed)), "{step:?}");
    for premise in step.premises() {
        follow(premise.proof, &branch.iter().copied().chain(signed(premise.added)).collect(), met);
    }
}

#[test]
fn the_walk_gives_every_step_its_rule_and_its_place_in_the_tree() {
    let mut rules = BTreeSet::new();
    for path in theorems() {
        let proof = proof(&Problem::read(&path).unwrap(), "");
        let view = View::new(proof.theorem());
        let axioms = view.axioms().into_iter().map(|axiom| (true, axiom.formula()));
        let end: Vec<_> = axioms.chain(view.conjecture().map(|goal| (false, goal))).collect();
        let mut count = 0;
        for lemma in view.lemmas() {
            let mut met = Vec::new();
            follow(
                lemma.root(),
                &end.iter().copied().chain(signed(lemma.sequent())).collect(),
                &mut met,
            );
            assert!(lemma.steps().eq(met), "{path}");
            for step in lemma.steps() {
                let (shown, name) = (format!("{:?}", step.rule()).to_lowercase(), step.rule_name());
                assert!(shown.starts_with(&(name.replace('_', "") + "(")), "{shown}");
                assert!(
                    !matches!(step.rule(), Rule::Lemma(used, _) if used.index() >= lemma.index())
                );
                rules.insert(name);
                count += 1;
            }
        }
        assert_eq!(count, proof.theorem().step_count());
        assert!(view.sorts().iter().enumerate().all(|(index, sort)| sort.index() == index));
        assert!(view.extensions().all(|each| each.symbol().kind() == SymbolKind::Extension));
    }
    assert!(rules.len() >= 18, "{rules:?}");
}

#[test]
fn the_walk_takes_a_statement_apart() {
    let problem = parse(
        "tff(s, type, s: $tType). tff(f, type, 'f 1': $i > s).
        tff(c, conjecture, ![Any]: ?[Same: s]: 'f 1'(Any) = Same).",
    );
    let proof = proof(&problem, "");
    let view = View::new(proof.theorem());
    let FormulaShape::Forall(outer) = view.conjecture().unwrap().shape() else { panic!() };
    let FormulaShape::Exists(inner) = outer.body().shape() else { panic!() };
    let FormulaShape::Equal(left, right) = inner.body().shape() else { panic!() };
    let TermShape::Application(function, arguments) = left.shape() else { panic!() };
    assert_eq!(
        (outer.name(), outer.sort().spelling(), inner.sort().spelling()),
        (Some("Any"), "$i", "s")
    );
    assert_eq!((function.name(), function.argument_sorts()), ("f 1", vec![outer.sort()]));
    assert_eq!(
        (function.result_sort(), view.symbols()[function.index()]),
        (Some(right.sort()), function)
    );
    assert!(matches!(
        (arguments[0].shape(), right.shape()),
        (TermShape::Bound(1), TermShape::Bound(0))
    ));
}

#[test]
fn another_thread_watches_a_search_and_cancels_it() {
    let (cancellation, (sender, reports)) = (Cancellation::new(), mpsc::channel());
    let mut options = options("");
    (options.jobs, options.cancellation) = (2, Some(cancellation.clone()));
    options.observer = Some(Observer::new(move |progress| _ = sender.send(progress.clone())));
    let search = std::thread::spawn(move || copcert::prove(&parse(ENDLESS), &options).unwrap());
    let mut busy = BTreeSet::new();
    while busy.len() < 2 {
        let progress = reports.recv().unwrap();
        assert!(progress.strategy.parse::<copcert::Strategy>().is_ok());
        if progress.statistics.inferences + progress.statistics.derived_clauses > 0 {
            busy.insert(progress.job);
        }
    }
    cancellation.cancel();
    let outcome = search.join().unwrap();
    assert_eq!((outcome.status, outcome.proof.is_none()), (Status::User, true));
}

#[test]
fn only_the_caller_cancels_and_certifying_heeds_it_too() {
    let (cancellation, problem) =
        (Cancellation::new(), Problem::read("examples/proofs/witness.p").unwrap());
    let (mut searching, mut judging) = (options(""), CertifyOptions::default());
    (searching.cancellation, judging.cancellation) =
        (Some(cancellation.clone()), Some(cancellation.clone()));
    let derivation = Derivation::read("examples/proofs/witness.s").unwrap();
    let statuses = || {
        [copcert::prove(&problem, &searching), copcert::certify(&problem, &derivation, &judging)]
            .map(|outcome| outcome.unwrap().status)
    };
    assert_eq!(statuses(), [Status::Theorem, Status::VerifiedGood]);
    cancellation.cancel();
    assert_eq!(statuses(), [Status::User; 2]);

    fn has_the_traits_of_the_first_release(
        _: impl Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    ) {
    }
    has_the_traits_of_the_first_release((Options::default(), judging));
}

#[test]
fn errors_are_told_apart_by_their_kinds() {
    let (problem, json) = (
        Problem::read("tests/formats/problem.p").unwrap(),
        read("tests/formats/certificate-1.json"),
    );
    let refusal = |problem, json: &str| {
        copcert::check(problem, &Certificate::from_json(json.as_bytes()).unwrap())
            .unwrap_err()
            .kind()
    };
    let other = parse("fof(c, conjecture, other).");
    assert_eq!(refusal(&other, &json), RefusalKind::Statement);
    assert_eq!(refusal(&problem, &json.replacen("and_left", "or_right", 1)), RefusalKind::Proof);

    let wide = parse(&format!("fof(a, axiom, ![X]: ({})).", ["p(X)"; 10_000].join(" & ")));
    let (parts, steps) = (["1"; 10_000].join(","), [r#"{"forall_left":[3,[4]]}"#; 6_000].join(","));
    let laborious = format!(
        r#"{{"format":"copcert-certificate","version":1,"sorts":["$o","$i"],"extensions":[],"axioms":[3],"conjecture":null,
        "symbols":[{{"name":"p","kind":"plain","arguments":[1],"result":0}}],
        "nodes":[[{{"bound":[0,1]}},[]],[{{"symbol":0}},[0]],["and",[{parts}]],[{{"forall":1}},[2]],[{{"variable":[0,1]}},[]]],
        "lemmas":[{{"variables":[],"left":[],"right":[],"steps":[{steps}]}}]}}"#
    );
    assert_eq!(refusal(&wide, &laborious), RefusalKind::Limit);

    let newer = |json: &str| json.replacen("\"version\":1", "\"version\":99", 1).into_bytes();
    assert_eq!(Certificate::read("missing.json").unwrap_err().kind(), FormatErrorKind::Unreadable);
    assert_eq!(Certificate::read("README.md").unwrap_err().kind(), FormatErrorKind::Malformed);
    assert_eq!(
        Certificate::from_json(&newer(&json)).unwrap_err().kind(),
        FormatErrorKind::UnknownVersion
    );
    assert_eq!(Model::from_json(json.as_bytes()).unwrap_err().kind(), FormatErrorKind::Malformed);
    let model = newer(&read("tests/formats/model-1.json"));
    assert_eq!(Model::from_json(&model).unwrap_err().kind(), FormatErrorKind::UnknownVersion);
}
