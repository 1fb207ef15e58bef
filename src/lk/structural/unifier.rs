//! Unification of formulas with placeholders, under the eigenvariable condition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::piece::Path;
use crate::lk::{Builder, Head, Id, Store, SymbolId};

#[derive(Clone, Copy)]
struct Placeholder {
    value: Option<Id>,
    /// The value may hold only eigenvariables with lower numbers.
    scope: u32,
    /// If it stands for the existential quantifier at this path, its value is a witness.
    existential: Option<Path>,
}

enum Change {
    Added(Id),
    Changed(Id, Placeholder),
    Claimed(Path, SymbolId),
}

#[derive(Clone)]
pub struct Mark {
    trail: usize,
}

#[derive(Default)]
pub struct Unifier {
    witnesses: FxHashSet<SymbolId>,
    /// Each with the place on the trail at which it was added.
    placeholders: FxHashMap<Id, (Placeholder, usize)>,
    /// Witnesses and existential quantifiers correspond one to one.
    symbol_at: FxHashMap<Path, SymbolId>,
    claimed: FxHashSet<SymbolId>,
    trail: Vec<Change>,
    work: u64,
}

impl Unifier {
    pub fn new(witnesses: &[SymbolId]) -> Unifier {
        Unifier { witnesses: witnesses.iter().copied().collect(), ..Unifier::default() }
    }

    pub fn add_placeholder(&mut self, store: &Store, variable: Id, existential: Option<Path>) {
        let scope = store.variable_bound(variable);
        let placeholder = Placeholder { value: None, scope, existential };
        self.placeholders.insert(variable, (placeholder, self.trail.len()));
        self.trail.push(Change::Added(variable));
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: &Mark) {
        for change in self.trail.drain(mark.trail..).rev() {
            match change {
                Change::Added(variable) => drop(self.placeholders.remove(&variable)),
                Change::Changed(variable, old) => {
                    self.placeholders.entry(variable).and_modify(|entry| entry.0 = old);
                }
                Change::Claimed(path, symbol) => {
                    self.symbol_at.remove(&path);
                    self.claimed.remove(&symbol);
                }
            }
        }
    }

    /// Whether anything since the mark matters to goals from before it.
    pub fn constrains_older(&self, mark: &Mark) -> bool {
        self.trail[mark.trail..].iter().any(|change| match change {
            Change::Added(_) => false,
            Change::Changed(variable, _) => self.placeholders[variable].1 < mark.trail,
            Change::Claimed(..) => true,
        })
    }

    fn get(&self, id: Id) -> Option<Placeholder> {
        self.placeholders.get(&id).map(|entry| entry.0)
    }

    fn set(&mut self, variable: Id, new: Placeholder) {
        if let Some(entry) = self.placeholders.get_mut(&variable) {
            self.trail.push(Change::Changed(variable, std::mem::replace(&mut entry.0, new)));
        }
    }

    fn follow(&self, mut id: Id) -> Id {
        while let Some(value) = self.get(id).and_then(|placeholder| placeholder.value) {
            id = value;
        }
        id
    }

    /// On failure, bindings are left for the caller to undo.
    pub fn unify(&mut self, store: &Store, first: Id, second: Id) -> bool {
        self.work += 4;
        let (first, second) = (self.follow(first), self.follow(second));
        if first == second {
            return true;
        }
        // Of two placeholders the younger is bound, but a witness keeps its special role.
        let priority =
            |id| self.placeholders.get(&id).map(|(own, age)| (own.existential.is_none(), *age));
        match (priority(first), priority(second)) {
            (None, None) => {
                let (own, other) = (store.parts(first), store.parts(second));
                store.head(first) == store.head(second)
                    && own.len() == other.len()
                    && own.iter().zip(other).all(|(&own, &other)| self.unify(store, own, other))
            }
            (own, other) if own > other => self.bind(store, first, second),
            _ => self.bind(store, second, first),
        }
    }

    fn bind(&mut self, store: &Store, variable: Id, term: Id) -> bool {
        let Some(placeholder) = self.get(variable) else { return false };
        let is_allowed = store.sort(variable) == store.sort(term)
            && store.index_bound(term) == 0
            && placeholder.existential.is_none_or(|path| self.claim(store, path, term))
            && self.confine(store, term, variable, placeholder.scope);
        if is_allowed {
            self.set(variable, Placeholder { value: Some(term), ..placeholder });
        }
        is_allowed
    }

    fn claim(&mut self, store: &Store, path: Path, term: Id) -> bool {
        let Head::Symbol(symbol) = store.head(term) else { return false };
        if let Some(&known) = self.symbol_at.get(&path) {
            return known == symbol;
        }
        self.witnesses.contains(&symbol) && self.claimed.insert(symbol) && {
            self.symbol_at.insert(path, symbol);
            self.trail.push(Change::Claimed(path, symbol));
            true
        }
    }

    /// The occurs check and the eigenvariable condition, which inner placeholders inherit.
    fn confine(&mut self, store: &Store, term: Id, variable: Id, scope: u32) -> bool {
        self.work += 2;
        let term = self.follow(term);
        match (store.head(term), self.get(term)) {
            _ if store.variable_bound(term) == 0 => true,
            (_, Some(inner)) => {
                if inner.scope > scope {
                    self.set(term, Placeholder { scope, ..inner });
                }
                term != variable
            }
            (Head::Variable(number, _), None) => number < scope,
            _ => store.parts(term).iter().all(|&part| self.confine(store, part, variable, scope)),
        }
    }

    /// The term under the bindings, with an arbitrary term for each open placeholder.
    pub fn resolve(&self, builder: &mut Builder, term: Id) -> Id {
        let term = self.follow(term);
        if self.get(term).is_some() {
            return builder.arbitrary(builder.store.sort(term));
        }
        let parts = builder.store.parts(term).to_vec();
        let parts: Vec<Id> = parts.into_iter().map(|part| self.resolve(builder, part)).collect();
        builder.store.intern(builder.store.head(term), &parts)
    }

    pub fn solution(&self, builder: &mut Builder) -> FxHashMap<Id, Id> {
        self.placeholders
            .keys()
            .map(|&variable| (variable, self.resolve(builder, variable)))
            .collect()
    }
}
