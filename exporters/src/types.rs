//! The structure of sorts and type instances, which a signature holds only as text.

use std::collections::BTreeSet;
use std::fmt;

use copcert_checker::internal::{
    Input, Lexer, MAX_SPELLING, Signature, Sort, Source, Symbol, SymbolId, SymbolKind, Token, quote,
};

/// A sort such as `list(A)`, or a polymorphic symbol with its types, such as `cons(nat)`.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// With quotes where TPTP needs them.
    pub head: String,
    pub parts: Vec<Spelling>,
}

impl Spelling {
    /// Takes apart a name from a signature.
    pub fn of(text: &str) -> Spelling {
        let source = Source { path: Default::default(), text: text.into() };
        let read = Lexer::new(&source, 0).ok().and_then(|mut lexer| Spelling::read(&mut lexer, 0));
        read.unwrap_or_else(|| Spelling { head: text.into(), parts: Vec::new() })
    }

    pub fn read(lexer: &mut Lexer, depth: usize) -> Option<Spelling> {
        let head = match lexer.take().ok().filter(|_| depth < MAX_SPELLING)? {
            Token::Word(name) => quote(&name),
            Token::Variable(name) | Token::Defined(name) => name.into(),
            _ => return None,
        };
        let mut parts = Vec::new();
        while lexer.accept(if parts.is_empty() { "(" } else { "," }).ok()? {
            parts.push(Spelling::read(lexer, depth + 1)?);
        }
        (parts.is_empty() || lexer.accept(")").ok()?).then_some(Spelling { head, parts })
    }

    pub fn is_variable(&self) -> bool {
        self.head.starts_with(|first: char| first.is_ascii_uppercase())
    }

    /// Replaces each type with no parts that is the first of a pair by the second.
    pub fn renamed(mut self, pairs: &[(String, String)]) -> Spelling {
        if let Some((_, new)) = pairs.iter().find(|it| self.parts.is_empty() && it.0 == self.head) {
            self.head.clone_from(new);
        }
        self.parts = self.parts.into_iter().map(|part| part.renamed(pairs)).collect();
        self
    }

    fn visit(&self, visitor: &mut impl FnMut(&Spelling)) {
        self.parts.iter().for_each(|part| part.visit(visitor));
        visitor(self);
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.head)?;
        for (position, part) in self.parts.iter().enumerate() {
            write!(formatter, "{}{part}", if position == 0 { '(' } else { ',' })?;
        }
        formatter.write_str(if self.parts.is_empty() { "" } else { ")" })
    }
}

/// Whether the signature takes TFF to write.
pub fn is_typed(signature: &Signature) -> bool {
    signature.is_many_sorted() || !signature.schemes.is_empty()
}

/// The type constructors and type variables with their arities, in order of first occurrence.
pub fn constructors(signature: &Signature) -> Vec<(String, usize)> {
    let instances = signature.symbols.iter().filter(|it| it.kind == SymbolKind::Instance);
    let arguments = instances.flat_map(|symbol| Spelling::of(&symbol.name).parts);
    let (mut found, mut seen) = (Vec::new(), BTreeSet::new());
    for spelling in signature.sorts.iter().map(|sort| Spelling::of(sort)).chain(arguments) {
        spelling.visit(&mut |Spelling { head, parts }| {
            if !head.starts_with('$') && seen.insert(head.clone()) {
                found.push((head.clone(), parts.len()));
            }
        });
    }
    found
}

/// The same signature, numbered alike, with a constant for each of these type variables.
pub fn with_constants(signature: &Signature, constants: &[(String, String)]) -> Signature {
    let rename = |text: &str| Spelling::of(text).renamed(constants).to_string();
    let symbols = signature.symbols.iter().map(|symbol| match symbol.kind {
        SymbolKind::Instance => Symbol { name: rename(&symbol.name), ..symbol.clone() },
        _ => symbol.clone(),
    });
    let sorts = signature.sorts.iter().map(|sort| rename(sort)).collect();
    Signature { sorts, symbols: symbols.collect(), ..signature.clone() }
}

/// Each `name: type` that TPTP needs for the signature, given how its symbols are spelt.
pub fn declarations(signature: &Signature, spell: impl Fn(SymbolId) -> String) -> Vec<String> {
    let mut declarations = Vec::new();
    for (name, arity) in constructors(signature) {
        declarations.push(match arity {
            0 if Spelling::of(&name).is_variable() => continue,
            0 => format!("{name}: $tType"),
            1 => format!("{name}: $tType > $tType"),
            _ => format!("{name}: ({}) > $tType", vec!["$tType"; arity].join(" * ")),
        });
    }
    let schemes = signature.schemes.iter().map(|(name, (_, text))| (quote(name), text));
    let mut undeclared: std::collections::BTreeMap<_, _> = schemes.collect();
    for (symbol, index) in signature.symbols.iter().zip(0..).filter(|_| is_typed(signature)) {
        declarations.extend(match symbol.kind {
            SymbolKind::Instance => undeclared
                .remove_entry(&Spelling::of(&symbol.name).head)
                .map(|(name, text)| format!("{name}: {text}")),
            SymbolKind::Integer | SymbolKind::Fraction | SymbolKind::Arithmetic => None,
            SymbolKind::DistinctObject if symbol.result == Sort::INDIVIDUAL => None,
            _ => Some(format!("{}: {}", spell(SymbolId(index)), signature.type_name(symbol))),
        });
    }
    declarations
}

/// What follows the name of an axiom to say which instance it is: ` at A = nat, B = $i`, or nothing.
pub fn instance_label(axiom: &Input) -> String {
    let pairs = axiom.types.iter().map(|(variable, sort)| format!("{variable} = {sort}"));
    match pairs.collect::<Vec<_>>().join(", ") {
        pairs if pairs.is_empty() => pairs,
        pairs => format!(" at {pairs}"),
    }
}

/// The negation of the conjectures as they are written, type quantifiers included.
pub fn written_negation(conjectures: &[Input]) -> String {
    let texts: Vec<_> = conjectures.iter().map(crate::tptp::as_written).collect();
    match &texts[..] {
        [only] => format!("~ ({only})"),
        several => format!("~ (({}))", several.join(") & (")),
    }
}
