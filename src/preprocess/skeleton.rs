//! The Skolemised negation normal form, as a tree whose edges are LK steps on the input formulas.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Form, miniscope};
use crate::budget::{Deadline, Exhausted};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Fact, Head, Id, Signed, Step, opposite};

/// A side of an equivalence is named once it holds equivalences nested this deep, since each
/// level doubles the negation normal form.
const EQUIVALENCE_DEPTH: u32 = 2;

pub type NodeId = usize;

pub enum Kind {
    Literal,
    /// A literal that this step refutes.
    Absurd(Step),
    /// Children in the order of the formula's parts.
    Conjunction(Vec<NodeId>),
    Disjunction(Vec<NodeId>),
    Link(Link, NodeId),
}

/// How the only child follows from a node.
pub enum Link {
    Negation,
    Universal(Vec<Id>),
    Witness(Id),
    /// One of the two is this defined atom, and the other its formula.
    Definition(Id),
    /// A lemma refutes the node with the opposite of the child.
    Miniscoped(u32),
}

pub struct Node {
    pub source: Signed,
    pub kind: Kind,
    pub parent: Option<NodeId>,
    /// How many clauses distribution makes of it.
    pub clauses: f64,
    /// How many paths lead through its matrix.
    pub paths: f64,
}

pub struct Root {
    pub node: NodeId,
    /// Without a fact, the root is a defined atom, and its opposite joins each clause.
    pub fact: Option<Fact>,
}

#[derive(Default)]
pub struct Skeleton {
    pub nodes: Vec<Node>,
    pub roots: Vec<Root>,
    pub facts: FxHashMap<NodeId, Fact>,
}

struct Grower<'a> {
    builder: &'a mut Builder,
    deadline: &'a Deadline,
    skeleton: Skeleton,
    clause_limit: f64,
    /// The defined symbols that have a root, for each side.
    defined: FxHashSet<(crate::lk::Side, Head)>,
    equivalence_depths: FxHashMap<Id, u32>,
}

impl Skeleton {
    pub fn new(
        builder: &mut Builder,
        facts: &[Fact],
        form: Form,
        deadline: &Deadline,
    ) -> Result<Skeleton, Exhausted> {
        let clause_limit =
            if let Form::Clausal(limit) = form { limit.into() } else { f64::INFINITY };
        let (skeleton, defined, equivalence_depths) = Default::default();
        let mut grower =
            Grower { builder, deadline, skeleton, clause_limit, defined, equivalence_depths };
        for fact in facts {
            let node = grower.grow(fact.signed)?;
            grower.skeleton.roots.push(Root { node, fact: Some(*fact) });
            grower.skeleton.facts.insert(node, *fact);
        }
        Ok(grower.skeleton)
    }

    /// The first node at or below this one that is no link.
    pub fn skip_links(&self, mut node: NodeId) -> NodeId {
        while let Kind::Link(_, child) = self.nodes[node].kind {
            node = child;
        }
        node
    }

    /// The members of nested conjunctions, or of nested disjunctions, with the fewest paths first.
    /// A member is the top of its chain of links.
    pub fn members(&self, node: NodeId, of_conjunction: bool) -> Vec<NodeId> {
        let (mut members, mut pending) = (Vec::new(), vec![node]);
        while let Some(top) = pending.pop() {
            match (&self.nodes[self.skip_links(top)].kind, of_conjunction) {
                (Kind::Conjunction(children), true) | (Kind::Disjunction(children), false)
                    if !children.is_empty() || of_conjunction =>
                {
                    pending.extend(children.iter().rev());
                }
                _ => members.push(top),
            }
        }
        members.sort_by(|&first, &second| {
            self.nodes[first].paths.total_cmp(&self.nodes[second].paths)
        });
        members
    }
}

impl Root {
    /// The literal that each clause of a definition has.
    pub fn guard(&self, skeleton: &Skeleton) -> Option<Signed> {
        self.fact.is_none().then(|| opposite(skeleton.nodes[self.node].source))
    }
}

impl Grower<'_> {
    fn add(&mut self, source: Signed, kind: Kind) -> NodeId {
        let nodes = &mut self.skeleton.nodes;
        let id = nodes.len();
        let children = match &kind {
            Kind::Literal | Kind::Absurd(_) => &[][..],
            Kind::Conjunction(children) | Kind::Disjunction(children) => children,
            Kind::Link(_, child) => std::slice::from_ref(child),
        };
        children.iter().for_each(|&child| nodes[child].parent = Some(id));
        let clauses = children.iter().map(|&child| nodes[child].clauses);
        let paths = children.iter().map(|&child| nodes[child].paths);
        let product = |product: f64, factor: f64| (product * factor).min(1e100);
        let (clauses, paths) = match kind {
            Kind::Literal | Kind::Absurd(_) => (1.0, 1.0),
            Kind::Disjunction(_) => (clauses.fold(1.0, product), paths.sum()),
            _ => (clauses.sum(), paths.fold(1.0, product)),
        };
        nodes.push(Node { source, kind, parent: None, clauses, paths });
        id
    }

    fn grow(&mut self, signed: Signed) -> Result<NodeId, Exhausted> {
        if self.skeleton.nodes.len().is_multiple_of(64) {
            self.deadline.check()?;
        }
        let kind = match view::view(&self.builder.store, signed) {
            View::Atom => match self.builder.absurdity(signed) {
                Some(step) => Kind::Absurd(step),
                None if self.builder.absurdity(opposite(signed)).is_some() => {
                    Kind::Conjunction(Vec::new())
                }
                None => Kind::Literal,
            },
            View::Negation(part) => Kind::Link(Link::Negation, self.grow(part)?),
            View::Conjunction(parts) => Kind::Conjunction(
                parts.into_iter().map(|part| self.grow(part)).collect::<Result<_, _>>()?,
            ),
            View::Disjunction(parts) => {
                let children =
                    parts.into_iter().map(|part| self.grow(part)).collect::<Result<_, _>>()?;
                self.disjunction(children)
            }
            View::Equivalence(halves) => {
                let mut children = Vec::new();
                for [first, second] in halves {
                    let parts =
                        vec![self.side_of_equivalence(first)?, self.side_of_equivalence(second)?];
                    let half = self.disjunction(parts);
                    children.push(self.add(signed, half));
                }
                Kind::Conjunction(children)
            }
            View::Universal(_) => {
                let (variables, body) = self.builder.open_block(signed);
                Kind::Link(Link::Universal(variables), self.grow(body)?)
            }
            View::Existential(sort) => match miniscope::proved(self.builder, signed, self.deadline)
            {
                Some((narrower, lemma)) => {
                    Kind::Link(Link::Miniscoped(lemma), self.grow(narrower)?)
                }
                None => {
                    let term = self.builder.skolem_term(signed, sort);
                    let body = self.builder.instance(signed, term);
                    Kind::Link(Link::Witness(term), self.grow(body)?)
                }
            },
        };
        Ok(self.add(signed, kind))
    }

    /// Names the largest children until distribution stays within the limit.
    fn disjunction(&mut self, mut children: Vec<NodeId>) -> Kind {
        let clauses = |child: NodeId| self.skeleton.nodes[child].clauses;
        let mut order: Vec<(f64, usize)> =
            children.iter().map(|&child| clauses(child)).zip(0..).collect();
        order.sort_by(|first, second| first.0.total_cmp(&second.0));
        let mut product = 1.0;
        for (clauses, position) in order {
            // Over literals alone, distribution adds no clause, and a name would add one.
            let is_cheap =
                product <= 1.0 && self.clause_limit > 1.0 && clauses <= 16.0 * self.clause_limit;
            if clauses <= 1.0 || product * clauses <= self.clause_limit || is_cheap {
                product *= clauses;
                continue;
            }
            let child = children[position];
            let source = self.skeleton.nodes[child].source;
            let (named, atom, is_new) = self.name(source);
            if is_new {
                self.define(atom, child);
            }
            children[position] = named;
        }
        Kind::Disjunction(children)
    }

    fn side_of_equivalence(&mut self, signed: Signed) -> Result<NodeId, Exhausted> {
        if self.equivalence_depth(signed.1) < EQUIVALENCE_DEPTH {
            return self.grow(signed);
        }
        let (named, atom, is_new) = self.name(signed);
        if is_new {
            let meaning = self.grow(signed)?;
            self.define(atom, meaning);
        }
        Ok(named)
    }

    /// A node that turns a formula into its name, the name, and whether it still needs a root.
    fn name(&mut self, signed: Signed) -> (NodeId, Signed, bool) {
        let atom = (signed.0, self.builder.defined_atom(signed.1));
        let literal = self.add(atom, Kind::Literal);
        let is_new = self.defined.insert((atom.0, self.builder.store.head(atom.1)));
        (self.add(signed, Kind::Link(Link::Definition(atom.1), literal)), atom, is_new)
    }

    fn define(&mut self, atom: Signed, meaning: NodeId) {
        let node = self.add(atom, Kind::Link(Link::Definition(atom.1), meaning));
        self.skeleton.roots.push(Root { node, fact: None });
    }

    fn equivalence_depth(&mut self, formula: Id) -> u32 {
        let head = self.builder.store.head(formula);
        if matches!(head, Head::Symbol(_) | Head::Equal) {
            return 0;
        }
        if let Some(&depth) = self.equivalence_depths.get(&formula) {
            return depth;
        }
        let parts = self.builder.store.parts(formula).to_vec();
        let below = parts.into_iter().map(|part| self.equivalence_depth(part)).max().unwrap_or(0);
        *self.equivalence_depths.entry(formula).or_insert(below + u32::from(head == Head::Iff))
    }
}
