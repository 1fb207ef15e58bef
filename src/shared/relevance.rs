//! The distance from the goals, in a graph of symbols and the formulas or clauses that have them.

/// When a symbol that has been reached leads on to a group that has it.
#[derive(Clone, Copy)]
pub enum Trigger {
    /// When it is at most this many times as common as the group's rarest. This is SInE, by Hoder
    /// and Voronkov.
    Rare(f64),
    /// When only one of the group's three or more symbols is still to be reached.
    AllButOne,
}

pub struct Relevance {
    /// The symbols of each formula or clause.
    groups: Vec<Vec<u32>>,
    /// By symbol, how often the groups list it.
    pub counts: Vec<u32>,
}

/// The rounds in which things were reached. The goals and their symbols have 0.
pub struct Distances {
    pub symbols: Vec<Option<u32>>,
    pub groups: Vec<Option<u32>>,
}

impl Relevance {
    pub fn new(symbols: usize, groups: Vec<Vec<u32>>) -> Relevance {
        let mut counts = vec![0; symbols];
        groups.iter().flatten().for_each(|&symbol| counts[symbol as usize] += 1);
        Relevance { groups, counts }
    }

    pub fn group(&self, index: usize) -> &[u32] {
        &self.groups[index]
    }

    /// Spreads from the goals, which are groups, for at most so many rounds.
    pub fn distances(&self, goals: Vec<usize>, trigger: Trigger, rounds: u32) -> Distances {
        let mut triggered = vec![Vec::new(); self.counts.len()];
        for (index, own) in self.groups.iter().enumerate() {
            let count = |symbol: u32| f64::from(self.counts[symbol as usize]);
            let limit = match trigger {
                Trigger::Rare(tolerance) => {
                    tolerance * own.iter().copied().map(count).fold(f64::INFINITY, f64::min)
                }
                Trigger::AllButOne if own.len() > 2 => f64::INFINITY,
                Trigger::AllButOne => continue,
            };
            let triggers = own.iter().filter(|&&symbol| count(symbol) <= limit);
            triggers.for_each(|&symbol| triggered[symbol as usize].push(index));
        }
        let mut missing: Vec<usize> = self.groups.iter().map(Vec::len).collect();
        let (mut symbols, mut groups) = (vec![None; self.counts.len()], vec![None; missing.len()]);
        let mut reached = goals;
        for round in 0..=rounds {
            let mut next = Vec::new();
            reached
                .retain(|&index| groups[index].is_none() && groups[index].replace(round).is_none());
            for &symbol in reached.iter().flat_map(|&index| &self.groups[index]) {
                symbols[symbol as usize].get_or_insert(round);
                next.append(&mut triggered[symbol as usize]);
            }
            if let Trigger::AllButOne = trigger {
                next.iter().for_each(|&index| missing[index] -= 1);
                next.retain(|&index| missing[index] == 1);
            }
            if next.is_empty() {
                break;
            }
            reached = next;
        }
        Distances { symbols, groups }
    }
}
