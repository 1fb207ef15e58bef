//! A certificate under construction: its formulas, extensions and lemmas.

use copcert_checker::Problem;
use copcert_checker::internal::{Extension, Lemma, Symbol, SymbolKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Side::{Left, Right};
use super::names::Hashes;
use super::{Head, Id, InferenceKind, Signed, Sort, Step, Store, SymbolId, view};

/// A signed formula that a proof may start from.
#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub signed: Signed,
    pub justification: Justification,
    /// Whether it comes from what is to be proved.
    pub is_goal: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justification {
    Axiom,
    /// It is the conjecture, or one of [`Builder::assumptions`].
    Context,
    /// This lemma has just the formula, on its right.
    Lemma(u32),
}

#[derive(Clone)]
pub struct Builder {
    pub store: Store,
    /// While a step of a foreign proof is rebuilt, these join the sequent of every new lemma.
    pub assumptions: Vec<Signed>,
    pub(super) extensions: Vec<Extension>,
    pub(super) lemmas: Vec<Lemma>,
    inferences: FxHashMap<u32, InferenceKind>,
    pub used_axioms: FxHashSet<Id>,
    pub(super) extension_of_symbol: FxHashMap<SymbolId, u32>,
    /// By closed defining formula, and the sort of the new symbol.
    extension_of_formula: FxHashMap<(Id, Sort), u32>,
    names: FxHashSet<String>,
    hashes: Hashes,
    next_variable: u32,
}

impl Builder {
    /// `store` holds the problem, and perhaps more.
    pub fn new(store: Store) -> Builder {
        let nodes = (0..store.node_count() as u32).map(Id);
        Builder {
            next_variable: nodes.map(|id| store.variable_bound(id)).max().unwrap_or(0).max(1),
            names: store.signature.symbols.iter().map(|symbol| symbol.name.clone()).collect(),
            store,
            assumptions: Vec::new(),
            extensions: Vec::new(),
            lemmas: Vec::new(),
            inferences: FxHashMap::default(),
            used_axioms: FxHashSet::default(),
            extension_of_symbol: FxHashMap::default(),
            extension_of_formula: FxHashMap::default(),
            hashes: Hashes::default(),
        }
    }

    /// The conjecture, false, and then the axioms.
    pub fn facts(problem: &Problem) -> Vec<Fact> {
        let conjecture = problem.conjecture().map(|formula| Fact {
            signed: (Right, formula),
            justification: Justification::Context,
            is_goal: true,
        });
        let axioms = problem.axioms().iter().map(|axiom| Fact {
            signed: (Left, axiom.formula),
            justification: Justification::Axiom,
            is_goal: axiom.role == "negated_conjecture",
        });
        conjecture.into_iter().chain(axioms).collect()
    }

    /// Numbers only rise, so a fresh variable can always serve as an eigenvariable.
    pub fn fresh_variable(&mut self, sort: Sort) -> Id {
        self.next_variable += 1;
        self.store.intern(Head::Variable(self.next_variable - 1, sort), &[])
    }

    /// A term for a variable that the proof leaves open.
    pub fn arbitrary(&mut self, sort: Sort) -> Id {
        self.store.intern(Head::Variable(0, sort), &[])
    }

    /// The free variables of the formulas that the assumptions do not fix.
    pub fn variables_of(&self, formulas: &[Id]) -> Vec<Id> {
        let bounds =
            self.assumptions.iter().map(|&(_, formula)| self.store.variable_bound(formula));
        let fixed = bounds.max().unwrap_or(0);
        let mut variables = self.store.free_variables(formulas);
        variables.retain(|&variable| self.store.variable_bound(variable) > fixed);
        variables
    }

    /// Opens the leading quantifiers of one kind with fresh variables.
    pub fn open_block(&mut self, (side, formula): Signed) -> (Vec<Id>, Signed) {
        let (sorts, body) = view::block(&self.store, formula);
        let variables: Vec<Id> = sorts.into_iter().map(|sort| self.fresh_variable(sort)).collect();
        let body = self.store.instantiate(body, &variables);
        (variables, (side, body))
    }

    /// Opens one quantifier with a term.
    pub fn instance(&mut self, (side, formula): Signed, term: Id) -> Signed {
        (side, self.store.instantiate(self.store.parts(formula)[0], &[term]))
    }

    /// The formula that is true when the signed one holds.
    pub fn unsigned(&mut self, (side, formula): Signed) -> Id {
        if side == Left { formula } else { self.store.intern(Head::Not, &[formula]) }
    }

    pub fn hash(&mut self, id: Id) -> u64 {
        self.hashes.of(&self.store, id)
    }

    pub fn symbol_hash(&self, symbol: SymbolId) -> u64 {
        Hashes::of_symbol(&self.store, symbol)
    }

    /// Records that `sequent` is refuted by `steps`, for all values of `variables`.
    pub fn add_lemma(&mut self, variables: Vec<Id>, sequent: &[Signed], steps: Vec<Step>) -> u32 {
        let on = |wanted| {
            let all = sequent.iter().chain(&self.assumptions);
            all.filter(|&&(side, _)| side == wanted).map(|&(_, formula)| formula).collect()
        };
        self.lemmas.push(Lemma { variables, left: on(Left), right: on(Right), steps });
        self.lemmas.len() as u32 - 1
    }

    /// Says what made a lemma, for the notes of the certificate. The first word counts.
    pub fn note_inference(&mut self, lemma: u32, kind: InferenceKind) -> u32 {
        self.inferences.entry(lemma).or_insert(kind);
        lemma
    }

    pub fn lemma(&self, index: usize) -> &Lemma {
        &self.lemmas[index]
    }

    pub fn inference(&self, lemma: usize) -> Option<InferenceKind> {
        self.inferences.get(&(lemma as u32)).copied()
    }

    pub fn extensions(&self) -> &[Extension] {
        &self.extensions
    }

    /// Gives the steps of a lemma that was added without any. They may use later lemmas.
    pub fn prove_lemma(&mut self, lemma: u32, steps: Vec<Step>) {
        self.lemmas[lemma as usize].steps = steps;
    }

    /// Brings a fact into the context.
    pub fn introduce(&mut self, fact: &Fact, steps: &mut Vec<Step>) {
        match fact.justification {
            Justification::Axiom => drop(self.used_axioms.insert(fact.signed.1)),
            Justification::Context => {}
            Justification::Lemma(lemma) => {
                steps.extend([Step::Cut(fact.signed.1), Step::Lemma(lemma, Vec::new())]);
            }
        }
    }

    /// Brings `signed` into the context, given steps that refute its opposite.
    pub fn derive(&mut self, signed: Signed, refutation: Vec<Step>, steps: &mut Vec<Step>) {
        let formula = self.unsigned(signed);
        steps.push(Step::Cut(formula));
        steps.extend((signed.0 == Right).then_some(Step::NotRight(formula)));
        steps.extend(refutation);
        steps.extend((signed.0 == Right).then_some(Step::NotLeft(formula)));
    }

    /// Gives meaning to a symbol: a witness of `formula`, or its name if it is a predicate.
    pub fn declare(&mut self, symbol: SymbolId, variables: Vec<Id>, formula: Id) {
        self.extension_of_symbol.insert(symbol, self.extensions.len() as u32);
        self.extensions.push(Extension { symbol, variables, formula });
    }

    pub fn extension(&self, symbol: SymbolId) -> Option<&Extension> {
        self.extension_of_symbol.get(&symbol).map(|&index| &self.extensions[index as usize])
    }

    /// Whether a symbol occurs in a formula, or in the meaning of a symbol that does.
    pub fn depends_on(&self, formula: Id, symbol: SymbolId) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![formula]);
        while let Some(formula) = pending.pop() {
            let new = view::symbols(&self.store, &[formula])
                .into_iter()
                .filter(|&other| seen.insert(other));
            pending.extend(new.filter_map(|other| Some(self.extension(other)?.formula)));
        }
        seen.contains(&symbol)
    }

    /// `∃y. φ` for a true existential, and `∃y. ¬φ` for a false universal.
    pub fn existential(&mut self, (side, formula): Signed) -> Id {
        let (Right, Head::Forall(sort)) = (side, self.store.head(formula)) else { return formula };
        let body = self.unsigned((Right, self.store.parts(formula)[0]));
        self.store.intern(Head::Exists(sort), &[body])
    }

    /// The Skolem term of an existential signed formula.
    pub fn skolem_term(&mut self, signed: Signed, sort: Sort) -> Id {
        let formula = self.existential(signed);
        self.consistent_extension("sk", formula, sort)
    }

    /// An atom that names a formula.
    pub fn defined_atom(&mut self, formula: Id) -> Id {
        self.consistent_extension("def", formula, Sort::BOOLEAN)
    }

    /// The name is a hash of the defining formula, so it is the same in every problem.
    fn consistent_extension(&mut self, prefix: &str, formula: Id, result: Sort) -> Id {
        let variables = self.store.free_variables(&[formula]);
        let closed = self.store.quantify(Head::Forall, &variables, formula);
        // `∀x. φ` with no arguments and `φ` with one have the same closure.
        let key = variables.iter().fold(closed, |key, _| self.store.intern(Head::Not, &[key]));
        let key = self.store.intern(Head::Implies, &[closed, key]);
        if !self.extension_of_formula.contains_key(&(key, result)) {
            let stem = format!("{prefix}_{:010x}", self.hash(key) >> 24);
            let mut candidates = (1..).map(|suffix| format!("{stem}_{suffix}"));
            let mut name = stem.clone();
            while !self.names.insert(name.clone()) {
                name = candidates.next().unwrap_or_default();
            }
            let arguments = variables.iter().map(|&variable| self.store.sort(variable)).collect();
            let symbol = Symbol { name, kind: SymbolKind::Extension, arguments, result };
            let symbol = self.store.signature.add_symbol(symbol);
            self.extension_of_formula.insert((key, result), self.extensions.len() as u32);
            self.declare(symbol, variables.clone(), formula);
        }
        let index = self.extension_of_formula[&(key, result)];
        self.store.intern(Head::Symbol(self.extensions[index as usize].symbol), &variables)
    }

    /// For an applied extension symbol: the step that adds its axiom, and its defining formula.
    pub fn unfold(&mut self, applied: Id) -> Option<(Step, Id)> {
        let Head::Symbol(symbol) = self.store.head(applied) else { return None };
        let index = *self.extension_of_symbol.get(&symbol)?;
        let Extension { variables, formula, .. } = &self.extensions[index as usize];
        let terms = self.store.parts(applied).to_vec();
        let substitution = variables.iter().copied().zip(terms.iter().copied()).collect();
        Some((Step::Extension(index, terms), self.store.substitute(*formula, &substitution)))
    }

    /// Adds the instance of an existential signed formula at its Skolem term.
    pub fn use_witness(&mut self, signed: Signed, term: Id, steps: &mut Vec<Step>) {
        let (extension, _) = self.unfold(term).expect("a witness has a Skolem symbol");
        let existential = self.existential(signed);
        let (_, witnessed) = self.instance((Left, existential), term);
        let axiom = self.store.intern(Head::Implies, &[existential, witnessed]);
        steps.extend([extension, Step::ImpliesLeft(axiom)]);
        if signed.0 == Left {
            return steps.push(Step::Axiom(existential));
        }
        let variable = self.fresh_variable(self.store.sort(term));
        let body = self.instance(signed, variable);
        steps.extend([
            Step::ForallRight(signed.1, vec![variable]),
            Step::ExistsRight(existential, vec![variable]),
            Step::NotRight(self.unsigned(body)),
            Step::Axiom(body.1),
            Step::NotLeft(witnessed),
        ]);
    }

    /// The steps that refute a defined atom and its formula on opposite sides.
    pub fn refute_by_definition(&mut self, atom: Signed) -> Vec<Step> {
        let (extension, formula) = self.unfold(atom.1).expect("the atom has a defined symbol");
        let definition = self.store.intern(Head::Iff, &[atom.1, formula]);
        let (first, second) = if atom.0 == Left { (atom.1, formula) } else { (formula, atom.1) };
        vec![extension, Step::IffLeft(definition), Step::Axiom(first), Step::Axiom(second)]
    }

    /// The steps that refute `s = t ⊢ t = s`.
    pub fn symmetry(&mut self, equation: Id) -> Vec<Step> {
        let s = self.store.parts(equation)[0];
        let sort = self.store.sort(s);
        let hole = self.store.intern(Head::Bound(0, sort), &[]);
        let template = self.store.intern(Head::Equal, &[hole, s]);
        let template = self.store.intern(Head::Forall(sort), &[template]);
        let trivial = self.store.intern(Head::Equal, &[s, s]);
        vec![Step::Cut(trivial), Step::Reflexivity(trivial), Step::Substitution(equation, template)]
    }

    /// `t = s` for the equation `s = t`.
    pub fn flip(&mut self, equation: Id) -> Id {
        let sides = self.store.parts(equation);
        self.store.intern(Head::Equal, &[sides[1], sides[0]])
    }

    /// The step that refutes this literal by itself, if there is one.
    pub fn absurdity(&self, (side, atom): Signed) -> Option<Step> {
        let (Head::Equal, &[s, t]) = (self.store.head(atom), self.store.parts(atom)) else {
            return None;
        };
        let is_distinct = |id| self.store.symbol(id).is_some_and(Symbol::is_distinct);
        match side {
            Right if s == t => Some(Step::Reflexivity(atom)),
            Left if s != t && is_distinct(s) && is_distinct(t) => Some(Step::Distinct(atom)),
            _ => None,
        }
    }
}

/// Calls `visit` on each node that a step names.
pub fn each_id(step: &mut Step, mut visit: impl FnMut(&mut Id)) {
    use Step::*;
    match step {
        Axiom(id)
        | Cut(id)
        | NotLeft(id)
        | NotRight(id)
        | AndLeft(id, _)
        | AndRight(id)
        | OrLeft(id)
        | OrRight(id, _)
        | ImpliesLeft(id)
        | ImpliesRight(id)
        | IffLeft(id)
        | IffRight(id)
        | Reflexivity(id)
        | Distinct(id) => visit(id),
        ForallLeft(id, terms)
        | ForallRight(id, terms)
        | ExistsLeft(id, terms)
        | ExistsRight(id, terms) => [id].into_iter().chain(terms).for_each(visit),
        Substitution(equation, template) => [equation, template].into_iter().for_each(visit),
        Extension(_, terms) | Lemma(_, terms) => terms.iter_mut().for_each(visit),
    }
}
