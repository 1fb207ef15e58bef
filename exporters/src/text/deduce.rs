//! From a certificate and a choice of its lemmas to a deduction.

use copcert_checker::internal::Side::Left;
use copcert_checker::internal::{Head, Signed};
use rustc_hash::FxHashMap;

use super::facts::{Deduction, FactId, Justification};
use super::formulas::{Formulas, opposite};
use super::instances::Collector;
use super::knowledge::Knowledge;
use super::lemmas::{Claim, Claims, Survey};
use super::material::{Material, Sources};
use super::opening::Opening;
use super::reasoner::{Aim, Reasoner};
use super::symbols::Symbols;

pub struct Deduced {
    pub deduction: Deduction,
    pub sources: Sources,
}

/// Opens the theorem, with the certificate's Skolem constants where it has them.
fn open_theorem(formulas: &mut Formulas) -> Opening {
    let (checked, mut constants) = (formulas.checked, FxHashMap::default());
    for (extension, _) in checked.extensions.iter().filter(|(it, _)| it.variables.is_empty()) {
        let term = formulas.store.intern(Head::Symbol(extension.symbol), &[]);
        if formulas.skolem(term).is_some() {
            let existential = formulas.meaning(extension, &[]);
            constants.entry(formulas.key((Left, existential)).1).or_insert(term);
        }
    }
    let goal =
        checked.conjecture.map_or(opposite(formulas.truth), |it| formulas.literal((Left, it)));
    Opening::new(formulas, goal, |formulas, goal| {
        let constant = constants.get(&formulas.key(goal).1).copied();
        Some(constant.unwrap_or_else(|| formulas.variable_for(goal.1)))
    })
}

/// Past the work `limit`, what is left has no more explanation than the axioms that it rests on.
pub fn deduce(
    formulas: &mut Formulas,
    survey: &Survey,
    stated: Vec<bool>,
    limit: usize,
) -> Deduced {
    let opening = open_theorem(formulas);
    let (mut claims, mut sources) = (Claims::new(formulas, stated, &opening), Sources::default());
    let mut symbols = Symbols::new(claims.fixed.clone());
    let mut materials: Vec<Option<Material>> = Vec::new();
    // That of the theorem comes first, and each brings more claims.
    while materials.len() <= claims.all.len() {
        let collector = Collector::new(formulas, &mut claims, (survey, &mut sources), &opening);
        let material = collector.collect(materials.len().checked_sub(1), limit / 2);
        material.iter().for_each(|material| symbols.define_for(formulas, material));
        materials.push(material);
    }
    claims.all.values().for_each(|claim| symbols.define(formulas, claim.statement.1, true));

    let mut reasoner = Reasoner::new(Knowledge::new(formulas, &mut symbols));
    reasoner.limit = limit;
    let mut writer = Writer::new(reasoner, survey, opening);
    let mut order: Vec<usize> = (0..claims.all.len()).collect();
    order.sort_by_key(|&index| claims.all[index].lemma);
    for index in order {
        let fact = writer.claim(&claims.all[index], materials[index + 1].as_ref());
        writer.proved.insert(index, fact);
    }
    let deduction = writer.theorem(materials[0].as_ref());
    Deduced { deduction, sources }
}

struct Writer<'a, 'b> {
    reasoner: Reasoner<'a, 'b>,
    survey: &'b Survey,
    theorem: Aim,
    /// The denial of the theorem's goal.
    supposition: FactId,
    axioms: Vec<FactId>,
    proved: FxHashMap<usize, FactId>,
}

impl<'a, 'b> Writer<'a, 'b> {
    fn new(mut reasoner: Reasoner<'a, 'b>, survey: &'b Survey, opening: Opening) -> Self {
        reasoner.enter(opening.goal);
        let truth = reasoner.knowledge.formulas.truth;
        let evident = reasoner.knowledge.derive(truth, Justification::Evident);
        let theorem = reasoner.open(opening, Vec::new());
        let is_absurd = theorem.goal == opposite(truth);
        let supposition = if is_absurd { evident } else { reasoner.supposition(theorem.goal) };
        let knowledge = &mut reasoner.knowledge;
        for function in knowledge.symbols.functions.clone().into_values() {
            let fact =
                knowledge.record(function.existential, Justification::Defined(function.term));
            knowledge.defined.insert(function.term, fact);
        }
        let axioms = knowledge.formulas.checked.axioms.iter().enumerate().map(|(index, axiom)| {
            let literal = knowledge.formulas.literal((Left, axiom.formula));
            knowledge.record(literal, Justification::Axiom(index))
        });
        let axioms = axioms.collect();
        Writer { reasoner, survey, theorem, supposition, axioms, proved: FxHashMap::default() }
    }

    fn recall(&mut self, material: &Material) {
        self.reasoner.consider(material);
        let axioms = material.axioms.iter().map(|&axiom| self.axioms[axiom]);
        let claims = material.claims.iter().map(|claim| self.proved[claim]);
        axioms.chain(claims).for_each(|fact| self.reasoner.knowledge.learn(fact));
    }

    fn unexplained(&mut self, literal: Signed, lemma: usize) -> FactId {
        let knowledge = &mut self.reasoner.knowledge;
        let axioms = self.survey.support(lemma).into_iter().map(|axiom| self.axioms[axiom]);
        let mut premises: Vec<FactId> = axioms.collect();
        premises.extend(&knowledge.deduction.blocks[0].opening);
        if literal != self.theorem.goal || lemma + 1 < knowledge.formulas.checked.lemmas.len() {
            premises.push(self.supposition);
            premises.extend(knowledge.defined.values());
        }
        knowledge.record(literal, Justification::Unexplained(premises))
    }

    /// Tries to prove something, and then comes back to the opening of the theorem.
    fn attempt(&mut self, prove: impl FnOnce(&mut Self) -> Option<FactId>) -> Option<FactId> {
        let knowledge = &self.reasoner.knowledge;
        let (mark, contradiction) = (knowledge.mark(), knowledge.contradiction);
        let fact = prove(self);
        let knowledge = &mut self.reasoner.knowledge;
        knowledge.undo(mark);
        (knowledge.block, knowledge.contradiction) = (0, contradiction);
        fact
    }

    fn claim(&mut self, claim: &Claim, material: Option<&Material>) -> FactId {
        let proved = [false, true].into_iter().find_map(|is_supposed| {
            self.attempt(|this| {
                let material = material?;
                this.recall(material);
                if is_supposed {
                    this.reasoner.deny(&this.theorem, this.supposition);
                }
                if let Some(&known) = this.reasoner.knowledge.known.get(&claim.statement) {
                    return Some(known);
                }
                let reasoner = &mut this.reasoner;
                let block = reasoner.enter(claim.statement)?;
                let opening = reasoner.opening(claim.statement);
                let aim = reasoner.open(opening, Vec::new());
                reasoner.focus(material, &aim)?;
                let result = reasoner.establish(&aim)?;
                reasoner.finish(result);
                reasoner.knowledge.block = 0;
                Some(reasoner.knowledge.record(claim.statement, Justification::Proved(block)))
            })
        });
        proved.unwrap_or_else(|| self.unexplained(claim.statement, claim.lemma))
    }

    fn theorem(mut self, material: Option<&Material>) -> Deduction {
        let deduction = &mut self.reasoner.knowledge.deduction;
        deduction.main = deduction.facts.len();
        let result = self.attempt(|this| {
            this.recall(material?);
            this.reasoner.focus(material?, &this.theorem)?;
            this.reasoner.establish(&this.theorem)
        });
        let last = self.reasoner.knowledge.formulas.checked.lemmas.len() - 1;
        let result = result.unwrap_or_else(|| self.unexplained(self.theorem.goal, last));
        self.reasoner.finish(result);
        self.reasoner.knowledge.deduction
    }
}
