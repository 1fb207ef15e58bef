//! Which facts of a deduction are worth a line, and what each line cites. A line applies one
//! axiom or earlier line, at some terms, to other lines.

use copcert_checker::internal::{Head, Id};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{BlockId, Deduction, FactId, Justification, Rewriting};
use super::formulas::Formulas;

/// How many equations one line may apply to a formula that is no equation.
const MAX_REWRITINGS: usize = 3;

/// The lines that are cited, and the facts between them and the citing line.
#[derive(Clone, Default)]
pub struct Grounds {
    pub cited: IndexSet<FactId>,
    pub hidden: IndexSet<FactId>,
}

/// What is said after the statement of a fact.
#[derive(Clone)]
pub enum Explanation {
    Step(Grounds),
    /// The first term, and then each next one with its grounds. The block's elements are general.
    Chain(Id, Vec<(Id, Grounds)>, Option<BlockId>),
    Claim(BlockId),
    Cases(Grounds, Vec<BlockId>),
}

#[derive(Default)]
pub struct Outline {
    pub explanations: FxHashMap<FactId, Explanation>,
    /// By block, its lines, each after those that it needs.
    pub lines: FxHashMap<BlockId, Vec<FactId>>,
    /// How often each line is cited.
    pub citations: FxHashMap<FactId, usize>,
}

struct Editor<'a, 'b> {
    formulas: &'b mut Formulas<'a>,
    deduction: &'b Deduction,
    is_line: Vec<bool>,
    outline: Outline,
    placed: FxHashSet<FactId>,
}

/// How a fact is used.
#[derive(Clone, Copy, Default)]
struct Uses {
    all: usize,
    /// As a link in a chain of equations.
    linked: usize,
    /// As an equation that is applied to another formula, and as that formula.
    applied: usize,
    rewritten: usize,
    /// As a condition of another fact.
    condition: usize,
    is_result: bool,
}

pub fn outline(formulas: &mut Formulas, deduction: &Deduction) -> Outline {
    let (is_line, outline, placed) = Default::default();
    let mut editor = Editor { formulas, deduction, is_line, outline, placed };
    editor.is_line = editor.choose_lines();
    editor.place(deduction.blocks[0].result);
    editor.outline
}

impl Editor<'_, '_> {
    /// A rewriting of one equation to another.
    fn link(&self, fact: FactId) -> Option<Rewriting> {
        let fact = &self.deduction.facts[fact];
        let Justification::Rewritten(rewriting) = fact.justification else { return None };
        let is_equation = self.formulas.store.head(rewriting.template) == Head::Equal;
        (is_equation && self.formulas.is_equation(fact.literal)).then_some(rewriting)
    }

    fn count_uses(&self) -> Vec<Uses> {
        let Deduction { facts, blocks, .. } = self.deduction;
        let mut uses = vec![Uses::default(); facts.len()];
        uses[blocks[0].result] = Uses { all: 1, is_result: true, ..Uses::default() };
        for (id, fact) in facts.iter().enumerate().rev() {
            if uses[id].all == 0 {
                continue;
            }
            let premises = self.deduction.premises(&fact.justification);
            premises.iter().chain(&fact.introductions).for_each(|&it| uses[it].all += 1);
            match (&fact.justification, self.link(id)) {
                (_, Some(link)) => {
                    let store = &self.formulas.store;
                    let sides = store.parts(link.template).iter();
                    let holes = sides.filter(|&&side| store.index_bound(side) > 0).count().max(1);
                    uses[link.equation].all += holes - 1;
                    uses[link.equation].linked += holes;
                    uses[link.before].linked += 1;
                }
                (Justification::Rewritten(rewriting), _) => {
                    uses[rewriting.equation].applied += 1;
                    uses[rewriting.before].rewritten += 1;
                    uses[rewriting.before].condition += 1;
                }
                (Justification::Applied(_, others) | Justification::Combined(others), _) => {
                    let is_definition =
                        |&it: &FactId| matches!(facts[it].justification, Justification::Defined(_));
                    // Where a function chooses, the existence of its value is the condition.
                    let conditions =
                        if others.iter().any(is_definition) { &premises } else { others };
                    conditions.iter().for_each(|&it| uses[it].condition += 1)
                }
                (Justification::Proved(_) | Justification::Cases(..), _) => {
                    premises.iter().for_each(|&it| uses[it].is_result = true)
                }
                _ => {}
            }
        }
        uses
    }

    fn choose_lines(&self) -> Vec<bool> {
        let (facts, uses) = (&self.deduction.facts, self.count_uses());
        let mut is_line: Vec<bool> = Vec::with_capacity(facts.len());
        // Whether a fact is a line or a conjunct of one, and whether it is an instance of that.
        let (mut is_written, mut is_instance) = (Vec::<bool>::new(), Vec::<bool>::new());
        let mut rewritings = Vec::<usize>::new();
        for (id, (fact, uses)) in facts.iter().zip(uses).enumerate() {
            let (written, instance) = match &fact.justification {
                Justification::Conjunct(whole) => (is_written[*whole], is_instance[*whole]),
                Justification::Applied(whole, others) => {
                    (false, is_instance[*whole] && others.is_empty())
                }
                _ => (false, false),
            };
            let is_atom = self.formulas.is_atom(fact.literal.1);
            let is_link = uses.all == 1 && uses.linked == 1;
            let mut in_a_row = 0;
            let line = match &fact.justification {
                Justification::Evident => false,
                _ if uses.is_result => true,
                _ if written || is_link && self.link(id).is_some() => false,
                Justification::Conjunct(_) | Justification::Applied(..) if is_atom => {
                    !(is_link || instance && uses.all == uses.linked + uses.applied)
                }
                Justification::Conjunct(_) | Justification::Applied(..) => uses.condition > 0,
                Justification::Combined(_) => is_atom,
                Justification::Rewritten(rewriting) if self.link(id).is_none() => {
                    in_a_row = rewritings[rewriting.before] + 1;
                    uses.all > 1 || uses.rewritten == 0 || in_a_row >= MAX_REWRITINGS
                }
                _ => true,
            };
            is_line.push(line);
            is_written.push(line || written);
            is_instance.push(line || instance);
            rewritings.push(if line { 0 } else { in_a_row });
        }
        is_line
    }

    fn gather(&mut self, fact: FactId, grounds: &mut Grounds) {
        self.formulas.work += 1;
        if self.is_line[fact] {
            grounds.cited.insert(fact);
        } else if grounds.hidden.insert(fact) {
            for premise in self.deduction.premises(&self.deduction.facts[fact].justification) {
                self.gather(premise, grounds);
            }
        }
    }

    fn grounds(&mut self, premises: &[FactId]) -> Grounds {
        let mut grounds = Grounds::default();
        premises.iter().for_each(|&premise| self.gather(premise, &mut grounds));
        grounds
    }

    /// Follows an equation from one of its sides, inside some surrounding terms.
    fn follow(&mut self, fact: FactId, from: Id, around: &mut Vec<Id>, to: &mut Vec<(Id, FactId)>) {
        match self.link(fact).filter(|_| !self.is_line[fact]) {
            Some(link) => self.follow_link(link, from, around, to),
            None => {
                let sides = self.formulas.store.parts(self.deduction.facts[fact].literal.1);
                let other = if sides[0] == from { sides[1] } else { sides[0] };
                let fill = |term, &context| self.formulas.fill(context, term);
                to.push((around.iter().rev().fold(other, fill), fact));
            }
        }
    }

    fn follow_link(
        &mut self,
        Rewriting { equation, before, template, old, new }: Rewriting,
        from: Id,
        around: &mut Vec<Id>,
        to: &mut Vec<(Id, FactId)>,
    ) {
        let mut sides = [0, 1].map(|side| self.formulas.store.parts(template)[side]);
        if self.formulas.fill(sides[0], new) != from {
            sides.reverse();
        }
        let rewrite = |this: &mut Self, side, from, around: &mut Vec<Id>, to: &mut Vec<_>| {
            if old != new && this.formulas.store.index_bound(side) > 0 {
                around.push(side);
                this.follow(equation, from, around, to);
                around.pop();
            }
        };
        rewrite(self, sides[0], new, around, to);
        let [start, end] = sides.map(|side| self.formulas.fill(side, old));
        if start != end {
            self.follow(before, start, around, to);
        }
        rewrite(self, sides[1], old, around, to);
    }

    fn chain(&mut self, fact: FactId, link: Rewriting) -> Explanation {
        let first = self.formulas.store.parts(self.deduction.facts[fact].literal.1)[0];
        let (mut path, mut terms) = (Vec::new(), IndexSet::from([first]));
        self.follow_link(link, first, &mut Vec::new(), &mut path);
        // A term that comes again ends a detour.
        let mut reasons = Vec::new();
        for (term, reason) in path {
            reasons.push(reason);
            let length = terms.insert_full(term).0;
            terms.truncate(length + 1);
            reasons.truncate(length);
        }
        let grounds = reasons.into_iter().map(|reason| self.grounds(&[reason]));
        let mut links: Vec<_> = terms.into_iter().skip(1).zip(grounds).collect();
        match links.len() {
            1 => Explanation::Step(links.remove(0).1),
            _ => Explanation::Chain(first, links, None),
        }
    }

    fn explain(&mut self, id: FactId) -> Explanation {
        let justification = &self.deduction.facts[id].justification;
        match (justification, self.link(id)) {
            (_, Some(link)) => self.chain(id, link),
            (&Justification::Proved(block), _) => {
                self.condense(block).unwrap_or(Explanation::Claim(block))
            }
            (Justification::Cases(fact, cases), _) => {
                Explanation::Cases(self.grounds(&[*fact]), cases.clone())
            }
            _ => Explanation::Step(self.grounds(&self.deduction.premises(justification))),
        }
    }

    /// A claim needs no block if its proof is one step or one chain.
    fn condense(&mut self, id: BlockId) -> Option<Explanation> {
        let (facts, block) = (&self.deduction.facts, &self.deduction.blocks[id]);
        if let Justification::Proved(_) | Justification::Cases(..) =
            facts[block.result].justification
        {
            return None;
        }
        let is_outside = |fact: &FactId| facts[*fact].block != id;
        let is_fixed = |&it: &FactId| matches!(facts[it].justification, Justification::Fixed(_));
        let explanation = self.explain(block.result);
        let needs = self.needs(block.result, &explanation);
        match explanation {
            Explanation::Step(mut grounds) => {
                grounds
                    .cited
                    .retain(|it| !block.opening.contains(it) && block.supposition != Some(*it));
                grounds.cited.iter().all(is_outside).then_some(Explanation::Step(grounds))
            }
            Explanation::Chain(first, links, _) => (block.opening.iter().all(is_fixed)
                && needs.iter().all(|it| is_outside(it) || is_fixed(it)))
            .then_some(Explanation::Chain(first, links, Some(id))),
            _ => None,
        }
    }

    /// The lines that must come before a fact or inside its explanation.
    fn needs(&self, id: FactId, explanation: &Explanation) -> Vec<FactId> {
        let Deduction { facts, blocks, .. } = self.deduction;
        let mut needs = facts[id].introductions.clone();
        let mut inside = Vec::new();
        match explanation {
            Explanation::Step(grounds) => needs.extend(&grounds.cited),
            Explanation::Chain(_, links, block) => {
                links.iter().for_each(|(_, grounds)| needs.extend(&grounds.cited));
                // The terms on the way are those of the hidden equations.
                let mut pending = vec![block.map_or(id, |block| blocks[block].result)];
                while let Some(fact) = pending.pop() {
                    needs.extend(&facts[fact].introductions);
                    let parts = self.link(fact).into_iter().flat_map(|it| [it.before, it.equation]);
                    pending.extend(parts.filter(|&part| !self.is_line[part]));
                }
            }
            Explanation::Claim(block) => inside.push(*block),
            Explanation::Cases(grounds, cases) => {
                needs.extend(&grounds.cited);
                inside.extend(cases);
            }
        }
        for block in inside.into_iter().map(|block| &blocks[block]) {
            needs.extend(block.opening.iter().chain([&block.result]));
        }
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    fn place(&mut self, fact: FactId) {
        if self.placed.insert(fact) {
            let explanation = self.explain(fact);
            self.needs(fact, &explanation).into_iter().for_each(|need| self.place(need));
            let grounds = match &explanation {
                Explanation::Step(grounds) | Explanation::Cases(grounds, _) => vec![grounds],
                Explanation::Chain(_, links, _) => links.iter().map(|link| &link.1).collect(),
                Explanation::Claim(_) => Vec::new(),
            };
            for &cited in grounds.into_iter().flat_map(|grounds| &grounds.cited) {
                *self.outline.citations.entry(cited).or_default() += 1;
            }
            self.outline.explanations.insert(fact, explanation);
            self.outline.lines.entry(self.deduction.facts[fact].block).or_default().push(fact);
        }
    }
}
