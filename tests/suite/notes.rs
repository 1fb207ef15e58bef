//! Names and kinds of inference, and notes that are missing, wrong or hostile.

use copcert::inspect::{InferenceKind, View};
use copcert::{Certificate, CertifyOptions, Derivation, Problem, Status, Theorem, check, export};
use serde_json::{Value, json};

use crate::support::{parse, proof, read, theorems};

const PROBLEM: &str = "tests/formats/problem.p";

fn documents(theorem: &Theorem) -> [String; 5] {
    let script = export::hol_light(theorem, None);
    let text = export::text(theorem, None);
    [export::tstp(theorem), export::lk(theorem), export::html(theorem), script, text]
        .map(Result::unwrap)
}

fn has_internal_name(text: &str) -> bool {
    let is_made_of = |rest: Option<&str>, least, test: fn(&u8) -> bool| {
        rest.is_some_and(|rest| rest.bytes().take_while(test).count() >= least)
    };
    text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_').any(|word| {
        let hash = word.strip_prefix("sk_").or(word.strip_prefix("def_"));
        is_made_of(hash, 10, u8::is_ascii_hexdigit)
            || is_made_of(word.strip_prefix('V'), 1, u8::is_ascii_digit)
    })
}

#[track_caller]
fn expect_strictly_certified(problem: &Problem, derivation: &str) {
    let mut options = CertifyOptions::default();
    options.strict = true;
    let parsed = Derivation::parse("own.s", derivation.as_bytes()).unwrap();
    let outcome = copcert::certify(problem, &parsed, &options).unwrap();
    assert_eq!(outcome.status, Status::VerifiedGood, "{:?}\n{derivation}", outcome.remarks);
}

/// The stored certificate of version 2, with other notes.
fn with_notes(problem: &Problem, notes: impl Fn(&Value) -> Value) -> Theorem {
    let mut stored: Value =
        serde_json::from_str(&read("tests/formats/certificate-2-notes.json")).unwrap();
    stored["notes"] = notes(&stored);
    check(problem, &Certificate::from_json(stored.to_string().as_bytes()).unwrap()).unwrap()
}

/// Notes that give every node and every symbol this name, and every lemma this kind.
fn naming_all(stored: &Value, name: &str) -> Value {
    let count = |table: &str| stored[table].as_array().unwrap().len();
    let all = |table| Value::from_iter((0..count(table)).map(|at| (at.to_string(), json!(name))));
    let kinds = vec![name; count("lemmas")];
    json!({"variables": all("nodes"), "symbols": all("symbols"), "taken": [name], "inferences": kinds})
}

#[test]
fn the_stored_certificate_of_version_2_gives_its_names_and_kinds() {
    let problem = Problem::read(PROBLEM).unwrap();
    let certificate = Certificate::read("tests/formats/certificate-2-notes.json").unwrap();
    let theorem = check(&problem, &certificate).unwrap();
    let view = View::new(&theorem);
    let witness = view.extensions().next().unwrap();
    assert_eq!((witness.name(), witness.variables()[0].name()), ("preimage", "Image"));
    assert_eq!(view.lemmas().next().unwrap().inference(), Some(InferenceKind::Clausification));
    assert_eq!(view.lemmas().last().unwrap().inference(), None);
    assert!(documents(&theorem)[..4].iter().all(|text| text.contains("preimage")));
}

#[test]
fn no_document_has_a_hash_or_a_numbered_variable() {
    let problem = Problem::read(PROBLEM).unwrap();
    let old = Certificate::read("tests/formats/certificate-1.json").unwrap();
    assert!(has_internal_name(&old.to_json()));
    for text in documents(&check(&problem, &old).unwrap()) {
        assert!(!has_internal_name(&text), "{text}");
    }
    for path in theorems().iter().filter(|path| path.starts_with("examples")) {
        for text in documents(proof(&Problem::read(path).unwrap(), "").theorem()) {
            assert!(!has_internal_name(&text), "{text}");
        }
    }
}

#[test]
fn wrong_and_hostile_notes_change_neither_verdict_nor_statement() {
    let problem = Problem::read(PROBLEM).unwrap();
    let statement = |script: &str| script.split_once("` in\n").unwrap().0.to_string();
    let expected = statement(&documents(&with_notes(&problem, |_| Value::Null))[3]);
    let hostile = ["</script><zap>", "\"; zap (* `", "'). zap(", "\u{202e}zap\n%", "", "_", "9"];
    let clashing = ["p", "f", "X", "Y", "T", "Witness", "conjecture", "skolemize", "splitting"];
    let long = "x".repeat(100_000);
    let names = hostile.into_iter().chain(clashing).chain([&*long]);
    let named = names.map(|name| with_notes(&problem, |stored| naming_all(stored, name)));
    let misshapen = [
        json!([1, 2]),
        json!({"variables": [], "symbols": 3, "taken": {}, "inferences": "no"}),
        json!({"variables": {"4294967295": "A", "-1": "B", "0": 7}, "symbols": {"999": "c"}}),
    ];
    for theorem in named.chain(misshapen.map(|notes| with_notes(&problem, |_| notes.clone()))) {
        let documents = documents(&theorem);
        expect_strictly_certified(&problem, &documents[0]);
        assert_eq!(statement(&documents[3]), expected);
        for text in documents {
            assert!(text.len() < 100_000);
            assert!(["<zap", " zap (*", "). zap", "\u{202e}"].iter().all(|it| !text.contains(it)));
        }
    }
}

#[test]
fn a_new_symbol_avoids_those_of_axioms_that_the_proof_does_not_use() {
    let problem = parse(
        "fof(unused, axiom, q(sk_a, sk_a_1, a)). fof(a, axiom, ![X]: p(X)). fof(c, conjecture, ![A]: p(f(A))).",
    );
    let text = export::tstp(proof(&problem, "").theorem()).unwrap();
    assert!(text.contains("skolemize(A, sk_a_2)"), "{text}");
    expect_strictly_certified(&problem, &text);
}

#[test]
fn tstp_steps_name_their_inference_and_a_negation_has_a_space() {
    let text = |path| export::tstp(proof(&Problem::read(path).unwrap(), "").theorem()).unwrap();
    let all = text("examples/subset.p") + &text("examples/group.p");
    for rule in ["skolemize", "clausification", "resolution", "superposition"] {
        assert!(all.contains(&format!("inference({rule},")), "no {rule} in {all}");
    }
    let problem = parse("fof(a, axiom, ~~p('~x') & (q <~> q)&~![X]:~(r(X))).");
    let text = export::tstp(proof(&problem, "").theorem()).unwrap();
    assert!(text.contains("~ ~ p('~x') & (q <~> q)&~ ![X]:~ (r(X))"), "{text}");
}
