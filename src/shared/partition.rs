//! Union-find over the numbers from 0. The root of a class is its least member.

#[derive(Default)]
pub struct Partition(Vec<usize>);

impl Partition {
    /// Each number is in a class of its own.
    pub fn new(count: usize) -> Partition {
        Partition((0..count).collect())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn fresh(&mut self) -> usize {
        self.0.push(self.0.len());
        self.0.len() - 1
    }

    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, first: usize, second: usize) {
        let (first, second) = (self.root(first), self.root(second));
        self.0[first.max(second)] = first.min(second);
    }
}
