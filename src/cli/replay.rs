//! Runs scripts in a real HOL Light, which is loaded once and forked for each.

use std::io::{BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use copcert_exporters::internal::ESTABLISH;

use super::arguments::Replay;
use super::guard::{self, Supervised};
use super::input::read_file;
use super::{Failure, note, print};
use crate::hol::{ocaml_string, tactic};

const DRIVER: &str = include_str!("../../hol-light/replay.ml");

const ADVICE: &str = "on Debian or Ubuntu install the packages hol-light and libnum-ocaml-dev, or else set HOLLIGHT_DIR to a HOL Light that is built";

/// `hol.sh` runs the toplevel as the argument of `$LINE_EDITOR`, or of `ledit` if that is empty.
fn without_line_editor(launcher: &Path) -> Command {
    let mut command = Command::new(launcher);
    command.env("LINE_EDITOR", "env");
    command
}

fn hol_light() -> Result<Command, Failure> {
    let missing = |what: String| Failure::input(format!("{what}: {ADVICE}"));
    let folder = match std::env::var_os("HOLLIGHT_DIR") {
        Some(folder) => PathBuf::from(folder),
        None => {
            let program = which::which("hol-light")
                .or_else(|_| which::which("hol.sh"))
                .map_err(|_| missing("HOL Light is not on the PATH".into()))?;
            // Debian's launcher adds a line editor, which merges the verdicts into standard output.
            let program = std::fs::canonicalize(&program).unwrap_or(program);
            let folder = program.with_file_name("../share/hol-light");
            if !folder.join("hol.ml").is_file() {
                return Ok(without_line_editor(&program));
            }
            folder
        }
    };
    if !folder.join("hol.ml").is_file() {
        return Err(missing(format!("there is no hol.ml in HOLLIGHT_DIR, {}", folder.display())));
    }
    if let Ok(launcher) = which::which(folder.join("hol.sh")) {
        return Ok(without_line_editor(&launcher));
    }
    let toplevel = which::which(folder.join("ocaml")).or_else(|_| which::which("ocaml"));
    let mut command =
        Command::new(toplevel.map_err(|_| missing("there is no OCaml toplevel".into()))?);
    command.arg("-init").arg(folder.join("hol.ml"));
    Ok(command)
}

/// The name that the script's first `let` binds.
fn theorem_name(path: &Path, text: &str) -> Result<String, Failure> {
    let name = text
        .lines()
        .find_map(|line| line.strip_prefix("let "))
        .and_then(|rest| rest.split([' ', '=']).next());
    let is_name = |name: &&str| {
        !name.is_empty()
            && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_'".contains(letter))
    };
    name.filter(is_name)
        .map(String::from)
        .ok_or_else(|| Failure::file("replay", path, "no line starts with `let NAME =`"))
}

pub fn run(arguments: &Replay) -> Result<(), Failure> {
    // What HOL Light prints and what a script prints go to standard output; verdicts do not.
    let token = format!("copcert-{:016x}", fastrand::u64(..));
    let mut commands = format!("{DRIVER}\nCopcert_replay.ready \"{token}\";;\n");
    let mut has_tactic = false;
    for script in &arguments.scripts {
        let text = copcert_checker::internal::decode(&read_file(script)?);
        if text.contains(ESTABLISH) && !std::mem::replace(&mut has_tactic, true) {
            commands += &tactic();
        }
        let (name, seconds) =
            (theorem_name(script, &text)?, arguments.time_limit.as_secs_f64().ceil());
        commands += &format!(
            "Copcert_replay.run \"{token}\" {seconds} {} \"{name}\";;\n",
            ocaml_string(script)
        );
    }
    let broken = |error| Failure::input(format!("cannot run HOL Light: {error}: {ADVICE}"));
    let mut input = tempfile::tempfile().map_err(broken)?;
    input.write_all(commands.as_bytes()).and_then(|()| input.rewind()).map_err(broken)?;
    let mut child =
        Supervised::spawn(hol_light()?.stdin(input).stdout(Stdio::null()).stderr(Stdio::piped()))
            .map_err(broken)?;
    note("Loading HOL Light, which takes a few minutes.");

    let lines = child
        .0
        .stderr
        .take()
        .into_iter()
        .flat_map(|errors| BufReader::new(errors).split(b'\n').map_while(Result::ok));
    let mut verdicts = lines.filter_map(|line| {
        Some(String::from_utf8_lossy(&line).split_once(&token)?.1.trim().to_string())
    });
    if verdicts.next().as_deref() != Some("ready") {
        return Err(Failure::input(format!("HOL Light did not load: {ADVICE}")));
    }
    let mut failures = 0;
    for script in &arguments.scripts {
        let verdict = verdicts.next().unwrap_or_else(|| "FAILED: HOL Light ended".into());
        failures += usize::from(!verdict.starts_with("proved"));
        print(&format!("{}: {verdict}\n", script.display()))?;
    }
    note(&format!(
        "{} of {} scripts gave their theorem.",
        arguments.scripts.len() - failures,
        arguments.scripts.len()
    ));
    guard::exit(i32::from(failures > 0))
}
