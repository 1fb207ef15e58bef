//! Derives the clauses of a refutation again, this time keeping the instances that they need.

use std::collections::BTreeSet;

use super::clause::{ClauseId, Place, Rule, Simplification, Site};
use super::rules::conclude;
use super::simplifier::normalise::{self, Rewriter};
use super::splitter::Splitter;
use super::store::ClauseStore;
use super::workspace::Workspace;
use crate::lk::InferenceKind;
use crate::shared::{Literal, Term, Terms};

/// Clauses from which, with reflexivity and symmetry, another follows by unit propagation.
pub enum Justified {
    /// An earlier clause, with a term for each of its variables.
    Instance(ClauseId, Vec<Term>),
    /// `from ≠ to`, or the opposite of the literal, or the literal with `to` for `from`: at
    /// the [position](Site::position), or else everywhere.
    Replacement { literal: Literal, position: Option<u32>, from: Term, to: Term },
    /// `s ≠ t ∨ t ≠ u ∨ s = u`, for the equation `s = u` and the term `t`.
    Transitivity { equation: Term, through: Term },
    /// The negation of the universal closure of these literals, or one of them.
    Specialisation(Vec<Literal>),
}

/// The universal closure of a disjunction, as a literal.
pub struct Component {
    pub literals: Vec<Literal>,
    pub is_positive: bool,
    /// If it is split off in this step: the premise's variable for each of its own.
    pub values: Option<Vec<Term>>,
}

pub struct Derivation {
    pub id: ClauseId,
    pub literals: Vec<Literal>,
    /// Its other literals.
    pub components: Vec<Component>,
    /// For an input clause, its position in the clause set.
    pub source: Option<usize>,
    /// Whether it comes from one clause by simplification alone.
    pub is_copy: bool,
    pub kind: InferenceKind,
    pub support: Vec<Justified>,
}

/// The ancestors of a clause and then that clause, each after those that it uses.
pub fn derivations(
    space: &mut Workspace,
    clauses: &ClauseStore,
    splitter: &Splitter,
    last: Option<ClauseId>,
) -> Vec<Derivation> {
    let mut needed: BTreeSet<ClauseId> = last.into_iter().collect();
    let mut derivations = Vec::new();
    while let Some(id) = needed.pop_last() {
        let is_rewrite = |step: &Simplification| matches!(step, Simplification::Rewrite { .. });
        let steps: Vec<_> =
            clauses[id].simplifications.iter().copied().filter(is_rewrite).collect();
        let (steps, literals, support) = (&steps[..], Vec::new(), Vec::new());
        let derivation = Replayer { space, clauses, steps, literals, support }.derive(id, splitter);
        needed.extend(derivation.support.iter().filter_map(|support| match support {
            Justified::Instance(earlier, _) => Some(*earlier),
            _ => None,
        }));
        derivations.push(derivation);
    }
    derivations.reverse();
    derivations
}

struct Replayer<'a> {
    space: &'a mut Workspace,
    clauses: &'a ClauseStore,
    /// The rewrites that are still to come.
    steps: &'a [Simplification],
    /// As the steps so far have left them.
    literals: Vec<Literal>,
    support: Vec<Justified>,
}

impl Replayer<'_> {
    fn derive(mut self, id: ClauseId, splitter: &Splitter) -> Derivation {
        let clause = &self.clauses[id];
        match clause.rule {
            Rule::Case if clause.variables > 0 => {
                self.support.push(Justified::Specialisation(clause.literals.to_vec()))
            }
            Rule::Input(_) | Rule::Case => {}
            Rule::Copy(original) => {
                self.literals = self.clauses[original].literals.to_vec();
                self.use_unchanged(original);
            }
            Rule::AllCases => splitter.core().into_iter().for_each(|id| self.use_unchanged(id)),
            rule => self.infer(rule),
        }
        let mut rewritten = self.literals.clone();
        normalise::rewrite(&mut self, &mut rewritten);
        let (terms, mut literals, mut components) =
            (&self.space.terms, clause.literals.to_vec(), Vec::new());
        for &step in &clause.simplifications {
            match step {
                Simplification::Instance { by, values } => {
                    self.support.push(Justified::Instance(by, terms.arguments(values).to_vec()))
                }
                Simplification::Split { by, values } => {
                    let (literals, values) = (
                        self.clauses[by].literals.to_vec(),
                        Some(terms.arguments(values).to_vec()),
                    );
                    components.push(Component { literals, is_positive: true, values });
                }
                Simplification::Rewrite { .. } | Simplification::Subsume { .. } => {}
            }
        }
        let is_split = !components.is_empty();
        for &condition in &clause.conditions {
            let is_positive = !condition.is_positive();
            match *splitter.component(condition) {
                [literal] if terms.is_ground(literal.atom) => {
                    literals.push(Literal { is_positive, ..literal })
                }
                ref own => {
                    components.push(Component { literals: own.to_vec(), is_positive, values: None })
                }
            }
        }
        Derivation {
            id,
            literals,
            components,
            source: if let Rule::Input(source) = clause.rule { Some(source) } else { None },
            is_copy: matches!(clause.rule, Rule::Copy(_)),
            kind: match clause.rule {
                Rule::Input(_) => InferenceKind::Clausification,
                Rule::Copy(_) if is_split => InferenceKind::Splitting,
                Rule::Copy(_) if self.rewrites() => InferenceKind::Rewriting,
                Rule::Copy(_) | Rule::Resolution(..) => InferenceKind::Resolution,
                Rule::Superposition { .. } => InferenceKind::Superposition,
                Rule::Factoring(..) => InferenceKind::Factoring,
                Rule::EqualityResolution(_) => InferenceKind::EqualityResolution,
                Rule::EqualityFactoring(..) => InferenceKind::EqualityFactoring,
                Rule::Case | Rule::AllCases => InferenceKind::Splitting,
            },
            support: self.support,
        }
    }

    fn rewrites(&self) -> bool {
        self.support.iter().any(|support| matches!(support, Justified::Replacement { .. }))
    }

    fn use_instance(&mut self, id: ClauseId, mut value: impl FnMut(&mut Workspace, Term) -> Term) {
        let variables = (0..self.clauses[id].variables).map(Term::variable);
        let values = variables.map(|variable| value(self.space, variable)).collect();
        self.support.push(Justified::Instance(id, values));
    }

    fn use_unchanged(&mut self, id: ClauseId) {
        self.use_instance(id, |_, variable| variable);
    }

    fn infer(&mut self, rule: Rule) {
        conclude(self.space, self.clauses, rule, &mut self.literals);
        let premises = self.clauses.premises(rule);
        for (premise, offset) in premises.into_iter().flatten() {
            self.use_instance(premise, |space, variable| space.copy(variable.at(offset)));
        }
        let Replayer { space, clauses, support, .. } = self;
        let mut sides =
            |place| clauses.sides(&space.terms, place).map(|side| space.copy(side.at(0)));
        match (rule, premises[1]) {
            (Rule::Superposition { from: place, .. }, Some((into, offset))) => {
                let [from, to] = sides(place);
                for &literal in &clauses[into].literals {
                    let literal = Literal { atom: space.copy(literal.atom.at(offset)), ..literal };
                    support.push(Justified::Replacement { literal, position: None, from, to });
                }
            }
            (Rule::EqualityFactoring(place, literal, side), _) => {
                let ([s, t], [_, u]) = (sides(place), sides(Place { literal, side, ..place }));
                let equality = space.terms.functor(clauses.literal(place).atom);
                let equation = space.terms.apply(equality, &[s, u]);
                support.push(Justified::Transitivity { equation, through: t });
            }
            _ => {}
        }
    }
}

impl Rewriter for Replayer<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.space.terms
    }

    fn is_normal(&self, _: Term) -> bool {
        self.steps.is_empty()
    }

    fn step(&mut self, term: Term, here: Site, _: Option<Term>) -> Option<Term> {
        let &Simplification::Rewrite { unit, site, from, to } = self.steps.first()? else {
            return None;
        };
        ((site, from) == (here, term)).then_some(())?;
        self.steps = &self.steps[1..];
        // The instance of a conditional equation is in the log.
        if let [equation] = self.clauses[unit].literals[..] {
            let terms = &mut self.space.terms;
            let atom = terms.apply(terms.functor(equation.atom), &[from, to]);
            self.space.embeds(&[equation], &[Literal { atom, ..equation }], None);
            self.use_instance(unit, |space, variable| {
                space.bindings.matched(&mut space.terms, variable).unwrap_or(variable)
            });
        }
        let (literal, position) = (&mut self.literals[site.literal as usize], Some(site.position));
        self.support.push(Justified::Replacement { literal: *literal, position, from, to });
        literal.atom = self.space.terms.replace_at(literal.atom, site.position, to);
        Some(to)
    }
}
