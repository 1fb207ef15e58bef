//! Finds the stored terms that may unify with a term, or be more general.

use super::fingerprint::Fingerprint;

/// Values under the root functor and the fingerprint of their terms, oldest first.
pub struct Index<T>(Vec<Vec<(Fingerprint, T)>>);

impl<T: Copy> Index<T> {
    pub fn new(functors: usize) -> Index<T> {
        Index(vec![Vec::new(); functors])
    }

    pub fn insert(&mut self, functor: u32, fingerprint: Fingerprint, value: T) {
        self.0[functor as usize].push((fingerprint, value));
    }

    pub fn count(&self, functor: u32) -> u64 {
        self.0[functor as usize].len() as u64
    }

    /// Drops some values of one functor, and tells how many it looked at.
    pub fn retain(&mut self, functor: u32, is_kept: impl Fn(&T) -> bool) -> u64 {
        let count = self.count(functor);
        self.0[functor as usize].retain(|(_, value)| is_kept(value));
        count
    }

    pub fn unifiable(&self, functor: u32, query: Fingerprint) -> impl Iterator<Item = T> {
        let entries = self.0[functor as usize].iter();
        entries.filter(move |(own, _)| own.may_unify(query)).map(|&(_, value)| value)
    }

    pub fn generalisations(&self, functor: u32, query: Fingerprint) -> impl Iterator<Item = T> {
        let entries = self.0[functor as usize].iter();
        entries.filter(move |(own, _)| own.may_generalise(query)).map(|&(_, value)| value)
    }
}
