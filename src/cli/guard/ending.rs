//! The one status line that the process owes, and its exit.

use std::fmt;
use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::children;
use crate::Status;

static NAME: OnceLock<String> = OnceLock::new();
static REMARKS: OnceLock<Vec<String>> = OnceLock::new();
static IS_ANSWERED: AtomicBool = AtomicBool::new(false);

pub struct StatusLine<'a> {
    pub status: Status,
    pub name: &'a str,
}

impl StatusLine<'_> {
    pub fn parse(line: &str) -> Option<StatusLine<'_>> {
        let (status, name) = line.strip_prefix("% SZS status ")?.split_once(" for ")?;
        Some(StatusLine { status: serde_json::from_value(status.into()).ok()?, name })
    }
}

impl fmt::Display for StatusLine<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "% SZS status {} for {}", self.status, self.name)
    }
}

pub fn exit_code(status: Status) -> i32 {
    match status {
        Status::Theorem | Status::Unsatisfiable | Status::VerifiedGood => 0,
        Status::SyntaxError | Status::InputError | Status::Inappropriate => 2,
        Status::Error => 3,
        _ => 1,
    }
}

/// From now on the process owes a status line for this name.
pub fn answer_for(name: String) {
    NAME.get_or_init(|| name);
    // Standard output allocates on first use, which must not be when memory has run out.
    let _ = std::io::stdout().flush();
}

/// These are said if the time limit cuts the process off.
pub fn remark_on_timeout(remarks: Vec<String>) {
    REMARKS.get_or_init(|| remarks);
}

pub fn name() -> &'static str {
    NAME.get().map_or("", String::as_str)
}

/// Takes the right to print the status line. If it is gone, the process is about to end.
pub fn claim_answer() {
    while IS_ANSWERED.swap(true, Relaxed) {
        std::thread::park();
    }
}

/// Ends with this status, unless an answer is already on its way. It does not allocate.
pub fn interrupt(status: Status) {
    if !IS_ANSWERED.swap(true, Relaxed) {
        if let Some(name) = NAME.get() {
            let _ = writeln!(std::io::stdout(), "{}", StatusLine { status, name });
        }
        if status == Status::ResourceOut {
            let _ = writeln!(std::io::stderr(), "memory ran out, or passed --memory-limit");
        }
        for remark in REMARKS.get().into_iter().flatten().filter(|_| status == Status::Timeout) {
            let _ = writeln!(std::io::stderr(), "{remark}");
        }
        exit(exit_code(status));
    }
}

pub fn exit(code: i32) -> ! {
    children::kill_all();
    std::process::exit(code)
}
