//! Gives meaning to another prover's Skolem symbols, whether or not it says what they stand for.
//!
//! The conclusion is matched against the premises with a hole for each existential variable. That
//! shows which quantifier a symbol replaces, and which universal variable each argument is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entailment::Prover;
use crate::budget::{Budget, Exhausted};
use crate::lk::structural::{self, Hints, Path, child_path};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Fact, Head, Id, Side, Signed, Sort, SymbolId};

/// The extensions that a matching calls for.
struct Plan<'a> {
    builder: &'a mut Builder,
    budget: Budget,
    terms: FxHashMap<Path, Vec<Id>>,
    /// The variables and Skolem terms in scope, with the paths of their quantifiers.
    scope: Vec<(Path, Id)>,
    /// How many witnesses there are, and those that have been placed.
    wanted: usize,
    placed: FxHashSet<SymbolId>,
    declarations: Vec<(SymbolId, Vec<Id>, Id)>,
    /// The existential quantifiers around a witness that the conclusion has no symbol for.
    own: Vec<SymbolId>,
}

impl Prover {
    /// Declares the undeclared ones among `symbols` so that the conclusion follows.
    /// The result is the premises to prove it from, and the hints to use.
    pub fn find_witnesses(
        &mut self,
        premises: &[Fact],
        conclusion: Id,
        symbols: &[SymbolId],
        work: u64,
    ) -> Option<(Vec<Fact>, Hints)> {
        let hints = |has_solved_equations| Hints {
            witnesses: symbols.to_vec(),
            has_solved_equations,
            ..Hints::default()
        };
        if let Some(hints) = self.declare_witnesses(premises, conclusion, hints(false), work) {
            return Some((premises.to_vec(), hints));
        }
        // E narrows quantifiers before it Skolemises, in some versions only under a universal one.
        let after_narrowing = [false, true].into_iter().find_map(|narrows_outermost| {
            let narrow = |premise: &Fact| {
                let narrowed = narrowed(
                    &mut self.builder,
                    premise.signed,
                    narrows_outermost,
                    &mut self.deadline.budget(work),
                )
                .ok()?;
                self.by_structure(&[*premise], narrowed, &Hints::default(), work)
            };
            let premises: Vec<Fact> = premises.iter().map(narrow).collect::<Option<_>>()?;
            let hints = self.declare_witnesses(&premises, conclusion, hints(false), work)?;
            Some((premises, hints))
        });
        after_narrowing.or_else(|| {
            Some((
                premises.to_vec(),
                self.declare_witnesses(premises, conclusion, hints(true), work)?,
            ))
        })
    }

    fn declare_witnesses(
        &mut self,
        premises: &[Fact],
        conclusion: Id,
        mut hints: Hints,
        work: u64,
    ) -> Option<Hints> {
        let signed: Vec<Signed> = premises.iter().map(|premise| premise.signed).collect();
        let mut budget = self.deadline.budget(work);
        let matching = structural::correspond(
            &mut self.builder,
            &signed,
            &[(Side::Right, conclusion)],
            &hints,
            &mut budget,
        )?;
        let mut terms: FxHashMap<Path, Vec<Id>> = FxHashMap::default();
        matching.into_iter().for_each(|(path, term)| terms.entry(path).or_default().push(term));
        let (scope, declarations, own) = Default::default();
        let mut plan = Plan {
            builder: &mut self.builder,
            budget,
            terms,
            scope,
            wanted: hints.witnesses.len(),
            placed: FxHashSet::default(),
            declarations,
            own,
        };
        for (index, &premise) in signed.iter().enumerate() {
            plan.walk(premise, child_path(0, index)).ok()?;
        }
        let Plan { declarations, own, .. } = plan;
        for (symbol, variables, formula) in declarations {
            if self.builder.depends_on(formula, symbol) {
                return None;
            }
            self.builder.declare(symbol, variables, formula);
        }
        hints.witnesses.extend(own);
        Some(hints)
    }
}

impl Plan<'_> {
    fn walk(&mut self, signed: Signed, path: Path) -> Result<(), Exhausted> {
        self.budget.spend(10)?;
        let parts = match view::view(&self.builder.store, signed) {
            _ if self.placed.len() == self.wanted => return Ok(()),
            View::Atom => return Ok(()),
            View::Negation(part) => vec![part],
            View::Conjunction(parts) | View::Disjunction(parts) => parts,
            View::Equivalence(halves) => {
                let places = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
                return { places }.try_for_each(|(half, part)| {
                    self.walk(halves[half][part], child_path(child_path(path, half), part))
                });
            }
            // The matching never opened it, so no witness lies below.
            _ if !self.terms.contains_key(&path) => return Ok(()),
            View::Universal(sort) => {
                let variable = self.builder.fresh_variable(sort);
                self.scope.push((path, variable));
                let body = self.builder.instance(signed, variable);
                let result = self.walk(body, child_path(path, 0));
                self.scope.pop();
                return result;
            }
            View::Existential(sort) => {
                let term = self.witness(signed, path, sort).ok_or(Exhausted)?;
                let body = self.builder.instance(signed, term);
                self.scope.push((path, term));
                let result = self.walk(body, child_path(path, 0));
                self.scope.pop();
                return result;
            }
        };
        parts
            .into_iter()
            .enumerate()
            .try_for_each(|(index, part)| self.walk(part, child_path(path, index)))
    }

    fn witness(&mut self, signed: Signed, path: Path, sort: Sort) -> Option<Id> {
        let store = &self.builder.store;
        let is_named = |term: &Id| matches!(store.head(*term), Head::Symbol(_));
        let uses: Vec<Id> = self.terms[&path].iter().copied().filter(is_named).collect();
        let Some(Head::Symbol(symbol)) = uses.first().map(|&term| store.head(term)) else {
            let term = self.builder.skolem_term(signed, sort);
            self.own.extend(if let Head::Symbol(symbol) = self.builder.store.head(term) {
                Some(symbol)
            } else {
                None
            });
            return Some(term);
        };
        let arguments = self.arguments(signed, &uses);
        // An outer Skolem term that is an argument stands for any value.
        let (mut variables, mut formula) = (Vec::new(), self.builder.existential(signed));
        for &argument in &arguments {
            let variable = self.builder.fresh_variable(self.builder.store.sort(argument));
            variables.push((argument, variable));
        }
        let store = &mut self.builder.store;
        let renaming: FxHashMap<Id, Id> = variables.iter().copied().collect();
        formula = store.rewrite(formula, |_, id, _| renaming.get(&id).copied());
        let variables: Vec<Id> = variables.into_iter().map(|(_, variable)| variable).collect();
        if store.free_variables(&[formula]).iter().any(|free| !variables.contains(free)) {
            return None;
        }
        let term = store.intern(Head::Symbol(symbol), &arguments);
        if self.placed.insert(symbol) && self.builder.extension(symbol).is_none() {
            self.declarations.push((symbol, variables, formula));
        }
        Some(term)
    }

    /// What in scope each argument of a Skolem symbol is, going by the terms in which it is used.
    fn arguments(&mut self, signed: Signed, uses: &[Id]) -> Vec<Id> {
        let store = &self.builder.store;
        let free: FxHashSet<Id> = store.free_variables(&[signed.1]).into_iter().collect();
        let mut candidates = self.scope.clone();
        candidates.sort_by_key(|(_, variable)| !free.contains(variable));
        let mut take = |fits: &dyn Fn(Path, Id) -> bool| {
            let found = candidates.iter().position(|&(path, term)| fits(path, term))?;
            Some(candidates.remove(found).1)
        };
        let sorts: Vec<Sort> = store.parts(uses[0]).iter().map(|&part| store.sort(part)).collect();
        let arbitrary = |id: Id| matches!(store.head(id), Head::Variable(0, _));
        let known: Vec<Option<Id>> = (0..sorts.len())
            .map(|at| {
                let values = uses.iter().map(|&term| store.parts(term)[at]);
                let mut values = values.filter(|&value| !arbitrary(value));
                values.find_map(|value| take(&|path, _| self.terms[&path].contains(&value)))
            })
            .collect();
        // A variable that the conclusion has only inside Skolem terms can take any place.
        let is_variable = |term: Id| matches!(store.head(term), Head::Variable(..));
        let guessed: Vec<Option<Id>> = (known.into_iter().zip(&sorts))
            .map(|(known, &sort)| {
                known.or_else(|| take(&|_, term| is_variable(term) && store.sort(term) == sort))
            })
            .collect();
        // An argument that is nothing in scope has no say in the meaning.
        let filled = guessed.into_iter().zip(sorts);
        filled
            .map(|(term, sort)| term.unwrap_or_else(|| self.builder.fresh_variable(sort)))
            .collect()
    }
}

/// The negation normal form with binary connectives, and each quantifier pushed in as far as it goes.
fn narrowed(
    builder: &mut Builder,
    signed: Signed,
    narrows: bool,
    budget: &mut Budget,
) -> Result<Id, Exhausted> {
    budget.spend(30)?;
    let mut join = |builder: &mut Builder, head: Head, parts: &[Signed]| {
        let parts = parts
            .iter()
            .map(|&part| narrowed(builder, part, narrows, budget))
            .collect::<Result<Vec<Id>, _>>()?;
        let joined =
            parts.into_iter().reduce(|left, right| builder.store.intern(head, &[left, right]));
        Ok(joined.unwrap_or_else(|| builder.store.intern(head, &[])))
    };
    let (sort, is_universal) = match view::view(&builder.store, signed) {
        View::Atom => return Ok(builder.unsigned(signed)),
        View::Negation(part) => return join(builder, Head::And, &[part]),
        View::Conjunction(parts) => return join(builder, Head::And, &parts),
        View::Disjunction(parts) => return join(builder, Head::Or, &parts),
        View::Equivalence([first, second]) => {
            let halves = [join(builder, Head::Or, &first)?, join(builder, Head::Or, &second)?];
            return Ok(builder.store.intern(Head::And, &halves));
        }
        View::Universal(sort) => (sort, true),
        View::Existential(sort) => (sort, false),
    };
    let variable = builder.fresh_variable(sort);
    let body = builder.instance(signed, variable);
    let body = narrowed(builder, body, narrows || is_universal, budget)?;
    Ok(match narrows || is_universal {
        true => push(builder, is_universal, variable, body),
        false => builder.store.quantify(Head::Exists, &[variable], body),
    })
}

fn push(builder: &mut Builder, is_universal: bool, variable: Id, body: Id) -> Id {
    let store = &builder.store;
    let has_variable = |id: Id| store.free_variables(&[id]).contains(&variable);
    let (head, spreads_over) = (store.head(body), if is_universal { Head::And } else { Head::Or });
    match (head, store.parts(body)) {
        _ if !has_variable(body) => body,
        (Head::And | Head::Or, &[left, right])
            if head == spreads_over || !has_variable(left) || !has_variable(right) =>
        {
            let parts = [left, right].map(|part| push(builder, is_universal, variable, part));
            builder.store.intern(head, &parts)
        }
        _ => builder.store.quantify(
            if is_universal { Head::Forall } else { Head::Exists },
            &[variable],
            body,
        ),
    }
}
