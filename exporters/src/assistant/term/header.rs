//! The statement of the theorem, with a comment wherever it does not use the user's own words.

use copcert_checker::internal::{
    Checked, Head, Id, Input, Sort, Store, Symbol, SymbolKind, quote, spell,
};
use pretty::DocAllocator;

use super::formulas::Formulas;
use super::glossary::Glossary;
use super::printer::Printer;
use super::syntax::{Syntax, is_visible};
use super::tree::{Name, Phrase, Term};
use crate::assistant::names::escaped;
use crate::assistant::statement::{Premise, parameters, sorts};
use crate::layout::{Doc, Scope};
use crate::types::instance_label;

/// One line that the assistant ignores, whatever the text is.
pub fn comment(syntax: &Syntax, text: &str) -> String {
    let mut safe = escaped(text, |letter| is_visible(letter) && letter != '%');
    for mark in syntax.unsafe_in_comment {
        safe = safe.replace(mark, &escaped(mark, |_| false));
    }
    let legend = if safe == text { "" } else { " (%XX is a character by its code)" };
    let [open, close] = syntax.comment;
    format!("{open}{safe}{legend}{close}")
}

/// The formula of each premise, and the conclusion.
pub fn formulas(store: &mut Store, checked: &Checked, premises: &[Premise]) -> Vec<Id> {
    let conclusion = checked.conjecture.unwrap_or_else(|| store.intern(Head::Or, &[]));
    let premises = premises.iter().map(|premise| match *premise {
        Premise::Axiom(axiom) => axiom.formula,
        Premise::Inequality { equation, .. } => store.intern(Head::Not, &[equation]),
    });
    premises.chain([conclusion]).collect()
}

/// The names that the statement declares, in order.
pub fn declared(checked: &Checked, glossary: &Glossary) -> Vec<Name> {
    let sorts =
        sorts(checked).into_iter().flat_map(|it| <[Name; 2]>::from(glossary.sorts[&it].clone()));
    let symbols = parameters(checked).map(|(id, _)| glossary.symbols[id.0 as usize].clone());
    sorts.chain(symbols).chain(glossary.premises.iter().cloned()).collect()
}

pub struct Header<'a> {
    formulas: Formulas<'a>,
    lines: Vec<Doc<'a>>,
}

impl<'a> Header<'a> {
    /// All that follows the name of the theorem. `stated` is what [`formulas`] gives.
    pub fn write(
        formulas: Formulas<'a>,
        checked: &Checked,
        premises: &[Premise],
        stated: &[Id],
    ) -> Doc<'a> {
        let (mut header, glossary) = (Header { formulas, lines: Vec::new() }, formulas.glossary);
        sorts(checked).into_iter().for_each(|sort| header.sort(sort));
        for (id, symbol) in parameters(checked) {
            header.symbol(&glossary.symbols[id.0 as usize], symbol);
        }
        for ((premise, name), &formula) in premises.iter().zip(&glossary.premises).zip(stated) {
            match premise {
                Premise::Axiom(axiom)
                    if header.is_own(name, &axiom.name)
                        && axiom.types.is_empty()
                        && axiom.role != "negated_conjecture" => {}
                Premise::Axiom(axiom) => header.remark(&format!("The {}", described(axiom))),
                Premise::Inequality { .. } => header.remark("TPTP takes these two to differ"),
            }
            let formula = header.formula(formula);
            header.declare(name, formula);
        }
        let (mut start, mut colon) = (String::new(), ": ");
        if let Some(last) = header.lines.last_mut().filter(|_| formulas.syntax.quantifies) {
            (start, colon) = (format!(" : {}", formulas.notation.forall), "");
            *last = last.clone().append(",");
        }
        let conjectures: Vec<String> =
            checked.conjectures.iter().map(|it| quote(&it.name)).collect();
        header.remark(&match &conjectures[..] {
            [] => "The problem has no conjecture, so the claim is that the hypotheses contradict each other".into(),
            [only] => format!("The conjecture {only}"),
            several => format!("The conjectures {}", several.join(", ")),
        });
        let conclusion = header.formula(stated[premises.len()]);
        let arena = formulas.arena;
        header.lines.push(arena.text(colon).append(conclusion.nest(colon.len() as isize)));
        arena.text(start) + arena.concat(header.lines.into_iter().map(|it| arena.hardline() + it))
    }

    fn is_own(&self, name: &str, own: &str) -> bool {
        let quotes = self.formulas.syntax.quotes;
        quotes.map_or(name, |quotes| name.trim_matches(quotes)) == own
    }

    fn remark(&mut self, text: &str) {
        self.lines.push(self.formulas.arena.text(comment(self.formulas.syntax, text)));
    }

    fn declare(&mut self, name: &str, its_type: Doc<'a>) {
        let name = self.formulas.arena.text(format!("{name} :"));
        self.lines.push(name.append(self.formulas.spaced(its_type)).nest(2).parens());
    }

    fn sort(&mut self, sort: Sort) {
        let (name, inhabited) = &self.formulas.glossary.sorts[&sort];
        match self.formulas.store.signature.sort_name(sort) {
            "$i" => self.remark("The type of individuals, $i"),
            own if self.is_own(name, own) => {}
            own => self.remark(&format!("The type {own}")),
        }
        let [declaration, hypothesis] = self.formulas.syntax.sort.map(|template| {
            let phrase = Phrase::new(template).with("sort", sort).with("inhabited", inhabited);
            Printer(self.formulas).term(&Term::Phrase(phrase), 0).0
        });
        self.lines.push(declaration.append(self.formulas.spaced(hypothesis)));
    }

    fn symbol(&mut self, name: &str, symbol: &Symbol) {
        match symbol.kind {
            SymbolKind::Plain if self.is_own(name, &symbol.name) => {}
            SymbolKind::Plain | SymbolKind::Instance => {
                self.remark(&format!("The symbol {}", spell(symbol)))
            }
            SymbolKind::DistinctObject => {
                self.remark(&format!("The distinct object {}", symbol.name))
            }
            _ => self.remark(&format!("Stands for {}, with no arithmetic", symbol.name)),
        }
        let sorts = [&symbol.arguments[..], &[symbol.result]].concat();
        self.declare(name, self.formulas.arrows(&sorts).0);
    }

    fn formula(&self, id: Id) -> Doc<'a> {
        self.formulas.node(id, &mut Scope::default(), 0).0
    }
}

fn described(axiom: &Input) -> String {
    let is_number = axiom.name.bytes().all(|digit| digit.is_ascii_digit());
    let name = if is_number { axiom.name.clone() } else { quote(&axiom.name) };
    format!("{} {name}{}", axiom.role.replace('_', " "), instance_label(axiom))
}
