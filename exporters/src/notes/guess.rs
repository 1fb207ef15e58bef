//! Names that can be read off a proof: a variable is called after what it is put for.

use std::collections::BTreeMap;

use copcert_checker::internal::{Extension, Head, Id, Sort, Step, Store};

use super::{BinderNames, Notes};

/// Adds the names that `notes` lacks. Each lemma is given by its variables and steps.
pub fn guess_names(
    store: &Store,
    binders: &BinderNames,
    extensions: &[&Extension],
    lemmas: &[(&[Id], Vec<&Step>)],
    notes: &mut Notes,
) {
    let names = &mut notes.variables;
    let is_variable = |id: Id| matches!(store.head(id), Head::Variable(..));
    let open = |names: &mut BTreeMap<Id, String>, mut formula: Id, terms: &[Id]| {
        for &term in terms {
            if let Some(name) = binders.get(formula).filter(|_| is_variable(term)) {
                names.entry(term).or_insert_with(|| name.into());
            }
            formula = store.parts(formula)[0];
        }
    };
    let steps = || lemmas.iter().flat_map(|(_, steps)| steps);
    // An eigenvariable keeps the name of its own quantifier, whatever it is put for later.
    for step in steps() {
        if let Step::ForallRight(formula, terms) | Step::ExistsLeft(formula, terms) = step {
            open(names, *formula, terms);
        }
    }
    for step in steps() {
        match step {
            Step::ForallLeft(formula, terms) | Step::ExistsRight(formula, terms) => {
                open(names, *formula, terms);
            }
            Step::Lemma(lemma, terms) => {
                for (variable, &term) in lemmas[*lemma as usize].0.iter().zip(terms) {
                    if let Some(name) = names.get(variable).filter(|_| is_variable(term)).cloned() {
                        names.entry(term).or_insert(name);
                    }
                }
            }
            _ => {}
        }
    }
    for step in steps() {
        let Step::Extension(index, terms) = step else { continue };
        for (&variable, term) in extensions[*index as usize].variables.iter().zip(terms) {
            if let Some(name) = names.get(term).cloned() {
                names.entry(variable).or_insert(name);
            }
        }
    }
    for extension in extensions {
        let name = match store.signature.symbol(extension.symbol).result {
            Sort::BOOLEAN => "def",
            _ => binders.get(extension.formula).unwrap_or("w"),
        };
        notes.symbols.entry(extension.symbol).or_insert_with(|| name.to_lowercase());
    }
}
