//! The files of a batch, in an order and under names that every shard agrees on.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use copcert_checker::internal::Source;
use xxhash_rust::xxh3::xxh3_64;

use crate::Problem;
use crate::cli::Failure;

const PROBLEM_EXTENSIONS: [&str; 4] = ["p", "tptp", "ml", "hl"];
const PROOF_EXTENSIONS: [&str; 3] = ["s", "tstp", "proof"];

pub struct Entry {
    pub name: String,
    pub path: PathBuf,
    pub is_proof: bool,
}

impl Entry {
    /// Whether a stored path means this file. If nothing is there any more, it has been moved here.
    pub fn is_at(&self, path: &Path) -> bool {
        path.file_name() == self.path.file_name()
            && (!path.exists() || place(path) == place(&self.path))
    }
}

/// The real folder of a file, with the file's own name even if that is a link.
fn place(path: &Path) -> PathBuf {
    let folder = Path::new(".").join(path).with_file_name("").canonicalize();
    folder.map_or_else(|_| path.into(), |folder| folder.join(path.file_name().unwrap_or_default()))
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|&extension| own == extension))
}

/// `seen` holds the folders already read, so that a link cannot lead in a circle.
fn walk(
    folder: &Path,
    seen: &mut BTreeSet<PathBuf>,
    files: &mut BTreeSet<PathBuf>,
) -> std::io::Result<()> {
    if seen.insert(folder.canonicalize()?) {
        for entry in folder.read_dir()? {
            match entry?.path() {
                path if path.is_dir() => walk(&path, seen, files)?,
                path => _ = files.insert(path),
            }
        }
    }
    Ok(())
}

pub fn collect(paths: &[PathBuf], list: Option<&Path>, out: &Path) -> Result<Vec<Entry>, Failure> {
    // The batch's own exports are no input.
    let mut seen: BTreeSet<PathBuf> =
        out.join(super::results::EXPORTS).canonicalize().into_iter().collect();
    let (mut named, mut found) = (BTreeSet::new(), BTreeSet::new());
    for path in paths {
        match path.metadata().map_err(|error| Failure::file("read", path, error))?.is_dir() {
            true => walk(path, &mut seen, &mut found)
                .map_err(|error| Failure::file("read", path, error))?,
            false => _ = named.insert(path.clone()),
        }
    }
    let is_input = |path: &PathBuf| {
        has_extension(path, &PROBLEM_EXTENSIONS) || has_extension(path, &PROOF_EXTENSIONS)
    };
    let files: BTreeSet<PathBuf> = match list {
        Some(list) => select(list, &found.union(&named).collect::<Vec<_>>())?,
        None => found.into_iter().filter(is_input).chain(named).collect(),
    };
    let mut places = BTreeSet::new();
    let files: Vec<PathBuf> = files.into_iter().filter(|path| places.insert(place(path))).collect();
    if files.is_empty() {
        return Err(Failure::input("there is no problem or proof to work on"));
    }
    // Measured from here, a path is the same however it was spelt and wherever it is mounted.
    let holds_all = |folder: &&Path| places.iter().all(|place| place.starts_with(folder));
    let root = places.first().and_then(|first| first.ancestors().find(holds_all));
    let root_length = root.map_or(0, |root| root.as_os_str().len());
    let mut uses = BTreeMap::<String, usize>::new();
    files.iter().for_each(|path| *uses.entry(Problem::name_of(path)).or_default() += 1);
    let entry = |path: PathBuf| {
        let name = match Problem::name_of(&path) {
            name if uses[&name] > 1 => {
                let hash = xxh3_64(&place(&path).as_os_str().as_encoded_bytes()[root_length..]);
                format!("{name}-{:08x}", hash >> 32)
            }
            name => name,
        };
        Entry { name, is_proof: has_extension(&path, &PROOF_EXTENSIONS), path }
    };
    Ok(files.into_iter().map(entry).collect())
}

/// A line of the list is the end of a path. Empty lines and those that start with # are skipped.
fn select(list: &Path, files: &[&PathBuf]) -> Result<BTreeSet<PathBuf>, Failure> {
    let mut by_name = BTreeMap::<_, Vec<&PathBuf>>::new();
    files.iter().for_each(|&file| by_name.entry(file.file_name()).or_default().push(file));
    let mut selected = BTreeSet::new();
    for (line, number) in Source::read(list)?
        .text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
    {
        let candidates = by_name.get(&Path::new(line).file_name()).into_iter().flatten();
        let fitting: Vec<PathBuf> = candidates
            .filter(|file| file.ends_with(line.trim_start_matches("./")))
            .map(|&file| file.clone())
            .collect();
        if fitting.is_empty() {
            return Err(Failure::input(format!(
                "{}:{number}: there is no file {line} under the paths given",
                list.display()
            )));
        }
        selected.extend(fitting);
    }
    Ok(selected)
}
