//! Counting for Naive Bayes and closability, and logistic regression for the relevance of clauses.

use rustc_hash::FxHashMap;

use super::content::Key;
use super::experience::Experience;
use super::model::{Model, Tables, Versioned};

const EPOCHS: usize = 4;
const LEARNING_RATE: f32 = 0.25;
/// In thousandths. Lighter traits only make the model slower to load.
const LEAST_WEIGHT: i32 = 40;
/// One long search must not outweigh all the others.
const MAX_ATTEMPTS: u64 = 100;

impl Model {
    /// Learns from proofs. The same experiences in the same order give the same model.
    pub fn train(experiences: &[Experience]) -> Model {
        let mut tables = Tables { proofs: experiences.len() as u32, ..Tables::default() };
        for experience in experiences {
            experience
                .symbols
                .iter()
                .for_each(|&symbol| *tables.symbols.entry(symbol).or_default() += 1);
            for (contrapositive, features) in &experience.steps {
                let (uses, seen) = tables.contrapositives.entry(*contrapositive).or_default();
                *uses += 1;
                features.iter().for_each(|&feature| *seen.entry(feature).or_default() += 1);
            }
            for &(literal, tried, closed) in
                experience.attempts.iter().filter(|(_, tried, _)| *tried > 0)
            {
                let (weight, entry) =
                    (tried.min(MAX_ATTEMPTS), tables.literals.entry(literal).or_default());
                entry.0 += weight;
                entry.1 += (closed.min(tried) as f64 / tried as f64 * weight as f64).ceil() as u64;
            }
        }
        let weights = regression(experiences)
            .into_iter()
            .map(|(key, (weight, _))| (key, (weight * 1000.0) as i32));
        tables.traits = weights.filter(|(_, weight)| weight.abs() >= LEAST_WEIGHT).collect();
        Model {
            format: Model::FORMAT.into(),
            version: Model::VERSION,
            checksum: tables.checksum(),
            tables,
        }
    }
}

/// Stochastic gradient descent with AdaGrad steps: each trait's weight and its squared gradients.
fn regression(experiences: &[Experience]) -> FxHashMap<Key, (f32, f32)> {
    let mut examples: Vec<&(Vec<Key>, bool)> =
        experiences.iter().flat_map(|experience| &experience.clauses).collect();
    let mut weights: FxHashMap<Key, (f32, f32)> = FxHashMap::default();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..EPOCHS {
        random.shuffle(&mut examples);
        for (traits, is_used) in &examples {
            let odds: f32 =
                traits.iter().filter_map(|key| weights.get(key)).map(|(weight, _)| weight).sum();
            let error = f32::from(u8::from(*is_used)) - 1.0 / (1.0 + (-odds).exp());
            for &key in traits {
                let (weight, squares) = weights.entry(key).or_insert((0.0, 1.0));
                *squares += error * error;
                *weight += LEARNING_RATE * error / squares.sqrt();
            }
        }
    }
    weights
}
