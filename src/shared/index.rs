//! A discrimination tree: it finds the stored terms that may unify with a term, be more general
//! than it, or be its instances.
//!
//! A term is a path of its symbols in preorder. Paths are cut short and leave erased arguments out,
//! so what is found still has to be matched or unified.

use rustc_hash::FxHashMap;

use super::bindings::Bindings;
use super::terms::{Placed, Term, Terms};

const NONE: u32 = u32::MAX;
const MAX_PATH: usize = 24;

/// What a stored term must be to the query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Generalisation,
    Instance,
    Unifiable,
}

#[derive(Clone, Copy)]
struct Node {
    /// A functor, or a variable by its order of first occurrence.
    label: u32,
    arity: u32,
    sibling: u32,
    /// The first child that is a functor, and the first that is a variable.
    children: [u32; 2],
    leaf: u32,
}

#[derive(Default)]
struct Tree {
    nodes: Vec<Node>,
    /// By node and functor, the children that are not first.
    later_children: FxHashMap<(u32, u32), u32>,
}

pub struct Index<T> {
    tree: Tree,
    leaves: Vec<Vec<T>>,
    entries: usize,
    /// The subterms that a walk has still to read, the next one last.
    pending: Vec<Placed>,
    reached: Vec<u32>,
}

impl Tree {
    fn add(&mut self, label: u32, arity: u32, sibling: u32) -> u32 {
        self.nodes.push(Node { label, arity, sibling, children: [NONE; 2], leaf: NONE });
        self.nodes.len() as u32 - 1
    }

    fn siblings(&self, first: u32) -> impl Iterator<Item = (u32, &Node)> {
        let get = |number: u32| Some((number, self.nodes.get(number as usize)?));
        std::iter::successors(get(first), move |(_, node)| get(node.sibling))
    }

    #[inline]
    fn child(&self, parent: u32, functor: u32) -> Option<u32> {
        let first = self.nodes[parent as usize].children[0];
        match self.nodes.get(first as usize)? {
            node if node.label == functor => Some(first),
            node if node.sibling == NONE => None,
            _ => self.later_children.get(&(parent, functor)).copied(),
        }
    }

    fn grow(&mut self, parent: u32, label: u32, arity: Option<u32>) -> u32 {
        let kind = usize::from(arity.is_none());
        let first = self.nodes[parent as usize].children[kind];
        let known = match arity {
            Some(_) => self.child(parent, label),
            None => self.siblings(first).find(|(_, node)| node.label == label).map(|(it, _)| it),
        };
        known.unwrap_or_else(|| {
            if let (Some(_), Some(old)) = (arity, self.nodes.get(first as usize)) {
                self.later_children.insert((parent, old.label), first);
            }
            let child = self.add(label, arity.unwrap_or(0), first);
            self.nodes[parent as usize].children[kind] = child;
            child
        })
    }
}

impl<T> Default for Index<T> {
    fn default() -> Self {
        let mut tree = Tree::default();
        tree.add(0, 1, NONE);
        Index { tree, leaves: Vec::new(), entries: 0, pending: Vec::new(), reached: Vec::new() }
    }
}

impl<T: Copy> Index<T> {
    pub fn is_empty(&self) -> bool {
        self.leaves.is_empty()
    }

    pub fn bytes(&self) -> usize {
        32 * self.tree.nodes.len() + 64 * self.leaves.len() + 2 * size_of::<T>() * self.entries
    }

    /// Gives the work that it took.
    pub fn insert(&mut self, terms: &Terms, term: Term, value: T) -> u64 {
        let (mut node, mut length, mut variables, mut count) = (0, 0, [term; MAX_PATH], 0);
        let size = self.tree.nodes.len();
        self.pending.clear();
        self.pending.push(term.at(0));
        while let Some(Placed { term, .. }) = self.pending.pop().filter(|_| length < MAX_PATH) {
            length += 1;
            node = if term.as_variable().is_some() {
                variables[count] = term;
                let number = variables.iter().position(|&known| known == term).unwrap_or(count);
                count = count.max(number + 1);
                self.tree.grow(node, number as u32, None)
            } else {
                let height = self.pending.len();
                self.pending.extend(terms.shown(term).rev().map(|argument| argument.at(0)));
                self.tree.grow(
                    node,
                    terms.functor(term),
                    Some((self.pending.len() - height) as u32),
                )
            };
        }
        let leaf = &mut self.tree.nodes[node as usize].leaf;
        if *leaf == NONE {
            *leaf = self.leaves.len() as u32;
            self.leaves.push(Vec::new());
        }
        self.leaves[*leaf as usize].push(value);
        self.entries += 1;
        (6 + 2 * length + 2 * (self.tree.nodes.len() - size)) as u64
    }

    /// Adds the candidates to `found`, and gives the work that it took. Values that are no longer
    /// live are dropped as they are met.
    #[inline]
    pub fn find(
        &mut self,
        terms: &Terms,
        query: Term,
        relation: Relation,
        is_live: impl Fn(&T) -> bool,
        found: &mut Vec<T>,
    ) -> u64 {
        if query.as_variable().is_none()
            && self.tree.nodes[0].children[1] == NONE
            && self.tree.child(0, terms.functor(query)).is_none()
        {
            return 1;
        }
        let mut walk = self.walk(terms, query.at(0));
        match relation {
            Relation::Generalisation => walk.generalise(0, &mut [query; MAX_PATH], 0),
            _ => walk.unify(0, 0, relation == Relation::Unifiable, &|placed| Some(placed)),
        }
        walk.work + self.collect(is_live, found)
    }

    /// The same for those that may unify under the bindings. The first `rigid` slots stay unbound.
    pub fn find_bound(
        &mut self,
        terms: &Terms,
        bindings: &Bindings,
        query: Placed,
        rigid: u32,
        is_live: impl Fn(&T) -> bool,
        found: &mut Vec<T>,
    ) -> u64 {
        let mut walk = self.walk(terms, query);
        let is_open = |placed: &Placed| placed.slot().is_none_or(|slot| slot >= rigid as usize);
        walk.unify(0, 0, true, &|placed| Some(bindings.follow(placed)).filter(is_open));
        walk.work + self.collect(is_live, found)
    }

    fn walk<'a>(&'a mut self, terms: &'a Terms, query: Placed) -> Walk<'a> {
        self.pending.clear();
        self.pending.push(query);
        Walk {
            tree: &self.tree,
            terms,
            pending: &mut self.pending,
            reached: &mut self.reached,
            work: 1,
        }
    }

    fn collect(&mut self, is_live: impl Fn(&T) -> bool, found: &mut Vec<T>) -> u64 {
        let mut work = 0;
        for leaf in self.reached.drain(..) {
            let values = &mut self.leaves[leaf as usize];
            work += 2 + values.len() as u64 / 2;
            values.retain(&is_live);
            found.extend(&*values);
        }
        work
    }
}

struct Walk<'a> {
    tree: &'a Tree,
    terms: &'a Terms,
    pending: &'a mut Vec<Placed>,
    reached: &'a mut Vec<u32>,
    work: u64,
}

impl Walk<'_> {
    /// Goes on below the child for an application's functor, with its arguments to read next.
    #[inline]
    fn enter(&mut self, parent: u32, application: Placed, go_on: impl FnOnce(&mut Self, u32)) {
        if let Some(child) = self.tree.child(parent, self.terms.functor(application.term)) {
            let (height, arguments) = (self.pending.len(), self.terms.shown(application.term));
            self.pending.extend(arguments.rev().map(|argument| argument.at(application.offset)));
            go_on(self, child);
            self.pending.truncate(height);
        }
    }

    /// The first `count` variables of the path stand for `values`.
    fn generalise(&mut self, number: u32, values: &mut [Term; MAX_PATH], count: usize) {
        let (tree, node) = (self.tree, &self.tree.nodes[number as usize]);
        self.work += 1;
        if node.leaf != NONE {
            return self.reached.push(node.leaf);
        }
        let Some(next) = self.pending.pop() else { return };
        if next.term.as_variable().is_none() {
            self.enter(number, next, |walk, child| walk.generalise(child, values, count));
        }
        for (child, variable) in tree.siblings(node.children[1]) {
            if variable.label as usize == count {
                values[count] = next.term;
                self.generalise(child, values, count + 1);
            } else if values[variable.label as usize] == next.term {
                self.generalise(child, values, count);
            }
        }
        self.pending.push(next);
    }

    /// First passes over `skipped` stored subterms. `follow` gives none for what only a stored
    /// variable fits, and those count only if they `may_bind`.
    fn unify(
        &mut self,
        number: u32,
        skipped: u32,
        may_bind: bool,
        follow: &impl Fn(Placed) -> Option<Placed>,
    ) {
        let (tree, node) = (self.tree, &self.tree.nodes[number as usize]);
        self.work += 1;
        if node.leaf != NONE {
            return self.reached.push(node.leaf);
        }
        if skipped > 0 {
            for (child, below) in node.children.into_iter().flat_map(|first| tree.siblings(first)) {
                self.unify(child, skipped - 1 + below.arity, may_bind, follow);
            }
            return;
        }
        let Some(next) = self.pending.pop() else { return };
        match follow(next) {
            Some(variable) if variable.slot().is_some() => self.unify(number, 1, may_bind, follow),
            application => {
                if let Some(application) = application {
                    self.enter(number, application, |walk, child| {
                        walk.unify(child, 0, may_bind, follow)
                    });
                }
                for (child, _) in tree.siblings(if may_bind { node.children[1] } else { NONE }) {
                    self.unify(child, 0, may_bind, follow);
                }
            }
        }
        self.pending.push(next);
    }
}
