//! Formulas in TPTP syntax.

use copcert_checker::internal::{
    Head, Id, Input, Lexer, Side, Signed, Sort, Source, Store, SymbolId, SymbolKind, Token, quote,
    spell,
};
use pretty::{Arena, DocAllocator};

use crate::ExportError;
use crate::layout::{Doc, Meter, Names, Scope, identifier, indent, infix, quantified};
use crate::types::constructors;

pub struct Printer<'a> {
    pub store: &'a Store,
    pub meter: Meter,
    symbols: Vec<String>,
}

const WITNESS: &str = "Witness";

/// Free variables are called V0, V1 and so on.
fn is_bindable(name: &str) -> bool {
    name != WITNESS
        && !(name.starts_with('V') && name[1..].starts_with(|next: char| next.is_ascii_digit()))
}

/// The user's own text, with no needless quotes: E takes `'cat'` and `cat` for two symbols.
pub fn as_written(input: &Input) -> String {
    let source = Source { path: Default::default(), text: input.text.clone() };
    let (mut text, mut copied) = (String::new(), 0);
    let mut lexer = Lexer::new(&source, 0).ok().filter(|_| input.text.contains(['\'', '`']));
    while let Some(lexer) = lexer.as_mut().filter(|lexer| lexer.token != Token::End) {
        let start = lexer.start;
        match lexer.take() {
            Ok(Token::Word(name)) => text.extend([&input.text[copied..start], &quote(&name)]),
            Ok(_) => continue,
            Err(_) => break,
        }
        copied = lexer.taken;
    }
    text + &input.text[copied..]
}

impl<'a> Printer<'a> {
    /// An extension symbol gets a plain name that no other symbol has.
    pub fn new(store: &'a Store) -> Printer<'a> {
        let mut names = Names::default();
        let symbols = store.signature.symbols.iter();
        for symbol in symbols.clone().filter(|symbol| symbol.kind != SymbolKind::Extension) {
            names.reserve(&symbol.name);
        }
        constructors(&store.signature).iter().for_each(|(name, _)| _ = names.reserve(name));
        store.signature.schemes.keys().for_each(|name| _ = names.reserve(name));
        let symbols = symbols.map(|symbol| match symbol.kind {
            SymbolKind::Extension => names.fresh(&identifier(&symbol.name, "new")),
            _ => spell(symbol),
        });
        Printer { store, meter: Meter::new(store), symbols: symbols.collect() }
    }

    pub fn symbol(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol.0 as usize]
    }

    /// A variable as it stands in a quantifier's list.
    pub fn declaration(&self, name: &str, sort: Sort) -> String {
        match self.store.signature.is_many_sorted() {
            true => format!("{name}: {}", self.store.signature.sort_name(sort)),
            false => name.into(),
        }
    }

    /// A term or formula on one line.
    pub fn line(&self, id: Id) -> Result<String, ExportError> {
        let mut text = String::new();
        if matches!(self.store.head(id), Head::Symbol(_) | Head::Variable(..)) {
            self.meter.charge(id)?;
            self.term(id, &Scope::default(), &mut text);
            return Ok(text);
        }
        let arena = Arena::new();
        self.formula(&arena, id)?
            .render_fmt(usize::MAX / 2, &mut text)
            .expect("writing to a string cannot fail");
        Ok(text)
    }

    pub fn lines(&self, ids: impl IntoIterator<Item = Id>) -> Result<Vec<String>, ExportError> {
        ids.into_iter().map(|id| self.line(id)).collect()
    }

    pub fn formula<'d>(&self, arena: &'d Arena<'d>, id: Id) -> Result<Doc<'d>, ExportError> {
        self.meter.charge(id)?;
        Ok(self.doc(arena, id, &mut Scope::default(), 0))
    }

    /// A formula that can stand under a connective.
    pub fn unit<'d>(&self, arena: &'d Arena<'d>, id: Id) -> Result<Doc<'d>, ExportError> {
        self.meter.charge(id)?;
        Ok(self.bracketed(arena, id, &mut Scope::default(), 0))
    }

    /// A name for the variable of a quantified formula, and its body with that name.
    pub fn opened<'d>(
        &self,
        arena: &'d Arena<'d>,
        id: Id,
    ) -> Result<(String, Doc<'d>), ExportError> {
        self.meter.charge(id)?;
        let mut scope = Scope::default();
        // No binder can have this name, so it stands for one variable in the whole step.
        let name = scope.enter(WITNESS, |_| true);
        Ok((name, self.bracketed(arena, self.store.parts(id)[0], &mut scope, 0)))
    }

    /// The formula that says that a signed formula fails.
    pub fn denial<'d>(
        &self,
        arena: &'d Arena<'d>,
        (side, id): Signed,
    ) -> Result<Doc<'d>, ExportError> {
        self.meter.charge(id)?;
        Ok(match side {
            Side::Left => self.negation(arena, id, &mut Scope::default(), 0),
            Side::Right => self.bracketed(arena, id, &mut Scope::default(), 0),
        })
    }

    fn bracketed<'d>(
        &self,
        arena: &'d Arena<'d>,
        id: Id,
        scope: &mut Scope,
        level: usize,
    ) -> Doc<'d> {
        let doc = self.doc(arena, id, scope, level + 1);
        match self.store.head(id) {
            Head::And | Head::Or if self.store.parts(id).is_empty() => doc,
            Head::And
            | Head::Or
            | Head::Implies
            | Head::Iff
            | Head::Forall(_)
            | Head::Exists(_) => indent(doc, 2, level).parens(),
            _ => doc,
        }
    }

    fn negation<'d>(
        &self,
        arena: &'d Arena<'d>,
        id: Id,
        scope: &mut Scope,
        level: usize,
    ) -> Doc<'d> {
        match (self.store.head(id), self.store.parts(id)) {
            (Head::Equal, &[left, right]) => arena.text(self.equation(left, "!=", right, scope)),
            (Head::Not, _) => arena.text("~ ").append(self.doc(arena, id, scope, level).parens()),
            _ => arena.text("~ ").append(self.bracketed(arena, id, scope, level)),
        }
    }

    fn doc<'d>(&self, arena: &'d Arena<'d>, id: Id, scope: &mut Scope, level: usize) -> Doc<'d> {
        let parts = self.store.parts(id);
        let operator = match self.store.head(id) {
            Head::And if parts.is_empty() => return arena.text("$true"),
            Head::Or if parts.is_empty() => return arena.text("$false"),
            Head::Equal => return arena.text(self.equation(parts[0], "=", parts[1], scope)),
            Head::Not => return self.negation(arena, parts[0], scope, level),
            Head::Forall(_) | Head::Exists(_) => {
                return quantified(
                    self.store,
                    id,
                    (scope, level),
                    |binder, scope| {
                        self.declaration(&scope.enter(binder.name, is_bindable), binder.sort)
                    },
                    |sign, variables| format!("{sign}[{}]:", variables.join(",")),
                    |body, scope| self.bracketed(arena, body, scope, level),
                );
            }
            Head::And => "&",
            Head::Or => "|",
            Head::Implies => "=>",
            Head::Iff => "<=>",
            _ => {
                let mut text = String::new();
                self.term(id, scope, &mut text);
                return arena.text(text);
            }
        };
        infix(
            arena,
            operator,
            parts.iter().map(|&part| self.bracketed(arena, part, scope, level)).collect(),
        )
    }

    fn equation(&self, left: Id, operator: &str, right: Id, scope: &Scope) -> String {
        let mut text = String::new();
        self.term(left, scope, &mut text);
        text.extend([" ", operator, " "]);
        self.term(right, scope, &mut text);
        text
    }

    fn term(&self, id: Id, scope: &Scope, text: &mut String) {
        match self.store.head(id) {
            Head::Bound(index, _) => text.push_str(scope.name(index)),
            // Variables of two sorts may have one number.
            Head::Variable(number, Sort::INDIVIDUAL) => text.push_str(&format!("V{number}")),
            Head::Variable(number, sort) => text.push_str(&format!("V{number}_{}", sort.0)),
            Head::Symbol(symbol) => text.push_str(self.symbol(symbol)),
            _ => {}
        }
        let parts = self.store.parts(id);
        // The name of an instance ends in its types, which are its first arguments.
        let is_instance = self.store.symbol(id).is_some_and(|it| it.kind == SymbolKind::Instance);
        text.truncate(text.len() - usize::from(is_instance && !parts.is_empty()));
        for (position, &part) in parts.iter().enumerate() {
            text.push(if position == 0 && !is_instance { '(' } else { ',' });
            self.term(part, scope, text);
        }
        text.push_str(if parts.is_empty() { "" } else { ")" });
    }
}
