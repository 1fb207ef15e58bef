//! Checks that a symbol which a step calls new is new.

use copcert_checker::Problem;
use rustc_hash::FxHashMap;

use super::derivation::Step;
use super::fault::Fault;
use super::graph::Graph;
use crate::lk::{Store, view};

pub fn check(problem: &Problem, store: &Store, steps: &[Step], graph: &Graph) -> Result<(), Fault> {
    // The step that last declared each name new.
    let mut announcers = FxHashMap::default();
    graph.order.iter().try_for_each(|&index| {
        check_step(problem, store, steps, graph, &mut announcers, index)
            .map_err(|reason| Fault::at(&steps[index], reason))
    })
}

fn check_step<'a>(
    problem: &Problem,
    store: &Store,
    steps: &'a [Step],
    graph: &Graph,
    announcers: &mut FxHashMap<&'a str, usize>,
    index: usize,
) -> Result<(), String> {
    let is_choice_axiom = |step: usize| steps[step].origin.is_choice_axiom();
    let signature = &store.signature;
    for (_, name) in steps[index].origin.new_symbols.iter().filter(|(kind, _)| kind != "herbrand") {
        if problem.store().signature.symbols.iter().any(|symbol| symbol.name == *name) {
            return Err(format!("its new symbol {name} occurs in the problem"));
        }
        // Older versions of Vampire state a choice axiom first, and declare its symbols after.
        let has_symbol = |step: usize| {
            !is_choice_axiom(step)
                && view::symbols(store, &[steps[step].input.formula])
                    .iter()
                    .any(|&symbol| signature.symbol(symbol).name == *name)
        };
        if let Some(ancestor) = graph.find_ancestor(index, has_symbol) {
            return Err(format!(
                "its new symbol {name} occurs in its ancestor {}",
                steps[ancestor].input.name
            ));
        }
        match announcers.insert(name, index) {
            Some(other)
                if other != index
                    && !(is_choice_axiom(other) && graph.parents[index].contains(&other)) =>
            {
                return Err(format!(
                    "its new symbol {name} is also introduced by {}",
                    steps[other].input.name
                ));
            }
            _ => {}
        }
    }
    Ok(())
}
