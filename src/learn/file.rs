//! The files of models and experience: their versions, and the checksum of a model.

use std::collections::BTreeMap;
use std::fmt;

use copcert_checker::FormatErrorKind::{self, Malformed, UnknownVersion};
use copcert_checker::internal::decode;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::content::Key;
use super::model::{Counts, Model, Tables};
use crate::lk::stable_hash;

/// Of both kinds of file. Every earlier one is read too.
pub const VERSION: u32 = 2;
const MODEL: &str = "copcert-model";

/// Why some bytes are no model, or no experience.
#[derive(Clone, Debug)]
pub struct ModelError(FormatErrorKind, String);

impl ModelError {
    /// The class of the error.
    pub fn kind(&self) -> FormatErrorKind {
        self.0
    }
}

impl fmt::Display for ModelError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.1)
    }
}

impl std::error::Error for ModelError {}

fn damaged(format: &str, error: serde_json::Error) -> ModelError {
    ModelError(Malformed, format!("it is damaged, or no {format} file: {error}"))
}

/// Reads a JSON object that names its format and version.
pub fn parse<T: DeserializeOwned>(bytes: &[u8], expected: &str) -> Result<T, ModelError> {
    #[derive(Deserialize)]
    struct Header {
        format: String,
        version: u32,
    }
    let text = decode(bytes);
    match serde_json::from_str(&text).map_err(|error| damaged(expected, error))? {
        Header { format, .. } if format != expected => {
            Err(ModelError(Malformed, format!("expected format {expected:?}, found {format:?}")))
        }
        Header { version, .. } if !(1..=VERSION).contains(&version) => Err(ModelError(
            UnknownVersion,
            format!("it has version {version}, and this copcert reads versions 1 to {VERSION}"),
        )),
        _ => serde_json::from_str(&text).map_err(|error| damaged(expected, error)),
    }
}

pub fn print(file: &impl Serialize) -> String {
    serde_json::to_string(file).expect("it holds only strings and numbers") + "\n"
}

#[derive(Serialize, Deserialize)]
pub struct ModelFile {
    format: String,
    version: u32,
    /// Of the tables, so that damage inside a number is noticed too.
    checksum: Key,
    #[serde(with = "tables")]
    tables: Value,
}

/// A binary format of serde cannot read a `Value` back, so there it is JSON text.
mod tables {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use serde_json::Value;

    pub fn serialize<S: Serializer>(tables: &Value, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => tables.serialize(serializer),
            false => serializer.collect_str(tables),
        }
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Value, D::Error> {
        match deserializer.is_human_readable() {
            true => Value::deserialize(deserializer),
            false => String::deserialize(deserializer)?.parse().map_err(D::Error::custom),
        }
    }
}

/// It does not depend on the layout, or on the order of fields.
fn checksum(value: &Value, place: u64) -> u64 {
    match value {
        Value::Object(fields) => fields.iter().fold(0, |sum, (name, field)| {
            sum ^ checksum(field, stable_hash([place, xxh3_64(name.as_bytes())]))
        }),
        Value::String(text) => xxh3_64_with_seed(text.as_bytes(), place) >> 12,
        other => xxh3_64_with_seed(other.to_string().as_bytes(), place) >> 12,
    }
}

fn checksum_of_version_1(all: &Counts) -> Key {
    let counts = |counts: &BTreeMap<Key, u32>| {
        counts.iter().flat_map(|(&key, &count)| [key, count.into()]).collect::<Vec<u64>>()
    };
    let contrapositives = all.contrapositives.iter().flat_map(|(&key, (uses, features))| {
        [key, (*uses).into()].into_iter().chain(counts(features))
    });
    let literals = all.literals.iter().flat_map(|(&key, &(tried, closed))| [key, tried, closed]);
    let traits = all.traits.iter().flat_map(|(&key, &weight)| [key, weight as u64]);
    let numbers = [all.proofs.into()].into_iter().chain(counts(&all.symbols));
    stable_hash(numbers.chain(contrapositives).chain(literals).chain(traits)) >> 12
}

impl From<Model> for ModelFile {
    fn from(Model(tables): Model) -> ModelFile {
        let tables = serde_json::to_value(tables).expect("they hold only strings and numbers");
        ModelFile { format: MODEL.into(), version: VERSION, checksum: checksum(&tables, 0), tables }
    }
}

impl TryFrom<ModelFile> for Model {
    type Error = ModelError;

    fn try_from(file: ModelFile) -> Result<Model, ModelError> {
        let damaged = |error| damaged(MODEL, error);
        let (actual, tables) = if file.version == 1 {
            let counts: Counts = serde_json::from_value(file.tables).map_err(damaged)?;
            (checksum_of_version_1(&counts), Ok(Tables::from(counts)))
        } else {
            (checksum(&file.tables, 0), serde_json::from_value(file.tables))
        };
        if actual != file.checksum {
            let reason = "it is damaged: its checksum does not fit its content";
            return Err(ModelError(Malformed, reason.into()));
        }
        tables.map(Model).map_err(damaged)
    }
}

impl Model {
    /// Parses what [`Model::to_json`] wrote, in this release or an earlier one.
    pub fn from_json(bytes: &[u8]) -> Result<Model, ModelError> {
        // A file that is just as it was written needs no decoding, and one pass.
        match serde_json::from_slice::<ModelFile>(bytes) {
            Ok(file) if file.format == MODEL && file.version == VERSION => file.try_into(),
            _ => parse::<ModelFile>(bytes, MODEL)?.try_into(),
        }
    }

    /// The JSON form, as one line.
    pub fn to_json(&self) -> String {
        print(self)
    }
}
