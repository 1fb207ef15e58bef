//! A trained model, and what it says about the literals of a matrix.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::content::{ClauseContent, Content, Key};
use super::file::ModelFile;
use crate::lk::{Hashes, Store, SymbolId};
use crate::premises::Ranker;
use crate::search::connection::guidance::Knowledge;
use crate::search::connection::matrix::Matrix;
use crate::shared::columns::Table;
use crate::shared::network::Network;

/// The weights of the three parts of the Naive Bayes score.
const SIGMA: [f32; 3] = [1.0, 0.05, 0.02];
/// The chance of a feature that was never seen with a contrapositive.
const MINIMAL_PROBABILITY: f32 = 0.01;

const MAX_SURCHARGE: f32 = 6.0;
/// The odds of a clause and those of its premise partly rest on the same evidence.
const WEIGHT_OF_AN_ESTIMATE: f32 = 0.6;
/// That of a literal that was never tried.
const USUAL_CLOSABILITY: f32 = 0.3;

/// A model that knows fewer than one in so many of a problem's symbols is of another theory.
const SYMBOLS_PER_KNOWN_SYMBOL: usize = 3;

/// Statistics from earlier proofs, which guide the search for new ones.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "ModelFile", into = "ModelFile")]
pub struct Model(pub(super) Tables);

/// What guides connection search, as it is counted up. These are also the tables of version 1.
#[derive(Default, Deserialize)]
pub(super) struct Counts {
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

/// The [`Counts`] with their numbers in lists, and the learnt selection of premises and clauses.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Tables {
    pub proofs: u32,
    pub symbols: Table<Key, u32>,
    pub contrapositives: Table<Key, u64>,
    pub literals: Table<Key, u64>,
    pub traits: Table<Key, i32>,
    pub premises: Ranker,
    pub clauses: Arc<Network>,
}

impl From<Counts> for Tables {
    fn from(counts: Counts) -> Tables {
        let pairs = |seen: BTreeMap<Key, u32>| {
            seen.into_iter().flat_map(|(key, count)| [key, count.into()])
        };
        Tables {
            proofs: counts.proofs,
            symbols: Table::new(counts.symbols, |count| [count]),
            contrapositives: Table::new(counts.contrapositives, |(uses, seen)| {
                [uses.into()].into_iter().chain(pairs(seen))
            }),
            literals: Table::new(counts.literals, <[u64; 2]>::from),
            traits: Table::new(counts.traits, |weight| [weight]),
            ..Tables::default()
        }
    }
}

impl Model {
    /// The one that is used where the user has none. It knows no names, and so fits any theory.
    pub(crate) fn built_in() -> &'static Model {
        static MODEL: LazyLock<Model> = LazyLock::new(|| {
            Model::from_json(include_bytes!("built-in.json")).expect("`train` wrote it")
        });
        &MODEL
    }

    /// Version 1 has no ranker, and no network for clauses.
    pub(crate) fn has_ranker(&self) -> bool {
        self.0.premises.is_trained()
    }

    pub(crate) fn ranker(&self) -> &Ranker {
        if self.has_ranker() { &self.0.premises } else { &Model::built_in().0.premises }
    }

    pub(crate) fn clause_network(&self) -> &Arc<Network> {
        if self.0.clauses.is_empty() { &Model::built_in().0.clauses } else { &self.0.clauses }
    }

    /// Whether it has learnt from problems with like symbols.
    pub(crate) fn is_familiar_with(&self, store: &Store) -> bool {
        let count = store.signature.symbols.len();
        let keys = (0..count as u32).map(|symbol| Hashes::of_symbol(store, SymbolId(symbol)) >> 12);
        let known = keys.filter(|&key| self.0.symbols.position(key).is_some()).count();
        known * SYMBOLS_PER_KNOWN_SYMBOL >= count
    }

    /// For each clause, the log-odds that a proof uses it. `odds` are those of its premise.
    fn relevance(&self, content: &Content, odds: &[Option<f32>]) -> Vec<f32> {
        let weight = |&key: &Key| self.0.traits.first::<1>(key)[0] as f32 / 1000.0;
        let relevance = |(clause, odds): (&ClauseContent, &Option<f32>)| {
            let own: f32 = clause.traits.iter().map(weight).sum();
            odds.map_or(own, |odds| WEIGHT_OF_AN_ESTIMATE * (own + odds))
        };
        content.0.iter().zip(odds).map(relevance).collect()
    }

    /// A clause uses up one more level of depth for each `step` that its log-odds are below `threshold`.
    pub(crate) fn knowledge(
        &self,
        content: &Content,
        odds: &[Option<f32>],
        matrix: &Matrix,
        threshold: f32,
        step: f32,
    ) -> Vec<Knowledge> {
        let relevance = self.relevance(content, odds);
        let mut features: FxHashMap<Key, u32> = FxHashMap::default();
        for symbol in content.0.iter().flat_map(|clause| clause.symbols()) {
            let number = features.len() as u32;
            features.entry(symbol).or_insert(number);
        }
        let mut knowledge = Vec::new();
        for clause in &matrix.clauses {
            let literals = &content.0[clause.source].literals;
            let uses = |key: &Key| self.0.contrapositives.first::<1>(*key)[0] as f32;
            let all_uses: f32 = literals.iter().map(|(key, _)| uses(key)).sum();
            for (key, symbols) in literals {
                // A clause is mostly entered through the same literal.
                let preference = (uses(key) * literals.len() as f32 + 1.0) / (all_uses + 1.0);
                let relevance = relevance[clause.source] + preference.ln();
                let surcharge = ((threshold - relevance) / step).ceil().clamp(0.0, MAX_SURCHARGE);
                let (score, bonuses) = self.naive_bayes(*key, &features);
                let [tried, closed] = self.0.literals.first(*key).map(|count| count as f32);
                knowledge.push(Knowledge {
                    features: symbols.iter().map(|symbol| features[symbol]).collect(),
                    score: score + 2.0 * relevance,
                    bonuses,
                    surcharge: surcharge as u32,
                    closability: (closed + 2.0 * USUAL_CLOSABILITY) / (tried + 2.0),
                });
            }
        }
        knowledge
    }

    /// The score with every feature absent, and what each one adds by being present. The term for
    /// a present feature that was never seen is the same for all contrapositives, and is left out.
    fn naive_bayes(&self, key: Key, features: &FxHashMap<Key, u32>) -> (f32, FxHashMap<u32, f32>) {
        let mut bonuses = FxHashMap::default();
        let Some((uses, seen)) = self.0.contrapositives.get(key).split_first() else {
            return (0.0, bonuses);
        };
        let uses = *uses as f32;
        let mut score = SIGMA[0] * (uses + 1.0).ln();
        for &[ref symbol, count] in seen.as_chunks().0 {
            let problems = self.0.symbols.first::<1>(*symbol)[0].max(1) as f32;
            let rarity = (self.0.proofs.max(1) as f32 / problems).ln();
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
