//! The formulas of an argument. Defined predicates are unfolded, and quantified formulas that
//! differ only in their arrangement are one literal, so that normal forms need no explaining.

use copcert_checker::internal::Side::{Left, Right};
use copcert_checker::internal::{
    Checked, Extension, Head, Id, MAX_DEPTH, Signed, Sort, Store, SymbolId,
};
use rustc_hash::FxHashMap;

use super::keys::{Key, Keys, SignedKey, TRUTH};
use crate::ExportError;
use crate::notation::stripped;
use crate::notes::Naming;

/// A term for each free variable of the certificate.
pub type Values = FxHashMap<Id, Id>;
/// The result for a node below so many binders.
pub type Memo = FxHashMap<(Id, u32), Id>;

/// What a literal says of its parts.
pub enum Shape {
    Atom,
    All(Vec<Signed>),
    Any(Vec<Signed>),
    Universal,
    Existential,
}

pub fn opposite((side, formula): Signed) -> Signed {
    (side.opposite(), formula)
}

pub struct Formulas<'a> {
    pub checked: &'a Checked,
    pub naming: &'a Naming,
    pub store: Store,
    /// Nodes visited so far.
    pub work: usize,
    pub truth: Signed,
    extensions: FxHashMap<SymbolId, &'a Extension>,
    first_defined: u32,
    unfolded: FxHashMap<Id, Id>,
    keys: Keys,
    /// By key, the first literal that was met with it.
    representatives: FxHashMap<Key, Signed>,
    /// What each variable and each witness would like to be called.
    stems: FxHashMap<Id, String>,
    arbitrary: FxHashMap<Sort, Id>,
}

impl<'a> Formulas<'a> {
    pub fn new(checked: &'a Checked, naming: &'a Naming) -> Result<Self, ExportError> {
        let mut store = checked.store.clone();
        for id in (0..store.node_count() as u32).map(Id) {
            if store.head(id).bound_sort().is_some() {
                store.binder_names.insert(id, naming.binder(id).into());
            }
        }
        let extensions = checked.extensions.iter().map(|(it, _)| (it.symbol, it));
        let extensions: FxHashMap<_, _> = extensions.collect();
        let is_defined = |symbol| store.signature.symbol(symbol).result == Sort::BOOLEAN;
        let defined = extensions.keys().filter(|&&symbol| is_defined(symbol));
        let first_defined = defined.map(|symbol| symbol.0).min().unwrap_or(u32::MAX);
        let truth = (Left, store.intern(Head::And, &[]));
        let (unfolded, keys, representatives, stems, arbitrary) = Default::default();
        let formulas = Formulas {
            checked,
            naming,
            store,
            work: 0,
            truth,
            extensions,
            first_defined,
            unfolded,
            keys,
            representatives,
            stems,
            arbitrary,
        };
        let mut depths = FxHashMap::default();
        for (extension, _) in &checked.extensions {
            if formulas.unfolded_depth(extension.formula, &mut depths) > MAX_DEPTH {
                return Err(ExportError::TooLarge);
            }
        }
        Ok(formulas)
    }

    fn unfolded_depth(&self, id: Id, depths: &mut FxHashMap<Id, u32>) -> u32 {
        if let Some(&depth) = depths.get(&id) {
            return depth;
        }
        let parts = self.store.parts(id).iter().map(|&part| self.unfolded_depth(part, depths));
        let below = parts.max().unwrap_or(0);
        let own = self.definition(id).map_or(0, |it| self.unfolded_depth(it.formula, depths));
        depths.insert(id, below + own + 1);
        below + own + 1
    }

    fn extension(&self, id: Id) -> Option<&'a Extension> {
        let Head::Symbol(symbol) = self.store.head(id) else { return None };
        self.extensions.get(&symbol).copied()
    }

    fn definition(&self, id: Id) -> Option<&'a Extension> {
        self.extension(id).filter(|_| self.store.sort(id) == Sort::BOOLEAN)
    }

    /// The Skolem function at the root of a term.
    pub fn skolem(&self, id: Id) -> Option<&'a Extension> {
        self.extension(id).filter(|_| self.store.sort(id) != Sort::BOOLEAN)
    }

    /// The certificate's variables are all replaced at once, so these may have the same numbers.
    pub fn variable(&mut self, sort: Sort, stem: &str) -> Id {
        let variable = self.store.intern(Head::Variable(self.stems.len() as u32, sort), &[]);
        self.stems.insert(variable, stem.into());
        variable
    }

    /// A variable for the quantifier at the root of a formula.
    pub fn variable_for(&mut self, quantified: Id) -> Id {
        let sort = self.store.head(quantified).bound_sort().unwrap_or(Sort::INDIVIDUAL);
        let stem = self.binder(quantified).to_string();
        self.variable(sort, &stem)
    }

    pub fn binder(&self, quantified: Id) -> &str {
        self.store.binder_names.get(&quantified).map_or("X", String::as_str)
    }

    /// Names a witness after the variable of a quantifier, unless it has a name.
    pub fn name_after(&mut self, term: Id, quantified: Id) {
        let stem = self.binder(quantified).into();
        self.stems.entry(term).or_insert(stem);
    }

    /// What a variable or a Skolem term would like to be called.
    pub fn stem(&self, term: Id) -> &str {
        let own = || self.skolem(term).map_or("X", |extension| self.binder(extension.formula));
        self.stems.get(&term).map_or_else(own, String::as_str)
    }

    /// Like [`Store::rewrite`], but quantifiers keep the names of their variables.
    fn rewrite(
        &mut self,
        (id, binders): (Id, u32),
        memo: &mut Memo,
        replace: &dyn Fn(&mut Self, Id, u32, &mut Memo) -> Option<Id>,
    ) -> Id {
        if let Some(&known) = memo.get(&(id, binders)) {
            return known;
        }
        self.work += 1;
        let result = replace(self, id, binders, memo).unwrap_or_else(|| {
            let (head, mut parts) = (self.store.head(id), self.store.parts(id).to_vec());
            let inner = binders + u32::from(head.bound_sort().is_some());
            parts.iter_mut().for_each(|part| *part = self.rewrite((*part, inner), memo, replace));
            let result = self.store.intern(head, &parts);
            if inner > binders && !self.store.binder_names.contains_key(&result) {
                self.store.binder_names.insert(result, self.binder(id).into());
            }
            result
        });
        memo.insert((id, binders), result);
        result
    }

    /// Moves a term below more binders.
    fn lift(&mut self, term: Id, by: u32) -> Id {
        if by == 0 || self.store.index_bound(term) == 0 {
            return term;
        }
        self.store.rewrite(term, |store, id, _| match store.head(id) {
            Head::Bound(index, sort) => Some(store.intern(Head::Bound(index + by, sort), &[])),
            _ => None,
        })
    }

    /// Translates a node of the certificate. A variable with no value may be anything.
    pub fn import(&mut self, id: Id, values: &Values, memo: &mut Memo) -> Id {
        self.import_below((id, 0), values, memo)
    }

    fn import_below(&mut self, place: (Id, u32), values: &Values, memo: &mut Memo) -> Id {
        self.rewrite(place, memo, &|this, id, binders, memo| {
            let store = &this.store;
            if store.variable_bound(id) == 0 && store.symbol_bound(id) <= this.first_defined {
                return Some(id);
            }
            if let Head::Variable(_, sort) = store.head(id) {
                let value = values.get(&id).copied().unwrap_or_else(|| this.anything(sort));
                return Some(this.lift(value, binders));
            }
            let (definition, mut terms) = (this.definition(id)?, store.parts(id).to_vec());
            terms.iter_mut().for_each(|it| *it = this.import_below((*it, binders), values, memo));
            let atom = this.store.intern(Head::Symbol(definition.symbol), &terms);
            if !this.unfolded.contains_key(&atom) {
                let meaning = this.meaning(definition, &terms);
                this.unfolded.insert(atom, meaning);
            }
            Some(this.unfolded[&atom])
        })
    }

    /// The formula of an extension at these arguments.
    pub fn meaning(&mut self, extension: &Extension, terms: &[Id]) -> Id {
        let values = extension.variables.iter().copied().zip(terms.iter().copied()).collect();
        self.import(extension.formula, &values, &mut Memo::default())
    }

    fn anything(&mut self, sort: Sort) -> Id {
        if !self.arbitrary.contains_key(&sort) {
            let variable = self.variable(sort, "Z");
            self.arbitrary.insert(sort, variable);
        }
        self.arbitrary[&sort]
    }

    /// Puts a term for the one loose variable of `body`.
    pub fn fill(&mut self, body: Id, term: Id) -> Id {
        self.rewrite((body, 0), &mut Memo::default(), &|this, id, binders, _| {
            let is_hole = matches!(this.store.head(id), Head::Bound(..));
            if this.store.index_bound(id) <= binders { Some(id) } else { is_hole.then_some(term) }
        })
    }

    pub fn instance(&mut self, (side, quantified): Signed, term: Id) -> Signed {
        (side, self.fill(self.store.parts(quantified)[0], term))
    }

    pub fn generalise(&mut self, variables: &[Id], body: Id) -> Id {
        let indices: FxHashMap<Id, u32> = variables.iter().rev().copied().zip(0..).collect();
        let body = self.rewrite((body, 0), &mut Memo::default(), &|this, id, binders, _| {
            let head = Head::Bound(indices.get(&id)? + binders, this.store.sort(id));
            Some(this.store.intern(head, &[]))
        });
        variables.iter().rev().fold(body, |body, &variable| {
            let bound = self.store.intern(Head::Forall(self.store.sort(variable)), &[body]);
            let stem = self.stem(variable).into();
            self.store.binder_names.entry(bound).or_insert(stem);
            bound
        })
    }

    pub fn unsigned(&mut self, (side, formula): Signed) -> Id {
        if side == Left { formula } else { self.store.intern(Head::Not, &[formula]) }
    }

    /// `And` or `Or` of the parts, or the only one.
    pub fn joined(&mut self, head: Head, parts: &[Id]) -> Id {
        if let [only] = parts { *only } else { self.store.intern(head, parts) }
    }

    pub fn key(&mut self, signed: Signed) -> SignedKey {
        let key = self.keys.of(&self.store, signed);
        self.work += std::mem::take(&mut self.keys.steps);
        key
    }

    pub fn stripped(&self, signed: Signed) -> Signed {
        stripped(&self.store, signed)
    }

    /// The signed formula that stands for this one in the reasoning.
    pub fn literal(&mut self, signed: Signed) -> Signed {
        let signed = self.stripped(signed);
        match (self.store.head(signed.1), self.store.parts(signed.1)) {
            (Head::And | Head::Or, &[only]) => return self.literal((signed.0, only)),
            (Head::And | Head::Or | Head::Implies | Head::Iff, [_, ..]) => return signed,
            _ => {}
        }
        let key = self.key(signed);
        if key.1 == TRUTH {
            return (key.0, self.truth.1);
        }
        let orient = |literal| if key.0 == Left { literal } else { opposite(literal) };
        orient(*self.representatives.entry(key.1).or_insert(orient(signed)))
    }

    pub fn is_atom(&self, formula: Id) -> bool {
        matches!(self.store.head(formula), Head::Symbol(_) | Head::Equal)
    }

    pub fn is_equation(&self, (side, formula): Signed) -> bool {
        side == Left && self.store.head(formula) == Head::Equal
    }

    pub fn shape(&mut self, literal: Signed) -> Shape {
        match self.written_shape(literal) {
            Shape::All(parts) => Shape::All(parts.into_iter().map(|it| self.literal(it)).collect()),
            Shape::Any(parts) => Shape::Any(parts.into_iter().map(|it| self.literal(it)).collect()),
            shape => shape,
        }
    }

    /// The parts are as the formula has them, and not yet literals.
    pub fn written_shape(&mut self, (side, id): Signed) -> Shape {
        let (head, parts) = (self.store.head(id), self.store.parts(id).to_vec());
        let parts = match head {
            Head::Forall(_) if side == Left => return Shape::Universal,
            Head::Exists(_) if side == Right => return Shape::Universal,
            Head::Forall(_) | Head::Exists(_) => return Shape::Existential,
            Head::And | Head::Or => parts.into_iter().map(|part| (side, part)).collect(),
            Head::Implies => vec![(side.opposite(), parts[0]), (side, parts[1])],
            Head::Iff => [[parts[0], parts[1]], [parts[1], parts[0]]]
                .map(|half| (side, self.store.intern(Head::Implies, &half)))
                .into(),
            _ => return Shape::Atom,
        };
        match matches!(head, Head::And | Head::Iff) == (side == Left) {
            true => Shape::All(parts),
            false => Shape::Any(parts),
        }
    }
}
