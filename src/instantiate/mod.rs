//! Polymorphic axioms at ground types: which instances a search gets, and which a certificate lists.
//! All of it is untrusted, since the checker makes each instance itself.

mod certificate;
mod choice;
mod patterns;
mod plain;
mod rounds;

use copcert_checker::Problem;
use copcert_checker::internal::SymbolKind;

pub use certificate::restate;
pub use plain::plain;
pub use rounds::Rounds;

/// Whether any formula or symbol has a type variable.
pub fn is_polymorphic(problem: &Problem) -> bool {
    let mut inputs = problem.polymorphic_axioms().iter().chain(problem.conjectures());
    inputs.any(|input| !input.types.is_empty()) || !problem.store().signature.schemes.is_empty()
}

/// What the problem means beyond its formulas, as remarks on a search that has failed.
pub fn unused_theories(problem: &Problem) -> Vec<String> {
    let datatypes = "copcert reads a datatype as a plain sort: that its constructors are distinct \
                     and injective, and induction, hold only where axioms say so";
    let arithmetic = "copcert does no arithmetic: it knows that different numerals are unequal, \
                      and otherwise only what the axioms say of numbers";
    [(has_arithmetic(problem), arithmetic), (problem.store().signature.has_datatype, datatypes)]
        .into_iter()
        .filter(|&(applies, _)| applies)
        .map(|(_, remark)| remark.into())
        .collect()
}

fn has_arithmetic(problem: &Problem) -> bool {
    let signature = &problem.store().signature;
    signature.sorts.iter().skip(2).any(|sort| sort.starts_with('$'))
        || signature.symbols.iter().any(|symbol| symbol.kind == SymbolKind::Arithmetic)
}
