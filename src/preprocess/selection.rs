//! Premise selection: a rare symbol brings in the facts about it.

use crate::lk::{Fact, Head, Store, view};
use crate::shared::relevance::{Relevance, Trigger};

/// The settings of SInE.
#[derive(Clone, Copy, Debug)]
pub struct Sine {
    pub rounds: u32,
    /// A symbol triggers a fact if it is at most this many times as common as the fact's rarest.
    pub tolerance: f64,
}

/// Which symbols each fact has.
pub struct Selector {
    relevance: Relevance,
    goals: Vec<usize>,
    /// By fact, the number of its distinct subformulas and terms.
    pub sizes: Vec<u64>,
}

impl Selector {
    pub fn new(store: &Store, facts: &[Fact]) -> Selector {
        let (mut symbols, mut sizes) = (Vec::new(), Vec::new());
        for fact in facts {
            let (mut own, mut size) = (Vec::new(), 0);
            view::each_node(store, &[fact.signed.1], |id| {
                size += 1;
                if let Head::Symbol(symbol) = store.head(id) {
                    own.push(symbol.0);
                }
            });
            own.sort_unstable();
            own.dedup();
            symbols.push(own);
            sizes.push(size);
        }
        let count = symbols.iter().flatten().max().map_or(0, |&last| last as usize + 1);
        let goals = (0..facts.len()).filter(|&index| facts[index].is_goal).collect();
        Selector { relevance: Relevance::new(count, symbols), goals, sizes }
    }

    /// The facts that the goals reach, and those with no symbol; with no goal, all facts.
    pub fn select(&self, Sine { rounds, tolerance }: Sine) -> Vec<bool> {
        let distances =
            self.relevance.distances(self.goals.clone(), Trigger::Rare(tolerance), rounds);
        let is_selected = |(index, distance): (usize, Option<u32>)| {
            distance.is_some() || self.goals.is_empty() || self.relevance.group(index).is_empty()
        };
        distances.groups.into_iter().enumerate().map(is_selected).collect()
    }
}
