//! The clauses that wait to be given, and the order in which they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::census::Census;
use super::clause::{Clause, ClauseId};
use super::settings::{Settings, Weights};
use crate::shared::{Term, Terms};

/// A clause that holds only in some cases is worth less.
const CONDITION_WEIGHT: u32 = 6;

#[derive(Clone, Copy)]
enum Queue {
    /// Lightest first, where the symbols of the goals weigh less.
    Relevant,
    /// The same, but descendants of the goals before all others.
    Goals,
    Smallest,
    /// Fewest inferences from the input, and then lightest.
    Oldest,
}

pub struct Passive {
    /// By [`Queue`].
    heaps: [BinaryHeap<Reverse<(u32, ClauseId)>>; 4],
    turns: Vec<Queue>,
    turn: usize,
    is_waiting: Vec<bool>,
    functor_weights: Vec<u32>,
    /// These weigh as one symbol of the goals.
    light_terms: FxHashSet<Term>,
    weights: Weights,
}

impl Passive {
    pub fn new(census: &Census, &Settings { shares, weights, .. }: &Settings) -> Passive {
        let queues = [Queue::Relevant, Queue::Goals, Queue::Smallest, Queue::Oldest];
        let turns =
            queues.into_iter().zip(shares).flat_map(|(queue, share)| vec![queue; share as usize]);
        Passive {
            heaps: Default::default(),
            turns: turns.collect(),
            turn: 0,
            is_waiting: Vec::new(),
            functor_weights: census.weights(weights),
            light_terms: if weights.favours_goal_terms {
                census.goal_terms.clone()
            } else {
                FxHashSet::default()
            },
            weights,
        }
    }

    fn weight(&self, terms: &Terms, term: Term) -> u32 {
        if term.as_variable().is_some() {
            return self.weights.variable;
        }
        if terms.is_ground(term) && self.light_terms.contains(&term) {
            return self.weights.goal_symbol;
        }
        let (functor, arguments) = terms.split(term);
        arguments.iter().fold(self.functor_weights[functor as usize], |sum, &argument| {
            sum + self.weight(terms, argument)
        })
    }

    pub fn push(&mut self, terms: &Terms, id: ClauseId, clause: &Clause, is_urgent: bool) {
        let atoms = clause.literals.iter().map(|literal| literal.atom);
        let weight =
            atoms.clone().map(|atom| self.weights.literal + self.weight(terms, atom)).sum::<u32>()
                + self.weights.depth * u32::from(clause.depth)
                + CONDITION_WEIGHT * clause.conditions.len() as u32;
        let size = atoms.map(|atom| terms.size(atom)).sum();
        let age = 1 + (u32::from(clause.depth) << 14) + weight.min(16_000);
        let keys = [weight, weight + (u32::from(!clause.is_goal) << 30), size, age];
        for (heap, key) in self.heaps.iter_mut().zip(keys) {
            heap.push(Reverse((if is_urgent { 0 } else { key }, id)));
        }
        self.is_waiting.resize(self.is_waiting.len().max(id as usize + 1), false);
        self.is_waiting[id as usize] = true;
    }

    pub fn pop(&mut self) -> Option<ClauseId> {
        self.turn = (self.turn + 1) % self.turns.len();
        let heap = &mut self.heaps[self.turns[self.turn] as usize];
        let mut ids = std::iter::from_fn(|| heap.pop()).map(|Reverse((_, id))| id);
        ids.find(|&id| std::mem::take(&mut self.is_waiting[id as usize]))
    }
}
