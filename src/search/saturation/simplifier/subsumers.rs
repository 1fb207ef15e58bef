//! Subsumption among the active clauses, and resolution steps whose conclusion subsumes a premise.

use crate::search::saturation::clause::{ClauseId, Simplification};
use crate::search::saturation::store::{ClauseStore, Draft};
use crate::search::saturation::workspace::Workspace;
use crate::shared::Literal;
use crate::shared::subsumption::{Features, MAX_LITERALS};

#[derive(Clone, Copy)]
struct Entry {
    features: Features,
    id: ClauseId,
    length: u32,
}

/// All active clauses.
#[derive(Default)]
pub struct Subsumers(Vec<Entry>);

/// How one clause bears on another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Subsumes,
    /// It resolves away the literal at this position.
    Shortens(usize),
}

impl Subsumers {
    pub fn all(&self) -> impl ExactSizeIterator<Item = ClauseId> {
        self.0.iter().map(|entry| entry.id)
    }

    pub fn add(&mut self, space: &Workspace, id: ClauseId, literals: &[Literal]) {
        let features = Features::of(&space.terms, literals);
        self.0.push(Entry { features, id, length: literals.len() as u32 });
    }

    pub fn remove(&mut self, space: &mut Workspace, id: ClauseId) {
        space.work += self.0.len() as u64 / 8;
        self.0.retain(|entry| entry.id != id);
    }

    /// Drops the literals that clauses of several literals resolve away. False if one subsumes it.
    pub fn apply(&self, space: &mut Workspace, clauses: &ClauseStore, draft: &mut Draft) -> bool {
        let features = Features::of(&space.terms, &draft.literals);
        space.work += self.0.len() as u64 / 6;
        for &Entry { features: own, id: by, length } in &self.0 {
            if length < 2
                || length as usize > draft.literals.len()
                || !own.is_nearly_within(features)
            {
                continue;
            }
            match compare(space, &clauses[by].literals, &draft.literals, own.is_within(features)) {
                Some(Verdict::Subsumes) => {
                    draft.log.push(Simplification::Subsume { by });
                    return false;
                }
                Some(Verdict::Shortens(position)) => {
                    let removed = draft.literals.remove(position);
                    draft.log.push(Simplification::Resolve { by, removed });
                }
                None => {}
            }
        }
        true
    }

    /// Those that a new clause subsumes or shortens.
    pub fn victims(
        &self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        general: &[Literal],
    ) -> Vec<(ClauseId, Verdict)> {
        let own = Features::of(&space.terms, general);
        space.work += self.0.len() as u64 / 6;
        let candidates = self.0.iter().filter(|other| {
            general.len() <= other.length as usize && own.is_nearly_within(other.features)
        });
        let judge = |other: &Entry| {
            let special = &clauses[other.id].literals;
            Some((other.id, compare(space, general, special, own.is_within(other.features))?))
        };
        candidates.filter_map(judge).collect()
    }
}

fn compare(
    space: &mut Workspace,
    general: &[Literal],
    special: &[Literal],
    may_subsume: bool,
) -> Option<Verdict> {
    if may_subsume && space.embeds(general, special, None) {
        return Some(Verdict::Subsumes);
    }
    special.iter().take(MAX_LITERALS).enumerate().find_map(|(position, literal)| {
        let functor = space.terms.functor(literal.atom);
        let is_complement = |own: &Literal| {
            own.is_positive != literal.is_positive && space.terms.functor(own.atom) == functor
        };
        (general.iter().any(is_complement) && space.embeds(general, special, Some(position)))
            .then_some(Verdict::Shortens(position))
    })
}
