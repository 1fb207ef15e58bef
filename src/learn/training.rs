//! From experience to a model: counts and a regression for connection search, and the two networks.

use rustc_hash::FxHashMap;

use super::content::Key;
use super::experience::Experience;
use super::model::{Counts, Model, Tables};
use crate::premises::Lesson;
use crate::search::saturation::{Candidate, Origin, origin_features};
use crate::shared::network::{Example, Loss, Recipe, is_named};

/// For the network that selects clauses.
const RECIPE: Recipe =
    Recipe { loss: Loss::Order, epochs: 12, rate: 0.5, dropout: 0.2, least_groups: 3 };
/// That the proof came without it says less of a clause that was never given.
const WAITING_CLAUSE_WEIGHT: f32 = 0.5;

/// For the regression.
const EPOCHS: usize = 4;
const LEARNING_RATE: f32 = 0.25;
/// In thousandths. Lighter traits only make the model slower to load.
const LEAST_WEIGHT: i32 = 40;
/// One long search must not outweigh all the others.
const MAX_ATTEMPTS: u64 = 100;

impl Model {
    /// Learns from proofs. The same experiences in the same order give the same model.
    pub fn train(experiences: &[Experience]) -> Model {
        Model::built_in().trained(experiences, false)
    }

    /// Learns only what does not depend on names, and from nothing, as for [`Model::built_in`].
    pub(crate) fn train_anonymous(experiences: &[Experience]) -> Model {
        Model(Tables::default()).trained(experiences, true)
    }

    /// Learns only to select clauses, and without names. Each proof comes with the odds that its
    /// search had for the premises.
    pub(crate) fn train_for_known_odds(proofs: &[(Experience, Vec<f32>)]) -> Model {
        let groups = proofs.iter().filter_map(|(own, odds)| {
            Some(group(own.lesson.as_ref()?, odds, &own.candidates, true))
        });
        let clauses = Model::built_in().0.clauses.trained(groups.collect(), RECIPE).into();
        Model(Tables { clauses, ..Tables::default() })
    }

    fn trained(&self, experiences: &[Experience], is_anonymous: bool) -> Model {
        let (lessons, candidates): (Vec<_>, Vec<_>) = experiences
            .iter()
            .filter_map(|own| Some((own.lesson.as_ref()?, &own.candidates)))
            .unzip();
        let (premises, odds) = self.0.premises.trained(&lessons, is_anonymous);
        let groups = (0..lessons.len())
            .map(|at| group(lessons[at], &odds[at], candidates[at], is_anonymous));
        let clauses = self.0.clauses.trained(groups.collect(), RECIPE);
        Model(Tables {
            premises,
            clauses: clauses.into(),
            ..Counts::new(if is_anonymous { &[] } else { experiences }).into()
        })
    }
}

/// `odds` are those of the lesson's premises.
fn group(
    lesson: &Lesson,
    odds: &[f32],
    candidates: &[Candidate],
    is_anonymous: bool,
) -> Vec<Example> {
    let keys = lesson.premises.iter().map(|(premise, _)| premise.key);
    let odds: FxHashMap<_, _> = keys.zip(odds.iter().copied()).collect();
    let origin = |key| Origin { key, odds: odds.get(&key).copied().unwrap_or(f32::MIN) };
    let example = |own: &Candidate| {
        let mut features = own.features.clone();
        origin_features(own.origins.iter().copied().map(origin), &mut features);
        features.retain(|&own| !(is_anonymous && is_named(own)));
        let share = if own.was_given { 1.0 } else { WAITING_CLAUSE_WEIGHT };
        let weight = if own.is_used { 1.0 } else { own.weight.max(1) as f32 * share };
        Example { features, is_used: own.is_used, weight }
    };
    candidates.iter().map(example).collect()
}

impl Counts {
    fn new(experiences: &[Experience]) -> Counts {
        let mut tables = Counts { proofs: experiences.len() as u32, ..Counts::default() };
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
        tables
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
