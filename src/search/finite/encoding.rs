//! That formulas hold in a domain of one size, as propositional clauses.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::interpretation::Tables;
use crate::budget::{Budget, Exhausted};
use crate::lk::{Head, Id, Side, Signed, Sort, Store, SymbolId, view};
use crate::shared::sat::{SatLiteral, SatSolver};

const CONFLICTS_PER_SIZE: u64 = 5_000;

/// A formula has one literal, and a term has one for each element.
type Value = Vec<SatLiteral>;

const TRUE: SatLiteral = SatLiteral(0);

pub struct Encoder<'a> {
    store: &'a Store,
    size: usize,
    solver: SatSolver,
    budget: Budget,
    variables: usize,
    cells: BTreeMap<(SymbolId, Vec<usize>), Value>,
    /// By node, and the elements of the bound variables that it can reach.
    known: FxHashMap<(Id, Vec<usize>), Value>,
}

impl Encoder<'_> {
    pub fn new(store: &Store, size: usize, budget: Budget) -> Encoder<'_> {
        let (solver, (cells, known)) =
            (SatSolver::new(&budget.deadline, false), Default::default());
        Encoder { store, size, solver, budget, variables: 1, cells, known }
    }

    pub fn solve(&mut self, formulas: &[Signed]) -> Result<Option<Tables>, Exhausted> {
        self.solver.add_clause(&[TRUE]);
        let symbols = view::symbols(
            self.store,
            &formulas.iter().map(|&(_, formula)| formula).collect::<Vec<_>>(),
        );
        let objects: Vec<_> = symbols
            .into_iter()
            .filter(|&symbol| self.store.signature.symbol(symbol).is_distinct())
            .collect();
        if objects.len() > self.size {
            return Ok(None);
        }
        for (element, object) in objects.into_iter().enumerate() {
            self.cells.insert((object, Vec::new()), self.constant(element));
        }
        for &(side, formula) in formulas {
            let literal = self.encode(formula, &mut Vec::new())?[0];
            self.solver.add_clause(&[if side == Side::Left { literal } else { !literal }]);
        }
        let is_satisfiable = self.solver.solve(CONFLICTS_PER_SIZE)?;
        let holds =
            |literal: &SatLiteral| self.solver.value(literal.variable()) == literal.is_positive();
        let entry = |(key, value): (&(SymbolId, Vec<usize>), &Value)| match self
            .store
            .signature
            .symbol(key.0)
            .result
        {
            Sort::BOOLEAN => (key.clone(), usize::from(holds(&value[0]))),
            _ => (key.clone(), value.iter().position(holds).unwrap_or(0)),
        };
        Ok(is_satisfiable.then(|| self.cells.iter().map(entry).collect()))
    }

    fn constant(&self, element: usize) -> Value {
        (0..self.size).map(|other| if other == element { TRUE } else { !TRUE }).collect()
    }

    fn fresh(&mut self, sort: Sort) -> Value {
        let count = if sort == Sort::BOOLEAN { 1 } else { self.size };
        let value: Value = (self.variables..self.variables + count)
            .map(|variable| SatLiteral::new(variable, true))
            .collect();
        self.variables += count;
        if sort != Sort::BOOLEAN {
            self.solver.add_clause(&value);
            for (position, &first) in value.iter().enumerate() {
                value[..position]
                    .iter()
                    .for_each(|&second| self.solver.add_clause(&[!first, !second]));
            }
        }
        value
    }

    fn all(&mut self, literals: Vec<SatLiteral>) -> SatLiteral {
        let gate = self.fresh(Sort::BOOLEAN)[0];
        literals.iter().for_each(|&literal| self.solver.add_clause(&[!gate, literal]));
        self.solver.add_clause(
            &literals.into_iter().map(|literal| !literal).chain([gate]).collect::<Vec<_>>(),
        );
        gate
    }

    fn any(&mut self, literals: Vec<SatLiteral>) -> SatLiteral {
        !self.all(literals.into_iter().map(|literal| !literal).collect())
    }

    fn encode(&mut self, id: Id, bound: &mut Vec<usize>) -> Result<Value, Exhausted> {
        self.budget.spend(40)?;
        let key = (id, bound[bound.len() - self.store.index_bound(id) as usize..].to_vec());
        if let Some(value) = self.known.get(&key) {
            return Ok(value.clone());
        }
        let (head, mut parts) = (self.store.head(id), Vec::new());
        for &part in self.store.parts(id) {
            for element in 0..if head.bound_sort().is_some() { self.size } else { 1 } {
                bound.extend(head.bound_sort().map(|_| element));
                parts.push(self.encode(part, bound)?);
                bound.truncate(bound.len() - usize::from(head.bound_sort().is_some()));
            }
        }
        let value = match head {
            Head::Bound(index, _) => self.constant(bound[bound.len() - 1 - index as usize]),
            Head::Variable(..) => self.constant(0),
            Head::Symbol(symbol) => self.apply(symbol, &parts, self.store.sort(id))?,
            Head::Not => vec![!parts[0][0]],
            Head::And | Head::Forall(_) => vec![self.all(parts.concat())],
            Head::Or | Head::Exists(_) => vec![self.any(parts.concat())],
            Head::Implies => vec![self.any(vec![!parts[0][0], parts[1][0]])],
            Head::Iff | Head::Equal => {
                let mut pairs: Vec<_> = parts[0]
                    .iter()
                    .zip(&parts[1])
                    .map(|(&left, &right)| vec![left, right])
                    .collect();
                pairs.extend((head == Head::Iff).then(|| vec![!parts[0][0], !parts[1][0]]));
                let cases = pairs.into_iter().map(|pair| self.all(pair)).collect();
                vec![self.any(cases)]
            }
        };
        self.known.insert(key, value.clone());
        Ok(value)
    }

    /// For each tuple of elements: if the arguments have those values, the result is that cell.
    fn apply(
        &mut self,
        symbol: SymbolId,
        arguments: &[Value],
        sort: Sort,
    ) -> Result<Value, Exhausted> {
        let mut tuples: Vec<Vec<usize>> = vec![Vec::new()];
        for argument in arguments {
            self.budget.spend(20 * (tuples.len() * self.size * self.size) as u64)?;
            let possible = || (0..argument.len()).filter(|&element| argument[element] != !TRUE);
            tuples = tuples
                .iter()
                .flat_map(|tuple| possible().map(move |element| [&tuple[..], &[element]].concat()))
                .collect();
        }
        let result = (tuples.len() > 1).then(|| self.fresh(sort));
        for tuple in tuples {
            let guard: Vec<SatLiteral> = tuple
                .iter()
                .zip(arguments)
                .map(|(&element, argument)| !argument[element])
                .collect();
            let key = (symbol, tuple);
            let cell = self.cells.get(&key).cloned().unwrap_or_else(|| self.fresh(sort));
            self.cells.insert(key, cell.clone());
            let Some(result) = &result else { return Ok(cell) };
            for (&own, &other) in result.iter().zip(&cell) {
                self.solver.add_clause(&[&guard[..], &[!own, other]].concat());
                self.solver.add_clause(&[&guard[..], &[own, !other]].concat());
            }
        }
        result.ok_or(Exhausted)
    }
}
