//! A SAT solver that tells what follows, and from which clauses. It only guides the reasoner.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use copcert_checker::internal::{Id, Side, Signed};
use rustc_hash::FxHashMap;

use super::material::Clause;

/// Conflicts in all questions about one claim. A harder claim has no short argument.
const MAX_CONFLICTS: usize = 20_000;
/// A larger core is not made minimal, which takes a question for each clause.
const MAX_MINIMISED: usize = 1_500;

struct Counter(usize);

impl Callbacks for Counter {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 += usize::from(matches!(kind, ClauseKind::Learnt));
    }

    fn stop(&self) -> bool {
        self.0 > MAX_CONFLICTS
    }
}

pub struct Oracle {
    solver: Solver<Counter>,
    variables: FxHashMap<Id, Lit>,
    /// By clause, what switches it on.
    selectors: Vec<Lit>,
}

impl Oracle {
    pub fn new(clauses: &[Clause]) -> Oracle {
        let solver = Solver::new(SolverOpts::default(), Counter(0));
        let mut oracle = Oracle { solver, variables: FxHashMap::default(), selectors: Vec::new() };
        for clause in clauses {
            let selector = Lit::new(oracle.solver.new_var_default(), true);
            let mut literals: Vec<Lit> = clause.literals.iter().map(|&it| oracle.lit(it)).collect();
            literals.push(!selector);
            oracle.solver.add_clause_reuse(&mut literals);
            oracle.selectors.push(selector);
        }
        oracle
    }

    fn lit(&mut self, (side, formula): Signed) -> Lit {
        let entry = self.variables.entry(formula);
        let lit = *entry.or_insert_with(|| Lit::new(self.solver.new_var_default(), true));
        if side == Side::Left { lit } else { !lit }
    }

    /// Those of the clauses that contradict the literals, if they do.
    pub fn core(&mut self, literals: &[Signed], clauses: &[usize]) -> Option<Vec<usize>> {
        let mut assumed: Vec<Lit> = literals.iter().map(|&it| self.lit(it)).collect();
        assumed.extend(clauses.iter().map(|&clause| self.selectors[clause]));
        (self.solver.solve_limited(&assumed) == lbool::FALSE).then(|| {
            let is_used =
                |&it: &usize| self.solver.unsat_core_contains_var(self.selectors[it].var());
            clauses.iter().copied().filter(is_used).collect()
        })
    }

    /// A core from which no clause can be dropped, if `questions` are left for finding that out.
    pub fn minimal_core(
        &mut self,
        literals: &[Signed],
        clauses: &[usize],
        questions: &mut usize,
    ) -> Option<Vec<usize>> {
        let mut core = self.core(literals, clauses)?;
        if core.len() <= MAX_MINIMISED.min(*questions) {
            *questions -= core.len();
            for clause in core.clone().into_iter().rev() {
                let rest: Vec<usize> = core.iter().copied().filter(|&it| it != clause).collect();
                if rest.len() < core.len() {
                    core = self.core(literals, &rest).unwrap_or(core);
                }
            }
        }
        Some(core)
    }
}
