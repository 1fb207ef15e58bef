//! Puts the instances of the axioms in order, by their distance from the conjecture.
//!
//! The symbols and sorts of the conjecture are known at distance 0. Each known one triggers the
//! axioms with a pattern that matches it, and the other known ones settle the types that this
//! leaves open. The nearest such instance is chosen, and its symbols and sorts become known a step
//! further out. Triggers wait in the same queue as instances, so a symbol that stands in every axiom
//! of a large problem costs nothing until the rare ones are used up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use copcert_checker::Problem;
use copcert_checker::internal::{Input, Instance, MAX_SPELLING};
use rustc_hash::{FxHashMap, FxHashSet};

use super::patterns::{Pattern, Patterns, Root, Substitution};
use crate::budget::{Deadline, Exhausted};

/// No more are chosen for one problem.
pub const MAX_INSTANCES: usize = 5_000;
/// Nor are more triggers and candidates looked at.
const MAX_EVENTS: usize = 1_000_000;
/// How many ways to settle the open types one trigger gives, and among how many known patterns.
const COMPLETIONS: usize = 6;
const PARTNERS: usize = 64;

// The parts of a distance. They were tuned on the instances that proofs of training problems use.
/// From an instance to the symbols and sorts that it makes known.
const STEP: f64 = 1.0;
/// For a match on a sort, in an axiom that has symbols and in one that has none.
const SORT_TRIGGER: f64 = 3.0;
const BARE_SORT_TRIGGER: f64 = 2.0;
/// For an instance whose symbols and sorts are all new.
const NOVELTY: f64 = 2.0;
/// Times the logarithm of the number of instances that the axiom would have.
const REPETITION: f64 = 2.5;
/// Of a monomorphic axiom that no match reaches, for each digit of the number of axioms.
const UNREACHED: f64 = 4.0;
/// What a sort weighs in an axiom, against a symbol that is as common.
const SORT_WEIGHT: f64 = 0.05;

/// A distance that can be ordered: its bits rise with it, since it is never negative.
type Priority = Reverse<u64>;

fn priority(distance: f64) -> Priority {
    Reverse(distance.max(0.0).to_bits())
}

struct Axiom<'a> {
    input: &'a Input,
    /// With weights that add up to 1, the heaviest first. A rare symbol says most about an axiom.
    patterns: Vec<(Pattern, f64)>,
    chosen: u32,
}

struct Trigger {
    penalty: f64,
    axiom: usize,
    pattern: Pattern,
}

enum Event {
    /// A known pattern meets the trigger at this position among those of a root.
    Trigger {
        known: Pattern,
        root: Root,
        position: usize,
    },
    Candidate {
        axiom: usize,
        types: Vec<Pattern>,
        distance: f64,
    },
}

/// Gives out the instances of a problem's polymorphic axioms, the likeliest first.
pub struct Chooser<'a> {
    patterns: Patterns,
    /// The monomorphic ones too, since relevance spreads through them.
    axioms: Vec<Axiom<'a>>,
    /// By [`Chooser::key`], the least penalty first.
    triggers: FxHashMap<Root, Vec<Trigger>>,
    distances: FxHashMap<Pattern, f64>,
    /// The known patterns by key, in the order in which they came.
    known: FxHashMap<Root, Vec<Pattern>>,
    /// With positions in `events`; the earlier wins a tie.
    queue: BinaryHeap<(Priority, Reverse<usize>)>,
    events: Vec<Option<Event>>,
    chosen: FxHashSet<(usize, Vec<Pattern>)>,
    /// An instance names all the axioms of one name.
    given: FxHashSet<Instance>,
    has_met_limit: bool,
}

/// The key of the patterns that match any type.
const ANY_TYPE: Root = Root::Variable(0);

impl<'a> Chooser<'a> {
    /// It needs a large stack, as do its methods.
    pub fn new(problem: &'a Problem, deadline: &Deadline) -> Result<Chooser<'a>, Exhausted> {
        let (mut patterns, store) = (Patterns::default(), problem.store());
        let (mut axioms, mut seen) = (Vec::new(), FxHashSet::default());
        for input in problem.polymorphic_axioms().iter().chain(problem.axioms()) {
            deadline.check()?;
            let variables: Vec<&str> = input.types.iter().map(|(name, _)| name.as_str()).collect();
            let own = patterns.of(store, input, &variables);
            if seen.insert(patterns.outline(store, input, &variables)) {
                let patterns = own.into_iter().map(|pattern| (pattern, 0.0)).collect();
                axioms.push(Axiom { input, patterns, chosen: 0 });
            }
        }
        let (triggers, distances, known, queue, events, chosen, given) = Default::default();
        let has_met_limit = false;
        let mut chooser = Chooser {
            patterns,
            axioms,
            triggers,
            distances,
            known,
            queue,
            events,
            chosen,
            given,
            has_met_limit,
        };
        chooser.weigh();
        chooser.start(problem);
        Ok(chooser)
    }

    fn key(&self, pattern: Pattern) -> Root {
        match self.patterns.root(pattern) {
            Root::Variable(_) => ANY_TYPE,
            root => root,
        }
    }

    /// Gives each pattern its weight, and its penalty as a trigger.
    fn weigh(&mut self) {
        let mut counts: FxHashMap<Root, f64> = FxHashMap::default();
        for axiom in &self.axioms {
            let keys: FxHashSet<Root> = axiom.patterns.iter().map(|it| self.key(it.0)).collect();
            keys.into_iter().for_each(|key| *counts.entry(key).or_default() += 1.0);
        }
        for index in 0..self.axioms.len() {
            let mut own = std::mem::take(&mut self.axioms[index].patterns);
            let symbols = own.iter().filter(|it| !self.patterns.is_type(it.0));
            let rarest = symbols.map(|it| counts[&self.key(it.0)]).reduce(f64::min);
            for (pattern, weight) in &mut own {
                let count = counts[&self.key(*pattern)];
                let ratio = rarest.map_or(1.0, |rarest| (count / rarest).max(1.0));
                let mut penalty = ratio.ln();
                *weight = ratio.recip();
                if self.patterns.is_type(*pattern) {
                    penalty += if rarest.is_some() { SORT_TRIGGER } else { BARE_SORT_TRIGGER };
                    *weight *= SORT_WEIGHT;
                }
                let trigger = Trigger { penalty, axiom: index, pattern: *pattern };
                self.triggers.entry(self.key(*pattern)).or_default().push(trigger);
            }
            let total: f64 = own.iter().map(|it| it.1).sum();
            own.iter_mut().for_each(|it| it.1 /= total);
            own.sort_by(|first, second| second.1.total_cmp(&first.1));
            self.axioms[index].patterns = own;
        }
        for triggers in self.triggers.values_mut() {
            triggers.sort_by(|first, second| first.penalty.total_cmp(&second.penalty));
        }
    }

    fn start(&mut self, problem: &Problem) {
        let denials = problem.axioms().iter().filter(|it| it.role == "negated_conjecture");
        for goal in problem.conjectures().iter().chain(denials) {
            for pattern in self.patterns.of(problem.store(), goal, &[]) {
                self.learn(pattern, 0.0);
            }
        }
        // A proof may be about types that nothing connects with the goal, or about no type at all.
        for axiom in 0..self.axioms.len() {
            if self.axioms[axiom].input.types.is_empty() {
                let distance = UNREACHED * (self.axioms.len() as f64).log10().max(1.0);
                self.push(distance, Event::Candidate { axiom, types: Vec::new(), distance });
            }
        }
        if !self.known.contains_key(&ANY_TYPE) {
            let individual = self.patterns.named("$i", true, &[]);
            self.learn(individual, UNREACHED);
        }
    }

    fn push(&mut self, distance: f64, event: Event) {
        self.queue.push((priority(distance), Reverse(self.events.len())));
        self.events.push(Some(event));
    }

    /// Makes a ground pattern known, with the types in it.
    fn learn(&mut self, pattern: Pattern, distance: f64) {
        if self.distances.contains_key(&pattern) {
            return;
        }
        self.distances.insert(pattern, distance);
        let any = self.patterns.is_type(pattern).then_some(ANY_TYPE);
        for root in any.into_iter().chain([self.key(pattern)]) {
            self.known.entry(root).or_default().push(pattern);
            self.await_trigger(pattern, root, 0);
        }
        for part in self.patterns.parts(pattern).to_vec() {
            self.learn(part, distance);
        }
    }

    fn await_trigger(&mut self, known: Pattern, root: Root, position: usize) {
        if let Some(trigger) = self.triggers.get(&root).and_then(|all| all.get(position)) {
            let distance = self.distances[&known] + trigger.penalty;
            self.push(distance, Event::Trigger { known, root, position });
        }
    }

    /// Some ways to settle all the types, by matching the heaviest patterns first.
    fn complete(&self, axiom: &Axiom, values: Substitution) -> Vec<Vec<Pattern>> {
        let mut beam = vec![values];
        for &(pattern, _) in &axiom.patterns {
            let partners = self.known.get(&self.key(pattern)).map_or(&[][..], Vec::as_slice);
            let mut next = Vec::new();
            for values in beam {
                let count = next.len();
                if !self.patterns.is_settled(pattern, &values) {
                    let extended = partners.iter().take(PARTNERS).filter_map(|&partner| {
                        let mut values = values.clone();
                        self.patterns.matches(pattern, partner, &mut values).then_some(values)
                    });
                    next.extend(extended.take(COMPLETIONS));
                }
                next.extend((next.len() == count).then_some(values));
            }
            next.truncate(COMPLETIONS);
            beam = next;
        }
        beam.into_iter().filter_map(|values| values.into_iter().collect()).collect()
    }

    fn fire(&mut self, known: Pattern, root: Root, position: usize) {
        self.await_trigger(known, root, position + 1);
        let Trigger { penalty, axiom, pattern } = self.triggers[&root][position];
        let mut values = vec![None; self.axioms[axiom].input.types.len()];
        if !self.patterns.matches(pattern, known, &mut values) {
            return;
        }
        let near = self.distances[&known];
        for types in self.complete(&self.axioms[axiom], values) {
            let key = (axiom, types);
            if self.chosen.contains(&key) {
                continue;
            }
            let (mut distance, mut longest, types) = (penalty, 0, key.1);
            for &(pattern, weight) in &self.axioms[axiom].patterns {
                let ground = self.patterns.substitute(pattern, &types);
                longest = longest.max(self.patterns.length(ground));
                distance +=
                    weight * self.distances.get(&ground).map_or(near + NOVELTY, |it| it.max(near));
            }
            match longest > MAX_SPELLING && !types.is_empty() {
                true => self.has_met_limit = true,
                false => self.offer(axiom, types, distance),
            }
        }
    }

    /// An axiom waits longer for each further instance, so that none crowds out the others.
    fn wait(&self, axiom: usize) -> f64 {
        REPETITION * f64::from(self.axioms[axiom].chosen).ln_1p()
    }

    fn offer(&mut self, axiom: usize, types: Vec<Pattern>, distance: f64) {
        self.push(distance + self.wait(axiom), Event::Candidate { axiom, types, distance });
    }

    fn choose(&mut self, axiom: usize, types: Vec<Pattern>, distance: f64) -> Option<Instance> {
        self.chosen.insert((axiom, types.clone())).then_some(())?;
        self.axioms[axiom].chosen += 1;
        for (pattern, _) in self.axioms[axiom].patterns.clone() {
            let ground = self.patterns.substitute(pattern, &types);
            self.learn(ground, distance + STEP);
        }
        let types = types.iter().map(|&it| self.patterns.spelling(it).to_string()).collect();
        let instance = Instance { axiom: self.axioms[axiom].input.name.clone(), types };
        (!instance.types.is_empty() && self.given.insert(instance.clone())).then_some(instance)
    }

    /// The next instances. There are fewer than `count` only if there will be no more.
    pub fn take(&mut self, count: usize, deadline: &Deadline) -> Result<Vec<Instance>, Exhausted> {
        let mut instances = Vec::new();
        while instances.len() < count
            && let Some((due, Reverse(index))) = self.queue.pop()
        {
            deadline.check()?;
            if self.given.len() >= MAX_INSTANCES || self.events.len() >= MAX_EVENTS {
                self.has_met_limit = true;
                break;
            }
            match self.events[index].take().expect("an event is queued once") {
                Event::Trigger { known, root, position } => self.fire(known, root, position),
                Event::Candidate { axiom, types, distance } => {
                    let is_due = types.is_empty() || priority(distance + self.wait(axiom)) == due;
                    match is_due {
                        true => instances.extend(self.choose(axiom, types, distance)),
                        false if self.chosen.contains(&(axiom, types.clone())) => {}
                        false => self.offer(axiom, types, distance),
                    }
                }
            }
        }
        Ok(instances)
    }

    /// Whether an instance was left out for its size, or for the number of the others.
    pub fn has_met_limit(&self) -> bool {
        self.has_met_limit
    }
}
