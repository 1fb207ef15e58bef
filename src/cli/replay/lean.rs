//! Replays a script in Lean.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::Deserialize;

use super::process::{Copy, OUT_OF_TIME};
use super::{Script, Verdict};
use crate::cli::Failure;

/// Excluded middle and choice. A theorem may rest on whatever these do in the library at hand.
const CLASSICAL: [&str; 4] = ["em", "byContradiction", "choice", "choose_spec"];

#[derive(Deserialize)]
struct Message {
    severity: String,
    pos: Position,
    data: String,
}

#[derive(Deserialize)]
struct Position {
    line: usize,
}

pub fn find() -> Result<PathBuf, Failure> {
    which::which("lean").map_err(|_| {
        Failure::input("lean is not on the PATH: install Lean 4, for example with elan")
    })
}

/// The names in an answer to `#print axioms`.
fn axioms(answer: &str) -> Vec<&str> {
    let list = answer.split_once('[').map_or("", |(_, list)| list.trim_end().trim_end_matches(']'));
    list.split(',').map(str::trim).filter(|name| !name.is_empty()).collect()
}

pub fn replay(program: &Path, script: &Script, limit: Duration) -> Result<Verdict, Failure> {
    let (Script { text, name, .. }, broken) =
        (script, |error| Failure::file("run", program, error));
    // After an import, a script cannot do without the library and declare those names itself.
    let text = format!("import Init {text}\n");
    let first_question = text.matches('\n').count() + 1;
    let mut questions = format!("#check @_root_.{name}\n#print axioms _root_.{name}\n");
    questions.extend(CLASSICAL.map(|name| format!("#print axioms _root_.Classical.{name}\n")));
    // Lean refuses this attribute for an imported theorem, which might have the same name.
    let own_only = format!("attribute [pp_nodot] _root_.{name}\n");
    let copy = Copy::new("lean", &(text + &questions + &own_only)).map_err(broken)?;
    let Some(finished) = copy.run(Command::new(program).arg("--json"), limit).map_err(broken)?
    else {
        return Ok(Err(OUT_OF_TIME.into()));
    };

    let (mut messages, mut other) = (Vec::<Message>::new(), String::new());
    for line in finished.output.lines() {
        match serde_json::from_str(line) {
            Ok(message) => messages.push(message),
            Err(_) => other.extend([line, "\n"]),
        }
    }
    if let Some(Message { pos, data, .. }) = messages.iter().find(|it| it.severity == "error") {
        return Ok(Err(match pos.line < first_question {
            true => finished.complaint(&format!("line {}: {data}", pos.line)),
            false => format!("it declares no whole theorem {name} outside every namespace"),
        }));
    }
    if !finished.status.success() {
        return Ok(Err(finished.complaint(&other)));
    }
    let answers = (first_question..).take(questions.lines().count()).map(|line| {
        let answer = messages.iter().find(|it| it.pos.line == line && it.severity == "information");
        answer.map(|message| message.data.as_str())
    });
    let answers: Option<Vec<&str>> = answers.collect();
    let Some([statement, own, classical @ ..]) = answers.as_deref() else {
        return Ok(Err(format!("it ends before Lean is asked about {name}")));
    };
    let (own, allowed) =
        (axioms(own), classical.iter().flat_map(|it| axioms(it)).collect::<Vec<_>>());
    Ok(match own.iter().find(|axiom| !allowed.contains(axiom)) {
        Some(axiom) => Err(format!("{name} rests on {axiom}, which is assumed")),
        None => Ok(finished.proved(name, &own, statement.split_once(':').unwrap_or_default().1)),
    })
}
