//! Finer sorts than the problem's own, and the constants of each that are known to differ.
//!
//! Two argument places have one sort only if some term or variable connects them. The elements of
//! each sort can be permuted on their own, and often it can be smaller than the others.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{Atom, Clauses, Term};
use crate::lk::Store;
use crate::shared::Partition;

pub struct InferredSort {
    /// The sort of the problem that it is part of.
    pub declared: usize,
    /// So many of its constants are fixed to its first elements.
    pub fixed: u32,
}

/// A union-find structure. Each place has a sort of the problem.
#[derive(Default)]
struct Places {
    classes: Partition,
    declared: Vec<usize>,
    /// By symbol, its first place.
    starts: Vec<usize>,
    /// Those of the present clause.
    variables: FxHashMap<Term, usize>,
}

impl Places {
    fn fresh(&mut self, declared: usize) -> usize {
        self.declared.push(declared);
        self.classes.fresh()
    }

    /// An atom stands in no place.
    fn visit(&mut self, set: &Clauses, term: Term, place: Option<usize>) {
        let own = match set.split(term) {
            None => *self.variables.entry(term).or_insert(place.unwrap_or_default()),
            Some((symbol, arguments)) => {
                let start = self.starts[symbol];
                (start..).zip(arguments).for_each(|(own, &part)| self.visit(set, part, Some(own)));
                start + arguments.len()
            }
        };
        place.inspect(|&place| self.classes.join(own, place));
    }
}

/// Puts inferred sorts for those of the symbols and equations, and fixes constants.
pub fn infer(set: &mut Clauses, store: &Store) -> Vec<InferredSort> {
    let (mut places, mut objects) = (Places::default(), Vec::new());
    let mut first_objects = FxHashMap::default();
    for (index, symbol) in set.symbols.iter().enumerate() {
        let start = places.classes.count();
        places.starts.push(start);
        symbol.sorts.iter().for_each(|&sort| _ = places.fresh(sort));
        if symbol.origin.is_some_and(|origin| store.signature.symbol(origin).is_distinct()) {
            places.classes.join(start, *first_objects.entry(symbol.sorts[0]).or_insert(start));
            objects.push(index);
        }
    }
    let mut clauses = std::mem::take(&mut set.clauses);
    for clause in &mut clauses {
        places.variables.clear();
        for (_, atom) in clause {
            match atom {
                Atom::Predicate(term) => places.visit(set, *term, None),
                Atom::Equation(sides, sort) => {
                    *sort = places.fresh(*sort);
                    sides.iter().for_each(|&side| places.visit(set, side, Some(*sort)));
                }
            }
        }
    }
    let (mut sorts, mut numbers) = (Vec::new(), Vec::new());
    for place in 0..places.classes.count() {
        let root = places.classes.root(place);
        numbers.push(if root == place { sorts.len() } else { numbers[root] });
        sorts.extend(
            (root == place).then(|| InferredSort { declared: places.declared[place], fixed: 0 }),
        );
    }
    for (symbol, start) in set.symbols.iter_mut().zip(places.starts) {
        symbol.sorts = numbers[start..start + symbol.sorts.len()].into();
    }
    for (_, atom) in clauses.iter_mut().flatten() {
        if let Atom::Equation(_, sort) = atom {
            *sort = numbers[*sort];
        }
    }
    set.clauses = clauses;
    fix_constants(set, &objects, &mut sorts);
    sorts
}

/// Gives elements to the distinct objects, and to each further constant that unit clauses set apart
/// from all that have one.
fn fix_constants(set: &mut Clauses, objects: &[usize], sorts: &mut [InferredSort]) {
    let mut apart = vec![FxHashSet::default(); set.symbols.len()];
    for clause in &set.clauses {
        if let [(false, Atom::Equation(sides, _))] = clause[..]
            && let [Some((left, [])), Some((right, []))] = sides.map(|side| set.split(side))
        {
            apart[left].insert(right);
            apart[right].insert(left);
        }
    }
    let mut others: Vec<usize> = (0..apart.len()).filter(|&it| !apart[it].is_empty()).collect();
    others.sort_by_key(|&constant| Reverse(apart[constant].len()));
    for (position, &constant) in objects.iter().chain(&others).enumerate() {
        let sort = &mut sorts[set.symbols[constant].sorts[0]];
        let rivals = apart[constant].iter().filter(|&&other| set.symbols[other].fixed.is_some());
        let is_apart = position < objects.len() || rivals.count() == sort.fixed as usize;
        if is_apart && set.symbols[constant].fixed.is_none() {
            set.symbols[constant].fixed = Some(sort.fixed);
            sort.fixed += 1;
        }
    }
}
