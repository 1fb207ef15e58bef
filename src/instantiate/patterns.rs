//! What formulas say about types: their sorts, and their symbols with the types that they take.

use copcert_checker::internal::{Input, SymbolKind};
use copcert_exporters::internal::Spelling;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::lk::{Head, Id, Sort, Store, SymbolId, view};

/// A type, or a symbol with its types. It is stored once, so equal ones have equal numbers.
pub type Pattern = usize;

/// By type variable, what it stands for so far.
pub type Substitution = Vec<Option<Pattern>>;

/// A node of a formula: its head, the sort or symbol that was in that, and the positions of its parts.
type Outline = (Head, Option<Pattern>, Vec<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Root {
    /// By its position among the type variables of its axiom.
    Variable(usize),
    /// By the number of its name. A type variable of the conjecture is one of these.
    Constructor(usize),
    Polymorphic(usize),
    Monomorphic(SymbolId),
}

#[derive(Default)]
pub struct Patterns {
    names: IndexSet<String, FxBuildHasher>,
    nodes: IndexSet<(Root, Vec<Pattern>), FxBuildHasher>,
    /// By pattern: the bytes of its spelling, and whether it has no variable.
    summaries: Vec<(usize, bool)>,
    /// The signature's names, taken apart.
    spellings: FxHashMap<String, Spelling>,
}

impl Patterns {
    pub fn root(&self, pattern: Pattern) -> Root {
        self.nodes[pattern].0
    }

    pub fn parts(&self, pattern: Pattern) -> &[Pattern] {
        &self.nodes[pattern].1
    }

    pub fn is_type(&self, pattern: Pattern) -> bool {
        matches!(self.root(pattern), Root::Variable(_) | Root::Constructor(_))
    }

    pub fn is_ground(&self, pattern: Pattern) -> bool {
        self.summaries[pattern].1
    }

    pub fn length(&self, pattern: Pattern) -> usize {
        self.summaries[pattern].0
    }

    pub fn add(&mut self, root: Root, parts: Vec<Pattern>) -> Pattern {
        let own = match root {
            Root::Constructor(name) | Root::Polymorphic(name) => self.names[name].len() + 1,
            _ => 0,
        };
        let length = parts.iter().fold(own, |sum, &part| sum.saturating_add(self.length(part) + 1));
        let is_ground =
            !matches!(root, Root::Variable(_)) && parts.iter().all(|&part| self.is_ground(part));
        let (pattern, is_new) = self.nodes.insert_full((root, parts));
        self.summaries.extend(is_new.then_some((length.min(usize::MAX / 2), is_ground)));
        pattern
    }

    fn spelt(&mut self, spelling: &Spelling, is_type: bool, variables: &[&str]) -> Pattern {
        let root = match variables.iter().position(|&variable| variable == spelling.head) {
            Some(position) => Root::Variable(position),
            None => {
                let known = self.names.get_index_of(&spelling.head);
                let name = known.unwrap_or_else(|| self.names.insert_full(spelling.head.clone()).0);
                if is_type { Root::Constructor(name) } else { Root::Polymorphic(name) }
            }
        };
        let parts = spelling.parts.iter().map(|part| self.spelt(part, true, variables)).collect();
        self.add(root, parts)
    }

    pub fn named(&mut self, text: &str, is_type: bool, variables: &[&str]) -> Pattern {
        let (text, spelling) =
            self.spellings.remove_entry(text).unwrap_or_else(|| (text.into(), Spelling::of(text)));
        let pattern = self.spelt(&spelling, is_type, variables);
        self.spellings.insert(text, spelling);
        pattern
    }

    fn symbol(&mut self, store: &Store, id: SymbolId, variables: &[&str]) -> Pattern {
        let symbol = store.signature.symbol(id);
        match symbol.kind {
            SymbolKind::Instance => self.named(&symbol.name, false, variables),
            _ => self.add(Root::Monomorphic(id), Vec::new()),
        }
    }

    /// The symbols of the formula, the sorts of its terms and binders, and its `variables`.
    pub fn of(&mut self, store: &Store, input: &Input, variables: &[&str]) -> Vec<Pattern> {
        let (mut symbols, mut sorts) = (IndexSet::new(), IndexSet::new());
        view::each_node(store, &[input.formula], |id| {
            sorts.insert(store.head(id).bound_sort().unwrap_or(store.sort(id)));
            if let Head::Symbol(symbol) = store.head(id) {
                symbols.insert(symbol);
            }
        });
        let mut found: IndexSet<_> =
            symbols.into_iter().map(|id| self.symbol(store, id, variables)).collect();
        for sort in sorts.into_iter().filter(|&sort| sort != Sort::BOOLEAN) {
            found.insert(self.named(store.signature.sort_name(sort), true, variables));
        }
        found.extend((0..variables.len()).map(|at| self.add(Root::Variable(at), Vec::new())));
        found.into_iter().collect()
    }

    /// The same for two formulas just if they differ only in the names of their variables.
    pub fn outline(&mut self, store: &Store, input: &Input, variables: &[&str]) -> Vec<Outline> {
        let mut nodes = IndexSet::new();
        view::each_node(store, &[input.formula], |id| _ = nodes.insert(id));
        let outline = |&id: &Id| {
            let mut sort =
                |sort| Some(self.named(store.signature.sort_name(sort), true, variables));
            let (head, pattern) = match store.head(id) {
                Head::Bound(index, own) => (Head::Bound(index, Sort::INDIVIDUAL), sort(own)),
                Head::Forall(own) => (Head::Forall(Sort::INDIVIDUAL), sort(own)),
                Head::Exists(own) => (Head::Exists(Sort::INDIVIDUAL), sort(own)),
                Head::Symbol(own) => {
                    (Head::Symbol(SymbolId(0)), Some(self.symbol(store, own, variables)))
                }
                head => (head, None),
            };
            (
                head,
                pattern,
                store.parts(id).iter().filter_map(|it| nodes.get_index_of(it)).collect(),
            )
        };
        nodes.iter().map(outline).collect()
    }

    /// Extends the substitution so that it makes `pattern` into `ground`. A failure spoils it.
    pub fn matches(&self, pattern: Pattern, ground: Pattern, values: &mut Substitution) -> bool {
        match self.root(pattern) {
            _ if self.is_ground(pattern) => pattern == ground,
            Root::Variable(position) => *values[position].get_or_insert(ground) == ground,
            root => {
                let mut parts = self.parts(pattern).iter().zip(self.parts(ground));
                root == self.root(ground) && parts.all(|(&own, &it)| self.matches(own, it, values))
            }
        }
    }

    /// Whether the substitution has a value for each variable of the pattern.
    pub fn is_settled(&self, pattern: Pattern, values: &Substitution) -> bool {
        match self.root(pattern) {
            _ if self.is_ground(pattern) => true,
            Root::Variable(position) => values[position].is_some(),
            _ => self.parts(pattern).iter().all(|&part| self.is_settled(part, values)),
        }
    }

    pub fn substitute(&mut self, pattern: Pattern, types: &[Pattern]) -> Pattern {
        match self.root(pattern) {
            _ if self.is_ground(pattern) => pattern,
            Root::Variable(position) => types[position],
            root => {
                let mut parts = self.parts(pattern).to_vec();
                parts.iter_mut().for_each(|part| *part = self.substitute(*part, types));
                self.add(root, parts)
            }
        }
    }

    /// A ground type as TPTP writes it.
    pub fn spelling(&self, ground: Pattern) -> Spelling {
        let Root::Constructor(name) = self.root(ground) else {
            unreachable!("it is a ground type")
        };
        let parts = self.parts(ground).iter().map(|&part| self.spelling(part)).collect();
        Spelling { head: self.names[name].clone(), parts }
    }
}
