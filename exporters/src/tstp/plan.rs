//! Cuts the LK proof into TSTP steps.
//!
//! A subtree of LK steps shows that the formulas which it takes from its context cannot all hold.
//! That clause becomes a step at the root of each lemma, and inside a lemma wherever enough work
//! has piled up, so that each step stays easy for another prover.

use std::collections::BTreeSet;

use copcert_checker::internal::{
    Checked, CheckedLemma, Head, Id, Inference, Side, Signed, Step, SymbolId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::folding::Folding;
use crate::tree;

/// Uses of earlier steps and of equality that make one TSTP step.
const STEP_WEIGHT: usize = 4;
/// More than this many are not kept apart, since each is looked at in every LK step.
const MOST_WITNESSES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Parent {
    /// A formula of the end sequent, as the user wrote it.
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
}

pub struct Plan {
    pub folding: Folding,
    /// For each extension, its folded formula and axiom.
    pub extensions: Vec<(Id, Id)>,
    pub clauses: Vec<Clause>,
    lemmas: Vec<usize>,
    inputs: FxHashSet<Signed>,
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
    witnesses: Vec<Witness>,
}

impl Plan {
    pub fn new(checked: &Checked) -> Plan {
        let axioms = checked.axioms.iter().map(|axiom| (Side::Left, axiom.formula));
        let inputs = axioms.chain(checked.conjecture.map(|id| (Side::Right, id))).collect();
        let (extensions, clauses, lemmas, positions) = Default::default();
        let folding = Folding::new(checked);
        let mut plan = Plan { folding, extensions, clauses, lemmas, inputs, positions };
        for (extension, axiom) in &checked.extensions {
            let (formula, store) = (plan.folding.fold(extension.formula), &mut plan.folding.store);
            let applied = store.intern(Head::Symbol(extension.symbol), &extension.variables);
            let parts = match store.head(*axiom) {
                Head::Iff => [applied, formula],
                _ => [formula, store.instantiate(store.parts(formula)[0], &[applied])],
            };
            plan.extensions.push((formula, store.intern(store.head(*axiom), &parts)));
        }
        for lemma in &checked.lemmas {
            let clause = plan.lemma(checked, lemma);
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
        if self.inputs.contains(&signed) {
            support.parents.insert(Parent::Input(signed));
        } else if support.context.insert(signed) {
            support.compound += self.is_compound(signed);
        }
    }

    /// The clause of a lemma, after those inside it.
    fn lemma(&mut self, checked: &Checked, lemma: &CheckedLemma) -> usize {
        // Going backwards, the supports of a step's premises are on top of the stack.
        let mut supports: Vec<Support> = Vec::new();
        for ((step, inference), position) in lemma.steps.iter().zip(tree::positions(lemma)).rev() {
            let mut support =
                self.join(supports.split_off(supports.len() - inference.premises.len()));
            inference.principal.iter().for_each(|&signed| self.rely(&mut support, signed));
            support.parents.extend(self.unfoldings(checked, step, inference));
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
            support.weight += usize::from(matches!(
                step,
                Step::Lemma(..) | Step::Extension(..) | Step::Substitution(..)
            ));
            // A long clause is worth stating only after as much work, so the text stays linear.
            let is_due = support.weight >= STEP_WEIGHT.max(support.context.len() / 16);
            if is_witness {
                self.conclude_witness(&mut support);
            }
            if position.parent.is_none() {
                return self.conclude(&mut support);
            }
            if is_due && !is_witness && support.compound == 0 {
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

    /// The definitions with which an LK step still holds between the folded formulas.
    fn unfoldings(&mut self, checked: &Checked, step: &Step, inference: &Inference) -> Vec<Parent> {
        let (folding, principal) = (&mut self.folding, &inference.principal);
        if folding.abbreviations.is_empty() {
            return Vec::new();
        }
        let added =
            inference.premises.iter().flatten().next().map(|&(_, formula)| folding.fold(formula));
        let mut needed = None;
        // In each pair, one is an instance of the other unless substitution has made a new match.
        let pairs: Vec<(Id, Id)> = match step {
            Step::Lemma(index, _) => {
                let general = checked.lemmas[*index as usize].sequent.iter().zip(principal);
                general
                    .map(|(general, instance)| (folding.fold(general.1), folding.fold(instance.1)))
                    .collect()
            }
            Step::Extension(index, _) => {
                added.map(|added| (self.extensions[*index as usize].1, added)).into_iter().collect()
            }
            Step::Substitution(_, template) => {
                let body = folding.fold(checked.store.parts(*template)[0]);
                principal[1..].iter().map(|instance| (body, folding.fold(instance.1))).collect()
            }
            Step::ForallLeft(formula, terms)
            | Step::ForallRight(formula, terms)
            | Step::ExistsLeft(formula, terms)
            | Step::ExistsRight(formula, terms) => {
                let body = terms.iter().fold(*formula, |binder, _| checked.store.parts(binder)[0]);
                added.map(|added| (folding.fold(body), added)).into_iter().collect()
            }
            Step::Axiom(_) | Step::Cut(_) => Vec::new(),
            _ => {
                let (side, formula) = principal[0];
                let named = folding
                    .abbreviation(folding.fold(formula))
                    .map(|named| (named.symbol, named.meaning));
                needed = named.map(|(symbol, _)| Parent::Unfolding(symbol, side));
                named
                    .map(|(_, meaning)| (meaning, folding.fold_parts(formula)))
                    .into_iter()
                    .collect()
            }
        };
        let is_kept = pairs
            .into_iter()
            .all(|(general, instance)| folding.outline(general) == folding.outline(instance));
        let halves = |name| [Side::Left, Side::Right].map(|side| Parent::Unfolding(name, side));
        match is_kept {
            true => needed.into_iter().collect(),
            false => {
                folding.abbreviations.iter().map(|named| named.symbol).flat_map(halves).collect()
            }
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
        let is_input = |witness: &Witness| self.inputs.contains(&witness.formula);
        let is_direct =
            self.folding.abbreviations.is_empty() && support.witnesses.iter().all(is_input);
        if !support.witnesses.is_empty() && !is_direct {
            let reached = support.witnesses.iter().map(|witness| witness.formula);
            let mut formulas = support.context.clone();
            formulas.extend(reached.map(|(side, formula)| (side.opposite(), formula)));
            let way = self.clause(&formulas, std::mem::take(&mut support.parents));
            support.parents.insert(Parent::Clause(way));
        }
        self.absorb(support, |_| true);
        let clause = self.clause(&support.context, std::mem::take(&mut support.parents));
        (support.parents, support.weight) = ([Parent::Clause(clause)].into(), 1);
        clause
    }

    /// Replaces definitions by the halves that a step needs. A symbol that is reached on one side
    /// only needs only that half. The input has no names, so with it every name is spelt out.
    fn with_halves(&self, formulas: &[Signed], parents: BTreeSet<Parent>) -> BTreeSet<Parent> {
        let (store, has_input) =
            (&self.folding.store, matches!(parents.first(), Some(Parent::Input(_))));
        let (mut given, mut meanings, mut kept) =
            (formulas.to_vec(), FxHashMap::default(), BTreeSet::new());
        for parent in parents {
            match parent {
                Parent::Input(_) => {}
                Parent::Unfolding(..) if has_input => continue,
                Parent::Unfolding(symbol, side) => {
                    given.extend(
                        self.folding.abbreviation_of(symbol).map(|named| (side, named.atom)),
                    );
                }
                Parent::Extension(index) => {
                    let (formula, axiom) = self.extensions[index];
                    if let (Head::Iff, Head::Symbol(symbol)) =
                        (store.head(axiom), store.head(store.parts(axiom)[0]))
                    {
                        meanings.insert(symbol, formula);
                        continue;
                    }
                    given.push((Side::Left, axiom));
                }
                Parent::Clause(index) => {
                    let formulas = self.clauses[index].formulas.iter();
                    given.extend(formulas.map(|&(side, formula)| (side.opposite(), formula)));
                }
            }
            kept.insert(parent);
        }
        if has_input || !meanings.is_empty() {
            let names = self.folding.names(given, &meanings).into_iter();
            let needed = names.filter(|(symbol, _)| has_input || meanings.contains_key(symbol));
            kept.extend(needed.map(|(symbol, side)| Parent::Unfolding(symbol, side)));
        }
        kept
    }

    fn clause(&mut self, context: &BTreeSet<Signed>, parents: BTreeSet<Parent>) -> usize {
        let fold = |&(side, formula): &Signed| (side, self.folding.fold(formula));
        let formulas: Vec<Signed> = context.iter().map(fold).collect();
        if let (Some(&Parent::Clause(only)), 1) = (parents.first(), parents.len())
            && self.clauses[only].formulas == formulas
        {
            return only;
        }
        let parents = self.with_halves(&formulas, parents);
        *self.positions.entry(Clause { formulas, parents }).or_insert_with_key(|clause| {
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
