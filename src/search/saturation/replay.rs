//! Derives the clauses of a refutation again, this time keeping the instances that they need.

use std::collections::BTreeSet;

use super::clause::{ClauseId, Literal, Place, Rule, Simplification, Site};
use super::normalise::{self, Rewriter};
use super::{Saturation, Term, Terms};

/// Clauses from which, with reflexivity and symmetry, another follows by unit propagation.
pub enum Justified {
    /// An earlier clause, with a term for each of its variables.
    Instance(ClauseId, Vec<Term>),
    /// `from ≠ to`, or the opposite of the literal, or the literal with `to` for `from`: at
    /// the [position](Site::position), or else everywhere.
    Replacement { literal: Literal, position: Option<u32>, from: Term, to: Term },
    /// `s ≠ t ∨ t ≠ u ∨ s = u`, for the equation `s = u` and the term `t`.
    Transitivity { equation: Term, through: Term },
}

pub struct Derivation {
    pub id: ClauseId,
    pub literals: Vec<Literal>,
    /// For an input clause, its position in the clause set.
    pub source: Option<usize>,
    /// Whether it comes from one clause by simplification alone.
    pub is_copy: bool,
    pub support: Vec<Justified>,
}

impl Saturation {
    /// The ancestors of the empty clause and then that clause, each after those that it uses.
    pub fn derivations(&mut self) -> Vec<Derivation> {
        let mut needed: BTreeSet<ClauseId> = self.empty.into_iter().collect();
        let mut derivations = Vec::new();
        while let Some(id) = needed.pop_last() {
            let derivation = self.replay(id);
            needed.extend(derivation.support.iter().filter_map(|support| match support {
                Justified::Instance(earlier, _) => Some(*earlier),
                _ => None,
            }));
            derivations.push(derivation);
        }
        derivations.reverse();
        derivations
    }

    fn replay(&mut self, id: ClauseId) -> Derivation {
        let clause = &self.clauses[id as usize];
        let (rule, simplifications) = (clause.rule, clause.simplifications.clone());
        let escapes = clause.conditions.iter().map(|&condition| self.splitting.literal(!condition));
        let mut derivation = Derivation {
            id,
            literals: clause.literals.iter().copied().chain(escapes).collect(),
            source: None,
            is_copy: matches!(rule, Rule::Copy(_)),
            support: Vec::new(),
        };
        let (mut literals, support) = (Vec::new(), &mut derivation.support);
        match rule {
            Rule::Input(source) => derivation.source = Some(source),
            Rule::Copy(original) => {
                literals = self.clauses[original as usize].literals.to_vec();
                support.push(self.unchanged(original));
            }
            Rule::Case => {}
            Rule::AllCases => {
                support.extend(self.splitting.core().into_iter().map(|id| self.unchanged(id)))
            }
            _ => self.replay_rule(rule, &mut literals, support),
        }
        let (steps, before) = (&simplifications[..], literals.clone());
        let mut replayer = Replayer { search: self, steps, literals: before, support };
        normalise::rewrite(&mut replayer, &mut literals);
        let rest = &steps[steps.len() - replayer.steps.len()..];
        for &simplification in rest {
            match simplification {
                Simplification::Subsume { .. } | Simplification::Rewrite { .. } => {}
                Simplification::Tidy => drop(self.tidy(&mut literals)),
                Simplification::Resolve { by, removed } => {
                    self.tidy(&mut literals);
                    let position = literals.iter().position(|&literal| literal == removed);
                    if self.clauses[by as usize].literals.len() == 1 {
                        self.embeds(by, &[removed], Some(0));
                    } else {
                        self.embeds(by, &literals, position);
                    }
                    support.push(self.matched_instance(by));
                    literals.retain(|&literal| literal != removed);
                }
            }
        }
        derivation
    }

    fn unchanged(&self, clause: ClauseId) -> Justified {
        let variables = 0..self.clauses[clause as usize].variables;
        Justified::Instance(clause, variables.map(Term::variable).collect())
    }

    fn matched_instance(&mut self, clause: ClauseId) -> Justified {
        let variables = (0..self.clauses[clause as usize].variables).map(Term::variable);
        let values = variables
            .map(|variable| self.bindings.matched(&mut self.terms, variable).unwrap_or(variable));
        Justified::Instance(clause, values.collect())
    }

    fn replay_rule(
        &mut self,
        rule: Rule,
        literals: &mut Vec<Literal>,
        support: &mut Vec<Justified>,
    ) {
        self.conclude(rule, literals);
        let premises = self.premises(rule);
        for (premise, offset) in premises.into_iter().flatten() {
            let variables = (0..self.clauses[premise as usize].variables).map(Term::variable);
            support.push(Justified::Instance(
                premise,
                variables.map(|variable| self.copy(variable.at(offset))).collect(),
            ));
        }
        match (rule, premises[1]) {
            (Rule::Superposition { from: place, .. }, Some((into, offset))) => {
                let [from, to] = self.sides(place).map(|side| self.copy(side.at(0)));
                for literal in self.clauses[into as usize].literals.clone() {
                    let literal = Literal { atom: self.copy(literal.atom.at(offset)), ..literal };
                    support.push(Justified::Replacement { literal, position: None, from, to });
                }
            }
            (Rule::EqualityFactoring(place, literal, side), _) => {
                let [s, t] = self.sides(place).map(|side| self.copy(side.at(0)));
                let u = self.copy(self.sides(Place { literal, side, ..place })[1].at(0));
                let equation =
                    self.terms.apply(self.terms.functor(self.literal(place).atom), &[s, u]);
                support.push(Justified::Transitivity { equation, through: t });
            }
            _ => {}
        }
    }
}

/// Takes the rewrites from the start of a log.
struct Replayer<'a> {
    search: &'a mut Saturation,
    steps: &'a [Simplification],
    /// As the steps so far have left them.
    literals: Vec<Literal>,
    support: &'a mut Vec<Justified>,
}

impl Rewriter for Replayer<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.search.terms
    }

    fn is_normal(&self, _: Term) -> bool {
        !matches!(self.steps, [Simplification::Rewrite { .. }, ..])
    }

    fn step(&mut self, term: Term, here: Site, _: Option<Term>) -> Option<Term> {
        let &Simplification::Rewrite { unit, site, from, to } = self.steps.first()? else {
            return None;
        };
        if (site, from) != (here, term) {
            return None;
        }
        self.steps = &self.steps[1..];
        let search = &mut *self.search;
        let equation = search.clauses[unit as usize].literals[0];
        let atom = search.terms.apply(search.terms.functor(equation.atom), &[from, to]);
        search.embeds(unit, &[Literal { atom, ..equation }], None);
        self.support.push(search.matched_instance(unit));
        let (literal, position) = (&mut self.literals[site.literal as usize], Some(site.position));
        self.support.push(Justified::Replacement { literal: *literal, position, from, to });
        literal.atom = search.terms.replace_at(literal.atom, site.position, to);
        Some(to)
    }
}
