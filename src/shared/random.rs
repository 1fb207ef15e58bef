//! Seeded random terms, for the tests.

use copcert_checker::internal::SymbolId;

use super::{Functor, Term, Terms};

/// By functor.
pub const ARITIES: [usize; 6] = [0, 0, 1, 1, 2, 3];
pub const VARIABLES: u32 = 3;

pub struct Random {
    pub terms: Terms,
    pub numbers: fastrand::Rng,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        let mut terms = Terms::default();
        (0..ARITIES.len() as u32)
            .for_each(|symbol| _ = terms.add_functor(Functor::Symbol(SymbolId(symbol))));
        Random { terms, numbers: fastrand::Rng::with_seed(seed) }
    }

    pub fn term(&mut self, depth: u32, variables: u32) -> Term {
        if variables > 0 && (self.numbers.u32(..=depth + 1) == 0) {
            return Term::variable(self.numbers.u32(..variables));
        }
        let functor = self.numbers.u32(..if depth == 0 { 2 } else { ARITIES.len() as u32 });
        self.application(functor, depth.saturating_sub(1), variables)
    }

    pub fn application(&mut self, functor: u32, depth: u32, variables: u32) -> Term {
        let arguments: Vec<Term> =
            (0..ARITIES[functor as usize]).map(|_| self.term(depth, variables)).collect();
        self.terms.apply(functor, &arguments)
    }

    pub fn substitution(&mut self, variables: u32) -> [Term; VARIABLES as usize] {
        std::array::from_fn(|_| self.term(1, variables))
    }

    /// Written apart from the bindings, so that it can judge them.
    pub fn substitute(&mut self, term: Term, values: &[Term]) -> Term {
        if let Some(number) = term.as_variable() {
            return values[number as usize];
        }
        let mut arguments = self.terms.arguments(term).to_vec();
        arguments.iter_mut().for_each(|argument| *argument = self.substitute(*argument, values));
        self.terms.apply(self.terms.functor(term), &arguments)
    }

    /// The term with new variables in the place of some subterms, which join `values`.
    pub fn generalise(&mut self, term: Term, values: &mut Vec<Term>) -> Term {
        let mut arguments = self.terms.arguments(term).to_vec();
        for argument in &mut arguments {
            *argument = if argument.as_variable().is_some() || self.numbers.u8(..3) == 0 {
                values.extend((!values.contains(argument)).then_some(*argument));
                Term::variable(values.iter().position(|value| value == argument).unwrap() as u32)
            } else {
                self.generalise(*argument, values)
            };
        }
        self.terms.apply(self.terms.functor(term), &arguments)
    }
}
