//! Finds meanings for predicates that a prover uses in new clauses and never defines.
//!
//! The clauses `¬d ∨ C₁`, …, `¬d ∨ Cₙ` hold if `d` means `C₁ ∧ … ∧ Cₙ`. That is the weakest such
//! meaning, so if any meaning makes the clauses with `d` true too, this one does.

use rustc_hash::FxHashMap;

use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, SymbolId, opposite};

/// A predicate, its variables, and the formula that it names.
pub type Definition = (SymbolId, Vec<Id>, Id);

/// A disjunction, whose free variables are universal.
pub type Members = Vec<Signed>;

pub fn members(builder: &mut Builder, signed: Signed) -> Members {
    let (mut members, mut pending) = (Vec::new(), vec![signed]);
    while let Some(signed) = pending.pop() {
        match view::view(&builder.store, signed) {
            View::Negation(part) => pending.push(part),
            View::Disjunction(parts) => pending.extend(parts.into_iter().rev()),
            _ => members.push(signed),
        }
    }
    members
}

fn closed(builder: &mut Builder, members: &[Signed], parameters: &[Id]) -> Id {
    let parts: Vec<Id> = members.iter().map(|&member| builder.unsigned(member)).collect();
    let body = builder.store.intern(Head::Or, &parts);
    let mut variables = builder.store.free_variables(&[body]);
    variables.retain(|variable| !parameters.contains(variable));
    builder.store.quantify(Head::Forall, &variables, body)
}

/// The meaning that makes these clauses true. Each has the predicate once, on `side`.
pub fn definition(
    builder: &mut Builder,
    (symbol, side): (SymbolId, Side),
    clauses: &[Members],
) -> Definition {
    let sorts = builder.store.signature.symbol(symbol).arguments.clone();
    let parameters: Vec<Id> = sorts.into_iter().map(|sort| builder.fresh_variable(sort)).collect();
    let mut conditions = Vec::new();
    for clause in clauses {
        let is_own = |member: &Signed| builder.store.head(member.1) == Head::Symbol(symbol);
        let Some(position) = clause.iter().position(is_own) else { continue };
        let mut rest = clause.clone();
        let (_, atom) = rest.remove(position);
        let mut renaming = FxHashMap::default();
        let arguments = builder.store.parts(atom).to_vec();
        for (argument, &parameter) in arguments.into_iter().zip(&parameters) {
            if matches!(builder.store.head(argument), Head::Variable(..))
                && !renaming.contains_key(&argument)
            {
                renaming.insert(argument, parameter);
            } else {
                rest.push((Side::Right, builder.store.intern(Head::Equal, &[parameter, argument])));
            }
        }
        rest.iter_mut().for_each(|member| member.1 = builder.store.substitute(member.1, &renaming));
        conditions.push(closed(builder, &rest, &parameters));
    }
    let all = match conditions[..] {
        [only] => only,
        _ => builder.store.intern(Head::And, &conditions),
    };
    (symbol, parameters, builder.unsigned((side.opposite(), all)))
}

/// Definitions for as many of `predicates` as can be had, and what then remains of `formulas`.
pub fn eliminate(
    builder: &mut Builder,
    formulas: &[Id],
    predicates: &[SymbolId],
) -> (Vec<Definition>, Vec<Id>) {
    if predicates.is_empty() {
        return (Vec::new(), formulas.to_vec());
    }
    let mut clauses: Vec<Members> = Vec::new();
    for &formula in formulas {
        let body = match builder.store.head(formula) {
            Head::Forall(_) => builder.open_block((Side::Left, formula)).1,
            _ => (Side::Left, formula),
        };
        match view::view(&builder.store, body) {
            View::Equivalence(halves) => clauses.extend(halves.map(|half| {
                half.into_iter().flat_map(|part| members(builder, part)).collect::<Members>()
            })),
            _ => clauses.push(members(builder, body)),
        }
    }
    let (mut undefined, mut definitions) = (predicates.to_vec(), Vec::new());
    while let Some((literal, chosen)) = choose(builder, &clauses, &undefined) {
        let defining: Vec<Members> = chosen.iter().rev().map(|&at| clauses.remove(at)).collect();
        let (symbol, parameters, meaning) = definition(builder, literal, &defining);
        for member in clauses.iter_mut().flatten() {
            if builder.store.head(member.1) == Head::Symbol(symbol) {
                let arguments = builder.store.parts(member.1).iter().copied();
                let substitution = parameters.iter().copied().zip(arguments).collect();
                member.1 = builder.store.substitute(meaning, &substitution);
                if builder.store.head(member.1) == Head::Not {
                    *member = opposite((member.0, builder.store.parts(member.1)[0]));
                }
            }
        }
        undefined.retain(|&other| other != symbol);
        definitions.push((symbol, parameters, meaning));
    }
    (definitions, clauses.iter().map(|clause| closed(builder, clause, &[])).collect())
}

/// A predicate and side, with its clauses in which nothing else is undefined. It is best if these
/// are all its clauses, and next if its arguments are variables, as in a definition.
fn choose(
    builder: &Builder,
    clauses: &[Members],
    undefined: &[SymbolId],
) -> Option<((SymbolId, Side), Vec<usize>)> {
    #[derive(Default)]
    struct Candidate {
        clauses: Vec<usize>,
        is_partial: bool,
        has_terms: bool,
    }
    let store = &builder.store;
    let mut candidates = std::collections::BTreeMap::<_, Candidate>::new();
    for (index, clause) in clauses.iter().enumerate() {
        let is_undefined = |member: &&Signed| {
            view::symbols(store, &[member.1]).iter().any(|symbol| undefined.contains(symbol))
        };
        let members: Vec<&Signed> = clause.iter().filter(is_undefined).collect();
        for &&(side, atom) in &members {
            let Head::Symbol(symbol) = store.head(atom) else { continue };
            let candidate = candidates.entry((symbol, side)).or_default();
            candidate.is_partial |= members.len() > 1;
            candidate.has_terms |= store
                .parts(atom)
                .iter()
                .any(|&part| !matches!(store.head(part), Head::Variable(..)));
            candidate.clauses.extend((members.len() == 1).then_some(index));
        }
    }
    let usable = candidates.into_iter().filter(|(_, candidate)| !candidate.clauses.is_empty());
    let rank = |candidate: &Candidate| (candidate.is_partial, candidate.has_terms);
    let (literal, best) = usable.rev().min_by_key(|(_, candidate)| rank(candidate))?;
    Some((literal, best.clauses))
}
