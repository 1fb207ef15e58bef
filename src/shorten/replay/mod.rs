//! One round: the old trees are followed from the root, and only what is needed is written again.
//!
//! A branch ends as soon as it is contradictory. A step is left out if one of its premises adds
//! nothing new, or is proved without what it adds.

mod claims;
mod witnesses;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cuts::{Joiner, Part};
use super::opening::Opening;
use super::scoped::Scoped;
use super::tree::{Claim, Figure, Forest, NodeId, Rule, instance};
use super::values::{Frame, Unplaced, Values};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Head, Id, Side, Signed, Step, SymbolId, opposite};
use witnesses::Signposts;

/// The stack holds the recursion along a branch with this many formulas.
const MOST_DEPTH: usize = 30_000;

/// What a round is to do besides.
#[derive(Default)]
pub struct Plan {
    /// The claims whose proofs are written out where they are used.
    pub inlined: FxHashSet<usize>,
    /// Skolem symbols that give way to eigenvariables, and defined ones to their formulas.
    pub removed: FxHashSet<SymbolId>,
    pub sides: FxHashMap<SymbolId, Side>,
    pub removes_cuts: bool,
}

struct Replay<'a> {
    old: &'a Forest,
    plan: &'a Plan,
    opening: &'a Opening,
    inputs: FxHashSet<Signed>,
    new: Joiner<'a>,
    values: Values<'a>,
    context: Scoped<Signed, ()>,
    /// The eigenvariables with which formulas of the context have been opened.
    opened: Scoped<Signed, Vec<Id>>,
    /// For an old claim: the new one, and the old positions of its variables.
    claims: FxHashMap<u32, (u32, Vec<usize>)>,
    /// The same by what a claim says, so that nothing is proved twice.
    by_statement: FxHashMap<Id, (u32, Vec<usize>)>,
    signposts: Signposts,
    /// While the way to this symbol's formula is sought, no other Skolem term gets an
    /// eigenvariable, and a branch that needs one fails.
    sought: Option<SymbolId>,
    most_work: usize,
}

/// Proves premise number so-and-so of a step, whose formulas are in the context.
type Continuation<'a, 'b> = &'b mut dyn FnMut(&mut Replay<'a>, usize) -> Option<Part>;

/// The new forest and whether it needs another round, unless the work runs out.
pub fn replay(
    builder: &mut Builder,
    (old, opening): (&Forest, &Opening),
    plan: &Plan,
    work: &mut usize,
) -> Option<(Forest, bool)> {
    let (context, opened, claims, by_statement, forest) = Default::default();
    let signposts = match plan.removed.is_empty() {
        true => Signposts::default(),
        false => Signposts::new(&builder.store, old),
    };
    let mut replay = Replay {
        old,
        plan,
        opening,
        inputs: opening.inputs.iter().copied().collect(),
        new: Joiner { builder, forest, removes_cuts: plan.removes_cuts, has_removed_cut: false },
        values: Values::new(&opening.variables, &plan.removed),
        context,
        opened,
        claims,
        by_statement,
        signposts,
        sought: None,
        most_work: *work,
    };
    let outcome = replay.whole();
    *work = work.saturating_sub(replay.values.work);
    outcome.map(|()| (replay.new.forest, replay.new.has_removed_cut))
}

impl<'a> Replay<'a> {
    fn whole(&mut self) -> Option<()> {
        let Opening { inputs, steps, .. } = self.opening;
        let mut closing = self.assume(inputs).1;
        let mut added = Vec::new();
        for (rule, formulas) in steps {
            if let Some((signed, variables)) = rule.opening() {
                self.opened.insert(signed, variables.to_vec());
            }
            let (new, found) = self.assume(formulas);
            closing = closing.or(found);
            added.push(new);
        }
        let mut needed = self.old.needed();
        let last = &self.old.claims[needed.pop()?];
        let mut part = match closing {
            Some(step) => self.leaf(step),
            None => {
                needed.retain(|claim| !self.plan.inlined.contains(claim));
                needed.into_iter().try_for_each(|claim| self.claim(claim))?;
                let frame = self.values.frame(&[], &[]);
                self.visit(last.root, frame)?
            }
        };
        for ((rule, _), added) in steps.iter().zip(added).rev() {
            let premise = part.discharge(&added);
            part = match premise.sites.is_empty() {
                true => premise.part,
                false => {
                    let principal = rule.figure(self.new.builder, &[]).principal;
                    self.new.join(rule.clone(), &principal, vec![premise])
                }
            };
        }
        let axioms = self.axioms(&part);
        self.new.forest.claims.push(Claim { root: part.root, axioms, ..Claim::default() });
        Some(())
    }

    /// Adds formulas to the context. Gives those that are new, and a step that refutes one.
    fn assume(&mut self, formulas: &[Signed]) -> (Vec<Signed>, Option<Step>) {
        let mut new = formulas.to_vec();
        new.retain(|&signed| self.context.insert(signed, ()));
        let store = &self.new.builder.store;
        let closing = new.iter().find_map(|&signed| match store.head(signed.1) {
            _ if self.context.has(opposite(signed)) => Some(Step::Axiom(signed.1)),
            Head::And | Head::Or if store.parts(signed.1).is_empty() => {
                let is_false = matches!(view::view(store, signed), View::Disjunction(_));
                is_false.then(|| view::split(store, signed))
            }
            _ => self.new.builder.absurdity(signed),
        });
        (new, closing)
    }

    fn leaf(&mut self, step: Step) -> Part {
        let rule = Rule::Plain(step);
        let principal = rule.figure(self.new.builder, &[]).principal;
        self.new.join(rule, &principal, Vec::new())
    }

    /// A proof of the context that follows an old subtree.
    fn visit(&mut self, mut at: NodeId, frame: Frame) -> Option<Part> {
        loop {
            self.values.work += 4;
            (self.values.work < self.most_work && self.context.height() < MOST_DEPTH)
                .then_some(())?;
            let node = &self.old.nodes[at];
            let rule = match self.translate(&node.rule, frame) {
                Ok(rule) => rule,
                Err(term) => return self.place(term, at, frame),
            };
            let is_inlined =
                matches!(node.rule, Rule::Plain(Step::Lemma(old, _)) if self.is_inlined(old));
            match &rule {
                Rule::Assign(variables, _) if variables.is_empty() => at = node.premises[0],
                Rule::Assign(variables, terms) => {
                    return self.visit_with((frame, variables, terms), node.premises[0], frame);
                }
                Rule::Plain(Step::Lemma(index, terms)) if is_inlined => {
                    let (claim, inner) =
                        (&self.old.claims[*index as usize], self.values.frame(&[], &[]));
                    return self.visit_with((inner, &claim.variables, terms), claim.root, inner);
                }
                _ if rule.has_eigenvariables() => {
                    let (signed, old) = rule.opening()?;
                    return self.open(signed, (frame, old), node.premises[0], frame);
                }
                _ => {
                    let figure = rule.figure(self.new.builder, &self.new.forest.claims);
                    if let Some(premise) = self.idle_premise(&figure) {
                        at = node.premises[premise];
                        continue;
                    }
                    if matches!(node.rule, Rule::Witness(_, term) if self.values.is_removed(self.new.builder, term))
                    {
                        return None;
                    }
                    let first = self
                        .sought
                        .and_then(|symbol| self.signposts.towards(symbol, &node.premises));
                    let next = &mut |replay: &mut Self, premise: usize| {
                        replay.visit(node.premises[premise], frame)
                    };
                    return self.apply(rule, figure, first.unwrap_or(0), next);
                }
            }
        }
    }

    fn is_inlined(&self, claim: u32) -> bool {
        self.plan.inlined.contains(&(claim as usize))
    }

    fn visit_with(
        &mut self,
        (owner, old, new): (Frame, &[Id], &[Id]),
        at: NodeId,
        frame: Frame,
    ) -> Option<Part> {
        let height = self.values.known.height();
        self.values.assign(owner, old, new);
        let part = self.visit(at, frame);
        self.values.known.truncate(height);
        part
    }

    /// The rule on the new formulas. Its eigenvariables are still the old ones.
    fn translate(&mut self, old: &Rule, frame: Frame) -> Result<Rule, Unplaced> {
        let mut rule = match old {
            Rule::Plain(Step::Lemma(index, terms)) if !self.is_inlined(*index) => {
                let (claim, kept) = &self.claims[index];
                Rule::Plain(Step::Lemma(*claim, kept.iter().map(|&at| terms[at]).collect()))
            }
            _ => old.clone(),
        };
        let (mut outcome, mut wanted) =
            (Ok(()), if old.has_eigenvariables() { 1 } else { usize::MAX });
        rule.each_id(|id| {
            if outcome.is_ok() && wanted > 0 {
                outcome = self.values.of(self.new.builder, frame, *id).map(|value| *id = value);
                wanted -= 1;
            }
        });
        outcome.map(|()| rule)
    }

    fn idle_premise(&self, figure: &Figure) -> Option<usize> {
        figure.premises.iter().position(|added| added.iter().all(|&it| self.context.has(it)))
    }

    /// The premise at `first` is tried first, in the hope that its proof does for the conclusion.
    fn apply(
        &mut self,
        rule: Rule,
        figure: Figure,
        first: usize,
        next: Continuation<'a, '_>,
    ) -> Option<Part> {
        let count = figure.premises.len();
        self.values.work += figure.principal.len() + count;
        let mut above = Vec::with_capacity(count);
        for position in (first..count).chain(0..first) {
            let height = self.context.height();
            let (new, closing) = self.assume(&figure.premises[position]);
            let part = match closing {
                Some(step) => Some(self.leaf(step)),
                None => next(self, position),
            };
            self.context.truncate(height);
            match part.map(|part| part.discharge(&new)) {
                Some(premise) if premise.sites.is_empty() => return Some(premise.part),
                premise => above.push(premise),
            }
        }
        above.rotate_right(first);
        let above = above.into_iter().collect::<Option<_>>()?;
        Some(self.new.join(rule, &figure.principal, above))
    }

    /// Opens an existential signed formula, unless this branch has done so. Its eigenvariables
    /// are the values of `old` in the subtree.
    fn open(
        &mut self,
        mut signed: Signed,
        (owner, old): (Frame, &[Id]),
        at: NodeId,
        frame: Frame,
    ) -> Option<Part> {
        let (builder, mut new) = (&mut *self.new.builder, Vec::new());
        while let Some(known) =
            self.opened.get(signed).filter(|it| new.len() + it.len() <= old.len())
        {
            signed = instance(builder, signed, known);
            new.extend(known);
        }
        if new.len() == old.len() {
            return self.visit_with((owner, old, &new), at, frame);
        }
        let fresh = |&term: &Id| builder.fresh_variable(builder.store.sort(term));
        let fresh: Vec<Id> = old[new.len()..].iter().map(fresh).collect();
        new.extend(&fresh);
        let rule = Rule::Plain(view::open(&builder.store, signed, fresh.clone()));
        let (figure, height) = (rule.figure(builder, &[]), self.opened.height());
        self.opened.insert(signed, fresh);
        let part = self.apply(rule, figure, 0, &mut |replay, _| {
            replay.visit_with((owner, old, &new), at, frame)
        });
        self.opened.truncate(height);
        part
    }
}
