//! What is known about all the theorems of a library, from their order and from its own proofs.

use rustc_hash::FxHashMap;

use super::{Evidence, Memory, Premise};
use crate::shared::network::{Feature, bucket, feature};

/// The last so many proofs show what the author is working with.
const RECENT_PROOFS: usize = 48;

#[derive(Clone, Copy, Default)]
struct Usage {
    /// How many proofs ago it was last used, counted from 1; 0 if never.
    last: u32,
    recent: u32,
}

pub struct Library {
    memory: Memory,
    usages: Vec<Usage>,
    /// By symbol, the first premise that has it, which is usually its definition.
    births: FxHashMap<Feature, usize>,
}

/// A library's premises as one goal sees them.
pub struct Survey<'a> {
    library: &'a Library,
    evidence: Evidence<'a>,
    /// The premises that brought in the goal's symbols, the newest first.
    definitions: Vec<usize>,
}

impl Library {
    /// The premises and the proofs come oldest first. A proof is a goal, with the positions of the
    /// premises that it used.
    pub fn new(premises: &[Premise], proofs: &[(&Premise, Vec<usize>)]) -> Library {
        let mut usages = vec![Usage::default(); premises.len()];
        for (age, (goal, used)) in proofs.iter().rev().enumerate().rev() {
            for &at in used.iter().filter(|&&at| premises[at].key != goal.key) {
                usages[at].last = age as u32 + 1;
                usages[at].recent += u32::from(age < RECENT_PROOFS);
            }
        }
        let mut births = FxHashMap::default();
        for (position, premise) in premises.iter().enumerate() {
            premise.symbols.iter().for_each(|&own| _ = births.entry(own).or_insert(position));
        }
        let proofs = proofs
            .iter()
            .map(|(goal, used)| (*goal, used.iter().map(|&at| (premises[at].key, true))));
        Library { memory: Memory::new(proofs), usages, births }
    }

    pub fn survey<'a>(&'a self, goal: &Premise, premises: &'a [&'a Premise]) -> Survey<'a> {
        let births = goal.symbols.iter().filter_map(|own| self.births.get(own).copied());
        let mut definitions: Vec<usize> = births.collect();
        definitions.sort_unstable_by(|first, second| second.cmp(first));
        definitions.dedup();
        Survey { library: self, evidence: Evidence::new(&self.memory, goal, premises), definitions }
    }
}

impl Survey<'_> {
    fn age(&self, index: usize) -> u32 {
        (self.evidence.premises.len() - index) as u32
    }

    /// If the premise brought in a symbol of the goal, how many newer ones did too.
    pub fn definition(&self, index: usize) -> Option<usize> {
        self.definitions.iter().position(|&own| own == index)
    }

    /// How likely it is that the goal can be proved in the way that a premise was.
    pub fn likeness(&self, index: usize) -> f32 {
        let close = &self.evidence.closeness[index];
        (close.cover * close.share + 0.01) * (1.0 + 12.0 / (self.age(index) as f32 + 3.0).powf(0.7))
    }

    /// Their kinds are below 40.
    pub fn features(&self, index: usize) -> impl Iterator<Item = Feature> {
        let (premise, usage) = (self.evidence.premises[index], self.library.usages[index]);
        let birth = premise.symbols.iter().map(|own| self.library.births[own]).max().unwrap_or(0);
        let place = |birth| self.definition(birth).map_or(9, |place| place.min(3) as u32);
        let is_newer = self.definitions.first().is_some_and(|&newest| birth > newest);
        let own = [
            feature([30, bucket(self.age(index))]),
            feature([31, bucket(usage.last)]),
            feature([32, bucket(usage.recent)]),
            feature([33, place(birth), (birth == index).into(), is_newer.into()]),
            feature([34, bucket(self.age(birth)) / 2, (birth == index).into()]),
            feature([35, bucket(premise.patterns.len() as u32)]),
        ];
        // The first is the number of premises, and libraries are larger than those of training.
        self.evidence.features(index).into_iter().skip(1).chain(own)
    }
}
