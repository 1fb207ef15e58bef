//! Trains a ranker. Each proof is judged by a memory that lacks it, as a new goal will be.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::{Evidence, Memory, Premise, Ranker, best_first};
use crate::shared::network::{Example, Feature, Loss, Recipe};

const RECIPE: Recipe =
    Recipe { loss: Loss::Odds, epochs: 6, rate: 0.15, dropout: 0.2, least_groups: 1 };
const FOLDS: u32 = 8;
/// So that a model also serves for goals that come with a whole library, problems are filled up to
/// these sizes with the premises of others.
const CROWDS: [usize; 3] = [300, 1000, 3000];
const MAX_CROWDED_PROBLEMS: usize = 2_000;
/// Of the unused premises beyond these ranks, one in so many stands for the rest.
const NEAR_RANKS: u32 = 64;
const SAMPLING: u32 = 16;
/// A lesson keeps no more unused premises.
const MAX_UNUSED: usize = 1000;

/// A goal, and its premises with whether its proof used them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lesson {
    pub goal: Premise,
    pub premises: Vec<(Premise, bool)>,
}

impl Lesson {
    /// Of very many unused premises, it keeps those with the best odds.
    pub fn new(goal: Premise, premises: Vec<(Premise, bool)>, odds: &[f32]) -> Lesson {
        let mut is_near = vec![false; premises.len()];
        best_first(odds).into_iter().take(MAX_UNUSED).for_each(|index| is_near[index] = true);
        let kept =
            premises.into_iter().zip(is_near).filter(|((_, is_used), near)| *is_used || *near);
        Lesson { goal, premises: kept.map(|(premise, _)| premise).collect() }
    }

    fn proof(&self) -> (&Premise, impl Iterator<Item = (Feature, bool)>) {
        (&self.goal, self.premises.iter().map(|(premise, is_used)| (premise.key, *is_used)))
    }

    fn own(&self) -> Vec<&Premise> {
        self.premises.iter().map(|(premise, _)| premise).collect()
    }

    /// Its own premises, and after them those of other lessons and their goals.
    fn crowded<'a>(&'a self, others: &[&'a Lesson], size: usize) -> Option<Vec<&'a Premise>> {
        let mut crowd = IndexMap::<_, _, FxBuildHasher>::default();
        crowd.extend(self.own().into_iter().map(|premise| (premise.key, premise)));
        let own = crowd.len();
        for other in others.iter().filter(|other| other.goal.key != self.goal.key) {
            if crowd.len() >= size {
                break;
            }
            let new = other.own().into_iter().chain([&other.goal]);
            for premise in new.filter(|premise| premise.key != self.goal.key) {
                crowd.entry(premise.key).or_insert(premise);
            }
        }
        let added = crowd.into_values().skip(own);
        (added.len() >= own).then(|| self.own().into_iter().chain(added).collect())
    }

    fn group(&self, evidence: &Evidence, random: &mut fastrand::Rng) -> Vec<Example> {
        let example = |index: usize| {
            let is_used = self.premises.get(index).is_some_and(|(_, is_used)| *is_used);
            let rank = evidence.best_rank(index);
            let weight = if is_used || rank < NEAR_RANKS { 1 } else { SAMPLING };
            let features = || evidence.features(index).to_vec();
            (random.u32(..weight) == 0).then(|| Example {
                features: features(),
                is_used,
                weight: weight as f32,
            })
        };
        (0..evidence.premises.len()).filter_map(example).collect()
    }
}

impl Ranker {
    /// A ranker that goes on from this one's network, and the odds of each lesson's premises as they
    /// would be for a new goal. An anonymous one remembers no proof.
    pub fn trained(&self, lessons: &[&Lesson], is_anonymous: bool) -> (Ranker, Vec<Vec<f32>>) {
        let fold = |lesson: &Lesson| lesson.goal.key % FOLDS;
        let remembered = lessons.iter().copied().filter(|_| !is_anonymous);
        let without = |held| {
            Memory::new(remembered.clone().filter(|own| fold(own) != held).map(Lesson::proof))
        };
        let memories: Vec<Memory> = (0..FOLDS).map(without).collect();
        let premises: Vec<Vec<&Premise>> = lessons.iter().map(|lesson| lesson.own()).collect();
        let (mut random, mut others) = (fastrand::Rng::with_seed(0), lessons.to_vec());
        let (mut groups, mut plain) = (Vec::new(), Vec::new());
        for (lesson, premises) in lessons.iter().zip(&premises) {
            let memory = &memories[fold(lesson) as usize];
            plain.push(Evidence::new(memory, &lesson.goal, premises));
            groups.push(lesson.group(&plain[plain.len() - 1], &mut random));
            if random.usize(..lessons.len()) < MAX_CROWDED_PROBLEMS {
                random.shuffle(&mut others);
                if let Some(crowd) = lesson.crowded(&others, CROWDS[random.usize(..CROWDS.len())]) {
                    let evidence = Evidence::new(memory, &lesson.goal, &crowd);
                    groups.push(lesson.group(&evidence, &mut random));
                }
            }
        }
        let memory = Memory::new(remembered.map(Lesson::proof));
        let ranker = Ranker { memory, network: self.network.trained(groups, RECIPE) };
        let odds = plain.iter().map(|evidence| evidence.odds(&ranker.network)).collect();
        (ranker, odds)
    }
}
