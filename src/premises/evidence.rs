//! All that is known about the premises of one goal, as features for a network.

use super::closeness::{Closeness, Pool, Reach};
use super::memory::{Memory, Recollection, company};
use super::{Premise, best_first};
use crate::shared::network::{Feature, Network, bucket, feature};

/// For each score, how many come before it.
fn ranks(scores: impl Iterator<Item = f32>) -> Vec<u32> {
    let order = best_first(&Vec::from_iter(scores));
    let mut ranks = vec![0; order.len()];
    order.into_iter().zip(0..).for_each(|(position, rank)| ranks[position] = rank);
    ranks
}

pub struct Evidence<'a> {
    pub premises: &'a [&'a Premise],
    pub closeness: Vec<Closeness>,
    recollections: Vec<Recollection>,
    /// By nearest neighbours, and by Naive Bayes.
    ranks: [Vec<u32>; 2],
    /// What each has in common with the goal and with the premises that look promising.
    reaches: Vec<Reach>,
    company: Vec<f32>,
}

impl<'a> Evidence<'a> {
    pub fn new(memory: &Memory, goal: &Premise, premises: &'a [&'a Premise]) -> Evidence<'a> {
        let pool = Pool::new(goal, premises);
        let closeness = pool.closeness();
        let (recollections, proofs) = memory.recall(goal, premises, &closeness);
        let ranks = [
            ranks(recollections.iter().map(|own| own.neighbours[1])),
            ranks(recollections.iter().map(|own| own.bayes)),
        ];
        let promises = Vec::from_iter(recollections.iter().map(|own| own.promise));
        let (reaches, company) = (pool.reaches(&promises), company(&proofs, &promises));
        Evidence { premises, closeness, recollections, ranks, reaches, company }
    }

    /// Its better place, by closeness or by nearest neighbours.
    pub fn best_rank(&self, index: usize) -> u32 {
        self.closeness[index].rank.min(self.ranks[0][index])
    }

    pub fn odds(&self, network: &Network) -> Vec<f32> {
        let odds = |index| network.score(&self.features(index));
        (0..self.premises.len()).map(odds).collect()
    }

    /// Their kinds are below 30.
    pub fn features(&self, index: usize) -> [Feature; 24] {
        let (close, known) = (&self.closeness[index], &self.recollections[index]);
        let tenths = |share: f32| (share * 10.0) as u32;
        let scaled = |chance: f32| bucket((chance * 200.0).ceil() as u32);
        let rank = |kind: usize| if known.uses == 0 { 99 } else { bucket(self.ranks[kind][index]) };
        let values = [
            self.premises.len().ilog2(),
            self.premises[index].form,
            bucket(self.premises[index].symbols.len() as u32),
            bucket(close.rank),
            tenths(close.rank as f32 / self.premises.len() as f32),
            tenths(close.cover),
            scaled(close.share),
            scaled(close.trigger),
            close.foreign_symbols.min(8),
            tenths(self.reaches[index].share),
            bucket(close.rarest),
            scaled(known.neighbours[0]),
            scaled(known.neighbours[1]),
            rank(0),
            rank(1),
            scaled(known.best_hint),
            scaled(self.company[index]),
            bucket(known.uses),
            bucket(known.offers),
            8 * known.offers.max(1).ilog2().min(4) + 7 * known.uses / known.offers.max(1),
            scaled(known.spare[0]),
            scaled(known.spare[1]),
            scaled(self.reaches[index].least),
            scaled(self.reaches[index].rarest),
        ];
        std::array::from_fn(|kind| feature([kind as u32, values[kind]]))
    }
}
