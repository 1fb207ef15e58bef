//! Hashes of formulas that agree across problems, runs and releases. Models store them.

use copcert_checker::internal::SymbolKind;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::{Head, Id, Store, SymbolId};

pub fn stable_hash(numbers: impl IntoIterator<Item = u64>) -> u64 {
    xxh3_64(&numbers.into_iter().flat_map(u64::to_le_bytes).collect::<Vec<u8>>())
}

#[derive(Clone, Default)]
pub struct Hashes(FxHashMap<Id, u64>);

impl Hashes {
    pub fn of_symbol(store: &Store, symbol: SymbolId) -> u64 {
        let symbol = store.signature.symbol(symbol);
        let kind = match symbol.kind {
            SymbolKind::Plain => 0,
            SymbolKind::DistinctObject => 1,
            SymbolKind::Integer => 2,
            SymbolKind::Extension => 3,
            SymbolKind::Fraction => 4,
            SymbolKind::Arithmetic => 5,
            SymbolKind::Instance => 6,
        };
        stable_hash([xxh3_64(symbol.name.as_bytes()), kind, symbol.arguments.len() as u64])
    }

    /// Symbols and sorts count by their names, and all free variables alike.
    pub fn of(&mut self, store: &Store, id: Id) -> u64 {
        if let Some(&hash) = self.0.get(&id) {
            return hash;
        }
        let name = |sort| xxh3_64(store.signature.sort_name(sort).as_bytes());
        let mut numbers = match store.head(id) {
            Head::Bound(index, _) => vec![0, index.into()],
            Head::Variable(..) => vec![1],
            Head::Symbol(symbol) => vec![2, Hashes::of_symbol(store, symbol)],
            Head::Equal => vec![3],
            Head::Not => vec![4],
            Head::And => vec![5],
            Head::Or => vec![6],
            Head::Implies => vec![7],
            Head::Iff => vec![8],
            Head::Forall(sort) => vec![9, name(sort)],
            Head::Exists(sort) => vec![10, name(sort)],
        };
        numbers.extend(store.parts(id).iter().map(|&part| self.of(store, part)));
        *self.0.entry(id).or_insert(stable_hash(numbers))
    }
}

#[cfg(test)]
mod tests {
    use copcert_checker::Problem;

    use crate::lk::{Builder, Side, Sort};

    /// The names of the witness of the last axiom, and of the two parts of its instance.
    fn new_names(text: &str) -> Vec<String> {
        let problem = Problem::parse("test.p", text.as_bytes()).unwrap();
        let mut builder = Builder::new(problem.store().clone());
        let axiom = problem.axioms().last().unwrap().formula;
        let (_, (_, implication)) = builder.open_block((Side::Left, axiom));
        let existential = (Side::Left, builder.store.parts(implication)[1]);
        let witness = builder.skolem_term(existential, Sort::INDIVIDUAL);
        let (_, instance) = builder.instance(existential, witness);
        let parts = builder.store.parts(instance).to_vec();
        let mut applied: Vec<_> = parts.iter().map(|&part| builder.defined_atom(part)).collect();
        applied.push(witness);
        let name = |&id| builder.store.symbol(id).unwrap().name.clone();
        let mut names: Vec<String> = applied.iter().map(name).collect();
        names.sort();
        names
    }

    const AXIOM: &str = "fof(a, axiom, ![X]: (p(X) => ?[Y]: ((q(X,Y) & s(Y)) | (q(X,Y) & t(Y))))).";

    #[test]
    fn one_axiom_gets_the_same_names_in_any_problem_and_under_renaming() {
        let renamed = AXIOM.replace('X', "Thing").replace('Y', "X");
        let other = format!("fof(o, axiom, ![Z]: (t(Z) | s(Z) | p(f(Z)))). {renamed}");
        // Models store these names' hashes, so they may never change.
        for text in [AXIOM, &other] {
            assert_eq!(new_names(text), ["def_07f307a23b", "def_edd596ade5", "sk_9b4b9de12d"]);
        }
    }

    #[test]
    fn a_generated_name_gives_way_to_an_input_symbol() {
        let names = new_names(&format!("fof(o, axiom, p(sk_9b4b9de12d)). {AXIOM}"));
        assert_eq!(names[2], "sk_9b4b9de12d_1");
    }
}
