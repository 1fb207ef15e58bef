//! What is known at one point of a deduction, and all that follows from it without cases.

use std::collections::VecDeque;

use copcert_checker::internal::Side::Right;
use copcert_checker::internal::{Id, Signed};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::facts::{BlockId, Deduction, Fact, FactId, Hypotheses, Justification, Rewriting};
use super::formulas::{Formulas, opposite};
use super::material::{Clause, Rule};
use super::symbols::Symbols;

/// A state to come back to.
#[derive(Clone, Copy)]
pub struct Mark {
    pub known: usize,
    introduced: usize,
    pub facts: usize,
}

pub struct Knowledge<'a, 'b> {
    pub formulas: &'b mut Formulas<'a>,
    pub symbols: &'b mut Symbols,
    pub deduction: Deduction,
    pub block: BlockId,
    pub clauses: Vec<Clause>,
    pub known: IndexMap<Signed, FactId, FxBuildHasher>,
    pub contradiction: Option<FactId>,
    pub introduced: IndexMap<Id, FactId, FxBuildHasher>,
    /// The definitions of functions.
    pub defined: FxHashMap<Id, FactId>,
    /// By formula or element, the clauses that have it.
    occurrences: FxHashMap<Id, Vec<usize>>,
    /// Clauses that may give something, by how natural that inference is.
    agenda: [VecDeque<usize>; 5],
}

impl<'a, 'b> Knowledge<'a, 'b> {
    pub fn new(formulas: &'b mut Formulas<'a>, symbols: &'b mut Symbols) -> Self {
        let (deduction, clauses, known, introduced, defined, occurrences, agenda) =
            Default::default();
        Knowledge {
            formulas,
            symbols,
            deduction,
            block: 0,
            clauses,
            known,
            contradiction: None,
            introduced,
            defined,
            occurrences,
            agenda,
        }
    }

    pub fn absurdity(&self) -> Signed {
        opposite(self.formulas.truth)
    }

    pub fn mark(&self) -> Mark {
        let facts = self.deduction.facts.len();
        Mark { known: self.known.len(), introduced: self.introduced.len(), facts }
    }

    pub fn undo(&mut self, mark: Mark) {
        while self.known.len() > mark.known {
            self.known.pop();
        }
        while self.introduced.len() > mark.introduced {
            self.introduced.pop();
        }
        self.contradiction = None;
        self.agenda.iter_mut().for_each(VecDeque::clear);
    }

    /// Reasons with these clauses from now on.
    pub fn adopt(&mut self, clauses: Vec<Clause>) {
        self.occurrences = FxHashMap::default();
        for (index, clause) in clauses.iter().enumerate() {
            for &(_, formula) in &clause.literals {
                let mentions = self.symbols.mentions(self.formulas, formula);
                for &id in mentions.iter().chain([&formula]) {
                    self.occurrences.entry(id).or_default().push(index);
                }
            }
        }
        self.clauses = clauses;
        (0..self.clauses.len()).for_each(|clause| self.schedule(clause));
    }

    /// Whether a formula can be written here.
    pub fn is_speakable(&mut self, formula: Id) -> bool {
        let mentions = self.symbols.mentions(self.formulas, formula);
        mentions.iter().all(|it| self.introduced.contains_key(it) || self.defined.contains_key(it))
    }

    pub fn is_open(&self, literal: Signed) -> bool {
        !self.known.contains_key(&literal) && !self.known.contains_key(&opposite(literal))
    }

    /// The element that a clause introduces. A defined function needs no introduction.
    pub fn element(&self, clause: usize) -> Option<Id> {
        let Rule::Witness(term) = self.clauses[clause].rule else { return None };
        self.symbols.function(self.formulas, term).is_none().then_some(term)
    }

    /// Makes a fact of the present block.
    pub fn record(&mut self, literal: Signed, justification: Justification) -> FactId {
        self.formulas.work += 1;
        let mentions = self.symbols.mentions(self.formulas, literal.1);
        let introductions = mentions
            .iter()
            .filter_map(|it| self.introduced.get(it).or_else(|| self.defined.get(it)).copied());
        let introductions: Vec<FactId> = introductions.collect();
        let Deduction { facts, blocks, .. } = &self.deduction;
        let block = &blocks[self.block];
        let own = match justification {
            Justification::Fixed(_) | Justification::Assumed(_) => block.opening_bit(),
            Justification::Supposed => block.supposition_bit(),
            _ => 0,
        };
        let premises = self.deduction.premises(&justification);
        let all = premises.iter().chain(&introductions).map(|&it| facts[it].hypotheses);
        // Those of inner blocks are discharged.
        let hypotheses = all.fold(own, |all, it| all | it) & (2 * block.supposition_bit() - 1);
        let fact = Fact { literal, justification, block: self.block, hypotheses, introductions };
        self.deduction.facts.push(fact);
        self.deduction.facts.len() - 1
    }

    pub fn hypotheses(&self, fact: FactId) -> Hypotheses {
        self.deduction.facts[fact].hypotheses
    }

    pub fn derive(&mut self, literal: Signed, justification: Justification) -> FactId {
        let fact = self.record(literal, justification);
        self.learn(fact);
        fact
    }

    pub fn learn(&mut self, fact: FactId) {
        let literal = self.deduction.facts[fact].literal;
        if self.contradiction.is_some() || self.known.contains_key(&literal) {
            return;
        }
        if literal == self.absurdity() {
            self.contradiction = Some(fact);
        } else if let Some(&other) = self.known.get(&opposite(literal)) {
            let both = Justification::Combined(vec![other, fact]);
            self.contradiction = Some(self.record(self.absurdity(), both));
        } else {
            self.known.insert(literal, fact);
            self.wake(literal.1);
        }
    }

    pub fn introduce(&mut self, term: Id, fact: FactId) {
        self.introduced.insert(term, fact);
        self.wake(term);
    }

    fn wake(&mut self, id: Id) {
        for clause in self.occurrences.get(&id).cloned().unwrap_or_default() {
            self.schedule(clause);
        }
    }

    /// The positions of the literals that are not false, or nothing if the clause is of no use.
    pub fn open_positions(&mut self, clause: usize) -> Option<Vec<usize>> {
        let (literals, mut open) = (self.clauses[clause].literals.clone(), Vec::<usize>::new());
        self.formulas.work += 1 + literals.len() / 4;
        for (position, &literal) in literals.iter().enumerate() {
            if self.known.contains_key(&literal) || !self.is_speakable(literal.1) {
                return None;
            }
            let is_repeated = open.last().is_some_and(|&last| literals[last] == literal);
            if self.is_open(literal) && !is_repeated {
                open.push(position);
            }
        }
        Some(open)
    }

    /// Forward reasoning comes first, and reasoning back from a denial last.
    fn schedule(&mut self, clause: usize) {
        if self.element(clause).is_some() {
            return self.agenda[1].push_back(clause);
        }
        let open = self.open_positions(clause);
        let Clause { literals, rule } = &self.clauses[clause];
        let is_denial = |(side, id): Signed| side == Right && self.formulas.is_atom(id);
        let rank = match (open.as_deref(), rule) {
            (Some([]), _) => 0,
            (Some(&[only]), Rule::Substitution(..)) if is_denial(literals[only]) => 4,
            (Some(&[only]), Rule::Alternatives | Rule::Instance) if is_denial(literals[only]) => 3,
            (Some([0]), _) => 2,
            (Some([_]), _) => 1,
            _ => return,
        };
        self.agenda[rank].push_back(clause);
    }

    /// Draws conclusions until there is a contradiction or the goal, which it gives, or no more.
    pub fn propagate(&mut self, goal: Signed) -> Option<FactId> {
        loop {
            if let Some(end) = self.known.get(&goal).copied().or(self.contradiction) {
                return Some(end);
            }
            let clause = self.agenda.iter_mut().find_map(VecDeque::pop_front)?;
            match self.element(clause) {
                Some(term) => self.take(clause, term),
                None => match self.open_positions(clause).as_deref() {
                    Some([]) => self.refute(clause),
                    Some(&[position]) => self.conclude(clause, position),
                    _ => {}
                },
            }
        }
    }

    /// Introduces a witness once it is known whether there is one.
    fn take(&mut self, clause: usize, term: Id) {
        let (denial, body) = (self.clauses[clause].literals[0], self.clauses[clause].literals[1]);
        if self.introduced.contains_key(&term) {
            return;
        }
        if let Some(&existential) = self.known.get(&opposite(denial)) {
            let fact = self.record(body, Justification::Taken(term, existential));
            self.introduce(term, fact);
            self.learn(fact);
        } else if self.known.contains_key(&denial) {
            self.choose(term);
        }
    }

    pub fn choose(&mut self, term: Id) {
        let fact = self.record(self.formulas.truth, Justification::Chosen(term));
        self.introduce(term, fact);
    }

    /// The facts against the literals of a clause after the first, and a definition that it uses.
    pub fn side_premises(&self, clause: usize, except: Option<Signed>) -> Vec<FactId> {
        let Clause { literals, rule } = &self.clauses[clause];
        let against = literals[1..].iter().filter(|&&literal| Some(literal) != except);
        let against = against.filter_map(|&literal| self.known.get(&opposite(literal)));
        let function = match *rule {
            Rule::Witness(term) => self.symbols.function(self.formulas, term),
            _ => None,
        };
        against.chain(function.map(|function| &self.defined[&function.term])).copied().collect()
    }

    fn conclude(&mut self, clause: usize, position: usize) {
        let Clause { literals, rule } = &self.clauses[clause];
        let literal = literals[position];
        let against = |position: usize| self.known.get(&opposite(literals[position])).copied();
        let others = self.side_premises(clause, Some(literal));
        let justification = match (*rule, against(0).filter(|_| literals[0] != literal)) {
            (Rule::Distinct, _) => Justification::Distinct,
            (_, None) => Justification::Combined(others),
            (Rule::Conjunct, Some(whole)) => Justification::Conjunct(whole),
            (Rule::Substitution(template, terms), Some(equation)) => match others[..] {
                [before] => {
                    let (old, new) = (terms[2 - position], terms[position - 1]);
                    Justification::Rewritten(Rewriting { equation, before, template, old, new })
                }
                _ => Justification::Combined(vec![equation]),
            },
            (_, Some(whole)) => Justification::Applied(whole, others),
        };
        self.derive(literal, justification);
    }

    /// Every literal of the clause is false.
    fn refute(&mut self, clause: usize) {
        let Clause { literals, rule } = &self.clauses[clause];
        let is_equation = |&position: &usize| self.formulas.is_equation(literals[position]);
        // A chain of equations is worth finishing.
        match (rule, (1..literals.len()).rfind(is_equation)) {
            (Rule::Distinct, _) => self.conclude(clause, 0),
            (Rule::Substitution(..), Some(at)) if literals[at].1 != literals[0].1 => {
                self.conclude(clause, at)
            }
            _ => {
                let whole = self.known[&opposite(literals[0])];
                let justification = Justification::Applied(whole, self.side_premises(clause, None));
                self.derive(self.absurdity(), justification);
            }
        }
    }
}
