//! Finds the inferences between the given clause and the active ones.

use rustc_hash::FxHashSet;

use super::clause::{ClauseId, Place, Rule};
use super::selection::{Eligible, eligible};
use super::settings::Settings;
use super::store::ClauseStore;
use super::workspace::Workspace;
use crate::shared::{Fingerprint, Index, Term};

/// Where active clauses take part in inferences.
pub struct Generator {
    settings: Settings,
    /// By sign.
    atoms: [Index<Place>; 2],
    equation_sides: Index<Place>,
    /// The sides of equations that are variables.
    variable_sides: Vec<Place>,
    subterms: Index<(ClauseId, Term)>,
}

/// One clause on its way into the indexes.
struct Activation<'a> {
    generator: &'a mut Generator,
    space: &'a mut Workspace,
    clauses: &'a ClauseStore,
    id: ClauseId,
    rules: Vec<Rule>,
}

impl Generator {
    pub fn new(functors: usize, settings: Settings) -> Generator {
        Generator {
            settings,
            atoms: [Index::new(functors), Index::new(functors)],
            equation_sides: Index::new(functors),
            variable_sides: Vec::new(),
            subterms: Index::new(functors),
        }
    }

    /// Indexes an active clause, and lists its inferences, those with itself included.
    pub fn inferences(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
    ) -> Vec<Rule> {
        let literals = &clauses[id].literals;
        // With a set of support, an axiom has to meet the goals at any of its literals.
        let Eligible { positions, is_selected } =
            match self.settings.needs_support && !clauses[id].is_goal {
                true => Eligible { positions: (0..literals.len()).collect(), is_selected: false },
                false => eligible(space, self.settings.selection, literals),
            };
        let mut activation = Activation { generator: self, space, clauses, id, rules: Vec::new() };
        activation.subterms(&positions);
        activation.resolve_extensionality();
        positions.into_iter().for_each(|position| activation.literal(position, is_selected));
        activation.rules
    }
}

impl Activation<'_> {
    fn subterms(&mut self, positions: &[usize]) {
        let (mut pending, mut seen) = (Vec::<Term>::new(), FxHashSet::default());
        for &position in positions {
            let literal = self.clauses[self.id].literals[position];
            let roots = self.space.terms.arguments(literal.atom);
            pending.extend(if literal.is_equation {
                &roots[..literal.large_sides().len()]
            } else {
                roots
            });
        }
        while let Some(term) = pending.pop() {
            if term.as_variable().is_none() && seen.insert(term) {
                pending.extend(self.space.terms.arguments(term));
                self.superpose_into(term);
            }
        }
    }

    fn literal(&mut self, position: usize, is_selected: bool) {
        let (literals, terms) = (&self.clauses[self.id].literals, &self.space.terms);
        let (literal, place) =
            (literals[position], Place { clause: self.id, literal: position as u32, side: 0 });
        let is_kin = |&other: &usize| {
            other != position
                && literals[other].is_positive
                && terms.functor(literals[other].atom) == terms.functor(literal.atom)
        };
        let others = 0..if literal.is_positive && !is_selected { literals.len() } else { 0 };
        let kin: Vec<u32> = others.filter(is_kin).map(|other| other as u32).collect();
        match (literal.is_equation, literal.is_positive) {
            (true, false) => self.rules.push(Rule::EqualityResolution(place)),
            (true, true) => {
                for place in literal.large_sides().map(|side| Place { side, ..place }) {
                    self.superpose_from(place);
                    let factorings =
                        |&other| [0, 1].map(|side| Rule::EqualityFactoring(place, other, side));
                    self.rules.extend(kin.iter().flat_map(factorings));
                }
            }
            (false, _) => {
                self.rules.extend(kin.iter().map(|&other| Rule::Factoring(place, other)));
                self.resolve(place, Fingerprint::of(terms, literal.atom), &[0]);
            }
        }
    }

    /// Indexes a literal, and resolves it, from these sides, with those of the other sign.
    fn resolve(&mut self, place: Place, fingerprint: Fingerprint, sides: &[u8]) {
        let (literal, atoms) = (self.clauses.literal(place), &mut self.generator.atoms);
        let functor = self.space.terms.functor(literal.atom);
        atoms[usize::from(literal.is_positive)].insert(functor, fingerprint, place);
        let others = &mut atoms[usize::from(!literal.is_positive)];
        self.space.work += others.retain(functor, |other| self.clauses.is_active(other.clause)) / 6;
        for other in others.unifiable(functor, fingerprint) {
            self.rules
                .extend(sides.iter().map(|&side| Rule::Resolution(Place { side, ..place }, other)));
        }
    }

    /// Resolves `X = t` in an input clause with a ground inequality, after Gupta, Kovács, Kragl and
    /// Voronkov. The order puts such a literal last, so two sets would hardly ever be shown equal.
    fn resolve_extensionality(&mut self) {
        let clause = &self.clauses[self.id];
        for (literal, position) in clause.literals.iter().zip(0..) {
            let terms = &self.space.terms;
            let takes_part = match (literal.is_equation, literal.is_positive, clause.literals.len())
            {
                (true, false, 1) => terms.is_ground(literal.atom),
                (true, true, 2..) => clause.depth == 0 && literal.has_variable_side(terms),
                _ => false,
            };
            if takes_part {
                let place = Place { clause: self.id, literal: position, side: 0 };
                self.resolve(place, Fingerprint::default(), &[0, 1]);
            }
        }
    }

    fn has_sort_of_sides(&self, functor: u32, equation: Place) -> bool {
        let equality = self.space.terms.functor(self.clauses.literal(equation).atom);
        self.space.usages[functor as usize].sort == self.space.usages[equality as usize].sort
    }

    fn superpose_into(&mut self, subterm: Term) {
        let (into, terms) = (self.id, &self.space.terms);
        let (functor, fingerprint) = (terms.functor(subterm), Fingerprint::of(terms, subterm));
        self.generator.subterms.insert(functor, fingerprint, (into, subterm));
        let (sides, clauses) = (&mut self.generator.equation_sides, self.clauses);
        self.space.work += sides.retain(functor, |side| clauses.is_active(side.clause)) / 6;
        let superposition = |from| Rule::Superposition { from, into, subterm };
        self.rules.extend(sides.unifiable(functor, fingerprint).map(superposition));
        for &from in &self.generator.variable_sides {
            if clauses.is_active(from.clause) && self.has_sort_of_sides(functor, from) {
                self.rules.push(superposition(from));
            }
        }
    }

    fn superpose_from(&mut self, from: Place) {
        let [side, _] = self.clauses.sides(&self.space.terms, from);
        if side.as_variable().is_none() {
            let terms = &self.space.terms;
            let (functor, fingerprint) = (terms.functor(side), Fingerprint::of(terms, side));
            self.generator.equation_sides.insert(functor, fingerprint, from);
            self.superpose_onto(from, functor, fingerprint);
        } else if self.generator.settings.rewrites_from_variables {
            self.generator.variable_sides.push(from);
            for functor in 0..self.space.usages.len() as u32 {
                if self.has_sort_of_sides(functor, from) {
                    self.superpose_onto(from, functor, Fingerprint::default());
                }
            }
        }
    }

    fn superpose_onto(&mut self, from: Place, functor: u32, fingerprint: Fingerprint) {
        let targets = &mut self.generator.subterms;
        self.space.work += targets.retain(functor, |&(into, _)| self.clauses.is_active(into)) / 6;
        let superposition = |(into, subterm)| Rule::Superposition { from, into, subterm };
        self.rules.extend(targets.unifiable(functor, fingerprint).map(superposition));
    }
}
