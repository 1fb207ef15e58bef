//! Which lemmas of the certificate become claims of the argument, and what those claims say.
//! The other lemmas are used by their instances.

use copcert_checker::internal::Side::{Left, Right};
use copcert_checker::internal::{Checked, CheckedLemma, Head, Id, Signed, Step};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::formulas::{Formulas, Memo, Shape, Values};
use super::keys::SignedKey;
use super::opening::Opening;

/// The weight from which a lemma is stated: how many uses of axioms and claims its proof has.
#[derive(Clone, Copy)]
pub struct Policy {
    pub shared_equation: u64,
    pub shared: u64,
    pub any: u64,
}

/// What does not depend on the policy.
pub struct Survey {
    pub axioms: FxHashMap<Id, usize>,
    /// By lemma and step, the position after the step's subtree.
    pub ends: Vec<Vec<usize>>,
    /// By lemma, the free variables of its sequent.
    pub variables: Vec<Vec<Id>>,
    /// By lemma, the lemma of each different use that it makes.
    cited: Vec<Vec<usize>>,
    /// By lemma, the axioms that it uses itself, and whether it uses the conjecture.
    inputs: Vec<(Vec<usize>, bool)>,
}

fn ends(lemma: &CheckedLemma) -> Vec<usize> {
    let mut ends = vec![0; lemma.steps.len()];
    for (index, (_, inference)) in lemma.steps.iter().enumerate().rev() {
        ends[index] = inference.premises.iter().fold(index + 1, |next, _| ends[next]);
    }
    ends
}

impl Survey {
    pub fn new(checked: &Checked) -> Survey {
        let axioms = checked.axioms.iter().enumerate().rev();
        let axioms: FxHashMap<_, _> = axioms.map(|(index, it)| (it.formula, index)).collect();
        let (mut variables, mut cited, mut inputs) = (Vec::new(), Vec::new(), Vec::new());
        for lemma in &checked.lemmas {
            let sequent: Vec<Id> = lemma.sequent.iter().map(|&(_, formula)| formula).collect();
            variables.push(checked.store.free_variables(&sequent));
            let mut seen = FxHashSet::default();
            let uses = lemma.steps.iter().filter_map(|(step, _)| match step {
                Step::Lemma(index, terms) => seen.insert((index, terms)).then_some(*index as usize),
                _ => None,
            });
            cited.push(uses.collect());
            let principal = || lemma.steps.iter().flat_map(|(_, inference)| &inference.principal);
            let own = principal().filter(|it| it.0 == Left).filter_map(|it| axioms.get(&it.1));
            let mut own: Vec<usize> = own.copied().collect();
            own.sort_unstable();
            own.dedup();
            let denies = |&(side, id): &Signed| side == Right && Some(id) == checked.conjecture;
            inputs.push((own, principal().any(denies)));
        }
        Survey { axioms, ends: checked.lemmas.iter().map(ends).collect(), variables, cited, inputs }
    }

    /// The axioms that a lemma rests on.
    pub fn support(&self, lemma: usize) -> Vec<usize> {
        let (mut seen, mut pending, mut axioms) = (FxHashSet::default(), vec![lemma], Vec::new());
        while let Some(lemma) = pending.pop() {
            axioms.extend(&self.inputs[lemma].0);
            pending.extend(self.cited[lemma].iter().filter(|&&other| seen.insert(other)));
        }
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    /// Which lemmas are stated, and the greatest weight of a lemma then.
    pub fn select(&self, checked: &Checked, policy: Policy) -> (Vec<bool>, u64) {
        let mut uses = vec![0; self.cited.len()];
        self.cited.iter().flatten().for_each(|&lemma| uses[lemma] += 1);
        let (mut is_stated, mut weights) = (Vec::<bool>::new(), Vec::<u64>::new());
        for (index, lemma) in checked.lemmas.iter().enumerate() {
            let cited = self.cited[index].iter();
            let cited = cited.map(|&other| if is_stated[other] { 1 } else { weights[other] });
            let (axioms, denies) = &self.inputs[index];
            let weight = cited.fold(axioms.len() as u64 + u64::from(*denies), u64::saturating_add);
            let least = match lemma.sequent[..] {
                _ if uses[index] < 2 => policy.any,
                [(Right, only)] if is_identity(checked, only) => policy.shared_equation,
                _ => policy.shared,
            };
            is_stated.push(weight >= least && (uses[index] > 1 || !lemma.sequent.is_empty()));
            weights.push(weight);
        }
        (is_stated, weights.into_iter().max().unwrap_or(0))
    }
}

fn is_identity(checked: &Checked, mut formula: Id) -> bool {
    while let Head::Forall(_) = checked.store.head(formula) {
        formula = checked.store.parts(formula)[0];
    }
    checked.store.head(formula) == Head::Equal
}

/// A stated lemma.
#[derive(Clone)]
pub struct Claim {
    pub lemma: usize,
    pub statement: Signed,
    /// The lemma's variables that the statement binds, outermost first.
    pub variables: Vec<Id>,
    /// Those that are fixed by the opening of the whole proof.
    pub values: Values,
}

/// The claims that have been met. They are proved below the opening of the theorem.
pub struct Claims {
    pub is_stated: Vec<bool>,
    pub all: IndexMap<(usize, Vec<(Id, Id)>), Claim>,
    pub fixed: FxHashSet<Id>,
    /// The keys of what the opening assumes, which a statement need not repeat.
    assumed: FxHashSet<SignedKey>,
}

impl Claims {
    pub fn new(formulas: &mut Formulas, is_stated: Vec<bool>, opening: &Opening) -> Claims {
        let (mut assumed, mut pending) = (FxHashSet::default(), opening.literals());
        let mut seen = FxHashSet::default();
        while let Some(literal) = pending.pop() {
            assumed.insert(formulas.key(literal));
            if let (true, Shape::All(parts)) = (seen.insert(literal), formulas.shape(literal)) {
                pending.extend(parts);
            }
        }
        let fixed = opening.fixed().map(|(_, term)| term).collect();
        Claims { is_stated, all: IndexMap::new(), fixed, assumed }
    }

    /// The position of the claim for a use of a lemma. `given` are the variables that the use
    /// replaces by other terms.
    pub fn find(
        &mut self,
        formulas: &mut Formulas,
        (lemma, variables): (usize, &[Id]),
        values: &Values,
        given: &[Id],
    ) -> usize {
        let (fixed, variables): (Vec<Id>, Vec<Id>) = variables
            .iter()
            .partition(|it| !given.contains(it) && self.fixed.contains(&values[it]));
        let key = (lemma, fixed.iter().map(|it| (*it, values[it])).collect::<Vec<_>>());
        if let Some(known) = self.all.get_index_of(&key) {
            return known;
        }
        let values: Values = key.1.iter().copied().collect();
        let (checked, naming) = (formulas.checked, formulas.naming);
        let generic = |&it: &Id| formulas.variable(checked.store.sort(it), naming.variable(it));
        let generic: Vec<Id> = variables.iter().map(generic).collect();
        let mut all = values.clone();
        all.extend(variables.iter().copied().zip(generic.iter().copied()));
        let (mut sequent, memo) = (Vec::new(), &mut Memo::default());
        for &(side, formula) in &checked.lemmas[lemma].sequent {
            let signed = (side, formulas.import(formula, &all, memo));
            if !self.assumed.contains(&formulas.key(signed)) {
                sequent.push(signed);
            }
        }
        let body = implication(formulas, &sequent);
        let statement = formulas.generalise(&generic, body);
        let statement = formulas.literal((Left, statement));
        self.all.insert_full(key, Claim { lemma, statement, variables, values }).0
    }
}

/// A sequent, or a clause on its right, as conditions and a conclusion.
fn implication(formulas: &mut Formulas, sequent: &[Signed]) -> Id {
    if let [(Right, only)] = *sequent
        && let head @ Head::Forall(_) = formulas.store.head(only)
    {
        let body = implication(formulas, &[(Right, formulas.store.parts(only)[0])]);
        let (name, bound) = (formulas.binder(only).into(), formulas.store.intern(head, &[body]));
        formulas.store.binder_names.entry(bound).or_insert(name);
        return bound;
    }
    let (mut left, mut right, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    let mut pending: Vec<Signed> = sequent.iter().rev().copied().collect();
    while let Some(signed) = pending.pop() {
        let (side, formula) = formulas.stripped(signed);
        let parts = formulas.store.parts(formula).iter().rev();
        match (side, formulas.store.head(formula)) {
            _ if !seen.insert((side, formula)) => {}
            (Right, Head::Or) => pending.extend(parts.map(|&part| (Right, part))),
            (Right, _) => right.push(formula),
            (Left, _) => left.push(formula),
        }
    }
    let sides = [formulas.joined(Head::And, &left), formulas.joined(Head::Or, &right)];
    match (left.is_empty(), right.is_empty()) {
        (true, _) => sides[1],
        (_, true) => formulas.unsigned((Right, sides[0])),
        _ => formulas.store.intern(Head::Implies, &sides),
    }
}
