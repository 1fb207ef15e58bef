//! A refutation by superposition as LK: one lemma for each derived clause.

use rustc_hash::FxHashMap;

use super::terms::Exporter;
use super::{Copy, Translation, instantiate};
use crate::budget::Deadline;
use crate::lk::Side::{Left, Right};
use crate::lk::ground::{self, GroundClause};
use crate::lk::{Builder, Head, Id, Signed, Sort, Step, opposite, view};
use crate::preprocess::ClauseSet;
use crate::search::saturation::{ClauseId, Component, Derivation, Justified, Saturation};
use crate::shared::{Literal, Term};

/// A clause with its lemma.
#[derive(Clone)]
struct Proved {
    lemma: u32,
    literals: Vec<Signed>,
    variables: Vec<Id>,
    /// The number in the search of each variable.
    numbers: Vec<usize>,
}

/// The start of a lemma's proof, up to where only literals matter.
#[derive(Default)]
struct Opening {
    steps: Vec<Step>,
    assumed: Vec<Signed>,
    eigenvariables: FxHashMap<Id, Id>,
}

struct Translator<'a> {
    builder: &'a mut Builder,
    exporter: Exporter<'a>,
    search: &'a Saturation,
    proved: FxHashMap<ClauseId, Proved>,
}

pub fn translate(
    builder: &mut Builder,
    clauses: &mut ClauseSet,
    search: &mut Saturation,
    deadline: &Deadline,
) -> Option<Translation> {
    let derivations = search.derivations();
    let exporter = Exporter::new(search.terms(), None);
    let mut translator = Translator { builder, exporter, search, proved: FxHashMap::default() };
    let (mut copies, mut last) = (Vec::new(), 0);
    for derivation in derivations {
        deadline.check().ok()?;
        let proved = match (derivation.source, &derivation.support[..]) {
            (Some(source), _) => {
                let lemma = clauses.lemma(translator.builder, source);
                let (literals, variables) = (
                    clauses.clauses[source].literals.clone(),
                    clauses.clauses[source].variables.clone(),
                );
                copies.push(Copy::new(translator.builder, clauses, source, variables.clone()));
                Proved { lemma, literals, numbers: (0..variables.len()).collect(), variables }
            }
            // It differs at most in the order of its literals and sides.
            (_, [Justified::Instance(earlier, _)])
                if derivation.is_copy
                    && derivation.components.iter().all(|component| component.values.is_none())
                    && translator.proved[earlier].literals.len()
                        == derivation.literals.len() + derivation.components.len() =>
            {
                translator.proved[earlier].clone()
            }
            _ => {
                let proved = translator.prove(&derivation, deadline)?;
                translator.builder.note_inference(proved.lemma, derivation.kind);
                proved
            }
        };
        last = proved.lemma;
        translator.proved.insert(derivation.id, proved);
    }
    Some(Translation { steps: vec![Step::Lemma(last, Vec::new())], copies, is_tableau: false })
}

impl Translator<'_> {
    fn term(&mut self, term: Term, sort: Sort) -> Id {
        self.exporter.export(self.builder, term.at(0), sort)
    }

    fn literal(&mut self, literal: Literal) -> Signed {
        (if literal.is_positive { Left } else { Right }, self.term(literal.atom, Sort::BOOLEAN))
    }

    /// The literals, their variables, and the closure of their disjunction.
    fn closure(&mut self, literals: &[Literal]) -> (Vec<Signed>, Vec<Id>, Id) {
        let literals: Vec<Signed> = literals.iter().map(|&literal| self.literal(literal)).collect();
        let parts: Vec<Id> =
            literals.iter().map(|&literal| self.builder.unsigned(literal)).collect();
        let store = &mut self.builder.store;
        let body = if let [only] = parts[..] { only } else { store.intern(Head::Or, &parts) };
        let mut variables = store.free_variables(&[body]);
        variables.retain(|variable| self.exporter.numbers.contains_key(variable));
        let closure = store.quantify(Head::Forall, &variables, body);
        (literals, variables, closure)
    }

    /// Takes a false closure apart, with an eigenvariable for each variable of the split clause.
    fn open(&mut self, component: &Component, values: &[Term], opening: &mut Opening) {
        let (literals, variables, closure) = self.closure(&component.literals);
        let mut fresh = Vec::new();
        for &variable in &variables {
            let sort = self.builder.store.sort(variable);
            let (old, new) = (
                self.term(values[self.exporter.numbers[&variable]], sort),
                self.builder.fresh_variable(sort),
            );
            opening.eigenvariables.insert(old, new);
            fresh.push(new);
        }
        let literals = instantiate(self.builder, &literals, &variables, &fresh);
        let store = &mut self.builder.store;
        let body = store.instantiate(view::block(store, closure).1, &fresh);
        opening.steps.push(Step::ForallRight(closure, fresh));
        for (&literal, index) in literals.iter().zip(0..) {
            opening.steps.extend((literals.len() > 1).then_some(Step::OrRight(body, index)));
            opening.steps.extend(
                (literal.0 == Right).then(|| Step::NotRight(self.builder.unsigned(literal))),
            );
            opening.assumed.push(opposite(literal));
        }
    }

    fn prove(&mut self, derivation: &Derivation, deadline: &Deadline) -> Option<Proved> {
        let mut literals: Vec<Signed> =
            derivation.literals.iter().map(|&literal| self.literal(literal)).collect();
        for component in derivation.components.iter().filter(|it| it.values.is_none()) {
            literals.push((
                if component.is_positive { Left } else { Right },
                self.closure(&component.literals).2,
            ));
        }
        let negated: Vec<Signed> = literals.iter().map(|&literal| opposite(literal)).collect();
        let mut opening = Opening { assumed: negated.clone(), ..Opening::default() };
        for component in &derivation.components {
            component.values.iter().for_each(|values| self.open(component, values, &mut opening));
        }
        let Opening { mut steps, assumed, eigenvariables } = opening;
        let mut ground: Vec<GroundClause> = derivation
            .support
            .iter()
            .map(|support| self.ground(support, &eigenvariables))
            .collect();
        self.builder.add_equality_clauses(&assumed, &mut ground);
        steps.extend(ground::refute(self.builder, &assumed, &ground, deadline)?);
        let mut variables = self
            .builder
            .store
            .free_variables(&literals.iter().map(|&(_, atom)| atom).collect::<Vec<_>>());
        variables.retain(|variable| self.exporter.numbers.contains_key(variable));
        let numbers = variables.iter().map(|variable| self.exporter.numbers[variable]).collect();
        Some(Proved {
            lemma: self.builder.add_lemma(variables.clone(), &negated, steps),
            literals,
            variables,
            numbers,
        })
    }

    /// The arguments that lead to a position.
    fn path(&self, mut term: Term, mut position: u32) -> Vec<usize> {
        let mut path = Vec::new();
        while position > 0 {
            let (index, rest) = self.search.terms().descend(term, position);
            (term, position) = (self.search.terms().arguments(term)[index], rest);
            path.push(index);
        }
        path
    }

    fn ground(&mut self, support: &Justified, eigenvariables: &FxHashMap<Id, Id>) -> GroundClause {
        match *support {
            Justified::Instance(earlier, ref values) => {
                let Proved { lemma, literals, variables, numbers } = &self.proved[&earlier];
                let mut terms = self
                    .exporter
                    .values(self.builder, variables, |position| values[numbers[position]].at(0));
                terms.iter_mut().for_each(|term| *term = *eigenvariables.get(term).unwrap_or(term));
                let literals = instantiate(self.builder, literals, variables, &terms);
                GroundClause { literals, closing: vec![Step::Lemma(*lemma, terms)] }
            }
            Justified::Replacement { literal, position, from, to } => {
                let path = position.map(|position| self.path(literal.atom, position));
                let sort = self
                    .search
                    .terms()
                    .result_sort(&self.builder.store, self.search.terms().functor(from));
                let (literal, from, to) =
                    (self.literal(literal), self.term(from, sort), self.term(to, sort));
                self.builder.rewriting(from, to, literal, path.as_deref())
            }
            Justified::Specialisation(ref literals) => {
                let (mut literals, variables, closure) = self.closure(literals);
                let store = &mut self.builder.store;
                let body = store.instantiate(view::block(store, closure).1, &variables);
                let mut closing = vec![Step::ForallLeft(closure, variables)];
                closing.extend((literals.len() > 1).then_some(Step::OrLeft(body)));
                for &literal in &literals {
                    closing.extend(
                        (literal.0 == Right).then(|| Step::NotLeft(self.builder.unsigned(literal))),
                    );
                    closing.push(Step::Axiom(literal.1));
                }
                literals.push((Right, closure));
                GroundClause { literals, closing }
            }
            Justified::Transitivity { equation, through } => {
                let equation = self.term(equation, Sort::BOOLEAN);
                let [s, u] = [0, 1].map(|side| self.builder.store.parts(equation)[side]);
                let sort = self.builder.store.sort(s);
                let t = self.term(through, sort);
                let store = &mut self.builder.store;
                let hole = store.intern(Head::Bound(0, sort), &[]);
                let [st, tu, template] =
                    [[s, t], [t, u], [s, hole]].map(|sides| store.intern(Head::Equal, &sides));
                let closing =
                    vec![Step::Substitution(tu, store.intern(Head::Forall(sort), &[template]))];
                GroundClause { literals: vec![(Right, st), (Right, tu), (Left, equation)], closing }
            }
        }
    }
}
