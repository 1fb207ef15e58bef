//! How near premises are to a goal, judged by their features alone.
//!
//! As in the filter of Meng and Paulson, the premises that are mostly about what has been reached
//! are taken in rounds, and their own symbols are then reached too, though less.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Premise, best_first};
use crate::shared::columns::Lists;
use crate::shared::network::Feature;

const ROUNDS: u32 = 6;
/// Beside a symbol that is as rare.
const PATTERN_WEIGHT: f32 = 0.3;
/// As if each premise had this much more that is never reached, so that a larger match wins.
const SMOOTHING: f32 = 2.0;
/// How far the features of the first round's premises count as reached, and the factor for each next.
const FIRST_STRENGTH: f32 = 0.6;
const FADING: f32 = 0.8;

#[derive(Clone, Copy, Default)]
pub struct Closeness {
    /// How many premises are nearer.
    pub rank: u32,
    /// The share of it that the goal has, and the share of the goal that it has.
    pub cover: f32,
    pub share: f32,
    /// How much it is the one to say something about a symbol of the goal.
    pub trigger: f32,
    pub foreign_symbols: u32,
    /// How many premises have its rarest symbol.
    pub rarest: u32,
}

/// Of a premise's symbols: all of them by weight, the one that is reached least, and the rarest.
pub struct Reach {
    pub share: f32,
    pub least: f32,
    pub rarest: f32,
}

/// The premises of a goal, with their features numbered.
pub struct Pool {
    symbols: Lists<u32>,
    patterns: Lists<u32>,
    /// By feature: how many premises have it, how much it tells, and whether the goal has it.
    counts: Vec<u32>,
    weights: Vec<f32>,
    in_goal: Vec<f32>,
}

impl Pool {
    pub fn new(goal: &Premise, premises: &[&Premise]) -> Pool {
        let mut numbers = IndexSet::<Feature, FxBuildHasher>::default();
        let (mut symbols, mut patterns) = (Lists::default(), Lists::default());
        let mut number = |&own: &Feature| numbers.insert_full(own).0 as u32;
        premises.iter().for_each(|premise| symbols.push(premise.symbols.iter().map(&mut number)));
        let symbol_count = numbers.len();
        let mut number = |&own: &Feature| numbers.insert_full(own).0 as u32;
        premises.iter().for_each(|premise| patterns.push(premise.patterns.iter().map(&mut number)));
        let (mut counts, mut in_goal) = (vec![0; numbers.len()], vec![0.0; numbers.len()]);
        for index in 0..premises.len() {
            let own = symbols.get(index).iter().chain(patterns.get(index));
            own.for_each(|&number| counts[number as usize] += 1);
        }
        let own = goal.symbols.iter().chain(&goal.patterns);
        own.filter_map(|own| numbers.get_index_of(own)).for_each(|number| in_goal[number] = 1.0);
        let weight = |(number, &count): (usize, &u32)| {
            let rarity = (1.0 + premises.len() as f32 / count as f32).ln();
            if number < symbol_count { rarity } else { rarity * PATTERN_WEIGHT }
        };
        let weights = counts.iter().enumerate().map(weight).collect();
        Pool { symbols, patterns, counts, weights, in_goal }
    }

    fn features(&self, index: usize) -> impl Iterator<Item = usize> {
        self.symbols.get(index).iter().chain(self.patterns.get(index)).map(|&own| own as usize)
    }

    /// The weight of what has been reached in a premise, and its share.
    fn cover(&self, index: usize, reach: &[f32]) -> (f32, f32) {
        let (mut reached, mut all) = (0.0, SMOOTHING);
        for own in self.features(index) {
            (reached, all) = (reached + self.weights[own] * reach[own], all + self.weights[own]);
        }
        (reached, reached / all)
    }

    fn rarest(&self, index: usize) -> u32 {
        self.symbols.get(index).iter().map(|&own| self.counts[own as usize]).min().unwrap_or(0)
    }

    fn trigger(&self, index: usize, reach: &[f32]) -> f32 {
        let rarest = self.rarest(index) as f32;
        let pull = |&own: &u32| {
            let count = self.counts[own as usize] as f32;
            reach[own as usize] * rarest / count / count.sqrt()
        };
        self.symbols.get(index).iter().map(pull).fold(0.0, f32::max)
    }

    fn spread(&self, index: usize, strength: f32, reach: &mut [f32]) {
        self.features(index).for_each(|own| reach[own] = reach[own].max(strength));
    }

    pub fn closeness(&self) -> Vec<Closeness> {
        let goal_weight: f32 = self.weights.iter().zip(&self.in_goal).map(|(a, b)| a * b).sum();
        let direct = |index: usize| {
            let (reached, cover) = self.cover(index, &self.in_goal);
            let own = self.symbols.get(index).iter();
            Closeness {
                rank: 0,
                cover,
                share: reached / (goal_weight + 1.0),
                trigger: self.trigger(index, &self.in_goal),
                foreign_symbols: own.filter(|&&own| self.in_goal[own as usize] == 0.0).count()
                    as u32,
                rarest: self.rarest(index),
            }
        };
        let mut closeness: Vec<Closeness> = (0..self.symbols.count()).map(direct).collect();
        let (mut reach, mut strength, mut taken) = (self.in_goal.clone(), FIRST_STRENGTH, 0);
        let mut left: Vec<usize> = (0..closeness.len()).collect();
        for round in 1..=ROUNDS {
            let score = |&index: &usize| {
                let pull = closeness[index].share + self.trigger(index, &reach);
                self.cover(index, &reach).1 + 0.5 * pull
            };
            let scores: Vec<f32> = left.iter().map(score).collect();
            left = best_first(&scores).into_iter().map(|position| left[position]).collect();
            let count = if round == ROUNDS { left.len() } else { left.len().min(2 << round) };
            for index in left.drain(..count) {
                (closeness[index].rank, taken) = (taken, taken + 1);
                self.spread(index, strength, &mut reach);
            }
            strength *= FADING;
        }
        closeness
    }

    /// How far each premise's symbols are reached, if each premise is taken with the given strength.
    pub fn reaches(&self, strengths: &[f32]) -> Vec<Reach> {
        // A premise must not cover itself, so the runner-up for each feature is kept as well.
        let mut best: Vec<[f32; 2]> = self.in_goal.iter().map(|&own| [own; 2]).collect();
        for (index, &strength) in strengths.iter().enumerate().filter(|(_, own)| **own > 0.0) {
            for &own in self.symbols.get(index) {
                let [first, second] = &mut best[own as usize];
                (*first, *second) = (first.max(strength), second.max(first.min(strength)));
            }
        }
        let reach = |(index, &strength): (usize, &f32)| {
            let (mut reached, mut all, mut least, mut rarest) = (0.0, 0.1, 1.0, (0.0, 0.0));
            for own in self.symbols.get(index).iter().map(|&own| own as usize) {
                let (weight, reach) =
                    (self.weights[own], best[own][usize::from(best[own][0] == strength)]);
                (reached, all, least) = (reached + weight * reach, all + weight, reach.min(least));
                rarest = if weight > rarest.0 { (weight, reach) } else { rarest };
            }
            Reach { share: reached / all, least, rarest: rarest.1 }
        };
        strengths.iter().enumerate().map(reach).collect()
    }
}
