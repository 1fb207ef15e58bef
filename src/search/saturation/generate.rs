//! Finds the inferences between the given clause and the active ones.

use std::cmp::Ordering::{Greater, Less};

use super::clause::{ClauseId, Literal, Place, Rule};
use super::{Saturation, Selection, Term};
use crate::shared::Fingerprint;

#[derive(Clone, Copy)]
pub struct Entry {
    fingerprint: Fingerprint,
    term: Term,
    place: Place,
}

/// Where active clauses take part in inferences, by root functor.
pub struct Partners {
    /// By functor and sign.
    atoms: Vec<[Vec<Entry>; 2]>,
    equation_sides: Vec<Vec<Entry>>,
    /// The sides of equations that are variables.
    variable_sides: Vec<Place>,
    subterms: Vec<Vec<Entry>>,
}

impl Partners {
    pub fn new(functors: usize) -> Partners {
        Partners {
            atoms: vec![Default::default(); functors],
            equation_sides: vec![Vec::new(); functors],
            variable_sides: Vec::new(),
            subterms: vec![Vec::new(); functors],
        }
    }
}

/// The entries of active clauses that may unify. The others are dropped from the list.
fn fitting<'a>(
    list: &'a mut Vec<Entry>,
    with: Fingerprint,
    is_active: &'a [bool],
    work: &mut u64,
) -> impl Iterator<Item = &'a Entry> + use<'a> {
    *work += list.len() as u64 / 6;
    list.retain(|entry| is_active[entry.place.clause as usize]);
    list.iter().filter(move |entry| entry.fingerprint.may_unify(with))
}

impl Saturation {
    /// Indexes an active clause, and lists its inferences, those with itself included.
    pub(super) fn inferences(&mut self, clause: ClauseId) -> Vec<Rule> {
        let literals = self.clauses[clause as usize].literals.clone();
        // With a set of support, an axiom has to meet the goals at any of its literals.
        let is_open = self.settings.needs_support && !self.clauses[clause as usize].is_goal;
        let (eligible, is_selected) =
            if is_open { ((0..literals.len()).collect(), false) } else { self.eligible(&literals) };
        let mut rules = Vec::new();
        let mut subterms = Vec::new();
        for &position in &eligible {
            let literal = literals[position];
            let roots = self.terms.arguments(literal.atom);
            let roots =
                if literal.is_equation { &roots[..literal.large_sides().len()] } else { roots };
            subterms.extend(roots);
        }
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = subterms.pop() {
            if Term::as_variable(term).is_none() && seen.insert(term) {
                subterms.extend(self.terms.arguments(term));
                self.superpose_into(clause, term, &mut rules);
            }
        }
        self.resolve_extensionality(clause, &literals, &mut rules);
        for position in eligible {
            let (literal, place) =
                (literals[position], Place { clause, literal: position as u32, side: 0 });
            let kin = (0..literals.len()).filter(|&other| {
                other != position
                    && literals[other].is_positive
                    && self.terms.functor(literals[other].atom) == self.terms.functor(literal.atom)
            });
            let kin: Vec<u32> = kin
                .filter(|_| literal.is_positive && !is_selected)
                .map(|other| other as u32)
                .collect();
            match (literal.is_equation, literal.is_positive) {
                (true, false) => rules.push(Rule::EqualityResolution(place)),
                (true, true) => {
                    for place in literal.large_sides().map(|side| Place { side, ..place }) {
                        self.superpose_from(place, &mut rules);
                        let factorings =
                            |&other| [0, 1].map(|side| Rule::EqualityFactoring(place, other, side));
                        rules.extend(kin.iter().flat_map(factorings));
                    }
                }
                (false, _) => {
                    rules.extend(kin.iter().map(|&other| Rule::Factoring(place, other)));
                    let others = self.opposites(place, Fingerprint::of(&self.terms, literal.atom));
                    rules.extend(others.map(|other| Rule::Resolution(place, other)));
                }
            }
        }
        rules
    }

    /// Indexes a literal, and finds those of the other sign that may fit it.
    fn opposites(&mut self, place: Place, fingerprint: Fingerprint) -> impl Iterator<Item = Place> {
        let literal = self.literal(place);
        let lists = &mut self.partners.atoms[self.terms.functor(literal.atom) as usize];
        lists[usize::from(literal.is_positive)].push(Entry {
            fingerprint,
            term: literal.atom,
            place,
        });
        let others = &mut lists[usize::from(!literal.is_positive)];
        fitting(others, fingerprint, &self.is_active, &mut self.work).map(|entry| entry.place)
    }

    /// Resolves `X = t` in an input clause with a ground inequality, after Gupta, Kovács, Kragl and
    /// Voronkov. The order puts such a literal last, so two sets would hardly ever be shown equal.
    fn resolve_extensionality(
        &mut self,
        clause: ClauseId,
        literals: &[Literal],
        rules: &mut Vec<Rule>,
    ) {
        for (literal, position) in
            literals.iter().zip(0..).filter(|(literal, _)| literal.is_equation)
        {
            let has_variable_side =
                literal.sides(&self.terms).iter().any(|side| side.as_variable().is_some());
            let takes_part = match (literal.is_positive, literals.len()) {
                (false, 1) => self.terms.is_ground(literal.atom),
                (true, 2..) => has_variable_side && self.clauses[clause as usize].depth == 0,
                _ => false,
            };
            if takes_part {
                let place = Place { clause, literal: position, side: 0 };
                let both_ways =
                    |other| [0, 1].map(|side| Rule::Resolution(Place { side, ..place }, other));
                rules.extend(self.opposites(place, Fingerprint::default()).flat_map(both_ways));
            }
        }
    }

    fn entry(&self, term: Term, place: Place) -> Entry {
        Entry { fingerprint: Fingerprint::of(&self.terms, term), term, place }
    }

    fn has_sort_of_sides(&self, functor: usize, equation: Place) -> bool {
        let equality = self.terms.functor(self.literal(equation).atom) as usize;
        self.usages[functor].sort == self.usages[equality].sort
    }

    fn superpose_into(&mut self, into: ClauseId, subterm: Term, rules: &mut Vec<Rule>) {
        let entry = self.entry(subterm, Place { clause: into, literal: 0, side: 0 });
        let functor = self.terms.functor(subterm) as usize;
        self.partners.subterms[functor].push(entry);
        let sides = fitting(
            &mut self.partners.equation_sides[functor],
            entry.fingerprint,
            &self.is_active,
            &mut self.work,
        );
        rules.extend(sides.map(|side| Rule::Superposition { from: side.place, into, subterm }));
        let variables = self.partners.variable_sides.iter();
        let variables = variables.filter(|&&from| {
            self.is_active[from.clause as usize] && self.has_sort_of_sides(functor, from)
        });
        rules.extend(variables.map(|&from| Rule::Superposition { from, into, subterm }));
    }

    fn superpose_from(&mut self, from: Place, rules: &mut Vec<Rule>) {
        let [side, _] = self.sides(from);
        if side.as_variable().is_some() && !self.settings.rewrites_from_variables {
            return;
        }
        let (functors, fingerprint): (Vec<usize>, _) = if side.as_variable().is_some() {
            self.partners.variable_sides.push(from);
            let functors =
                (0..self.usages.len()).filter(|&functor| self.has_sort_of_sides(functor, from));
            (functors.collect(), Fingerprint::default())
        } else {
            let (entry, functor) = (self.entry(side, from), self.terms.functor(side) as usize);
            self.partners.equation_sides[functor].push(entry);
            (vec![functor], entry.fingerprint)
        };
        for functor in functors {
            let targets = fitting(
                &mut self.partners.subterms[functor],
                fingerprint,
                &self.is_active,
                &mut self.work,
            );
            rules.extend(targets.map(|into| Rule::Superposition {
                from,
                into: into.place.clause,
                subterm: into.term,
            }));
        }
    }

    /// One selected negative literal, or else the maximal ones.
    fn eligible(&mut self, literals: &[Literal]) -> (Vec<usize>, bool) {
        let all = 0..literals.len();
        let mut is_maximal = vec![true; literals.len()];
        // In a very long clause it is cheaper to use every literal than to compare them.
        for position in all.clone().filter(|_| literals.len() < 64) {
            is_maximal[position] =
                !all.clone().any(|other| self.dominates(literals[other], literals[position]));
        }
        let maximal: Vec<usize> = all.clone().filter(|&position| is_maximal[position]).collect();
        let terms = &self.terms;
        let has_positive_twin = |literal: Literal| {
            literals.iter().take(64).any(|other| {
                other.is_positive && terms.functor(other.atom) == terms.functor(literal.atom)
            })
        };
        let quality = |&position: &usize| {
            let literal = literals[position];
            let (size, is_ground) =
                (i64::from(terms.size(literal.atom)), terms.is_ground(literal.atom));
            let has_only_variables = terms
                .arguments(literal.atom)
                .iter()
                .all(|argument| argument.as_variable().is_some());
            let rarity = -i64::from(self.usages[terms.functor(literal.atom) as usize].occurrences);
            match self.settings.selection {
                Selection::Largest | Selection::UnlessMaximal => (
                    is_ground,
                    !has_only_variables,
                    !has_positive_twin(literal),
                    i64::from(is_maximal[position]),
                    size,
                ),
                Selection::Rarest => (is_ground, !has_only_variables, true, rarity, size),
                Selection::Smallest => (is_ground, !has_only_variables, true, -size, rarity),
            }
        };
        let has_one_positive_maximum = matches!(maximal[..], [only] if literals[only].is_positive);
        let selected = all.filter(|&position| !literals[position].is_positive).max_by_key(quality);
        match selected {
            Some(_)
                if self.settings.selection == Selection::UnlessMaximal
                    && has_one_positive_maximum =>
            {
                (maximal, false)
            }
            Some(position) => (vec![position], true),
            None => (maximal, false),
        }
    }

    /// Whether one literal is greater than another in every instance. Equations are the smallest.
    fn dominates(&mut self, first: Literal, second: Literal) -> bool {
        self.work += 2;
        match (first.is_equation, second.is_equation) {
            (false, false) => self.order.is_greater(&self.terms, first.atom, second.atom),
            (false, true) => true,
            (true, false) => false,
            (true, true) => {
                let (own, other) = (first.sides(&self.terms), second.sides(&self.terms));
                let mut compare = |own, other| self.order.compare(&self.terms, own, other);
                let shares_greater_side =
                    first.is_oriented && second.is_oriented && own[0] == other[0];
                if shares_greater_side && first.is_positive != second.is_positive {
                    return second.is_positive;
                }
                if shares_greater_side {
                    return compare(own[1], other[1]) == Some(Greater);
                }
                other.iter().all(|&other| own.iter().any(|&own| compare(other, own) == Some(Less)))
            }
        }
    }
}
