//! The extensions, lemmas and steps of a theorem.

use copcert_checker::internal::{self, CheckedLemma, Id, Inference, Side, Signed};

use super::{Binder, Formula, Handle, InferenceKind, Symbol, Term, Variable, View};

/// The meaning of a symbol that the proof brings in: a Skolem function or a defined predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extension<'a>(Handle<'a, usize>);

impl<'a> Extension<'a> {
    pub(super) fn new(view: &'a View<'a>, key: usize) -> Extension<'a> {
        Extension(Handle { view, key })
    }

    fn entry(self) -> &'a (internal::Extension, Id) {
        &self.0.view.checked.extensions[self.0.key]
    }

    /// Its position in [`View::extensions`].
    pub fn index(self) -> usize {
        self.0.key
    }

    /// The new symbol.
    pub fn symbol(self) -> Symbol<'a> {
        Symbol::new(self.0.view, self.entry().0.symbol)
    }

    /// A name for the symbol that is easier to read than its own: a witness is called after its
    /// variable. It is a small letter followed by letters, digits and underscores, and no other
    /// symbol of the theorem has it.
    pub fn name(self) -> &'a str {
        self.0.view.naming.symbol(self.entry().0.symbol).unwrap_or_default()
    }

    /// The symbol's arguments x̄. No other variable is free in the formula or the axiom.
    pub fn variables(self) -> Vec<Variable<'a>> {
        Variable::all(self.0.view, &self.entry().0.variables)
    }

    /// For a function, the formula `∃y. A` of which it is a witness. For a predicate, the formula
    /// `A` that it names.
    pub fn formula(self) -> Formula<'a> {
        Formula::new(self.0.view, self.entry().0.formula)
    }

    /// `(∃y. A) → A[f(x̄)/y]` for a function `f`, or `p(x̄) ↔ A` for a predicate `p`.
    pub fn axiom(self) -> Formula<'a> {
        Formula::new(self.0.view, self.entry().1)
    }
}

/// Formulas on the two sides of `⊢`: if all on the left hold, then one on the right does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sequent<'a> {
    /// The assumptions.
    pub left: Vec<Formula<'a>>,
    /// The alternatives.
    pub right: Vec<Formula<'a>>,
}

impl<'a> Sequent<'a> {
    fn new(view: &'a View<'a>, formulas: &[Signed]) -> Sequent<'a> {
        let on = |wanted| {
            let own = formulas.iter().filter(|(side, _)| *side == wanted);
            own.map(|&(_, id)| Formula::new(view, id)).collect()
        };
        Sequent { left: on(Side::Left), right: on(Side::Right) }
    }
}

/// A proof of `axioms, left ⊢ right, conjecture` for all values of the free variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lemma<'a>(Handle<'a, usize>);

impl<'a> Lemma<'a> {
    pub(super) fn new(view: &'a View<'a>, key: usize) -> Lemma<'a> {
        Lemma(Handle { view, key })
    }

    fn entry(self) -> &'a CheckedLemma {
        &self.0.view.checked.lemmas[self.0.key]
    }

    /// Its position in [`View::lemmas`].
    pub fn index(self) -> usize {
        self.0.key
    }

    /// What kind of inference made it, if the certificate's notes say. Nothing checks them.
    pub fn inference(self) -> Option<InferenceKind> {
        self.0.view.naming.inference(self.0.key)
    }

    /// The variables for which a use of the lemma gives terms. Others may be free in it too.
    pub fn variables(self) -> Vec<Variable<'a>> {
        Variable::all(self.0.view, &self.entry().variables)
    }

    /// Its own `left` and `right`, without the theorem's axioms and conjecture.
    pub fn sequent(self) -> Sequent<'a> {
        Sequent::new(self.0.view, &self.entry().sequent)
    }

    /// The step whose conclusion is the lemma.
    pub fn root(self) -> Step<'a> {
        Step { lemma: self, index: 0 }
    }

    /// All its steps, from the root: each is followed by the proofs of its premises, in order.
    pub fn steps(self) -> impl ExactSizeIterator<Item = Step<'a>> + DoubleEndedIterator {
        (0..self.entry().steps.len()).map(move |index| Step { lemma: self, index })
    }
}

pub(super) fn subproof_sizes(lemma: &CheckedLemma) -> Vec<usize> {
    let mut sizes = vec![1; lemma.steps.len()];
    for (index, (_, inference)) in lemma.steps.iter().enumerate().rev() {
        for _ in &inference.premises {
            sizes[index] += sizes[index + sizes[index]];
        }
    }
    sizes
}

/// One use of a rule. Its conclusion is its lemma's sequent, with all that the premises on the way
/// from the root have added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<'a> {
    lemma: Lemma<'a>,
    index: usize,
}

/// A premise keeps the whole conclusion of its step, and adds to it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Premise<'a> {
    /// What it adds.
    pub added: Sequent<'a>,
    /// The step that proves it.
    pub proof: Step<'a>,
}

/// A rule of LK with its choices. The first formula is the one that the rule works on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Rule<'a> {
    /// The formula is on both sides.
    Axiom(Formula<'a>),
    /// One premise adds the formula on the right, and one on the left.
    Cut(Formula<'a>),
    /// `¬A` is on the left, and the premise adds `⊢ A`.
    NotLeft(Formula<'a>),
    /// `¬A` is on the right, and the premise adds `A ⊢`.
    NotRight(Formula<'a>),
    /// A conjunction is on the left, and the premise adds its part at this position.
    AndLeft(Formula<'a>, usize),
    /// A conjunction is on the right, with a premise for each part.
    AndRight(Formula<'a>),
    /// A disjunction is on the left, with a premise for each part.
    OrLeft(Formula<'a>),
    /// A disjunction is on the right, and the premise adds its part at this position.
    OrRight(Formula<'a>, usize),
    /// `A → B` is on the left, and the premises add `⊢ A` and `B ⊢`.
    ImpliesLeft(Formula<'a>),
    /// `A → B` is on the right, and the premise adds `A ⊢ B`.
    ImpliesRight(Formula<'a>),
    /// `A ↔ B` is on the left, and the premises add `⊢ A, B` and `A, B ⊢`.
    IffLeft(Formula<'a>),
    /// `A ↔ B` is on the right, and the premises add `A ⊢ B` and `B ⊢ A`.
    IffRight(Formula<'a>),
    /// `∀x̄. A` is on the left, and the premise adds its instance at the terms, outermost first.
    ForallLeft(Formula<'a>, Vec<Term<'a>>),
    /// `∀x̄. A` is on the right, and the premise adds its instance at variables that are not free
    /// in the conclusion.
    ForallRight(Formula<'a>, Vec<Variable<'a>>),
    /// `∃x̄. A` is on the left, and the premise adds its instance at variables that are not free in
    /// the conclusion.
    ExistsLeft(Formula<'a>, Vec<Variable<'a>>),
    /// `∃x̄. A` is on the right, and the premise adds its instance at the terms, outermost first.
    ExistsRight(Formula<'a>, Vec<Term<'a>>),
    /// `t = t` is on the right.
    Reflexivity(Formula<'a>),
    /// The conclusion has `s = t, A[s] ⊢ A[t]`. The binder's body is `A`, and its variable marks
    /// the places to rewrite.
    Substitution(Formula<'a>, Binder<'a>),
    /// An equation between different distinct objects or integers is on the left.
    Distinct(Formula<'a>),
    /// The premise adds the extension's axiom on the left, with the terms for its variables.
    Extension(Extension<'a>, Vec<Term<'a>>),
    /// The conclusion has an earlier lemma's sequent, with the terms for its variables.
    Lemma(Lemma<'a>, Vec<Term<'a>>),
}

impl<'a> Step<'a> {
    fn entry(self) -> &'a (internal::Step, Inference) {
        &self.lemma.entry().steps[self.index]
    }

    /// Its position in [`Lemma::steps`].
    pub fn index(self) -> usize {
        self.index
    }

    /// The name that the certificate has for its rule, such as `forall_left`.
    pub fn rule_name(self) -> String {
        self.entry().0.rule()
    }

    /// Its rule, with the formulas and terms that were chosen.
    pub fn rule(self) -> Rule<'a> {
        use internal::Step as Listed;
        let view = self.lemma.0.view;
        let formula = |id: &Id| Formula::new(view, *id);
        let (terms, variables) = (|ids| Term::all(view, ids), |ids| Variable::all(view, ids));
        match &self.entry().0 {
            Listed::Axiom(id) => Rule::Axiom(formula(id)),
            Listed::Cut(id) => Rule::Cut(formula(id)),
            Listed::NotLeft(id) => Rule::NotLeft(formula(id)),
            Listed::NotRight(id) => Rule::NotRight(formula(id)),
            Listed::AndLeft(id, part) => Rule::AndLeft(formula(id), *part as usize),
            Listed::AndRight(id) => Rule::AndRight(formula(id)),
            Listed::OrLeft(id) => Rule::OrLeft(formula(id)),
            Listed::OrRight(id, part) => Rule::OrRight(formula(id), *part as usize),
            Listed::ImpliesLeft(id) => Rule::ImpliesLeft(formula(id)),
            Listed::ImpliesRight(id) => Rule::ImpliesRight(formula(id)),
            Listed::IffLeft(id) => Rule::IffLeft(formula(id)),
            Listed::IffRight(id) => Rule::IffRight(formula(id)),
            Listed::ForallLeft(id, ids) => Rule::ForallLeft(formula(id), terms(ids)),
            Listed::ForallRight(id, ids) => Rule::ForallRight(formula(id), variables(ids)),
            Listed::ExistsLeft(id, ids) => Rule::ExistsLeft(formula(id), variables(ids)),
            Listed::ExistsRight(id, ids) => Rule::ExistsRight(formula(id), terms(ids)),
            Listed::Reflexivity(id) => Rule::Reflexivity(formula(id)),
            Listed::Substitution(id, template) => {
                Rule::Substitution(formula(id), Binder::new(view, *template))
            }
            Listed::Distinct(id) => Rule::Distinct(formula(id)),
            Listed::Extension(index, ids) => {
                Rule::Extension(Extension::new(view, *index as usize), terms(ids))
            }
            Listed::Lemma(index, ids) => Rule::Lemma(Lemma::new(view, *index as usize), terms(ids)),
        }
    }

    /// The formulas of the conclusion that the rule needs. Instances are already made, here and
    /// in the premises, so an exporter never has to substitute.
    pub fn principal(self) -> Sequent<'a> {
        Sequent::new(self.lemma.0.view, &self.entry().1.principal)
    }

    /// In the rule's order. A step with none ends its branch.
    pub fn premises(self) -> Vec<Premise<'a>> {
        let Handle { view, key } = self.lemma.0;
        let mut next = self.index + 1;
        let premise = |added: &Vec<Signed>| {
            let proof = Step { index: next, ..self };
            next += view.sizes[key][next];
            Premise { added: Sequent::new(view, added), proof }
        };
        self.entry().1.premises.iter().map(premise).collect()
    }
}
