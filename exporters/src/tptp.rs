//! Formulas in TPTP syntax.

use copcert_checker::internal::{
    Head, Id, Input, Lexer, Side, Signed, Sort, Source, Store, SymbolId, SymbolKind, Token, quote,
    spell,
};
use pretty::{Arena, DocAllocator};
use rustc_hash::FxHashMap;

use crate::ExportError;
use crate::layout::{Doc, Meter, Names, Scope, identifier, indent, infix, quantified};
use crate::notes::{BinderNames, Naming};
use crate::types::constructors;

pub struct Printer<'a> {
    pub store: &'a Store,
    pub meter: Meter,
    /// Free variables that are written as these constants.
    pub constants: FxHashMap<Id, String>,
    /// Those of the symbols and sorts.
    pub names: Names,
    symbols: Vec<String>,
    variables: FxHashMap<Id, String>,
    binders: BinderNames,
    /// No other variable has this name.
    witness: String,
}

/// The user's own text, in the spelling that most programs read. E takes `'cat'` and `cat` for two
/// symbols, some verifiers take `~!` for one operator, and Vampire reads neither `X: (s)` nor a
/// comment that starts with `#`.
pub fn as_written(input: &Input) -> String {
    let source = Source { path: Default::default(), text: input.text.clone() };
    let (mut text, mut copied) = (String::new(), 0);
    let Ok(mut lexer) = Lexer::new(&source, 0) else { return input.text.clone() };
    // For each open bracket, whether it was left out.
    let (mut brackets, mut follows_variable, mut starts_sort) = (Vec::new(), false, false);
    while lexer.token != Token::End {
        let start = lexer.start;
        let Ok(token) = lexer.take() else { break };
        let gap = &input.text[copied..start];
        text += if gap.contains('#') { " " } else { gap };
        copied = lexer.taken;
        match &token {
            Token::Word(name) => text.extend([&*quote(name)]),
            Token::Operator("~") if !input.text[copied..].starts_with(' ') => text += "~ ",
            Token::Operator("(") => {
                brackets.push(starts_sort);
                text += if starts_sort { "" } else { "(" };
                continue;
            }
            Token::Operator(")") => text += if brackets.pop() == Some(true) { "" } else { ")" },
            _ => text += &input.text[start..copied],
        }
        starts_sort = follows_variable && token == Token::Operator(":");
        follows_variable = matches!(token, Token::Variable(_));
    }
    text + &input.text[copied..]
}

impl<'a> Printer<'a> {
    /// For formulas that belong to no theorem.
    pub fn new(store: &'a Store) -> Printer<'a> {
        Printer::named(store, &Naming::default())
    }

    /// `store` has the nodes of the theorem that `naming` is for, and perhaps more.
    pub fn named(store: &'a Store, naming: &Naming) -> Printer<'a> {
        Printer::with_prefix(store, naming, "")
    }

    /// The name of each Skolem function starts with `prefix`.
    pub fn with_prefix(store: &'a Store, naming: &Naming, prefix: &str) -> Printer<'a> {
        let mut names = Names::default();
        let symbols = store.signature.symbols.iter();
        for symbol in symbols.clone().filter(|symbol| symbol.kind != SymbolKind::Extension) {
            names.reserve(&symbol.name);
        }
        constructors(&store.signature).iter().for_each(|(name, _)| _ = names.reserve(name));
        store.signature.schemes.keys().for_each(|name| _ = names.reserve(name));
        naming.taken().iter().for_each(|it| _ = names.reserve(it));
        let symbols = symbols.zip((0..).map(SymbolId)).map(|(symbol, id)| match symbol.kind {
            SymbolKind::Extension => {
                let prefix = if symbol.result == Sort::BOOLEAN { "" } else { prefix };
                let name = identifier(naming.symbol(id).unwrap_or(&symbol.name), "new");
                names.fresh(&format!("{prefix}{name}"))
            }
            _ => spell(symbol),
        });
        let symbols = symbols.collect();
        let mut variables: FxHashMap<Id, String> =
            naming.variables().map(|(variable, name)| (variable, name.into())).collect();
        let mut used = Names::default();
        variables.values().for_each(|name| _ = used.reserve(name));
        for id in (0..store.node_count() as u32).map(Id) {
            if let Head::Variable(..) = store.head(id) {
                variables.entry(id).or_insert_with(|| used.fresh("Z"));
            }
        }
        Printer {
            store,
            meter: Meter::new(store),
            constants: FxHashMap::default(),
            names,
            symbols,
            variables,
            binders: BinderNames::new(store),
            witness: used.fresh("Witness"),
        }
    }

    /// Keeps the binders of a formula from capturing its free variables.
    fn scope(&self, id: Id) -> Scope {
        let free = self.store.free_variables(&[id]).into_iter();
        let free = free.filter(|variable| !self.constants.contains_key(variable));
        Scope::beside(free.map(|variable| self.variables[&variable].clone()))
    }

    /// The start of a term or formula, for one that is too long to show.
    pub fn start(&self, id: Id, length: usize) -> String {
        let mut text = String::new();
        self.write_start(id, &mut Scope::default(), length, &mut text);
        text.chars().take(length).chain("...".chars()).collect()
    }

    fn write_start(&self, id: Id, scope: &mut Scope, length: usize, text: &mut String) {
        let (parts, depth) = (self.store.parts(id), scope.depth());
        let (open, separator, close) = match self.store.head(id) {
            Head::And if parts.is_empty() => ("$true".into(), "", ""),
            Head::Or if parts.is_empty() => ("$false".into(), "", ""),
            _ if parts.is_empty() => return self.term(id, scope, text),
            Head::Symbol(symbol) => (format!("{}(", self.symbol(symbol)), ",", ")"),
            head @ (Head::Forall(_) | Head::Exists(_)) => {
                let sign = if matches!(head, Head::Forall(_)) { '!' } else { '?' };
                let name = scope.enter(self.binders.get(id).unwrap_or("X"), |_| true);
                (format!("{sign}[{name}]: "), "", "")
            }
            Head::Not => ("~ ".into(), "", ""),
            Head::And => ("(".into(), " & ", ")"),
            Head::Or => ("(".into(), " | ", ")"),
            Head::Implies => ("(".into(), " => ", ")"),
            Head::Iff => ("(".into(), " <=> ", ")"),
            _ => (String::new(), " = ", ""),
        };
        text.push_str(&open);
        for (position, &part) in parts.iter().enumerate() {
            if text.len() > length {
                return;
            }
            text.push_str(if position > 0 { separator } else { "" });
            self.write_start(part, scope, length, text);
        }
        text.push_str(close);
        scope.leave(depth);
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
        Ok(self.doc(arena, id, &mut self.scope(id), 0))
    }

    /// A formula that can stand under a connective.
    pub fn unit<'d>(&self, arena: &'d Arena<'d>, id: Id) -> Result<Doc<'d>, ExportError> {
        self.meter.charge(id)?;
        Ok(self.bracketed(arena, id, &mut self.scope(id), 0))
    }

    /// A name for the variable of a quantified formula, and its body with that name.
    pub fn opened<'d>(
        &self,
        arena: &'d Arena<'d>,
        id: Id,
    ) -> Result<(String, Doc<'d>), ExportError> {
        self.meter.charge(id)?;
        let mut scope = self.scope(id);
        let name = scope.enter(&self.witness, |_| true);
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
            Side::Left => self.negation(arena, id, &mut self.scope(id), 0),
            Side::Right => self.bracketed(arena, id, &mut self.scope(id), 0),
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
                    (self.store, &self.binders),
                    id,
                    (scope, level),
                    |binder, scope| {
                        self.declaration(
                            &scope.enter(binder.name, |name| name != self.witness),
                            binder.sort,
                        )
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
            Head::Variable(..) => {
                text.push_str(self.constants.get(&id).unwrap_or(&self.variables[&id]))
            }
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
