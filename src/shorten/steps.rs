//! From the kernel's lists of steps to trees, and back.

use rustc_hash::FxHashMap;

use super::tree::{Claim, Forest, NodeId, Rule, axiom_of, meaning_of};
use crate::lk::Side::{Left, Right};
use crate::lk::{Builder, Head, Id, Sort, Step, Store};

/// The trees of the builder's lemmas in `order`, whose last proves the problem.
pub fn read(builder: &mut Builder, order: &[usize]) -> Option<Forest> {
    let mut forest = Forest::default();
    // For each lemma, its claim and the variables that the lemma leaves as they are.
    let mut claims = FxHashMap::<u32, (u32, Vec<Id>)>::default();
    for &index in order {
        let lemma = builder.lemma(index).clone();
        let mut rules = Vec::with_capacity(lemma.steps.len());
        let mut rest = &lemma.steps[..];
        while let Some(step) = rest.first() {
            let rule = match *step {
                Step::Extension(index, ref terms) => {
                    let symbol = Head::Symbol(builder.extensions()[index as usize].symbol);
                    let applied = builder.store.intern(symbol, terms);
                    use_of_extension(builder, applied, &rest[1..])
                }
                Step::Lemma(used, ref terms) => {
                    let (claim, fixed) = claims.get(&used)?;
                    Rule::Plain(Step::Lemma(*claim, [&terms[..], fixed].concat()))
                }
                _ => Rule::Plain(step.clone()),
            };
            rest = &rest[rule.steps()..];
            rules.push(rule);
        }
        let mut done: Vec<NodeId> = Vec::new();
        for rule in rules.into_iter().rev() {
            let first = done.len().checked_sub(premise_count(&builder.store, &rule))?;
            let premises = done.drain(first..).rev().collect();
            done.push(forest.add(rule, premises));
        }
        let mut fixed = builder.store.free_variables(&[&lemma.left[..], &lemma.right].concat());
        let listed: rustc_hash::FxHashSet<&Id> = lemma.variables.iter().collect();
        fixed.retain(|variable| !listed.contains(variable));
        let left = lemma.left.iter().map(|&formula| (Left, formula));
        forest.claims.push(Claim {
            variables: [&lemma.variables[..], &fixed].concat(),
            sequent: left.chain(lemma.right.iter().map(|&formula| (Right, formula))).collect(),
            root: done.pop().filter(|_| done.is_empty())?,
            kind: builder.inference(index),
            axioms: Vec::new(),
        });
        claims.insert(index as u32, (forest.claims.len() as u32 - 1, fixed));
    }
    Some(forest)
}

/// Recognises the steps of [`Builder::use_witness`] and [`Builder::refute_by_definition`].
fn use_of_extension(builder: &mut Builder, applied: Id, after: &[Step]) -> Rule {
    use Step::*;
    let (axiom, meaning) = (axiom_of(builder, applied), meaning_of(builder, applied));
    let is_function = builder.store.sort(applied) != Sort::BOOLEAN;
    match *after {
        [IffLeft(used), Axiom(first), Axiom(second), ..] if used == axiom => {
            match (first, second) {
                pair if pair == (applied, meaning) => Rule::Definition((Left, applied)),
                pair if pair == (meaning, applied) => Rule::Definition((Right, applied)),
                _ => Rule::Extension(applied),
            }
        }
        [ImpliesLeft(used), Axiom(first), ..] if (used, first) == (axiom, meaning) => {
            Rule::Witness((Left, meaning), applied)
        }
        [
            ImpliesLeft(used),
            ForallRight(universal, _),
            ExistsRight(..),
            NotRight(_),
            Axiom(_),
            NotLeft(witnessed),
            ..,
        ] if is_function
            && (used, witnessed) == (axiom, builder.store.parts(axiom)[1])
            && builder.existential((Right, universal)) == meaning =>
        {
            Rule::Witness((Right, universal), applied)
        }
        _ => Rule::Extension(applied),
    }
}

fn premise_count(store: &Store, rule: &Rule) -> usize {
    use Step::*;
    match *rule {
        Rule::Plain(Axiom(_) | Reflexivity(_) | Substitution(..) | Distinct(_) | Lemma(..)) => 0,
        Rule::Definition(_) => 0,
        Rule::Plain(Cut(_) | ImpliesLeft(_) | IffLeft(_) | IffRight(_)) => 2,
        Rule::Plain(AndRight(formula) | OrLeft(formula)) => store.parts(formula).len(),
        _ => 1,
    }
}

/// Adds the claims as lemmas, and gives the steps of the last with all the axioms that are used.
pub fn write(builder: &mut Builder, forest: &Forest) -> (Vec<Step>, Vec<Id>) {
    let (mut lemmas, mut axioms) = (FxHashMap::default(), Vec::new());
    for index in forest.needed() {
        let (claim, mut steps) = (&forest.claims[index], Vec::new());
        for rule in forest.rules(claim.root) {
            match *rule {
                Rule::Plain(Step::Lemma(used, ref terms)) => {
                    steps.push(Step::Lemma(lemmas[&used], terms.clone()));
                }
                Rule::Plain(ref step) => steps.push(step.clone()),
                Rule::Extension(applied) => steps.extend(builder.unfold(applied).map(|it| it.0)),
                Rule::Witness(signed, term) => builder.use_witness(signed, term, &mut steps),
                Rule::Definition(atom) => steps.extend(builder.refute_by_definition(atom)),
                Rule::Assign(..) => {}
            }
        }
        axioms.extend(&claim.axioms);
        if index + 1 == forest.claims.len() {
            return (steps, axioms);
        }
        let lemma = builder.add_lemma(claim.variables.clone(), &claim.sequent, steps);
        if let Some(kind) = claim.kind {
            builder.note_inference(lemma, kind);
        }
        lemmas.insert(index as u32, lemma);
    }
    unreachable!("the last claim is needed")
}
