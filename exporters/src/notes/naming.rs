//! The one place that turns notes into names that are safe to print.

use copcert_checker::internal::{Checked, Head, Id, Step, Store, SymbolId, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{BinderNames, InferenceKind, Notes, guess_names};

const MAX_NAME_LENGTH: usize = 40;

/// A name for each free variable and extension symbol of a theorem.
///
/// Each is an ASCII letter, followed by letters, digits and underscores. That of a variable starts
/// with a capital, and differs from those of the other variables of each lemma or extension that
/// has it. That of an extension symbol starts with a small letter, and no other symbol or sort has
/// it. Even in small letters, no variable has the name of an extension symbol.
#[derive(Debug, Default)]
pub struct Naming {
    variables: FxHashMap<Id, String>,
    symbols: FxHashMap<SymbolId, String>,
    binders: BinderNames,
    notes: Notes,
}

/// The letters, digits and underscores of a name, from its first letter on.
fn word(name: &str) -> Option<String> {
    let kept = name.chars().filter(|&letter| letter.is_ascii_alphanumeric() || letter == '_');
    let kept = kept.skip_while(|letter| !letter.is_ascii_alphabetic());
    Some(kept.take(MAX_NAME_LENGTH).collect::<String>()).filter(|word| !word.is_empty())
}

/// `X`, `X1`, `X2` and so on, or `X1`, `X1_1`, `X1_2`.
fn numbered(stem: &str, number: usize) -> String {
    match number {
        0 => stem.into(),
        _ if stem.ends_with(|last: char| last.is_ascii_digit()) => format!("{stem}_{number}"),
        _ => format!("{stem}{number}"),
    }
}

/// The free variables of each lemma, the last one first, and of each extension.
fn scopes(checked: &Checked) -> Vec<Vec<Id>> {
    let lemmas = checked.lemmas.iter().rev().map(|lemma| {
        let mut ids = lemma.variables.clone();
        ids.extend(lemma.sequent.iter().map(|&(_, formula)| formula));
        for (step, inference) in &lemma.steps {
            if let Step::ForallLeft(_, terms)
            | Step::ForallRight(_, terms)
            | Step::ExistsLeft(_, terms)
            | Step::ExistsRight(_, terms)
            | Step::Extension(_, terms)
            | Step::Lemma(_, terms) = step
            {
                ids.extend(terms);
            }
            let formulas = inference.premises.iter().flatten().chain(&inference.principal);
            ids.extend(formulas.map(|&(_, formula)| formula));
        }
        checked.store.free_variables(&ids)
    });
    lemmas.chain(checked.extensions.iter().map(|(it, _)| it.variables.clone())).collect()
}

fn name_variables(checked: &Checked, notes: &Notes) -> FxHashMap<Id, String> {
    let scopes = scopes(checked);
    let mut scopes_of = FxHashMap::<Id, Vec<usize>>::default();
    for (index, scope) in scopes.iter().enumerate() {
        scope.iter().for_each(|&variable| scopes_of.entry(variable).or_default().push(index));
    }
    let mut taken = FxHashSet::<(usize, String)>::default();
    // By scope and stem, the first number that has not been tried.
    let mut tried = FxHashMap::<(usize, String), usize>::default();
    let mut names = FxHashMap::default();
    for &variable in scopes.iter().flatten() {
        let Some(own) = scopes_of.remove(&variable) else { continue };
        let mut stem = notes.variables.get(&variable).and_then(|it| word(it)).unwrap_or("X".into());
        stem[..1].make_ascii_uppercase();
        let number = tried.entry((own[0], stem.clone())).or_default();
        let name = loop {
            let name = numbered(&stem, *number);
            *number += 1;
            if own.iter().all(|&scope| !taken.contains(&(scope, name.clone()))) {
                break name;
            }
        };
        taken.extend(own.iter().map(|&scope| (scope, name.clone())));
        names.insert(variable, name);
    }
    names
}

fn name_symbols<'a>(
    store: &Store,
    notes: &Notes,
    variables: impl Iterator<Item = &'a String>,
) -> FxHashMap<SymbolId, String> {
    let symbols = store.signature.symbols.iter().zip((0..).map(SymbolId));
    let (new, own): (Vec<_>, Vec<_>) = symbols.partition(|it| it.0.kind == SymbolKind::Extension);
    // A polymorphic symbol or sort is written with its types after its name.
    let own = own
        .iter()
        .map(|(symbol, _)| &symbol.name)
        .chain(&store.signature.sorts)
        .chain(&notes.taken);
    let own = own.map(|name| name.split('(').next().unwrap_or_default().trim_matches('\'').into());
    let mut taken: FxHashSet<String> = own.chain(variables.map(|it| it.to_lowercase())).collect();
    let mut tried = FxHashMap::<String, usize>::default();
    let name = |(_, symbol)| {
        let stem = notes.symbols.get(&symbol).and_then(|it| word(it)).unwrap_or("w".into());
        let stem = stem.to_lowercase();
        let number = tried.entry(stem.clone()).or_default();
        loop {
            let name = numbered(&stem, *number);
            *number += 1;
            if taken.insert(name.clone()) {
                break (symbol, name);
            }
        }
    };
    new.into_iter().map(name).collect()
}

impl Naming {
    pub fn new(checked: &Checked) -> Naming {
        let (store, mut notes) = (&checked.store, Notes::of(checked));
        let binders = BinderNames::new(store);
        let is_variable = |id: Id| matches!(store.head(id), Head::Variable(..));
        notes.variables.retain(|&id, _| (id.0 as usize) < store.node_count() && is_variable(id));
        let extensions: Vec<_> = checked.extensions.iter().map(|(it, _)| it).collect();
        let lemmas = checked.lemmas.iter().map(|lemma| {
            (&lemma.variables[..], lemma.steps.iter().map(|(step, _)| step).collect())
        });
        guess_names(store, &binders, &extensions, &lemmas.collect::<Vec<_>>(), &mut notes);
        let variables = name_variables(checked, &notes);
        let symbols = name_symbols(store, &notes, variables.values());
        Naming { variables, symbols, binders, notes }
    }

    /// The name of a free variable of the proof.
    pub fn variable(&self, variable: Id) -> &str {
        self.variables.get(&variable).map_or("X", String::as_str)
    }

    /// Each free variable of the proof with its name.
    pub fn variables(&self) -> impl Iterator<Item = (Id, &str)> {
        self.variables.iter().map(|(&variable, name)| (variable, name.as_str()))
    }

    /// Names that the problem is said to have, besides those of the certificate.
    pub fn taken(&self) -> &[String] {
        &self.notes.taken
    }

    /// The name of an extension symbol. Other symbols have none here.
    pub fn symbol(&self, symbol: SymbolId) -> Option<&str> {
        self.symbols.get(&symbol).map(String::as_str)
    }

    /// The user's name for the variable of a quantifier. Other variables may have it too.
    pub fn binder(&self, quantified: Id) -> &str {
        self.binders.get(quantified).unwrap_or("X")
    }

    pub fn binders(&self) -> &BinderNames {
        &self.binders
    }

    pub fn inference(&self, lemma: usize) -> Option<InferenceKind> {
        self.notes.inference(lemma)
    }
}
