//! Refutes instances of lemmas as propositional clauses, and writes the refutation as LK.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Side::{Left, Right};
use super::propagation::{Chain, Propagator};
use super::{Builder, Head, Id, InferenceKind, Signed, Step, opposite};
use crate::budget::Deadline;
use crate::shared::sat::{SatLiteral, SatSolver};

/// One of `literals` holds: `closing` refutes a context in which all are on the opposite side.
pub struct GroundClause {
    pub literals: Vec<Signed>,
    pub closing: Vec<Step>,
}

impl Builder {
    /// `s = t` and the literal `before` give that literal with `t` for `s`: at the end of a path
    /// of parts, or else everywhere.
    pub fn rewriting(
        &mut self,
        s: Id,
        t: Id,
        before: Signed,
        path: Option<&[usize]>,
    ) -> GroundClause {
        let sort = self.store.sort(s);
        let hole = self.store.intern(Head::Bound(0, sort), &[]);
        let body = match path {
            Some(path) => self.replace_at(before.1, path, hole),
            None => self.store.rewrite(before.1, |_, id, _| (id == s).then_some(hole)),
        };
        let template = self.store.intern(Head::Forall(sort), &[body]);
        let after = self.instance((before.0, template), t);
        let equation =
            self.store.intern(Head::Equal, &if before.0 == Left { [s, t] } else { [t, s] });
        let literals = vec![(Right, equation), opposite(before), after];
        GroundClause { literals, closing: vec![Step::Substitution(equation, template)] }
    }

    fn replace_at(&mut self, id: Id, path: &[usize], new: Id) -> Id {
        let Some((&index, rest)) = path.split_first() else { return new };
        let mut parts = self.store.parts(id).to_vec();
        parts[index] = self.replace_at(parts[index], rest, new);
        self.store.intern(self.store.head(id), &parts)
    }

    /// Adds reflexivity, symmetry and distinctness, for the equations that occur.
    pub fn add_equality_clauses(&mut self, assumed: &[Signed], clauses: &mut Vec<GroundClause>) {
        let literals = clauses.iter().flat_map(|clause| &clause.literals).chain(assumed);
        let atoms = literals.map(|&(_, atom)| atom);
        let equations: IndexSet<Id, FxBuildHasher> =
            atoms.filter(|&atom| self.store.head(atom) == Head::Equal).collect();
        for &equation in &equations {
            for literal in [(Left, equation), (Right, equation)] {
                if let Some(step) = self.absurdity(literal) {
                    let literals = vec![opposite(literal)];
                    clauses.push(GroundClause { literals, closing: vec![step] });
                }
            }
            let flipped = self.flip(equation);
            if flipped != equation && equations.contains(&flipped) {
                let literals = vec![(Right, equation), (Left, flipped)];
                clauses.push(GroundClause { literals, closing: self.symmetry(equation) });
            }
        }
    }
}

/// A refutation by unit propagation, from the input clauses and then from learnt ones.
struct Resolution {
    propagator: Propagator,
    /// For each learnt clause, the chain that refutes its negation.
    chains: FxHashMap<usize, Chain>,
    conflict: usize,
}

/// The units must not contradict each other.
fn resolve(
    units: &[SatLiteral],
    clauses: &[&[SatLiteral]],
    deadline: &Deadline,
) -> Option<Resolution> {
    let literals = clauses.iter().copied().flatten().chain(units);
    let mut propagator =
        Propagator::new(literals.map(|literal| literal.variable() + 1).max().unwrap_or(0));
    units.iter().for_each(|&unit| propagator.assign(unit, None));
    let mut chains = FxHashMap::default();
    if let Err(conflict) = clauses.iter().try_for_each(|clause| propagator.add(clause.to_vec())) {
        return Some(Resolution { propagator, chains, conflict });
    }
    let mut solver = SatSolver::new(deadline, true);
    units.iter().for_each(|&unit| solver.add_clause(&[unit]));
    clauses.iter().for_each(|clause| solver.add_clause(clause));
    solver.solve(u64::MAX).ok().filter(|&is_satisfiable| !is_satisfiable)?;
    for clause in solver.into_learnt_clauses() {
        deadline.check().ok()?;
        if let Err(conflict) = learn(&mut propagator, clause, &mut chains) {
            return Some(Resolution { propagator, chains, conflict });
        }
    }
    None
}

/// The positions of an unsatisfiable part of the clauses.
pub fn core(clauses: &[&[SatLiteral]], deadline: &Deadline) -> Option<Vec<usize>> {
    let Resolution { propagator, chains, conflict } = resolve(&[], clauses, deadline)?;
    let mut is_used = vec![false; propagator.clauses.len()];
    let mut pending = vec![conflict];
    while let Some(clause) = pending.pop() {
        if !std::mem::replace(&mut is_used[clause], true) {
            let falsified =
                propagator.clauses[clause].iter().filter(|&&literal| propagator.holds(!literal));
            pending.extend(falsified.filter_map(|&literal| propagator.reason(!literal)));
            if let Some(chain) = chains.get(&clause) {
                pending.extend(
                    chain.implied.iter().map(|&(_, reason)| reason).chain([chain.conflict]),
                );
            }
        }
    }
    Some((0..clauses.len().min(is_used.len())).filter(|&clause| is_used[clause]).collect())
}

/// Steps that refute a context with `assumed`.
pub fn refute(
    builder: &mut Builder,
    assumed: &[Signed],
    clauses: &[GroundClause],
    deadline: &Deadline,
) -> Option<Vec<Step>> {
    let members: FxHashSet<&Signed> = assumed.iter().collect();
    if let Some(&(_, atom)) = assumed.iter().find(|&&literal| members.contains(&opposite(literal)))
    {
        return Some(vec![Step::Axiom(atom)]);
    }
    let mut atoms = IndexSet::<Id, FxBuildHasher>::default();
    let mut number = |literals: &[Signed]| -> Vec<SatLiteral> {
        let literal =
            |&(side, atom): &Signed| SatLiteral::new(atoms.insert_full(atom).0, side == Left);
        literals.iter().map(literal).collect()
    };
    let units = number(assumed);
    let numbered: Vec<_> = clauses.iter().map(|clause| number(&clause.literals)).collect();
    let numbered: Vec<&[SatLiteral]> = numbered.iter().map(Vec::as_slice).collect();
    let Resolution { propagator, chains, conflict } = resolve(&units, &numbered, deadline)?;
    let last =
        propagator.explain(conflict, if chains.is_empty() { 0 } else { propagator.height() });
    let (lemmas, unit_lemmas) = Default::default();
    let mut writer =
        Writer { builder, assumed, clauses, atoms, propagator, chains, lemmas, unit_lemmas };
    Some(writer.chain(&last))
}

/// Adds a learnt clause with the chain that refutes its negation.
fn learn(
    propagator: &mut Propagator,
    clause: Vec<SatLiteral>,
    chains: &mut FxHashMap<usize, Chain>,
) -> Result<(), usize> {
    if clause.iter().any(|&literal| propagator.holds(literal)) {
        return Ok(());
    }
    let floor = propagator.height();
    let clause: Vec<_> =
        clause.into_iter().filter(|&literal| !propagator.holds(!literal)).collect();
    clause.iter().for_each(|&literal| propagator.assign(!literal, None));
    let chain = propagator.propagate().err().map(|conflict| propagator.explain(conflict, floor));
    propagator.undo(floor);
    let Some(chain) = chain else { return Ok(()) };
    chains.insert(propagator.clauses.len(), chain);
    propagator.add(clause)
}

struct Writer<'a> {
    builder: &'a mut Builder,
    assumed: &'a [Signed],
    clauses: &'a [GroundClause],
    atoms: IndexSet<Id, FxBuildHasher>,
    propagator: Propagator,
    chains: FxHashMap<usize, Chain>,
    /// Learnt clauses and top-level units are proved once, as lemmas.
    lemmas: FxHashMap<usize, u32>,
    unit_lemmas: FxHashMap<SatLiteral, u32>,
}

impl Writer<'_> {
    fn signed(&self, literal: SatLiteral) -> Signed {
        (if literal.is_positive() { Left } else { Right }, self.atoms[literal.variable()])
    }

    /// One cut for each implied literal. Where it is false, its reason closes the branch.
    fn chain(&mut self, chain: &Chain) -> Vec<Step> {
        let (mut steps, mut later) = (Vec::new(), Vec::new());
        for (position, &(literal, reason)) in chain.implied.iter().enumerate() {
            let is_shared = position < chain.settled && self.propagator.clauses[reason].len() > 1;
            let closing = if is_shared { self.unit(literal, reason) } else { self.closing(reason) };
            steps.push(Step::Cut(self.signed(literal).1));
            if literal.is_positive() { steps.extend(closing) } else { later.push(closing) }
        }
        steps.extend(self.closing(chain.conflict));
        steps.extend(later.into_iter().rev().flatten());
        steps
    }

    fn closing(&mut self, clause: usize) -> Vec<Step> {
        let Some(chain) = self.chains.remove(&clause) else {
            if let Some(&lemma) = self.lemmas.get(&clause) {
                return vec![Step::Lemma(lemma, Vec::new())];
            }
            return self.clauses[clause].closing.clone();
        };
        let lemma = self.lemma(&self.propagator.clauses[clause].clone(), &chain);
        self.lemmas.insert(clause, lemma);
        vec![Step::Lemma(lemma, Vec::new())]
    }

    fn unit(&mut self, literal: SatLiteral, reason: usize) -> Vec<Step> {
        if !self.unit_lemmas.contains_key(&literal) {
            let mut chain = self.propagator.explain(reason, usize::MAX);
            chain.implied.retain(|&(implied, _)| implied != literal);
            let lemma = self.lemma(&[literal], &chain);
            self.unit_lemmas.insert(literal, lemma);
        }
        vec![Step::Lemma(self.unit_lemmas[&literal], Vec::new())]
    }

    fn lemma(&mut self, clause: &[SatLiteral], chain: &Chain) -> u32 {
        let steps = self.chain(chain);
        let negated = clause.iter().map(|&literal| self.signed(!literal));
        let sequent: Vec<Signed> = negated.chain(self.assumed.iter().copied()).collect();
        let lemma = self.builder.add_lemma(Vec::new(), &sequent, steps);
        self.builder.note_inference(lemma, InferenceKind::Resolution)
    }
}
