//! The user's names for the variables of quantifiers, also in instances of the user's formulas.
//!
//! A store knows them only for the formulas as they were read. An instance is recognised by what
//! instantiation leaves alone: its shape without terms, and the places of the bound variable.

use std::hash::{BuildHasher, Hash};

use copcert_checker::internal::{Head, Id, Sort, Store};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// How many subformulas of a body are searched for its variable.
const SEARCHED: usize = 48;

/// A name for each quantifier of a store that resembles a named one.
#[derive(Debug, Default)]
pub struct BinderNames(FxHashMap<Id, String>);

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// Negations and the kinds of quantifiers do not count, so that `∃x. ¬A` resembles `∀x. A`.
fn shapes(store: &Store) -> Vec<u64> {
    let mut shapes: Vec<u64> = Vec::with_capacity(store.node_count());
    for id in (0..store.node_count() as u32).map(Id) {
        let mut parts = store.parts(id).iter().map(|part| shapes[part.0 as usize]);
        shapes.push(match store.head(id) {
            _ if store.sort(id) != Sort::BOOLEAN => 0,
            Head::Not => parts.next().unwrap_or(0),
            Head::Forall(sort) | Head::Exists(sort) => hash((sort, parts.next())),
            head => parts.fold(hash(head), |all, part| hash((all, part))),
        });
    }
    shapes
}

/// The first predicates that take the quantifier's variable, each with the argument's position.
fn places(store: &Store, quantified: Id) -> Vec<(Head, usize)> {
    let (mut places, mut pending) = (Vec::new(), vec![(store.parts(quantified)[0], 0)]);
    for _ in 0..SEARCHED {
        let Some((id, index)) = pending.pop() else { break };
        let (head, parts) = (store.head(id), store.parts(id).iter().take(SEARCHED));
        if let Head::Symbol(_) | Head::Equal = head {
            let is_own = |part| matches!(store.head(part), Head::Bound(found, _) if found == index);
            let own = parts.enumerate().filter(|&(_, &part)| is_own(part));
            places.extend(own.map(|(position, _)| (head, position)));
        } else {
            let index = index + u32::from(head.bound_sort().is_some());
            pending.extend(parts.rev().map(|&part| (part, index)));
        }
    }
    places
}

impl BinderNames {
    pub fn new(store: &Store) -> BinderNames {
        let shapes = shapes(store);
        // From the closest resemblance to the loosest.
        let keys = |id: Id| {
            let places = places(store, id);
            let first = places.first().map(|first| hash((2, first)));
            [Some(hash((0, shapes[id.0 as usize], &places))), Some(hash((1, &places))), first]
        };
        let all = (0..store.node_count() as u32).map(Id);
        let quantified = all.filter(|&id| store.head(id).bound_sort().is_some());
        let quantified: Vec<_> = quantified.map(|id| (id, keys(id))).collect();
        let mut by_key = FxHashMap::default();
        for (id, keys) in &quantified {
            if let Some(name) = store.binder_names.get(id) {
                keys.iter().flatten().for_each(|&key| _ = by_key.entry(key).or_insert(name));
            }
        }
        let named = quantified.iter().filter_map(|(id, keys)| {
            let similar = || keys.iter().flatten().find_map(|key| by_key.get(key).copied());
            Some((*id, store.binder_names.get(id).or_else(similar)?.clone()))
        });
        BinderNames(named.collect())
    }

    pub fn get(&self, quantified: Id) -> Option<&str> {
        self.0.get(&quantified).map(String::as_str)
    }
}
