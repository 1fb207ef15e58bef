//! Proves atoms from Horn clauses, as Prolog would, within a small amount of work.
//!
//! Many problems say by such clauses which terms have which types, and put a literal that asks for
//! the type before every variable. Resolution would remove those guards one symbol at a time.

use rustc_hash::FxHashSet;

use crate::search::saturation::clause::{Clause, ClauseId, Simplification};
use crate::search::saturation::store::{ClauseStore, Draft};
use crate::search::saturation::workspace::Workspace;
use crate::shared::{Index, Literal, Placed, Term, Terms};

const MAX_BODY: usize = 8;
/// How many clauses with only variables in their heads may stand below each other in a proof.
const BLIND_STEPS: u8 = 2;
/// Heads that may be tried: at the start, for each symbol of the atoms to prove, and at most.
const FUEL: (u32, u32, u32) = (12, 4, 600);
/// A goal can double in size at each step, and so can the work of its occurs check.
const MAX_BINDING_WORK: u64 = 5_000;

struct HornClause {
    id: ClauseId,
    head: Term,
    /// The most telling atom last.
    body: Vec<Term>,
    is_blind: bool,
    is_input: bool,
}

#[derive(Default)]
pub struct GuardProver {
    rules: Vec<HornClause>,
    heads: Index<u32>,
    known: FxHashSet<(Term, Vec<Term>)>,
    goals: Vec<(Placed, u8)>,
    /// Atoms that hold without proof.
    assumed: Vec<Term>,
    candidates: Vec<u32>,
    /// The copies of clauses in the proof so far, with their offsets.
    used: Vec<(ClauseId, u32)>,
    /// The first slots of the bindings, which may not be bound.
    rigid: u32,
    fuel: u32,
    /// Where the work of the bindings has to stop.
    binding_limit: u64,
}

/// The only positive literal of a short clause and its other atoms, if none of those is an equation.
pub fn head_and_body(terms: &Terms, literals: &[Literal]) -> Option<(Literal, Vec<Term>)> {
    let mut positive = literals.iter().filter(|literal| literal.is_positive);
    let head =
        *positive.next().filter(|_| positive.next().is_none() && literals.len() <= MAX_BODY)?;
    let atoms = literals.iter().filter(|literal| !literal.is_positive);
    let mut body: Vec<Term> =
        atoms.map(|it| (!it.is_equation).then_some(it.atom)).collect::<Option<_>>()?;
    body.sort_by_key(|&atom| terms.size(atom));
    Some((head, body))
}

impl GuardProver {
    /// It changes whenever more may be provable.
    pub fn epoch(&self) -> u32 {
        self.rules.len() as u32
    }

    /// Takes a fact, or a clause of the input that works from a term to its parts.
    pub fn add(&mut self, space: &mut Workspace, id: ClauseId, clause: &Clause) {
        let terms = &space.terms;
        let Some((head, body)) = head_and_body(terms, &clause.literals) else { return };
        let is_input = clause.depth == 0 && clause.conditions.is_empty();
        let is_blind = terms.shown(head.atom).all(|argument| space.is_bare(argument));
        let size = terms.size(head.atom);
        let descends =
            body.iter().all(|&atom| terms.size(atom) <= size + if is_blind { 0 } else { 2 });
        if head.is_equation
            || !descends
            || !is_input && !body.is_empty()
            || is_input && !self.known.insert((head.atom, body.clone()))
        {
            return;
        }
        space.work += self.heads.insert(terms, head.atom, self.rules.len() as u32);
        self.rules.push(HornClause {
            id,
            head: head.atom,
            is_blind: is_blind && !body.is_empty(),
            body,
            is_input,
        });
    }

    /// Drops the negative literals whose atoms follow from those of the others.
    pub fn remove_guards(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        draft: &mut Draft,
    ) {
        let is_guard = |literal: &Literal| !literal.is_positive && !literal.is_equation;
        for position in (0..draft.literals.len().min(32)).rev() {
            let literal @ Literal { atom, .. } = draft.literals[position];
            let is_ground = space.terms.is_ground(atom);
            if !is_guard(&literal)
                || is_ground && space.terms.stamp(atom) == self.epoch()
                || space.terms.arguments(atom).iter().all(|it| it.as_variable().is_some())
                    && !is_ground
            {
                continue;
            }
            let others = draft
                .literals
                .iter()
                .take(32)
                .filter(|other| !is_ground && is_guard(other) && other.atom != atom);
            self.assumed.extend(others.map(|other| other.atom));
            space.bindings.undo(0);
            if self.prove(space, clauses, &[atom], [draft.variables; 2]) {
                self.log(space, clauses, &mut draft.log);
                draft.literals.remove(position);
            } else if is_ground {
                space.terms.set_stamp(atom, self.epoch());
            }
            self.assumed.clear();
        }
    }

    /// Whether the conditions of a clause hold, once it has been matched to a ground term.
    pub fn proves_conditions(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        id: ClauseId,
        log: &mut Vec<Simplification>,
    ) -> bool {
        let Some((_, body)) = head_and_body(&space.terms, &clauses[id].literals) else {
            return false;
        };
        let holds = self.prove(space, clauses, &body, [0, clauses[id].variables]);
        if holds {
            self.used.push((id, 0));
            self.log(space, clauses, log);
        }
        holds
    }

    fn prove(
        &mut self,
        space: &mut Workspace,
        clauses: &ClauseStore,
        atoms: &[Term],
        [rigid, offset]: [u32; 2],
    ) -> bool {
        space.bindings.reserve(offset);
        let size: u32 = atoms
            .iter()
            .map(|atom| space.bindings.size(&space.terms, atom.at(0), &mut (FUEL.2 / FUEL.1)))
            .sum();
        space.work += 6 + u64::from(size) / 2;
        (self.rigid, self.fuel) = (rigid, (FUEL.0 + FUEL.1 * size).min(FUEL.2));
        self.binding_limit = space.bindings.work + MAX_BINDING_WORK;
        self.goals.clear();
        self.used.clear();
        self.goals.extend(atoms.iter().map(|atom| (atom.at(0), BLIND_STEPS)));
        self.solve(space, clauses, offset)
    }

    fn log(&self, space: &mut Workspace, clauses: &ClauseStore, log: &mut Vec<Simplification>) {
        for &(by, offset) in &self.used {
            let open = &mut |slot| Term::variable(slot as u32);
            let value = |number| {
                space.bindings.copy(&mut space.terms, Term::variable(number).at(offset), open)
            };
            let values: Vec<Term> = (0..clauses[by].variables).map(value).collect();
            space.work += 6;
            log.push(Simplification::Instance {
                by,
                values: space.terms.apply(space.tuple, &values),
            });
        }
    }

    /// Proves all goals, with new variables from `offset` on. A failure leaves them as they were.
    fn solve(&mut self, space: &mut Workspace, clauses: &ClauseStore, offset: u32) -> bool {
        let Some((goal, blind_steps)) = self.goals.pop() else { return true };
        let (mark, height, start) =
            (space.bindings.mark(), self.goals.len(), self.candidates.len());
        if space.bindings.work > self.binding_limit {
            self.fuel = 0;
        }
        let rigid = self.rigid;
        let fits = |space: &mut Workspace, other: Placed| {
            space.work += 3;
            space.bindings.undo(mark);
            space.bindings.unify(&space.terms, goal, other)
                && !space.bindings.binds_below(mark, rigid)
        };
        let mut is_solved = (0..self.assumed.len()).any(|index| {
            self.fuel > 0 && fits(space, self.assumed[index].at(0)) && {
                self.fuel -= 1;
                self.solve(space, clauses, offset)
            }
        });
        if !is_solved && self.fuel > 0 {
            space.bindings.undo(mark);
            let is_live = |&number: &u32| {
                let rule = &self.rules[number as usize];
                rule.is_input || clauses.simplifies(rule.id)
            };
            space.work += self.heads.find_bound(
                &space.terms,
                &space.bindings,
                goal,
                rigid,
                is_live,
                &mut self.candidates,
            );
            self.candidates[start..].sort_by_key(|&number| self.rules[number as usize].body.len());
        }
        for index in start..self.candidates.len() {
            let rule = &self.rules[self.candidates[index] as usize];
            let (Some(steps), Some(fuel)) =
                (blind_steps.checked_sub(rule.is_blind.into()), self.fuel.checked_sub(1))
            else {
                continue;
            };
            let next = offset + clauses[rule.id].variables;
            space.bindings.reserve(next);
            self.fuel = fuel;
            if fits(space, rule.head.at(offset)) {
                self.goals.extend(rule.body.iter().map(|atom| (atom.at(offset), steps)));
                self.used.push((rule.id, offset));
                is_solved = self.solve(space, clauses, next);
                if is_solved {
                    break;
                }
                self.used.pop();
                self.goals.truncate(height);
            }
        }
        self.candidates.truncate(start);
        if !is_solved {
            space.bindings.undo(mark);
            self.goals.push((goal, blind_steps));
        }
        is_solved
    }
}
