//! Which Skolem terms read as elements that are taken when their existence is known, and which
//! Skolem functions must be defined as functions, since claims or equations look into them.

use std::collections::BTreeMap;
use std::rc::Rc;

use copcert_checker::internal::Side::Left;
use copcert_checker::internal::{Extension, Head, Id, Signed, SymbolId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::Formulas;
use super::material::{Material, Rule};

/// A Skolem function at variables of its own, and the existential formula that it satisfies.
#[derive(Clone, Copy)]
pub struct Function {
    pub term: Id,
    pub existential: Signed,
}

#[derive(Default)]
pub struct Symbols {
    pub functions: BTreeMap<SymbolId, Function>,
    /// The terms that the opening of the theorem fixes.
    fixed: FxHashSet<Id>,
    scanned: FxHashSet<(Id, bool)>,
    mentions: FxHashMap<Id, Rc<[Id]>>,
}

impl Symbols {
    pub fn new(fixed: FxHashSet<Id>) -> Symbols {
        Symbols { fixed, ..Symbols::default() }
    }

    /// Defines the functions that occur in a formula: all, or those with bound arguments.
    pub fn define(&mut self, formulas: &mut Formulas, formula: Id, takes_all: bool) {
        let mut pending = vec![(formula, takes_all)];
        while let Some((id, takes_all)) = pending.pop() {
            if self.fixed.contains(&id) || !self.scanned.insert((id, takes_all)) {
                continue;
            }
            pending.extend(formulas.store.parts(id).iter().map(|&part| (part, takes_all)));
            if let Some(extension) = formulas.skolem(id)
                && (takes_all || formulas.store.index_bound(id) > 0)
                && !self.functions.contains_key(&extension.symbol)
            {
                let function = function(formulas, extension);
                self.functions.insert(extension.symbol, function);
                pending.push((function.existential.1, true));
            }
        }
    }

    pub fn define_for(&mut self, formulas: &mut Formulas, material: &Material) {
        for clause in &material.clauses {
            clause.literals.iter().for_each(|&(_, id)| self.define(formulas, id, false));
            if let Rule::Substitution(template, _) = clause.rule {
                self.define(formulas, template, false);
            }
        }
    }

    /// The defined function at the root of a term.
    pub fn function(&self, formulas: &Formulas, term: Id) -> Option<Function> {
        self.functions.get(&formulas.skolem(term)?.symbol).copied()
    }

    /// What has to be introduced before a formula can be written: elements, and the terms of
    /// defined functions. It is asked only after all functions are defined.
    pub fn mentions(&mut self, formulas: &Formulas, id: Id) -> Rc<[Id]> {
        if let Some(known) = self.mentions.get(&id) {
            return known.clone();
        }
        let function = self.function(formulas, id);
        let is_variable = matches!(formulas.store.head(id), Head::Variable(..));
        let mut all = vec![id];
        if !is_variable && (function.is_some() || formulas.skolem(id).is_none()) {
            all = function.map(|function| function.term).into_iter().collect();
            for &part in formulas.store.parts(id) {
                all.extend(self.mentions(formulas, part).iter());
            }
            all.sort_unstable();
            all.dedup();
        }
        self.mentions.entry(id).or_insert(all.into()).clone()
    }
}

fn function(formulas: &mut Formulas, extension: &Extension) -> Function {
    let (checked, naming) = (formulas.checked, formulas.naming);
    let parameter = |&it: &Id| formulas.variable(checked.store.sort(it), naming.variable(it));
    let parameters: Vec<Id> = extension.variables.iter().map(parameter).collect();
    let term = formulas.store.intern(Head::Symbol(extension.symbol), &parameters);
    Function { term, existential: (Left, formulas.meaning(extension, &parameters)) }
}
