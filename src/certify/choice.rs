//! Skolem symbols whose meaning is read off the step that has them, not off its parents.

use rustc_hash::FxHashMap;

use super::entailment::Prover;
use crate::lk::{Builder, Fact, Head, Id, Side, Step, Store, SymbolId, view};

/// The variables and the two sides of `∀x̄. φ → ψ`.
fn sides(builder: &mut Builder, formula: Id) -> Option<(Vec<Id>, Id, Id)> {
    let (variables, (_, body)) = match builder.store.head(formula) {
        Head::Forall(_) => builder.open_block((Side::Left, formula)),
        _ => (Vec::new(), (Side::Left, formula)),
    };
    match (builder.store.head(body), builder.store.parts(body)) {
        (Head::Implies, &[left, right]) => Some((variables, left, right)),
        _ => None,
    }
}

/// Whether a choice axiom says less of its witnesses than its existential formula does.
pub fn is_shortened(builder: &mut Builder, formula: Id) -> bool {
    fn atoms(store: &Store, id: Id) -> usize {
        match store.head(id) {
            Head::Symbol(_) | Head::Equal => 1,
            _ => store.parts(id).iter().map(|&part| atoms(store, part)).sum(),
        }
    }
    let body = match builder.store.head(formula) {
        Head::Forall(_) => view::block(&builder.store, formula).1,
        _ => formula,
    };
    // It holds for some values only.
    matches!(builder.store.head(body), Head::Exists(_))
        || sides(builder, formula).is_some_and(|(_, left, right)| {
            atoms(&builder.store, right) < atoms(&builder.store, left)
        })
}

/// Proves `∀x̄. (∃ȳ. φ) → φ[t̄/ȳ]` by declaring the symbols of the terms, which must be among `new`.
pub fn prove_exact(prover: &mut Prover, formula: Id, new: &[SymbolId]) -> Option<Fact> {
    let builder = &mut prover.builder;
    let (variables, left, right) = sides(builder, formula)?;
    matches!(builder.store.head(left), Head::Exists(_)).then_some(())?;
    let (holes, (_, pattern)) = builder.open_block((Side::Left, left));
    let (mut terms, mut pairs) = (FxHashMap::default(), vec![(pattern, right)]);
    while let Some((own, other)) = pairs.pop() {
        let store = &builder.store;
        if holes.contains(&own) {
            terms.insert(own, other);
        } else if own != other {
            pairs.extend(store.parts(own).iter().copied().zip(store.parts(other).iter().copied()));
        }
    }
    let (mut witnesses, mut current) = (Vec::<(SymbolId, Id, Id)>::new(), left);
    for hole in holes {
        let (store, term) = (&builder.store, *terms.get(&hole)?);
        let Head::Symbol(symbol) = store.head(term) else { return None };
        let arguments = store.parts(term).to_vec();
        let is_fit = new.contains(&symbol)
            && store.sort(term) == store.sort(hole)
            && witnesses.iter().all(|&(other, ..)| other != symbol)
            && store.free_variables(&[term]) == arguments
            && store.free_variables(&[current]).iter().all(|free| arguments.contains(free))
            && !builder.depends_on(current, symbol);
        is_fit.then_some(())?;
        witnesses.push((symbol, term, current));
        current = builder.instance((Side::Left, current), term).1;
    }
    (current == right).then_some(())?;
    let opening = (!variables.is_empty()).then_some(Step::ForallRight(formula, variables));
    let implication = builder.store.intern(Head::Implies, &[left, right]);
    let mut steps: Vec<Step> =
        opening.into_iter().chain([Step::ImpliesRight(implication)]).collect();
    for (symbol, term, existential) in witnesses {
        builder.declare(symbol, builder.store.parts(term).to_vec(), existential);
        builder.use_witness((Side::Left, existential), term, &mut steps);
    }
    steps.push(Step::Axiom(right));
    Some(prover.fact(formula, steps))
}

/// A formula of which this one is a Skolemisation: each symbol's term becomes an existential
/// variable, bound as far inside as it can be.
pub fn without_witnesses(builder: &mut Builder, formula: Id, symbols: &[SymbolId]) -> Option<Id> {
    let mut body = match builder.store.head(formula) {
        Head::Forall(_) => builder.open_block((Side::Left, formula)).1.1,
        _ => formula,
    };
    let mut symbols = symbols.to_vec();
    symbols.sort_by_key(|&symbol| builder.store.signature.symbol(symbol).arguments.len());
    for symbol in symbols.into_iter().rev() {
        let (store, mut terms) = (&builder.store, Vec::new());
        view::each_node(store, &[body], |id| {
            terms.extend((store.head(id) == Head::Symbol(symbol)).then_some(id));
        });
        let [term] = terms[..] else { return None };
        (store.free_variables(&[term]) == store.parts(term)).then_some(())?;
        body =
            bind_inside(builder, body, symbol, term).unwrap_or_else(|| bind(builder, body, term));
    }
    let variables = builder.store.free_variables(&[body]);
    Some(builder.store.quantify(Head::Forall, &variables, body))
}

/// Binds the term in the least part that has it, if the term has all the variables of that part.
fn bind_inside(builder: &mut Builder, formula: Id, symbol: SymbolId, term: Id) -> Option<Id> {
    let store = &builder.store;
    let (head, mut parts) = (store.head(formula), store.parts(formula).to_vec());
    let has_term = |&at: &usize| view::symbols(store, &[parts[at]]).contains(&symbol);
    if let (Head::And | Head::Or, &[at]) =
        (head, &(0..parts.len()).filter(has_term).collect::<Vec<_>>()[..])
    {
        parts[at] = bind_inside(builder, parts[at], symbol, term)?;
        return Some(builder.store.intern(head, &parts));
    }
    let is_covered =
        store.free_variables(&[formula]).iter().all(|free| store.parts(term).contains(free));
    is_covered.then(|| bind(builder, formula, term))
}

/// `∃y. ∀z̄. φ` with `y` for the term, where `z̄` are the variables that the term lacks.
fn bind(builder: &mut Builder, formula: Id, term: Id) -> Id {
    let variable = builder.fresh_variable(builder.store.sort(term));
    let store = &mut builder.store;
    let mut others = store.free_variables(&[formula]);
    others.retain(|other| !store.parts(term).contains(other));
    let body = store.rewrite(formula, |_, id, _| (id == term).then_some(variable));
    let body = store.quantify(Head::Forall, &others, body);
    store.quantify(Head::Exists, &[variable], body)
}
