//! A growing set of propositional clauses with an assignment that satisfies them.
//!
//! Most new clauses are satisfied by a few local flips. The SAT solver is called when they fail.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::sat::{SatLiteral, SatSolver};
use crate::budget::Deadline;

const CONFLICTS_PER_CALL: u64 = 2000;

pub struct Assignment {
    literals: Vec<SatLiteral>,
    /// Clause `n` is `bounds[n]..bounds[n + 1]`.
    bounds: Vec<u32>,
    table: HashTable<u32>,
    /// Each clause is listed under one true literal, unless it is in `unsatisfied`.
    supported: Vec<Vec<u32>>,
    unsatisfied: Vec<u32>,
    values: Vec<bool>,
    solver: SatSolver,
    /// Work that local flips may still use before the solver is asked again.
    credit: i64,
    pub work: u64,
}

/// The clauses have no model.
pub struct Unsatisfiable;

fn clause<'a>(literals: &'a [SatLiteral], bounds: &[u32], number: u32) -> &'a [SatLiteral] {
    &literals[bounds[number as usize] as usize..bounds[number as usize + 1] as usize]
}

impl Assignment {
    pub fn new(deadline: &Deadline) -> Assignment {
        Assignment {
            literals: Vec::new(),
            bounds: vec![0],
            table: HashTable::new(),
            supported: Vec::new(),
            unsatisfied: Vec::new(),
            values: Vec::new(),
            solver: SatSolver::new(deadline, false),
            credit: 0,
            work: 0,
        }
    }

    pub fn clause_count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn clause(&self, number: u32) -> &[SatLiteral] {
        clause(&self.literals, &self.bounds, number)
    }

    pub fn bytes(&self) -> usize {
        16 * self.literals.len() + 100 * self.clause_count() + 250 * self.values.len()
    }

    pub fn add_variable(&mut self, value: bool) -> usize {
        self.values.push(value);
        self.supported.extend([Vec::new(), Vec::new()]);
        self.values.len() - 1
    }

    pub fn holds(&self, literal: SatLiteral) -> bool {
        self.values[literal.variable()] == literal.is_positive()
    }

    /// Whether the clause is new and no tautology. It is left sorted.
    pub fn add(&mut self, literals: &mut Vec<SatLiteral>) -> bool {
        literals.sort_unstable();
        literals.dedup();
        let key = FxBuildHasher.hash_one(&literals[..]);
        self.work += 4;
        if literals.windows(2).any(|pair| pair[0] == !pair[1])
            || self.table.find(key, |&known| self.clause(known) == &literals[..]).is_some()
        {
            return false;
        }
        let number = self.clause_count() as u32;
        self.literals.extend(&*literals);
        self.bounds.push(self.literals.len() as u32);
        self.table.insert_unique(key, number, |&known| {
            FxBuildHasher.hash_one(clause(&self.literals, &self.bounds, known))
        });
        self.solver.add_clause(literals);
        self.support(number);
        self.work += 40;
        true
    }

    fn support(&mut self, number: u32) {
        self.work += 2;
        match self.clause(number).iter().find(|&&literal| self.holds(literal)) {
            Some(&literal) => self.supported[literal.0 as usize].push(number),
            None => self.unsatisfied.push(number),
        }
    }

    fn make_true(&mut self, literal: SatLiteral) {
        self.values[literal.variable()] = literal.is_positive();
        let mut orphans = std::mem::take(&mut self.supported[(!literal).0 as usize]);
        orphans.drain(..).for_each(|number| self.support(number));
        self.supported[(!literal).0 as usize] = orphans;
    }

    /// Makes the assignment satisfy all clauses, unless the solver gives up for now.
    pub fn repair(&mut self, random: &mut fastrand::Rng) -> Result<(), Unsatisfiable> {
        // Flipping may cost about as much as a call of the solver, before that call is made.
        let (start, allowance) =
            (self.work, 200 + self.values.len() as u64 + self.credit.max(0) as u64);
        while self.work - start < allowance {
            let Some(number) = self.unsatisfied.pop() else { return Ok(()) };
            let literals = self.clause(number);
            if !literals.iter().any(|&literal| self.holds(literal)) {
                let is_free = |literal: &&SatLiteral| {
                    self.solver.forced(literal.variable()) != Some(!literal.is_positive())
                };
                let breaks = |literal: &&SatLiteral| self.supported[(!**literal).0 as usize].len();
                let noise = if random.u8(..4) == 0 { 0 } else { usize::MAX };
                let choice = literals
                    .iter()
                    .filter(is_free)
                    .min_by_key(|literal| (breaks(literal).min(noise), random.u16(..)));
                let Some(&literal) = choice else { return Err(Unsatisfiable) };
                self.work += 2 * literals.len() as u64;
                self.make_true(literal);
            }
            self.support(number);
        }
        self.solve()
    }

    pub fn solve(&mut self) -> Result<(), Unsatisfiable> {
        let before = self.solver.work();
        let answer = self.solver.solve(CONFLICTS_PER_CALL);
        let cost = self.solver.work() - before + 4 * self.values.len() as u64;
        (self.credit, self.work) = (cost as i64 / 4, self.work + cost);
        match answer {
            Ok(false) => return Err(Unsatisfiable),
            Ok(true) => {
                let changed = (0..self.values.len())
                    .filter(|&variable| self.solver.value(variable) != self.values[variable]);
                let changed: Vec<usize> = changed.collect();
                changed.iter().for_each(|&variable| self.values[variable] ^= true);
                for variable in changed {
                    self.make_true(SatLiteral::new(variable, self.values[variable]));
                }
                std::mem::take(&mut self.unsatisfied)
                    .into_iter()
                    .for_each(|number| self.support(number));
            }
            Err(_) => {}
        }
        Ok(())
    }

    pub fn is_satisfied(&self) -> bool {
        self.unsatisfied.is_empty()
    }
}
