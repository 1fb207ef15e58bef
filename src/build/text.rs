//! A built formula as TPTP text. It uses no recursion, since it runs on the caller's stack.

use copcert_checker::internal::{MAX_INPUT_BYTES, MAX_NESTING, quote};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::BuildError;
use super::error::BuildErrorKind::{FreeVariable, Limit};
use super::signature::{Sort, Symbol, Variable};
use super::syntax::{Formula, Head, Node};

/// A formula's text, and what must be declared for it.
#[derive(Default)]
pub struct Written<'a> {
    pub text: String,
    pub sorts: IndexSet<&'a Sort>,
    pub symbols: IndexSet<&'a Symbol>,
}

enum Piece<'a> {
    /// With its level of nesting, as the reader counts it.
    Node(&'a Node, usize),
    Text(&'static str),
    EndOfScope(&'a [Variable]),
}

#[derive(Default)]
struct Writer<'a> {
    written: Written<'a>,
    /// The last comes next.
    pending: Vec<Piece<'a>>,
    /// Each variable's spelling, and how many of its binders are open.
    variables: FxHashMap<&'a Variable, (String, usize)>,
    spellings: FxHashSet<String>,
}

/// The text may take `room` bytes.
pub fn write(formula: &Formula, room: usize) -> Result<Written<'_>, BuildError> {
    let mut writer = Writer { pending: vec![Piece::Node(&formula.0, 0)], ..Writer::default() };
    while let Some(piece) = writer.pending.pop() {
        match piece {
            Piece::Node(node, level) => writer.node(node, level)?,
            Piece::Text(text) => writer.written.text += text,
            Piece::EndOfScope(variables) => variables.iter().for_each(|variable| {
                writer.variables.entry(variable).and_modify(|(_, binders)| *binders -= 1);
            }),
        }
        // Each node takes a byte at least, so a formula that unfolds hugely is refused at once.
        if writer.written.text.len().max(formula.0.size) > room {
            let message = format!("the problem passes the limit of {} MiB", MAX_INPUT_BYTES >> 20);
            return Err(BuildError::new(Limit, message));
        }
    }
    Ok(writer.written)
}

impl<'a> Writer<'a> {
    fn node(&mut self, node: &'a Node, level: usize) -> Result<(), BuildError> {
        if level > MAX_NESTING as usize {
            let message = format!("it is nested deeper than the limit of {MAX_NESTING} levels");
            return Err(BuildError::new(Limit, message));
        }
        let (open, separator, close, levels) = match &node.head {
            Head::Variable(variable) => (self.occurrence(variable)?, "", "", 0),
            Head::Symbol(symbol) => {
                if self.written.symbols.insert(symbol) {
                    self.written.sorts.extend(symbol.arguments.iter().chain(&symbol.result));
                }
                match quote(symbol.name()) {
                    name if node.parts.is_empty() => (name, "", "", 0),
                    name => (name + "(", ",", ")", 1),
                }
            }
            Head::DistinctObject(name) => {
                (format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")), "", "", 0)
            }
            Head::Truth(value) => (format!("${value}"), "", "", 0),
            Head::Equal => (String::new(), " = ", "", 0),
            Head::Not => ("~ ".into(), "", "", 1),
            Head::Connective(operator) => ("(".into(), *operator, ")", 1),
            Head::Quantifier(sign, variables) => {
                self.pending.push(Piece::EndOfScope(variables));
                let list: Vec<String> = variables.iter().map(|each| self.bind(each)).collect();
                (format!("({sign}[{}]: ", list.join(",")), "", ")", 1 + variables.len())
            }
        };
        self.written.text += &open;
        self.pending.push(Piece::Text(close));
        for (position, part) in node.parts.iter().enumerate().rev() {
            self.pending.push(Piece::Node(part, level + levels));
            self.pending.extend((position > 0).then_some(Piece::Text(separator)));
        }
        Ok(())
    }

    fn occurrence(&self, variable: &Variable) -> Result<String, BuildError> {
        match self.variables.get(variable) {
            Some((spelling, 1..)) => Ok(spelling.clone()),
            _ => {
                let Variable { name, sort } = variable;
                let message = format!("no quantifier binds the variable {name} of sort {sort}");
                Err(BuildError::new(FreeVariable, message))
            }
        }
    }

    /// Opens a binder, and gives its declaration. No two variables get one spelling.
    fn bind(&mut self, variable: &'a Variable) -> String {
        self.written.sorts.insert(&variable.sort);
        let (spelling, binders) = self.variables.entry(variable).or_insert_with(|| {
            let stem = upper_word(&variable.name);
            let (mut spelling, mut suffix) = (stem.clone(), self.spellings.len());
            while !self.spellings.insert(spelling.clone()) {
                spelling = format!("{stem}_{suffix}");
                suffix += 1;
            }
            (spelling, 0)
        });
        *binders += 1;
        match variable.sort.is_individual() {
            true => spelling.clone(),
            false => format!("{spelling}: {}", variable.sort),
        }
    }
}

/// The nearest thing to a name that TPTP takes for a variable.
fn upper_word(name: &str) -> String {
    let mut word =
        name.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_', "");
    if !word.starts_with(|first: char| first.is_ascii_alphabetic()) {
        word.insert(0, 'X');
    }
    word[..1].make_ascii_uppercase();
    word
}
