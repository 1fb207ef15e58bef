//! What an LK proof knows that logic alone would have to guess: the terms for each quantifier,
//! and the equations to apply. With those, a claim follows by the connectives alone.
//!
//! Cuts leave no trace. Where a proof shows `∀x. A` with an eigenvariable and later uses `A[t]`,
//! that part of the proof is read again with `t` for the eigenvariable.

use std::collections::VecDeque;
use std::rc::Rc;

use copcert_checker::internal::Side::{Left, Right};
use copcert_checker::internal::{Head, Id, MAX_DEPTH, Signed, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::{Formulas, Memo, Shape, Values, opposite};
use super::keys::Key;
use super::lemmas::{Claims, Survey};
use super::material::{Clause, Material, Place, Rule, Sources};
use super::opening::Opening;

/// How many LK steps are remembered for one formula.
const MAX_SOURCES: usize = 8;
/// A claim that needs more clauses is better proved from smaller claims.
const MAX_CLAUSES: usize = 100_000;

/// The steps with eigenvariables that were read again to get here, the latest first.
#[derive(Clone, Default)]
struct Ancestry(Option<Rc<((Place, usize), Ancestry)>>);

impl Ancestry {
    fn has(&self, wanted: (Place, usize)) -> bool {
        let links = std::iter::successors(self.0.as_ref(), |link| link.1.0.as_ref());
        links.into_iter().any(|link| link.0 == wanted)
    }
}

/// A subtree to read.
struct Visit {
    place: Place,
    values: Rc<Values>,
    ancestry: Ancestry,
}

/// A step that waits for a value of one of its eigenvariables.
#[derive(Clone)]
struct Waiting {
    place: Place,
    position: usize,
    formula: Signed,
    values: Rc<Values>,
    ancestry: Ancestry,
}

#[derive(Default)]
struct Quantifier {
    instances: Vec<(Id, Ancestry)>,
    waiting: Vec<Waiting>,
    /// How many of those were given the witness.
    served: usize,
    /// Its literal, once that is known to be a part of what the claim is about.
    universal: Option<Signed>,
    existential: Option<Signed>,
}

impl Quantifier {
    /// If the claim itself has the formula with both signs, its witness and instances suffice.
    fn is_cut(&self) -> bool {
        self.universal.is_none() || self.existential.is_none()
    }
}

pub struct Collector<'a, 'b> {
    formulas: &'b mut Formulas<'a>,
    claims: &'b mut Claims,
    survey: &'b Survey,
    sources: &'b mut Sources,
    material: Material,
    quantifiers: FxHashMap<Key, Quantifier>,
    visits: VecDeque<Visit>,
    visited: FxHashSet<(usize, Vec<Id>)>,
    instances: FxHashSet<(Key, Id)>,
    substitutions: FxHashSet<(Id, Id)>,
    reached: FxHashSet<Signed>,
    to_reach: Vec<Signed>,
    /// These wait, so that the user's own formulas and the Skolem terms come first.
    to_reach_later: VecDeque<Signed>,
    to_witness: VecDeque<Key>,
}

impl<'a, 'b> Collector<'a, 'b> {
    pub fn new(
        formulas: &'b mut Formulas<'a>,
        claims: &'b mut Claims,
        (survey, sources): (&'b Survey, &'b mut Sources),
        theorem: &Opening,
    ) -> Self {
        let (material, quantifiers, visits, visited, instances, substitutions) = Default::default();
        let (reached, to_reach_later, to_witness) = Default::default();
        let mut collector = Collector {
            formulas,
            claims,
            survey,
            sources,
            material,
            quantifiers,
            visits,
            visited,
            instances,
            substitutions,
            reached,
            to_reach: theorem.literals(),
            to_reach_later,
            to_witness,
        };
        theorem.fixed().for_each(|(denial, term)| collector.add_witness(denial, term));
        collector
    }

    /// Reads the proof of a claim, or of the theorem. It stops when the work passes `limit`, since
    /// what it has by then may well suffice.
    pub fn collect(mut self, claim: Option<usize>, limit: usize) -> Option<Material> {
        let (mut lemma, mut values) = (self.formulas.checked.lemmas.len() - 1, Values::default());
        if let Some(claim) = claim.map(|index| self.claims.all[index].clone()) {
            let mut denial = opposite(claim.statement);
            self.to_reach.push(denial);
            (lemma, values) = (claim.lemma, claim.values);
            for variable in claim.variables {
                let term = self.witness(denial);
                values.insert(variable, term);
                denial = self.body(denial, term);
            }
        }
        let (values, ancestry) = (Rc::new(values), Ancestry::default());
        self.visits.push_back(Visit { place: (lemma, 0), values, ancestry });
        while self.formulas.work < limit && self.material.clauses.len() < MAX_CLAUSES {
            if let Some(literal) = self.to_reach.pop() {
                self.reach(literal);
            } else if let Some(visit) = self.visits.pop_front() {
                self.read(&visit)?;
            } else if let Some(key) = self.to_witness.pop_front() {
                self.serve(key);
            } else if let Some(literal) = self.to_reach_later.pop_front() {
                let literal = self.formulas.literal(literal);
                self.to_reach.extend([literal, opposite(literal)]);
            } else {
                break;
            }
        }
        Some(self.material)
    }

    fn body(&mut self, quantified: Signed, term: Id) -> Signed {
        let body = self.formulas.instance(quantified, term);
        self.formulas.literal(body)
    }

    fn add(&mut self, whole: Signed, parts: &[Signed], rule: Rule) {
        self.to_reach.extend(parts);
        self.material.clauses.push(Clause { literals: [&[opposite(whole)], parts].concat(), rule });
    }

    fn add_body(&mut self, quantified: Signed, term: Id, rule: Rule) {
        if rule != Rule::Instance {
            self.formulas.name_after(term, quantified.1);
        }
        let body = self.body(quantified, term);
        self.add(quantified, &[body], rule);
    }

    /// Takes apart a formula that may come to be known.
    fn reach(&mut self, literal: Signed) {
        if !self.reached.insert(literal) {
            return;
        }
        match self.formulas.shape(literal) {
            Shape::Atom => {}
            Shape::All(parts) => {
                parts.into_iter().for_each(|part| self.add(literal, &[part], Rule::Conjunct))
            }
            Shape::Any(parts) => self.add(literal, &parts, Rule::Alternatives),
            Shape::Universal => {
                let quantifier = self.quantifiers.entry(self.formulas.key(literal).1).or_default();
                quantifier.universal = Some(literal);
                for (term, _) in quantifier.instances.clone() {
                    self.add_body(literal, term, Rule::Instance);
                }
            }
            Shape::Existential => {
                let key = self.formulas.key(literal).1;
                self.quantifiers.entry(key).or_default().existential = Some(literal);
                self.to_witness.push_back(key);
                for term in self.material.witnesses.get(&key).cloned().unwrap_or_default() {
                    self.add_body(literal, term, Rule::Witness(term));
                }
            }
        }
    }

    fn add_witness(&mut self, existential: Signed, term: Id) {
        let key = self.formulas.key(existential).1;
        let known = self.material.witnesses.entry(key).or_default();
        if !known.contains(&term) {
            known.push(term);
            if let Some(literal) = self.quantifiers.get(&key).and_then(|it| it.existential) {
                self.add_body(literal, term, Rule::Witness(term));
            }
        }
    }

    fn witness(&mut self, existential: Signed) -> Id {
        let key = self.formulas.key(existential).1;
        if !self.material.witnesses.contains_key(&key) {
            let term = self.formulas.variable_for(existential.1);
            self.add_witness(existential, term);
        }
        self.material.witnesses[&key][0]
    }

    /// Gives the witness of a quantifier to the steps that wait for it.
    fn serve(&mut self, key: Key) {
        let quantifier = self.quantifiers.entry(key).or_default();
        let Some(existential) = quantifier.existential else { return };
        let waiting = quantifier.waiting[quantifier.served..].to_vec();
        quantifier.served = quantifier.waiting.len();
        for step in waiting {
            let term = self.witness(existential);
            self.resume(&step, term, &step.ancestry);
        }
    }

    fn wait(&mut self, step: Waiting) {
        let key = self.formulas.key(step.formula).1;
        let quantifier = self.quantifiers.entry(key).or_default();
        quantifier.waiting.push(step.clone());
        self.to_witness.push_back(key);
        let instances = if quantifier.is_cut() { quantifier.instances.clone() } else { Vec::new() };
        for (term, ancestry) in instances {
            self.resume(&step, term, &ancestry);
        }
    }

    fn resume(&mut self, step: &Waiting, term: Id, ancestry: &Ancestry) {
        let Waiting { place: (lemma, index), position, .. } = *step;
        let (Step::ForallRight(_, variables) | Step::ExistsLeft(_, variables)) =
            &self.formulas.checked.lemmas[lemma].steps[index].0
        else {
            return;
        };
        self.formulas.work += 1 + step.values.len();
        // A step that feeds itself would never end.
        if ancestry.has((step.place, position)) {
            return;
        }
        let mut values = Values::clone(&step.values);
        values.insert(variables[position], term);
        let values = Rc::new(values);
        if position + 1 < variables.len() {
            let formula = self.formulas.instance(step.formula, term);
            let ancestry = ancestry.clone();
            self.wait(Waiting { position: position + 1, formula, values, ancestry, ..*step });
        } else {
            let ancestry = Ancestry(Some(Rc::new(((step.place, position), ancestry.clone()))));
            self.visits.push_back(Visit { place: (lemma, index + 1), values, ancestry });
        }
    }

    fn instantiate(&mut self, mut formula: Signed, terms: &[Id], ancestry: &Ancestry) {
        for &term in terms {
            let key = self.formulas.key(formula).1;
            if self.instances.insert((key, term)) {
                let quantifier = self.quantifiers.entry(key).or_default();
                quantifier.instances.push((term, ancestry.clone()));
                let waiting =
                    if quantifier.is_cut() { quantifier.waiting.clone() } else { Vec::new() };
                if let Some(literal) = quantifier.universal {
                    self.add_body(literal, term, Rule::Instance);
                }
                waiting.iter().for_each(|step| self.resume(step, term, ancestry));
            }
            formula = self.formulas.instance(formula, term);
        }
    }

    fn read(&mut self, visit: &Visit) -> Option<()> {
        let (checked, (lemma, start)) = (self.formulas.checked, visit.place);
        let (ends, memo, mut index) = (&self.survey.ends[lemma], &mut Memo::default(), start);
        while index < ends[start] {
            let (step, inference) = &checked.lemmas[lemma].steps[index];
            self.formulas.work += 1;
            let mut import = |this: &mut Self, id| {
                let id = this.formulas.import(id, &visit.values, memo);
                (this.formulas.store.depth(id) <= MAX_DEPTH).then_some(id)
            };
            let mut principal = Vec::new();
            for &(side, formula) in &inference.principal {
                let imported = import(self, formula)?;
                self.note_axiom((side, formula));
                if !matches!(*step, Step::Lemma(cited, _) if !self.claims.is_stated[cited as usize])
                {
                    self.note_source(imported, (lemma, index));
                }
                principal.push((side, imported));
            }
            let terms = match step {
                Step::ForallLeft(_, terms)
                | Step::ExistsRight(_, terms)
                | Step::Extension(_, terms)
                | Step::Lemma(_, terms) => &terms[..],
                Step::Substitution(_, template) => std::slice::from_ref(template),
                _ => &[],
            };
            let terms: Vec<Id> = terms.iter().map(|&it| import(self, it)).collect::<Option<_>>()?;
            match *step {
                Step::ForallRight(..) | Step::ExistsLeft(..) => {
                    let (formula, values) = (principal[0], visit.values.clone());
                    let (place, ancestry) = ((lemma, index), visit.ancestry.clone());
                    self.wait(Waiting { place, position: 0, formula, values, ancestry });
                    index = ends[index] - 1;
                }
                Step::ForallLeft(..) | Step::ExistsRight(..) => {
                    self.instantiate(principal[0], &terms, &visit.ancestry)
                }
                Step::Substitution(..) => self.substitute(&principal, terms[0]),
                Step::Distinct(_) => {
                    let literals = vec![self.formulas.literal(opposite(principal[0]))];
                    self.material.clauses.push(Clause { literals, rule: Rule::Distinct });
                }
                Step::Extension(extension, _) => self.extend(extension as usize, &terms),
                Step::Lemma(cited, ref written) => {
                    let cited = cited as usize;
                    let mut values = Values::default();
                    for &variable in &self.survey.variables[cited] {
                        values.insert(variable, import(self, variable)?);
                    }
                    let variables = checked.lemmas[cited].variables.iter().copied();
                    values.extend(variables.clone().zip(terms));
                    let given = variables.zip(written).filter(|(variable, term)| variable != *term);
                    let given: Vec<Id> = given.map(|(variable, _)| variable).collect();
                    self.cite(cited, values, &given, &visit.ancestry);
                }
                _ => {}
            }
            index += 1;
        }
        Some(())
    }

    fn note_source(&mut self, imported: Id, place: Place) {
        let places = self.sources.entry(self.formulas.key((Left, imported)).1).or_default();
        if places.len() < MAX_SOURCES && !places.contains(&place) {
            places.push(place);
        }
    }

    fn note_axiom(&mut self, (side, formula): Signed) {
        if let (Left, Some(&axiom)) = (side, self.survey.axioms.get(&formula))
            && self.material.axioms.insert(axiom)
        {
            self.to_reach.push(self.formulas.literal((Left, formula)));
        }
    }

    fn substitute(&mut self, principal: &[Signed], template: Id) {
        if !self.substitutions.insert((principal[0].1, template)) {
            return;
        }
        let literals = principal.iter().map(|&it| self.formulas.literal(opposite(it)));
        let literals: Vec<Signed> = literals.collect();
        self.to_reach.extend(&literals);
        let store = &self.formulas.store;
        let terms = [0, 1].map(|side| store.parts(principal[0].1)[side]);
        let (_, body) = self.formulas.stripped((Left, store.parts(template)[0]));
        self.material.clauses.push(Clause { literals, rule: Rule::Substitution(body, terms) });
    }

    fn extend(&mut self, index: usize, terms: &[Id]) {
        let extension = &self.formulas.checked.extensions[index].0;
        let term = self.formulas.store.intern(Head::Symbol(extension.symbol), terms);
        if self.formulas.skolem(term).is_some() {
            let existential = self.formulas.meaning(extension, terms);
            self.add_witness((Left, existential), term);
            self.to_reach_later.push_back((Right, existential));
        }
    }

    fn cite(&mut self, lemma: usize, values: Values, given: &[Id], ancestry: &Ancestry) {
        let variables = &self.survey.variables[lemma];
        if self.claims.is_stated[lemma] {
            let index = self.claims.find(self.formulas, (lemma, variables), &values, given);
            let claim = &self.claims.all[index];
            let terms: Vec<Id> = claim.variables.iter().map(|it| values[it]).collect();
            let statement = claim.statement;
            self.material.claims.insert(index);
            self.to_reach.push(statement);
            let mut formula = statement;
            for term in terms {
                self.instantiate(formula, &[term], ancestry);
                formula = self.body(formula, term);
            }
        } else if self.visited.insert((lemma, variables.iter().map(|it| values[it]).collect())) {
            let (values, ancestry) = (Rc::new(values), ancestry.clone());
            self.visits.push_back(Visit { place: (lemma, 0), values, ancestry });
        }
    }
}
