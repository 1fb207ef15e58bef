//! Sort inference: which argument places of some formulas ever hold the same terms.

use copcert_checker::internal::Symbol;
use rustc_hash::FxHashMap;

use crate::lk::{Head, Id, Sort, Store};
use crate::shared::Partition;

/// A union-find structure over the result and the arguments of each symbol.
pub struct InferredSorts<'a> {
    store: &'a Store,
    classes: Partition,
    /// By symbol, the place of its result, which those of its arguments follow, and its arity.
    symbols: Vec<Option<(u32, u32)>>,
    /// The places of the nodes without bound variables, and of the binders around the present node.
    known: FxHashMap<Id, u32>,
    binders: Vec<u32>,
    /// Places of the sides of equations.
    equated: Vec<u32>,
}

/// Arguments that no equation can ever change, such as the types in an encoding of a typed logic.
pub struct Erasure {
    /// By symbol, a bit for each of them.
    pub arguments: Vec<u32>,
    /// By symbol, whether it only puts such arguments beside one term: it has no other, and no
    /// other function has its sort.
    pub is_tag: Vec<bool>,
}

impl<'a> InferredSorts<'a> {
    pub fn new(store: &'a Store, formulas: impl Iterator<Item = Id>) -> InferredSorts<'a> {
        let symbols = vec![None; store.signature.symbols.len()];
        let (classes, known, binders, equated) = Default::default();
        let mut sorts = InferredSorts { store, classes, symbols, known, binders, equated };
        formulas.for_each(|formula| _ = sorts.place(formula));
        sorts
    }

    fn fresh(&mut self, count: u32) -> u32 {
        let first = self.classes.count() as u32;
        (0..count).for_each(|_| _ = self.classes.fresh());
        first
    }

    /// That of a formula means nothing.
    fn place(&mut self, id: Id) -> u32 {
        let (parts, is_closed) = (self.store.parts(id), self.store.index_bound(id) == 0);
        if let Some(&known) = is_closed.then(|| self.known.get(&id)).flatten() {
            return known;
        }
        let place = match self.store.head(id) {
            Head::Bound(index, _) => self.binders[self.binders.len() - 1 - index as usize],
            Head::Symbol(symbol) => {
                let arity = parts.len() as u32;
                let (result, _) = self.symbols[symbol.0 as usize]
                    .unwrap_or_else(|| (self.fresh(arity + 1), arity));
                self.symbols[symbol.0 as usize] = Some((result, arity));
                for (&part, own) in parts.iter().zip(result + 1..) {
                    let place = self.place(part);
                    self.classes.join(own as usize, place as usize);
                }
                result
            }
            Head::Equal => {
                let [left, right] = [0, 1].map(|side| self.place(parts[side]));
                self.classes.join(left as usize, right as usize);
                self.equated.push(left);
                left
            }
            head => {
                let (place, height) = (self.fresh(1), self.binders.len());
                self.binders.extend(head.bound_sort().map(|_| place));
                parts.iter().for_each(|&part| _ = self.place(part));
                self.binders.truncate(height);
                place
            }
        };
        self.known.extend(is_closed.then_some((id, place)));
        place
    }

    pub fn erasure(mut self) -> Erasure {
        let roots = Vec::from_iter((0..self.classes.count()).map(|place| self.classes.root(place)));
        let sort = |place: u32| roots[place as usize];
        // A sort can change if it has equations, or a function from a sort that can.
        let (mut uses, mut producers) = (vec![Vec::new(); roots.len()], vec![0; roots.len()]);
        for &(result, arity) in self.symbols.iter().flatten() {
            (result + 1..=result + arity).for_each(|argument| uses[sort(argument)].push(result));
            producers[sort(result)] += 1;
        }
        let (mut can_change, mut pending) = (vec![false; roots.len()], self.equated.clone());
        while let Some(place) = pending.pop() {
            can_change[sort(place)] = true;
            pending.append(&mut uses[sort(place)]);
        }
        let judge = |(own, symbol): (&Option<(u32, u32)>, &Symbol)| {
            let Some((result, arity)) = own.filter(|&(result, _)| can_change[sort(result)]) else {
                return (0, false);
            };
            let fixed = (0..arity.min(32)).filter(|index| !can_change[sort(result + 1 + index)]);
            let bits: u32 = fixed.map(|index| 1 << index).sum();
            let wraps = bits != 0 && bits.count_ones() + 1 == arity;
            (bits, wraps && symbol.result != Sort::BOOLEAN && producers[sort(result)] == 1)
        };
        let (arguments, is_tag) =
            self.symbols.iter().zip(&self.store.signature.symbols).map(judge).unzip();
        Erasure { arguments, is_tag }
    }
}
