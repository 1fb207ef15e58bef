//! Reads the files that a command is given.

use std::path::Path;
use std::sync::Arc;

use copcert_checker::internal::{MAX_CERTIFICATE_BYTES, Source, read_bounded};
use copcert_exporters::internal::HolGoal;

use super::Failure;
use super::arguments::InputKind;
use crate::{Model, Problem, hol};

/// A problem, and the HOL goal that it was made from.
pub struct Loaded {
    pub problem: Problem,
    pub goal: Option<HolGoal>,
}

pub fn load(path: &Path, kind: Option<InputKind>) -> Result<Loaded, Failure> {
    let source = Source::read(path)?;
    let has_hol_name =
        path.extension().is_some_and(|extension| extension == "ml" || extension == "hl");
    if kind.map_or(has_hol_name, |kind| kind == InputKind::Hol) {
        let (problem, goal) = hol::read(&source)?;
        return Ok(Loaded { problem, goal: Some(goal) });
    }
    Ok(Loaded { problem: Problem::from_source(&source)?, goal: None })
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes =
        std::fs::File::open(path).and_then(|file| read_bounded(file, MAX_CERTIFICATE_BYTES));
    bytes.map_err(|error| Failure::file("read", path, error))
}

pub fn load_model(path: &Path) -> Result<Arc<Model>, Failure> {
    Model::from_json(&read_file(path)?)
        .map(Arc::new)
        .map_err(|error| Failure::file("use the model", path, error))
}
