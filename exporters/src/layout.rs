//! What the exporters share in laying out text: a size limit, bracketing and line breaks.

use std::cell::Cell;

use copcert_checker::internal::{Head, Id, Sort, Store};
use pretty::{Arena, DocAllocator, DocBuilder};
use rustc_hash::FxHashSet;

use crate::notes::BinderNames;
use crate::{ExportError, MAX_SYMBOLS};

pub const WIDTH: usize = 100;
/// Deeper levels are not indented further, or text would grow with the square of the depth.
pub const MAX_INDENTED: usize = 24;

pub type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub fn render(doc: Doc) -> String {
    let mut text = String::new();
    doc.render_fmt(WIDTH, &mut text).expect("writing to a string cannot fail");
    text
}

/// The parts on one line, or else one to a line with the operator leading.
pub fn infix<'a>(arena: &'a Arena<'a>, operator: &'static str, parts: Vec<Doc<'a>>) -> Doc<'a> {
    arena.intersperse(parts, arena.line().append(operator).append(" ")).group()
}

pub fn indent(doc: Doc<'_>, by: isize, level: usize) -> Doc<'_> {
    if level < MAX_INDENTED { doc.nest(by) } else { doc }
}

/// One of a run of like quantifiers.
pub struct Binder<'a> {
    /// The user's name for its variable.
    pub name: &'a str,
    pub sort: Sort,
    pub body: Id,
}

/// The sign of the quantifier at the root, the run of its kind that starts there, and their body.
fn quantifiers<'a>(
    store: &Store,
    names: &'a BinderNames,
    mut id: Id,
) -> (char, Vec<Binder<'a>>, Id) {
    let sign = |id| if matches!(store.head(id), Head::Forall(_)) { '!' } else { '?' };
    let (first, mut binders) = (sign(id), Vec::new());
    while let Some(sort) = store.head(id).bound_sort().filter(|_| sign(id) == first) {
        let name = names.get(id).unwrap_or("X");
        id = store.parts(id)[0];
        binders.push(Binder { name, sort, body: id });
    }
    (first, binders, id)
}

/// Lays out the run of like quantifiers at the root of a formula. `declare` enters a binder and
/// spells its variable, `prefix` puts the sign and the variables together, and `body` lays out the rest.
pub fn quantified<'d>(
    (store, names): (&Store, &BinderNames),
    id: Id,
    (scope, level): (&mut Scope, usize),
    declare: impl Fn(Binder, &mut Scope) -> String,
    prefix: impl FnOnce(char, &[String]) -> String,
    body: impl FnOnce(Id, &mut Scope) -> Doc<'d>,
) -> Doc<'d> {
    let ((sign, binders, inner), depth) = (quantifiers(store, names, id), scope.depth());
    let variables: Vec<String> = binders.into_iter().map(|binder| declare(binder, scope)).collect();
    let body = body(inner, scope);
    scope.leave(depth);
    let arena = body.0;
    arena.text(prefix(sign, &variables)).append(indent(arena.line().append(body), 2, level)).group()
}

/// Counts what is about to be written, since a shared term can unfold exponentially.
pub struct Meter {
    sizes: Vec<u64>,
    written: Cell<u64>,
}

impl Meter {
    pub fn new(store: &Store) -> Meter {
        let mut sizes: Vec<u64> = Vec::with_capacity(store.node_count());
        for id in (0..store.node_count() as u32).map(Id) {
            let parts = store.parts(id).iter().map(|part| sizes[part.0 as usize]);
            sizes.push(parts.fold(1, u64::saturating_add));
        }
        Meter { sizes, written: Cell::new(0) }
    }

    pub fn size(&self, id: Id) -> u64 {
        self.sizes[id.0 as usize]
    }

    pub fn charge(&self, id: Id) -> Result<(), ExportError> {
        self.written.set(self.written.get().saturating_add(self.size(id)));
        if self.written.get() > MAX_SYMBOLS { Err(ExportError::TooLarge) } else { Ok(()) }
    }
}

/// Hands out each name once.
#[derive(Clone, Default)]
pub struct Names {
    taken: FxHashSet<String>,
    suffix: usize,
}

impl Names {
    pub fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.into())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        let mut name = stem.to_string();
        while !self.reserve(&name) {
            self.suffix += 1;
            name = format!("{stem}_{}", self.suffix);
        }
        name
    }
}

/// The letters and digits of a name, with underscores between them, starting with a letter.
pub fn identifier(name: &str, prefix: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    match words.collect::<Vec<_>>().join("_") {
        word if word.starts_with(|first: char| first.is_ascii_lowercase()) => word,
        word if word.is_empty() => prefix.into(),
        word => format!("{prefix}_{word}"),
    }
}

/// The names of the bound variables in scope, innermost last. None hides another.
#[derive(Default)]
pub struct Scope {
    names: Vec<String>,
    visible: FxHashSet<String>,
}

impl Scope {
    /// For a formula whose free variables have these names.
    pub fn beside(free: impl Iterator<Item = String>) -> Scope {
        Scope { names: Vec::new(), visible: free.collect() }
    }

    pub fn depth(&self) -> usize {
        self.names.len()
    }

    /// Enters a binder, under the first of `preferred` and its numbered forms that is free.
    pub fn enter(&mut self, preferred: &str, is_usable: impl Fn(&str) -> bool) -> String {
        // Starting from the depth keeps a long run of one name linear.
        let gap = if preferred.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let similar = (1..4).map(|number| format!("{preferred}{gap}{number}"));
        let numbered = similar.chain((self.names.len()..).map(|number| format!("X{number}")));
        let mut candidates = [preferred.to_string()].into_iter().chain(numbered);
        let name = candidates
            .find(|name| is_usable(name) && !self.visible.contains(name))
            .unwrap_or_default();
        self.visible.insert(name.clone());
        self.names.push(name.clone());
        name
    }

    pub fn leave(&mut self, depth: usize) {
        for name in self.names.drain(depth..) {
            self.visible.remove(&name);
        }
    }

    pub fn name(&self, index: u32) -> &str {
        &self.names[self.names.len() - 1 - index as usize]
    }
}
