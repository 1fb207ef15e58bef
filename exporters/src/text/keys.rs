//! Keys that are equal only for equivalent formulas: binary decision diagrams whose variables are
//! atoms and quantified diagrams. Another prover's normal form has the key of the user's formula.

use copcert_checker::internal::Side::{Left, Right};
use copcert_checker::internal::{Head, Id, Side, Sort, Store};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The steps that one connective may take. Past that, its formula counts as an atom.
const MAX_STEPS: usize = 4_000;

/// A diagram, which does not tell a formula from its negation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(usize);

pub type SignedKey = (Side, Key);

pub const TRUTH: Key = Key(0);
const TRUE: SignedKey = (Left, TRUTH);
const FALSE: SignedKey = (Right, TRUTH);

#[derive(PartialEq, Eq, Hash)]
enum Variable {
    Atom(Id),
    Equation(Id, Id),
    Universal(Sort, SignedKey),
}

/// A variable, and the diagrams for when it is true and when it is false.
type Node = (usize, Key, SignedKey);

#[derive(Default)]
pub struct Keys {
    /// Later variables are nearer to the root.
    variables: IndexSet<Variable, FxBuildHasher>,
    nodes: IndexSet<Node, FxBuildHasher>,
    conjunctions: FxHashMap<[SignedKey; 2], SignedKey>,
    known: FxHashMap<Id, SignedKey>,
    pub steps: usize,
}

fn signed(side: Side, key: SignedKey) -> SignedKey {
    if side == Left { key } else { (key.0.opposite(), key.1) }
}

impl Keys {
    pub fn of(&mut self, store: &Store, (side, id): (Side, Id)) -> SignedKey {
        if !self.known.contains_key(&id) {
            let key = self.compound(store, id).unwrap_or_else(|| self.variable(Variable::Atom(id)));
            self.known.insert(id, key);
        }
        signed(side, self.known[&id])
    }

    fn compound(&mut self, store: &Store, id: Id) -> Option<SignedKey> {
        let head = match (store.head(id), store.parts(id)) {
            (Head::Symbol(_), _) => return None,
            (Head::Equal, [s, t]) if s == t => return Some(TRUE),
            (Head::Equal, &[s, t]) => {
                return Some(self.variable(Variable::Equation(s.min(t), s.max(t))));
            }
            (head, _) => head,
        };
        let parts: Vec<_> = store.parts(id).iter().map(|&it| self.of(store, (Left, it))).collect();
        let limit = self.steps + MAX_STEPS + parts.len();
        let side = if matches!(head, Head::And | Head::Forall(_)) { Left } else { Right };
        let mut implies = |a, b| Some(signed(Right, self.and(a, signed(Right, b), limit)?));
        Some(match head {
            Head::Not => signed(Right, parts[0]),
            Head::Implies => implies(parts[0], parts[1])?,
            Head::Iff => {
                let halves = [implies(parts[0], parts[1])?, implies(parts[1], parts[0])?];
                self.and(halves[0], halves[1], limit)?
            }
            // All tautologies are equivalent, but no reader takes one for another.
            Head::Forall(_) | Head::Exists(_) if parts[0].1 == TRUTH => return None,
            Head::Forall(sort) | Head::Exists(sort) => {
                signed(side, self.variable(Variable::Universal(sort, signed(side, parts[0]))))
            }
            _ => {
                let and = |all, &part| self.and(all, signed(side, part), limit);
                signed(side, parts.iter().try_fold(TRUE, and)?)
            }
        })
    }

    fn variable(&mut self, variable: Variable) -> SignedKey {
        let variable = self.variables.insert_full(variable).0;
        self.node(variable, TRUE, FALSE)
    }

    fn node(&mut self, variable: usize, high: SignedKey, low: SignedKey) -> SignedKey {
        if high == low {
            return high;
        }
        (high.0, Key(self.nodes.insert_full((variable, high.1, signed(high.0, low))).0 + 1))
    }

    fn and(&mut self, a: SignedKey, b: SignedKey, limit: usize) -> Option<SignedKey> {
        let pair = [a.min(b), a.max(b)];
        match pair {
            [TRUE, other] => return Some(other),
            _ if a == b => return Some(a),
            _ if pair.contains(&FALSE) || a.1 == b.1 => return Some(FALSE),
            _ if self.conjunctions.contains_key(&pair) => return Some(self.conjunctions[&pair]),
            _ if self.steps >= limit => return None,
            _ => self.steps += 1,
        }
        let top = self.nodes[a.1.0 - 1].0.max(self.nodes[b.1.0 - 1].0);
        let [a, b] = pair.map(|key| match self.nodes[key.1.0 - 1] {
            (variable, high, low) if variable == top => [(key.0, high), signed(key.0, low)],
            _ => [key; 2],
        });
        let (high, low) = (self.and(a[0], b[0], limit)?, self.and(a[1], b[1], limit)?);
        let key = self.node(top, high, low);
        self.conjunctions.insert(pair, key);
        Some(key)
    }
}
