//! Clauses as flat arrays, with their contrapositives indexed by sign and root symbol.

use std::ops::Range;

use crate::lk::{Builder, Id, Side};
use crate::preprocess;
use crate::shared::{Fingerprint, Functor, Term, Terms, numbering};

/// Stands for a missing position in the structures of the inner loop.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub atom: Term,
    /// The functor doubled, plus one if the literal is negative.
    pub code: u32,
    pub clause: u32,
    pub is_matrix: bool,
    /// The [`Literal::bit`]s of the literals before it in its clause, and of those from it on.
    pub before: u64,
    pub onward: u64,
}

impl Literal {
    /// Sets of these bits rule out most reductions, lemmata and repetitions at once.
    #[inline]
    pub fn bit(code: u32) -> u64 {
        1 << (code % 64)
    }
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub literals: Range<u32>,
    pub variables: u32,
    /// Its position in the clause set.
    pub source: usize,
    pub is_goal: bool,
    /// In an inner matrix: that matrix over this clause's variables, and its place in the parent.
    pub within: Option<(Term, u32)>,
}

/// A literal to connect to. The rest of its clause are the new goals.
#[derive(Clone, Copy, Debug)]
pub struct Contrapositive {
    pub fingerprint: Fingerprint,
    pub atom: Term,
    pub literal: u32,
}

#[derive(Default)]
pub struct Matrix {
    pub terms: Terms,
    pub literals: Vec<Literal>,
    pub clauses: Vec<Clause>,
    /// By the code of the goal that they close. For a matrix: the first literal of each clause.
    pub contrapositives: Vec<Vec<Contrapositive>>,
    /// Those that may be used at any depth, since their clauses have only one instance.
    pub ground_contrapositives: Vec<Vec<Contrapositive>>,
    /// For the code of an inner matrix, its clauses.
    pub inner_clauses: Vec<Vec<u32>>,
    pub most_variables: u32,
}

impl Matrix {
    /// The clauses at the positions `order`, in which a clause comes before those inside it.
    pub fn new(builder: &Builder, clauses: &[preprocess::Clause], order: &[usize]) -> Matrix {
        let mut matrix = Matrix::default();
        let mut places = rustc_hash::FxHashMap::default();
        for &source in order {
            let clause = &clauses[source];
            let mut known = numbering(&clause.variables);
            let start = matrix.literals.len() as u32;
            let mut inner = clause.matrices.iter().peekable();
            for (position, &(side, formula)) in clause.literals.iter().enumerate() {
                let number = inner.next_if(|&&(at, _)| at == position).map(|&(_, number)| number);
                let atom = match number {
                    Some(number) => {
                        places.insert(number, matrix.literals.len() as u32);
                        matrix.element(builder, number, formula, &known)
                    }
                    None => matrix.terms.import(&builder.store, formula, &mut known),
                };
                let code = 2 * matrix.terms.functor(atom) + u32::from(side == Side::Right);
                let (clause, is_matrix) = (matrix.clauses.len() as u32, number.is_some());
                matrix.literals.push(Literal {
                    atom,
                    code,
                    clause,
                    is_matrix,
                    before: 0,
                    onward: 0,
                });
            }
            let within = clause.within.map(|(number, (_, formula))| {
                (matrix.element(builder, number, formula, &known), places[&number])
            });
            let (literals, variables) =
                (start..matrix.literals.len() as u32, clause.variables.len() as u32);
            matrix.most_variables = matrix.most_variables.max(variables);
            matrix.clauses.push(Clause {
                literals,
                variables,
                source,
                is_goal: clause.is_goal,
                within,
            });
        }
        matrix.index();
        matrix
    }

    fn element(
        &mut self,
        builder: &Builder,
        number: usize,
        formula: Id,
        known: &rustc_hash::FxHashMap<Id, Term>,
    ) -> Term {
        let variables = builder.variables_of(&[formula]);
        let arguments: Vec<Term> = variables.iter().map(|variable| known[variable]).collect();
        let functor = self.terms.add_functor(Functor::Matrix(number));
        self.terms.apply(functor, &arguments)
    }

    fn index(&mut self) {
        let codes = 2 * self.terms.functor_count();
        self.contrapositives = vec![Vec::new(); codes];
        self.ground_contrapositives = vec![Vec::new(); codes];
        self.inner_clauses = vec![Vec::new(); codes];
        let mut is_ground = Vec::new();
        for (clause, number) in self.clauses.iter().zip(0..) {
            let parent = clause.within.map(|(_, element)| self.literals[element as usize]);
            is_ground.push(
                clause.variables == 0
                    && parent.is_none_or(|parent| is_ground[parent.clause as usize]),
            );
            if let Some(parent) = parent {
                self.inner_clauses[parent.code as usize].push(number);
            }
            let bit =
                |literal: &Literal| if literal.is_matrix { 0 } else { Literal::bit(literal.code) };
            let (mut before, mut onward) = (0, 0);
            for position in clause.literals.clone().rev() {
                let literal = &mut self.literals[position as usize];
                onward |= bit(literal);
                literal.onward = onward;
            }
            for position in clause.literals.clone() {
                let literal = &mut self.literals[position as usize];
                literal.before = before;
                before |= bit(literal);
                if !literal.is_matrix {
                    let fingerprint = Fingerprint::of(&self.terms, literal.atom);
                    let entry =
                        Contrapositive { fingerprint, atom: literal.atom, literal: position };
                    self.contrapositives[literal.code as usize ^ 1].push(entry);
                    if is_ground[number as usize] {
                        self.ground_contrapositives[literal.code as usize ^ 1].push(entry);
                    }
                }
            }
        }
    }

    #[inline]
    pub fn literal(&self, position: u32) -> &Literal {
        &self.literals[position as usize]
    }

    #[inline]
    pub fn clause(&self, number: u32) -> &Clause {
        &self.clauses[number as usize]
    }

    /// The clauses to start from, and whether every refutation has one of them.
    pub fn start_clauses(&self, prefers_goals: bool) -> (Vec<u32>, bool) {
        let top = || {
            (0..self.clauses.len() as u32).filter(|&number| self.clause(number).within.is_none())
        };
        if let Some(empty) = top().find(|&number| self.clause(number).literals.is_empty()) {
            return (vec![empty], true);
        }
        let goals: Vec<u32> = top().filter(|&number| self.clause(number).is_goal).collect();
        if prefers_goals && !goals.is_empty() {
            return (goals, false);
        }
        let mut negative: Vec<u32> = top().filter(|&number| self.can_be_negative(number)).collect();
        negative.sort_by_key(|&number| !self.clause(number).is_goal);
        (negative, true)
    }

    fn can_be_negative(&self, clause: u32) -> bool {
        self.clause(clause).literals.clone().map(|position| self.literal(position)).all(|literal| {
            match literal.is_matrix {
                true => self.inner_clauses[literal.code as usize]
                    .iter()
                    .any(|&inner| self.can_be_negative(inner)),
                false => literal.code % 2 == 1,
            }
        })
    }
}
