//! Removes clauses that no refutation needs: repeated, subsumed and pure ones.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Clause;
use crate::lk::{Builder, Head, Id, Side, Signed, Store};

/// Subsumption is tried against the first few short clauses of a predicate, to stay linear.
const MAX_SUBSUMERS: usize = 24;
const MAX_SUBSUMING_LITERALS: usize = 4;
const MAX_SUBSUMED_LITERALS: usize = 16;

type Key = (Side, Head);

fn key(store: &Store, (side, atom): Signed) -> Key {
    (side, store.head(atom))
}

pub fn simplify(builder: &Builder, clauses: &mut Vec<Clause>) {
    let mut is_kept = vec![true; clauses.len()];
    remove_subsumed(&builder.store, clauses, &mut is_kept);
    remove_pure(&builder.store, clauses, &mut is_kept);
    let mut is_kept = is_kept.into_iter();
    clauses.retain(|_| is_kept.next().unwrap_or(true));
}

/// A goal clause stays, since searches start from it.
fn remove_subsumed(store: &Store, clauses: &[Clause], is_kept: &mut [bool]) {
    let mut order: Vec<usize> = (0..clauses.len()).collect();
    order.sort_by_key(|&index| clauses[index].literals.len());
    let mut subsumers: FxHashMap<Key, Vec<(u128, &Clause)>> = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for index in order {
        let clause = &clauses[index];
        let keys = clause.literals.iter().map(|&literal| key(store, literal));
        let own = features(store, clause);
        let candidates = keys.clone().filter_map(|key| subsumers.get(&key)).flatten();
        let mut candidates = candidates.filter(|(features, _)| features & !own == 0);
        let is_subsumed = !clause.is_goal
            && clause.literals.len() <= MAX_SUBSUMED_LITERALS
            && candidates.any(|(_, general)| {
                subsumes(store, general, &general.literals, &clause.literals, &mut Vec::new())
            });
        if is_subsumed || !seen.insert(&clause.literals) {
            is_kept[index] = false;
        } else if clause.literals.len() <= MAX_SUBSUMING_LITERALS
            && let Some(key) = keys.min_by_key(|key| subsumers.get(key).map_or(0, Vec::len))
        {
            let list = subsumers.entry(key).or_default();
            list.extend((list.len() < MAX_SUBSUMERS).then_some((own, clause)));
        }
    }
}

/// A Bloom filter that every instance covers: the signed predicates, and their arguments' heads.
fn features(store: &Store, clause: &Clause) -> u128 {
    let mut bits = 0;
    for &literal in &clause.literals {
        let arguments = store.parts(literal.1).iter().map(|&part| store.head(part)).enumerate();
        let symbols = arguments.filter(|(_, head)| matches!(head, Head::Symbol(_))).map(Some);
        for argument in symbols.chain([None]) {
            bits |= 1 << (FxBuildHasher.hash_one((key(store, literal), argument)) % 128);
        }
    }
    bits
}

fn subsumes(
    store: &Store,
    general: &Clause,
    rest: &[Signed],
    special: &[Signed],
    bound: &mut Vec<(Id, Id)>,
) -> bool {
    let Some((&(side, pattern), rest)) = rest.split_first() else { return true };
    let height = bound.len();
    special.iter().any(|&(other, atom)| {
        bound.truncate(height);
        side == other
            && matches(store, general, pattern, atom, bound)
            && subsumes(store, general, rest, special, bound)
    })
}

fn matches(
    store: &Store,
    general: &Clause,
    pattern: Id,
    term: Id,
    bound: &mut Vec<(Id, Id)>,
) -> bool {
    match store.head(pattern) {
        _ if store.variable_bound(pattern) == 0 => pattern == term,
        Head::Variable(_, sort) if general.variables.contains(&pattern) => {
            match bound.iter().find(|&&(variable, _)| variable == pattern) {
                Some(&(_, value)) => value == term,
                None => {
                    bound.push((pattern, term));
                    store.sort(term) == sort
                }
            }
        }
        head => {
            let mut pairs = store.parts(pattern).iter().zip(store.parts(term));
            head == store.head(term)
                && pairs.all(|(&pattern, &term)| matches(store, general, pattern, term, bound))
        }
    }
}

/// A clause is pure if one of its predicates never occurs with the other sign.
fn remove_pure(store: &Store, clauses: &[Clause], is_kept: &mut [bool]) {
    let keys = |index: usize| {
        let keys = clauses[index].literals.iter().map(|&literal| key(store, literal));
        keys.filter(|&(_, head)| head != Head::Equal)
    };
    let mut occurrences: FxHashMap<Key, (usize, Vec<usize>)> = FxHashMap::default();
    for index in (0..clauses.len()).filter(|&index| is_kept[index]) {
        for key in keys(index) {
            let (count, holders) = occurrences.entry(key).or_default();
            *count += 1;
            holders.push(index);
        }
    }
    let complement = |(side, head): Key| (side.opposite(), head);
    let mut pure: Vec<Key> = occurrences
        .keys()
        .copied()
        .filter(|&key| !occurrences.contains_key(&complement(key)))
        .collect();
    while let Some(key) = pure.pop() {
        let holders = occurrences.get_mut(&key).map(|entry| std::mem::take(&mut entry.1));
        for index in holders.into_iter().flatten() {
            if std::mem::replace(&mut is_kept[index], false) {
                for key in keys(index) {
                    let (count, _) = occurrences.entry(key).or_default();
                    *count -= 1;
                    pure.extend((*count == 0).then_some(complement(key)));
                }
            }
        }
    }
}
