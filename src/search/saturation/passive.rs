//! The clauses that wait to be given, and the order in which they are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::clause::{Clause, ClauseId};
use super::{Term, Terms};

#[derive(Clone, Copy)]
enum Queue {
    /// Lightest first, where the symbols of the goals weigh less.
    Relevant,
    /// The same, but descendants of the goals before all others.
    Goals,
    Smallest,
    Oldest,
}

pub struct Passive {
    /// By [`Queue`].
    heaps: [BinaryHeap<Reverse<(u32, ClauseId)>>; 4],
    turns: Vec<Queue>,
    turn: usize,
    is_waiting: Vec<bool>,
    /// By functor.
    weights: Vec<u32>,
    variable_weight: u32,
}

impl Passive {
    /// `shares` says how many turns in a round each queue gets.
    pub fn new(weights: Vec<u32>, variable_weight: u32, shares: [u32; 4]) -> Passive {
        let queues = [Queue::Relevant, Queue::Goals, Queue::Smallest, Queue::Oldest];
        let turns =
            queues.into_iter().zip(shares).flat_map(|(queue, share)| vec![queue; share as usize]);
        Passive {
            heaps: Default::default(),
            turns: turns.collect(),
            turn: 0,
            is_waiting: Vec::new(),
            weights,
            variable_weight,
        }
    }

    fn weight(&self, terms: &Terms, term: Term) -> u32 {
        if term.as_variable().is_some() {
            return self.variable_weight;
        }
        let (functor, arguments) = terms.split(term);
        arguments.iter().fold(self.weights[functor as usize], |sum, &argument| {
            sum + self.weight(terms, argument)
        })
    }

    pub fn push(&mut self, terms: &Terms, id: ClauseId, clause: &Clause, is_urgent: bool) {
        let atoms = clause.literals.iter().map(|literal| literal.atom);
        let weight: u32 = atoms.clone().map(|atom| self.weight(terms, atom)).sum();
        let size = atoms.map(|atom| terms.size(atom)).sum();
        let keys = [weight, weight + (u32::from(!clause.is_goal) << 30), size, 1];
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
