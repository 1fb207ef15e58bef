//! The proof as a TSTP refutation of the problem's own formulas.

mod folding;
mod halves;
mod instances;
mod opening;
mod plan;
mod rule;

use std::collections::BTreeSet;

use copcert_checker::internal::{
    Checked, Extension, Id, Input, Side, Signed, Sort, SymbolId, quote,
};
use pretty::{Arena, DocAllocator};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ExportError;
use crate::layout::{Doc, Names, infix, render};
use crate::notes::{InferenceKind, Naming, SKOLEM_PREFIX};
use crate::tptp::{Printer, as_written};
use crate::types::{declarations, is_typed, with_constants};
use folding::Abbreviation;
use opening::Skolemisation;
use plan::{Clause, Parent, Plan};

type Exported<T> = Result<T, ExportError>;

struct Writer<'a> {
    checked: &'a Checked,
    printer: Printer<'a>,
    names: Names,
    /// The name of each step that is written.
    steps: FxHashMap<Parent, String>,
    /// The constant for each type variable of the conjecture.
    skolem_types: Vec<(String, String)>,
    /// By name and text of the axiom.
    polymorphic_leaves: FxHashMap<(String, String), String>,
    text: String,
}

pub fn derivation(checked: &Checked) -> Exported<String> {
    let naming = Naming::new(checked);
    let (mut plan, skolem_types) =
        (Plan::new(checked, &naming), instances::skolem_types(&checked.store.signature));
    plan.folding.store.signature = with_constants(&plan.folding.store.signature, &skolem_types);
    let text = format!("% Proof : {}\n", path(checked));
    let mut printer = Printer::with_prefix(&plan.folding.store, &naming, SKOLEM_PREFIX);
    let mut constants = Vec::new();
    for &variable in plan.opening.skolemisations.iter().flat_map(|it| &it.variables) {
        let name = format!("{SKOLEM_PREFIX}{}", naming.variable(variable).to_lowercase());
        constants.push((variable, printer.names.fresh(&name)));
    }
    let (names, steps, polymorphic_leaves) = Default::default();
    let mut writer =
        Writer { checked, printer, names, steps, skolem_types, polymorphic_leaves, text };
    writer.declarations(&constants);
    let source = |&parent: &Parent| match parent {
        Parent::Input(signed) => Parent::Input(plan.opening.sources[&signed]),
        _ => parent,
    };
    let parents = plan.clauses.iter().flat_map(|clause| &clause.parents).map(source);
    let skolemised = plan.opening.skolemisations.iter().map(|it| Parent::Input(it.input));
    let used: FxHashSet<Parent> = parents.chain(skolemised).collect();
    for axiom in &checked.axioms {
        let parent = Parent::Input((Side::Left, axiom.formula));
        if used.contains(&parent) && !writer.steps.contains_key(&parent) {
            let name = writer.axiom(axiom)?;
            writer.steps.insert(parent, name);
        }
    }
    // The negation introduces the types, which an instance may have even if nothing else needs it.
    let has_types = checked.conjectures.iter().any(|input| !input.types.is_empty());
    if let Some(conjecture) = checked
        .conjecture
        .filter(|&id| has_types || used.contains(&Parent::Input((Side::Right, id))))
    {
        writer.negated_conjecture(conjecture)?;
    }
    for &Abbreviation { symbol, atom, meaning, .. } in &plan.folding.abbreviations {
        writer.definition(symbol, atom, meaning, &used)?;
    }
    for (index, ((extension, _), &(formula, axiom))) in
        checked.extensions.iter().zip(&plan.extensions).enumerate()
    {
        match checked.store.signature.symbol(extension.symbol).result {
            Sort::BOOLEAN => writer.definition(
                extension.symbol,
                plan.folding.store.parts(axiom)[0],
                formula,
                &used,
            )?,
            sort => {
                let name = writer.skolemisation(extension, sort, formula, axiom)?;
                writer.steps.insert(Parent::Extension(index), name);
            }
        }
    }
    let constants = constants.into_iter().collect();
    for skolemisation in &plan.opening.skolemisations {
        writer.constants(skolemisation, &constants)?;
    }
    for (index, clause) in plan.clauses.iter().enumerate() {
        let name = writer.clause(index, clause, clause.parents.iter().map(source).collect())?;
        writer.steps.insert(Parent::Clause(index), name);
    }
    Ok(writer.text)
}

fn path(checked: &Checked) -> String {
    checked.path.to_string_lossy().replace(char::is_control, "?")
}

fn inference<'d>(
    arena: &'d Arena<'d>,
    rule: &str,
    information: &str,
    parents: Vec<String>,
) -> Doc<'d> {
    let parents = arena.intersperse(parents, arena.text(",").append(arena.softline())).nest(2);
    arena.text(format!("inference({rule}, [{information}], [")).append(parents).append("])")
}

fn skolemize(variable: &str, symbol: &str, term: &str) -> String {
    format!("status(esa), new_symbols(skolem, [{symbol}]), skolemize({variable}, {term})")
}

impl Writer<'_> {
    fn declarations(&mut self, constants: &[(Id, String)]) {
        let (spell, store) = (|symbol| self.printer.symbol(symbol).into(), self.printer.store);
        let mut typings = declarations(&store.signature, spell);
        for (variable, name) in constants.iter().filter(|_| is_typed(&store.signature)) {
            typings.push(format!("{name}: {}", store.signature.sort_name(store.sort(*variable))));
        }
        for (index, typing) in typings.iter().enumerate() {
            self.text +=
                &format!("tff({}, type, {typing}).\n", self.names.fresh(&format!("type{index}")));
        }
    }

    fn leaf(&mut self, input: &Input) -> String {
        let is_number =
            input.name.bytes().all(|byte| byte.is_ascii_digit()) && !input.name.starts_with('0');
        let spell =
            |name: &str| if is_number && name == input.name { name.into() } else { quote(name) };
        let (name, language) = (spell(&self.names.fresh(&input.name)), input.language.keyword());
        // A file name is quoted even if it is a plain word.
        let file = match quote(&path(self.checked)) {
            quoted if quoted.starts_with('\'') => quoted,
            plain => format!("'{plain}'"),
        };
        let (role, formula) = (&input.role, as_written(input));
        self.text += &format!(
            "{language}({name}, {role}, {formula},\n    file({file}, {})).\n",
            spell(&input.name)
        );
        name
    }

    fn step<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        stem: &str,
        role: &str,
        formula: Doc<'d>,
        source: Doc<'d>,
    ) -> String {
        let language = if is_typed(&self.checked.store.signature) { "tff" } else { "fof" };
        let name = self.names.fresh(stem);
        let body = arena
            .line()
            .append(formula.nest(2))
            .append(",")
            .append(arena.line())
            .append(source.group())
            .nest(4);
        self.text += &render(
            arena.text(format!("{language}({name}, {role},")).append(body).append(").").group(),
        );
        self.text.push('\n');
        name
    }

    fn negated_conjecture(&mut self, conjecture: Id) -> Exported<()> {
        let (arena, leaves) =
            (Arena::new(), self.checked.conjectures.iter().map(|input| self.leaf(input)).collect());
        let name = if self.checked.conjectures.iter().all(|input| input.types.is_empty()) {
            let negation =
                arena.text("~ ").append(self.printer.formula(&arena, conjecture)?.parens());
            let source = inference(&arena, "negated_conjecture", "status(cth)", leaves);
            self.step(&arena, "negation", "negated_conjecture", negation, source)
        } else {
            self.polymorphic_negation(conjecture, leaves)?
        };
        self.steps.insert(Parent::Input((Side::Right, conjecture)), name);
        Ok(())
    }

    /// Skolemises an input, one constant a step. The result takes its place as a parent.
    fn constants(
        &mut self,
        skolemisation: &Skolemisation,
        names: &FxHashMap<Id, String>,
    ) -> Exported<()> {
        let &Skolemisation { input, ref variables, matrix: (side, matrix) } = skolemisation;
        let (arena, mut last) = (Arena::new(), self.steps[&Parent::Input(input)].clone());
        for done in 0..=variables.len() {
            let (rule, information, stem) = match done.checked_sub(1).map(|at| variables[at]) {
                None => ("prenex", "status(thm)".into(), "prenex".into()),
                Some(variable) => {
                    let (name, constant) = (self.printer.line(variable)?, &names[&variable]);
                    self.printer.constants.insert(variable, constant.clone());
                    (
                        "skolemize",
                        skolemize(&name, constant, constant),
                        format!("{constant}_chosen"),
                    )
                }
            };
            let body = self.printer.denial(&arena, (side.opposite(), matrix))?;
            let statement = self.closure(&arena, '?', &variables[done..], body)?;
            let source = inference(&arena, rule, &information, vec![last]);
            last = self.step(&arena, &stem, "plain", statement, source);
        }
        self.steps.insert(Parent::Input(input), last);
        Ok(())
    }

    fn closure<'d>(
        &self,
        arena: &'d Arena<'d>,
        sign: char,
        variables: &[Id],
        body: Doc<'d>,
    ) -> Exported<Doc<'d>> {
        let declare = |&variable: &Id| {
            Ok(self
                .printer
                .declaration(&self.printer.line(variable)?, self.printer.store.sort(variable)))
        };
        let variables: Vec<String> = variables.iter().map(declare).collect::<Exported<_>>()?;
        Ok(match variables.is_empty() {
            true => body,
            false => arena.text(format!("{sign}[{}]: ", variables.join(","))).append(body.parens()),
        })
    }

    /// A definition, and those of its halves that are used. Given both, a prover wanders between them.
    fn definition(
        &mut self,
        symbol: SymbolId,
        atom: Id,
        meaning: Id,
        used: &FxHashSet<Parent>,
    ) -> Exported<()> {
        let (arena, name) = (Arena::new(), self.printer.symbol(symbol).to_string());
        let statement = |writer: &Self, left, operator, right| {
            let sides =
                vec![writer.printer.unit(&arena, left)?, writer.printer.unit(&arena, right)?];
            writer.closure(
                &arena,
                '!',
                writer.printer.store.parts(atom),
                infix(&arena, operator, sides),
            )
        };
        let source =
            arena.text(format!("introduced(definition, [new_symbols(definition, [{name}])], [])"));
        let whole = statement(self, atom, "<=>", meaning)?;
        let whole = self.step(&arena, &format!("{name}_definition"), "definition", whole, source);
        for (side, word, from, to) in [
            (Side::Left, "elimination", atom, meaning),
            (Side::Right, "introduction", meaning, atom),
        ] {
            let parent = Parent::Unfolding(symbol, side);
            if used.contains(&parent) {
                let source = inference(
                    &arena,
                    InferenceKind::Definition.word(),
                    "status(thm)",
                    vec![whole.clone()],
                );
                let half = statement(self, from, "=>", to)?;
                let half = self.step(&arena, &format!("{name}_{word}"), "plain", half, source);
                self.steps.insert(parent, half);
            }
        }
        Ok(())
    }

    fn skolemisation(
        &mut self,
        extension: &Extension,
        sort: Sort,
        formula: Id,
        axiom: Id,
    ) -> Exported<String> {
        let (arena, symbol, variables) =
            (Arena::new(), self.printer.symbol(extension.symbol).to_string(), &extension.variables);
        let (witness, body) = self.printer.opened(&arena, formula)?;
        let implication = infix(&arena, "=>", vec![self.printer.unit(&arena, formula)?, body]);
        let existence = arena
            .text(format!("?[{}]: ", self.printer.declaration(&witness, sort)))
            .append(implication.parens());
        let existence = self.closure(&arena, '!', variables, existence)?;
        let source = inference(&arena, "witness", "status(thm)", Vec::new());
        let existence = self.step(&arena, &format!("{symbol}_exists"), "plain", existence, source);

        let arguments = self.printer.lines(variables.iter().copied())?.join(",");
        let term =
            if arguments.is_empty() { symbol.clone() } else { format!("{symbol}({arguments})") };
        let information = skolemize(&witness, &symbol, &term);
        let statement =
            self.closure(&arena, '!', variables, self.printer.formula(&arena, axiom)?)?;
        let source = inference(&arena, "skolemize", &information, vec![existence]);
        Ok(self.step(&arena, &format!("{symbol}_choice"), "plain", statement, source))
    }

    fn clause(
        &mut self,
        index: usize,
        Clause { formulas, rule, .. }: &Clause,
        parents: BTreeSet<Parent>,
    ) -> Exported<String> {
        let arena = Arena::new();
        let denials = formulas.iter().map(|&signed: &Signed| self.printer.denial(&arena, signed));
        let clause = match formulas.is_empty() {
            true => arena.text("$false"),
            false => infix(&arena, "|", denials.collect::<Exported<_>>()?),
        };
        let formulas: Vec<Id> = formulas.iter().map(|&(_, formula)| formula).collect();
        let mut variables = self.printer.store.free_variables(&formulas);
        variables.retain(|variable| !self.printer.constants.contains_key(variable));
        let clause = self.closure(&arena, '!', &variables, clause)?;
        let source = inference(
            &arena,
            rule,
            "status(thm)",
            parents.iter().map(|parent| self.steps[parent].clone()).collect(),
        );
        Ok(self.step(&arena, &format!("s{}", index + 1), "plain", clause, source))
    }
}
