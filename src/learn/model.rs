//! A trained model, its file, and what it says about the literals of a matrix.

use std::collections::BTreeMap;
use std::fmt;

use copcert_checker::FormatErrorKind::{self, Malformed, UnknownVersion};
use copcert_checker::internal::decode;
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::content::{Content, Key};
use crate::search::connection::guidance::Knowledge;
use crate::search::connection::matrix::Matrix;

/// The weights of the three parts of the Naive Bayes score.
const SIGMA: [f32; 3] = [1.0, 0.05, 0.02];
/// The chance of a feature that was never seen with a contrapositive.
const MINIMAL_PROBABILITY: f32 = 0.01;

const MAX_SURCHARGE: f32 = 6.0;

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

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

/// A JSON file that names its format and version.
pub(super) trait Versioned: Serialize + DeserializeOwned {
    const FORMAT: &str;
    const VERSION: u32;

    fn parse(bytes: &[u8]) -> Result<Self, ModelError> {
        let (text, expected) = (decode(bytes), Self::FORMAT);
        let damaged =
            |error| ModelError(Malformed, format!("it is damaged, or no {expected} file: {error}"));
        match serde_json::from_str(&text).map_err(damaged)? {
            Header { format, .. } if format != expected => Err(ModelError(
                Malformed,
                format!("expected format {expected:?}, found {format:?}"),
            )),
            Header { version, .. } if version != Self::VERSION => Err(ModelError(
                UnknownVersion,
                format!(
                    "it has version {version}, and this copcert reads version {}",
                    Self::VERSION
                ),
            )),
            _ => serde_json::from_str(&text).map_err(damaged),
        }
    }

    fn print(&self) -> String {
        serde_json::to_string(self).expect("it holds only strings and numbers") + "\n"
    }
}

/// Statistics from earlier proofs, which guide the search for new ones.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Model {
    pub(super) format: String,
    pub(super) version: u32,
    /// Of the tables, so that damage inside a number is noticed too.
    pub(super) checksum: Key,
    pub(super) tables: Tables,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Tables {
    pub proofs: u32,
    /// In how many problems each symbol occurs.
    pub symbols: BTreeMap<Key, u32>,
    /// How often each contrapositive was used, and how often with each feature.
    pub contrapositives: BTreeMap<Key, (u32, BTreeMap<Key, u32>)>,
    /// How often each literal was tried, and how often closed.
    pub literals: BTreeMap<Key, (u64, u64)>,
    /// In thousandths: each trait's share in the log-odds that a proof uses a clause.
    pub traits: BTreeMap<Key, i32>,
}

impl Versioned for Model {
    const FORMAT: &str = "copcert-model";
    const VERSION: u32 = 1;
}

impl Tables {
    pub fn checksum(&self) -> Key {
        let counts = |counts: &BTreeMap<Key, u32>| {
            counts.iter().flat_map(|(&key, &count)| [key, count.into()]).collect::<Vec<u64>>()
        };
        let contrapositives = self.contrapositives.iter().flat_map(|(&key, (uses, features))| {
            [key, (*uses).into()].into_iter().chain(counts(features))
        });
        let literals =
            self.literals.iter().flat_map(|(&key, &(tried, closed))| [key, tried, closed]);
        let traits = self.traits.iter().flat_map(|(&key, &weight)| [key, weight as u64]);
        let numbers = [self.proofs.into()]
            .into_iter()
            .chain(counts(&self.symbols))
            .chain(contrapositives)
            .chain(literals)
            .chain(traits);
        crate::lk::stable_hash(numbers) >> 12
    }
}

impl Model {
    /// Parses what [`Model::to_json`] wrote.
    pub fn from_json(bytes: &[u8]) -> Result<Model, ModelError> {
        let model = Model::parse(bytes)?;
        match model.checksum == model.tables.checksum() {
            true => Ok(model),
            false => Err(ModelError(
                Malformed,
                "it is damaged: its checksum does not fit its content".into(),
            )),
        }
    }

    /// The JSON form, as one line.
    pub fn to_json(&self) -> String {
        self.print()
    }

    /// For each clause, the log-odds that a proof uses it.
    pub(crate) fn relevance(&self, content: &Content) -> Vec<f32> {
        let weight =
            |key| self.tables.traits.get(key).map_or(0.0, |&weight| weight as f32 / 1000.0);
        content.0.iter().map(|clause| clause.traits.iter().map(weight).sum()).collect()
    }

    /// A clause uses up one more level of depth for each `step` that its log-odds are below `threshold`.
    pub(crate) fn knowledge(
        &self,
        content: &Content,
        matrix: &Matrix,
        threshold: f32,
        step: f32,
    ) -> Vec<Knowledge> {
        let relevance = self.relevance(content);
        let mut features: FxHashMap<Key, u32> = FxHashMap::default();
        for symbol in content.0.iter().flat_map(|clause| clause.symbols()) {
            let number = features.len() as u32;
            features.entry(symbol).or_insert(number);
        }
        let mut knowledge = Vec::new();
        for clause in &matrix.clauses {
            let literals = &content.0[clause.source].literals;
            let uses =
                |key| self.tables.contrapositives.get(key).map_or(0.0, |(uses, _)| *uses as f32);
            let all_uses: f32 = literals.iter().map(|(key, _)| uses(key)).sum();
            for (key, symbols) in literals {
                // A clause is mostly entered through the same literal.
                let preference = (uses(key) * literals.len() as f32 + 1.0) / (all_uses + 1.0);
                let relevance = relevance[clause.source] + preference.ln();
                let surcharge = ((threshold - relevance) / step).ceil().clamp(0.0, MAX_SURCHARGE);
                let (score, bonuses) = self.naive_bayes(*key, &features);
                let (tried, closed) = self
                    .tables
                    .literals
                    .get(key)
                    .map_or((0.0, 0.0), |&(tried, closed)| (tried as f32, closed as f32));
                knowledge.push(Knowledge {
                    features: symbols.iter().map(|symbol| features[symbol]).collect(),
                    score: score + 2.0 * relevance,
                    bonuses,
                    surcharge: surcharge as u32,
                    // One minus the rate of failure, weighted by how much evidence there is.
                    closability: 1.0 - (tried - closed) / (tried + 1.0),
                });
            }
        }
        knowledge
    }

    /// The score with every feature absent, and what each one adds by being present. The term for
    /// a present feature that was never seen is the same for all contrapositives, and is left out.
    fn naive_bayes(&self, key: Key, features: &FxHashMap<Key, u32>) -> (f32, FxHashMap<u32, f32>) {
        let mut bonuses = FxHashMap::default();
        let Some((uses, seen)) = self.tables.contrapositives.get(&key) else {
            return (0.0, bonuses);
        };
        let uses = *uses as f32;
        let mut score = SIGMA[0] * (uses + 1.0).ln();
        for (symbol, &count) in seen {
            let problems =
                self.tables.symbols.get(symbol).map_or(1.0, |&problems| problems.max(1) as f32);
            let rarity = (self.tables.proofs.max(1) as f32 / problems).ln();
            // Smoothed, or a feature that was always present would cost infinitely much when absent.
            let probability = (count as f32).min(uses) / (uses + 1.0);
            let absent = SIGMA[2] * rarity * (1.0 - probability).ln();
            score += absent;
            let present = SIGMA[1] * rarity * (probability / MINIMAL_PROBABILITY).max(1.0).ln();
            bonuses.extend(features.get(symbol).map(|&feature| (feature, present - absent)));
        }
        (score, bonuses)
    }
}
