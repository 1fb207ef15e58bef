//! Puts new trees together from the leaves down, and removes the cuts that are detours.

use rustc_hash::FxHashMap;

use super::tree::{Forest, Node, NodeId, Rule, instance};
use crate::lk::view::{self, View};
use crate::lk::{Builder, Id, Side, Signed, Step};

/// Stands among the uses of a formula for those in a tree with several parents.
const SHARED: NodeId = NodeId::MAX;

/// A finished subtree.
pub struct Part {
    pub root: NodeId,
    pub steps: usize,
    /// The formulas that it takes from its context, each with the nodes that use it.
    pub uses: FxHashMap<Signed, Vec<NodeId>>,
}

/// A subtree above a step, and its nodes that use what the step adds.
pub struct Premise {
    pub part: Part,
    pub sites: Vec<NodeId>,
}

impl Part {
    fn absorb(&mut self, mut other: Part) {
        self.steps += other.steps;
        if other.uses.len() > self.uses.len() {
            std::mem::swap(&mut self.uses, &mut other.uses);
        }
        for (signed, mut sites) in other.uses {
            let own = self.uses.entry(signed).or_default();
            if sites.len() > own.len() {
                std::mem::swap(own, &mut sites);
            }
            own.extend(sites);
        }
    }

    /// Takes in a tree that has been hung into this one in several places.
    fn absorb_copies(&mut self, mut other: Part, copies: usize) {
        if copies > 1 {
            other.uses.values_mut().for_each(|sites| *sites = vec![SHARED; 2]);
        }
        self.absorb(Part { steps: other.steps * copies, ..other });
    }

    /// Takes these formulas out of what it needs.
    pub fn discharge(mut self, added: &[Signed]) -> Premise {
        let sites = added.iter().filter_map(|signed| self.uses.remove(signed)).flatten().collect();
        Premise { part: self, sites }
    }
}

pub struct Joiner<'a> {
    pub builder: &'a mut Builder,
    pub forest: Forest,
    pub removes_cuts: bool,
    /// If so, the forest has to be replayed before it is a proof.
    pub has_removed_cut: bool,
}

impl Joiner<'_> {
    pub fn join(&mut self, mut rule: Rule, principal: &[Signed], mut above: Vec<Premise>) -> Part {
        if let (Rule::Plain(Step::Cut(formula)), true) = (&rule, self.removes_cuts)
            && let Some(host) = self.remove_cut(*formula, &mut above)
        {
            self.has_removed_cut = true;
            let (mut host, guest) = (above.remove(host), above.remove(0));
            host.part.absorb_copies(guest.part, host.sites.len());
            return host.part;
        }
        let mut premises: Vec<NodeId> = above.iter().map(|premise| premise.part.root).collect();
        // Two steps on one run of quantifiers become one.
        if let (Some((signed, terms)), [Premise { part, sites }]) = (rule.opening(), &mut above[..])
            && *sites == [part.root]
            && let next = &self.forest.nodes[part.root]
            && let Some((_, more)) = next.rule.opening()
            && next.rule.has_eigenvariables() == rule.has_eigenvariables()
        {
            rule = Rule::Plain(view::open(&self.builder.store, signed, [terms, more].concat()));
            (premises, part.steps) = (next.premises.clone(), part.steps - 1);
        }
        let (steps, root) = (rule.steps(), self.forest.add(rule, premises));
        let uses = principal.iter().map(|&signed| (signed, vec![root])).collect();
        let mut whole = Part { root, steps, uses };
        above.into_iter().for_each(|premise| whole.absorb(premise.part));
        whole
    }

    fn all(&self, sites: &[NodeId], test: impl Fn(&Rule) -> bool) -> bool {
        sites.iter().all(|&site| site != SHARED && test(&self.forest.nodes[site].rule))
    }

    /// Hangs one premise into the other where that uses the cut formula, and tells which is the host.
    fn remove_cut(&mut self, formula: Id, above: &mut [Premise]) -> Option<usize> {
        // A small host reads as one step forward.
        let order = if above[0].part.steps <= above[1].part.steps { [0, 1] } else { [1, 0] };
        let side = |host: usize| [Side::Right, Side::Left][host];
        let grafted = order.into_iter().find(|&host| self.graft(&above[host], &above[1 - host]));
        grafted.or_else(|| {
            let mut hosts = order.into_iter();
            hosts.find(|&host| self.reduce((side(host), formula), &above[host], &above[1 - host]))
        })
    }

    /// Where the host closes a branch with the cut formula, the guest can go on instead.
    fn graft(&mut self, host: &Premise, guest: &Premise) -> bool {
        let (copies, steps) = (host.sites.len(), guest.part.steps);
        let is_detour = copies * steps <= steps + copies
            && self.all(&host.sites, |rule| matches!(rule, Rule::Plain(Step::Axiom(_))));
        for &site in host.sites.iter().filter(|_| is_detour) {
            self.forest.nodes[site] = Node::link(guest.part.root);
        }
        is_detour
    }

    /// Where the guest builds the formula from its parts and the host takes it apart, cuts on the parts do.
    fn reduce(&mut self, signed: Signed, host: &Premise, guest: &Premise) -> bool {
        use Step::*;
        let is_use = |rule: &Rule| match rule {
            Rule::Plain(NotLeft(_) | NotRight(_) | OrLeft(_) | AndRight(_) | ImpliesLeft(_)) => {
                true
            }
            _ => rule.opening().is_some() && !rule.has_eigenvariables(),
        };
        // Copies of a guest are as cheap as it is, once its inversions have gone.
        let mut rules = self.forest.rules(guest.part.root).take(64);
        let is_cheap = host.sites.len() == 1
            || matches!(
                rules.find(|rule| !rule.is_inversion() && rule.steps() > 0),
                Some(Rule::Plain(Lemma(..)))
            );
        drop(rules);
        if !is_cheap
            || !self.all(&host.sites, is_use)
            || !self.all(&guest.sites, Rule::is_inversion)
        {
            return false;
        }
        if let View::Universal(_) = view::view(&self.builder.store, signed) {
            let sites = || host.sites.iter().chain(&guest.sites);
            let length = |&site: &NodeId| Some(self.forest.nodes[site].rule.opening()?.1.len());
            let shortest = sites().filter_map(length).min().unwrap_or(0);
            sites().for_each(|&site| self.split_opening(site, shortest));
        }
        let mut eigenvariables = Vec::new();
        for &site in &guest.sites {
            let node = &mut self.forest.nodes[site];
            eigenvariables.extend(node.rule.opening().map(|(_, variables)| variables.to_vec()));
            *node = Node::link(node.premises[0]);
        }
        for &site in &host.sites {
            let Node { rule, premises } = self.forest.nodes[site].clone();
            let mut rest = guest.part.root;
            if let Some((_, terms)) = rule.opening() {
                let assign =
                    Rule::Assign(eigenvariables.concat(), terms.repeat(eigenvariables.len()));
                rest = self.forest.add(assign, vec![rest]);
            }
            let parts = rule.figure(self.builder, &[]).premises.concat();
            for ((side, part), case) in parts.into_iter().zip(premises).rev() {
                let premises =
                    if side == Side::Right { vec![case, rest] } else { vec![rest, case] };
                rest = self.forest.add(Rule::Plain(Cut(part)), premises);
            }
            self.forest.nodes[site] = Node::link(rest);
        }
        true
    }

    /// Makes a quantifier step strip just `length` binders, and leaves the others to a new step.
    fn split_opening(&mut self, site: NodeId, length: usize) {
        let Node { rule, premises } = self.forest.nodes[site].clone();
        let Some((signed, terms)) = rule.opening().filter(|it| it.1.len() > length) else { return };
        let inner = instance(self.builder, signed, &terms[..length]);
        let open = |signed, terms: &[Id]| {
            Rule::Plain(view::open(&self.builder.store, signed, terms.to_vec()))
        };
        let premises = vec![self.forest.add(open(inner, &terms[length..]), premises)];
        self.forest.nodes[site] = Node { rule: open(signed, &terms[..length]), premises };
    }
}
