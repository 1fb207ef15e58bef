//! The steps as a graph, and its structural faults.

use copcert_checker::internal::{Head, Store};
use rustc_hash::FxHashMap;

use super::annotation::Kind;
use super::derivation::Step;
use super::fault::Fault;

pub struct Graph {
    pub parents: Vec<Vec<usize>>,
    /// The steps to check, each after its parents.
    pub order: Vec<usize>,
    /// The steps that say `$false`, and that no other such step follows from.
    pub refutations: Vec<usize>,
}

impl Graph {
    /// With `takes_all`, the order has the unused steps too.
    pub fn new(store: &Store, steps: &[Step], takes_all: bool) -> Result<Graph, Fault> {
        let mut positions: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, step) in steps.iter().enumerate() {
            let namesakes = positions.entry(&step.input.name).or_default();
            // A problem may give two formulas one name, and then the name stands for both leaves.
            let is_leaf = |step: &Step| step.origin.kind == Kind::Leaf;
            match namesakes.first().map(|&first| &steps[first]) {
                Some(first) if !takes_all && first.input.formula == step.input.formula => {}
                Some(first) if takes_all || !is_leaf(first) || !is_leaf(step) => {
                    return Err(Fault::at(step, "two steps have this name"));
                }
                _ => namesakes.push(index),
            }
        }
        let is_false = |&index: &usize| {
            let formula = steps[index].input.formula;
            store.head(formula) == Head::Or && store.parts(formula).is_empty()
        };
        let mut refutations: Vec<usize> = (0..steps.len()).filter(is_false).collect();
        if refutations.is_empty() {
            return Err(Fault("no step derives $false".into()));
        }

        let (mut parents, mut order) = (vec![Vec::new(); steps.len()], Vec::new());
        let (mut is_entered, mut is_done, mut is_parent) =
            (vec![false; steps.len()], vec![false; steps.len()], vec![false; steps.len()]);
        let roots = refutations.iter().copied().chain((0..steps.len()).filter(|_| takes_all));
        let mut pending: Vec<(usize, bool)> = roots.rev().map(|root| (root, false)).collect();
        while let Some((index, has_parents_done)) = pending.pop() {
            if has_parents_done {
                is_done[index] = true;
                order.push(index);
            } else if !std::mem::replace(&mut is_entered[index], true) {
                pending.push((index, true));
                for name in &steps[index].origin.parents {
                    let Some(named) = positions.get(name.as_str()) else {
                        return Err(Fault::at(
                            &steps[index],
                            format!("its parent {name} is missing"),
                        ));
                    };
                    if named.iter().any(|&parent| is_entered[parent] && !is_done[parent]) {
                        return Err(Fault::at(
                            &steps[index],
                            format!("it lies on a cycle through its parent {name}"),
                        ));
                    }
                    named.iter().for_each(|&parent| is_parent[parent] = true);
                    parents[index].extend(named);
                }
                pending.extend(parents[index].iter().rev().map(|&parent| (parent, false)));
            }
        }
        if !takes_all {
            refutations.retain(|&index| !is_parent[index]);
        }
        Ok(Graph { parents, order, refutations })
    }

    /// An ancestor of a step for which `test` holds.
    pub fn find_ancestor(&self, step: usize, mut test: impl FnMut(usize) -> bool) -> Option<usize> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending = self.parents[step].clone();
        while let Some(ancestor) = pending.pop() {
            if seen.insert(ancestor) {
                if test(ancestor) {
                    return Some(ancestor);
                }
                pending.extend(&self.parents[ancestor]);
            }
        }
        None
    }
}
