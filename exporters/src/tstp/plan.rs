//! Cuts the LK proof into TSTP steps.
//!
//! A subtree of LK steps shows that the formulas which it takes from its context cannot all hold.
//! That clause becomes a step at the root of each lemma, and inside a lemma wherever enough work
//! has piled up, so that each step stays easy for another prover.

use std::collections::BTreeSet;

use copcert_checker::internal::{Checked, CheckedLemma, Head, Id, Side, Signed, Step, SymbolId};
use rustc_hash::FxHashMap;

use super::folding::Folding;
use super::opening::Opening;
use super::rule::Work;
use crate::layout::Meter;
use crate::notes::{InferenceKind, Naming};
use crate::tree;

/// Uses of earlier steps, of quantified formulas and of equality that make one TSTP step.
const STEP_WEIGHT: usize = 2;
/// A clause may have this many formulas that are no literals, if they are small enough: this many
/// symbols in all, and more for each of those uses.
const MOST_COMPOUND: usize = 4;
const LEAST_SYMBOLS: u64 = 70;
const SYMBOLS_PER_WEIGHT: u64 = 6;
/// More than this many are not kept apart, since each is looked at in every LK step.
const MOST_WITNESSES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Parent {
    /// A formula of the end sequent, or one that the opening gets from it.
    Input(Signed),
    /// The half of a symbol's definition that unfolds it on this side.
    Unfolding(SymbolId, Side),
    Extension(usize),
    Clause(usize),
}

/// These folded formulas cannot all hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Clause {
    pub formulas: Vec<Signed>,
    pub parents: BTreeSet<Parent>,
    pub rule: &'static str,
}

pub struct Plan {
    pub folding: Folding,
    /// For each extension, its folded formula and axiom.
    pub extensions: Vec<(Id, Id)>,
    pub clauses: Vec<Clause>,
    pub opening: Opening,
    lemmas: Vec<usize>,
    /// The literals of the opening, each with its clause once that is stated.
    literals: FxHashMap<Signed, usize>,
    meter: Meter,
    positions: FxHashMap<Clause, usize>,
}

/// A subtree that starts with a Skolem axiom, and has become a clause.
///
/// The way from the input down to its formula is a step of its own. That step is the same for all
/// that follows from the witness, and the other prover meets one hard thing at a time.
struct Witness {
    formula: Signed,
    /// The other formulas of the clause.
    context: BTreeSet<Signed>,
    clause: usize,
}

/// What an LK subtree rests on.
#[derive(Default)]
struct Support {
    context: BTreeSet<Signed>,
    /// How many of those are no atoms.
    compound: usize,
    parents: BTreeSet<Parent>,
    weight: usize,
    work: Work,
    witnesses: Vec<Witness>,
}

impl Plan {
    pub fn new(checked: &Checked, naming: &Naming) -> Plan {
        let (extensions, clauses, lemmas, literals, positions) = Default::default();
        let (mut folding, meter) = (Folding::new(checked), Meter::new(&checked.store));
        let opening = Opening::new(checked, &mut folding.store);
        let mut plan =
            Plan { folding, extensions, clauses, opening, lemmas, literals, meter, positions };
        for (extension, axiom) in &checked.extensions {
            let (formula, store) = (plan.folding.fold(extension.formula), &mut plan.folding.store);
            let applied = store.intern(Head::Symbol(extension.symbol), &extension.variables);
            let parts = match store.head(*axiom) {
                Head::Iff => [applied, formula],
                _ => [formula, store.instantiate(store.parts(formula)[0], &[applied])],
            };
            plan.extensions.push((formula, store.intern(store.head(*axiom), &parts)));
        }
        for (side, atom) in plan.opening.added.clone() {
            if matches!(checked.store.head(atom), Head::Symbol(_) | Head::Equal) {
                let parents = [Parent::Input((side, atom))].into();
                let clause =
                    plan.clause(&[(side.opposite(), atom)].into(), parents, Work::default());
                plan.literals.insert((side, atom), clause);
            }
        }
        for (index, lemma) in checked.lemmas.iter().enumerate() {
            let clause = plan.lemma(checked, lemma, naming.inference(index));
            plan.lemmas.push(clause);
        }
        plan
    }

    fn is_compound(&self, (_, formula): Signed) -> usize {
        usize::from(!matches!(
            self.folding.store.head(self.folding.fold(formula)),
            Head::Symbol(_) | Head::Equal
        ))
    }

    fn rely(&self, support: &mut Support, signed: Signed) {
        if let Some(&clause) = self.literals.get(&signed) {
            support.parents.insert(Parent::Clause(clause));
        } else if self.opening.sources.contains_key(&signed) {
            support.parents.insert(Parent::Input(signed));
        } else if support.context.insert(signed) {
            support.compound += self.is_compound(signed);
        }
    }

    /// The clause of a lemma, after those inside it.
    fn lemma(
        &mut self,
        checked: &Checked,
        lemma: &CheckedLemma,
        kind: Option<InferenceKind>,
    ) -> usize {
        let is_last = self.lemmas.len() + 1 == checked.lemmas.len();
        // Going backwards, the supports of a step's premises are on top of the stack.
        let mut supports: Vec<Support> = Vec::new();
        let steps = lemma.steps.iter().zip(tree::positions(lemma)).enumerate();
        for (index, ((step, inference), position)) in steps.rev() {
            let mut support =
                self.join(supports.split_off(supports.len() - inference.premises.len()));
            if !(is_last && self.opening.steps.contains(&index)) {
                inference.principal.iter().for_each(|&signed| self.rely(&mut support, signed));
                support.parents.extend(self.unfoldings(checked, step, inference));
            }
            support.work.add(Work::of(&checked.store, step));
            let mut is_witness = false;
            match *step {
                Step::Lemma(index, _) => {
                    support.parents.insert(Parent::Clause(self.lemmas[index as usize]));
                }
                Step::Extension(index, _) => {
                    support.parents.insert(Parent::Extension(index as usize));
                    let axiom = checked.extensions[index as usize].1;
                    is_witness = checked.store.head(axiom) == Head::Implies;
                }
                // A witness's formula may have the eigenvariables, so it cannot move past them.
                Step::ForallRight(..) | Step::ExistsLeft(..) => self.absorb(&mut support, |_| true),
                _ => {}
            }
            let is_use = matches!(
                step,
                Step::Lemma(..)
                    | Step::Extension(..)
                    | Step::Substitution(..)
                    | Step::ForallLeft(..)
                    | Step::ExistsRight(..)
            );
            support.weight += usize::from(is_use);
            let is_opening = matches!(step, Step::ForallRight(..) | Step::ExistsLeft(..));
            if is_witness {
                self.conclude_witness(&mut support);
            }
            if position.parent.is_none() {
                support.work.noted = kind;
                return self.conclude(&mut support);
            }
            // Only a step that names two distinct objects tells a prover to think of them.
            if matches!(step, Step::Distinct(_))
                || !is_witness && self.is_due(&support, is_use || is_opening)
            {
                self.conclude(&mut support);
            }
            let is_crowded = support.witnesses.len() > MOST_WITNESSES;
            self.absorb(&mut support, |witness| {
                is_crowded || position.added.iter().any(|signed| witness.context.contains(signed))
            });
            for signed in position.added {
                support.compound -=
                    if support.context.remove(signed) { self.is_compound(*signed) } else { 0 };
            }
            supports.push(support);
        }
        unreachable!("the kernel accepts no lemma without a first step")
    }

    /// A long clause is worth stating only after as much work, so the text stays linear. One with
    /// more than literals is harder to use, and is stated only at a landmark such as a quantifier.
    fn is_due(&self, support: &Support, is_landmark: bool) -> bool {
        let size =
            || support.context.iter().map(|it| self.meter.size(it.1)).fold(0, u64::saturating_add);
        let most_symbols = LEAST_SYMBOLS + SYMBOLS_PER_WEIGHT * support.weight.min(64) as u64;
        support.weight >= STEP_WEIGHT.max(support.context.len() / 16)
            && (support.compound == 0
                || is_landmark && support.compound <= MOST_COMPOUND && size() <= most_symbols)
    }

    fn join(&self, supports: Vec<Support>) -> Support {
        let size = |support: &Support| support.context.len() + support.parents.len();
        let mut whole = Support::default();
        for mut other in supports {
            if size(&other) > size(&whole) {
                std::mem::swap(&mut whole, &mut other);
            }
            other.context.into_iter().for_each(|signed| self.rely(&mut whole, signed));
            whole.parents.extend(other.parents);
            whole.weight += other.weight;
            whole.work.add(other.work);
            whole.witnesses.extend(other.witnesses);
        }
        whole
    }

    /// Turns the chosen witnesses into ordinary parents.
    fn absorb(&self, support: &mut Support, is_chosen: impl Fn(&Witness) -> bool) {
        let chosen: Vec<Witness> =
            support.witnesses.extract_if(.., |witness| is_chosen(witness)).collect();
        for Witness { context, clause, .. } in chosen {
            context.into_iter().for_each(|signed| self.rely(support, signed));
            support.parents.insert(Parent::Clause(clause));
        }
    }

    /// States a subtree that starts with a Skolem axiom.
    fn conclude_witness(&mut self, support: &mut Support) {
        let inputs: Vec<Signed> = support.inputs().take(2).collect();
        // An input that is itself the Skolem formula is stated like any other.
        if let (&[input], 0) = (&inputs[..], support.compound) {
            support.parents.remove(&Parent::Input(input));
            support.context.insert(input);
            support.compound = self.is_compound(input);
        }
        let clause = self.conclude(support);
        let context = std::mem::take(&mut support.context);
        let compound = context.iter().copied().find(|&signed| self.is_compound(signed) == 1);
        let count = std::mem::take(&mut support.compound);
        match compound.filter(|_| count == 1) {
            Some(formula) => {
                let mut context = context;
                context.remove(&formula);
                support.parents.clear();
                support.witnesses.push(Witness { formula, context, clause });
                self.rely(support, formula);
            }
            None => context.into_iter().for_each(|signed| self.rely(support, signed)),
        }
    }

    /// States the subtree's clause, on which it rests from now on.
    fn conclude(&mut self, support: &mut Support) -> usize {
        // An input that is the Skolem formula itself needs no step, unless it is to get names.
        let is_input = |witness: &Witness| self.opening.sources.contains_key(&witness.formula);
        let is_direct =
            self.folding.abbreviations.is_empty() && support.witnesses.iter().all(is_input);
        if !support.witnesses.is_empty() && !is_direct {
            let reached = support.witnesses.iter().map(|witness| witness.formula);
            let mut formulas = support.context.clone();
            formulas.extend(reached.map(|(side, formula)| (side.opposite(), formula)));
            let way = self.clause(&formulas, std::mem::take(&mut support.parents), support.work);
            support.parents.insert(Parent::Clause(way));
        }
        self.absorb(support, |_| true);
        let (parents, work) =
            (std::mem::take(&mut support.parents), std::mem::take(&mut support.work));
        let clause = self.clause(&support.context, parents, work);
        (support.parents, support.weight) = ([Parent::Clause(clause)].into(), 1);
        clause
    }

    fn clause(
        &mut self,
        context: &BTreeSet<Signed>,
        parents: BTreeSet<Parent>,
        work: Work,
    ) -> usize {
        let fold = |&(side, formula): &Signed| (side, self.folding.fold(formula));
        let formulas: Vec<Signed> = context.iter().map(fold).collect();
        if let (Some(&Parent::Clause(only)), 1) = (parents.first(), parents.len())
            && self.clauses[only].formulas == formulas
        {
            return only;
        }
        let (rule, parents) = (work.rule(&parents), self.with_halves(&formulas, parents));
        *self.positions.entry(Clause { formulas, parents, rule }).or_insert_with_key(|clause| {
            self.clauses.push(clause.clone());
            self.clauses.len() - 1
        })
    }
}

impl Support {
    fn inputs(&self) -> impl Iterator<Item = Signed> {
        // They come first in the order of parents.
        self.parents.iter().map_while(|parent| match *parent {
            Parent::Input(signed) => Some(signed),
            _ => None,
        })
    }
}
