//! What to try when forward reasoning has come to a halt.

use copcert_checker::internal::Side::Left;
use copcert_checker::internal::{Head, Signed};

use super::facts::{FactId, Justification};
use super::formulas::{Shape, opposite};
use super::knowledge::Mark;
use super::material::Rule;
use super::reasoner::{Aim, Reasoner};

/// How many ideas are compared at one halt.
const MAX_CANDIDATES: usize = 16;
/// How many clauses are as hard to read as one more idea.
const HALT_COST: usize = 6;

pub enum Decision {
    Claim(Signed),
    /// On the open parts of a clause.
    Cases(usize),
    /// On whether a formula holds.
    Dichotomy(Signed),
    Suppose,
}

struct Split {
    /// The clauses that the cases need, each for itself.
    cost: usize,
    /// Whether no case needs another idea.
    is_final: bool,
    decision: Decision,
}

impl Reasoner<'_, '_> {
    /// Looks at what would follow from some literals, and forgets it again.
    fn imagine<T>(
        &mut self,
        (literals, goal): (&[Signed], Signed),
        look: impl FnOnce(&mut Self, Mark, Option<FactId>) -> T,
    ) -> T {
        let mark = self.knowledge.mark();
        literals.iter().for_each(|&it| _ = self.knowledge.derive(it, Justification::Evident));
        let end = self.knowledge.propagate(goal);
        let seen = look(self, mark, end);
        self.knowledge.undo(mark);
        self.knowledge.deduction.facts.truncate(mark.facts);
        seen
    }

    /// The disjunctions that are known but not yet decided.
    fn undecided(&mut self, core: &[usize]) -> Vec<usize> {
        let mut clauses = core.to_vec();
        clauses.retain(|&clause| {
            self.knowledge.clauses[clause].rule == Rule::Alternatives
                && self.knowledge.open_positions(clause).is_some_and(|open| open.first() > Some(&0))
        });
        clauses
    }

    /// The parts of a disjunction, with inner disjunctions taken apart.
    fn leaves(&mut self, clause: usize) -> Vec<Signed> {
        let (mut pending, mut leaves) = (self.alternatives(clause), Vec::new());
        pending.reverse();
        while let Some(literal) = pending.pop().filter(|_| leaves.len() < 4 * MAX_CANDIDATES) {
            leaves.push(literal);
            if let (true, Shape::Any(parts)) =
                (self.knowledge.is_open(literal), self.knowledge.formulas.shape(literal))
            {
                let is_iff = self.knowledge.formulas.store.head(literal.1) == Head::Iff;
                leaves.truncate(leaves.len() - usize::from(!is_iff));
                pending.extend(parts.into_iter().rev().filter(|_| !is_iff));
                self.knowledge.formulas.work += 1;
            }
            if self.knowledge.formulas.work > self.limit {
                break;
            }
        }
        leaves
    }

    /// The first of these claims that is new and can be proved here.
    fn provable(&mut self, mut claims: Vec<Signed>) -> Option<Signed> {
        claims.retain(|&claim| {
            let is_new = self.knowledge.is_open(claim) && !self.pending.contains(&claim);
            is_new && self.knowledge.is_speakable(claim.1)
        });
        claims.into_iter().take(MAX_CANDIDATES).find(|&it| self.core([opposite(it)]).is_some())
    }

    pub fn decide(&mut self, aim: &Aim) -> Option<Decision> {
        let core = self.core(aim.denials())?;
        let is_direct = aim.goal != self.knowledge.absurdity();
        let undecided = self.undecided(&core);
        // A universal statement that the core would refute with a witness is better proved.
        let witnessed = core.iter().filter(|&&clause| self.knowledge.element(clause).is_some());
        let universal: Vec<Signed> =
            witnessed.map(|&clause| self.knowledge.clauses[clause].literals[0]).collect();
        let (mut wanted, mut is_near) = (Vec::new(), false);
        if is_direct {
            let denials: Vec<Signed> = aim.denials().collect();
            (wanted, is_near) = self.imagine((&denials, aim.goal), |this, mark, end| {
                let failing = this.knowledge.known.keys().skip(mark.known).map(|&it| opposite(it));
                let mut wanted: Vec<Signed> = failing.filter(|it| universal.contains(it)).collect();
                let is_near = end.is_some();
                for clause in this.undecided(&core).into_iter().take(MAX_CANDIDATES) {
                    if !undecided.contains(&clause) && !is_near {
                        wanted.extend(this.leaves(clause).into_iter().map(opposite));
                    }
                }
                (wanted, is_near)
            });
        }
        for &clause in undecided.iter().take(MAX_CANDIDATES) {
            let conditions = self.leaves(clause).into_iter().map(opposite);
            wanted.extend(conditions.filter(|condition| universal.contains(condition)));
        }
        if let Some(claim) = self.provable(wanted) {
            return Some(Decision::Claim(claim));
        }
        let mut splits = Vec::new();
        let mut atoms = Vec::new();
        for clause in undecided.into_iter().take(MAX_CANDIDATES) {
            let parts = self.alternatives(clause);
            splits.push(self.split(aim, &parts, Decision::Cases(clause)));
            atoms.extend(parts.into_iter().map(|(_, formula)| formula));
        }
        atoms.retain(|&formula| self.knowledge.formulas.is_atom(formula));
        atoms.sort_unstable();
        atoms.dedup();
        for literal in atoms.into_iter().take(MAX_CANDIDATES).map(|atom| (Left, atom)) {
            let parts = [literal, opposite(literal)];
            let is_goal = literal.1 == aim.goal.1;
            let decision = if is_goal { Decision::Suppose } else { Decision::Dichotomy(literal) };
            splits.push(self.split(aim, &parts, decision));
        }
        let splits = splits.into_iter().filter(|split| split.is_final || !is_near);
        match splits.min_by_key(|split| split.cost) {
            Some(split) => return Some(split.decision),
            None if is_direct => return Some(Decision::Suppose),
            None => {}
        }
        // The certificate reasons about something that is neither known nor refuted.
        let open = core.iter().flat_map(|&clause| self.knowledge.clauses[clause].literals.clone());
        let open: Vec<Signed> = universal.into_iter().chain(open).collect();
        let is_fit = |&it: &Signed| self.knowledge.is_open(it) && self.knowledge.is_speakable(it.1);
        open.into_iter().find(is_fit).map(Decision::Claim)
    }

    /// Estimates a proof by cases. If one case is absurd at once and another is not, it is better
    /// to rule that one out.
    fn split(&mut self, aim: &Aim, parts: &[Signed], cases: Decision) -> Split {
        let (mut cost, mut is_final, mut refuted) = (0, true, None);
        for &part in parts {
            let core = self.core(aim.denials().chain([part]));
            cost += core.map_or(self.knowledge.clauses.len(), |core| core.len());
            self.imagine((&[part], aim.goal), |this, _, end| {
                is_final &= end.is_some();
                cost += if end.is_some() { 0 } else { HALT_COST };
                if end.is_some() && end == this.knowledge.contradiction {
                    refuted.get_or_insert(part);
                }
            });
        }
        let claim = refuted.filter(|_| !is_final).map(|part| Decision::Claim(opposite(part)));
        Split { cost, is_final, decision: claim.unwrap_or(cases) }
    }
}
