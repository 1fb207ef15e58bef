//! Clauses and literals identified by their content, so that they are known again in any problem.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::lk::{Builder, Head, Id, Side, stable_hash, view};
use crate::preprocess::{Clause, ClauseSet};
use crate::shared::relevance::{Relevance, Trigger};

/// Keys have 52 bits, so that every JSON reader keeps them exactly.
pub type Key = u64;

fn key(numbers: impl IntoIterator<Item = u64>) -> Key {
    stable_hash(numbers) >> 12
}

pub struct ClauseContent {
    pub key: Key,
    pub is_equality_axiom: bool,
    /// For each literal, its key and its symbols.
    pub literals: Vec<(Key, Vec<Key>)>,
    /// What may tell whether a proof uses the clause: its key, its shape, its nearness to the goals.
    pub traits: Vec<Key>,
}

/// By position in the clause set.
pub struct Content(pub Vec<ClauseContent>);

impl Content {
    pub fn new(builder: &mut Builder, set: &ClauseSet) -> Content {
        let clauses = &set.clauses;
        let mut contents: Vec<ClauseContent> =
            clauses.iter().map(|clause| clause_content(builder, clause)).collect();
        let symbols: Vec<Vec<Key>> = contents.iter().map(ClauseContent::symbols).collect();
        let numbers: IndexSet<Key, FxBuildHasher> = symbols.iter().flatten().copied().collect();
        let number = |symbol: &Key| numbers.get_index_of(symbol).unwrap_or_default();
        let inputs = clauses.iter().take_while(|clause| !clause.is_equality_axiom());
        let groups = inputs
            .zip(&symbols)
            .map(|(_, own)| own.iter().map(|symbol| number(symbol) as u32).collect());
        let graph = Relevance::new(numbers.len(), groups.collect());
        let goals = (0..clauses.len()).filter(|&index| clauses[index].is_goal).collect();
        let distances = graph.distances(goals, Trigger::AllButOne, 2).symbols;
        let scale = |count: u64| u64::from((count + 1).ilog2());
        for (position, ((content, clause), own)) in
            contents.iter_mut().zip(clauses).zip(&symbols).enumerate()
        {
            let distance = |symbol: &Key| u64::from(distances[number(symbol)].unwrap_or(3));
            let kind = u64::from(clause.is_goal) + 2 * u64::from(clause.is_equality_axiom());
            let farthest = own.iter().map(distance).max().unwrap_or(0);
            let foreign = own.iter().filter(|symbol| distance(symbol) > 0).count() as u64;
            let rarest = own
                .iter()
                .map(|symbol| (u64::from(graph.counts[number(symbol)]), distance(symbol)))
                .min()
                .unwrap_or_default();
            let positive =
                clause.literals.iter().filter(|(side, _)| *side == Side::Left).count() as u64;
            content.traits = vec![
                key([0, content.key]),
                key([1, content.key, foreign.min(2)]),
                key([2, kind, scale(clauses.len() as u64)]),
                key([3, kind, farthest, foreign.min(4)]),
                key([4, kind, scale(rarest.0), rarest.1]),
                key([5, kind, (clause.literals.len() as u64).min(10), positive.min(3)]),
                key([6, kind, foreign.min(3), scale(own.len() as u64 - foreign)]),
                key([7, kind, set.source(position).map_or(0, |source| builder.hash(source))]),
            ];
            content
                .traits
                .extend(own.iter().map(|symbol| key([8, kind, *symbol, distance(symbol).min(1)])));
        }
        Content(contents)
    }
}

impl ClauseContent {
    pub fn symbols(&self) -> Vec<Key> {
        let mut symbols: Vec<Key> =
            self.literals.iter().flat_map(|(_, symbols)| symbols).copied().collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }
}

fn clause_content(builder: &mut Builder, clause: &Clause) -> ClauseContent {
    let literals: Vec<Id> =
        clause.literals.iter().map(|&literal| builder.unsigned(literal)).collect();
    let disjunction = builder.store.intern(Head::Or, &literals);
    let closed = builder.store.quantify(Head::Forall, &clause.variables, disjunction);
    let own = key([builder.hash(closed)]);
    let literal = |(&(_, atom), position): (&(Side, Id), u64)| {
        let symbols = view::symbols(&builder.store, &[atom])
            .into_iter()
            .map(|symbol| builder.symbol_hash(symbol) >> 12);
        let equality = (builder.store.head(atom) == Head::Equal).then_some(0);
        (key([own, position]), equality.into_iter().chain(symbols).collect())
    };
    ClauseContent {
        key: own,
        is_equality_axiom: clause.is_equality_axiom(),
        literals: clause.literals.iter().zip(0..).map(literal).collect(),
        traits: Vec::new(),
    }
}
