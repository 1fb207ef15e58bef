//! Every clause that the search has kept, and which of them are active.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::clause::{Clause, ClauseId, Place, Rule, Simplification};
use crate::shared::sat::SatLiteral;
use crate::shared::{Literal, Term, Terms};

pub struct ClauseStore {
    clauses: Vec<Clause>,
    states: Vec<State>,
    /// The clauses that ever waited, by their literals.
    known: HashTable<ClauseId>,
    bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Idle,
    /// It waits to be given, and simplifies others already.
    Simplifying,
    Active,
}

/// A clause that is being made.
#[derive(Default)]
pub struct Draft {
    pub literals: Vec<Literal>,
    /// All its variables have lower numbers.
    pub variables: u32,
    pub log: Vec<Simplification>,
    /// In order.
    pub conditions: Vec<SatLiteral>,
}

fn key(literals: &[Literal]) -> u64 {
    FxBuildHasher.hash_one(literals)
}

impl Index<ClauseId> for ClauseStore {
    type Output = Clause;

    fn index(&self, id: ClauseId) -> &Clause {
        &self.clauses[id as usize]
    }
}

impl IndexMut<ClauseId> for ClauseStore {
    fn index_mut(&mut self, id: ClauseId) -> &mut Clause {
        &mut self.clauses[id as usize]
    }
}

impl ClauseStore {
    pub fn new(inputs: Vec<Clause>) -> ClauseStore {
        let states = vec![State::Idle; inputs.len()];
        ClauseStore { clauses: inputs, states, known: HashTable::new(), bytes: 0 }
    }

    pub fn count(&self) -> usize {
        self.clauses.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_active(&self, id: ClauseId) -> bool {
        self.states[id as usize] == State::Active
    }

    pub fn simplifies(&self, id: ClauseId) -> bool {
        self.states[id as usize] != State::Idle
    }

    /// Gives what it was before.
    pub fn set_state(&mut self, id: ClauseId, state: State) -> State {
        std::mem::replace(&mut self.states[id as usize], state)
    }

    pub fn literal(&self, place: Place) -> Literal {
        self[place.clause].literals[place.literal as usize]
    }

    /// The named side of an equation, then the other.
    pub fn sides(&self, terms: &Terms, place: Place) -> [Term; 2] {
        let sides = self.literal(place).sides(terms);
        [sides[place.side as usize], sides[1 - place.side as usize]]
    }

    /// The premises of a rule, each with the offset of its variables.
    pub fn premises(&self, rule: Rule) -> [Option<(ClauseId, u32)>; 2] {
        let mut parents = rule.parents();
        let first = parents.next();
        let second =
            first.zip(parents.next()).map(|(first, second)| (second, self[first].variables));
        [first.map(|first| (first, 0)), second]
    }

    /// Whether a premise descends from a goal.
    pub fn has_support(&self, rule: Rule) -> bool {
        rule.parents().any(|id| self[id].is_goal)
    }

    /// That of a rule's conclusion.
    pub fn depth(&self, rule: Rule) -> u16 {
        let depth = rule.parents().map(|id| self[id].depth).max().unwrap_or(0);
        depth.saturating_add(u16::from(!matches!(rule, Rule::Copy(_))))
    }

    pub fn add(&mut self, rule: Rule, draft: &Draft) -> ClauseId {
        let Draft { literals, variables, log, conditions } = draft;
        self.bytes += 210 + 8 * literals.len() + 20 * log.len() + 4 * conditions.len();
        self.clauses.push(Clause {
            literals: literals[..].into(),
            variables: *variables,
            rule,
            simplifications: log[..].into(),
            conditions: conditions[..].into(),
            is_goal: self.has_support(rule),
            outlives_premises: false,
            is_unfolded: false,
            depth: self.depth(rule),
        });
        self.states.push(State::Idle);
        self.clauses.len() as ClauseId - 1
    }

    pub fn remember(&mut self, id: ClauseId) {
        let key = |&known: &ClauseId| key(&self.clauses[known as usize].literals);
        self.known.insert_unique(key(&id), id, key);
    }

    pub fn forget(&mut self, id: ClauseId) {
        if let Ok(entry) = self.known.find_entry(key(&self[id].literals), |&known| known == id) {
            entry.remove();
        }
    }

    /// Whether a remembered clause has the same literals, and no other conditions.
    pub fn repeats(&mut self, draft: &Draft) -> bool {
        let is_same = |&known: &ClauseId| {
            *self[known].literals == *draft.literals
                && self[known].conditions.iter().all(|own| draft.conditions.contains(own))
        };
        let known = self.known.find(key(&draft.literals), is_same).copied();
        known.inspect(|&known| self[known].outlives_premises = true).is_some()
    }
}
