//! The certificate as calls of the prelude's functions, written as OCaml or as lines of data.

use copcert_checker::internal::{Checked, CheckedLemma, Id, Side, Signed, Sort, Step};
use rustc_hash::FxHashMap;

use super::syntax::Printer;
use crate::{ExportError, tree};

type Exported<T> = Result<T, ExportError>;

pub enum Argument {
    Number(usize),
    Text(String),
    Numbers(Vec<usize>),
    Texts(Vec<String>),
}

use Argument::{Number, Numbers, Text, Texts};

pub struct Call {
    pub function: &'static str,
    pub arguments: Vec<Argument>,
    /// How many branchings are above it.
    pub level: usize,
}

/// An extension, or a lemma with its tactics.
pub struct Command(pub Call, pub Option<Vec<Call>>);

pub struct Translator<'a> {
    pub checked: &'a Checked,
    pub printer: &'a Printer<'a>,
    /// The name of each formula of the end sequent.
    pub inputs: FxHashMap<Signed, String>,
    /// The pairs of distinct objects that the proof tells apart, each with its name.
    pub inequalities: FxHashMap<Id, String>,
    /// For each lemma, the free variables of its sequent that it does not list.
    unlisted: Vec<Vec<Id>>,
}

pub const CONJECTURE: &str = "conjecture";

fn lemma_name(index: usize) -> String {
    format!("lemma {index}")
}

impl<'a> Translator<'a> {
    pub fn new(checked: &'a Checked, printer: &'a Printer<'a>, axiom_names: &[String]) -> Self {
        let axioms = checked
            .axioms
            .iter()
            .map(|axiom| (Side::Left, axiom.formula))
            .zip(axiom_names.iter().cloned());
        let conjecture =
            checked.conjecture.map(|formula| ((Side::Right, formula), CONJECTURE.into()));
        let mut inequalities = FxHashMap::default();
        for (step, _) in checked.lemmas.iter().flat_map(|lemma| &lemma.steps) {
            if let Step::Distinct(equation) = step {
                let name = format!("distinct {}", inequalities.len());
                inequalities.entry(*equation).or_insert(name);
            }
        }
        let unlisted = checked.lemmas.iter().map(|lemma| {
            let formulas: Vec<Id> = lemma
                .variables
                .iter()
                .copied()
                .chain(lemma.sequent.iter().map(|&(_, id)| id))
                .collect();
            checked.store.free_variables(&formulas).split_off(lemma.variables.len())
        });
        Translator {
            checked,
            printer,
            inputs: axioms.chain(conjecture).collect(),
            inequalities,
            unlisted: unlisted.collect(),
        }
    }

    pub fn commands(&self) -> Exported<Vec<Command>> {
        let mut commands = Vec::new();
        for (extension, _) in &self.checked.extensions {
            let is_defined =
                self.checked.store.signature.symbol(extension.symbol).result == Sort::BOOLEAN;
            let name = Text(self.printer.symbol(extension.symbol).unwrap_or_default().into());
            let arguments = vec![
                name,
                self.terms(&extension.variables)?,
                Text(self.printer.line(extension.formula)?),
            ];
            commands.push(Command(
                Call {
                    function: if is_defined { "define" } else { "skolem" },
                    arguments,
                    level: 0,
                },
                None,
            ));
        }
        for (index, lemma) in self.checked.lemmas.iter().enumerate() {
            let mut statement = String::new();
            for &variable in lemma.variables.iter().chain(&self.unlisted[index]) {
                statement += &format!("!{}. ", self.printer.line(variable)?);
            }
            for &(side, formula) in &lemma.sequent {
                statement += &format!(
                    "{}{} ==> ",
                    if side == Side::Right { "~" } else { "" },
                    self.printer.operand(formula)?
                );
            }
            let arguments = vec![Text(lemma_name(index)), Text(statement + "F")];
            commands.push(Command(
                Call { function: "lemma", arguments, level: 0 },
                Some(self.tactics(lemma)?),
            ));
        }
        Ok(commands)
    }

    fn terms(&self, terms: &[Id]) -> Exported<Argument> {
        terms.iter().map(|&term| self.printer.line(term)).collect::<Exported<_>>().map(Texts)
    }

    fn tactics(&self, lemma: &CheckedLemma) -> Exported<Vec<Call>> {
        let positions = tree::positions(lemma);
        let (mut context, mut heights, mut calls) = (Context::default(), Vec::new(), Vec::new());
        for ((position, level), (step, inference)) in
            positions.iter().zip(tree::levels(&positions)).zip(&lemma.steps)
        {
            context.truncate(position.parent.map_or(0, |parent| heights[parent]));
            position.added.iter().for_each(|&signed| context.push(signed));
            let mut principal = Vec::new();
            for &signed in &inference.principal {
                if context.find(signed).is_none() {
                    calls.push(Call {
                        function: "USE",
                        arguments: vec![Text(self.inputs[&signed].clone()), Texts(Vec::new())],
                        level,
                    });
                    context.push(signed);
                }
                principal.extend(context.find(signed));
            }
            heights.push(context.trail.len());
            let (function, arguments) = self.tactic(step, principal)?;
            calls.push(Call { function, arguments, level });
        }
        Ok(calls)
    }

    fn tactic(
        &self,
        step: &Step,
        principal: Vec<usize>,
    ) -> Exported<(&'static str, Vec<Argument>)> {
        let store = &self.checked.store;
        let width = |formula: &Id| Number(store.parts(*formula).len());
        let (function, choices) = match step {
            Step::Lemma(index, terms) => {
                let terms = self.terms(&[&terms[..], &self.unlisted[*index as usize]].concat())?;
                return Ok((
                    "BY",
                    vec![Text(lemma_name(*index as usize)), terms, Numbers(principal)],
                ));
            }
            Step::Extension(index, terms) => {
                let name = self.printer.symbol(self.checked.extensions[*index as usize].0.symbol);
                ("USE", vec![Text(name.unwrap_or_default().into()), self.terms(terms)?])
            }
            Step::Distinct(equation) => {
                return Ok((
                    "BY",
                    vec![
                        Text(self.inequalities[equation].clone()),
                        Texts(Vec::new()),
                        Numbers(principal),
                    ],
                ));
            }
            Step::Axiom(_) => ("AXIOM", vec![]),
            Step::Cut(formula) => ("CUT", vec![Text(self.printer.line(*formula)?)]),
            Step::NotLeft(_) => ("NOT_L", vec![]),
            Step::NotRight(_) => ("NOT_R", vec![]),
            Step::AndLeft(formula, index) => {
                ("AND_L", vec![Number(*index as usize), width(formula)])
            }
            Step::AndRight(formula) => ("AND_R", vec![width(formula)]),
            Step::OrLeft(formula) => ("OR_L", vec![width(formula)]),
            Step::OrRight(formula, index) => {
                ("OR_R", vec![Number(*index as usize), width(formula)])
            }
            Step::ImpliesLeft(_) => ("IMP_L", vec![]),
            Step::ImpliesRight(_) => ("IMP_R", vec![]),
            Step::IffLeft(_) => ("IFF_L", vec![]),
            Step::IffRight(_) => ("IFF_R", vec![]),
            Step::ForallLeft(_, terms) => ("ALL_L", vec![self.terms(terms)?]),
            Step::ForallRight(_, terms) => ("ALL_R", vec![self.terms(terms)?]),
            Step::ExistsLeft(_, terms) => ("EX_L", vec![self.terms(terms)?]),
            Step::ExistsRight(_, terms) => ("EX_R", vec![self.terms(terms)?]),
            Step::Reflexivity(_) => ("EQ_R", vec![]),
            Step::Substitution(_, template) => ("EQ_L", vec![Text(self.printer.line(*template)?)]),
        };
        Ok((function, principal.into_iter().map(Number).chain(choices).collect()))
    }
}

/// The assumptions of the current goal, numbered as HOL Light prints them.
#[derive(Default)]
struct Context {
    trail: Vec<Signed>,
    numbers: FxHashMap<Signed, Vec<usize>>,
}

impl Context {
    fn push(&mut self, signed: Signed) {
        self.numbers.entry(signed).or_default().push(self.trail.len());
        self.trail.push(signed);
    }

    fn truncate(&mut self, height: usize) {
        for signed in self.trail.drain(height..) {
            self.numbers.entry(signed).or_default().pop();
        }
    }

    fn find(&self, signed: Signed) -> Option<usize> {
        self.numbers.get(&signed)?.last().copied()
    }
}

/// No text holds a quote or a line break, since every name in it is a plain identifier.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

impl Call {
    pub fn ocaml(&self) -> String {
        let list = |items: Vec<String>| format!("[{}]", items.join("; "));
        let arguments = self.arguments.iter().map(|argument| match argument {
            Number(number) => number.to_string(),
            Text(text) => string(text),
            Numbers(numbers) => list(numbers.iter().map(usize::to_string).collect()),
            Texts(texts) => list(texts.iter().map(|text| string(text)).collect()),
        });
        [self.function.to_string()].into_iter().chain(arguments).collect::<Vec<_>>().join(" ")
    }

    /// Semicolons stand between the arguments, and commas between the items of a list.
    pub fn data(&self) -> String {
        let arguments = self.arguments.iter().map(|argument| match argument {
            Number(number) => number.to_string(),
            Text(text) => text.clone(),
            Numbers(numbers) => numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(","),
            Texts(texts) => texts.join(","),
        });
        [self.function.to_string()].into_iter().chain(arguments).collect::<Vec<_>>().join(";")
            + "\n"
    }
}
