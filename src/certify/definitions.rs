//! Finds the meaning of a new symbol in a formula that a prover introduces without parents.

use copcert_checker::internal::Extension;

use super::elimination::{self, Definition};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, SymbolId, opposite};

pub enum Introduction {
    Predicate(Definition),
    /// The formula is the Skolemisation of this tautology.
    Witnesses(Id),
}

fn without_negations(builder: &Builder, mut signed: Signed) -> Signed {
    while let View::Negation(part) = view::view(&builder.store, signed) {
        signed = part;
    }
    signed
}

pub fn analyse(builder: &mut Builder, formula: Id, new: &[SymbolId]) -> Option<Introduction> {
    let (variables, (_, body)) = match builder.store.head(formula) {
        Head::Forall(_) => builder.open_block((Side::Left, formula)),
        _ => (Vec::new(), (Side::Left, formula)),
    };
    let new_head = |builder: &Builder, id: Id| match builder.store.head(id) {
        Head::Symbol(symbol) => Some(symbol).filter(|symbol| new.contains(symbol)),
        _ => None,
    };
    let (head, parts) = (builder.store.head(body), builder.store.parts(body).to_vec());
    let mut members = elimination::members(builder, (Side::Left, body));
    if head == Head::Iff {
        members =
            parts.iter().map(|&part| without_negations(builder, (Side::Left, part))).collect();
    }

    let tautology = match members.iter().position(|&(_, atom)| new_head(builder, atom).is_some()) {
        Some(position) if head != Head::Iff => {
            let (side, symbol) = (members[position].0, new_head(builder, members[position].1)?);
            let definition = elimination::definition(builder, (symbol, side), &[members]);
            return Some(Introduction::Predicate(definition));
        }
        Some(position) => {
            let (side, atom) = members.remove(position);
            let (symbol, arguments) =
                (new_head(builder, atom)?, builder.store.parts(atom).to_vec());
            // The literal on this side is equivalent to `meaning`.
            let meaning = members[0];
            let meaning =
                builder.unsigned(if side == Side::Left { meaning } else { opposite(meaning) });
            let free = builder.store.free_variables(&[meaning]);
            // An argument that is no variable of its own gets no say in the meaning.
            let mut parameters = Vec::new();
            for argument in arguments {
                let is_parameter = variables.contains(&argument) && !parameters.contains(&argument);
                parameters.push(if is_parameter {
                    argument
                } else {
                    builder.fresh_variable(builder.store.sort(argument))
                });
            }
            return free
                .iter()
                .all(|variable| parameters.contains(variable))
                .then_some(Introduction::Predicate((symbol, parameters, meaning)));
        }
        None if head == Head::Implies => builder.store.intern(Head::Implies, &[parts[0], parts[0]]),
        None if head == Head::Equal => {
            let defined = *parts.iter().find(|&&side| new_head(builder, side).is_some())?;
            let sort = builder.store.sort(defined);
            let hole = builder.store.intern(Head::Bound(0, sort), &[]);
            let sides: Vec<Id> =
                parts.iter().map(|&side| if side == defined { hole } else { side }).collect();
            let equation = builder.store.intern(Head::Equal, &sides);
            builder.store.intern(Head::Exists(sort), &[equation])
        }
        None => return None,
    };
    Some(Introduction::Witnesses(builder.store.quantify(Head::Forall, &variables, tautology)))
}

/// Whether a formula is exactly the direction of a definition that unfolds it on this side.
pub fn is_half(builder: &mut Builder, formula: Id, (symbol, side): (SymbolId, Side)) -> bool {
    let Some(Extension { variables, formula: meaning, .. }) = builder.extension(symbol).cloned()
    else {
        return false;
    };
    let store = &mut builder.store;
    let atom = store.intern(Head::Symbol(symbol), &variables);
    let parts = if side == Side::Left { [atom, meaning] } else { [meaning, atom] };
    let half = store.intern(Head::Implies, &parts);
    store.quantify(Head::Forall, &variables, half) == formula
}
