//! Runs strategies on one core, until one of them settles the facts.
//!
//! Those with a bound on their work go first, one after the other. The rest then take turns.

use rustc_hash::FxHashMap;

use super::progress::Reporter;
use super::start::{Starter, ranked};
use super::strategy::{Selection, Strategy};
use crate::budget::{Deadline, Exhausted};
use crate::learn::{Content, Experience, Model};
use crate::lk::{Builder, Fact, stable_hash};
use crate::premises::Ranking;
use crate::preprocess::{ClauseSet, Form, selection::Selector};
use crate::search::{End, Search, Statistics, finite};
use crate::translate::{Translation, translate};

/// The work for one share in the first round, and in the longest.
const FIRST_TURN: u64 = 10_000;
const LONGEST_TURN: u64 = 500_000;
/// What it costs to set a search up, for each subformula and term of its facts.
const WORK_PER_NODE: u64 = 30;
/// The price of a node rises with their number, since a search among very many seldom pays.
const NODES_PER_SURCHARGE: u64 = 400;
/// No more of one fact count towards that, since premise selection cannot take a fact apart.
const SURCHARGED_NODES_PER_FACT: u64 = 1_000;

pub struct Task<'a> {
    pub facts: &'a [Fact],
    pub strategies: &'a [(Strategy, u64)],
    pub model: Option<&'a Model>,
    /// Those of the facts that are no goals, if they take the place of the model's.
    pub odds: &'a [f32],
    pub seed: u64,
    pub deadline: &'a Deadline,
    /// The work and the memory for all the strategies together.
    pub work: u64,
    pub bytes: usize,
    pub records_experience: bool,
    pub reporter: Option<Reporter<'a>>,
}

pub enum Finding {
    Refuted(Box<Found>),
    /// With a model, if the search makes one.
    Satisfiable(Option<finite::Model>),
    GaveUp,
    Exhausted,
}

pub struct Found {
    pub translation: Translation,
    pub strategy: String,
    pub experience: Option<Experience>,
}

/// One search. Several entries of a schedule may share it, each going on where the last stopped.
struct Slice<'a> {
    strategy: &'a Strategy,
    /// Of the work in a round; none if all its entries are bounded.
    share: Option<u64>,
    /// The work that it has been given, and the most that a bounded entry gives it.
    given: u64,
    bound: u64,
    seed: u64,
    /// By fact; decided at its first turn.
    is_selected: Option<Vec<bool>>,
    /// With the position of its clause set.
    search: Option<(Box<dyn Search>, usize)>,
    /// Work that it may still do. A step that costs more leaves a debt.
    credit: i64,
    is_over: bool,
}

struct Prepared {
    clauses: ClauseSet,
    has_all_facts: bool,
    content: Option<Content>,
}

struct Runner<'a> {
    builder: &'a mut Builder,
    task: &'a Task<'a>,
    model: &'a Model,
    selector: Selector,
    ranking: Option<Ranking>,
    prepared: Vec<Prepared>,
    /// By clause form and the facts selected.
    positions: FxHashMap<(Form, Vec<bool>), usize>,
    statistics: &'a mut Statistics,
    spent: u64,
    has_lost_proof: bool,
}

/// The slices, and for each bounded entry its slice and bound.
fn plan<'a>(task: &Task<'a>) -> (Vec<Slice<'a>>, Vec<(usize, u64)>) {
    let (mut slices, mut bounded) = (Vec::<Slice>::new(), Vec::new());
    let mut twins = FxHashMap::<String, Vec<usize>>::default();
    for (strategy, share) in task.strategies {
        let words = strategy.search_words();
        let name = stable_hash(words.bytes().map(u64::from));
        let twins = twins.entry(words).or_default();
        if twins.last().is_none_or(|&last| slices[last].share.is_some()) {
            let seed = stable_hash([task.seed, name, twins.len() as u64]);
            let (share, given, bound, is_selected, search, credit, is_over) = Default::default();
            twins.push(slices.len());
            slices.push(Slice {
                strategy,
                share,
                given,
                bound,
                seed,
                is_selected,
                search,
                credit,
                is_over,
            });
        }
        let index = twins[twins.len() - 1];
        slices[index].share = strategy.work.is_none().then_some(*share);
        slices[index].bound = slices[index].bound.max(strategy.work.unwrap_or(0));
        bounded.extend(strategy.work.map(|work| (index, work)));
    }
    (slices, bounded)
}

pub fn run(builder: &mut Builder, task: &Task, statistics: &mut Statistics) -> Finding {
    let (mut slices, bounded) = plan(task);
    let selector = Selector::new(&builder.store, task.facts);
    let (ranking, prepared, positions, spent, has_lost_proof) = Default::default();
    let model = task.model.unwrap_or_else(|| Model::built_in());
    let mut runner = Runner {
        builder,
        task,
        model,
        selector,
        ranking,
        prepared,
        positions,
        statistics,
        spent,
        has_lost_proof,
    };
    let finding = runner.all(&mut slices, &bounded).err().unwrap_or(Finding::GaveUp);
    let Runner { spent, statistics, .. } = runner;
    statistics.work += spent;
    let searches: Vec<Box<dyn Search>> =
        slices.into_iter().filter_map(|slice| Some(slice.search?.0)).collect();
    searches.iter().for_each(|search| search.report(statistics));
    // Freeing a long search's memory would delay the answer. Without a thread it is freed here.
    if spent > 20 * LONGEST_TURN {
        let _ = std::thread::Builder::new().spawn(move || drop(searches));
    }
    finding
}

impl From<Exhausted> for Finding {
    fn from(_: Exhausted) -> Finding {
        Finding::Exhausted
    }
}

impl Runner<'_> {
    /// The error is what ends the run early.
    fn all(&mut self, slices: &mut [Slice], bounded: &[(usize, u64)]) -> Result<(), Finding> {
        for &(index, bound) in bounded {
            while slices[index].given < bound && !slices[index].is_over {
                let work = (bound - slices[index].given).min(4 * LONGEST_TURN);
                self.turn(slices, index, work)?;
            }
            if slices[index].share.is_none() && bound == slices[index].bound {
                self.end(&mut slices[index]);
            }
        }
        let mut turn = FIRST_TURN;
        while slices.iter().any(|slice| !slice.is_over) {
            for index in 0..slices.len() {
                if let (Some(share), false) = (slices[index].share, slices[index].is_over) {
                    self.turn(slices, index, turn * share)?;
                }
            }
            turn = (2 * turn).min(LONGEST_TURN);
        }
        Ok(())
    }

    fn end(&mut self, slice: &mut Slice) {
        slice.search.take().inspect(|(search, _)| search.report(self.statistics));
        slice.is_over = true;
    }

    fn turn(&mut self, slices: &mut [Slice], index: usize, work: u64) -> Result<(), Finding> {
        let searches = || slices.iter().filter_map(|slice| slice.search.as_ref());
        if let Some(reporter) = &self.task.reporter {
            reporter.report(&slices[index].strategy.search_words(), || {
                let mut so_far = self.statistics.clone();
                searches().for_each(|(search, _)| search.report(&mut so_far));
                so_far
            });
        }
        self.task.deadline.check()?;
        if self.spent > self.task.work {
            return Err(Finding::Exhausted);
        }
        let (bytes, slice) = (self.task.bytes / searches().count().max(1), &mut slices[index]);
        (slice.credit, slice.given) = (slice.credit + work as i64, slice.given + work);
        self.set_up(slice)?;
        let Some((search, position)) = slice.search.as_mut().filter(|_| slice.credit > 0) else {
            return Ok(());
        };
        let mut budget = self.task.deadline.budget(slice.credit as u64);
        budget.bytes = bytes;
        let end = search.run(&mut budget);
        slice.credit -= budget.spent() as i64;
        self.spent += budget.spent();
        let Prepared { clauses, has_all_facts, .. } = &self.prepared[*position];
        // After a lost proof, one of the two searches is wrong.
        let is_complete = *has_all_facts && clauses.is_complete && !self.has_lost_proof;
        match end {
            Err(Exhausted) => return Ok(()),
            Ok(End::Refuted) => {
                if let Some(found) = self.found(search.as_mut(), *position, slice.strategy) {
                    return Err(Finding::Refuted(Box::new(found)));
                }
                self.task.deadline.check()?;
                self.statistics.lost_proofs += 1;
                self.has_lost_proof = true;
            }
            Ok(End::Satisfiable) => match search.model() {
                None if !is_complete => {}
                model => return Err(Finding::Satisfiable(model)),
            },
            Ok(End::GaveUp) => {}
        }
        self.end(slice);
        Ok(())
    }

    /// A slice pays for its search before it gets one, so on a large problem the cheap ones go first.
    fn set_up(&mut self, slice: &mut Slice) -> Result<(), Exhausted> {
        let is_selected = slice.is_selected.get_or_insert_with(|| {
            let is_selected = match slice.strategy.selection {
                Some(Selection::Sine(sine)) => self.selector.select(sine),
                Some(Selection::Best(count)) => {
                    ranked(&mut self.ranking, self.builder, self.task, self.model).select(count)
                }
                None => vec![true; self.task.facts.len()],
            };
            let sizes = self.selector.sizes.iter().zip(&is_selected);
            let sizes = sizes.filter(|(_, is_selected)| **is_selected).map(|(&size, _)| size);
            let surcharged: u64 =
                sizes.clone().map(|size| size.min(SURCHARGED_NODES_PER_FACT)).sum();
            let price = WORK_PER_NODE + surcharged / NODES_PER_SURCHARGE;
            slice.credit -= (sizes.sum::<u64>() * price) as i64;
            is_selected
        });
        if slice.search.is_none() && slice.credit > 0 {
            self.spent += slice.given - slice.credit as u64;
            let position = self.prepare((slice.strategy.form(), std::mem::take(is_selected)))?;
            let Prepared { clauses, content, .. } = &mut self.prepared[position];
            let (builder, model, ranking, seed) =
                (&mut *self.builder, self.model, &mut self.ranking, slice.seed);
            let starter =
                Starter { builder, clauses, content, model, task: self.task, ranking, seed };
            slice.search = Some((starter.start(&slice.strategy.calculus), position));
        }
        Ok(())
    }

    fn prepare(&mut self, key: (Form, Vec<bool>)) -> Result<usize, Exhausted> {
        let facts = self.task.facts;
        if let Some(&position) = self.positions.get(&key) {
            return Ok(position);
        }
        let selected: Vec<Fact> = facts
            .iter()
            .zip(&key.1)
            .filter(|(_, is_selected)| **is_selected)
            .map(|(fact, _)| *fact)
            .collect();
        let clauses = ClauseSet::new(self.builder, &selected, key.0, self.task.deadline)?;
        self.prepared.push(Prepared {
            clauses,
            has_all_facts: selected.len() == facts.len(),
            content: None,
        });
        self.positions.insert(key, self.prepared.len() - 1);
        Ok(self.prepared.len() - 1)
    }

    fn found(
        &mut self,
        search: &mut dyn Search,
        position: usize,
        strategy: &Strategy,
    ) -> Option<Found> {
        let (Prepared { clauses, content, .. }, mut refutation) =
            (&mut self.prepared[position], search.refutation());
        let translation = translate(self.builder, clauses, &mut refutation, self.task.deadline)?;
        let experience = (self.task.records_experience && strategy.form() != Form::Nonclausal)
            .then(|| {
                let content = content.get_or_insert_with(|| Content::new(self.builder, clauses));
                let ranking = ranked(&mut self.ranking, self.builder, self.task, self.model);
                Experience::new(
                    self.builder,
                    (clauses, content),
                    ranking,
                    &mut refutation,
                    &translation,
                )
            });
        Some(Found { translation, strategy: strategy.search_words(), experience })
    }
}
