//! What the terms and formulas of the old proof have become on the current branch of the new one.

use rustc_hash::FxHashSet;

use super::scoped::Scoped;
use crate::lk::{Builder, Head, Id, Sort, SymbolId};

/// One use of a lemma or of an extension, in which its variables have their own values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Frame(u32);

/// Holds the values of Skolem terms, whose arguments are new terms already.
pub const WITNESSES: Frame = Frame(0);

/// A Skolem term that is to go, and has no variable on this branch yet.
pub struct Unplaced(pub Id);

pub struct Values<'a> {
    pub known: Scoped<(Frame, Id), Id>,
    /// How many nodes have been translated.
    pub work: usize,
    /// The opening's variables, which stay as they are.
    fixed: &'a FxHashSet<Id>,
    removed: &'a FxHashSet<SymbolId>,
    first_removed: u32,
    frames: u32,
}

impl<'a> Values<'a> {
    pub fn new(fixed: &'a FxHashSet<Id>, removed: &'a FxHashSet<SymbolId>) -> Self {
        let first_removed = removed.iter().map(|symbol| symbol.0).min().unwrap_or(u32::MAX);
        Values { known: Scoped::default(), work: 0, fixed, removed, first_removed, frames: 0 }
    }

    pub fn frame(&mut self, variables: &[Id], terms: &[Id]) -> Frame {
        self.frames += 1;
        self.assign(Frame(self.frames), variables, terms);
        Frame(self.frames)
    }

    pub fn assign(&mut self, frame: Frame, variables: &[Id], terms: &[Id]) {
        for (&variable, &term) in variables.iter().zip(terms) {
            self.known.insert((frame, variable), term);
        }
    }

    pub fn of(&mut self, builder: &mut Builder, frame: Frame, id: Id) -> Result<Id, Unplaced> {
        let store = &builder.store;
        if store.variable_bound(id) == 0 && store.symbol_bound(id) <= self.first_removed {
            return Ok(id);
        }
        if let Some(&value) = self.known.get((frame, id)) {
            return Ok(value);
        }
        let (head, mut parts) = (store.head(id), store.parts(id).to_vec());
        if let Head::Variable(_, sort) = head {
            return Ok(if self.fixed.contains(&id) { id } else { builder.arbitrary(sort) });
        }
        self.work += parts.len();
        for part in &mut parts {
            *part = self.of(builder, frame, *part)?;
        }
        let is_same = parts == builder.store.parts(id);
        let mut value = if is_same { id } else { builder.store.intern(head, &parts) };
        if self.is_removed(builder, id) {
            value = match builder.store.sort(id) {
                Sort::BOOLEAN => self.meaning(builder, value)?,
                _ => *self.known.get((WITNESSES, value)).ok_or(Unplaced(value))?,
            };
        }
        self.known.insert((frame, id), value);
        Ok(value)
    }

    pub fn is_removed(&self, builder: &Builder, id: Id) -> bool {
        matches!(builder.store.head(id), Head::Symbol(symbol) if self.removed.contains(&symbol))
    }

    /// The formula of an extension symbol that is applied to new terms.
    pub fn meaning(&mut self, builder: &mut Builder, applied: Id) -> Result<Id, Unplaced> {
        let Head::Symbol(symbol) = builder.store.head(applied) else { return Ok(applied) };
        let Some(extension) = builder.extension(symbol) else { return Ok(applied) };
        let frame = self.frame(&extension.variables, builder.store.parts(applied));
        self.of(builder, frame, extension.formula)
    }
}
