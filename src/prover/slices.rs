//! Runs strategies in turns on one core, until one of them settles the facts.

use rustc_hash::FxHashMap;

use super::progress::Reporter;
use super::start::Starter;
use super::strategy::Strategy;
use crate::budget::{Deadline, Exhausted};
use crate::learn::{Content, Experience, Model};
use crate::lk::{Builder, Fact};
use crate::preprocess::{ClauseSet, Form, selection::Selector};
use crate::search::{End, Search, Statistics};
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
    Satisfiable,
    GaveUp,
    Exhausted,
}

pub struct Found {
    pub translation: Translation,
    pub strategy: String,
    pub experience: Option<Experience>,
}

struct Slice<'a> {
    strategy: &'a Strategy,
    share: u64,
    seed: u64,
    /// By fact; decided at its first turn.
    is_selected: Option<Vec<bool>>,
    /// With the position of its clause set.
    search: Option<(Box<dyn Search>, usize)>,
    /// Work that it may still do. A step that costs more leaves a debt.
    credit: i64,
}

struct Prepared {
    clauses: ClauseSet,
    has_all_facts: bool,
    content: Option<Content>,
}

struct Runner<'a> {
    builder: &'a mut Builder,
    task: &'a Task<'a>,
    selector: Selector,
    prepared: Vec<Prepared>,
    /// By clause form and the facts selected.
    positions: FxHashMap<(Form, Vec<bool>), usize>,
}

pub fn run(builder: &mut Builder, task: &Task, statistics: &mut Statistics) -> Finding {
    let slices = task.strategies.iter().zip(0..).map(|((strategy, share), index)| {
        let seed = crate::lk::stable_hash([task.seed, index]);
        Slice { strategy, share: *share, seed, is_selected: None, search: None, credit: 0 }
    });
    let mut slices: Vec<Slice> = slices.collect();
    let selector = Selector::new(&builder.store, task.facts);
    let mut runner =
        Runner { builder, task, selector, prepared: Vec::new(), positions: FxHashMap::default() };
    let mut spent = 0;
    let finding = runner.rounds(&mut slices, &mut spent, statistics).unwrap_or(Finding::Exhausted);
    let searches: Vec<Box<dyn Search>> =
        slices.into_iter().filter_map(|slice| Some(slice.search?.0)).collect();
    searches.iter().for_each(|search| search.report(statistics));
    // Freeing a long search's memory would delay the answer. Without a thread it is freed here.
    if spent > 20 * LONGEST_TURN {
        let _ = std::thread::Builder::new().spawn(move || drop(searches));
    }
    finding
}

impl Runner<'_> {
    fn rounds(
        &mut self,
        slices: &mut Vec<Slice>,
        spent: &mut u64,
        statistics: &mut Statistics,
    ) -> Result<Finding, Exhausted> {
        let (mut turn, mut index, mut has_lost_proof) = (FIRST_TURN, 0, false);
        while !slices.is_empty() {
            if index == slices.len() {
                (turn, index) = ((2 * turn).min(LONGEST_TURN), 0);
            }
            if let Some(reporter) = &self.task.reporter {
                reporter.report(slices[index].strategy, || {
                    let mut so_far = statistics.clone();
                    let searches = slices.iter().filter_map(|slice| slice.search.as_ref());
                    searches.for_each(|(search, _)| search.report(&mut so_far));
                    so_far
                });
            }
            self.task.deadline.check()?;
            if *spent > self.task.work {
                return Err(Exhausted);
            }
            let bytes = self.task.bytes / slices.len();
            let slice = &mut slices[index];
            slice.credit += (turn * slice.share) as i64;
            self.set_up(slice)?;
            let Some((search, position)) = slice.search.as_mut().filter(|_| slice.credit > 0)
            else {
                index += 1;
                continue;
            };
            let mut budget = self.task.deadline.budget(slice.credit as u64);
            budget.bytes = bytes;
            let end = search.run(&mut budget);
            slice.credit -= budget.spent() as i64;
            *spent += budget.spent();
            let Ok(end) = end else {
                index += 1;
                continue;
            };
            let Prepared { clauses, has_all_facts, .. } = &self.prepared[*position];
            // After a lost proof, one of the two searches is wrong.
            let is_complete = *has_all_facts && clauses.is_complete && !has_lost_proof;
            match end {
                End::Refuted => match self.found(search.as_mut(), *position, slice.strategy) {
                    Some(found) => return Ok(Finding::Refuted(Box::new(found))),
                    None => {
                        self.task.deadline.check()?;
                        (statistics.lost_proofs, has_lost_proof) =
                            (statistics.lost_proofs + 1, true);
                    }
                },
                End::Satisfiable if is_complete => return Ok(Finding::Satisfiable),
                End::Satisfiable | End::GaveUp => {}
            }
            search.report(statistics);
            slices.remove(index);
        }
        Ok(Finding::GaveUp)
    }

    /// A slice pays for its search before it gets one, so on a large problem the cheap ones go first.
    fn set_up(&mut self, slice: &mut Slice) -> Result<(), Exhausted> {
        let is_selected = slice.is_selected.get_or_insert_with(|| {
            let is_selected = match slice.strategy.selection {
                Some(sine) => self.selector.select(sine),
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
            let position = self.prepare((slice.strategy.form(), std::mem::take(is_selected)))?;
            let Prepared { clauses, content, .. } = &mut self.prepared[position];
            let Task { model, deadline, records_experience, .. } = *self.task;
            let (builder, seed) = (&mut *self.builder, slice.seed);
            let starter =
                Starter { builder, clauses, content, model, deadline, records_experience, seed };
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
                Experience::new(content, &refutation, &translation)
            });
        Some(Found { translation, strategy: strategy.to_string(), experience })
    }
}
