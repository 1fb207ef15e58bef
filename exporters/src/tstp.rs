//! The proof as a TSTP refutation.
//!
//! A subtree of LK steps shows that the formulas which it takes from its context cannot all hold.
//! That clause becomes a TSTP step at the root of each lemma, and inside a lemma wherever enough
//! work has piled up, so that each step stays easy for another prover.

use std::collections::BTreeSet;

use copcert_checker::internal::{
    Checked, CheckedLemma, Extension, Head, Id, Input, Side, Signed, Sort, Step, SymbolId, quote,
};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;

use crate::layout::{Doc, Names, infix, render};
use crate::tptp::{Printer, as_written};
use crate::{ExportError, tree};

/// Uses of earlier steps and of equality that make one TSTP step.
const STEP_WEIGHT: usize = 4;

type Exported<T> = Result<T, ExportError>;

/// What an LK subtree rests on.
#[derive(Default)]
struct Support {
    context: BTreeSet<Signed>,
    /// How many of those are no atoms.
    compound: usize,
    parents: BTreeSet<usize>,
    weight: usize,
}

struct Writer<'a> {
    checked: &'a Checked,
    printer: Printer<'a>,
    language: &'static str,
    names: Names,
    /// The name of each step.
    steps: Vec<String>,
    /// The leaves go first, though each is made when it is first needed.
    leaves: String,
    derived: String,
    inputs: FxHashMap<Signed, Option<usize>>,
    axioms: FxHashMap<Id, &'a Input>,
    extensions: Vec<usize>,
    lemmas: Vec<usize>,
}

pub fn derivation(checked: &Checked) -> Exported<String> {
    let axioms = checked.axioms.iter().map(|axiom| (Side::Left, axiom.formula));
    let mut writer = Writer {
        checked,
        printer: Printer::new(&checked.store),
        language: if checked.store.signature.is_many_sorted() { "tff" } else { "fof" },
        names: Names::default(),
        steps: Vec::new(),
        leaves: String::new(),
        derived: String::new(),
        inputs: axioms
            .chain(checked.conjecture.map(|id| (Side::Right, id)))
            .map(|signed| (signed, None))
            .collect(),
        axioms: checked.axioms.iter().map(|axiom| (axiom.formula, axiom)).collect(),
        extensions: Vec::new(),
        lemmas: Vec::new(),
    };
    let declarations = writer.declarations();
    for (extension, axiom) in &checked.extensions {
        let step = writer.extension(extension, *axiom)?;
        writer.extensions.push(step);
    }
    for lemma in &checked.lemmas {
        let step = writer.lemma(lemma)?;
        writer.lemmas.push(step);
    }
    Ok(format!("% Proof : {}\n{declarations}{}{}", path(checked), writer.leaves, writer.derived))
}

fn path(checked: &Checked) -> String {
    checked.path.to_string_lossy().replace(char::is_control, "?")
}

impl Writer<'_> {
    fn declarations(&mut self) -> String {
        let signature = &self.checked.store.signature;
        let mut typings: Vec<String> =
            signature.sorts.iter().skip(2).map(|sort| format!("{sort}: $tType")).collect();
        for (symbol, index) in signature
            .symbols
            .iter()
            .zip(0..)
            .filter(|(symbol, _)| signature.is_many_sorted() && !symbol.is_distinct())
        {
            let name = self.printer.symbol(SymbolId(index));
            typings.push(format!("{name}: {}", signature.type_name(symbol)));
        }
        let line = |(index, typing)| {
            format!("tff({}, type, {typing}).\n", self.names.fresh(&format!("type{index}")))
        };
        typings.iter().enumerate().map(line).collect()
    }

    fn leaf(&mut self, input: &Input) -> usize {
        let is_number =
            input.name.bytes().all(|byte| byte.is_ascii_digit()) && !input.name.starts_with('0');
        let spell =
            |name: &str| if is_number && name == input.name { name.into() } else { quote(name) };
        let name = spell(&self.names.fresh(&input.name));
        let language = input.language.keyword();
        let source = format!("file({}, {})", enclose(&path(self.checked)), spell(&input.name));
        self.leaves +=
            &format!("{language}({name}, {}, {},\n    {source}).\n", input.role, as_written(input));
        self.steps.push(name);
        self.steps.len() - 1
    }

    fn step<'d>(
        &mut self,
        arena: &'d Arena<'d>,
        stem: &str,
        role: &str,
        formula: Doc<'d>,
        source: Doc<'d>,
    ) -> usize {
        let name = self.names.fresh(stem);
        let body = arena
            .line()
            .append(formula.nest(2))
            .append(",")
            .append(arena.line())
            .append(source.group())
            .nest(4);
        let doc = arena
            .text(format!("{}({name}, {role},", self.language))
            .append(body)
            .append(").")
            .group();
        self.derived += &(render(doc) + "\n");
        self.steps.push(name);
        self.steps.len() - 1
    }

    fn inference<'d>(
        &self,
        arena: &'d Arena<'d>,
        rule: &str,
        information: &str,
        parents: impl IntoIterator<Item = usize>,
    ) -> Doc<'d> {
        let parents = parents.into_iter().map(|parent| arena.text(self.steps[parent].clone()));
        let parents = arena.intersperse(parents, arena.text(",").append(arena.softline())).nest(2);
        arena.text(format!("inference({rule}, [{information}], [")).append(parents).append("])")
    }

    /// The step for a formula of the end sequent.
    fn input(&mut self, signed: Signed) -> Exported<Option<usize>> {
        let Some(&known) = self.inputs.get(&signed) else { return Ok(None) };
        let step = match known {
            Some(step) => step,
            None if signed.0 == Side::Left => self.leaf(self.axioms[&signed.1]),
            None => {
                let leaves: Vec<usize> =
                    self.checked.conjectures.iter().map(|input| self.leaf(input)).collect();
                let arena = Arena::new();
                let negation =
                    arena.text("~ ").append(self.printer.formula(&arena, signed.1)?.parens());
                let source = self.inference(&arena, "negated_conjecture", "status(cth)", leaves);
                self.step(&arena, "negation", "negated_conjecture", negation, source)
            }
        };
        self.inputs.insert(signed, Some(step));
        Ok(Some(step))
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
                .declaration(&self.printer.line(variable)?, self.checked.store.sort(variable)))
        };
        let variables: Vec<String> = variables.iter().map(declare).collect::<Exported<_>>()?;
        Ok(match variables.is_empty() {
            true => body,
            false => arena.text(format!("![{}]: ", variables.join(","))).append(body.parens()),
        })
    }

    fn extension(&mut self, extension: &Extension, axiom: Id) -> Exported<usize> {
        let (store, arena) = (&self.checked.store, Arena::new());
        let (symbol, variables) =
            (self.printer.symbol(extension.symbol).to_string(), &extension.variables);
        let statement = self.closure(&arena, variables, self.printer.formula(&arena, axiom)?)?;
        let sort = store.signature.symbol(extension.symbol).result;
        if sort == Sort::BOOLEAN {
            let source = arena
                .text(format!("introduced(definition, [new_symbols(definition, [{symbol}])], [])"));
            return Ok(self.step(
                &arena,
                &format!("{symbol}_definition"),
                "definition",
                statement,
                source,
            ));
        }
        let (witness, body) = self.printer.opened(&arena, extension.formula)?;
        let implication =
            infix(&arena, "=>", vec![self.printer.unit(&arena, extension.formula)?, body]);
        let existence = arena
            .text(format!("?[{}]: ", self.printer.declaration(&witness, sort)))
            .append(implication.parens());
        let existence = self.closure(&arena, variables, existence)?;
        let source = self.inference(&arena, "witness", "status(thm)", []);
        let existence = self.step(&arena, &format!("{symbol}_exists"), "plain", existence, source);

        let arguments = self.printer.lines(variables.iter().copied())?.join(",");
        let term =
            if arguments.is_empty() { symbol.clone() } else { format!("{symbol}({arguments})") };
        let information =
            format!("status(esa), new_symbols(skolem, [{symbol}]), skolemize({witness}, {term})");
        let source = self.inference(&arena, "skolemize", &information, [existence]);
        Ok(self.step(&arena, &format!("{symbol}_choice"), "plain", statement, source))
    }

    fn is_compound(&self, (_, formula): Signed) -> usize {
        usize::from(!matches!(self.checked.store.head(formula), Head::Symbol(_) | Head::Equal))
    }

    fn lemma(&mut self, lemma: &CheckedLemma) -> Exported<usize> {
        let positions = tree::positions(lemma);
        // Going backwards, the supports of a step's premises are on top of the stack.
        let mut supports: Vec<Support> = Vec::new();
        for ((step, inference), position) in lemma.steps.iter().zip(&positions).rev() {
            let mut support = Support::default();
            for mut other in supports.split_off(supports.len() - inference.premises.len()) {
                if other.context.len() + other.parents.len()
                    > support.context.len() + support.parents.len()
                {
                    std::mem::swap(&mut support, &mut other);
                }
                other.context.into_iter().for_each(|signed| self.rely(&mut support, signed));
                support.parents.extend(other.parents);
                support.weight += other.weight;
            }
            for &signed in &inference.principal {
                match self.input(signed)? {
                    Some(parent) => drop(support.parents.insert(parent)),
                    None => self.rely(&mut support, signed),
                }
            }
            match *step {
                Step::Lemma(index, _) => support.parents.extend([self.lemmas[index as usize]]),
                Step::Extension(index, _) => {
                    support.parents.extend([self.extensions[index as usize]])
                }
                _ => {}
            }
            support.weight += usize::from(matches!(
                step,
                Step::Lemma(..) | Step::Extension(..) | Step::Substitution(..)
            ));
            if position.parent.is_none() {
                return self.conclude(&support);
            }
            // A long clause is worth stating only after as much work, so the text stays linear.
            if support.weight >= STEP_WEIGHT.max(support.context.len() / 16)
                && support.compound == 0
            {
                (support.parents, support.weight) = ([self.conclude(&support)?].into(), 1);
            }
            for signed in position.added {
                support.compound -=
                    if support.context.remove(signed) { self.is_compound(*signed) } else { 0 };
            }
            supports.push(support);
        }
        unreachable!("the kernel accepts no lemma without steps")
    }

    fn rely(&self, support: &mut Support, signed: Signed) {
        support.compound +=
            if support.context.insert(signed) { self.is_compound(signed) } else { 0 };
    }

    fn conclude(&mut self, support: &Support) -> Exported<usize> {
        let arena = Arena::new();
        let formulas: Vec<Id> = support.context.iter().map(|&(_, formula)| formula).collect();
        let denials = support.context.iter().map(|&signed| self.printer.denial(&arena, signed));
        let clause = match formulas.is_empty() {
            true => arena.text("$false"),
            false => infix(&arena, "|", denials.collect::<Exported<_>>()?),
        };
        let clause = self.closure(&arena, &self.checked.store.free_variables(&formulas), clause)?;
        let source = self.inference(&arena, "lk", "status(thm)", support.parents.iter().copied());
        Ok(self.step(&arena, &format!("s{}", self.steps.len()), "plain", clause, source))
    }
}

/// A file name is quoted even if it is a plain word.
fn enclose(path: &str) -> String {
    match quote(path) {
        quoted if quoted.starts_with('\'') => quoted,
        plain => format!("'{plain}'"),
    }
}
