//! A proof as trees, in which the use of a witness or of a definition is one step.

use crate::lk::Side::{Left, Right};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, InferenceKind, Signed, Step, each_id, opposite};

pub type NodeId = usize;

#[derive(Clone, Debug)]
pub enum Rule {
    /// Any step of the kernel but an extension.
    Plain(Step),
    /// Adds the axiom of this applied extension symbol.
    Extension(Id),
    /// Adds the instance of an existential signed formula at its Skolem term.
    Witness(Signed, Id),
    /// Refutes a defined atom with its formula on the other side.
    Definition(Signed),
    /// Stands for its premise with these terms for these variables. No finished tree has one.
    Assign(Vec<Id>, Vec<Id>),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub rule: Rule,
    pub premises: Vec<NodeId>,
}

/// A lemma. Its variables are all those of its sequent, but for the opening's.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    pub variables: Vec<Id>,
    pub sequent: Vec<Signed>,
    pub root: NodeId,
    pub kind: Option<InferenceKind>,
    /// The axioms that its own steps use.
    pub axioms: Vec<Id>,
}

/// A claim uses only earlier ones, and the last proves the problem.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub nodes: Vec<Node>,
    pub claims: Vec<Claim>,
}

/// What the conclusion of a step must have, and what each premise adds.
pub struct Figure {
    pub principal: Vec<Signed>,
    pub premises: Vec<Vec<Signed>>,
}

impl Node {
    /// Stands for another node.
    pub fn link(target: NodeId) -> Node {
        Node { rule: Rule::Assign(Vec::new(), Vec::new()), premises: vec![target] }
    }
}

impl Rule {
    pub fn each_id(&mut self, mut visit: impl FnMut(&mut Id)) {
        match self {
            Rule::Plain(step) => each_id(step, visit),
            Rule::Extension(id) | Rule::Definition((_, id)) => visit(id),
            Rule::Witness((_, formula), term) => [formula, term].into_iter().for_each(visit),
            Rule::Assign(_, terms) => terms.iter_mut().for_each(visit),
        }
    }

    /// The formula and the terms of a quantifier step.
    pub fn opening(&self) -> Option<(Signed, &[Id])> {
        match self {
            Rule::Plain(Step::ForallLeft(formula, terms) | Step::ExistsLeft(formula, terms)) => {
                Some(((Left, *formula), terms))
            }
            Rule::Plain(Step::ForallRight(formula, terms) | Step::ExistsRight(formula, terms)) => {
                Some(((Right, *formula), terms))
            }
            _ => None,
        }
    }

    pub fn has_eigenvariables(&self) -> bool {
        matches!(self, Rule::Plain(Step::ForallRight(..) | Step::ExistsLeft(..)))
    }

    /// Whether it takes a formula apart with no choice and no cases.
    pub fn is_inversion(&self) -> bool {
        use Step::{AndLeft, ImpliesRight, NotLeft, NotRight, OrRight};
        self.has_eigenvariables()
            || matches!(
                self,
                Rule::Plain(NotLeft(_) | NotRight(_) | AndLeft(..) | OrRight(..) | ImpliesRight(_))
            )
    }

    /// How many steps of the kernel it stands for.
    pub fn steps(&self) -> usize {
        match self {
            Rule::Plain(_) | Rule::Extension(_) => 1,
            Rule::Witness((Left, _), _) => 3,
            Rule::Witness((Right, _), _) => 7,
            Rule::Definition(_) => 4,
            Rule::Assign(..) => 0,
        }
    }

    pub fn figure(&self, builder: &mut Builder, claims: &[Claim]) -> Figure {
        let (principal, premises) = match *self {
            Rule::Plain(ref step) => return self.plain_figure(step, builder, claims),
            Rule::Extension(applied) => (vec![], vec![vec![(Left, axiom_of(builder, applied))]]),
            Rule::Witness(signed, term) => {
                (vec![signed], vec![vec![builder.instance(signed, term)]])
            }
            Rule::Definition(atom) => {
                (vec![atom, opposite((atom.0, meaning_of(builder, atom.1)))], vec![])
            }
            Rule::Assign(..) => (vec![], vec![vec![]]),
        };
        Figure { principal, premises }
    }

    fn plain_figure(&self, step: &Step, builder: &mut Builder, claims: &[Claim]) -> Figure {
        use Step::*;
        let store = &mut builder.store;
        let leaf = |principal| Figure { principal, premises: Vec::new() };
        let signed = match *step {
            Axiom(formula) => return leaf(vec![(Left, formula), (Right, formula)]),
            Reflexivity(equation) => return leaf(vec![(Right, equation)]),
            Distinct(equation) => return leaf(vec![(Left, equation)]),
            Substitution(equation, template) => {
                let [before, after] = [0, 1].map(|side| {
                    store.instantiate(store.parts(template)[0], &[store.parts(equation)[side]])
                });
                return leaf(vec![(Left, equation), (Left, before), (Right, after)]);
            }
            Lemma(index, ref terms) => {
                let Claim { variables, sequent, .. } = &claims[index as usize];
                let values = variables.iter().copied().zip(terms.iter().copied()).collect();
                let instance = |&(side, id): &Signed| match terms.is_empty() {
                    true => (side, id),
                    false => (side, store.substitute(id, &values)),
                };
                return leaf(sequent.iter().map(instance).collect());
            }
            Cut(formula) => {
                let premises = vec![vec![(Right, formula)], vec![(Left, formula)]];
                return Figure { principal: Vec::new(), premises };
            }
            Extension(..) => unreachable!("an extension has a rule of its own"),
            NotLeft(id) | AndLeft(id, _) | OrLeft(id) | ImpliesLeft(id) | IffLeft(id) => (Left, id),
            ForallLeft(id, _) | ExistsLeft(id, _) => (Left, id),
            NotRight(id) | OrRight(id, _) | AndRight(id) | ImpliesRight(id) => (Right, id),
            IffRight(id) | ForallRight(id, _) | ExistsRight(id, _) => (Right, id),
        };
        let premises = if let Some((_, terms)) = self.opening() {
            vec![vec![instance(builder, signed, terms)]]
        } else if let AndLeft(_, index) | OrRight(_, index) = *step {
            vec![vec![(signed.0, store.parts(signed.1)[index as usize])]]
        } else {
            match view::view(store, signed) {
                View::Negation(part) => vec![vec![part]],
                View::Conjunction(parts) => vec![parts],
                View::Disjunction(parts) => parts.into_iter().map(|part| vec![part]).collect(),
                View::Equivalence([[a, b], [c, d]]) => vec![vec![a, c], vec![b, d]],
                _ => Vec::new(),
            }
        };
        Figure { principal: vec![signed], premises }
    }
}

/// Strips one quantifier for each term.
pub fn instance(builder: &mut Builder, (side, formula): Signed, terms: &[Id]) -> Signed {
    let body = terms.iter().fold(formula, |body, _| builder.store.parts(body)[0]);
    (side, builder.store.instantiate(body, terms))
}

pub fn meaning_of(builder: &mut Builder, applied: Id) -> Id {
    builder.unfold(applied).expect("the symbol has an extension").1
}

pub fn axiom_of(builder: &mut Builder, applied: Id) -> Id {
    let meaning = meaning_of(builder, applied);
    match builder.store.sort(applied) {
        crate::lk::Sort::BOOLEAN => builder.store.intern(Head::Iff, &[applied, meaning]),
        _ => {
            let (_, witnessed) = builder.instance((Left, meaning), applied);
            builder.store.intern(Head::Implies, &[meaning, witnessed])
        }
    }
}

impl Forest {
    pub fn add(&mut self, rule: Rule, premises: Vec<NodeId>) -> NodeId {
        self.nodes.push(Node { rule, premises });
        self.nodes.len() - 1
    }

    /// The rules of a tree, in preorder.
    pub fn rules(&self, root: NodeId) -> impl Iterator<Item = &Rule> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let node = &self.nodes[pending.pop()?];
            pending.extend(node.premises.iter().rev());
            Some(&node.rule)
        })
    }

    /// The claims that a claim uses, once for each use.
    pub fn used_by(&self, claim: usize) -> impl Iterator<Item = usize> {
        self.rules(self.claims[claim].root).filter_map(|rule| match rule {
            Rule::Plain(Step::Lemma(index, _)) => Some(*index as usize),
            _ => None,
        })
    }

    /// The claims that the last one needs, and that one, in order.
    pub fn needed(&self) -> Vec<usize> {
        let mut is_needed = vec![false; self.claims.len()];
        is_needed[self.claims.len() - 1] = true;
        for claim in (0..self.claims.len()).rev() {
            if is_needed[claim] {
                self.used_by(claim).for_each(|used| is_needed[used] = true);
            }
        }
        (0..self.claims.len()).filter(|&claim| is_needed[claim]).collect()
    }

    pub fn needed_rules(&self) -> impl Iterator<Item = &Rule> {
        self.needed().into_iter().flat_map(|claim| self.rules(self.claims[claim].root))
    }

    pub fn steps(&self) -> usize {
        self.needed_rules().map(Rule::steps).sum()
    }
}
