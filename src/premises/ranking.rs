//! The facts of one problem, ranked.

use rustc_hash::FxHashMap;

use super::{Describer, Lesson, Premise, Ranker, best_first};
use crate::lk::{Fact, Id, Store};

pub struct Ranking {
    pub goal: Premise,
    /// The facts that are no goals, each with its position among all facts.
    premises: Vec<(usize, Premise)>,
    odds: Vec<f32>,
    by_formula: FxHashMap<Id, usize>,
    count: usize,
}

impl Ranking {
    /// The ranker is asked unless the `known` odds are those of all premises.
    pub fn new(store: &Store, facts: &[Fact], ranker: &Ranker, known: &[f32]) -> Ranking {
        let mut describer = Describer::new(store);
        let goals = facts.iter().filter(|fact| fact.is_goal).map(|fact| fact.signed.1);
        let goal = describer.describe(&Vec::from_iter(goals));
        let (mut premises, mut by_formula) = (Vec::new(), FxHashMap::default());
        for (position, fact) in facts.iter().enumerate().filter(|(_, fact)| !fact.is_goal) {
            by_formula.entry(fact.signed.1).or_insert(premises.len());
            premises.push((position, describer.describe(&[fact.signed.1])));
        }
        let odds = match known.len() == premises.len() {
            true => known.to_vec(),
            false => ranker.odds(&goal, &Vec::from_iter(premises.iter().map(|(_, own)| own))),
        };
        Ranking { goal, premises, odds, by_formula, count: facts.len() }
    }

    /// By fact: the goals, the best premises, and those with no symbol. With no goal, all.
    pub fn select(&self, count: usize) -> Vec<bool> {
        let mut is_selected = vec![true; self.count];
        let has_goal = self.premises.len() < self.count;
        for index in best_first(&self.odds).into_iter().skip(count).filter(|_| has_goal) {
            let (position, premise) = &self.premises[index];
            is_selected[*position] = premise.symbols.is_empty();
        }
        is_selected
    }

    /// A formula's premise and its odds, unless it is a goal.
    pub fn premise(&self, formula: Id) -> Option<(&Premise, f32)> {
        self.by_formula.get(&formula).map(|&index| (&self.premises[index].1, self.odds[index]))
    }

    pub fn lesson(&self, used: impl Iterator<Item = Id>) -> Lesson {
        let mut premises: Vec<_> =
            self.premises.iter().map(|(_, own)| (own.clone(), false)).collect();
        used.filter_map(|id| self.by_formula.get(&id)).for_each(|&index| premises[index].1 = true);
        Lesson::new(self.goal.clone(), premises, &self.odds)
    }
}
