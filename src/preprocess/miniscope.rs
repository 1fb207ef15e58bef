//! Moves existential quantifiers inward, so that Skolem terms get fewer arguments.
//!
//! Universal quantifiers need no moving: a Skolem term takes only the variables that are free in
//! its formula, and each clause has its own variables.

use rustc_hash::FxHashMap;

use crate::budget::Deadline;
use crate::lk::structural::{self, Hints};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, InferenceKind, Side, Signed, opposite};

const PROOF_WORK: u64 = 200_000;

/// A narrower formula, if that saves an argument, and the lemma that derives it.
pub fn proved(builder: &mut Builder, signed: Signed, deadline: &Deadline) -> Option<(Signed, u32)> {
    let arguments = builder.store.free_variables(&[signed.1]).len();
    if arguments == 0 {
        return None;
    }
    let narrower = narrow(builder, signed)?;
    let store = &builder.store;
    let saves = |&part: &Id| {
        matches!(store.head(part), Head::Exists(_))
            && store.free_variables(&[part]).len() < arguments
    };
    if !store.parts(narrower.1).iter().any(saves) {
        return None;
    }
    let (negated, mut budget) = (opposite(narrower), deadline.budget(PROOF_WORK));
    let steps = structural::refute(builder, &[signed], &[negated], &Hints::default(), &mut budget)?;
    let lemma = builder.add_lemma(Vec::new(), &[signed, negated], steps);
    Some((narrower, builder.note_inference(lemma, InferenceKind::Miniscoping)))
}

/// Spreads a block of existential quantifiers over a disjunction, or over the groups of a
/// conjunction that share none of its variables.
fn narrow(builder: &mut Builder, signed: Signed) -> Option<Signed> {
    let (variables, mut body) = builder.open_block(signed);
    while let View::Negation(part) = view::view(&builder.store, body) {
        body = part;
    }
    let is_conjunction = matches!(view::view(&builder.store, body), View::Conjunction(_));
    let (mut members, mut pending) = (Vec::new(), vec![body]);
    while let Some(signed) = pending.pop() {
        match (view::view(&builder.store, signed), is_conjunction) {
            (View::Negation(part), _) => pending.push(part),
            (View::Conjunction(parts), true) | (View::Disjunction(parts), false) => {
                pending.extend(parts.into_iter().rev());
            }
            _ => members.push(builder.unsigned(signed)),
        }
    }

    // Each member points at an earlier one of its group, or at itself.
    let mut leaders: Vec<usize> = (0..members.len()).collect();
    let leader = |leaders: &[usize], mut member: usize| {
        while leaders[member] != member {
            member = leaders[member];
        }
        member
    };
    let mut users: FxHashMap<Id, Option<usize>> = variables.iter().map(|&id| (id, None)).collect();
    for (member, &formula) in members.iter().enumerate().filter(|_| is_conjunction) {
        for variable in builder.store.free_variables(&[formula]) {
            if let Some(user) = users.get_mut(&variable) {
                let (own, other) =
                    (leader(&leaders, member), leader(&leaders, *user.get_or_insert(member)));
                leaders[own.max(other)] = own.min(other);
            }
        }
    }
    let mut groups = indexmap::IndexMap::<usize, Vec<Id>>::new();
    for (member, &formula) in members.iter().enumerate() {
        groups.entry(leader(&leaders, member)).or_default().push(formula);
    }
    if groups.len() < 2 {
        return None;
    }
    let store = &mut builder.store;
    let quantify = |group: Vec<Id>| {
        let body = if let [only] = group[..] { only } else { store.intern(Head::And, &group) };
        let mut own = store.free_variables(&[body]);
        own.retain(|variable| users.contains_key(variable));
        own.sort_by_key(|&variable| store.variable_bound(variable));
        store.quantify(Head::Exists, &own, body)
    };
    let parts: Vec<Id> = groups.into_values().map(quantify).collect();
    Some((Side::Left, store.intern(if is_conjunction { Head::And } else { Head::Or }, &parts)))
}
