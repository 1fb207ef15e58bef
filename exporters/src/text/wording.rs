//! An outline in words, as numbered lines.

use std::collections::BTreeSet;

use copcert_checker::internal::{Id, Signed};
use rustc_hash::FxHashMap;

use super::deduce::Deduced;
use super::facts::{BlockId, FactId, Justification};
use super::formulas::{Formulas, opposite};
use super::keys::TRUTH;
use super::material::Place;
use super::outline::{Explanation, Grounds, Outline};
use super::{Line, Reason};
use crate::ExportError;
use crate::notation::Notation;

/// How many LK steps a line refers to.
const MAX_STEPS: usize = 40;

type Written<T = ()> = Result<T, ExportError>;

pub struct Author<'a, 'b> {
    formulas: &'b mut Formulas<'a>,
    deduced: &'b Deduced,
    outline: &'b Outline,
    notation: &'b mut Notation,
    lines: Vec<Line>,
    numbers: FxHashMap<FactId, usize>,
    count: usize,
}

pub fn lines(
    formulas: &mut Formulas,
    deduced: &Deduced,
    outline: &Outline,
    notation: &mut Notation,
) -> Written<Vec<Line>> {
    let (lines, numbers, count) = Default::default();
    let mut author = Author { formulas, deduced, outline, notation, lines, numbers, count };
    author.block(0, 0, false)?;
    Ok(author.lines)
}

impl<'b> Author<'_, 'b> {
    fn literal(&self, fact: FactId) -> Signed {
        match self.justification(fact) {
            Justification::Assumed(written) => *written,
            _ => self.deduced.deduction.facts[fact].literal,
        }
    }

    fn justification(&self, fact: FactId) -> &'b Justification {
        &self.deduced.deduction.facts[fact].justification
    }

    fn enter(&mut self, term: Id) -> String {
        self.notation.enter(&self.formulas.store, term, self.formulas.stem(term))
    }

    fn statement(&mut self, facts: &[FactId]) -> Written<String> {
        let literals: Vec<Signed> = facts.iter().map(|&fact| self.literal(fact)).collect();
        match literals == [opposite(self.formulas.truth)] {
            true => Ok("Contradiction".into()),
            false => self.notation.all(&self.formulas.store, &literals),
        }
    }

    /// Adds a line, which has a number if it states facts.
    fn add(&mut self, facts: &[FactId], depth: usize, text: String) -> &mut Line {
        self.count += usize::from(!facts.is_empty());
        self.numbers.extend(facts.iter().map(|&fact| (fact, self.count)));
        let number = (!facts.is_empty()).then_some(self.count);
        let steps = self.steps(facts.iter().copied());
        self.lines.push(Line { depth, number, text, reasons: Vec::new(), steps });
        self.lines.last_mut().expect("it was just added")
    }

    fn steps(&mut self, facts: impl Iterator<Item = FactId>) -> Vec<Place> {
        let mut places = BTreeSet::<Place>::new();
        for fact in facts.take(MAX_STEPS) {
            let key = self.formulas.key(self.literal(fact)).1;
            let sources = self.deduced.sources.get(&key).filter(|_| key != TRUTH);
            places.extend(sources.into_iter().flatten());
        }
        places.into_iter().take(MAX_STEPS).collect()
    }

    /// The axioms come first, and then the lines in order.
    fn reasons(&self, grounds: &Grounds) -> Vec<Reason> {
        let reasons = grounds.cited.iter().map(|&fact| match self.justification(fact) {
            Justification::Axiom(axiom) => Reason::Axiom(*axiom),
            _ => Reason::Line(self.numbers[&fact]),
        });
        reasons.collect::<BTreeSet<Reason>>().into_iter().collect()
    }

    /// Gives the last line its grounds.
    fn support(&mut self, grounds: &Grounds, more: Option<Reason>) {
        let is_axiom = |&it: &FactId| matches!(self.justification(it), Justification::Axiom(_));
        let axioms: Vec<FactId> = grounds.cited.iter().copied().filter(is_axiom).collect();
        let steps = self.steps(axioms.into_iter().chain(grounds.hidden.iter().copied()));
        let mut reasons = self.reasons(grounds);
        reasons.extend(more.or(reasons.is_empty().then_some(Reason::Logic)));
        if let Some(line) = self.lines.last_mut() {
            line.reasons = reasons;
            line.steps.extend(steps);
            line.steps.sort_unstable();
            line.steps.dedup();
        }
    }

    /// A line for each run of fixed elements with the assumptions after it.
    fn opening(&mut self, opening: &[FactId], depth: usize) -> Written {
        let fixed = |this: &Self, fact: &FactId| match this.justification(*fact) {
            Justification::Fixed(term) => Some(*term),
            _ => None,
        };
        let runs = opening.chunk_by(|a, b| fixed(self, a).is_some() || fixed(self, b).is_none());
        for run in runs.collect::<Vec<_>>() {
            let terms: Vec<Id> = run.iter().filter_map(|fact| fixed(self, fact)).collect();
            let names = terms.iter().map(|&term| self.enter(term));
            let names = names.collect::<Vec<_>>().join(", ");
            let assumed = run[terms.len()..].iter().map(|&fact| self.literal(fact));
            let assumed = self.notation.all(&self.formulas.store, &assumed.collect::<Vec<_>>())?;
            let text = match (names.is_empty(), assumed.is_empty()) {
                (true, _) => format!("Assume {assumed}."),
                (_, true) => format!("Fix {names}."),
                _ => format!("Fix {names} and assume {assumed}."),
            };
            self.add(run, depth, text);
        }
        Ok(())
    }

    fn block(&mut self, id: BlockId, mut depth: usize, is_case: bool) -> Written {
        let (deduction, scope) = (&self.deduced.deduction, self.notation.scope());
        let block = &deduction.blocks[id];
        let mut facts = self.outline.lines[&id].clone();
        facts.retain(|&fact| {
            use Justification::{Assumed, Axiom, Fixed};
            !matches!(self.justification(fact), Axiom(_) | Fixed(_) | Assumed(_))
        });
        // What holds without the supposition comes before it, and general claims come first.
        facts.sort_by_key(|&fact| {
            let is_supposed = deduction.facts[fact].hypotheses & block.supposition_bit() != 0;
            let is_later = Some(fact) != block.supposition;
            (fact == block.result, is_supposed, is_later, fact >= deduction.main)
        });
        if is_case {
            let literal = self.literal(block.opening[0]);
            let text = format!("Case {}:", self.notation.all(&self.formulas.store, &[literal])?);
            self.add(&block.opening, depth, text);
            depth += 1;
        } else {
            self.opening(&block.opening, depth)?;
            let is_told = facts.len() < 2 || facts.first().copied() == block.supposition;
            if id == 0 && !block.opening.is_empty() && !is_told {
                let goal = self.notation.all(&self.formulas.store, &[block.goal])?;
                self.add(&[], depth, format!("We show {goal}."));
            }
        }
        // Consequences of one step share its line.
        let simple =
            |&fact: &FactId| match (self.justification(fact), &self.outline.explanations[&fact]) {
                (Justification::Conjunct(_), Explanation::Step(grounds))
                    if fact != block.result =>
                {
                    Some((&grounds.cited, grounds.hidden.last()))
                }
                _ => None,
            };
        // So do the witnesses of nested quantifiers.
        let is_nested = |&outer: &FactId, &inner: &FactId| {
            matches!(self.justification(outer), Justification::Taken(..))
                && matches!(self.justification(inner), Justification::Taken(_, it) if *it == outer)
                && self.outline.citations.get(&outer) == Some(&1)
        };
        let runs =
            facts.chunk_by(|a, b| is_nested(a, b) || simple(a).is_some() && simple(a) == simple(b));
        for run in runs.collect::<Vec<_>>() {
            self.line(run, depth)?;
        }
        self.notation.leave(scope);
        Ok(())
    }

    fn line(&mut self, facts: &[FactId], depth: usize) -> Written {
        match &self.outline.explanations[&facts[0]] {
            Explanation::Step(grounds) => self.step(facts, grounds, depth)?,
            Explanation::Claim(block) => {
                let claim = self.notation.all(&self.formulas.store, &[self.literal(facts[0])])?;
                self.add(facts, depth, format!("Claim: {claim}"));
                self.block(*block, depth + 1, false)?;
            }
            Explanation::Cases(grounds, cases) => {
                let mut numbers = Vec::new();
                for &case in cases {
                    numbers.push(self.count + 1);
                    self.block(case, depth, true)?;
                }
                let text = self.statement(facts)?;
                self.add(facts, depth, text);
                self.support(grounds, Some(Reason::Cases(numbers)));
            }
            Explanation::Chain(first, links, block) => {
                self.chain(facts[0], (*first, links), *block, depth)?
            }
        }
        Ok(())
    }

    fn step(&mut self, facts: &[FactId], grounds: &Grounds, depth: usize) -> Written {
        let literal = self.literal(facts[0]);
        let (text, more) = match *self.justification(facts[0]) {
            Justification::Defined(term) => return self.definition(facts[0], term, depth),
            Justification::Chosen(term) => {
                let name = self.enter(term);
                self.add(facts, depth, format!("Let {name} be any element."));
                return Ok(());
            }
            Justification::Supposed => {
                let denial = self.notation.all(&self.formulas.store, &[literal])?;
                self.add(facts, depth, format!("Suppose, for a contradiction, {denial}."));
                return Ok(());
            }
            Justification::Taken(..) => {
                let mut names = Vec::new();
                for &fact in facts {
                    if let Justification::Taken(term, _) = *self.justification(fact) {
                        names.push(self.enter(term));
                    }
                }
                let last = self.literal(facts[facts.len() - 1]);
                let last = self.notation.all(&self.formulas.store, &[last])?;
                (format!("Take {} with {last}", names.join(", ")), None)
            }
            Justification::Distinct => (self.statement(facts)?, Some(Reason::Distinct)),
            Justification::Unexplained(_) => (self.statement(facts)?, Some(Reason::Certificate)),
            _ => (self.statement(facts)?, None),
        };
        self.add(facts, depth, text);
        self.support(grounds, more);
        Ok(())
    }

    fn definition(&mut self, fact: FactId, term: Id, depth: usize) -> Written {
        let (scope, existential) = (self.notation.scope(), self.literal(fact));
        let parameters = self.formulas.store.parts(term).to_vec().into_iter();
        let parameters = parameters.map(|it| self.enter(it));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        let function = self.notation.show(&self.formulas.store, term)?;
        let value = self.formulas.variable_for(existential.1);
        let name = self.enter(value);
        let body = self.formulas.instance(existential, value);
        let body = self.notation.all(&self.formulas.store, &[self.formulas.stripped(body)])?;
        self.notation.leave(scope);
        let start =
            if parameters.is_empty() { "Let".into() } else { format!("For all {parameters}, let") };
        let text = format!("{start} {function} be some {name} with {body}, if there is one.");
        self.add(&[fact], depth, text);
        Ok(())
    }

    fn chain(
        &mut self,
        fact: FactId,
        (first, links): (Id, &[(Id, Grounds)]),
        block: Option<BlockId>,
        depth: usize,
    ) -> Written {
        let (scope, mut names) = (self.notation.scope(), Vec::new());
        for &fixed in block.iter().flat_map(|&it| &self.deduced.deduction.blocks[it].opening) {
            if let Justification::Fixed(term) = *self.justification(fixed) {
                names.push(self.enter(term));
            }
        }
        let prefix =
            if names.is_empty() { String::new() } else { format!("∀{}. ", names.join(" ")) };
        let start = self.notation.show(&self.formulas.store, first)?;
        let end =
            self.notation.show(&self.formulas.store, links.last().map_or(first, |link| link.0))?;
        self.add(&[fact], depth, format!("{prefix}{start} = {end}, since"));
        self.add(&[], depth + 1, start);
        for (term, grounds) in links {
            let term = self.notation.show(&self.formulas.store, *term)?;
            self.add(&[], depth + 1, format!("= {term}"));
            self.support(grounds, None);
        }
        self.notation.leave(scope);
        Ok(())
    }
}
