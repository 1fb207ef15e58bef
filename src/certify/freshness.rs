//! Checks that a symbol which a step calls new is new.

use rustc_hash::FxHashMap;

use super::annotation::Kind;
use super::fault::Fault;
use super::refutation::Refutation;
use crate::lk::Store;

pub fn check(refutation: &Refutation, store: &Store) -> Result<(), Fault> {
    let mut announcers = FxHashMap::default();
    for &index in &refutation.graph.order {
        let step = &refutation.steps[index];
        for (_, name) in step.origin.new_symbols.iter().filter(|(kind, _)| kind != "herbrand") {
            if let Some(reason) =
                clash(refutation, store, index, name, announcers.insert(name, index))
            {
                return Err(Fault::at(step, format!("its new symbol {name} {reason}")));
            }
        }
    }
    Ok(())
}

/// `announcer` is the step that last called the name new.
fn clash(
    refutation: &Refutation,
    store: &Store,
    index: usize,
    name: &str,
    announcer: Option<usize>,
) -> Option<String> {
    let Refutation { problem, steps, graph, .. } = refutation;
    if problem.store().signature.symbols.iter().any(|symbol| symbol.name == name) {
        return Some("occurs in the problem".into());
    }
    // A prover may state a choice axiom or a definition, and call its symbols new where it is used.
    let is_introduction = |step: usize| steps[step].origin.kind == Kind::Introduced;
    let has_symbol = |step: usize| {
        !is_introduction(step)
            && refutation.foreign[step].iter().any(|&own| store.signature.symbol(own).name == name)
    };
    if let Some(ancestor) = graph.find_ancestor(index, has_symbol) {
        return Some(format!("occurs in its ancestor {}", steps[ancestor].input.name));
    }
    let other = announcer.filter(|&other| other != index)?;
    // Each clause of one formula may call its symbols new.
    let are_clauses = !refutation.is_strict
        && !graph.parents[index].is_empty()
        && graph.parents[other] == graph.parents[index]
        && steps[index].origin.has_rule(&["cnf", "claus", "split"]);
    let is_shared = are_clauses || is_introduction(other) && graph.parents[index].contains(&other);
    (!is_shared).then(|| format!("is also introduced by {}", steps[other].input.name))
}
