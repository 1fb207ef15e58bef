//! Subsumption among the active clauses, and resolution steps whose conclusion subsumes a premise.
//!
//! An index on one literal finds the candidates, and their features rule out most of those.

use crate::search::saturation::clause::{ClauseId, Simplification};
use crate::search::saturation::store::{ClauseStore, Draft};
use crate::search::saturation::workspace::Workspace;
use crate::shared::subsumption::{Features, MAX_LITERALS};
use crate::shared::{Index, Literal, Relation, Scale, Terms};

#[derive(Clone, Copy)]
struct Entry {
    features: Features,
    id: ClauseId,
    length: u32,
}

#[derive(Default)]
pub struct Subsumers {
    /// Each clause of several literals, under its most telling one.
    general: Index<Entry>,
    /// Each clause under all its literals.
    special: Index<Entry>,
    candidates: Vec<Entry>,
}

/// How one clause bears on another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Subsumes,
    /// It resolves away the literal at this position.
    Shortens(usize),
}

/// The literal that the fewest others may match, both ways round if it is an equation.
fn key(terms: &mut Terms, literals: &[Literal]) -> impl Iterator<Item = Literal> + use<> {
    let symbols = |literal: &&Literal| {
        let mut variables = 0;
        terms.each_variable(literal.atom, &mut |_| variables += 1);
        (terms.size(literal.atom) - variables, terms.weight(literal.atom, Scale::Order))
    };
    let best = literals.iter().max_by_key(symbols).copied();
    let turned = best.filter(|literal| literal.is_equation).map(|literal| literal.turned(terms));
    best.into_iter().chain(turned)
}

impl Subsumers {
    pub fn bytes(&self) -> usize {
        self.general.bytes() + self.special.bytes()
    }

    fn entry(space: &mut Workspace, id: ClauseId, literals: &[Literal]) -> Option<Entry> {
        (literals.len() <= MAX_LITERALS).then(|| {
            space.work +=
                literals.iter().map(|it| u64::from(space.terms.size(it.atom))).sum::<u64>() / 2;
            Entry {
                features: Features::of(&space.terms, literals),
                id,
                length: literals.len() as u32,
            }
        })
    }

    fn narrow(&mut self, is_possible: impl Fn(&Entry) -> bool) {
        self.candidates.retain(is_possible);
        self.candidates.sort_unstable_by_key(|entry| (entry.length, entry.id));
        self.candidates.dedup_by_key(|entry| entry.id);
    }

    /// Drops the literals that clauses of several literals resolve away. False if one subsumes it.
    pub fn apply(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) -> bool {
        let own = (draft.literals.len() > 1).then(|| Subsumers::entry(space, 0, &draft.literals));
        let Some(own) = own.flatten() else { return true };
        self.candidates.clear();
        for literal in &draft.literals {
            let is_live = |entry: &Entry| clauses.is_active(entry.id);
            space.work += self.general.find(
                &space.terms,
                literal.atom,
                Relation::Generalisation,
                is_live,
                &mut self.candidates,
            );
        }
        self.narrow(|other| {
            other.length <= own.length && other.features.is_nearly_within(own.features)
        });
        for &Entry { features, id: by, length } in &self.candidates {
            if length as usize > draft.literals.len() {
                break;
            }
            match compare(
                space,
                &clauses[by].literals,
                &draft.literals,
                features.is_within(own.features),
            ) {
                Some(Verdict::Subsumes) => {
                    draft.log.push(Simplification::Subsume { by });
                    return false;
                }
                Some(Verdict::Shortens(position)) => {
                    draft.log.push(space.matched_instance(by, clauses[by].variables));
                    draft.literals.remove(position);
                }
                None => {}
            }
        }
        true
    }

    /// Takes a clause in, and finds those that it subsumes or shortens.
    pub fn add(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> Vec<(ClauseId, Verdict)> {
        let literals = &clauses[id].literals;
        let Some(own) = Subsumers::entry(space, id, literals) else { return Vec::new() };
        self.candidates.clear();
        for Literal { atom, .. } in key(&mut space.terms, literals) {
            let is_live = |entry: &Entry| clauses.is_active(entry.id);
            space.work += self.special.find(
                &space.terms,
                atom,
                Relation::Instance,
                is_live,
                &mut self.candidates,
            );
            if literals.len() > 1 {
                space.work += self.general.insert(&space.terms, atom, own);
            }
        }
        literals
            .iter()
            .for_each(|literal| space.work += self.special.insert(&space.terms, literal.atom, own));
        self.narrow(|other| {
            own.length <= other.length && own.features.is_nearly_within(other.features)
        });
        let judge = |other: &Entry| {
            let special = &clauses[other.id].literals;
            Some((
                other.id,
                compare(space, literals, special, own.features.is_within(other.features))?,
            ))
        };
        self.candidates.iter().filter_map(judge).collect()
    }
}

fn compare(
    space: &mut Workspace,
    general: &[Literal],
    special: &[Literal],
    may_subsume: bool,
) -> Option<Verdict> {
    space.work += 4 + (general.len() * special.len()) as u64 / 4;
    if may_subsume && space.embeds(general, special, None) {
        return Some(Verdict::Subsumes);
    }
    special.iter().enumerate().find_map(|(position, literal)| {
        let functor = space.terms.functor(literal.atom);
        let is_complement = |own: &Literal| {
            own.is_positive != literal.is_positive && space.terms.functor(own.atom) == functor && {
                space.work += 2;
                space.bindings.undo(0);
                own.is_equation || space.bindings.matches(&space.terms, own.atom, literal.atom)
            }
        };
        (general.iter().any(is_complement) && space.embeds(general, special, Some(position)))
            .then_some(Verdict::Shortens(position))
    })
}
