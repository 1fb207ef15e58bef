//! The binary's half of the hammer, on requests that are written by hand.

use std::fs::File;
use std::process::Command;

use crate::support::{Answer, BINARY, Scratch, run};

/// `P` is polymorphic, and `Q`, `R` and `c` are about numbers.
const DECLARATIONS: &str = "type 1 'bool\ntype 2 'num\ntype-variable 3 'A\ntype 4 'fun 2 1
type 5 'fun 3 1\ntype 6 'fun 1 1\ntype 7 'fun 1 6\nconstant 10 '==> 7\nconstant 11 'P 5
constant 12 'P 4\nconstant 13 'Q 4\nconstant 14 'R 4\nconstant 15 'c 2\nvariable 16 'x 3
variable 17 'n 2\n";

fn converse(words: &[&str], lines: &str) -> Answer {
    let scratch = Scratch::new();
    let request = File::open(scratch.write("request", format!("{DECLARATIONS}{lines}"))).unwrap();
    run(Command::new(BINARY).arg("hammer").args(words).stdin(request))
}

fn ask(lines: &str) -> Answer {
    converse(&["--jobs", "2"], lines)
}

const THEOREMS: &str = "theorem ALL_P 0 0 @ 11 16\ntheorem R_Q 0 0 @ @ 10 @ 14 17 @ 13 17
theorem P_Q 0 0 @ @ 10 @ 12 17 @ 13 17\ngoal @ 14 15\n";

#[test]
fn the_lemmas_of_each_case_are_found_at_its_types() {
    let openings = "opening 4\ncase @ 14 15\nopening 1\ncase @ 12 15\ncase @ 13 15";
    let answer = ask(&format!("{THEOREMS}{openings}\nsearch 600\n"));
    let lines: Vec<&str> = answer.output.lines().collect();
    assert_eq!([lines[0], lines[1], lines[3]], ["opening 1", "case ALL_P", "end"]);
    assert!(["case ALL_P P_Q", "case P_Q ALL_P"].contains(&lines[2]), "{lines:?}");
}

#[test]
fn a_case_that_is_too_deep_costs_only_its_opening() {
    let openings = format!("opening 9\ncase{} 15\nopening 1\ncase @ 12 15", " @ 13".repeat(5_000));
    assert_eq!(
        ask(&format!("{THEOREMS}{openings}\nsearch 600\n")).output,
        "opening 1\ncase ALL_P\nend\n"
    );
}

#[test]
fn a_search_remembers_the_proofs_of_earlier_ones() {
    let search = |seconds: u32| format!("opening 1\ncase @ 12 15\nsearch {seconds}\n");
    let answer = ask(&format!("{THEOREMS}{}", [0, 600, 0].map(search).concat()));
    assert_eq!(answer.output, format!("end\n{}", "opening 0\ncase ALL_P\nend\n".repeat(2)));
}

const SOURCE: &str = "let OLD = prove(`A`, (* A *)\n X_TAC[B] THEN Y_TAC);;\nlet NEW = 1;;\n";

/// `OLD` is like the goal, and its proof names `B`.
fn with_source(source: &[u8], newest: usize, words: &[&str]) -> String {
    let scratch = Scratch::new();
    let path = scratch.write("a file.ml", source);
    let lines = format!(
        "constant 18 'S 4\nfile 20 {path}\ntheorem B 0 0 @ 18 17\ntheorem A 0 0 @ 14 17
theorem OLD 20 1 @ 13 17\nnewest 20 {newest}\ngoal @ 13 15\nadvise\n"
    );
    converse(words, &lines).output
}

#[test]
fn a_loaded_proof_teaches_but_the_running_one_does_not() {
    let [loaded, running] = [3, 1].map(|newest| with_source(SOURCE.as_bytes(), newest, &[]));
    assert!(loaded.starts_with("promising OLD B A\n"), "{loaded}");
    assert!(loaded.ends_with("closer Y_TAC\nscript\nstep X_TAC[B]\nstep Y_TAC\nend\n"), "{loaded}");
    assert_eq!(running, with_source(b"", 1, &[]));
    assert!(!running.contains("TAC"), "{running}");
}

#[test]
fn a_source_is_read_in_any_encoding() {
    let wide = SOURCE.replace('\n', "\r\n");
    let wide: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(with_source(&wide, 3, &[]), with_source(SOURCE.as_bytes(), 3, &[]));
}

#[test]
fn training_learns_from_the_files_that_are_not_held_out() {
    let knows_features = |words: &[&str]| {
        let learnt = with_source(SOURCE.as_bytes(), 3, words);
        serde_json::from_str::<serde_json::Value>(&learnt).unwrap()["lemmas"]["features"] != ""
    };
    assert!(knows_features(&["--train"]) && !knows_features(&["--train", "a file.ml"]));
}

#[test]
fn a_request_that_cannot_be_read_is_refused() {
    for line in [
        "goal @ 12",
        "goal 99",
        "goal 15 15",
        "case 15",
        "nonsense",
        "file 1 \\9\\",
        "search -1",
        "search inf",
    ] {
        let answer = ask(line);
        assert_eq!(answer.code, Some(2), "{line}");
        answer.says("line 16 of the hammer's request");
    }
    ask("advise").says("has no goal");
    ask(&format!("{THEOREMS}search 0\ntheorem LATE 0 0 @ 11 16")).says("line 21 of the hammer's");
    ask(&format!("goal{}", " @ 13".repeat(5_000))).says("nested more than 2000 deep");
}
