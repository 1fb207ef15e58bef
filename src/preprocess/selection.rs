//! Premise selection by SInE (Hoder and Voronkov): a rare symbol brings in the facts about it.

use crate::lk::{Fact, Store, SymbolId, view};

/// For each fact, in how many rounds the goals reach it, if they do.
///
/// A symbol triggers a fact if it is at most `tolerance` times as common as the fact's rarest.
pub fn distances(store: &Store, facts: &[Fact], tolerance: f64) -> Vec<Option<u32>> {
    let symbols_of = |fact: &Fact| view::symbols(store, &[fact.signed.1]).into_iter().collect();
    let symbols: Vec<Vec<SymbolId>> = facts.iter().map(symbols_of).collect();
    let mut counts = vec![0.0_f64; store.signature.symbols.len()];
    symbols.iter().flatten().for_each(|symbol| counts[symbol.0 as usize] += 1.0);
    let mut triggered = vec![Vec::new(); counts.len()];
    for (index, own) in symbols.iter().enumerate() {
        let count = |symbol: &SymbolId| counts[symbol.0 as usize];
        let rarest = own.iter().map(count).fold(f64::INFINITY, f64::min);
        for symbol in own.iter().filter(|symbol| count(symbol) <= tolerance * rarest) {
            triggered[symbol.0 as usize].push(index);
        }
    }

    let is_seed = |index: usize| facts[index].is_goal || symbols[index].is_empty();
    let mut distances: Vec<Option<u32>> =
        (0..facts.len()).map(|index| is_seed(index).then_some(0)).collect();
    let mut queue: std::collections::VecDeque<usize> =
        (0..facts.len()).filter(|&index| is_seed(index)).collect();
    while let Some(index) = queue.pop_front() {
        for symbol in &symbols[index] {
            for reached in std::mem::take(&mut triggered[symbol.0 as usize]) {
                if distances[reached].is_none() {
                    distances[reached] = distances[index].map(|distance| distance + 1);
                    queue.push_back(reached);
                }
            }
        }
    }
    distances
}
