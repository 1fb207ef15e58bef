//! The results of a batch: one line of JSON for each problem, and one file for each shard.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use copcert_checker::internal::decode;
use serde::{Deserialize, Serialize};

use crate::Status;
use crate::cli::Failure;
use crate::cli::details::Details;
use crate::cli::input::read_file;

pub const VERSION: u32 = 1;

/// The folders beside the results.
pub const CERTIFICATES: &str = "certificates";
pub const EXPERIENCE: &str = "experience";
pub const EXPORTS: &str = "exports";

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    pub problem: String,
    pub path: String,
    pub settings: String,
    pub status: Status,
    pub seconds: f64,
    /// Relative to the batch's folder.
    pub certificate: Option<String>,
    pub message: Option<String>,
    #[serde(flatten)]
    pub details: Details,
}

impl Record {
    /// Release 0.1.0 wrote a result for a worker that was told to end. A later one replaces it.
    pub fn is_of_stopped_worker(&self) -> bool {
        let message = self.message.as_deref().filter(|_| self.status == Status::Error);
        let exit = message.and_then(|text| text.strip_prefix("the process ended with no answer"));
        exit.is_some_and(|exit| {
            ["SIGTERM", "SIGINT", "SIGHUP"].iter().any(|name| exit.contains(name))
        })
    }
}

/// The length of the whole lines. A run that is killed can leave part of one after them.
fn whole_lines(text: &str) -> usize {
    let start = text.rfind('\n').map_or(0, |newline| newline + 1);
    if serde_json::from_str::<Record>(&text[start..]).is_ok() { text.len() } else { start }
}

/// The records of all the shards in a folder, by problem.
pub fn read(folder: &Path) -> Result<BTreeMap<String, Record>, Failure> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let entries = folder.read_dir().map_err(|error| Failure::file("read", folder, error))?;
    let is_journal = |path: &PathBuf| {
        path.file_name()
            .and_then(|name| name.to_str())
            .is_some_and(|name| name.starts_with("results") && name.ends_with(".jsonl"))
    };
    let journals: std::collections::BTreeSet<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(is_journal).collect();
    if journals.is_empty() {
        return Err(Failure::file("read", folder, "it has no results.jsonl from copcert batch"));
    }
    let mut records = BTreeMap::new();
    for path in journals {
        let text = decode(&read_file(&path)?);
        for (line, number) in
            text[..whole_lines(&text)].lines().zip(1..).filter(|(line, _)| !line.trim().is_empty())
        {
            let refuse =
                |reason: String| Failure::input(format!("{}:{number}: {reason}", path.display()));
            let damaged = |error: serde_json::Error| {
                // To the JSON reader, each line is the first.
                let place = format!(" at line 1 column {}", error.column());
                let cause = error.to_string().replace(&place, "");
                Failure::input(format!(
                    "{}:{number}:{}: this is no result: {cause}",
                    path.display(),
                    error.column()
                ))
            };
            let Header { version } = serde_json::from_str(line).map_err(damaged)?;
            if version != VERSION {
                return Err(refuse(format!(
                    "it has version {version}, and this copcert reads version {VERSION}"
                )));
            }
            let record: Record = serde_json::from_str(line).map_err(damaged)?;
            if records.get(&record.problem).is_none_or(Record::is_of_stopped_worker) {
                records.insert(record.problem.clone(), record);
            }
        }
    }
    Ok(records)
}

/// The file that this run appends to. It is locked, so two runs cannot double a result.
pub struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    pub fn open(folder: &Path, shard: Option<(usize, usize)>) -> Result<Journal, Failure> {
        let path = folder.join(shard.map_or("results.jsonl".into(), |(index, count)| {
            format!("results-{index}-of-{count}.jsonl")
        }));
        let unwritable = |error| Failure::file("write", &path, error);
        let mut file = File::options().create(true).append(true).open(&path).map_err(unwritable)?;
        // Some cluster file systems have no locks, and that is no reason to stop.
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(Failure::file("write", &path, "another batch is writing it"));
        }
        let bytes = read_file(&path)?;
        let text = decode(&bytes);
        let mut whole = text[..whole_lines(&text)].to_string();
        whole.extend((!whole.is_empty() && !whole.ends_with('\n')).then_some('\n'));
        let common = bytes.iter().zip(whole.bytes()).take_while(|(old, new)| *old == new).count();
        file.set_len(common as u64)
            .and_then(|()| file.write_all(&whole.as_bytes()[common..]))
            .map_err(unwritable)?;
        Ok(Journal { file, path })
    }

    pub fn append(&mut self, record: &Record) -> Result<(), Failure> {
        let line = serde_json::to_string(record).unwrap_or_default() + "\n";
        let length = self.file.metadata().map(|metadata| metadata.len());
        self.file.write_all(line.as_bytes()).map_err(|error| {
            let _ = length.and_then(|length| self.file.set_len(length));
            Failure::file("write", &self.path, error)
        })
    }
}
