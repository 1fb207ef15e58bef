//! Runs another prover, and certifies its answer. Nothing that it says is believed.

use std::io::{Read, Seek, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use copcert_checker::internal::{
    Input, Language, MAX_INPUT_BYTES, Signature, quote, spell, with_large_stack,
};

use copcert_exporters::internal::{as_written, declarations};

use super::Failure;
use super::arguments::{Prover, word};
use super::guard::{self, Supervised};
use crate::budget::Deadline;
use crate::certify::certify_ground;
use crate::instantiate::{Rounds, plain, restate, unused_theories};
use crate::{CertifyOptions, Derivation, Error, Outcome, Problem, Status};

const MAX_COMPLAINT_BYTES: u64 = 1000;

/// The problem as one file. Provers differ on several conjectures and on rare roles, so for them
/// the conjectures are joined and such roles become `axiom`.
pub fn tptp(problem: &Problem, is_for_prover: bool) -> String {
    let signature = &problem.store().signature;
    let mut text = String::new();
    if signature.has_datatype {
        text += "% The datatypes of the original are plain sorts here.\n";
    }
    let typings = declarations(signature, |symbol| spell(signature.symbol(symbol)));
    for (index, typing) in typings.iter().enumerate() {
        text += &format!("tff(type{index}, type, {typing}).\n");
    }
    let mut conjectures = problem.conjectures().to_vec();
    let is_closed = |input: &Input| matches!(input.language, Language::Fof | Language::Tff);
    if is_for_prover && conjectures.len() > 1 && conjectures.iter().all(is_closed) {
        let parts: Vec<String> =
            conjectures.iter().map(|input| format!("({})", input.text)).collect();
        let language = if signature.is_many_sorted() { Language::Tff } else { Language::Fof };
        conjectures = vec![Input { text: parts.join(" & "), language, ..conjectures.remove(0) }];
    }
    let line = |input: &Input| {
        let is_common = input.role.ends_with("conjecture") || input.role == "hypothesis";
        let role = if is_for_prover && !is_common { "axiom" } else { &input.role };
        format!(
            "{}({}, {}, {}).\n",
            input.language.keyword(),
            quote(&input.name),
            role,
            as_written(input)
        )
    };
    let axioms = problem.polymorphic_axioms().iter().chain(problem.axioms());
    text + &axioms.chain(&conjectures).map(line).collect::<String>()
}

struct Printed {
    output: Vec<u8>,
    /// The start of its standard error.
    complaint: Vec<u8>,
}

/// Only options that old and new releases share. The prover's own time limit ends it even if this
/// process is killed, and its own memory limit lets it plan for that.
fn arguments(prover: Prover, time: Duration, mebibytes: u32) -> Vec<String> {
    let seconds = time.as_secs() + 2;
    let words = match prover {
        Prover::Eprover => format!(
            "--auto --silent --proof-object --tstp-format --cpu-limit={seconds} --memory-limit={mebibytes}"
        ),
        Prover::Vampire => format!(
            "--input_syntax tptp --proof tptp --time_limit {seconds} --memory_limit {mebibytes}"
        ),
    };
    words.split(' ').map(String::from).collect()
}

/// How provers, their runtimes and the loader say that they got no more memory, in lower case.
const OUT_OF_MEMORY: [&str; 10] = [
    "out of memory",
    "memory limit exceeded",
    "limit exceeded (memory)",
    "insufficient system memory",
    "memory exhausted",
    "cannot allocate",
    "bad_alloc",
    "memory allocation",
    "memoryerror",
    "failed to map segment",
];

/// With less, a prover may be ended while it is loaded, before it can say why.
const MEBIBYTES_TO_START: u32 = 32;

/// What the prover prints before it ends, or none if the time runs out first.
fn run(
    problem: &str,
    prover: Prover,
    time: Duration,
    mebibytes: u32,
) -> Result<Option<Printed>, Failure> {
    let name = word(prover);
    let program = which::which(&name).map_err(|_| {
        Failure::input(format!("{name} is not on the PATH: install it, or leave out --with"))
    })?;
    let broken = |error| Failure::file("run", &program, error);
    let mut input = tempfile::tempfile().map_err(broken)?;
    input.write_all(problem.as_bytes()).and_then(|()| input.rewind()).map_err(broken)?;
    let mut command = Command::new(&program);
    command.args(arguments(prover, time, mebibytes));
    guard::limit_child_memory(&mut command, mebibytes);
    let mut child =
        Supervised::spawn(command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::piped()))
            .map_err(broken)?;
    let output = collect(child.0.stdout.take(), MAX_INPUT_BYTES);
    let complaint = collect(child.0.stderr.take(), MAX_COMPLAINT_BYTES);
    let output = output.recv_timeout(time).ok();
    drop(child);
    Ok(output.map(|output| Printed {
        output,
        complaint: complaint.recv_timeout(Duration::from_millis(20)).unwrap_or_default(),
    }))
}

/// Sends the first bytes of a pipe, and drains the rest so that its writer never waits.
fn collect(pipe: Option<impl Read + Send + 'static>, limit: u64) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (Some(mut pipe), mut bytes) = (pipe, Vec::new()) else { return };
        let _ = pipe.by_ref().take(limit).read_to_end(&mut bytes);
        let _ = sender.send(bytes);
        let _ = std::io::copy(&mut pipe, &mut std::io::sink());
    });
    receiver
}

/// A prover gets no polymorphism and no arithmetic, since no step with either could be certified.
pub fn prove(
    problem: &Problem,
    prover: Prover,
    time: Duration,
    mebibytes: u32,
) -> Result<Outcome, Failure> {
    if !problem.has_theory() {
        return prove_text(problem, (&tptp(problem, true), None), prover, time, mebibytes);
    }
    with_large_stack(|| {
        let deadline = Deadline::after(time);
        let Ok(ground) = Rounds::for_one_run(problem, &deadline) else {
            return Ok(Outcome::without_proof(Status::Timeout, Vec::new()));
        };
        let plain = plain(&ground)?;
        let text = (plain.text.as_str(), Some(plain.signature));
        let mut outcome = prove_text(&ground, text, prover, deadline.remaining(), mebibytes)?;
        let theories = unused_theories(problem);
        match outcome.proof.take() {
            Some(proof) => outcome.proof = Some(restate(problem, &ground, proof)?),
            None if outcome
                .remarks
                .iter()
                .any(|it| theories.iter().any(|own| it.contains(own))) => {}
            None => outcome.remarks.extend(theories),
        }
        Ok(outcome)
    })
}

/// The text of the problem comes with its signature, if it spells that in another way.
fn prove_text(
    problem: &Problem,
    (written, spelling): (&str, Option<Signature>),
    prover: Prover,
    time: Duration,
    mebibytes: u32,
) -> Result<Outcome, Failure> {
    let (start, name) = (Instant::now(), word(prover));
    let no_proof = |status, remark| Ok(Outcome::without_proof(status, vec![remark]));
    let Some(Printed { output, complaint }) = run(written, prover, time, mebibytes)? else {
        return no_proof(Status::Timeout, format!("{name} gave no answer in time"));
    };
    let text = String::from_utf8_lossy(&output);
    let claim = text.split("SZS status ").nth(1).and_then(|rest| rest.split_whitespace().next());
    let Some(claim @ ("Theorem" | "Unsatisfiable" | "ContradictoryAxioms")) = claim else {
        let complaint = String::from_utf8_lossy(&complaint);
        let all_said = format!("{text}\n{complaint}").to_lowercase();
        if claim == Some("MemoryOut")
            || (all_said.trim().is_empty() && mebibytes < MEBIBYTES_TO_START)
            || OUT_OF_MEMORY.iter().any(|words| all_said.contains(words))
        {
            let remark =
                format!("{name} ran out of memory under a --memory-limit of {mebibytes} MiB");
            return no_proof(Status::ResourceOut, remark);
        }
        // Vampire complains on standard output, of an unknown option for one.
        let complaint = match claim.is_none() && complaint.trim().is_empty() {
            true => text.trim().chars().take(MAX_COMPLAINT_BYTES as usize).collect(),
            false => complaint,
        };
        let said = claim.map_or("ended with no answer".into(), |claim| {
            format!("answered {claim}, which comes with no proof to check")
        });
        // It speaks of the formulas that it was given, which say less than such a problem does.
        let is_beside_the_point =
            problem.has_theory() && claim.is_some_and(|it| it.ends_with("Satisfiable"));
        let said = if is_beside_the_point { "found no proof".into() } else { said };
        let quoted: String = complaint
            .lines()
            .map(|line| format!("\n  {}", line.replace(char::is_control, " ")))
            .collect();
        return no_proof(Status::GaveUp, format!("{name} {said}{quoted}"));
    };
    let options = CertifyOptions {
        time_limit: time.saturating_sub(start.elapsed()),
        ..CertifyOptions::default()
    };
    let certified = Derivation::parse(&name, &output)
        .map_err(Error::Read)
        .and_then(|derivation| certify_ground(problem, &derivation.spelt_as(spelling), &options));
    match certified {
        Ok(Outcome { proof: Some(mut proof), .. }) => {
            proof.strategy = Some(name);
            Ok(Outcome::proved(proof))
        }
        Ok(Outcome { status: Status::Timeout, .. }) => {
            no_proof(Status::Timeout, format!("{name} answered {claim}, but too late to certify"))
        }
        Ok(outcome) => no_proof(
            Status::GaveUp,
            format!(
                "{name} answered {claim}, but its proof is {}:\n{}",
                outcome.status,
                outcome.remarks.join("\n")
            ),
        ),
        Err(Error::Read(error)) => no_proof(
            Status::GaveUp,
            format!("{name} answered {claim}, but its proof is unreadable: {error}"),
        ),
        Err(error) => Err(error.into()),
    }
}
