//! Unit propagation that remembers its reasons, to justify the clauses that a SAT solver learnt.

use crate::shared::sat::SatLiteral;

/// Each literal follows from its clause and those before it, and then `conflict` is false.
pub struct Chain {
    pub implied: Vec<(SatLiteral, usize)>,
    /// How many of them, at the start, were true for good and have no reasons listed.
    pub settled: usize,
    pub conflict: usize,
}

pub struct Propagator {
    /// The first two literals of each are watched.
    pub clauses: Vec<Vec<SatLiteral>>,
    /// By clause, where it last found a watch. Starting over would be quadratic in a long clause.
    resume_at: Vec<usize>,
    watches: Vec<Vec<usize>>,
    is_true: Vec<bool>,
    /// For each variable, its place on the trail.
    places: Vec<usize>,
    /// An assumed literal has no reason.
    trail: Vec<(SatLiteral, Option<usize>)>,
    propagated: usize,
}

impl Propagator {
    pub fn new(variables: usize) -> Propagator {
        Propagator {
            clauses: Vec::new(),
            resume_at: Vec::new(),
            watches: vec![Vec::new(); 2 * variables],
            is_true: vec![false; 2 * variables],
            places: vec![0; variables],
            trail: Vec::new(),
            propagated: 0,
        }
    }

    pub fn holds(&self, literal: SatLiteral) -> bool {
        self.is_true[literal.0 as usize]
    }

    pub fn height(&self) -> usize {
        self.trail.len()
    }

    /// The literal must not be false.
    pub fn assign(&mut self, literal: SatLiteral, reason: Option<usize>) {
        if !std::mem::replace(&mut self.is_true[literal.0 as usize], true) {
            self.places[literal.variable()] = self.trail.len();
            self.trail.push((literal, reason));
        }
    }

    pub fn undo(&mut self, height: usize) {
        for (literal, _) in self.trail.drain(height..) {
            self.is_true[literal.0 as usize] = false;
        }
        self.propagated = height;
    }

    /// Adds a clause for good. The error is a clause that has become false.
    pub fn add(&mut self, mut clause: Vec<SatLiteral>) -> Result<(), usize> {
        let index = self.clauses.len();
        clause.sort_unstable_by_key(|&literal| (self.holds(!literal), literal));
        clause.dedup();
        let open = clause.iter().take(2).filter(|&&literal| !self.holds(!literal)).count();
        match open {
            0 => {}
            1 => self.assign(clause[0], Some(index)),
            _ => clause[..2].iter().for_each(|watch| self.watches[watch.0 as usize].push(index)),
        }
        self.clauses.push(clause);
        self.resume_at.push(2);
        if open == 0 { Err(index) } else { self.propagate() }
    }

    pub fn propagate(&mut self) -> Result<(), usize> {
        while let Some(&(literal, _)) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watchers = std::mem::take(&mut self.watches[(!literal).0 as usize]);
            let mut outcome = Ok(());
            watchers.retain(|&index| outcome.is_err() || self.visit(index, !literal, &mut outcome));
            self.watches[(!literal).0 as usize] = watchers;
            outcome?;
        }
        Ok(())
    }

    /// Whether the clause still watches the false literal.
    fn visit(&mut self, index: usize, watch: SatLiteral, outcome: &mut Result<(), usize>) -> bool {
        let clause = &mut self.clauses[index];
        if clause[0] == watch {
            clause.swap(0, 1);
        }
        let other = clause[0];
        if self.is_true[other.0 as usize] {
            return true;
        }
        let start = self.resume_at[index];
        let mut others = (start..clause.len()).chain(2..start);
        if let Some(open) = others.find(|&at| !self.is_true[(!clause[at]).0 as usize]) {
            self.resume_at[index] = open;
            clause.swap(1, open);
            self.watches[clause[1].0 as usize].push(index);
            return false;
        }
        match self.holds(!other) {
            true => *outcome = Err(index),
            false => self.assign(other, Some(index)),
        }
        true
    }

    /// The clause that made a true literal true.
    pub fn reason(&self, literal: SatLiteral) -> Option<usize> {
        self.trail[self.places[literal.variable()]].1
    }

    /// The propagations that falsify `conflict`. Those below `floor` on the trail are listed, but
    /// their own reasons are not followed.
    pub fn explain(&self, conflict: usize, floor: usize) -> Chain {
        let mut places = rustc_hash::FxHashSet::default();
        let mut pending = vec![conflict];
        while let Some(clause) = pending.pop() {
            for literal in &self.clauses[clause] {
                let place = self.places[literal.variable()];
                if places.insert(place) && place >= floor {
                    pending.extend(self.trail[place].1);
                }
            }
        }
        let mut places: Vec<usize> = places.into_iter().collect();
        places.sort_unstable();
        places.retain(|&place| self.trail[place].1.is_some());
        let settled = places.partition_point(|&place| place < floor);
        let implied = places.into_iter().map(|place| self.trail[place]);
        let implied = implied.filter_map(|(literal, reason)| Some((literal, reason?))).collect();
        Chain { implied, settled, conflict }
    }
}
