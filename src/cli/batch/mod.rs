//! Many problems at once. Each runs in a process of its own, so none can harm the rest.

mod entries;
mod results;

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Batch, Format, word};
use super::guard::{self, Supervised};
use super::input::{load_model, read_file};
use super::{Failure, note, print};
use crate::{Experience, Model, Options, Status};
use entries::Entry;
use results::{Journal, Record};

const CERTIFICATES: &str = "certificates";
const EXPERIENCE: &str = "experience";
const EXPORTS: &str = "exports";

/// The options that go to each `prove`, or to each `certify`.
fn settings(batch: &Batch, is_proof: bool) -> Vec<OsString> {
    let mut settings: Vec<OsString> = Vec::new();
    let mut add = |flag: &str, value: Option<OsString>| {
        settings.extend(value.into_iter().flat_map(|value| [flag.into(), value]))
    };
    add("--time-limit", batch.limits.time_limit.map(|time| time.as_secs_f64().to_string().into()));
    add("--memory-limit", Some(batch.limits.memory_limit.to_string().into()));
    add("--format", batch.format.map(|format| word(format).into()));
    if is_proof {
        settings.extend(batch.strict.then(|| "--strict".into()));
        return settings;
    }
    batch
        .search
        .strategies
        .iter()
        .for_each(|strategy| add("--strategy", Some(strategy.to_string().into())));
    add("--model", batch.search.model.as_ref().map(|model| Path::new(".").join(model).into()));
    add("--with", batch.search.with.map(|prover| word(prover).into()));
    add("--input", batch.input.map(|kind| word(kind).into()));
    add("--seed", Some(batch.search.seed.to_string().into()));
    settings
}

/// What a result depends on, besides its file.
fn describe(batch: &Batch, is_proof: bool) -> String {
    let mut settings = settings(batch, is_proof);
    let problems = batch.problems.iter().filter(|_| is_proof);
    settings.extend(problems.flat_map(|folder| ["--problems".into(), folder.into()]));
    settings.join(" ".as_ref()).to_string_lossy().into()
}

fn extension(format: Format) -> &'static str {
    match format {
        Format::HolLight => "ml",
        Format::Tstp => "s",
        Format::Html => "html",
        Format::Problem => "p",
        Format::Lk | Format::Tableau | Format::TacticData => "txt",
    }
}

fn attempt(batch: &Batch, entry: &Entry) -> Result<Record, Failure> {
    let file = |folder: &str, extension: &str| format!("{folder}/{}.{extension}", entry.name);
    // With ./ before it, no path looks like an option.
    let out = Path::new(".").join(&batch.out);
    let settings = settings(batch, entry.is_proof);
    let broken = |error| {
        Failure::new(Status::Error, format!("cannot start a process for {}: {error}", entry.name))
    };
    let mut command = Command::new(std::env::current_exe().map_err(broken)?);
    command
        .arg(if entry.is_proof { "certify" } else { "prove" })
        .arg(Path::new(".").join(&entry.path))
        .args(&settings);
    command
        .arg("--certificate")
        .arg(out.join(file(CERTIFICATES, "json")))
        .arg("--record")
        .arg(out.join(file(EXPERIENCE, "json")));
    if let Some(format) = batch.format {
        command.arg("--output").arg(out.join(file(EXPORTS, extension(format))));
    }
    if let Some(folder) = batch.problems.as_ref().filter(|_| entry.is_proof) {
        command.arg("--problem").arg(
            Path::new(".")
                .join(folder)
                .join(entry.path.with_extension("p").file_name().unwrap_or_default()),
        );
    }
    let start = Instant::now();
    let mut child = Supervised::spawn(
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()),
    )
    .map_err(broken)?;
    // Standard output is two short lines, so it can wait while standard error is drained.
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let _ = child.0.stderr.take().map(|mut pipe| pipe.read_to_end(&mut errors));
    let _ = child.0.stdout.take().map(|mut pipe| pipe.read_to_end(&mut output));
    let exit = child.0.wait().map_err(broken)?;
    let (output, mut message) =
        (String::from_utf8_lossy(&output), String::from_utf8_lossy(&errors).trim().to_string());
    let status = output
        .split(' ')
        .nth(3)
        .and_then(|status| serde_json::from_value(status.into()).ok())
        .unwrap_or_else(|| {
            message = format!("the process ended with no answer ({exit}) {message}").trim().into();
            // The system kills a process when memory runs out.
            if exit.to_string().contains("SIGKILL") { Status::ResourceOut } else { Status::Error }
        });
    // A full disk concerns every file, but a name that is too long only this one.
    if message.starts_with("cannot write") && !message.contains("name too long") {
        return Err(Failure::input(message));
    }
    Ok(Record {
        version: results::VERSION,
        problem: entry.name.clone(),
        path: entry.path.to_string_lossy().into(),
        settings: describe(batch, entry.is_proof),
        status,
        seconds: (start.elapsed().as_secs_f64() * 1e4).round() / 1e4,
        certificate: (guard::exit_code(status) == 0).then(|| file(CERTIFICATES, "json")),
        message: Some(message).filter(|message| !message.is_empty()),
        details: output
            .lines()
            .nth(1)
            .and_then(|line| serde_json::from_str(line).ok())
            .unwrap_or_default(),
    })
}

pub fn run(batch: &Batch) -> Result<(), Failure> {
    let model = batch.search.model.as_deref().map(load_model).transpose()?;
    Options { strategies: batch.search.strategies.clone(), model, ..Options::default() }
        .validate()?;
    let entries = entries::collect(&batch.paths, batch.list.as_deref(), &batch.out)?;
    for folder in [CERTIFICATES, EXPERIENCE]
        .into_iter()
        .chain(batch.format.map(|_| EXPORTS))
        .map(|folder| batch.out.join(folder))
    {
        std::fs::create_dir_all(&folder).map_err(|error| Failure::file("make", &folder, error))?;
    }
    let journal = Mutex::new(Journal::open(&batch.out, batch.shard)?);
    let done = results::read(&batch.out)?;
    let (index, count) = batch.shard.unwrap_or((1, 1));
    let mut pending = Vec::new();
    for entry in entries.iter().skip(index - 1).step_by(count) {
        match done.get(&entry.name) {
            None => pending.push(entry),
            Some(Record { path, .. }) if !entry.is_at(path.as_ref()) => {
                let reason = format!(
                    "it has a result for {path}, another file of the same name: choose another folder"
                );
                return Err(Failure::file("resume from", &batch.out, reason));
            }
            Some(record) if record.settings == describe(batch, entry.is_proof) => {}
            Some(Record { path, settings, .. }) => {
                let reason = format!(
                    "it has a result for {path} with other settings ({settings}): choose another folder"
                );
                return Err(Failure::file("resume from", &batch.out, reason));
            }
        }
    }

    let style = ProgressStyle::with_template("{bar:40} {pos}/{len}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let (progress, next) =
        (ProgressBar::new(pending.len() as u64).with_style(style), AtomicUsize::new(0));
    let work = || -> Result<(), Failure> {
        while let Some(entry) = pending.get(next.fetch_add(1, Ordering::Relaxed)) {
            let record = attempt(batch, entry)?;
            journal.lock().expect("a panic ends the process").append(&record)?;
            if batch.stats {
                progress.suspend(|| {
                    note(&format!(
                        "{}: {} in {} s\n{}",
                        record.problem, record.status, record.seconds, record.details
                    ))
                });
            }
            progress.inc(1);
        }
        Ok(())
    };
    let jobs = batch
        .jobs
        .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
    std::thread::scope(|scope| {
        let stop_others = |_: &Failure| next.store(pending.len(), Ordering::Relaxed);
        let workers: Vec<_> = (0..jobs.min(pending.len()))
            .map(|_| scope.spawn(move || work().inspect_err(stop_others)))
            .collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("a panic ends the process"))
    })?;
    progress.finish_and_clear();
    summary(std::slice::from_ref(&batch.out))
}

pub fn summary(folders: &[PathBuf]) -> Result<(), Failure> {
    let mut records = Vec::new();
    for folder in folders {
        records.extend(results::read(folder)?.into_values());
    }
    let mut counts = std::collections::BTreeMap::<Status, usize>::new();
    records.iter().for_each(|record| *counts.entry(record.status).or_default() += 1);
    let mut times: Vec<f64> = records
        .iter()
        .filter(|record| record.certificate.is_some())
        .map(|record| record.seconds)
        .collect();
    times.sort_by(f64::total_cmp);
    let mut text: String =
        counts.iter().map(|(status, count)| format!("{count:>7}  {status}\n")).collect();
    text += &format!("{} of {} have a checked proof", times.len(), records.len());
    text += &times
        .get(times.len() / 2)
        .map_or("\n".into(), |median| format!(", in a median of {median:.3} s\n"));
    print(&text)
}

pub fn train(folders: &[PathBuf], model: &Path) -> Result<(), Failure> {
    let mut experiences = Vec::new();
    for folder in folders {
        for record in results::read(folder)?.values().filter(|record| record.certificate.is_some())
        {
            let path = folder.join(EXPERIENCE).join(format!("{}.json", record.problem));
            if path.exists() {
                experiences.push(
                    Experience::from_json(&read_file(&path)?)
                        .map_err(|error| Failure::file("learn from", &path, error))?,
                );
            }
        }
    }
    if experiences.is_empty() {
        return Err(Failure::input(
            "there is nothing to learn from: no proof in these folders was found by a search on clauses",
        ));
    }
    guard::write_file(model, &Model::train(&experiences).to_json())
        .map_err(|error| Failure::file("write", model, error))?;
    note(&format!("Learnt from {} proofs.", experiences.len()));
    Ok(())
}
