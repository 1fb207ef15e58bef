//! Which directions of which definitions a step needs as parents.

use std::collections::BTreeSet;

use copcert_checker::internal::{Checked, Head, Id, Inference, Side, Signed, Step};
use rustc_hash::FxHashMap;

use super::plan::{Parent, Plan};

impl Plan {
    /// The definitions with which an LK step still holds between the folded formulas.
    pub fn unfoldings(
        &mut self,
        checked: &Checked,
        step: &Step,
        inference: &Inference,
    ) -> Vec<Parent> {
        let (folding, principal) = (&mut self.folding, &inference.principal);
        if folding.abbreviations.is_empty() {
            return Vec::new();
        }
        let added =
            inference.premises.iter().flatten().next().map(|&(_, formula)| folding.fold(formula));
        let mut needed = None;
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
                let (side, formula) = principal[0];
                let named = folding
                    .abbreviation(folding.fold(formula))
                    .map(|named| (named.symbol, named.meaning));
                needed = named.map(|(symbol, _)| Parent::Unfolding(symbol, side));
                named
                    .map(|(_, meaning)| (meaning, folding.fold_parts(formula)))
                    .into_iter()
                    .collect()
            }
        };
        let is_kept = pairs
            .into_iter()
            .all(|(general, instance)| folding.outline(general) == folding.outline(instance));
        let halves = |name| [Side::Left, Side::Right].map(|side| Parent::Unfolding(name, side));
        match is_kept {
            true => needed.into_iter().collect(),
            false => {
                folding.abbreviations.iter().map(|named| named.symbol).flat_map(halves).collect()
            }
        }
    }

    /// Replaces definitions by the halves that a step needs. A symbol that is reached on one side
    /// only needs only that half. The input has no names, so with it every name is spelt out.
    pub fn with_halves(&self, formulas: &[Signed], parents: BTreeSet<Parent>) -> BTreeSet<Parent> {
        let (store, has_input) =
            (&self.folding.store, matches!(parents.first(), Some(Parent::Input(_))));
        let (mut given, mut meanings, mut kept) =
            (formulas.to_vec(), FxHashMap::default(), BTreeSet::new());
        for parent in parents {
            match parent {
                Parent::Input(_) => {}
                Parent::Unfolding(..) if has_input => continue,
                Parent::Unfolding(symbol, side) => {
                    given.extend(
                        self.folding.abbreviation_of(symbol).map(|named| (side, named.atom)),
                    );
                }
                Parent::Extension(index) => {
                    let (formula, axiom) = self.extensions[index];
                    if let (Head::Iff, Head::Symbol(symbol)) =
                        (store.head(axiom), store.head(store.parts(axiom)[0]))
                    {
                        meanings.insert(symbol, formula);
                        continue;
                    }
                    given.push((Side::Left, axiom));
                }
                Parent::Clause(index) => {
                    let formulas = self.clauses[index].formulas.iter();
                    given.extend(formulas.map(|&(side, formula)| (side.opposite(), formula)));
                }
            }
            kept.insert(parent);
        }
        if has_input || !meanings.is_empty() {
            let names = self.folding.names(given, &meanings).into_iter();
            let needed = names.filter(|(symbol, _)| has_input || meanings.contains_key(symbol));
            kept.extend(needed.map(|(symbol, side)| Parent::Unfolding(symbol, side)));
        }
        kept
    }
}
