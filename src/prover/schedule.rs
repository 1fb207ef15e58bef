//! The default schedule, and how jobs share one.

use rustc_hash::FxHashMap;

use super::Strategy;
use super::kind::Kind;
use crate::learn::Model;

/// A strategy, and its share of the work if it has no bound.
type Entry = (Strategy, u64);

/// These run beside the tuned ones, each for its part of the work. They are complete.
const COMPLETE: [(&str, u64); 2] = [("superposition,precedence=frequent", 40), ("clausal", 100)];
/// These too: they are quick on the small goals of tactics, of which training has few.
const GOAL_DIRECTED: [(&str, u64); 2] = [("clausal,conj,cut=rex", 40), (SAT, 40)];
/// On a ground problem it gets as much work as all the tuned ones, which are better at counting.
const SAT: &str = "clausal,conj,sat";
/// Most false conjectures have a countermodel that takes a moment to find.
const FINITE: (&str, u64) = ("finite", 30);
const GUIDED: (&str, u64) = ("clausal,conj,cut=rex,bayes", 30);
/// A trained model ranks a large problem's premises so well that the best of them are like a small
/// problem. So the general strategies run, each on the next of these numbers of premises.
const SLICES: [usize; 8] = [32, 96, 48, 160, 64, 24, 256, 128];
/// When the tuned list has ended, so many of its strategies go on in turns.
const LASTING: usize = 10;

/// Its name, and the bounded strategies that `bench/tune.py` chose for it.
fn tuned(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Equational => ("equational", include_str!("schedules/equational.txt")),
        Kind::Encoded => ("encoded", include_str!("schedules/encoded.txt")),
        Kind::Sorted => ("sorted", include_str!("schedules/sorted.txt")),
        Kind::Large => ("large", include_str!("schedules/large.txt")),
        Kind::Ground => ("ground", tuned(Kind::Plain).1),
        Kind::Plain => ("plain", include_str!("schedules/plain.txt")),
        Kind::General => ("general", include_str!("schedules/general.txt")),
    }
}

fn entry(words: &str) -> Entry {
    (words.parse().expect("the schedule's words are valid"), 1)
}

/// The same list, where each search has its number of the best premises and no other selection.
fn sliced(lines: &str) -> String {
    let mut searches = indexmap::IndexSet::new();
    let selects =
        |word: &str| ["sine=", "tolerance=", "premises="].iter().any(|it| word.starts_with(it));
    let line = |line: &str| {
        let (words, work) = line.rsplit_once(',').expect("each has a bound");
        let count = SLICES[searches.insert_full(words.to_string()).0 % SLICES.len()];
        let words = Vec::from_iter(words.split(',').filter(|word| !selects(word))).join(",");
        format!("{words},premises={count},{work}\n")
    };
    lines.lines().map(line).collect()
}

/// With the name of the kind.
pub fn default(kind: Kind, model: Option<&Model>) -> (&'static str, Vec<Entry>) {
    let is_favoured = |words: &str| kind == Kind::Ground && words == SAT;
    let beside: Vec<_> = model
        .map(|_| GUIDED)
        .into_iter()
        .chain(GOAL_DIRECTED)
        .chain(COMPLETE)
        .chain([FINITE])
        .map(|(words, part)| (words, if is_favoured(words) { 1 } else { part }))
        .collect();
    let is_sliced = kind == Kind::Large && model.is_some_and(Model::has_ranker);
    let (name, lines) = (tuned(kind).0, tuned(if is_sliced { Kind::General } else { kind }).1);
    let lines = if is_sliced { sliced(lines) } else { lines.into() };
    // An easy problem gets a tableau, which can be drawn and learned from.
    let mut entries = vec![entry(&format!("{},work=20", beside[0].0))];
    let mut given = indexmap::IndexMap::new();
    let (mut total, mut due) = (0, 0);
    for next in lines.lines().map(entry) {
        let work = next.0.work.unwrap_or(0);
        total += work - given.insert(next.0.search_words(), work).unwrap_or(0);
        entries.push(next);
        if total >= due {
            due = 2 * total;
            let bounded = |(words, part): &(&str, u64)| {
                entry(&format!("{words},work={}", 20 + total / part / 1000))
            };
            entries.extend(beside.iter().map(bounded));
        }
    }
    entries.extend(given.keys().take(LASTING).map(|words| entry(words)));
    let share = |words| if is_favoured(words) { LASTING as u64 } else { 1 };
    entries.extend(beside.iter().map(|(words, _)| (entry(words).0, share(words))));
    (name, entries)
}

/// Gives each search to the job that has the least work so far. Its later entries go with it.
pub fn deal(entries: Vec<Entry>, jobs: usize) -> Vec<Vec<Entry>> {
    let jobs = jobs.clamp(1, entries.len());
    // By job, its bounded work and its shares; by search, its job and bound.
    let (mut hands, mut loads) = (vec![Vec::new(); jobs], vec![[0; 2]; jobs]);
    let mut bounded = FxHashMap::<String, (usize, u64)>::default();
    for (strategy, share) in entries {
        let (words, kind) = (strategy.search_words(), usize::from(strategy.work.is_none()));
        let lightest = (0..jobs).min_by_key(|&job| (loads[job][kind], loads[job][0])).unwrap_or(0);
        let (job, done) = bounded.remove(&words).unwrap_or((lightest, 0));
        loads[job][kind] += strategy.work.map_or(share, |work| work.saturating_sub(done));
        bounded.extend(strategy.work.map(|work| (words, (job, work.max(done)))));
        hands[job].push((strategy, share));
    }
    hands.retain(|hand| !hand.is_empty());
    hands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_keeps_its_slice_and_loses_its_own_selection() {
        let lines = "clausal,sine=2,tolerance=2,conj,work=1\nclausal,premises=8,work=2\nclausal,sine=2,tolerance=2,conj,work=3";
        let expected = "clausal,conj,premises=32,work=1\nclausal,premises=96,work=2\nclausal,conj,premises=32,work=3\n";
        assert_eq!(sliced(lines), expected);
        assert!(
            sliced(tuned(Kind::General).1).lines().all(|line| entry(line).0.selection.is_some())
        );
    }
}
