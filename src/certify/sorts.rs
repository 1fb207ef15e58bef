//! Infers the types of the symbols that a sorted proof uses without declaring them, as E does
//! with its Skolem symbols. A wrong guess can only make a step fail.

use copcert_checker::internal::{
    Lexer, MAX_NESTING, Parser, Source, Symbol, SymbolKind, Token, quote, spell,
};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::ReadError;
use crate::lk::{Head, Id, Sort, Store};
use crate::shared::Partition;

/// A name, an arity, and whether it is a predicate.
type Key = (String, usize, bool);

/// The places of one statement that must have the same sort, as a union-find structure.
/// The first places are the sorts themselves.
struct Places {
    classes: Partition,
    /// For each symbol that is new: its arguments' places, then its result's.
    new: IndexMap<Key, Vec<usize>>,
    /// `$int`, `$rat` and `$real`, where the problem has them.
    numbers: [Option<Sort>; 3],
}

#[derive(Default)]
pub struct Inference {
    known: FxHashMap<Key, Vec<usize>>,
    counted: usize,
}

impl Inference {
    /// Declares what the statement at `start` needs.
    pub fn declare(
        &mut self,
        parser: &mut Parser,
        source: &Source,
        start: usize,
    ) -> Result<(), ReadError> {
        let signature = &parser.store.signature;
        // Type arguments would be taken for terms.
        if !signature.schemes.is_empty() {
            return Ok(());
        }
        for symbol in signature.symbols.iter().skip(self.counted) {
            let places =
                symbol.arguments.iter().chain([&symbol.result]).map(|sort| sort.0 as usize);
            self.known.insert(
                (symbol.name.clone(), symbol.arguments.len(), symbol.result == Sort::BOOLEAN),
                places.collect(),
            );
        }
        self.counted = signature.symbols.len();
        let numbers = ["$int", "$rat", "$real"].map(|name| signature.find_sort(name));
        let mut places = Places {
            classes: Partition::new(signature.sorts.len()),
            new: IndexMap::new(),
            numbers,
        };
        // The parser reports whatever is wrong with the statement.
        if self.scan(&parser.store, source, start, &mut places).is_none() {
            return Ok(());
        }
        for ((name, _, is_predicate), own) in std::mem::take(&mut places.new) {
            let store = &parser.store;
            let sort = |place| {
                Some(Sort(places.classes.root(place) as u32))
                    .filter(|&sort| store.signature.is_term_sort(sort))
            };
            let mut arguments: Vec<Sort> = own
                .into_iter()
                .map(sort)
                .map(|sort| sort.unwrap_or_else(|| compared_sort(store)))
                .collect();
            let result = arguments.pop().filter(|_| !is_predicate).unwrap_or(Sort::BOOLEAN);
            let symbol = Symbol { name, kind: SymbolKind::Plain, arguments, result };
            let text = format!(
                "tff(new, type, {}: {}).",
                spell(&symbol),
                store.signature.type_name(&symbol)
            );
            let declaration = Source { path: source.path.clone(), text };
            parser.statement(&mut Lexer::new(&declaration, 0)?, |_| true)?;
        }
        Ok(())
    }

    fn scan(
        &self,
        store: &Store,
        source: &Source,
        start: usize,
        places: &mut Places,
    ) -> Option<()> {
        let mut lexer = Lexer::new(source, start).ok()?;
        let heading: Vec<Token> = (0..6).map(|_| lexer.take().ok()).collect::<Option<_>>()?;
        (heading[4] != Token::Word("type".into())).then_some(())?;
        let (mut variables, mut depth) = (FxHashMap::default(), 0);
        loop {
            match lexer.token {
                Token::Operator("," | ")") if depth == 0 => return Some(()),
                Token::End => return None,
                Token::Operator("[") => {
                    while matches!(lexer.take().ok()?, Token::Operator("[" | ",")) {
                        let Token::Variable(name) = lexer.take().ok()? else { return None };
                        let sort = match lexer.accept(":").ok()?.then(|| lexer.take()) {
                            Some(Ok(Token::Word(sort))) => {
                                store.signature.find_sort(&quote(&sort))?
                            }
                            Some(Ok(Token::Defined(sort))) => store.signature.find_sort(sort)?,
                            _ => Sort::INDIVIDUAL,
                        };
                        variables.insert(name, sort.0 as usize);
                    }
                }
                Token::Word(_)
                | Token::Variable(_)
                | Token::Defined(_)
                | Token::Integer(_)
                | Token::Fraction(_) => {
                    let left = self.term(&mut lexer, &variables, places, 0)?;
                    if lexer.accept("=").ok()? || lexer.accept("!=").ok()? {
                        let right = self.term(&mut lexer, &variables, places, 1)?;
                        places.classes.join(left, right);
                    }
                }
                _ => match lexer.take().ok()? {
                    Token::Operator("(") => depth += 1,
                    Token::Operator(")") => depth -= 1,
                    _ => {}
                },
            }
        }
    }

    /// The place of a term's sort. At depth zero it is an atom, unless an equality sign follows.
    fn term(
        &self,
        lexer: &mut Lexer,
        variables: &FxHashMap<&str, usize>,
        places: &mut Places,
        depth: u32,
    ) -> Option<usize> {
        let individual = Sort::INDIVIDUAL.0 as usize;
        let numbers = places.numbers;
        let number = |kind: usize| Some(numbers[kind].map_or(individual, |sort| sort.0 as usize));
        let (name, is_defined) = match lexer.take().ok().filter(|_| depth < MAX_NESTING)? {
            Token::Word(name) => (name.into_owned(), false),
            Token::Defined(name) => (name.into(), true),
            Token::Integer(_) => return number(0),
            Token::Fraction(text) => return number(if text.contains('/') { 1 } else { 2 }),
            Token::Variable(name) => {
                return Some(variables.get(name).copied().unwrap_or(individual));
            }
            _ => return Some(individual),
        };
        let mut arguments = Vec::new();
        while lexer.accept(if arguments.is_empty() { "(" } else { "," }).ok()? {
            arguments.push(self.term(lexer, variables, places, depth + 1)?);
        }
        if !arguments.is_empty() {
            lexer.expect(")").ok()?;
        }
        // A symbol of arithmetic takes one sort, and gives the same unless it converts.
        if is_defined {
            arguments.windows(2).for_each(|pair| places.classes.join(pair[0], pair[1]));
            let converts = ["$to_int", "$to_rat", "$to_real"].iter().position(|own| *own == name);
            return converts.map_or(Some(*arguments.first().unwrap_or(&individual)), number);
        }
        let key = (name, arguments.len(), depth == 0 && !lexer.sees("=") && !lexer.sees("!="));
        let own = self.known.get(&key).or(places.new.get(&key)).cloned().unwrap_or_else(|| {
            let own: Vec<usize> = (0..=arguments.len()).map(|_| places.classes.fresh()).collect();
            places.new.insert(key, own.clone());
            own
        });
        arguments
            .iter()
            .zip(&own)
            .for_each(|(&argument, &place)| places.classes.join(argument, place));
        own.last().copied()
    }
}

/// A symbol that is only compared with other new ones stands for a variable that was so compared.
fn compared_sort(store: &Store) -> Sort {
    let equations =
        (0..store.node_count() as u32).rev().map(Id).filter(|&id| store.head(id) == Head::Equal);
    let mut sides = equations.map(|equation| store.parts(equation));
    let compared =
        sides.find(|sides| sides.iter().all(|&side| matches!(store.head(side), Head::Bound(..))));
    compared.map_or(Sort::INDIVIDUAL, |sides| store.sort(sides[0]))
}
