//! Makes a finished proof short and plain, whatever found it.
//!
//! The conjecture is opened by the plain rules, Skolem terms give way to eigenvariables, and
//! detours and repeats go. The work is bounded by a multiple of the proof's size. Like the
//! searches, this is untrusted: if the kernel refuses the result, the given proof is used.

mod census;
mod cuts;
mod inlining;
mod opening;
mod replay;
mod scoped;
mod steps;
mod tree;
mod values;

use copcert_checker::{Certificate, Problem, Refusal, Theorem, check};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lk::{Builder, Id, Step, Store, SymbolId};
use census::Census;
use opening::Opening;
use replay::{Plan, replay};
use tree::Forest;

/// A longer proof gets one round, in which its lemmas stay.
const MOST_STEPS_FOR_ROUNDS: usize = 20_000;
/// A proof longer than this is left as it is.
const MOST_STEPS: usize = 100_000;
const MOST_ROUNDS: usize = 12;
/// The work of one attempt, in nodes: this much for any proof, and more for each node that it has.
const LEAST_WORK: usize = 50_000;
const WORK_PER_NODE: usize = 24;
/// How many symbols are tried one at a time, when they cannot all go.
const MOST_SINGLE_TRIES: usize = 8;

/// A certificate and what the kernel made of it.
pub struct Finished {
    pub theorem: Theorem,
    pub certificate: Certificate,
    /// Whether the kernel refused the shorter proof, which is a bug.
    pub is_fallback: bool,
}

/// Has the kernel check the proof whose last lemma is proved by `steps`.
pub fn finish(
    mut builder: Builder,
    problem: &Problem,
    steps: Vec<Step>,
) -> Result<Finished, Refusal> {
    builder.assumptions.clear();
    let given = builder.add_lemma(Vec::new(), &[], steps);
    let mut is_fallback = false;
    if let Some(forest) = shorten(&mut builder, problem, given) {
        let (steps, axioms) = steps::write(&mut builder, &forest);
        let last = builder.add_lemma(Vec::new(), &[], steps);
        let all = std::mem::replace(&mut builder.used_axioms, axioms.into_iter().collect());
        let certificate = builder.finish(problem, last);
        match check(problem, &certificate) {
            Ok(theorem) => return Ok(Finished { theorem, certificate, is_fallback }),
            Err(_) => (builder.used_axioms, is_fallback) = (all, true),
        }
    }
    let certificate = builder.finish(problem, given);
    Ok(Finished { theorem: check(problem, &certificate)?, certificate, is_fallback })
}

fn shorten(builder: &mut Builder, problem: &Problem, last: u32) -> Option<Forest> {
    let order = builder.lemma_order(last);
    let length: usize = order.iter().map(|&lemma| builder.lemma(lemma).steps.len()).sum();
    (length <= MOST_STEPS).then_some(())?;
    let mut given = steps::read(builder, &order)?;
    let mut opening = Opening::new(builder, problem, &Census::new(builder, &given));
    let mut rename = |id: &mut Id| *id = opening.rename(builder, *id);
    given.nodes.iter_mut().for_each(|node| node.rule.each_id(&mut rename));
    given.claims.iter_mut().flat_map(|claim| &mut claim.sequent).for_each(|(_, id)| rename(id));

    let mut sizes = FxHashMap::default();
    let text = written_size(&builder.store, &given, &mut sizes);
    let work = LEAST_WORK + WORK_PER_NODE * (sizes.len() + 4 * length);
    let mut shortener = Shortener {
        builder,
        opening,
        work,
        most_text: text.saturating_mul(2).saturating_add(10_000),
    };
    let mut best = shortener.round(&given, &Plan::default(), &mut { work })?.0;
    if best.steps() <= MOST_STEPS_FOR_ROUNDS {
        shortener.improve(&mut best);
    }
    Some(best)
}

/// The symbols in all steps, with shared terms written out.
fn written_size(store: &Store, forest: &Forest, sizes: &mut FxHashMap<Id, u64>) -> u64 {
    fn size(store: &Store, id: Id, sizes: &mut FxHashMap<Id, u64>) -> u64 {
        if let Some(&known) = sizes.get(&id) {
            return known;
        }
        let all = store
            .parts(id)
            .iter()
            .map(|&part| size(store, part, sizes))
            .fold(1, u64::saturating_add);
        *sizes.entry(id).or_insert(all)
    }
    let mut total = 0u64;
    for rule in forest.needed_rules() {
        rule.clone().each_id(|id| total = total.saturating_add(size(store, *id, sizes)));
    }
    total
}

struct Shortener<'a> {
    builder: &'a mut Builder,
    opening: Opening,
    work: usize,
    /// Instances of lemmas can be exponentially larger than the lemmas.
    most_text: u64,
}

impl Shortener<'_> {
    fn round(&mut self, forest: &Forest, plan: &Plan, work: &mut usize) -> Option<(Forest, bool)> {
        replay(self.builder, (forest, &self.opening), plan, work)
    }

    /// A round with this plan, and then rounds that tidy up until nothing changes.
    fn attempt(&mut self, forest: &Forest, plan: Plan) -> Option<Forest> {
        let mut work = self.work;
        let (mut forest, mut is_unfinished) =
            self.round(forest, &Plan { removes_cuts: true, ..plan }, &mut work)?;
        for round in 1..=MOST_ROUNDS {
            let is_last = round == MOST_ROUNDS || work < self.work / 2;
            let inlined = if is_last {
                Default::default()
            } else {
                inlining::profitable(self.builder, &forest)
            };
            if !is_unfinished && inlined.is_empty() {
                break;
            }
            let plan = Plan { inlined, removes_cuts: !is_last, ..Plan::default() };
            (forest, is_unfinished) = self.round(&forest, &plan, &mut work)?;
        }
        let text = written_size(&self.builder.store, &forest, &mut FxHashMap::default());
        (text <= self.most_text).then_some(forest)
    }

    fn improve(&mut self, best: &mut Forest) {
        let inlined = inlining::profitable(self.builder, best);
        if let Some(forest) = self.attempt(best, Plan { inlined, ..Plan::default() }) {
            *best = forest;
        }
        let census = Census::new(self.builder, best);
        let all = census.removable(self.builder, &[]);
        if all.is_empty() || self.remove(best, &all) {
            return;
        }
        // An inner symbol keeps those of its formula, so it goes first.
        let singles = census.symbols.iter().rev().filter(|symbol| all.contains(symbol));
        for &symbol in singles.take(if all.len() > 1 { MOST_SINGLE_TRIES } else { 0 }) {
            self.remove(best, &FxHashSet::from_iter([symbol]));
        }
    }

    /// Rids the proof of these symbols, unless that makes it much longer.
    fn remove(&mut self, best: &mut Forest, symbols: &FxHashSet<SymbolId>) -> bool {
        let census = Census::new(self.builder, best);
        let others = census.symbols.iter().filter(|symbol| !symbols.contains(symbol));
        let kept: Vec<Id> =
            others.filter_map(|&it| Some(self.builder.extension(it)?.formula)).collect();
        let removed = &census.removable(self.builder, &kept) & symbols;
        if removed.is_empty() {
            return false;
        }
        let inlined = inlining::mentioning(self.builder, best, &removed);
        let plan = Plan { inlined, ..Plan::default() };
        let Some((spread, _)) = self.round(best, &plan, &mut { self.work }) else { return false };
        let plan = Plan { removed, sides: census.sides, ..Plan::default() };
        let most = best.steps() + best.steps() / 8 + 4;
        let forest = self.attempt(&spread, plan).filter(|forest| forest.steps() <= most);
        forest.map(|forest| *best = forest).is_some()
    }
}
