//! Finds the inferences between the given clause and the active ones.

use rustc_hash::FxHashSet;

use super::clause::{ClauseId, Place, Rule};
use super::selection::{Eligible, eligible};
use super::settings::Settings;
use super::store::ClauseStore;
use super::workspace::Workspace;
use crate::shared::Relation::Unifiable;
use crate::shared::{Index, Literal, Term, Terms};

/// Where active clauses take part in inferences.
#[derive(Default)]
pub struct Generator {
    /// By sign.
    atoms: [Index<Place>; 2],
    equation_sides: Index<Place>,
    subterms: Index<(ClauseId, Term)>,
    /// By sign, the equations that are [resolved](Activation::resolve_extensionality).
    resolved_equations: [Vec<Place>; 2],
    places: Vec<Place>,
    targets: Vec<(ClauseId, Term)>,
}

/// One clause on its way into the indexes.
struct Activation<'a> {
    generator: &'a mut Generator,
    space: &'a mut Workspace,
    clauses: &'a ClauseStore,
    settings: &'a Settings,
    id: ClauseId,
    rules: Vec<Rule>,
}

/// The distinct applications below the atoms, outside erased arguments. Of an equation it takes
/// the sides that may be greater, or both.
pub fn subterms(
    terms: &Terms,
    literals: impl Iterator<Item = Literal>,
    takes_both: bool,
) -> Vec<Term> {
    let (mut pending, mut seen, mut found) = (Vec::new(), FxHashSet::default(), Vec::new());
    for literal in literals {
        let count = if literal.is_oriented && !takes_both { 1 } else { usize::MAX };
        pending.extend(terms.shown(literal.atom).take(count));
    }
    while let Some(term) = pending.pop() {
        if term.as_variable().is_none() && seen.insert(term) {
            pending.extend(terms.shown(term));
            found.push(term);
        }
    }
    found
}

impl Generator {
    pub fn bytes(&self) -> usize {
        self.atoms.iter().chain([&self.equation_sides]).map(Index::bytes).sum::<usize>()
            + self.subterms.bytes()
    }

    /// Indexes an active clause, and lists its inferences, those with itself included.
    pub fn inferences(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        settings: &Settings,
        id: ClauseId,
    ) -> Vec<Rule> {
        let literals = &clauses[id].literals;
        // With a set of support, an axiom has to meet the goals at any of its literals.
        let Eligible { positions, is_selected } =
            match settings.needs_support && !clauses[id].is_goal {
                true => Eligible { positions: (0..literals.len()).collect(), is_selected: false },
                false => eligible(space, settings, literals, |space, literal| {
                    self.partners(space, clauses, literal)
                }),
            };
        let targets = positions.iter().filter(|_| space.has_equations).map(|&at| literals[at]);
        let targets = subterms(&space.terms, targets, false);
        let mut activation =
            Activation { generator: self, space, clauses, settings, id, rules: Vec::new() };
        targets.into_iter().for_each(|term| activation.superpose_into(term));
        activation.resolve_extensionality();
        positions.into_iter().for_each(|position| activation.literal(position, is_selected));
        activation.rules
    }

    /// About how many inferences a literal would have.
    fn partners(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        literal: Literal,
    ) -> usize {
        let (terms, is_live) = (&space.terms, |place: &Place| clauses.is_active(place.clause));
        if !literal.is_equation {
            let others = &mut self.atoms[usize::from(!literal.is_positive)];
            space.work += others.find(terms, literal.atom, Unifiable, is_live, &mut self.places);
        } else if literal.is_positive {
            for &side in &literal.sides(terms)[..literal.large_sides().len()] {
                space.work += self.subterms.find(
                    terms,
                    side,
                    Unifiable,
                    |&(id, _)| clauses.is_active(id),
                    &mut self.targets,
                );
            }
        }
        for term in subterms(terms, [literal].into_iter(), false) {
            space.work +=
                4 + self.equation_sides.find(terms, term, Unifiable, is_live, &mut self.places);
        }
        self.places.drain(..).len() + self.targets.drain(..).len()
    }
}

impl Activation<'_> {
    fn literal(&mut self, position: usize, is_selected: bool) {
        let (literals, terms) = (&self.clauses[self.id].literals, &self.space.terms);
        let (literal, place) =
            (literals[position], Place { clause: self.id, literal: position as u32, side: 0 });
        let is_kin = |&other: &usize| {
            other != position
                && literals[other].is_positive
                && terms.functor(literals[other].atom) == terms.functor(literal.atom)
        };
        let may_factor = literal.is_positive
            && !is_selected
            && (literal.is_equation || self.clauses[self.id].variables > 0);
        let others = 0..if may_factor { literals.len() } else { 0 };
        self.space.work += others.len() as u64 / 2;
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
                let Generator { atoms, places, .. } = &mut *self.generator;
                let is_live = |other: &Place| self.clauses.is_active(other.clause);
                self.space.work +=
                    atoms[usize::from(literal.is_positive)].insert(terms, literal.atom, place)
                        + atoms[usize::from(!literal.is_positive)].find(
                            terms,
                            literal.atom,
                            Unifiable,
                            is_live,
                            places,
                        );
                self.rules.extend(places.drain(..).map(|other| Rule::Resolution(place, other)));
            }
        }
    }

    /// Resolves `X = t` in an input clause with a ground inequality, after Gupta, Kovács, Kragl and
    /// Voronkov. The order puts such a literal last, so two sets would hardly ever be shown equal.
    fn resolve_extensionality(&mut self) {
        let (clause, space) = (&self.clauses[self.id], &*self.space);
        for (literal, position) in clause.literals.iter().zip(0..) {
            let takes_part = match (literal.is_equation, literal.is_positive, clause.literals.len())
            {
                (true, false, 1) => space.terms.is_ground(literal.atom),
                (true, true, 2..) => {
                    clause.depth == 0
                        && literal.sides(&space.terms).into_iter().any(|side| space.is_bare(side))
                }
                _ => false,
            };
            if takes_part {
                let (place, lists) = (
                    Place { clause: self.id, literal: position, side: 0 },
                    &mut self.generator.resolved_equations,
                );
                lists[usize::from(literal.is_positive)].push(place);
                let others = &mut lists[usize::from(!literal.is_positive)];
                others.retain(|other| self.clauses.is_active(other.clause));
                let both_ways =
                    |&other| [0, 1].map(|side| Rule::Resolution(Place { side, ..place }, other));
                self.rules.extend(others.iter().flat_map(both_ways));
            }
        }
    }

    /// A side that is a variable has the sort of its equation.
    fn is_well_sorted(&self, from: Place, subterm: Term) -> bool {
        let sort = |term| self.space.usages[self.space.terms.functor(term) as usize].sort;
        sort(self.clauses.literal(from).atom) == sort(subterm)
    }

    fn superpose_into(&mut self, subterm: Term) {
        let (into, terms, mut sides) =
            (self.id, &self.space.terms, std::mem::take(&mut self.generator.places));
        let is_live = |side: &Place| self.clauses.is_active(side.clause);
        self.space.work += self.generator.subterms.insert(terms, subterm, (into, subterm))
            + self.generator.equation_sides.find(terms, subterm, Unifiable, is_live, &mut sides);
        sides.retain(|&from| self.is_well_sorted(from, subterm));
        self.rules.extend(sides.drain(..).map(|from| Rule::Superposition { from, into, subterm }));
        self.generator.places = sides;
    }

    fn superpose_from(&mut self, from: Place) {
        let (terms, [side, _]) = (&self.space.terms, self.clauses.sides(&self.space.terms, from));
        if self.settings.skips_variables && self.space.is_bare(side) {
            return;
        }
        let (mut targets, is_live) =
            (std::mem::take(&mut self.generator.targets), |&(into, _): &_| {
                self.clauses.is_active(into)
            });
        self.space.work += self.generator.equation_sides.insert(terms, side, from)
            + self.generator.subterms.find(terms, side, Unifiable, is_live, &mut targets);
        targets.retain(|&(_, subterm)| self.is_well_sorted(from, subterm));
        self.rules.extend(targets.drain(..).map(|(into, subterm)| Rule::Superposition {
            from,
            into,
            subterm,
        }));
        self.generator.targets = targets;
    }
}
