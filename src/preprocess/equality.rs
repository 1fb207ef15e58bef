//! The axioms of equality as clauses, with their LK proofs.

use copcert_checker::internal::SymbolKind;
use indexmap::IndexSet;

use super::{Clause, Origin};
use crate::lk::Side::{Left, Right};
use crate::lk::{Builder, Fact, Head, Id, Signed, Sort, Step, SymbolId, opposite, view};

/// Distinct objects take an axiom for each pair.
const MAX_DISTINCT_OBJECTS: usize = 300;

#[derive(Clone, Debug)]
pub enum Axiom {
    /// A single literal whose opposite is absurd: reflexivity, or that two objects differ.
    Evident,
    Symmetry,
    Transitivity,
    Congruence,
}

/// Whether the axioms that were added are all that completeness needs.
pub fn add_axioms(builder: &mut Builder, facts: &[Fact], clauses: &mut Vec<Clause>) -> bool {
    let (mut sorts, mut rewritable, mut atoms) = (IndexSet::new(), IndexSet::new(), Vec::new());
    for clause in clauses.iter() {
        for (position, &(side, atom)) in clause.literals.iter().enumerate() {
            if clause.matrices.binary_search_by_key(&position, |&(at, _)| at).is_ok() {
                continue;
            }
            atoms.push(atom);
            if builder.store.head(atom) == Head::Equal {
                let sort = builder.store.sort(builder.store.parts(atom)[0]);
                sorts.insert(sort);
                rewritable.extend((side == Left).then_some(sort));
            }
        }
    }
    let symbols = view::symbols(&builder.store, &atoms);
    close_under_functions(builder, &symbols, &mut rewritable);

    let mut add = |builder: &Builder, literals: Vec<Signed>, axiom| {
        clauses.push(Clause::new(builder, literals, Origin::Equality(axiom)));
    };
    for &sort in sorts.union(&rewritable) {
        let [x, y, z] = [sort; 3].map(|sort| builder.fresh_variable(sort));
        let [xx, xy, yx, yz, xz] = [[x, x], [x, y], [y, x], [y, z], [x, z]]
            .map(|sides| builder.store.intern(Head::Equal, &sides));
        add(builder, vec![(Left, xx)], Axiom::Evident);
        // Where nothing says that two terms are equal, equality is identity.
        if rewritable.contains(&sort) {
            add(builder, vec![(Right, xy), (Left, yx)], Axiom::Symmetry);
            add(builder, vec![(Right, xy), (Right, yz), (Left, xz)], Axiom::Transitivity);
        }
    }
    for &symbol in &symbols {
        // A Skolem function or defined predicate can be chosen to respect any congruence.
        if builder.store.signature.symbol(symbol).kind != SymbolKind::Extension
            && let Some(literals) = congruence(builder, symbol, &rewritable)
        {
            add(builder, literals, Axiom::Congruence);
        }
    }
    let mut objects = distinct_objects(builder, facts);
    objects.retain(|&object| rewritable.contains(&builder.store.sort(object)));
    let listed = &objects[..objects.len().min(MAX_DISTINCT_OBJECTS)];
    for (position, &first) in listed.iter().enumerate() {
        for &second in &listed[..position] {
            if let Ok(equation) = builder.store.add(Head::Equal, &[first, second]) {
                add(builder, vec![(Right, equation)], Axiom::Evident);
            }
        }
    }
    listed.len() == objects.len()
}

/// An object counts towards the size of the domain even if simplification has dropped its clauses.
fn distinct_objects(builder: &Builder, facts: &[Fact]) -> Vec<Id> {
    let (store, mut objects) = (&builder.store, Vec::new());
    let formulas: Vec<Id> = facts.iter().map(|fact| fact.signed.1).collect();
    view::each_node(store, &formulas, |id| {
        objects.extend(store.symbol(id).filter(|symbol| symbol.is_distinct()).map(|_| id));
    });
    objects
}

/// Equal arguments make equal values, perhaps of another sort.
fn close_under_functions(
    builder: &Builder,
    symbols: &IndexSet<SymbolId>,
    sorts: &mut IndexSet<Sort>,
) {
    loop {
        let known = sorts.len();
        for symbol in symbols.iter().map(|&symbol| builder.store.signature.symbol(symbol)) {
            if symbol.result != Sort::BOOLEAN
                && symbol.arguments.iter().any(|sort| sorts.contains(sort))
            {
                sorts.insert(symbol.result);
            }
        }
        if sorts.len() == known {
            return;
        }
    }
}

/// `x₁ ≠ y₁ ∨ … ∨ f(x̄) = f(ȳ)`, or `x₁ ≠ y₁ ∨ … ∨ ¬p(x̄) ∨ p(ȳ)`.
fn congruence(
    builder: &mut Builder,
    symbol: SymbolId,
    rewritable: &IndexSet<Sort>,
) -> Option<Vec<Signed>> {
    let (mut literals, mut before, mut after) = (Vec::new(), Vec::new(), Vec::new());
    for sort in builder.store.signature.symbol(symbol).arguments.clone() {
        let x = builder.fresh_variable(sort);
        let y = if rewritable.contains(&sort) { builder.fresh_variable(sort) } else { x };
        literals.extend((x != y).then(|| (Right, builder.store.intern(Head::Equal, &[x, y]))));
        before.push(x);
        after.push(y);
    }
    if literals.is_empty() {
        return None;
    }
    let [before, after] =
        [before, after].map(|arguments| builder.store.intern(Head::Symbol(symbol), &arguments));
    match builder.store.sort(before) {
        Sort::BOOLEAN => literals.extend([(Right, before), (Left, after)]),
        _ => literals.push((Left, builder.store.intern(Head::Equal, &[before, after]))),
    }
    Some(literals)
}

impl Axiom {
    pub fn prove(&self, builder: &mut Builder, clause: &Clause) -> Vec<Step> {
        let atoms: Vec<Id> = clause.literals.iter().map(|&(_, atom)| atom).collect();
        match self {
            Axiom::Evident => builder.absurdity(opposite(clause.literals[0])).into_iter().collect(),
            Axiom::Symmetry => builder.symmetry(atoms[0]),
            Axiom::Transitivity => rewrite_back(builder, &atoms[1..2], atoms[2], Step::Axiom),
            Axiom::Congruence => match atoms[..] {
                [ref equations @ .., conclusion]
                    if builder.store.head(conclusion) == Head::Equal =>
                {
                    rewrite_back(builder, equations, conclusion, Step::Reflexivity)
                }
                _ => rewrite_back(
                    builder,
                    &atoms[..atoms.len() - 2],
                    atoms[atoms.len() - 1],
                    Step::Axiom,
                ),
            },
        }
    }
}

/// Proves `conclusion` from the formula that has `x` for `y` for each equation `x = y`.
fn rewrite_back(
    builder: &mut Builder,
    equations: &[Id],
    conclusion: Id,
    close: fn(Id) -> Step,
) -> Vec<Step> {
    let (mut goal, mut cuts, mut substitutions) = (conclusion, Vec::new(), Vec::new());
    for &equation in equations {
        let &[x, y] = builder.store.parts(equation) else { continue };
        let template = builder.store.quantify(Head::Forall, &[y], goal);
        goal = builder.instance((Left, template), x).1;
        cuts.push(Step::Cut(goal));
        substitutions.push(Step::Substitution(equation, template));
    }
    cuts.into_iter().chain([close(goal)]).chain(substitutions.into_iter().rev()).collect()
}
