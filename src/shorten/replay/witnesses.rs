//! Eigenvariables for Skolem terms.
//!
//! Before the first step that mentions a term, there is a cut on the term's quantified formula.
//! Where that holds, it is opened, and its eigenvariable stands for the term. Where it fails, any
//! value will do, and the old proof ends as soon as it reaches the formula. That short branch is
//! the way to the formula, and a later round hangs the rest of the proof at its end.

use rustc_hash::FxHashMap;

use super::Replay;
use crate::lk::{Head, Side, Step, Store, SymbolId};
use crate::shorten::cuts::Part;
use crate::shorten::tree::{Forest, NodeId, Rule};
use crate::shorten::values::{Frame, Unplaced, WITNESSES};

/// Where a finished forest uses its witnesses. The nodes of a subtree come together, root last.
#[derive(Default)]
pub struct Signposts {
    uses: FxHashMap<SymbolId, Vec<NodeId>>,
    /// For each node, the first of its subtree.
    starts: Vec<NodeId>,
}

impl Signposts {
    pub fn new(store: &Store, forest: &Forest) -> Signposts {
        let mut signposts = Signposts::default();
        for (id, node) in forest.nodes.iter().enumerate() {
            let starts = node.premises.iter().filter_map(|&premise| signposts.starts.get(premise));
            signposts.starts.push(starts.copied().min().unwrap_or(id));
            if let Rule::Witness(_, term) = node.rule
                && let Head::Symbol(symbol) = store.head(term)
            {
                signposts.uses.entry(symbol).or_default().push(id);
            }
        }
        signposts
    }

    /// The position of a subtree that uses the symbol's axiom.
    pub fn towards(&self, symbol: SymbolId, subtrees: &[NodeId]) -> Option<usize> {
        let uses = self.uses.get(&symbol)?;
        subtrees.iter().position(|&root| {
            let first = uses.partition_point(|&node| node < self.starts[root]);
            uses.get(first).is_some_and(|&node| node <= root)
        })
    }
}

impl Replay<'_> {
    /// Follows an old subtree whose first step mentions a Skolem term with no value.
    pub(super) fn place(
        &mut self,
        Unplaced(term): Unplaced,
        at: NodeId,
        frame: Frame,
    ) -> Option<Part> {
        let builder = &mut *self.new.builder;
        let (Head::Symbol(symbol), sort) = (builder.store.head(term), builder.store.sort(term))
        else {
            return None;
        };
        let arbitrary = builder.arbitrary(sort);
        let with_any =
            |replay: &mut Self| replay.visit_with((WITNESSES, &[term], &[arbitrary]), at, frame);
        let Some(&side) = self.plan.sides.get(&symbol).filter(|_| self.sought.is_none()) else {
            return with_any(self);
        };
        let mut formula = match self.values.meaning(builder, term) {
            Ok(existential) => existential,
            Err(outer) => return self.place(outer, at, frame),
        };
        if side == Side::Right {
            let body = builder.store.parts(builder.store.parts(formula)[0])[0];
            formula = builder.store.intern(Head::Forall(sort), &[body]);
        }
        let holds = usize::from(side == Side::Left);
        let next = &mut |replay: &mut Self, premise: usize| {
            if premise == holds {
                return replay.open((side, formula), (WITNESSES, &[term]), at, frame);
            }
            // The way to the formula seldom needs more witnesses, and each would double the work.
            replay.sought = Some(symbol);
            let direct = with_any(replay);
            replay.sought = None;
            direct.or_else(|| with_any(replay))
        };
        let rule = Rule::Plain(Step::Cut(formula));
        let figure = rule.figure(builder, &[]);
        match self.idle_premise(&figure) {
            Some(premise) => next(self, premise),
            None => self.apply(rule, figure, 1 - holds, next),
        }
    }
}
