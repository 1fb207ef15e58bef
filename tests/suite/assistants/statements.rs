//! A statement reads as its problem, whatever the names, and each of its hypotheses counts.

use std::collections::BTreeSet;
use std::process::Command;

use copcert::{Problem, export};
use copcert_exporters::internal::{COQ, LEAN};

use super::{ASSISTANTS, expect_loaded, replay, search_path, theorem};
use crate::support::{Scratch, copcert, parse, read, run};

#[test]
fn small_proofs_look_like_this() {
    let paths =
        ["examples/drinker", "tests/cases/hostile-names", "tests/typed/integer-numerals-differ"];
    for path in paths.into_iter().chain(["tests/typed/lemma-at-nested-list-type"]) {
        let theorem = theorem(&Problem::read(format!("{path}.p")).unwrap(), "clausal");
        let files = ASSISTANTS.map(|(_, export)| export(&theorem, None).unwrap());
        insta::assert_snapshot!(path.rsplit('/').next().unwrap(), files.join("\n"));
    }
}

#[test]
fn a_script_with_one_hypothesis_removed_fails() {
    let (scratch, problem) = (Scratch::new(), Problem::read("examples/lists.p").unwrap());
    let theorem = theorem(&problem, "");
    for (extension, export) in ASSISTANTS {
        let whole = export(&theorem, None).unwrap();
        let start = whole.find("  (member_nil :").unwrap();
        let line = whole[start..].split_inclusive('\n').next().unwrap();
        // Coq's proof binds the hypotheses again.
        let removed = whole.replace(line, "").replace(" member_nil member_cons", " member_cons");
        let emptied = whole.replace(line, "  (member_nil : True)\n");
        let paths = [("whole", whole.clone()), ("removed", removed), ("emptied", emptied)]
            .map(|(name, text)| scratch.write(&format!("{name}.{extension}"), text));
        let answer = replay(&paths).expect(1, "");
        let verdicts: Vec<&str> = answer.output.lines().collect();
        assert!(verdicts[0].contains(": proved lists_theorem"), "{answer:?}");
        assert!(
            verdicts[1].contains(": FAILED: line") && verdicts[1].contains("member_nil"),
            "{answer:?}"
        );
        assert!(verdicts[2].contains(": FAILED: line"), "{answer:?}");
    }
}

/// The stored problem needs most rules. This adds names that its proof has in scope all along.
fn with_names(names: &[String]) -> Problem {
    let quoted = |name: &String| format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'"));
    let names: Vec<String> = names.iter().map(quoted).collect();
    let facts = names.iter().map(|name| format!("fof({name}, axiom, is_named({name})).\n"));
    let goals = names.iter().map(|name| format!("fof({name}, conjecture, is_named({name})).\n"));
    parse(&(read("tests/formats/problem.p") + &String::from_iter(facts.chain(goals))))
}

#[test]
fn keywords_and_library_names_are_safe() {
    let mut text = [COQ.keywords, COQ.library, LEAN.keywords, LEAN.library].join(" ");
    let plain = theorem(&with_names(&["name".into()]), "superposition,def");
    text.extend(ASSISTANTS.map(|(_, export)| export(&plain, None).unwrap()));
    text += " I S O nat pair and or not iff classic epsilon exported0 id rfl Nat";
    let words = text.split(|it: char| !it.is_ascii_alphanumeric() && !"_'".contains(it));
    let words: BTreeSet<&str> = words.filter(|word| !word.is_empty()).collect();
    let names: Vec<String> = words.iter().map(|word| word.to_string()).collect();

    let is_variable = |word: &&&str| word.starts_with(char::is_uppercase) && !word.contains('\'');
    let variables = words.iter().filter(is_variable).copied().collect::<Vec<_>>().join(",");
    let atom = format!("p({variables})");
    let bound = format!(
        "fof(c, conjecture, ![{variables}]: ($true & ({atom} | ~ {atom}) & ?[Z0]: Z0 = I))."
    );
    let sorts = ["'Type'", "'Prop'", "'False'", "fun", "in", "inhabited", "nat", "i"].map(|sort| {
        format!(
            "tff(t, type, {sort}: $tType). tff(c, conjecture, ?[X: {sort}, Y]: (X = X & Y = Y))."
        )
    });
    let problems = sorts.iter().chain([&bound]).map(|text| parse(text)).chain([with_names(&names)]);
    expect_loaded(&problems.map(|it| theorem(&it, "superposition,def")).collect::<Vec<_>>());
}

#[test]
fn every_keyword_of_lean_is_known() {
    let question = "import Lean\nopen Lean in #eval show CoreM Unit from do\n  \
        (Parser.getTokenTable (← getEnv)).values.forM fun token => IO.println token";
    let scratch = Scratch::new();
    let path = scratch.write("Tokens.lean", question);
    let answer = run(Command::new("lean").arg(path).env("PATH", search_path())).expect(0, "");
    let is_word = |token: &&str| {
        token.starts_with(|it: char| it.is_ascii_alphabetic())
            && token.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    let words: BTreeSet<&str> = answer.output.lines().filter(is_word).collect();
    let known: BTreeSet<&str> = LEAN.keywords.split_whitespace().collect();
    assert!(words.contains("theorem"), "{answer:?}");
    assert_eq!(Vec::from_iter(words.difference(&known)), Vec::<&&str>::new());
}

#[test]
fn quotes_comment_marks_and_unicode_are_safe() {
    let names = [
        "(*",
        "*)",
        "(*)",
        "*",
        "(",
        "\"",
        "a\"b",
        "/-",
        "-/",
        "--",
        "«",
        "»",
        "«x»",
        "it's",
        "\\",
        "a.b",
        "a b",
        " ",
        "_",
        "_hyg",
        "_root_",
        "x✝",
        "é",
        "Ω→",
        "名前",
        "a\u{202e}b",
        "\u{a0}",
        "{x}",
        "%41",
        "1",
        "<=",
        ". Admitted.",
        "a_b",
        "a-b",
        "$",
        "?x",
        "#exit",
    ];
    let theorem = theorem(&with_names(&names.map(String::from)), "");
    let [coq, lean] = ASSISTANTS.map(|(_, export)| export(&theorem, None).unwrap());
    assert!(
        coq.contains("(* The symbol 'Ω→' *)")
            && coq.contains("(* The symbol '<=' *)\n  (less_equal : i)")
    );
    assert!(lean.contains("(«Ω→» : i)") && lean.contains("(«it's» : i)"));
    assert!(!coq.contains('\u{202e}') && !lean.contains('\u{202e}'));

    let text = "fof(c, conjecture, \"*)\" != \"\\\"\").";
    let problem = Problem::parse("(* \" -/\n.p", text.as_bytes()).unwrap();
    expect_loaded(&[theorem, super::theorem(&problem, "")]);
}

#[test]
fn the_name_of_a_theorem_must_suit_its_assistant() {
    let prove =
        |format, name| copcert(["prove", "examples/drinker.p", "--format", format, "--name", name]);
    prove("coq", "Pub").expect(0, "Theorem").says("\nTheorem Pub :");
    prove("lean", "Pub").expect(0, "Theorem").says("\ntheorem Pub\n");
    prove("coq", "from").expect(0, "Theorem");
    for (format, name) in
        [("coq", "fix"), ("coq", "NNPP"), ("lean", "from"), ("lean", "Or"), ("lean", "a b")]
    {
        prove(format, name).expect(2, "").says("cannot name a theorem");
    }
    let theorem = theorem(&Problem::read("examples/drinker.p").unwrap(), "");
    assert_eq!(
        export::coq(&theorem, Some("x.")),
        Err(export::ExportError::InvalidName("x.".into()))
    );
}
