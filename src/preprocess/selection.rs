//! Premise selection by SInE (Hoder and Voronkov): a rare symbol brings in the facts about it.

use std::collections::VecDeque;

use crate::lk::{Fact, Head, Store, view};

/// Which symbols each fact has.
pub struct Selector {
    symbols: Vec<Vec<usize>>,
    /// By symbol, the number of facts that have it.
    counts: Vec<u32>,
    goals: Vec<usize>,
    /// By fact, the number of its distinct subformulas and terms.
    pub sizes: Vec<u64>,
}

impl Selector {
    pub fn new(store: &Store, facts: &[Fact]) -> Selector {
        let (mut symbols, mut sizes, mut counts) = (Vec::new(), Vec::new(), Vec::new());
        for fact in facts {
            let (mut own, mut size) = (Vec::new(), 0);
            view::each_node(store, &[fact.signed.1], |id| {
                size += 1;
                if let Head::Symbol(symbol) = store.head(id) {
                    own.push(symbol.0 as usize);
                }
            });
            own.sort_unstable();
            own.dedup();
            counts.resize(counts.len().max(own.last().map_or(0, |last| last + 1)), 0);
            own.iter().for_each(|&symbol| counts[symbol] += 1);
            symbols.push(own);
            sizes.push(size);
        }
        let goals = (0..facts.len()).filter(|&index| facts[index].is_goal).collect();
        Selector { symbols, counts, goals, sizes }
    }

    /// The facts that the goals reach in so many rounds; with no goal, all facts.
    ///
    /// A symbol triggers a fact if it is at most `tolerance` times as common as the fact's rarest.
    pub fn select(&self, rounds: u32, tolerance: f64) -> Vec<bool> {
        let mut is_selected = vec![self.goals.is_empty(); self.symbols.len()];
        let mut triggered = vec![Vec::new(); self.counts.len()];
        for (index, own) in self.symbols.iter().enumerate() {
            let Some(rarest) = own.iter().map(|&symbol| self.counts[symbol]).min() else {
                is_selected[index] = true;
                continue;
            };
            let is_rare =
                |&&symbol: &&usize| f64::from(self.counts[symbol]) <= tolerance * f64::from(rarest);
            own.iter().filter(is_rare).for_each(|&symbol| triggered[symbol].push(index));
        }
        self.goals.iter().for_each(|&goal| is_selected[goal] = true);
        let mut queue: VecDeque<(usize, u32)> = self.goals.iter().map(|&goal| (goal, 0)).collect();
        while let Some((index, round)) = queue.pop_front().filter(|&(_, round)| round < rounds) {
            let reached = self.symbols[index]
                .iter()
                .flat_map(|&symbol| std::mem::take(&mut triggered[symbol]));
            let new = reached.filter(|&fact| !std::mem::replace(&mut is_selected[fact], true));
            queue.extend(new.map(|fact| (fact, round + 1)));
        }
        is_selected
    }
}
