//! The lemmas that stay. Each loses the formulas that it does not need, and is proved once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Replay;
use crate::lk::{Builder, Head, Id, Side, Signed};
use crate::shorten::cuts::Part;
use crate::shorten::tree::Claim;

impl Replay<'_> {
    pub(super) fn axioms(&self, part: &Part) -> Vec<Id> {
        let used = part.uses.keys().filter(|signed| self.inputs.contains(signed));
        used.filter(|(side, _)| *side == Side::Left).map(|&(_, formula)| formula).collect()
    }

    pub(super) fn claim(&mut self, index: usize) -> Option<()> {
        let (old, builder) = (&self.old.claims[index], &mut *self.new.builder);
        let height = self.values.known.height();
        let fresh = |&variable: &Id| builder.fresh_variable(builder.store.sort(variable));
        let variables: Vec<Id> = old.variables.iter().map(fresh).collect();
        let frame = self.values.frame(&old.variables, &variables);
        let mut sequent = old.sequent.clone();
        for (_, formula) in &mut sequent {
            *formula = self.values.of(builder, frame, *formula).ok()?;
        }
        sequent.retain(|&signed| !self.context.has(signed));
        let positions: FxHashMap<Id, usize> = variables.iter().copied().zip(0..).collect();
        let own_variables = |builder: &Builder, sequent: &[Signed]| {
            let formulas: Vec<Id> = sequent.iter().map(|&(_, formula)| formula).collect();
            let mut own = builder.store.free_variables(&formulas);
            own.retain(|variable| positions.contains_key(variable));
            own
        };
        let stated = own_variables(builder, &sequent);
        let parts: Vec<Id> = sequent.iter().map(|&signed| builder.unsigned(signed)).collect();
        let statement = builder.store.intern(Head::And, &parts);
        let statement = builder.store.quantify(Head::Forall, &stated, statement);
        if !self.by_statement.contains_key(&statement) {
            let context = self.context.height();
            let part = match self.assume(&sequent).1 {
                Some(step) => self.leaf(step),
                None => self.visit(old.root, frame)?,
            };
            self.context.truncate(context);
            let is_assumed =
                |&signed: &Signed| self.context.has(signed) && !self.inputs.contains(&signed);
            let mut assumed: Vec<Signed> = part.uses.keys().copied().filter(is_assumed).collect();
            assumed.sort_unstable();
            let mut seen = FxHashSet::default();
            sequent.retain(|&signed| part.uses.contains_key(&signed) && seen.insert(signed));
            let variables = own_variables(self.new.builder, &sequent);
            let among_stated: FxHashMap<Id, usize> = stated.iter().copied().zip(0..).collect();
            let kept = variables.iter().map(|variable| among_stated[variable]).collect();
            self.by_statement.insert(statement, (self.new.forest.claims.len() as u32, kept));
            let (sequent, axioms) = ([assumed, sequent].concat(), self.axioms(&part));
            let claim = Claim { variables, sequent, root: part.root, kind: old.kind, axioms };
            self.new.forest.claims.push(claim);
        }
        let (claim, kept) = &self.by_statement[&statement];
        let kept = kept.iter().map(|&position| positions[&stated[position]]).collect();
        self.claims.insert(index as u32, (*claim, kept));
        self.values.known.truncate(height);
        Some(())
    }
}
