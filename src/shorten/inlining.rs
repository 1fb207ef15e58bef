//! Which lemmas are better written out where they are used.

use rustc_hash::FxHashSet;

use super::census::extension_symbols;
use super::tree::{Claim, Forest, Rule};
use crate::lk::{Builder, Head, Id, InferenceKind, Side, Step, SymbolId};

pub fn formulas(claim: &Claim) -> Vec<Id> {
    claim.sequent.iter().map(|&(_, formula)| formula).collect()
}

/// A derived law reads better in general than at the large terms at which it is used.
fn is_law(builder: &Builder, claim: &Claim, steps: usize) -> bool {
    let is_general = |&&(_, formula): &&(Side, Id)| {
        builder.store.free_variables(&[formula]).iter().any(|it| claim.variables.contains(it))
    };
    let mut general = claim.sequent.iter().filter(is_general);
    let is_equation =
        |&(side, id): &(Side, Id)| side == Side::Right && builder.store.head(id) == Head::Equal;
    steps > 6
        && claim.variables.len() < 64
        && general.next().is_some_and(is_equation)
        && general.next().is_none()
}

/// Those that are used once, and those so small that copies cost no more than the cuts that they save.
pub fn profitable(builder: &Builder, forest: &Forest) -> FxHashSet<usize> {
    let (mut uses, mut inlined) = (vec![0; forest.claims.len()], FxHashSet::default());
    for index in forest.needed().into_iter().rev() {
        let claim = &forest.claims[index];
        let (mut steps, mut closings, mut lemmas) = (0, 0, 0);
        let own: FxHashSet<Id> = formulas(claim).into_iter().collect();
        for rule in forest.rules(claim.root) {
            steps += rule.steps();
            closings +=
                usize::from(matches!(rule, Rule::Plain(Step::Axiom(id)) if own.contains(id)));
            lemmas += usize::from(matches!(rule, Rule::Plain(Step::Lemma(..))));
        }
        let is_inlined = match uses[index] {
            0 => false,
            _ if steps == 1 => true,
            // Once it is written out, the narrower formula goes with its cut.
            ..=8 if claim.kind == Some(InferenceKind::Miniscoping) => true,
            1 => !is_law(builder, claim, steps),
            count => lemmas == 0 && count * steps <= steps + count * (1 + closings.min(own.len())),
        };
        let copies = if is_inlined { uses[index] } else { 1 };
        forest.used_by(index).for_each(|used| uses[used] += copies);
        inlined.extend(is_inlined.then_some(index));
    }
    inlined
}

/// Those that speak of one of these symbols, and so keep it in the proof.
pub fn mentioning(
    builder: &Builder,
    forest: &Forest,
    symbols: &FxHashSet<SymbolId>,
) -> FxHashSet<usize> {
    let mentions = |&index: &usize| {
        let own = extension_symbols(builder, &formulas(&forest.claims[index]));
        own.iter().any(|symbol| symbols.contains(symbol))
    };
    forest.needed().into_iter().filter(mentions).collect()
}
