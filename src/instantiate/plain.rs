//! A problem with types or numbers, for a prover that is to know neither polymorphism nor arithmetic.

use copcert_checker::Problem;
use copcert_checker::internal::{Signature, Symbol, SymbolKind};
use copcert_exporters::ExportError;
use copcert_exporters::internal::{Printer, declarations};

use crate::lk::{Head, Id, SymbolId};

/// So many numerals and distinct objects are said to differ, pair by pair.
const MAX_DISTINCT: usize = 100;

pub struct Plain {
    /// In TFF0, or in FOF if there is one sort.
    pub text: String,
    /// The problem's signature, numbered alike, under the names of the text.
    pub signature: Signature,
}

/// The monomorphic axioms and the conjecture, with a plain word for each sort and symbol.
pub fn plain(problem: &Problem) -> Result<Plain, ExportError> {
    let (mut store, own) = (problem.store().clone(), &problem.store().signature);
    store.signature = plain_signature(own);
    let mut formulas: Vec<(&str, Id)> = Vec::new();
    for axiom in problem.axioms() {
        let is_goal = axiom.role == "negated_conjecture";
        formulas.push((if is_goal { &axiom.role } else { "axiom" }, axiom.formula));
    }
    let distinct =
        (0..own.symbols.len() as u32).map(SymbolId).filter(|&it| own.symbol(it).is_distinct());
    let distinct: Vec<Id> =
        distinct.take(MAX_DISTINCT).map(|it| store.intern(Head::Symbol(it), &[])).collect();
    for (position, &first) in distinct.iter().enumerate() {
        for &second in &distinct[..position] {
            if let Ok(equation) = store.add(Head::Equal, &[first, second]) {
                formulas.push(("axiom", store.intern(Head::Not, &[equation])));
            }
        }
    }
    formulas.extend(problem.conjecture().map(|formula| ("conjecture", formula)));

    let (printer, mut text) = (Printer::new(&store), String::new());
    let typings = declarations(&store.signature, |symbol| printer.symbol(symbol).into());
    for (index, typing) in typings.iter().enumerate() {
        text += &format!("tff(type{index}, type, {typing}).\n");
    }
    let language = if own.is_many_sorted() { "tff" } else { "fof" };
    for (index, (role, formula)) in formulas.into_iter().enumerate() {
        text += &format!("{language}(formula{index}, {role}, {}).\n", printer.line(formula)?);
    }
    Ok(Plain { text, signature: store.signature.clone() })
}

fn plain_signature(own: &Signature) -> Signature {
    let names = || own.sorts.iter().chain(own.symbols.iter().map(|symbol| &symbol.name));
    let mut prefix = String::from("plain");
    while names().any(|name| name.starts_with(&prefix)) {
        prefix.push('x');
    }
    let mut signature = Signature::default();
    for index in 2..own.sorts.len() {
        signature.add_sort(format!("{prefix}_sort{index}"));
    }
    for (index, symbol) in own.symbols.iter().enumerate() {
        let is_plain = symbol.kind == SymbolKind::Plain;
        let name = if is_plain { symbol.name.clone() } else { format!("{prefix}{index}") };
        signature.add_symbol(Symbol { name, kind: SymbolKind::Plain, ..symbol.clone() });
    }
    signature
}
