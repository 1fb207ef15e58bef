//! The walk that rewrites a clause. The search and the replay of a proof both go through it, and
//! differ only in where the steps come from, so a rewrite is replayed just as it was made.

use crate::search::saturation::clause::Site;
use crate::shared::{Literal, Term, Terms};

pub trait Rewriter {
    fn terms(&mut self) -> &mut Terms;

    /// Whether it is known that no step applies anywhere in the term.
    fn is_normal(&self, term: Term) -> bool;

    /// What a term with normal arguments becomes. `rival` is the other side, if the term is a
    /// whole side of a positive unit equation.
    fn step(&mut self, term: Term, site: Site, rival: Option<Term>) -> Option<Term>;
}

pub fn rewrite(rewriter: &mut impl Rewriter, literals: &mut [Literal]) {
    if let [unit @ Literal { is_equation: true, is_positive: true, .. }] = literals {
        let [left, right] = unit.sides(rewriter.terms());
        let site = |position| Site { literal: 0, position };
        let after_left = rewriter.terms().size(left).saturating_add(1);
        let right = normalise(rewriter, right, site(after_left), Some(left));
        let left = normalise(rewriter, left, site(1), Some(right));
        let terms = rewriter.terms();
        unit.atom = terms.apply(terms.functor(unit.atom), &[left, right]);
        return;
    }
    for (literal, index) in literals.iter_mut().zip(0..) {
        let site = Site { literal: index, position: 0 };
        literal.atom = normalise_arguments(rewriter, literal.atom, site);
    }
}

fn normalise(rewriter: &mut impl Rewriter, term: Term, site: Site, rival: Option<Term>) -> Term {
    if term.as_variable().is_some() || rewriter.is_normal(term) {
        return term;
    }
    let term = normalise_arguments(rewriter, term, site);
    rewriter.step(term, site, rival).map_or(term, |result| normalise(rewriter, result, site, None))
}

fn normalise_arguments(rewriter: &mut impl Rewriter, term: Term, mut site: Site) -> Term {
    let mut changed: Option<Vec<Term>> = None;
    site.position = site.position.saturating_add(1);
    for index in 0..rewriter.terms().arguments(term).len() {
        let argument = rewriter.terms().arguments(term)[index];
        let normal = normalise(rewriter, argument, site, None);
        let terms = rewriter.terms();
        if normal != argument {
            changed.get_or_insert_with(|| terms.arguments(term).to_vec())[index] = normal;
        }
        site.position = site.position.saturating_add(terms.size(normal));
    }
    let terms = rewriter.terms();
    changed.map_or(term, |arguments| terms.apply(terms.functor(term), &arguments))
}
