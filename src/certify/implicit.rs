//! Adds the steps that a proof leaves to its reader.

use copcert_checker::Problem;
use copcert_checker::internal::Input;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::{Kind, Origin};
use super::derivation::Step;
use crate::lk::{Head, Id, Store};

pub fn complete(problem: &Problem, store: &mut Store, steps: &mut Vec<Step>) {
    find_leaves(problem, store, steps);
    add_leaves(problem, steps);
    add_refutation(problem, store, steps);
}

/// Tells leaves and definitions from inferences, where the source does not.
fn find_leaves(problem: &Problem, store: &Store, steps: &mut [Step]) {
    let names: FxHashSet<String> = steps.iter().map(|step| step.input.name.clone()).collect();
    for Step { input, origin, .. } in steps {
        // A source such as `input` is a word and no parent.
        let is_word = |name: &String| !names.contains(name) || *name == input.name;
        let is_leaf = match origin.parents.len() {
            _ if origin.kind != Kind::Inference => false,
            0 => ["axiom", "hypothesis", "conjecture"].contains(&&*input.role),
            count => count == 1 && origin.rules.is_empty() && is_word(&origin.parents[0]),
        };
        if is_leaf && origin.malformed_parent.is_none() {
            *origin = Origin { name_in_file: origin.parents.pop(), ..Origin::default() };
        }
        if origin.kind == Kind::Leaf
            && origin.file.is_none()
            && (input.role == "definition" || origin.name_in_file.as_deref() == Some("definition"))
            && store.symbol_bound(input.formula) as usize > problem.store().signature.symbols.len()
        {
            origin.kind = Kind::Introduced;
        }
    }
}

/// A parent that is no step may be a formula of the problem.
fn add_leaves(problem: &Problem, steps: &mut Vec<Step>) {
    let names: FxHashSet<&String> = steps.iter().map(|step| &step.input.name).collect();
    let parents = steps.iter().flat_map(|step| &step.origin.parents);
    let missing: FxHashSet<&String> = parents.filter(|name| !names.contains(name)).collect();
    let inputs = problem.axioms().iter().chain(problem.conjectures());
    let leaves: Vec<Step> = inputs
        .filter(|input| missing.contains(&input.name))
        .map(|input| Step::new(input.clone(), Origin::default()))
        .collect();
    steps.extend(leaves);
}

/// A proof may stop at a plain falsehood such as `~ $true`, or at the conjecture itself.
fn add_refutation(problem: &Problem, store: &mut Store, steps: &mut Vec<Step>) {
    let falsity = store.intern(Head::Or, &[]);
    if steps.iter().any(|step| step.input.formula == falsity) {
        return;
    }
    let mut known = FxHashMap::default();
    let is_last = |step: &&Step| {
        value(store, step.input.formula, &mut known) == Some(false)
            || step.origin.kind == Kind::Inference
                && step.input.role != "conjecture"
                && Some(step.input.formula) == problem.conjecture()
    };
    let Some(last) = steps.iter().rev().find(is_last) else { return };
    // No name in a proof has a control character.
    let (last, goal) = (last.input.clone(), "the conjecture\t".to_string());
    let mut origin = Origin { kind: Kind::Inference, ..Origin::default() };
    origin.parents.insert(last.name.clone());
    if Some(last.formula) == problem.conjecture() {
        origin.parents.insert(goal.clone());
        let input = Input { name: goal, role: "conjecture".into(), ..last.clone() };
        steps.push(Step::new(input, Origin::default()));
    }
    let (name, role) = ("the end\t".into(), "negated_conjecture".into());
    steps.push(Step::new(Input { name, role, formula: falsity, ..last }, origin));
}

/// The truth value, if `$true` and `$false` settle it.
fn value(store: &Store, formula: Id, known: &mut FxHashMap<Id, Option<bool>>) -> Option<bool> {
    if let Some(&value) = known.get(&formula) {
        return value;
    }
    let mut parts = store.parts(formula).iter().map(|&part| value(store, part, known));
    let found = match store.head(formula) {
        Head::Not => parts.next()?.map(|value| !value),
        Head::Forall(_) | Head::Exists(_) => parts.next()?,
        Head::Or => parts.try_fold(false, |any, part| Some(any | part?)),
        Head::And => parts.try_fold(true, |all, part| Some(all & part?)),
        _ => None,
    };
    *known.entry(formula).or_insert(found)
}
