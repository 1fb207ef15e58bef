//! From the flat terms of the searches back to the nodes of a certificate.

use rustc_hash::FxHashMap;

use crate::lk::{Builder, Head, Id, Sort};
use crate::shared::{Bindings, Functor, Placed, Terms};

pub struct Exporter<'a> {
    terms: &'a Terms,
    /// With bindings, an unbound variable is arbitrary. Without, it keeps its identity.
    bindings: Option<&'a Bindings>,
    known: FxHashMap<(Placed, Sort), Id>,
    /// The number in the search of each variable that was made here.
    pub numbers: FxHashMap<Id, usize>,
}

impl<'a> Exporter<'a> {
    pub fn new(terms: &'a Terms, bindings: Option<&'a Bindings>) -> Self {
        Exporter { terms, bindings, known: FxHashMap::default(), numbers: FxHashMap::default() }
    }

    pub fn export(&mut self, builder: &mut Builder, placed: Placed, sort: Sort) -> Id {
        let placed = self.bindings.map_or(placed, |bindings| bindings.follow(placed));
        if let Some(&id) = self.known.get(&(placed, sort)) {
            return id;
        }
        let id = match placed.slot() {
            Some(_) if self.bindings.is_some() => builder.arbitrary(sort),
            Some(number) => {
                let variable = builder.fresh_variable(sort);
                self.numbers.insert(variable, number);
                variable
            }
            None => self.application(builder, placed),
        };
        *self.known.entry((placed, sort)).or_insert(id)
    }

    fn application(&mut self, builder: &mut Builder, placed: Placed) -> Id {
        let (functor, arguments) = self.terms.split(placed.term);
        let (head, sorts) = match self.terms.meaning(functor) {
            Functor::Symbol(symbol) => {
                (Head::Symbol(symbol), builder.store.signature.symbol(symbol).arguments.clone())
            }
            Functor::Equal(sort) => (Head::Equal, vec![sort; 2]),
            Functor::Fixed(variable) => return variable,
            _ => unreachable!("it is no part of a term"),
        };
        let parts = arguments
            .iter()
            .zip(sorts)
            .map(|(argument, sort)| self.export(builder, argument.at(placed.offset), sort));
        let parts: Vec<Id> = parts.collect();
        builder.store.intern(head, &parts)
    }

    /// The values of a clause's variables.
    pub fn values(
        &mut self,
        builder: &mut Builder,
        variables: &[Id],
        value: impl Fn(usize) -> Placed,
    ) -> Vec<Id> {
        let export =
            |(number, &variable)| self.export(builder, value(number), builder.store.sort(variable));
        variables.iter().enumerate().map(export).collect()
    }
}
