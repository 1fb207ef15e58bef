//! The nested matrix of a skeleton: a conjunction inside a clause is a matrix, and stays one.

use super::skeleton::{Kind, NodeId, Skeleton};
use super::{Clause, Origin};
use crate::lk::{Builder, Id, Signed};

/// The clauses of every level, each before those inside it. An inner matrix is numbered by its node.
pub fn matrix(builder: &Builder, skeleton: &Skeleton) -> Vec<Clause> {
    let mut clauses = Vec::new();
    for root in &skeleton.roots {
        let is_goal = root.fact.is_some_and(|fact| fact.is_goal);
        let mut pending = vec![root.node];
        while let Some(matrix) = pending.pop() {
            let is_inner = matrix != root.node;
            let members = skeleton.members(matrix, true).into_iter();
            for member in members.filter(|&member| skeleton.nodes[member].clauses > 0.0) {
                let guard = root.guard(skeleton).filter(|_| !is_inner);
                let mut clause = clause(builder, skeleton, matrix, member, guard);
                if is_inner {
                    let source = skeleton.nodes[matrix].source;
                    let elements = [source].into_iter().chain(clause.literals.iter().copied());
                    clause.variables =
                        builder.variables_of(&elements.map(|(_, id)| id).collect::<Vec<Id>>());
                    clause.within = Some((matrix, source));
                }
                clause.is_goal = is_goal;
                pending.extend(clause.matrices.iter().rev().map(|&(_, inner)| inner));
                clauses.push(clause);
            }
        }
    }
    clauses
}

fn clause(
    builder: &Builder,
    skeleton: &Skeleton,
    root: NodeId,
    member: NodeId,
    guard: Option<Signed>,
) -> Clause {
    let (mut literals, mut matrices, mut leaves) = (Vec::from_iter(guard), Vec::new(), Vec::new());
    for top in skeleton.members(member, false) {
        let bottom = skeleton.skip_links(top);
        match skeleton.nodes[bottom].kind {
            Kind::Conjunction(_) => {
                let top = below_negations(skeleton, top);
                matrices.push((literals.len(), top));
                literals.push(skeleton.nodes[top].source);
                leaves.push(top);
            }
            Kind::Literal => {
                literals.push(skeleton.nodes[bottom].source);
                leaves.push(bottom);
            }
            _ => leaves.push(bottom),
        }
    }
    Clause { matrices, ..Clause::new(builder, literals, Origin::Skeleton { root, leaves }) }
}

/// A matrix starts at its first universal quantifier, so that its clauses can be copied alone.
fn below_negations(skeleton: &Skeleton, mut node: NodeId) -> NodeId {
    use super::skeleton::Link;
    while let Kind::Link(Link::Negation | Link::Witness(_), child) = skeleton.nodes[node].kind {
        node = child;
    }
    node
}
