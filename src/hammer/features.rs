//! HOL terms as premise selection sees them.

use super::term::{EQUAL, Head, Name, Shape, Term, Type, Types};
use crate::premises::Premise;
use crate::shared::network::{Feature, combine};

fn short(name: Name) -> Feature {
    (name ^ (name >> 32)) as Feature
}

struct Describer<'a> {
    types: &'a Types,
    premise: Premise,
}

impl Describer<'_> {
    fn note_type(&mut self, own: Type) {
        if let Shape::Operator(name, parts) = self.types.shape(own) {
            self.premise.patterns.extend((own.0 != 0).then_some(short(*name)));
            parts.iter().for_each(|&part| self.note_type(part));
        }
    }

    /// The feature of the head, and that of the whole with its variables blanked.
    fn walk(&mut self, term: &Term) -> (Feature, Feature) {
        let head = match &term.head {
            Head::Constant(name) | Head::Numeral(name) => short(*name),
            Head::Lambda(parts) => {
                self.note_type(parts[0].kind);
                let body = self.walk(&parts[1]);
                return (1, combine([1, body.1]));
            }
            Head::Parameter(_) => {
                self.note_type(term.kind);
                0
            }
            _ => 0,
        };
        let parts: Vec<_> = term.arguments.iter().map(|argument| self.walk(argument)).collect();
        if head == 0 {
            return (0, 0);
        }
        let whole = combine([head].into_iter().chain(parts.iter().map(|part| part.1)));
        self.premise.symbols.extend((!term.is_logical()).then_some(head));
        if !term.is_logical() || term.head == EQUAL {
            let pairs = parts.iter().zip(0..).filter(|(part, _)| part.0 != 0);
            let pairs =
                pairs.map(|(part, at)| combine([head, at * u32::from(term.head != EQUAL), part.0]));
            self.premise.patterns.extend(pairs);
            self.premise.patterns.extend(parts.iter().any(|part| part.0 != 0).then_some(whole));
        }
        (head, whole)
    }
}

/// Several terms are described as one.
pub fn describe(types: &Types, terms: &[&Term], key: usize) -> Premise {
    let mut describer = Describer { types, premise: Premise::default() };
    terms.iter().for_each(|term| _ = describer.walk(term));
    let mut premise = Premise { key: key as Feature, ..describer.premise };
    for features in [&mut premise.symbols, &mut premise.patterns] {
        features.sort_unstable();
        features.dedup();
    }
    premise
}
