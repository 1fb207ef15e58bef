//! The connection proof as rows of literals, for `--format tableau` and the HTML page.

use copcert_exporters::internal::{Closure, Illustration, Row, Speller};
use rustc_hash::FxHashMap;

use crate::lk::{Builder, Signed, opposite};
use crate::translate::{Copy, Translation};

pub fn illustrate(builder: &Builder, translation: &Translation) -> Illustration {
    let meaning = |symbol| builder.extension(symbol).map(|extension| extension.formula);
    let speller = &mut Speller::new(&builder.store, &meaning);
    if translation.is_tableau {
        return Illustration {
            title: "Connection tableau".into(),
            rows: tableau(speller, &translation.copies),
        };
    }
    let row = |copy: &Copy| {
        let literals: Vec<String> =
            copy.literals.iter().map(|&literal| speller.literal(literal)).collect();
        Row {
            depth: 0,
            text: if literals.is_empty() { "⊥".into() } else { literals.join(" ∨ ") },
            closure: None,
        }
    };
    Illustration {
        title: "Clause instances that have no model".into(),
        rows: translation.copies.iter().map(row).collect(),
    }
}

enum Visit {
    /// A copy at a depth, below a row.
    Copy(usize, usize, Option<usize>),
    /// A literal at a depth, with the copy below it or the row that it was entered from.
    Literal(Signed, usize, Option<usize>, Option<usize>),
    Close(Signed),
}

fn tableau(speller: &mut Speller, copies: &[Copy]) -> Vec<Row> {
    let mut rows = Vec::new();
    let (mut path, mut closed) = (FxHashMap::<Signed, Vec<usize>>::default(), FxHashMap::default());
    let mut pending = vec![Visit::Copy(0, 0, None)];
    while let Some(visit) = pending.pop() {
        match visit {
            Visit::Copy(index, depth, parent) => {
                let copy = &copies[index];
                let children: FxHashMap<usize, usize> = copy.children.iter().copied().collect();
                let mut order: Vec<usize> = (0..copy.literals.len()).collect();
                let first = copy
                    .children
                    .first()
                    .map(|&(position, _)| position)
                    .filter(|&position| Some(position) == copy.entry);
                order.sort_by_key(|&position| Some(position) != first);
                pending.extend(order.into_iter().rev().map(|position| {
                    let entered_from = parent.filter(|_| copy.entry == Some(position));
                    Visit::Literal(
                        copy.literals[position],
                        depth,
                        children.get(&position).copied(),
                        entered_from,
                    )
                }));
            }
            Visit::Literal(literal, depth, child, entered_from) => {
                let on_path = path.get(&opposite(literal)).and_then(|rows| rows.last().copied());
                let closure = match (child, on_path) {
                    (Some(_), _) => None,
                    (_, Some(row)) if entered_from.is_some() => Some((Closure::Extension, row)),
                    (_, Some(row)) => Some((Closure::Reduction, row)),
                    _ => closed.get(&literal).map(|&row| (Closure::Lemma, row)),
                };
                if let Some(child) = child {
                    path.entry(literal).or_default().push(rows.len());
                    pending.extend([
                        Visit::Close(literal),
                        Visit::Copy(child, depth + 1, Some(rows.len())),
                    ]);
                }
                rows.push(Row { depth, text: speller.literal(literal), closure });
            }
            Visit::Close(literal) => {
                closed.extend(path.entry(literal).or_default().pop().map(|row| (literal, row)))
            }
        }
    }
    rows
}
