//! Vampire writes the real numeral `2.5` as `$to_real(5/2)`.

use copcert_checker::Problem;
use copcert_checker::internal::{Node, SymbolKind};
use rustc_hash::FxHashMap;

use super::derivation::Step;
use crate::lk::{Head, Store, SymbolId};

/// A decimal numeral as a fraction in lowest terms, unless its digits are too many.
fn as_fraction(decimal: &str) -> Option<String> {
    let (whole, part) = decimal.split_once('.')?;
    let mut above: i128 = [whole, part].concat().parse().ok()?;
    let mut below = 10_i128.checked_pow(part.len().try_into().ok()?)?;
    for prime in [2, 5] {
        while above % prime == 0 && below % prime == 0 {
            (above, below) = (above / prime, below / prime);
        }
    }
    Some(format!("{above}/{below}"))
}

/// Puts back the problem's own numerals, except where the problem has the conversion itself.
pub fn restore(problem: &Problem, store: &mut Store, steps: &mut [Step]) {
    let symbols = problem.store().signature.symbols.iter().zip((0..).map(SymbolId));
    let reals = symbols.filter(|(symbol, _)| symbol.kind == SymbolKind::Fraction);
    let reals: FxHashMap<String, SymbolId> =
        reals.filter_map(|(symbol, id)| Some((as_fraction(&symbol.name)?, id))).collect();
    for step in steps.iter_mut().filter(|_| !reals.is_empty()) {
        step.input.formula = store.rewrite(step.input.formula, |store, id, _| {
            let (outer, &[argument]) = (store.symbol(id)?, store.parts(id)) else { return None };
            let inner = store.symbol(argument).filter(|it| it.kind == SymbolKind::Fraction)?;
            let is_own = problem.store().find(&Node(store.head(id), [argument].into())).is_some();
            let is_conversion = outer.kind == SymbolKind::Arithmetic && outer.name == "$to_real";
            let &real = reals.get(&inner.name).filter(|_| is_conversion && !is_own)?;
            Some(store.intern(Head::Symbol(real), &[]))
        });
    }
}
