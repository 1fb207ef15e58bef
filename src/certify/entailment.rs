//! Proves that one formula follows from some facts: by its structure if it can, else by search.

use crate::budget::{Deadline, SEARCH_BYTES};
use crate::lk::structural::{self, Hints};
use crate::lk::view::{self, View};
use crate::lk::{
    Builder, Fact, Head, Id, Justification, Side, Signed, Sort, Step, Store, SymbolId,
};
use crate::prover::Strategy;
use crate::prover::slices::{self, Finding, Task};
use crate::search::Statistics;

/// The work of one try at a step: about 30 ms, half a second, and several seconds.
pub const SHORT_TRY: u64 = 3_000_000;
pub const MEDIUM_TRY: u64 = 40_000_000;
pub const LONG_TRY: u64 = 800_000_000;
/// For telling whether two formulas are the same but for their arrangement.
pub const COMPARISON: u64 = 100_000_000;

/// A step's own rule is only a hint, so the same searches serve every rule.
const SEARCHES: [(&str, u64); 7] = [
    ("superposition,def=8,relevant=0,goals=2,smallest=2", 3),
    ("clausal,sat,def=8", 1),
    ("superposition,def=8,select=ordered,precedence=frequent,relevant=0,goals=6,smallest=0", 1),
    ("superposition,def=8,select=smallest,precedence=arity,relevant=0,goals=0,smallest=1", 1),
    ("clausal,conj,def=8", 1),
    ("superposition,def=8,precedence=frequent,relevant=0,goals=0,smallest=4,variable-weight=20", 1),
    // For steps between nested formulas, whose clauses are long unless every part has a name.
    ("superposition,def=1,select=ordered,split", 1),
];

/// A formula taken as true. A lemma that rests on it must stay unused.
pub fn given(formula: Id) -> Fact {
    Fact { signed: (Side::Left, formula), justification: Justification::Context, is_goal: false }
}

/// The conjecture, or another claim that the context denies.
pub fn denial(claim: Id) -> Fact {
    Fact { signed: (Side::Right, claim), ..given(claim) }
}

pub struct Prover {
    pub builder: Builder,
    pub deadline: Deadline,
    pub statistics: Statistics,
    /// Set when a structural proof runs out of work, so that its failure shows nothing.
    pub has_given_up: bool,
    searches: Vec<(Strategy, u64)>,
}

impl Prover {
    pub fn new(builder: Builder, deadline: Deadline) -> Prover {
        let searches = SEARCHES
            .iter()
            .map(|&(words, share)| (words.parse().expect("the words are valid"), share));
        Prover {
            builder,
            deadline,
            statistics: Statistics::default(),
            has_given_up: false,
            searches: searches.collect(),
        }
    }

    pub fn fact(&mut self, formula: Id, steps: Vec<Step>) -> Fact {
        let lemma = self.builder.add_lemma(Vec::new(), &[(Side::Right, formula)], steps);
        Fact {
            signed: (Side::Left, formula),
            justification: Justification::Lemma(lemma),
            is_goal: false,
        }
    }

    /// The definition of a predicate, or the choice axiom of a Skolem symbol.
    pub fn axiom_of(&mut self, symbol: SymbolId) -> Option<Fact> {
        let builder = &mut self.builder;
        let sorts = builder.store.signature.symbol(symbol).arguments.clone();
        builder.extension(symbol)?;
        let variables: Vec<Id> =
            sorts.into_iter().map(|sort| builder.fresh_variable(sort)).collect();
        let applied = builder.store.intern(Head::Symbol(symbol), &variables);
        let (unfolding, formula) = builder.unfold(applied)?;
        let axiom = if builder.store.sort(applied) == Sort::BOOLEAN {
            builder.store.intern(Head::Iff, &[applied, formula])
        } else {
            let (_, witnessed) = builder.instance((Side::Left, formula), applied);
            builder.store.intern(Head::Implies, &[formula, witnessed])
        };
        let closed = builder.store.quantify(Head::Forall, &variables, axiom);
        let opening = (!variables.is_empty()).then_some(Step::ForallRight(closed, variables));
        Some(
            self.fact(closed, opening.into_iter().chain([unfolding, Step::Axiom(axiom)]).collect()),
        )
    }

    /// Whether each formula is a rearrangement of the other.
    pub fn are_alike(&mut self, first: Id, second: Id) -> bool {
        [(first, second), (second, first)].into_iter().all(|(premise, conclusion)| {
            self.by_structure(&[given(premise)], conclusion, &Hints::default(), COMPARISON)
                .is_some()
        })
    }

    pub fn by_structure(
        &mut self,
        premises: &[Fact],
        conclusion: Id,
        hints: &Hints,
        work: u64,
    ) -> Option<Fact> {
        if let Some(&same) =
            premises.iter().find(|premise| premise.signed == (Side::Left, conclusion))
        {
            return Some(same);
        }
        // A definition is of more use unfolded in the other formulas than as a premise.
        let is_main = |premise: &&Fact| {
            !hints
                .definitions
                .iter()
                .any(|&(symbol, _)| defines(&self.builder, premise.signed.1, symbol))
        };
        let main: Vec<Fact> = premises.iter().filter(is_main).copied().collect();
        let attempts =
            if main.len() < premises.len() { vec![&main[..], premises] } else { vec![premises] };
        attempts.into_iter().find_map(|premises| {
            let signed: Vec<Signed> = premises.iter().map(|premise| premise.signed).collect();
            let mut budget = self.deadline.budget(work);
            let proof = structural::refute(
                &mut self.builder,
                &signed,
                &[(Side::Right, conclusion)],
                hints,
                &mut budget,
            );
            self.has_given_up |= proof.is_none() && budget.spend(1).is_err();
            let proof = proof?;
            let mut steps = Vec::new();
            premises.iter().for_each(|premise| self.builder.introduce(premise, &mut steps));
            Some(self.fact(conclusion, [steps, proof].concat()))
        })
    }

    /// The conclusion's outer variables become eigenvariables, and its parts assumptions.
    pub fn by_search(&mut self, premises: &[Fact], conclusion: Id, work: u64) -> Option<Fact> {
        let (mut steps, mut assumed, mut pending) =
            (Vec::new(), Vec::new(), vec![(Side::Right, conclusion)]);
        while let Some(signed) = pending.pop() {
            let store = &self.builder.store;
            match view::view(store, signed) {
                View::Negation(part) => {
                    steps.push(view::select(store, signed, 0));
                    pending.push(part);
                }
                View::Conjunction(parts) => {
                    steps.extend((0..parts.len()).map(|index| view::select(store, signed, index)));
                    pending.extend(parts.into_iter().rev());
                }
                View::Existential(_) => {
                    let (variables, body) = self.builder.open_block(signed);
                    steps.push(view::open(&self.builder.store, signed, variables));
                    pending.push(body);
                }
                _ => assumed.push(signed),
            }
        }
        let goals = assumed.iter().map(|&signed| Fact {
            signed,
            justification: Justification::Context,
            is_goal: true,
        });
        let facts: Vec<Fact> = goals
            .chain(premises.iter().map(|&premise| Fact { is_goal: false, ..premise }))
            .collect();
        let task = Task {
            odds: &[],
            facts: &facts,
            strategies: &self.searches,
            model: None,
            seed: 0,
            deadline: &self.deadline,
            work,
            bytes: SEARCH_BYTES,
            records_experience: false,
            reporter: None,
        };
        let outer = self.builder.assumptions.len();
        self.builder.assumptions.extend(assumed);
        let finding = slices::run(&mut self.builder, &task, &mut self.statistics);
        self.builder.assumptions.truncate(outer);
        let Finding::Refuted(found) = finding else { return None };
        Some(self.fact(conclusion, [steps, found.translation.steps].concat()))
    }

    pub fn prove(
        &mut self,
        premises: &[Fact],
        conclusion: Id,
        hints: &Hints,
        work: u64,
    ) -> Option<Fact> {
        let store = &self.builder.store;
        let is_clausal = premises.iter().all(|premise| is_clause(store, premise.signed))
            && is_clause(store, (Side::Left, conclusion));
        let has_hints = !hints.definitions.is_empty() || !hints.witnesses.is_empty();
        if premises.len() <= 1 || !is_clausal || has_hints {
            let structural = self.by_structure(premises, conclusion, hints, work);
            if structural.is_some() {
                return structural;
            }
        }
        self.by_search(premises, conclusion, work)
    }
}

/// Whether the formula is an equivalence, or half of one, with the symbol as one side.
fn defines(builder: &Builder, formula: Id, symbol: SymbolId) -> bool {
    let store = &builder.store;
    let body = if matches!(store.head(formula), Head::Forall(_)) {
        view::block(store, formula).1
    } else {
        formula
    };
    let atom = |&side: &Id| if store.head(side) == Head::Not { store.parts(side)[0] } else { side };
    matches!(store.head(body), Head::Iff | Head::Implies)
        && store.parts(body).iter().map(atom).any(|atom| store.head(atom) == Head::Symbol(symbol))
}

pub fn is_clause(store: &Store, signed: Signed) -> bool {
    match view::view(store, signed) {
        View::Atom => true,
        View::Negation(part) => is_clause(store, part),
        View::Disjunction(parts) => parts.into_iter().all(|part| is_clause(store, part)),
        View::Universal(_) => is_clause(store, (signed.0, store.parts(signed.1)[0])),
        _ => false,
    }
}
