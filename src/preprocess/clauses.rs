//! Clause form by distribution. The skeleton has already named what would blow up.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::skeleton::{Kind, NodeId, Skeleton};
use super::{Clause, Origin};
use crate::budget::{Deadline, Exhausted};
use crate::lk::{Builder, Id, Signed, opposite};

pub fn distribute(
    builder: &Builder,
    skeleton: &Skeleton,
    deadline: &Deadline,
) -> Result<Vec<Clause>, Exhausted> {
    let mut clauses = Vec::new();
    for root in &skeleton.roots {
        deadline.check()?;
        for leaves in leaf_sets(skeleton, root.node) {
            let nodes = leaves.iter().map(|&leaf| &skeleton.nodes[leaf]);
            let own =
                nodes.filter(|node| matches!(node.kind, Kind::Literal)).map(|node| node.source);
            let literals: IndexSet<Signed, FxBuildHasher> =
                root.guard(skeleton).into_iter().chain(own).collect();
            if !literals.iter().any(|&literal| literals.contains(&opposite(literal))) {
                let origin = Origin::Skeleton { root: root.node, leaves };
                let is_goal = root.fact.is_some_and(|fact| fact.is_goal);
                clauses.push(Clause {
                    is_goal,
                    ..Clause::new(builder, literals.into_iter().collect(), origin)
                });
            }
        }
    }
    Ok(clauses)
}

impl Clause {
    pub(super) fn new(builder: &Builder, literals: Vec<Signed>, origin: Origin) -> Clause {
        let atoms: Vec<Id> = literals.iter().map(|&(_, atom)| atom).collect();
        let variables = builder.variables_of(&atoms);
        Clause { variables, literals, matrices: Vec::new(), within: None, is_goal: false, origin }
    }
}

/// For each clause of a node, the leaves that it consists of.
fn leaf_sets(skeleton: &Skeleton, node: NodeId) -> Vec<Vec<NodeId>> {
    let node = skeleton.skip_links(node);
    match &skeleton.nodes[node].kind {
        _ if skeleton.nodes[node].clauses == 0.0 => Vec::new(),
        Kind::Conjunction(_) => {
            let members = skeleton.members(node, true).into_iter();
            members.flat_map(|member| leaf_sets(skeleton, member)).collect()
        }
        Kind::Disjunction(children) if !children.is_empty() => {
            let mut sets = vec![Vec::new()];
            for member in skeleton.members(node, false) {
                match &leaf_sets(skeleton, member)[..] {
                    [only] => sets.iter_mut().for_each(|set| set.extend(only)),
                    choices => {
                        let join = |set: &Vec<NodeId>| {
                            choices
                                .iter()
                                .map(|choice| [&set[..], choice].concat())
                                .collect::<Vec<_>>()
                        };
                        sets = sets.iter().flat_map(join).collect();
                    }
                }
            }
            sets
        }
        _ => vec![vec![node]],
    }
}
