//! Cuts the LK proof into TSTP steps.
//!
//! A subtree of LK steps shows that the formulas which it takes from its context cannot all hold.
//! That clause becomes a step at the root of each lemma, and inside a lemma wherever enough work
//! has piled up, so that each step stays easy for another prover.

use std::collections::BTreeSet;

use copcert_checker::internal::{Checked, CheckedLemma, Head, Id, Inference, Side, Signed, Step};
use rustc_hash::FxHashSet;

use super::folding::Folding;
use crate::tree;

/// Uses of earlier steps and of equality that make one TSTP step.
const STEP_WEIGHT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Parent {
    /// A formula of the end sequent, as the user wrote it.
    Input(Signed),
    Abbreviation(usize),
    Extension(usize),
    Clause(usize),
}

/// These folded formulas cannot all hold.
pub struct Clause {
    pub formulas: Vec<Signed>,
    pub parents: BTreeSet<Parent>,
}

pub struct Plan {
    pub folding: Folding,
    /// For each extension, its folded formula and axiom.
    pub extensions: Vec<(Id, Id)>,
    pub clauses: Vec<Clause>,
    lemmas: Vec<usize>,
    inputs: FxHashSet<Signed>,
}

/// What an LK subtree rests on.
#[derive(Default)]
struct Support {
    context: BTreeSet<Signed>,
    /// How many of those are no atoms.
    compound: usize,
    parents: BTreeSet<Parent>,
    weight: usize,
}

impl Plan {
    pub fn new(checked: &Checked) -> Plan {
        let axioms = checked.axioms.iter().map(|axiom| (Side::Left, axiom.formula));
        let inputs = axioms.chain(checked.conjecture.map(|id| (Side::Right, id))).collect();
        let (extensions, clauses, lemmas) = Default::default();
        let mut plan = Plan { folding: Folding::new(checked), extensions, clauses, lemmas, inputs };
        for (extension, axiom) in &checked.extensions {
            let (formula, store) = (plan.folding.fold(extension.formula), &mut plan.folding.store);
            let applied = store.intern(Head::Symbol(extension.symbol), &extension.variables);
            let parts = match store.head(*axiom) {
                Head::Iff => [applied, formula],
                _ => [formula, store.instantiate(store.parts(formula)[0], &[applied])],
            };
            plan.extensions.push((formula, store.intern(store.head(*axiom), &parts)));
        }
        for lemma in &checked.lemmas {
            plan.lemma(checked, lemma);
            plan.lemmas.push(plan.clauses.len() - 1);
        }
        plan
    }

    fn is_compound(&self, (_, formula): Signed) -> usize {
        usize::from(!matches!(
            self.folding.store.head(self.folding.fold(formula)),
            Head::Symbol(_) | Head::Equal
        ))
    }

    fn rely(&self, support: &mut Support, signed: Signed) {
        if self.inputs.contains(&signed) {
            support.parents.insert(Parent::Input(signed));
        } else if support.context.insert(signed) {
            support.compound += self.is_compound(signed);
        }
    }

    fn lemma(&mut self, checked: &Checked, lemma: &CheckedLemma) {
        // Going backwards, the supports of a step's premises are on top of the stack.
        let mut supports: Vec<Support> = Vec::new();
        for ((step, inference), position) in lemma.steps.iter().zip(tree::positions(lemma)).rev() {
            let mut support = Support::default();
            for mut other in supports.split_off(supports.len() - inference.premises.len()) {
                if other.context.len() + other.parents.len()
                    > support.context.len() + support.parents.len()
                {
                    std::mem::swap(&mut support, &mut other);
                }
                other.context.into_iter().for_each(|signed| self.rely(&mut support, signed));
                support.parents.extend(other.parents);
                support.weight += other.weight;
            }
            inference.principal.iter().for_each(|&signed| self.rely(&mut support, signed));
            support
                .parents
                .extend(self.abbreviations_for(checked, step, inference).map(Parent::Abbreviation));
            let mut is_named_witness = false;
            match *step {
                Step::Lemma(index, _) => {
                    support.parents.extend([Parent::Clause(self.lemmas[index as usize])])
                }
                Step::Extension(index, _) => {
                    support.parents.insert(Parent::Extension(index as usize));
                    is_named_witness = self.extensions[index as usize].0
                        != checked.extensions[index as usize].0.formula;
                }
                _ => {}
            }
            support.weight += usize::from(matches!(
                step,
                Step::Lemma(..) | Step::Extension(..) | Step::Substitution(..)
            ));
            // A long clause is worth stating only after as much work, so the text stays linear.
            let is_due = support.weight >= STEP_WEIGHT.max(support.context.len() / 16);
            if position.parent.is_none() || is_named_witness || is_due && support.compound == 0 {
                self.conclude(&mut support);
            }
            for signed in position.added {
                support.compound -=
                    if support.context.remove(signed) { self.is_compound(*signed) } else { 0 };
            }
            supports.push(support);
        }
    }

    /// The definitions with which an LK step still holds between the folded formulas.
    fn abbreviations_for(
        &mut self,
        checked: &Checked,
        step: &Step,
        inference: &Inference,
    ) -> std::ops::Range<usize> {
        let (folding, principal) = (&mut self.folding, &inference.principal);
        if folding.abbreviations.is_empty() {
            return 0..0;
        }
        let added =
            inference.premises.iter().flatten().next().map(|&(_, formula)| folding.fold(formula));
        let mut needed = 0..0;
        // In each pair, one is an instance of the other unless substitution has made a new match.
        let pairs: Vec<(Id, Id)> = match step {
            Step::Lemma(index, _) => {
                let general = checked.lemmas[*index as usize].sequent.iter().zip(principal);
                general
                    .map(|(general, instance)| (folding.fold(general.1), folding.fold(instance.1)))
                    .collect()
            }
            Step::Extension(index, _) => {
                added.map(|added| (self.extensions[*index as usize].1, added)).into_iter().collect()
            }
            Step::Substitution(_, template) => {
                let body = folding.fold(checked.store.parts(*template)[0]);
                principal[1..].iter().map(|instance| (body, folding.fold(instance.1))).collect()
            }
            Step::ForallLeft(formula, terms)
            | Step::ForallRight(formula, terms)
            | Step::ExistsLeft(formula, terms)
            | Step::ExistsRight(formula, terms) => {
                let body = terms.iter().fold(*formula, |binder, _| checked.store.parts(binder)[0]);
                added.map(|added| (folding.fold(body), added)).into_iter().collect()
            }
            Step::Axiom(_) | Step::Cut(_) => Vec::new(),
            _ => {
                let name = folding.name_of(folding.fold(principal[0].1));
                needed = name.map_or(0..0, |name| name..name + 1);
                name.map(|name| {
                    (folding.abbreviations[name].meaning, folding.fold_parts(principal[0].1))
                })
                .into_iter()
                .collect()
            }
        };
        let is_kept = pairs
            .into_iter()
            .all(|(general, instance)| folding.outline(general) == folding.outline(instance));
        if is_kept { needed } else { 0..folding.abbreviations.len() }
    }

    fn conclude(&mut self, support: &mut Support) {
        let formulas: Vec<Signed> = support
            .context
            .iter()
            .map(|&(side, formula)| (side, self.folding.fold(formula)))
            .collect();
        let mut parents = std::mem::take(&mut support.parents);
        // The input has no names, so here every name of the step is spelt out in full.
        if matches!(parents.first(), Some(Parent::Input(_)))
            && !self.folding.abbreviations.is_empty()
        {
            parents.retain(|parent| !matches!(parent, Parent::Abbreviation(_)));
            let (mut stated, mut names) = (formulas.clone(), BTreeSet::new());
            for &parent in &parents {
                match parent {
                    Parent::Extension(index) => stated.push((Side::Left, self.extensions[index].1)),
                    Parent::Clause(index) => stated.extend(&self.clauses[index].formulas),
                    _ => {}
                }
            }
            stated.into_iter().for_each(|(_, formula)| self.folding.add_names(formula, &mut names));
            parents.extend(names.into_iter().map(Parent::Abbreviation));
        }
        (support.parents, support.weight) = ([Parent::Clause(self.clauses.len())].into(), 1);
        self.clauses.push(Clause { formulas, parents });
    }
}
