//! Proves a claim from its instances as a person would: forward while that goes, then by a
//! smaller claim or by cases, and by contradiction only if it must.

use copcert_checker::internal::Side::Left;
use copcert_checker::internal::{Head, Id, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::decisions::Decision;
use super::facts::{Block, BlockId, FactId, Justification, MAX_LEVELS};
use super::formulas::{Shape, opposite};
use super::keys::Key;
use super::knowledge::{Knowledge, Mark};
use super::material::Material;
use super::opening::{Move, Opening};
use super::oracle::Oracle;

/// How often the proof of one claim may come to a halt and need an idea.
const MAX_DECISIONS: usize = 400;
/// How many clauses of all claims are tested for being needless.
const MAX_QUESTIONS: usize = 20_000;

/// A goal, and the goals that it serves, each with the assumptions that led on from it.
#[derive(Clone)]
pub struct Aim {
    pub goal: Signed,
    pub outer: Vec<(Signed, Vec<FactId>)>,
}

impl Aim {
    pub fn denials(&self) -> impl Iterator<Item = Signed> {
        self.outer.iter().map(|(goal, _)| *goal).chain([self.goal]).map(opposite)
    }
}

pub struct Reasoner<'a, 'b> {
    pub knowledge: Knowledge<'a, 'b>,
    /// The work at which it gives up.
    pub limit: usize,
    oracle: Oracle,
    questions: usize,
    witnesses: FxHashMap<Key, Vec<Id>>,
    decisions: usize,
    /// Whether what is known is contradictory. A claim then has to be worked at all the same.
    is_refuting: bool,
    /// The claims that are being proved, which must not be claimed again.
    pub pending: Vec<Signed>,
}

impl<'a, 'b> Reasoner<'a, 'b> {
    pub fn new(knowledge: Knowledge<'a, 'b>) -> Self {
        let (witnesses, pending, is_refuting) = Default::default();
        Reasoner {
            knowledge,
            limit: 0,
            oracle: Oracle::new(&[]),
            questions: MAX_QUESTIONS,
            witnesses,
            decisions: 0,
            is_refuting,
            pending,
        }
    }

    /// Starts a block. It is the present one until it is left.
    pub fn enter(&mut self, goal: Signed) -> Option<BlockId> {
        let Knowledge { deduction, block, .. } = &mut self.knowledge;
        let level = deduction.blocks.get(*block).map_or(0, |outer| outer.level + 1);
        if level >= MAX_LEVELS {
            return None;
        }
        *block = deduction.blocks.len();
        let (opening, supposition) = Default::default();
        deduction.blocks.push(Block { level, opening, goal, supposition, result: 0 });
        Some(*block)
    }

    fn block(&mut self) -> &mut Block {
        &mut self.knowledge.deduction.blocks[self.knowledge.block]
    }

    fn assume(&mut self, (literal, written): (Signed, Signed)) -> FactId {
        let fact = self.knowledge.derive(literal, Justification::Assumed(written));
        self.block().opening.push(fact);
        fact
    }

    pub fn open(&mut self, opening: Opening, mut outer: Vec<(Signed, Vec<FactId>)>) -> Aim {
        for (goal, reduction) in opening.moves {
            let assumed = match reduction {
                Move::Assume(literals) => literals.into_iter().map(|it| self.assume(it)).collect(),
                Move::Fix(term) => {
                    let truth = self.knowledge.formulas.truth;
                    let fact = self.knowledge.record(truth, Justification::Fixed(term));
                    self.knowledge.introduce(term, fact);
                    self.block().opening.push(fact);
                    Vec::new()
                }
            };
            outer.push((goal, assumed));
        }
        self.block().goal = opening.goal;
        Aim { goal: opening.goal, outer }
    }

    /// Opens a claim with those of its witnesses that are still new.
    pub fn opening(&mut self, claim: Signed) -> Opening {
        let Knowledge { formulas, symbols, introduced, .. } = &mut self.knowledge;
        Opening::new(formulas, claim, |formulas, goal| {
            let term = *self.witnesses.get(&formulas.key(goal).1)?.first()?;
            let is_new = !introduced.contains_key(&term);
            (is_new && symbols.function(formulas, term).is_none()).then_some(term)
        })
    }

    pub fn supposition(&mut self, goal: Signed) -> FactId {
        let fact = self.block().supposition;
        let fact =
            fact.unwrap_or_else(|| self.knowledge.record(opposite(goal), Justification::Supposed));
        *self.block().supposition.insert(fact)
    }

    /// Learns that the goal fails, and with it those that it serves.
    pub fn deny(&mut self, aim: &Aim, mut denial: FactId) {
        self.knowledge.learn(denial);
        for (goal, assumed) in aim.outer.iter().rev() {
            let premises = [&assumed[..], &[denial]].concat();
            denial = self.knowledge.derive(opposite(*goal), Justification::Combined(premises));
        }
    }

    /// What is known, and more.
    fn literals(&self, more: impl IntoIterator<Item = Signed>) -> Vec<Signed> {
        self.knowledge.known.keys().copied().chain(more).collect()
    }

    /// Once an element is introduced, the clause that would make it a witness has had its say.
    fn usable(&self) -> Vec<usize> {
        let Knowledge { clauses, introduced, .. } = &self.knowledge;
        let is_spent =
            |it| self.knowledge.element(it).is_some_and(|it| introduced.contains_key(&it));
        (0..clauses.len()).filter(|&clause| !is_spent(clause)).collect()
    }

    pub fn core(&mut self, more: impl IntoIterator<Item = Signed>) -> Option<Vec<usize>> {
        let (literals, usable) = (self.literals(more), self.usable());
        self.knowledge.formulas.work += literals.len() + usable.len();
        self.oracle.core(&literals, &usable)
    }

    /// Starts on a claim or the theorem.
    pub fn consider(&mut self, material: &Material) {
        self.knowledge.adopt(Vec::new());
        (self.witnesses, self.decisions) = (material.witnesses.clone(), 0);
        self.pending.clear();
    }

    /// Keeps only the clauses that the aim needs. It fails if they do not suffice.
    pub fn focus(&mut self, material: &Material, aim: &Aim) -> Option<()> {
        if self.knowledge.contradiction.is_some() {
            return Some(());
        }
        self.knowledge.clauses = material.clauses.clone();
        let (literals, usable) = (self.literals(aim.denials()), self.usable());
        let core =
            Oracle::new(&material.clauses).minimal_core(&literals, &usable, &mut self.questions);
        self.knowledge.clauses.clear();
        let clauses: Vec<_> = core?.into_iter().map(|it| material.clauses[it].clone()).collect();
        self.oracle = Oracle::new(&clauses);
        self.knowledge.adopt(clauses);
        let all = 0..self.knowledge.clauses.len();
        let witnesses: FxHashSet<Id> = all.filter_map(|it| self.knowledge.element(it)).collect();
        for (_, formula) in self.knowledge.clauses.clone().into_iter().flat_map(|it| it.literals) {
            for term in self.knowledge.symbols.mentions(self.knowledge.formulas, formula).iter() {
                let Knowledge { introduced, defined, .. } = &self.knowledge;
                let is_known = introduced.contains_key(term) || defined.contains_key(term);
                if !is_known && !witnesses.contains(term) {
                    self.knowledge.choose(*term);
                }
            }
        }
        Some(())
    }

    /// Gives a fact that is the goal or a contradiction.
    pub fn establish(&mut self, aim: &Aim) -> Option<FactId> {
        let was_refuting = self.is_refuting;
        let result = self.pursue(aim);
        self.is_refuting = was_refuting;
        result
    }

    fn pursue(&mut self, aim: &Aim) -> Option<FactId> {
        let absurd = Aim { goal: self.knowledge.absurdity(), outer: Vec::new() };
        let mut aim = aim;
        loop {
            if let Some(end) = self.knowledge.propagate(aim.goal) {
                return Some(end);
            }
            self.decisions += 1;
            if self.decisions > MAX_DECISIONS || self.knowledge.formulas.work > self.limit {
                return None;
            }
            if !self.is_refuting && self.core([]).is_some() {
                (aim, self.is_refuting) = (&absurd, true);
            }
            if let Some(&denial) = self.knowledge.known.get(&opposite(aim.goal))
                && !aim.outer.is_empty()
            {
                self.deny(aim, denial);
                aim = &absurd;
            } else if let Shape::All(parts) = self.knowledge.formulas.shape(aim.goal) {
                return self.establish_each(aim, &parts);
            } else {
                match self.decide(aim)? {
                    Decision::Claim(claim) => self.claim(claim, Vec::new())?,
                    Decision::Cases(clause) => {
                        let parts = self.alternatives(clause);
                        let disjunction = self.disjunction(clause, &parts);
                        return self.cases(aim, disjunction, &parts);
                    }
                    Decision::Dichotomy(literal) => {
                        let evident = self.knowledge.known[&self.knowledge.formulas.truth];
                        return self.cases(aim, evident, &[literal, opposite(literal)]);
                    }
                    Decision::Suppose => {
                        let supposition = self.supposition(aim.goal);
                        self.deny(aim, supposition);
                        aim = &absurd;
                    }
                }
            }
        }
    }

    fn establish_each(&mut self, aim: &Aim, parts: &[Signed]) -> Option<FactId> {
        let outer = [&aim.outer[..], &[(aim.goal, Vec::new())]].concat();
        for &part in parts {
            if !self.knowledge.known.contains_key(&part) {
                self.claim(part, outer.clone())?;
            }
            if let Some(end) = self.knowledge.propagate(aim.goal) {
                return Some(end);
            }
        }
        let premises = parts.iter().map(|part| self.knowledge.known[part]).collect();
        Some(self.knowledge.record(aim.goal, Justification::Combined(premises)))
    }

    /// Ends the present block with a result, and tells whether that needs the block's hypotheses.
    pub fn finish(&mut self, mut result: FactId) -> bool {
        let (absurdity, hypotheses) =
            (self.knowledge.absurdity(), self.knowledge.hypotheses(result));
        let fact = &self.knowledge.deduction.facts[result];
        let (literal, is_inside) = (fact.literal, fact.block == self.knowledge.block);
        let is_given =
            !is_inside || self.knowledge.deduction.premises(&fact.justification).is_empty();
        let is_taken = matches!(fact.justification, Justification::Taken(..));
        let is_supposed = hypotheses & self.block().supposition_bit() != 0;
        if let Some(supposition) = self.block().supposition.filter(|_| is_supposed)
            && literal != absurdity
        {
            let both = Justification::Combined(vec![supposition, result]);
            result = self.knowledge.record(absurdity, both);
        } else if is_given || is_taken {
            result = self.knowledge.record(literal, Justification::Combined(vec![result]));
        }
        self.block().result = result;
        hypotheses >= self.block().opening_bit()
    }

    /// Leaves a block. If it had no need of its hypotheses, its facts become those of the outer
    /// block, and it gives its result.
    fn leave(&mut self, result: FactId, outer: BlockId, mark: Mark) -> Option<FactId> {
        let (inner, is_needed) = (self.knowledge.block, self.finish(result));
        let (literal, goal) = (self.knowledge.deduction.facts[result].literal, self.block().goal);
        let is_same_goal = goal == self.knowledge.deduction.blocks[outer].goal;
        self.knowledge.block = outer;
        self.knowledge.undo(mark);
        if is_needed || literal != self.knowledge.absurdity() && !is_same_goal {
            return None;
        }
        let facts = self.knowledge.deduction.facts[mark.facts..].iter_mut();
        facts.filter(|fact| fact.block == inner).for_each(|fact| fact.block = outer);
        Some(result)
    }

    fn claim(&mut self, claim: Signed, outer: Vec<(Signed, Vec<FactId>)>) -> Option<()> {
        let (mark, around) = (self.knowledge.mark(), self.knowledge.block);
        let block = self.enter(claim)?;
        let opening = self.opening(claim);
        let (aim, height) = (self.open(opening, outer), self.pending.len());
        self.pending.extend(aim.denials().map(opposite));
        let result = self.establish(&aim)?;
        self.pending.truncate(height);
        match self.leave(result, around, mark) {
            Some(result) => self.knowledge.learn(result),
            None => _ = self.knowledge.derive(claim, Justification::Proved(block)),
        }
        Some(())
    }

    pub fn alternatives(&mut self, clause: usize) -> Vec<Signed> {
        let open = self.knowledge.open_positions(clause).unwrap_or_default();
        open.into_iter().map(|at| self.knowledge.clauses[clause].literals[at]).collect()
    }

    /// The fact that one of the open parts of a clause holds.
    fn disjunction(&mut self, clause: usize, parts: &[Signed]) -> FactId {
        let knowledge = &mut self.knowledge;
        let whole = knowledge.known[&opposite(knowledge.clauses[clause].literals[0])];
        let formulas: Vec<Id> = parts.iter().map(|&it| knowledge.formulas.unsigned(it)).collect();
        let disjunction = (Left, knowledge.formulas.joined(Head::Or, &formulas));
        let others = knowledge.side_premises(clause, None);
        match knowledge.deduction.facts[whole].literal == disjunction {
            true => whole,
            false => knowledge.record(disjunction, Justification::Applied(whole, others)),
        }
    }

    fn cases(&mut self, aim: &Aim, disjunction: FactId, parts: &[Signed]) -> Option<FactId> {
        let (mut blocks, mut conclusion) = (Vec::new(), self.knowledge.absurdity());
        for &part in parts {
            let (mark, around) = (self.knowledge.mark(), self.knowledge.block);
            blocks.push(self.enter(aim.goal)?);
            self.assume((part, part));
            let result = self.establish(aim)?;
            let is_supposed = self.knowledge.hypotheses(result) >= self.block().supposition_bit();
            if is_supposed || self.knowledge.deduction.facts[result].literal == aim.goal {
                conclusion = aim.goal;
            }
            if let Some(result) = self.leave(result, around, mark) {
                return Some(result);
            }
        }
        Some(self.knowledge.record(conclusion, Justification::Cases(disjunction, blocks)))
    }
}
