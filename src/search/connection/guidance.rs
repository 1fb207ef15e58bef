//! Naive Bayes guidance: extension steps are tried in the order of their score on the branch.

use rustc_hash::FxHashMap;

use super::clausal::allowed;
use super::deepening::{Calculus, Choice};
use super::matrix::{Contrapositive, NONE};
use super::tableau::{Goal, Tableau};

/// A symbol counts this much less for each literal that has come onto the path after it.
const DECAY: f32 = 0.6;
/// Only the weightiest symbols of a path are kept.
const MAX_FEATURES: usize = 10;

/// What a model knows of one literal of the matrix.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    /// The symbols of the literal, as features.
    pub features: Vec<u32>,
    /// Its score as a contrapositive on a path with no known feature.
    pub score: f32,
    /// What each feature adds to that score, at full weight.
    pub bonuses: FxHashMap<u32, f32>,
    /// How much of the depth limit its clause uses up, beyond the usual one.
    pub surcharge: u32,
    /// The chance that it can be closed.
    pub closability: f32,
}

pub struct Guide {
    /// By literal.
    pub knowledge: Vec<Knowledge>,
    /// For each frame, where the weighted features of its path end in `features`.
    ends: Vec<u32>,
    features: Vec<(u32, f32)>,
}

impl Guide {
    pub fn new(knowledge: Vec<Knowledge>) -> Guide {
        Guide { knowledge, ends: Vec::new(), features: Vec::new() }
    }

    /// To be called when frames from this one on are new.
    pub fn forget(&mut self, frame: u32) {
        self.ends.truncate(frame as usize);
    }

    fn path(&self, frame: u32) -> std::ops::Range<usize> {
        let frame = frame as usize;
        frame.checked_sub(1).map_or(0, |previous| self.ends[previous] as usize)
            ..self.ends[frame] as usize
    }

    /// Appends the features of a goal's branch: its own, then those of its frame's path, decayed.
    fn append_branch(&mut self, goal: Goal) {
        let own = &self.knowledge[goal.literal as usize].features;
        let limit = self.features.len() + MAX_FEATURES;
        self.features.extend(own.iter().take(MAX_FEATURES).map(|&feature| (feature, 1.0)));
        for position in self.path(goal.frame) {
            let (feature, weight) = self.features[position];
            if self.features.len() < limit && !own.contains(&feature) {
                self.features.push((feature, weight * DECAY));
            }
        }
    }

    /// Sorts candidates for a goal, best first.
    pub fn rank(
        &mut self,
        tableau: &mut Tableau,
        goal: Goal,
        candidates: &mut [(f32, Contrapositive)],
    ) {
        if candidates.len() < 2 {
            return;
        }
        self.features.truncate(self.ends.last().map_or(0, |&end| end as usize));
        while self.ends.len() <= goal.frame as usize {
            let parent = tableau.frame(self.ends.len() as u32).parent;
            if parent.frame != NONE {
                self.append_branch(parent);
            }
            self.ends.push(self.features.len() as u32);
        }
        let start = self.features.len();
        self.append_branch(goal);
        for (score, candidate) in candidates.iter_mut() {
            let known = &self.knowledge[candidate.literal as usize];
            *score = known.score;
            if !known.bonuses.is_empty() {
                let bonus =
                    |(feature, weight): &(u32, f32)| Some(weight * known.bonuses.get(feature)?);
                *score += self.features[start..].iter().filter_map(bonus).sum::<f32>();
            }
        }
        tableau.work += 2 + candidates.len() as u64;
        candidates.sort_by(|first, second| second.0.total_cmp(&first.0));
    }
}

/// The clausal calculus in the order of a guide.
pub struct Guided {
    pub guide: Guide,
    /// The candidates of each choice follow those of the choice before it.
    pub ranked: Vec<(f32, Contrapositive)>,
}

impl Guided {
    pub fn new(guide: Guide) -> Guided {
        Guided { guide, ranked: Vec::new() }
    }

    /// Lists the candidates of a choice that has none yet.
    #[inline]
    pub fn list(&mut self, tableau: &mut Tableau, choice: &mut Choice, earlier: &[Choice]) {
        let start =
            earlier.iter().rev().find(|choice| choice.next != NONE).map_or(0, |choice| choice.end);
        self.ranked.truncate(start as usize);
        let candidates = allowed(tableau, choice);
        if candidates.len() > 2 {
            choice.fingerprint = tableau.bindings.fingerprint(&tableau.matrix.terms, choice.atom);
        }
        let fitting =
            candidates.iter().filter(|other| other.fingerprint.may_unify(choice.fingerprint));
        for &candidate in fitting {
            match self.guide.knowledge[candidate.literal as usize].surcharge {
                surcharge if surcharge > 0 && surcharge >= choice.room => choice.was_limited = true,
                _ => self.ranked.push((0.0, candidate)),
            }
        }
        tableau.work += candidates.len() as u64 / 12;
        self.guide.rank(tableau, choice.goal, &mut self.ranked[start as usize..]);
        (choice.next, choice.end) = (start, self.ranked.len() as u32);
    }
}

impl Calculus for Guided {
    #[inline]
    fn next_step(&mut self, tableau: &mut Tableau, choices: &mut [Choice]) -> Option<Goal> {
        let (choice, earlier) = choices.split_last_mut()?;
        self.guide.forget(choice.mark.frames);
        if choice.next == NONE {
            self.list(tableau, choice, earlier);
        }
        while choice.next < choice.end {
            let (_, candidate) = self.ranked[choice.next as usize];
            choice.next += 1;
            if let Some(position) =
                tableau.extend(choice.goal, choice.atom, candidate, earlier.len() as u32)
            {
                tableau.frames[position.frame as usize].depth +=
                    self.guide.knowledge[candidate.literal as usize].surcharge;
                return Some(position);
            }
        }
        None
    }
}
