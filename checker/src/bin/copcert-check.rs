//! Checks a certificate against a TPTP problem, with nothing but the trusted code.

use std::ffi::OsString;
use std::io::{Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

use copcert_checker::{Certificate, Problem, check};

const USAGE: &str = "Usage: copcert-check PROBLEM CERTIFICATE

Checks that CERTIFICATE is an LK proof of the TPTP file PROBLEM (- is standard input).
Exits with 0 if it is, 1 if it is not, and 2 if a file cannot be read.";

const SWAPPED: &str = "This is JSON. Give the problem first, and the certificate second.";

/// An SZS status, an exit code and a message.
type Failure = (String, u8, String);

fn run(problem: &Path, certificate: &Path) -> Result<&'static str, Failure> {
    let problem =
        Problem::read(problem).map_err(|error| match error.line_text().starts_with('{') {
            true => ("InputError".into(), 2, format!("{error}\n{SWAPPED}")),
            false => (format!("{:?}", error.kind()), 2, error.to_string()),
        })?;
    let certificate = Certificate::read(certificate)
        .map_err(|error| ("InputError".into(), 2, error.to_string()))?;
    let theorem = check(&problem, &certificate).map_err(|refusal| {
        ("VerifiedBad".into(), 1, format!("the certificate is refused: {refusal}"))
    })?;
    let status = if theorem.has_conjecture() { "Theorem" } else { "Unsatisfiable" };
    // The process is about to end, and freeing a long proof takes a sixth as long as checking it.
    std::mem::forget((problem, certificate, theorem));
    Ok(status)
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let (output, message, code) = match &arguments[..] {
        [flag] if flag == "--help" || flag == "-h" => (Some(USAGE.into()), None, 0),
        [flag] if flag == "--version" || flag == "-V" => {
            (Some(format!("copcert-check {}", env!("CARGO_PKG_VERSION"))), None, 0)
        }
        [problem, certificate] => {
            let name = Problem::name_of(problem.as_ref());
            let line = |status: &str| Some(format!("% SZS status {status} for {name}"));
            match run(problem.as_ref(), certificate.as_ref()) {
                Ok(status) => (line(status), None, 0),
                Err((status, code, message)) => (line(&status), Some(message), code),
            }
        }
        _ => (None, Some(USAGE.into()), 2),
    };
    // The exit code carries the verdict even if nobody is reading.
    let _ = message.map(|message| writeln!(stderr(), "{message}"));
    let _ = output.map(|output| writeln!(stdout(), "{output}"));
    ExitCode::from(code)
}
