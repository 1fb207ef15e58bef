//! A map that grows along a branch and is cut back for the next.

use std::hash::Hash;

use rustc_hash::FxHashMap;

pub struct Scoped<Key, Value> {
    entries: FxHashMap<Key, Value>,
    trail: Vec<Key>,
}

impl<Key, Value> Default for Scoped<Key, Value> {
    fn default() -> Self {
        Scoped { entries: FxHashMap::default(), trail: Vec::new() }
    }
}

impl<Key: Copy + Eq + Hash, Value> Scoped<Key, Value> {
    pub fn get(&self, key: Key) -> Option<&Value> {
        self.entries.get(&key)
    }

    pub fn has(&self, key: Key) -> bool {
        self.entries.contains_key(&key)
    }

    /// Tells whether the key is new. If not, it keeps its value.
    pub fn insert(&mut self, key: Key, value: Value) -> bool {
        let is_new = !self.has(key);
        if is_new {
            self.entries.insert(key, value);
            self.trail.push(key);
        }
        is_new
    }

    pub fn height(&self) -> usize {
        self.trail.len()
    }

    pub fn truncate(&mut self, height: usize) {
        self.trail.drain(height..).for_each(|key| _ = self.entries.remove(&key));
    }
}
