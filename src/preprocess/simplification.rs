//! Removes clauses that no refutation needs: repeated, subsumed and pure ones.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Clause;
use crate::lk::{Builder, Head, Side, Signed, Store};
use crate::shared::subsumption::{Features, Target};
use crate::shared::{Bindings, Literal, Terms, numbering};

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
    let mut subsumers: FxHashMap<Key, Vec<(Features, Vec<Literal>)>> = FxHashMap::default();
    let (mut terms, mut bindings) = (Terms::default(), Bindings::default());
    let mut seen = FxHashSet::default();
    for index in order {
        let clause = &clauses[index];
        if clause.literals.len() > MAX_SUBSUMED_LITERALS {
            is_kept[index] = seen.insert(&clause.literals);
            continue;
        }
        let known = &mut numbering(&clause.variables);
        // Connection search has no symmetry built in, so an equation is not turned.
        let import = |&signed| Literal {
            is_equation: false,
            ..Literal::import(store, &mut terms, signed, known)
        };
        let literals: Vec<Literal> = clause.literals.iter().map(import).collect();
        let keys = clause.literals.iter().map(|&literal| key(store, literal));
        let own = Features::of(&terms, &literals);
        let target = Target { literals: &literals, flipped: None, allows_merging: true };
        let mut candidates = keys.clone().filter_map(|key| subsumers.get(&key)).flatten();
        let is_subsumed = !clause.is_goal
            && candidates.any(|(features, general)| {
                features.is_within(own) && target.receives(general, &terms, &mut bindings, &mut 0)
            });
        if is_subsumed || !seen.insert(&clause.literals) {
            is_kept[index] = false;
        } else if literals.len() <= MAX_SUBSUMING_LITERALS
            && let Some(key) = keys.min_by_key(|key| subsumers.get(key).map_or(0, Vec::len))
        {
            bindings.reserve(clause.variables.len() as u32);
            let list = subsumers.entry(key).or_default();
            list.extend((list.len() < MAX_SUBSUMERS).then_some((own, literals)));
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
