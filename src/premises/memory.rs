//! The goals that were proved, and the premises that their proofs used.
//!
//! Nearest neighbours and Naive Bayes are after Kaliszyk and Urban. Both are worked out from the
//! proofs when they are asked for, so nothing else is stored.

use std::convert::identity;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::closeness::Closeness;
use super::{Premise, best_first};
use crate::shared::columns::{Lists, Table};
use crate::shared::network::Feature;

/// The sizes of the narrow and the wide neighbourhood.
const NEIGHBOURS: [usize; 2] = [6, 48];
/// In Naive Bayes, the chance of a feature that was never seen with a premise.
const LEAST_CHANCE: f32 = 0.01;
const MAX_SPARES: usize = 150;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Memory {
    /// By feature, the proofs whose goal has it.
    goals: Table<Feature, u32>,
    /// By key, how many problems had a premise and how many proofs used it.
    premises: Table<Feature, u32>,
    /// By proof: the number of its goal's features, and then the positions of its premises.
    proofs: Lists<u32>,
    /// By proof, the other premises of its problem, if they are so few that someone chose them.
    #[serde(default)]
    spares: Lists<u32>,
}

/// What the earlier proofs say about one premise.
#[derive(Clone, Copy, Default)]
pub struct Recollection {
    pub offers: u32,
    pub uses: u32,
    /// For each neighbourhood, the weighted share of its proofs that use it.
    pub neighbours: [f32; 2],
    /// And of those whose problems had it to spare.
    pub spare: [f32; 2],
    pub bayes: f32,
    /// Its greatest chance, given one feature of the goal.
    pub best_hint: f32,
    /// A first guess at its chance.
    pub promise: f32,
}

impl Memory {
    /// A proof is a goal, and the keys of its premises with whether it used each.
    pub fn new<'a, Offers: Iterator<Item = (Feature, bool)>>(
        proofs: impl Iterator<Item = (&'a Premise, Offers)> + Clone,
    ) -> Memory {
        let (mut goals, mut counts) = (FxHashMap::<_, Vec<u32>>::default(), FxHashMap::default());
        for ((goal, offers), proof) in proofs.clone().zip(0..) {
            let features = goal.symbols.iter().chain(&goal.patterns);
            features.for_each(|&own| goals.entry(own).or_default().push(proof));
            for (key, is_used) in offers {
                let [offers, uses] = counts.entry(key).or_insert([0; 2]);
                (*offers, *uses) = (*offers + 1, *uses + u32::from(is_used));
            }
        }
        let (premises, mut lists) = (Table::new(counts, identity), Lists::default());
        let mut spares = Lists::default();
        for (goal, offers) in proofs {
            let mut own = [Vec::new(), vec![(goal.symbols.len() + goal.patterns.len()) as u32]];
            for (key, is_used) in offers {
                own[usize::from(is_used)].extend(premises.position(key).map(|it| it as u32));
            }
            let [unused, used] = own;
            spares.push(Some(unused).filter(|own| own.len() <= MAX_SPARES).unwrap_or_default());
            lists.push(used);
        }
        Memory { goals: Table::new(goals, identity), premises, proofs: lists, spares }
    }

    /// With the premises at hand that each proof used.
    pub fn recall(
        &self,
        goal: &Premise,
        premises: &[&Premise],
        closeness: &[Closeness],
    ) -> (Vec<Recollection>, Lists<u32>) {
        // From here on a proof lists only the premises that are at hand, by their index.
        let mut indexes = vec![None; self.premises.count()];
        for (premise, index) in premises.iter().zip(0..) {
            self.premises.position(premise.key).inspect(|&known| indexes[known] = Some(index));
        }
        let at_hand = |&known: &u32| *indexes.get(known as usize)?;
        let (mut proofs, mut sizes) = (Lists::default(), Vec::new());
        for proof in 0..self.proofs.count() {
            let (&size, used) = self.proofs.get(proof).split_first().unwrap_or((&0, &[]));
            proofs.push(used.iter().filter_map(at_hand));
            sizes.push(size);
        }
        let start = |premise: &&Premise| {
            let [offers, uses] = self.premises.first(premise.key);
            let (uses, bayes) = (uses.min(offers).min(1 << 24), 2.0 * (uses as f32 + 0.1).ln());
            Recollection { offers, uses, bayes, ..Recollection::default() }
        };
        let mut known: Vec<Recollection> = premises.iter().map(start).collect();
        let mut likeness = self.weigh_features(goal, &proofs, &mut known);
        for (likeness, size) in likeness.iter_mut().zip(sizes) {
            *likeness = (*likeness / (size as f32 + 4.0).sqrt()).powi(2);
        }
        let nearest = best_first(&likeness);
        for (kind, count) in NEIGHBOURS.into_iter().enumerate() {
            let total: f32 = nearest.iter().take(count).map(|&proof| likeness[proof]).sum();
            for &proof in nearest.iter().take(count) {
                let vote = likeness[proof] / (total + 1.0);
                proofs
                    .get(proof)
                    .iter()
                    .for_each(|&it| known[it as usize].neighbours[kind] += vote);
                let spares = self.spares.get(proof).iter().filter_map(at_hand);
                spares.for_each(|it| known[it as usize].spare[kind] += vote);
            }
        }
        for (known, close) in known.iter_mut().zip(closeness) {
            let by_symbols = if close.rank < 32 { 2.0 / (close.rank + 3) as f32 } else { 0.0 };
            known.promise = by_symbols.max(known.neighbours[1].sqrt() * close.cover.sqrt());
        }
        (known, proofs)
    }

    /// Fills in Naive Bayes and the best hints, and gives how much each proof's goal shares.
    fn weigh_features(
        &self,
        goal: &Premise,
        proofs: &Lists<u32>,
        known: &mut [Recollection],
    ) -> Vec<f32> {
        let (mut likeness, mut tally) = (vec![0.0; proofs.count()], Tally::new(known.len()));
        for &feature in goal.symbols.iter().chain(&goal.patterns) {
            let holders = self.goals.get(feature);
            let rarity = (proofs.count() as f32 / holders.len().max(1) as f32).max(1.0).ln();
            for &proof in holders {
                if let Some(own) = likeness.get_mut(proof as usize) {
                    *own += rarity * rarity;
                }
                tally.add(proofs.get(proof as usize));
            }
            tally.drain(|index, count| {
                let known = &mut known[index];
                let chance = count / known.uses.max(1) as f32;
                known.bayes += 0.1 * rarity * (chance / LEAST_CHANCE).max(1.0).ln();
                known.best_hint = known.best_hint.max(count / (holders.len() + 2) as f32);
            });
        }
        likeness
    }
}

/// For each premise, its greatest chance of being used together with a promising one.
pub fn company(proofs: &Lists<u32>, promises: &[f32]) -> Vec<f32> {
    let (mut users, mut company) = (vec![Vec::new(); promises.len()], vec![0.0; promises.len()]);
    for proof in 0..proofs.count() {
        proofs.get(proof).iter().for_each(|&index| users[index as usize].push(proof));
    }
    let mut tally = Tally::new(promises.len());
    for leader in best_first(promises).into_iter().take(32) {
        users[leader].iter().for_each(|&proof| tally.add(proofs.get(proof)));
        tally.drain(|index, count| {
            let chance = promises[leader] * count / (users[leader].len() + 1) as f32;
            company[index] = f32::max(company[index], chance * f32::from(index != leader));
        });
    }
    company
}

/// Counts a few of many numbers.
struct Tally {
    counts: Vec<u32>,
    touched: Vec<usize>,
}

impl Tally {
    fn new(size: usize) -> Tally {
        Tally { counts: vec![0; size], touched: Vec::new() }
    }

    fn add(&mut self, numbers: &[u32]) {
        for number in numbers.iter().map(|&number| number as usize) {
            self.touched.extend((self.counts[number] == 0).then_some(number));
            self.counts[number] += 1;
        }
    }

    fn drain(&mut self, mut visit: impl FnMut(usize, f32)) {
        for number in self.touched.drain(..) {
            visit(number, std::mem::take(&mut self.counts[number]) as f32);
        }
    }
}
