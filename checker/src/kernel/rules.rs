//! The rules of LK with equality, and the two conservative extensions.
//!
//! A figure shows only what matters in the conclusion and what each premise adds to it: a premise
//! keeps the whole conclusion, so weakening and contraction need no steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checked;
use crate::certificate::{Extension, Step};
use crate::formula::Side::{Left, Right};
use crate::formula::{Head, Id, Signed};
use crate::signature::{Sort, SymbolKind};

/// One use of a rule.
#[derive(Debug)]
pub struct Inference {
    /// What the conclusion must contain.
    pub principal: Vec<Signed>,
    /// What each premise adds to the conclusion.
    pub premises: Vec<Vec<Signed>>,
}

type Outcome<T = Inference> = Result<T, String>;

fn figure(premises: &[&[Signed]], principal: &[Signed]) -> Outcome {
    let premises = premises.iter().map(|added| added.to_vec()).collect();
    Ok(Inference { principal: principal.to_vec(), premises })
}

impl Checked {
    /// Every free variable of the conclusion has a number below `variable_bound`.
    pub(super) fn infer(&mut self, step: &Step, variable_bound: u32) -> Outcome {
        match *step {
            // ─────
            // A ⊢ A
            Step::Axiom(a) => {
                self.expect_formula(a)?;
                figure(&[], &[(Left, a), (Right, a)])
            }
            // ⊢ A    A ⊢
            // ──────────
            //     ⊢
            Step::Cut(a) => {
                self.expect_formula(a)?;
                figure(&[&[(Right, a)], &[(Left, a)]], &[])
            }
            //  ⊢ A      A ⊢
            // ─────    ─────
            // ¬A ⊢     ⊢ ¬A
            Step::NotLeft(formula) => {
                let a = self.parts(formula, Head::Not)?[0];
                figure(&[&[(Right, a)]], &[(Left, formula)])
            }
            Step::NotRight(formula) => {
                let a = self.parts(formula, Head::Not)?[0];
                figure(&[&[(Left, a)]], &[(Right, formula)])
            }
            //     Aᵢ ⊢               ⊢ Aᵢ
            // ─────────────     ─────────────
            // A₀ ∧ … ∧ Aₙ ⊢     ⊢ A₀ ∨ … ∨ Aₙ
            Step::AndLeft(formula, index) => self.one_part((Left, formula), Head::And, index),
            Step::OrRight(formula, index) => self.one_part((Right, formula), Head::Or, index),
            // ⊢ A₀  …  ⊢ Aₙ     A₀ ⊢  …  Aₙ ⊢
            // ─────────────     ─────────────
            // ⊢ A₀ ∧ … ∧ Aₙ     A₀ ∨ … ∨ Aₙ ⊢
            Step::AndRight(formula) => self.every_part((Right, formula), Head::And),
            Step::OrLeft(formula) => self.every_part((Left, formula), Head::Or),
            // ⊢ A    B ⊢      A ⊢ B
            // ──────────     ───────
            //  A → B ⊢       ⊢ A → B
            Step::ImpliesLeft(formula) => {
                let (a, b) = self.pair(formula, Head::Implies)?;
                figure(&[&[(Right, a)], &[(Left, b)]], &[(Left, formula)])
            }
            Step::ImpliesRight(formula) => {
                let (a, b) = self.pair(formula, Head::Implies)?;
                figure(&[&[(Left, a), (Right, b)]], &[(Right, formula)])
            }
            // ⊢ A, B    A, B ⊢     A ⊢ B    B ⊢ A
            // ────────────────     ──────────────
            //     A ↔ B ⊢             ⊢ A ↔ B
            Step::IffLeft(formula) => {
                let (a, b) = self.pair(formula, Head::Iff)?;
                figure(&[&[(Right, a), (Right, b)], &[(Left, a), (Left, b)]], &[(Left, formula)])
            }
            Step::IffRight(formula) => {
                let (a, b) = self.pair(formula, Head::Iff)?;
                figure(&[&[(Left, a), (Right, b)], &[(Left, b), (Right, a)]], &[(Right, formula)])
            }
            //  A[t̄] ⊢       ⊢ A[t̄]
            // ────────     ────────
            // ∀x̄. A ⊢      ⊢ ∃x̄. A
            Step::ForallLeft(formula, ref terms) => self.open((Left, formula), Head::Forall, terms),
            Step::ExistsRight(formula, ref terms) => {
                self.open((Right, formula), Head::Exists, terms)
            }
            //  ⊢ A[ȳ]       A[ȳ] ⊢
            // ────────     ────────     ȳ are eigenvariables
            // ⊢ ∀x̄. A      ∃x̄. A ⊢
            Step::ForallRight(formula, ref variables) => {
                self.expect_eigenvariables(variables, variable_bound)?;
                self.open((Right, formula), Head::Forall, variables)
            }
            Step::ExistsLeft(formula, ref variables) => {
                self.expect_eigenvariables(variables, variable_bound)?;
                self.open((Left, formula), Head::Exists, variables)
            }
            // ───────
            // ⊢ t = t
            Step::Reflexivity(equation) => match self.pair(equation, Head::Equal)? {
                (s, t) if s == t => figure(&[], &[(Right, equation)]),
                _ => Err(self.mismatch("the same term on both sides", equation)),
            },
            // ──────────────────     the template is ∀x. A
            // s = t, A[s] ⊢ A[t]
            Step::Substitution(equation, template) => {
                let (s, t) = self.pair(equation, Head::Equal)?;
                let before = self.instance(template, Head::Forall, &[s])?;
                let after = self.instance(template, Head::Forall, &[t])?;
                figure(&[], &[(Left, equation), (Left, before), (Right, after)])
            }
            // ───────     c and d are different distinct objects or numerals
            // c = d ⊢
            Step::Distinct(equation) => {
                let (c, d) = self.pair(equation, Head::Equal)?;
                let distinct = |id| self.store.symbol(id).is_some_and(|head| head.is_distinct());
                match c != d && distinct(c) && distinct(d) {
                    true => figure(&[], &[(Left, equation)]),
                    false => Err(self.mismatch("two different distinct objects", equation)),
                }
            }
            // A[t̄/x̄] ⊢
            // ────────     A is the axiom of an extension with variables x̄
            //    ⊢
            Step::Extension(index, ref terms) => {
                let Some((extension, axiom)) = self.extensions.get(index as usize) else {
                    return Err(format!("there is no extension {index}"));
                };
                let substitution = self.substitution(&extension.variables, terms)?;
                figure(&[&[(Left, self.store.substitute(*axiom, &substitution))]], &[])
            }
            // ───────────────     Γ ⊢ Δ is an earlier lemma with variables x̄
            // Γ[t̄/x̄] ⊢ Δ[t̄/x̄]
            Step::Lemma(index, ref terms) => {
                let Some(lemma) = self.lemmas.get(index as usize) else {
                    return Err(format!("expected an earlier lemma, found lemma {index}"));
                };
                let substitution = self.substitution(&lemma.variables, terms)?;
                let instance = |&(side, id)| (side, self.store.substitute(id, &substitution));
                figure(&[], &lemma.sequent.iter().map(instance).collect::<Vec<_>>())
            }
        }
    }

    /// `(∃y. A) → A[f(x̄)/y]` for a new function `f`, or `p(x̄) ↔ A` for a new predicate `p`.
    pub(super) fn extension_axiom(&mut self, extension: &Extension) -> Outcome<Id> {
        let Extension { symbol, ref variables, formula } = *extension;
        self.expect_variables(variables)?;
        self.expect_formula(formula)?;
        let defined = self.store.add(Head::Symbol(symbol), variables)?;
        let is_new = self.store.signature.symbol(symbol).kind == SymbolKind::Extension
            && self.extensions.last().is_none_or(|(previous, _)| previous.symbol < symbol);
        if !is_new {
            return Err(self.mismatch("the next extension symbol", defined));
        }
        if self.store.symbol_bound(formula) > symbol.0 {
            return Err(self.mismatch("a formula over earlier symbols", formula));
        }
        let arguments: FxHashSet<&Id> = variables.iter().collect();
        let free = self.store.free_variables(&[formula]);
        if let Some(&stray) = free.iter().find(|variable| !arguments.contains(variable)) {
            return Err(self.mismatch("only arguments of the symbol to be free", stray));
        }
        if self.store.sort(defined) == Sort::BOOLEAN {
            return self.store.add(Head::Iff, &[defined, formula]);
        }
        if self.store.head(formula) != Head::Exists(self.store.sort(defined)) {
            return Err(self.mismatch("an existential formula of the symbol's sort", formula));
        }
        let witnessed = self.store.instantiate(self.store.parts(formula)[0], &[defined]);
        self.store.add(Head::Implies, &[formula, witnessed])
    }

    fn one_part(&self, (side, formula): Signed, head: Head, index: u32) -> Outcome {
        match self.parts(formula, head)?.get(index as usize) {
            Some(&part) => figure(&[&[(side, part)]], &[(side, formula)]),
            None => Err(self.mismatch(&format!("a formula with a part {index}"), formula)),
        }
    }

    fn every_part(&self, (side, formula): Signed, head: Head) -> Outcome {
        let premises = self.parts(formula, head)?.iter().map(|&part| vec![(side, part)]).collect();
        Ok(Inference { principal: vec![(side, formula)], premises })
    }

    fn open(&mut self, (side, formula): Signed, binder: fn(Sort) -> Head, terms: &[Id]) -> Outcome {
        if terms.is_empty() {
            return Err("expected at least one term, found none".into());
        }
        figure(&[&[(side, self.instance(formula, binder, terms)?)]], &[(side, formula)])
    }

    /// Strips one binder for each term, which must have its sort.
    fn instance(&mut self, formula: Id, binder: fn(Sort) -> Head, terms: &[Id]) -> Outcome<Id> {
        self.expect_formula(formula)?;
        let mut body = formula;
        for &term in terms {
            self.expect_closed(term)?;
            let head = self.store.head(body);
            let Some(sort) = head.bound_sort().filter(|&sort| head == binder(sort)) else {
                return Err(self.mismatch("this rule's quantifier for each term", formula));
            };
            self.store.expect_sort(term, sort)?;
            body = self.store.parts(body)[0];
        }
        Ok(self.store.instantiate(body, terms))
    }

    fn substitution(&self, variables: &[Id], terms: &[Id]) -> Outcome<FxHashMap<Id, Id>> {
        if variables.len() != terms.len() {
            return Err(format!("expected {} terms, found {}", variables.len(), terms.len()));
        }
        for (&variable, &term) in variables.iter().zip(terms) {
            self.expect_closed(term)?;
            self.store.expect_sort(term, self.store.sort(variable))?;
        }
        Ok(variables.iter().copied().zip(terms.iter().copied()).collect())
    }

    /// Eigenvariables differ from each other, and have higher numbers than the variables of the
    /// conclusion. The end sequent is closed, and extensions and lemmas hold for all values.
    fn expect_eigenvariables(&self, variables: &[Id], variable_bound: u32) -> Outcome<()> {
        self.expect_variables(variables)?;
        match variables.iter().find(|&&id| self.store.variable_bound(id) <= variable_bound) {
            None => Ok(()),
            Some(&stale) => {
                Err(self.mismatch(&format!("an eigenvariable from V{variable_bound} up"), stale))
            }
        }
    }

    pub(super) fn expect_variables(&self, variables: &[Id]) -> Outcome<()> {
        let mut seen = FxHashSet::default();
        for &variable in variables {
            self.expect_closed(variable)?;
            if !matches!(self.store.head(variable), Head::Variable(..)) || !seen.insert(variable) {
                return Err(self.mismatch("a variable not yet in the list", variable));
            }
        }
        Ok(())
    }

    fn parts(&self, formula: Id, head: Head) -> Outcome<&[Id]> {
        self.expect_formula(formula)?;
        match self.store.head(formula) == head {
            true => Ok(self.store.parts(formula)),
            false => Err(self.mismatch(&format!("a formula with head {head:?}"), formula)),
        }
    }

    fn pair(&self, formula: Id, head: Head) -> Outcome<(Id, Id)> {
        self.parts(formula, head).map(|parts| (parts[0], parts[1]))
    }

    pub(super) fn expect_formula(&self, id: Id) -> Outcome<()> {
        self.expect_closed(id)?;
        self.store.expect_sort(id, Sort::BOOLEAN)
    }

    /// The node is in the certificate's table and has no `Bound` variable for a binder to capture.
    fn expect_closed(&self, id: Id) -> Outcome<()> {
        if id.0 as usize >= self.listed_nodes {
            return Err(format!("there is no node {}", id.0));
        }
        match self.store.index_bound(id) {
            0 => Ok(()),
            _ => Err(self.mismatch("no bound variable outside its binder", id)),
        }
    }

    fn mismatch(&self, expected: &str, found: Id) -> String {
        format!("expected {expected}, found {}", self.store.show(found))
    }
}
