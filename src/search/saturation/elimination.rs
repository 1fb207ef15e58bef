//! Removes predicates from the input, after Khasidashvili and Korovin, and blocked clauses, after
//! Kiesl, Suda, Seidl, Tompits and Biere.
//!
//! A clause is blocked if all its resolvents on one literal are tautologies. A predicate goes if its
//! resolvents are no more than its clauses. With equations, two atoms that do not unify may still
//! become equal, so one of each pair must have only distinct variables as arguments.

use super::clause::{ClauseId, Place, Rule};
use super::rules::conclude;
use super::store::{ClauseStore, Draft};
use super::workspace::Workspace;
use crate::shared::{Literal, Term, Terms};

/// A predicate with more pairs of opposite literals is left alone.
const MAX_PAIRS: usize = 400;
const ROUNDS: usize = 4;

struct Eliminator<'a> {
    space: &'a mut Workspace,
    clauses: &'a mut ClauseStore,
    /// By functor and sign.
    occurrences: Vec<[Vec<Place>; 2]>,
    /// By clause.
    is_kept: Vec<bool>,
}

/// The clauses that are left.
pub fn eliminate(
    space: &mut Workspace,
    clauses: &mut ClauseStore,
    inputs: &[ClauseId],
) -> Vec<ClauseId> {
    let occurrences = vec![Default::default(); space.terms.functor_count()];
    let mut eliminator =
        Eliminator { is_kept: vec![false; clauses.count()], space, clauses, occurrences };
    inputs.iter().for_each(|&id| eliminator.keep(id));
    for _ in 0..ROUNDS {
        let changes =
            (0..eliminator.occurrences.len()).filter_map(|functor| eliminator.reduce(functor));
        if changes.count() == 0 {
            break;
        }
    }
    (0..).zip(eliminator.is_kept).filter(|&(_, is_kept)| is_kept).map(|(id, _)| id).collect()
}

fn is_flat(terms: &Terms, atom: Term) -> bool {
    let arguments = terms.arguments(atom);
    (0..arguments.len()).all(|at| {
        arguments[at].as_variable().is_some() && !arguments[..at].contains(&arguments[at])
    })
}

impl Eliminator<'_> {
    fn keep(&mut self, clause: ClauseId) {
        self.is_kept.resize(self.clauses.count(), false);
        self.is_kept[clause as usize] = true;
        for (own, literal) in
            self.clauses[clause].literals.iter().zip(0..).filter(|(it, _)| !it.is_equation)
        {
            let lists = &mut self.occurrences[self.space.terms.functor(own.atom) as usize];
            lists[usize::from(own.is_positive)].push(Place { clause, literal, side: 0 });
        }
    }

    /// None if it changes nothing.
    fn reduce(&mut self, functor: usize) -> Option<()> {
        let lists = &mut self.occurrences[functor];
        lists.iter_mut().for_each(|list| list.retain(|place| self.is_kept[place.clause as usize]));
        (lists[0].len().max(1) * lists[1].len().max(1) <= MAX_PAIRS).then_some(())?;
        let [negative, positive] = lists.clone();
        let all = [&negative[..], &positive].concat();
        let mut owners: Vec<ClauseId> = all.iter().map(|place| place.clause).collect();
        owners.sort_unstable();
        owners.dedup();
        (!all.is_empty() && owners.len() == all.len()).then_some(())?;
        let (mut is_blocked, mut resolvents, mut can_go) =
            (vec![true; all.len()], Vec::new(), true);
        for (first, second) in (0..negative.len())
            .flat_map(|first| (negative.len()..all.len()).map(move |second| (first, second)))
        {
            let (rule, mut draft) = (Rule::Resolution(all[first], all[second]), Draft::default());
            let atoms = [first, second].map(|at| self.clauses.literal(all[at]).atom);
            let is_exact = !self.space.has_equations
                || atoms.iter().any(|&atom| is_flat(&self.space.terms, atom));
            let resolves =
                is_exact && conclude(self.space, self.clauses, rule, &mut draft.literals).is_some();
            draft.variables = self.space.renaming.len() as u32;
            if !is_exact || resolves && self.space.tidy(&mut draft.literals) {
                (is_blocked[first], is_blocked[second], can_go) =
                    (false, false, can_go && is_exact);
                resolvents.push((rule, draft));
            }
        }
        let size = |literals: &[Literal]| {
            literals.iter().map(|it| u64::from(self.space.terms.size(it.atom))).sum::<u64>()
        };
        let before: u64 = owners.iter().map(|&id| size(&self.clauses[id].literals)).sum();
        let after: u64 = resolvents.iter().map(|(_, draft)| size(&draft.literals)).sum();
        if can_go && resolvents.len() <= all.len() && after <= 2 * before {
            is_blocked.fill(true);
            for (rule, draft) in resolvents {
                self.space.bindings.reserve(draft.variables);
                let id = self.clauses.add(rule, &draft);
                self.clauses[id].depth = 0;
                self.keep(id);
            }
        }
        let gone = all.iter().zip(&is_blocked).filter(|(_, is_blocked)| **is_blocked);
        gone.for_each(|(place, _)| self.is_kept[place.clause as usize] = false);
        is_blocked.contains(&true).then_some(())
    }
}
