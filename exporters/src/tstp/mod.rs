//! The proof as a TSTP refutation of the problem's own formulas.

mod folding;
mod instances;
mod plan;

use copcert_checker::internal::{
    Checked, Extension, Id, Input, Side, Signed, Sort, SymbolId, quote,
};
use pretty::{Arena, DocAllocator};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ExportError;
use crate::layout::{Doc, Names, infix, render};
use crate::tptp::{Printer, as_written};
use crate::types::{declarations, is_typed, with_constants};
use folding::Abbreviation;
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
    let (mut plan, skolem_types) =
        (Plan::new(checked), instances::skolem_types(&checked.store.signature));
    plan.folding.store.signature = with_constants(&plan.folding.store.signature, &skolem_types);
    let text = format!("% Proof : {}\n", path(checked));
    let (names, steps, polymorphic_leaves) = Default::default();
    let mut writer = Writer {
        checked,
        printer: Printer::new(&plan.folding.store),
        names,
        steps,
        skolem_types,
        polymorphic_leaves,
        text,
    };
    writer.declarations();
    let used: FxHashSet<&Parent> = plan.clauses.iter().flat_map(|clause| &clause.parents).collect();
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
    for (index, clause) in plan.clauses.iter().enumerate() {
        let name = writer.clause(index, clause)?;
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

impl Writer<'_> {
    fn declarations(&mut self) {
        let spell = |symbol| self.printer.symbol(symbol).into();
        let typings = declarations(&self.printer.store.signature, spell);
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

    fn closure<'d>(
        &self,
        arena: &'d Arena<'d>,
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
            false => arena.text(format!("![{}]: ", variables.join(","))).append(body.parens()),
        })
    }

    /// A definition, and those of its halves that are used. Given both, a prover wanders between them.
    fn definition(
        &mut self,
        symbol: SymbolId,
        atom: Id,
        meaning: Id,
        used: &FxHashSet<&Parent>,
    ) -> Exported<()> {
        let (arena, name) = (Arena::new(), self.printer.symbol(symbol).to_string());
        let statement = |writer: &Self, left, operator, right| {
            let sides =
                vec![writer.printer.unit(&arena, left)?, writer.printer.unit(&arena, right)?];
            writer.closure(&arena, writer.printer.store.parts(atom), infix(&arena, operator, sides))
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
                let source = inference(&arena, "lk", "status(thm)", vec![whole.clone()]);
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
        let existence = self.closure(&arena, variables, existence)?;
        let source = inference(&arena, "witness", "status(thm)", Vec::new());
        let existence = self.step(&arena, &format!("{symbol}_exists"), "plain", existence, source);

        let arguments = self.printer.lines(variables.iter().copied())?.join(",");
        let term =
            if arguments.is_empty() { symbol.clone() } else { format!("{symbol}({arguments})") };
        let information =
            format!("status(esa), new_symbols(skolem, [{symbol}]), skolemize({witness}, {term})");
        let statement = self.closure(&arena, variables, self.printer.formula(&arena, axiom)?)?;
        let source = inference(&arena, "skolemize", &information, vec![existence]);
        Ok(self.step(&arena, &format!("{symbol}_choice"), "plain", statement, source))
    }

    fn clause(&mut self, index: usize, Clause { formulas, parents }: &Clause) -> Exported<String> {
        let arena = Arena::new();
        let denials = formulas.iter().map(|&signed: &Signed| self.printer.denial(&arena, signed));
        let clause = match formulas.is_empty() {
            true => arena.text("$false"),
            false => infix(&arena, "|", denials.collect::<Exported<_>>()?),
        };
        let formulas: Vec<Id> = formulas.iter().map(|&(_, formula)| formula).collect();
        let clause = self.closure(&arena, &self.printer.store.free_variables(&formulas), clause)?;
        let source = inference(
            &arena,
            "lk",
            "status(thm)",
            parents.iter().map(|parent| self.steps[parent].clone()).collect(),
        );
        Ok(self.step(&arena, &format!("s{}", index + 1), "plain", clause, source))
    }
}
