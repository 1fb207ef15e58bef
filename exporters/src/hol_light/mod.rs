//! The theorem as one phrase for HOL Light: its statement, a prelude of LK tactics, and the proof.

mod commands;
mod prelude;
mod syntax;

use std::collections::BTreeMap;

use copcert_checker::internal::{Checked, spell};
use pretty::{Arena, DocAllocator};

use crate::ExportError;
use crate::assistant::names::{default_name, escaped};
use crate::assistant::statement::{Premise, parameters, premises};
use crate::layout::{Doc, MAX_INDENTED, Names, identifier, infix, render};
use crate::types::instance_label;
use commands::{Call, Command, Translator, label, string};
pub use prelude::{READER, RULES};
use syntax::Printer;

/// Parses a statement and runs its proof. It needs [`RULES`].
pub const STATEMENT: &str = include_str!("statement.ml");
/// Turns the theorem of a statement into that of the HOL goal that it was made from.
pub const GOAL: &str = include_str!("goal.ml");
/// The function of `copcert.ml` that a script with no prelude calls. Users keep such scripts, so
/// its number is the version of their format.
pub const ESTABLISH: &str = "Copcert_internal.establish_script_1";

/// Where a script gets the code that replays its proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prelude {
    Included,
    /// From `copcert.ml`, which is loaded before it.
    Shared,
}

/// In a problem made from a HOL goal, a symbol whose name starts like this applies a function.
pub const APPLICATION: &str = "apply_";

/// The toplevel compiles about a thousand tactics a second, and reads data a hundred times faster.
const MAX_COMPILED_TACTICS: usize = 60;

const KEYWORDS: &str = "and as assert asr begin class constraint do done downto else end exception \
    external false for fun function functor if in include inherit initializer land lazy let lor lsl \
    lsr lxor match method mod module mutable new nonrec o object of open or parser private rec sig \
    struct then to true try type upto val value virtual when where while with F_F THEN THENC THENL \
    THEN_TCL ORELSE ORELSEC ORELSE_TCL";

/// The HOL term that a problem was made from. It is untrusted: the script fails if it is wrong.
#[derive(Clone, Debug, Default)]
pub struct HolGoal {
    /// The text between the backquotes, in spellings that every HOL Light reads.
    pub quotation: String,
    /// How many outer universal variables became symbols.
    pub outer_variables: usize,
    /// The HOL type of each sort, over type variables.
    pub types: BTreeMap<String, String>,
}

/// HOL Light reads `Name` as a constructor, but `NAME` and `NaMe` as values.
pub fn is_value_name(name: &str) -> bool {
    let is_constructor = name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.chars().any(|letter| letter.is_ascii_lowercase())
        && !name[1..].chars().any(|letter| letter.is_ascii_uppercase());
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || letter == '_' || letter == '\'')
        && !is_constructor
        && !KEYWORDS.split_whitespace().any(|keyword| keyword == name)
}

/// Text that cannot end a comment, or open a string or quotation inside it.
fn comment(text: &str) -> String {
    escaped(text, |it| it.is_ascii_alphanumeric() || " _-+=<>.,:;/$#&!?@^~[]()".contains(it))
}

/// The proof for the tactic, whose problem has plain names for its axioms.
pub fn data(checked: &Checked) -> Result<String, ExportError> {
    let premises = &premises(checked);
    let labels = premises.iter().map(|it| label(it, |name| identifier(name, "axiom")));
    let labels = &labels.collect::<Vec<_>>();
    let printer = &Printer::new(checked, labels, true, None);
    Ok(lines(&Translator { checked, printer, premises, labels }.commands()?))
}

fn calls(commands: &[Command]) -> impl Iterator<Item = &Call> {
    commands
        .iter()
        .flat_map(|Command(call, tactics)| [call].into_iter().chain(tactics.iter().flatten()))
}

fn lines(commands: &[Command]) -> String {
    calls(commands).map(Call::data).collect()
}

/// The prelude and the proof.
fn proof(commands: &[Command]) -> String {
    if commands.iter().filter_map(|command| command.1.as_ref()).map(Vec::len).sum::<usize>()
        > MAX_COMPILED_TACTICS
    {
        let reader = prelude::reader(&calls(commands).map(|call| call.function).collect());
        let data = string(&format!("\n{}", lines(commands)));
        let rules = prelude::rules(&format!("{reader}{STATEMENT}"));
        return format!("{rules}\n{STATEMENT}\n{reader}\nlet proof () = replay {data} in\n");
    }
    let functions: Vec<&str> = calls(commands).map(|call| call.function).collect();
    let rules = prelude::rules(&format!("{STATEMENT} conclusion {}", functions.join(" ")));
    let mut text = format!("{rules}\n{STATEMENT}\nlet proof () =\n");
    for Command(call, tactics) in commands {
        text += &format!("  {}", call.ocaml());
        if let Some(tactics) = tactics {
            let line = |call: &Call| "  ".repeat(call.level.min(MAX_INDENTED)) + &call.ocaml();
            text +=
                &format!("\n   [{}]", tactics.iter().map(line).collect::<Vec<_>>().join(";\n    "));
        }
        text += ";\n";
    }
    text + "  conclusion () in\n"
}

pub fn script(
    checked: &Checked,
    name: Option<&str>,
    goal: Option<&HolGoal>,
    prelude: Prelude,
) -> Result<String, ExportError> {
    let name = name.map_or_else(|| default_name(checked).to_uppercase(), String::from);
    if !is_value_name(&name) {
        return Err(ExportError::InvalidName(name));
    }
    let (printer, arena) = (Printer::new(checked, &[], goal.is_some(), goal), Arena::new());
    let (premises, mut taken) = (premises(checked), Names::default());
    let mut of_axiom = |name: &str| format!("axiom {}", taken.fresh(&identifier(name, "a")));
    let labels: Vec<String> = premises.iter().map(|it| label(it, &mut of_axiom)).collect();
    let translator =
        Translator { checked, printer: &printer, premises: &premises, labels: &labels };

    let state = |premise: &Premise| match *premise {
        Premise::Axiom(axiom) => printer.statement(&arena, axiom.formula),
        Premise::Inequality { equation, .. } => {
            Ok(arena.text("~").append(printer.statement(&arena, equation)?.parens()))
        }
    };
    let premises = premises.iter().map(state).collect::<Result<Vec<Doc>, _>>()?;
    let conclusion = checked
        .conjecture
        .map_or(Ok(arena.text("F")), |formula| printer.statement(&arena, formula))?;
    let claim = match premises.is_empty() {
        true => conclusion,
        false => infix(&arena, "==>", vec![infix(&arena, "/\\", premises), conclusion]),
    };

    let (mut binders, mut renamed, mut hidden) = (Vec::new(), String::new(), printer.bound.take());
    for (id, symbol) in parameters(checked) {
        let Some(own) = printer.symbol(id) else { continue };
        binders.push(arena.text(format!("({own}:{})", printer.type_of(symbol))));
        hidden.insert(own.into());
        if own != symbol.name {
            renamed += &format!(
                "\n     {own} is {} with {} arguments",
                comment(&spell(symbol)),
                symbol.arguments.len()
            );
        }
    }
    let count = binders.len();
    let statement = match count {
        0 => claim,
        _ => arena
            .text("!")
            .append(arena.intersperse(binders, arena.softline()).nest(1))
            .append(".")
            .append(arena.line().append(claim).nest(1))
            .group(),
    };
    let statement = render(arena.text("  `").append(statement.nest(3)).append("`"));
    let list = |items: Vec<String>| {
        render(
            arena.intersperse(items, arena.text(";").append(arena.softline())).nest(3).brackets(),
        )
    };
    let types = printer.types.iter().map(|own| format!("`:{own}`")).collect();

    let mut text = format!(
        "(* A proof of {}, checked by copcert. It loads in HOL Light with loadt{}.",
        comment(&checked.path.to_string_lossy()),
        if prelude == Prelude::Shared { ", after copcert.ml" } else { "" }
    );
    if !renamed.is_empty() {
        text += &format!("\n   Renamed, with %XX for a character by its code:{renamed}");
    }
    let instances = checked.axioms.iter().zip(1..).filter(|(axiom, _)| !axiom.types.is_empty());
    for (axiom, number) in instances {
        let instance = comment(&(axiom.name.clone() + &instance_label(axiom)));
        text += &format!("\n   Premise {number} is {instance}");
    }
    text += &format!(" *)\n\nlet {name} =\n");
    if let Some(goal) = goal {
        text += &format!(
            "let goal = `{}` in\n\n(* The goal is an instance of this. *)\n",
            goal.quotation
        );
    }
    text += &format!("let statement () =\n{statement} in\n\n");
    let commands = translator.commands()?;
    let (establish, last, specialise) = match prelude {
        Prelude::Included => {
            text += &(proof(&commands) + "\n");
            ("establish", "proof".into(), format!("{GOAL}\nspecialise"))
        }
        Prelude::Shared => {
            let data = string(&format!("\n{}", lines(&commands)));
            (ESTABLISH, data, "Copcert_internal.specialise_script".into())
        }
    };
    let theorem = format!(
        "{establish} statement {count}\n  {}\n  {}\n  {}\n  {last}",
        list(hidden.iter().map(|name| string(name)).collect()),
        list(types),
        list(labels.iter().map(|name| string(name)).collect()),
    );
    Ok(match goal {
        Some(goal) => {
            format!("{text}{specialise} goal {} {count} ({theorem});;\n", goal.outer_variables)
        }
        None => format!("{text}{theorem};;\n"),
    })
}
