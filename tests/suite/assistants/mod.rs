//! Exports before the real Coq and the real Lean.

mod proofs;
mod replay;
mod statements;

use std::process::Command;

use copcert::{Theorem, export};

use crate::support::{Answer, BINARY, Scratch, run};

type Exporter = fn(&Theorem, Option<&str>) -> Result<String, export::ExportError>;

/// The extension of each assistant's files, and its exporter.
const ASSISTANTS: [(&str, Exporter); 2] = [("v", export::coq), ("lean", export::lean)];

/// A `PATH` with copcert and the Lean that `tests/run` installs.
fn search_path() -> String {
    let copcert = std::path::Path::new(BINARY).parent().unwrap().display();
    let others = std::env::var("PATH").unwrap();
    format!("{copcert}:{others}:{}/target/tools/lean/bin", env!("CARGO_MANIFEST_DIR"))
}

fn replay<Word: AsRef<str>>(arguments: &[Word]) -> Answer {
    let arguments = arguments.iter().map(AsRef::as_ref);
    run(Command::new(BINARY).arg("replay").args(arguments).env("PATH", search_path()))
}

/// Has each assistant load all the theorems. They share a file, which saves starting it for each.
#[track_caller]
fn expect_loaded(theorems: &[Theorem]) {
    let scratch = Scratch::new();
    for (extension, export) in ASSISTANTS {
        let scripts = theorems.iter().enumerate();
        let scripts = scripts.map(|(at, it)| export(it, Some(&format!("exported{at}"))).unwrap());
        let text: String = scripts.collect();
        let answer = replay(&[scratch.write(&format!("all.{extension}"), &text)]);
        let line = answer.output.split("FAILED: line ").nth(1).and_then(|it| it.split(':').next());
        let line: usize = line.map_or(0, |line| line.parse().unwrap());
        let before: Vec<&str> = text.lines().take(line).skip(line.saturating_sub(40)).collect();
        assert_eq!(answer.code, Some(0), "{}\n{answer:?}", before.join("\n"));
        answer.says("proved exported0");
    }
}

fn theorem(problem: &copcert::Problem, words: &str) -> Theorem {
    copcert::check(problem, crate::support::proof(problem, words).certificate()).unwrap()
}
