//! The LK proof of one clause: a walk through the skeleton that ends in its leaves.

use rustc_hash::FxHashMap;

use super::skeleton::{Kind, Link, NodeId, Skeleton};
use crate::lk::{Builder, Head, Side, Step, opposite, view};

pub fn prove(
    builder: &mut Builder,
    skeleton: &Skeleton,
    root: NodeId,
    leaves: &[NodeId],
) -> Vec<Step> {
    // For each node of the walk, a child on the walk. A leaf has none.
    let mut next: FxHashMap<NodeId, Option<NodeId>> =
        leaves.iter().map(|&leaf| (leaf, None)).collect();
    for &leaf in leaves {
        let mut node = leaf;
        while let Some(parent) = skeleton.nodes[node].parent.filter(|_| node != root) {
            if next.insert(parent, Some(node)).is_some() {
                break;
            }
            node = parent;
        }
    }
    let mut steps = Vec::new();
    if let Some(fact) = skeleton.facts.get(&root) {
        builder.introduce(fact, &mut steps);
    }
    let mut pending = vec![root];
    while let Some(id) = pending.pop() {
        let (node, store) = (&skeleton.nodes[id], &builder.store);
        let source = node.source;
        match (&node.kind, next[&id]) {
            (Kind::Absurd(step), _) => steps.push(step.clone()),
            (Kind::Disjunction(children), _) => {
                steps.push(view::split(store, source));
                pending.extend(children.iter().rev());
            }
            (Kind::Literal, _) | (_, None) => steps.push(Step::Axiom(source.1)),
            (Kind::Conjunction(children), Some(child)) => {
                // The halves of an equivalence are no formulas, so choosing one is no step.
                if store.head(source.1) != Head::Iff {
                    steps.push(view::select(
                        store,
                        source,
                        children.partition_point(|&other| other < child),
                    ));
                }
                pending.push(child);
            }
            (Kind::Link(link, child), _) => {
                let target = skeleton.nodes[*child].source;
                match *link {
                    Link::Negation => steps.push(view::select(store, source, 0)),
                    Link::Universal(ref variables) => {
                        steps.push(view::open(store, source, variables.clone()))
                    }
                    Link::Witness(term) => builder.use_witness(source, term, &mut steps),
                    Link::Miniscoped(lemma) => {
                        builder.derive(target, vec![Step::Lemma(lemma, Vec::new())], &mut steps)
                    }
                    Link::Definition(atom) => {
                        let side: Side =
                            if atom == source.1 { source.0 } else { opposite(target).0 };
                        let refutation = builder.refute_by_definition((side, atom));
                        builder.derive(target, refutation, &mut steps);
                    }
                }
                pending.push(*child);
            }
        }
    }
    steps
}
