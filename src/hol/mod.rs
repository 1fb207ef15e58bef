//! The HOL Light bridge: goals in its syntax become TFF0 problems, and the tactic is printed.

mod encoding;
mod lexer;
mod parser;
mod phrase;
mod types;
mod words;

use std::path::Path;

use copcert_checker::internal::{Source, with_large_stack};
use copcert_exporters::internal::{GOAL, HolGoal, READER, RULES, STATEMENT};

use crate::{Problem, ReadError, ReadErrorKind};

/// The problem of a first-order goal, and what the exporter needs to prove the goal itself.
pub fn read(source: &Source) -> Result<(Problem, HolGoal), ReadError> {
    with_large_stack(|| {
        let range = phrase::quotation(source)?;
        let mut types = types::Types::default();
        let mut tokens = lexer::tokens(source, range.clone())?;
        let quotation = words::respell(&source.text, range, &mut tokens);
        let term = parser::parse(source, tokens, &mut types)?;
        let (text, mut goal) = encoding::encode(source, &term, &types)?;
        goal.quotation = quotation;
        Ok((Problem::parse(&source.path, text.as_bytes())?, goal))
    })
}

fn needs_tactic(source: &Source, at: usize, what: &str) -> ReadError {
    let message = format!(
        "{what}, which only the tactic handles: use COPCERT_TAC inside HOL Light (see `copcert tactic`)"
    );
    source.error(ReadErrorKind::Inappropriate, at, message)
}

/// Every byte is escaped, so that no file name can end the string.
pub fn ocaml_string(path: &Path) -> String {
    let escape = |&byte: &u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).into()
        }
        _ => format!("\\{byte:03}"),
    };
    format!("\"{}\"", path.as_os_str().as_encoded_bytes().iter().map(escape).collect::<String>())
}

/// The file that defines `COPCERT_TAC`.
pub fn tactic() -> String {
    let origin = ocaml_string(&std::env::current_exe().unwrap_or_else(|_| "copcert".into()));
    let parts = [
        &format!(
            "(* The copcert {} tactic for HOL Light. Its interface is at the end of this file. *)\n",
            env!("CARGO_PKG_VERSION")
        ),
        include_str!("../../hol-light/load_unix.ml"),
        include_str!("../../hol-light/hammer/timer.ml"),
        include_str!("../../hol-light/signature.ml"),
        &format!("let origin = {origin}\n"),
        include_str!("../../hol-light/deadline.ml"),
        include_str!("../../hol-light/formula.ml"),
        include_str!("../../hol-light/instances.ml"),
        include_str!("../../hol-light/version1.ml"),
        include_str!("../../hol-light/lifting.ml"),
        include_str!("../../hol-light/prepare.ml"),
        include_str!("../../hol-light/cases.ml"),
        include_str!("../../hol-light/encode.ml"),
        include_str!("../../hol-light/countermodel.ml"),
        include_str!("../../hol-light/process.ml"),
        "let with_rules use =",
        RULES,
        READER,
        STATEMENT,
        "use start replay establish\n",
        "let rebuild types named given data =",
        "  with_rules (fun start replay _ -> start types named given; replay data)\n",
        "let establish_script_1 statement count names types premises data =",
        "  with_rules (fun _ replay establish ->",
        "    establish statement count names types premises (fun () -> replay data))\n",
        "let specialise_script =",
        GOAL,
        "specialise\n",
        include_str!("../../hol-light/tactic.ml"),
        include_str!("../../hol-light/hammer/toplevel.ml"),
        include_str!("../../hol-light/hammer/request.ml"),
        include_str!("../../hol-light/hammer/trial.ml"),
        include_str!("../../hol-light/hammer/procedures.ml"),
        include_str!("../../hol-light/hammer/openings.ml"),
        include_str!("../../hol-light/hammer/precedents.ml"),
        include_str!("../../hol-light/hammer/line.ml"),
        include_str!("../../hol-light/hammer/hammer.ml"),
        "end;;\n",
        include_str!("../../hol-light/interface.ml"),
        include_str!("../../hol-light/hammer/interface.ml"),
    ];
    parts.join("\n")
}
