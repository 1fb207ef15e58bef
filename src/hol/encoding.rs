//! A typed goal as TFF0. A symbol takes its least number of arguments, and further ones go through
//! an application operator.

use std::collections::BTreeMap;

use copcert_checker::internal::{Source, quote};
use copcert_exporters::internal::{APPLICATION, HolGoal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::needs_tactic;
use super::parser::{Shape, Term};
use super::types::{Type, Types};
use crate::{ReadError, ReadErrorKind};

type Encoded<T> = Result<T, ReadError>;

/// A name, the binder if it is an outer variable, and its type.
type Symbol<'a> = (&'a str, Option<usize>, String);

struct Encoder<'a> {
    source: &'a Source,
    types: &'a Types,
    /// The binders of the outer universal variables, which are symbols here.
    outer: FxHashSet<usize>,
    arities: FxHashMap<Symbol<'a>, usize>,
    variable_types: FxHashSet<String>,
    sorts: FxHashMap<String, String>,
    symbols: FxHashMap<Symbol<'a>, String>,
    variables: FxHashMap<usize, String>,
    taken: FxHashSet<String>,
    declarations: String,
    hol_types: BTreeMap<String, String>,
}

fn spine<'t, 'a>(mut term: &'t Term<'a>) -> (&'t Term<'a>, Vec<&'t Term<'a>>) {
    let mut arguments = Vec::new();
    while let Shape::Application(parts) = &term.shape {
        arguments.push(&parts[1]);
        term = &parts[0];
    }
    arguments.reverse();
    (term, arguments)
}

pub fn encode<'a>(
    source: &'a Source,
    mut goal: &'a Term<'a>,
    types: &'a Types,
) -> Encoded<(String, HolGoal)> {
    let mut outer = FxHashSet::default();
    while let Shape::Quantified("!", parts) = &goal.shape {
        outer.insert(parts[0].at);
        goal = &parts[1];
    }
    let (arities, variable_types, sorts, symbols, variables, taken, declarations, hol_types) =
        Default::default();
    let mut encoder = Encoder {
        source,
        types,
        outer,
        arities,
        variable_types,
        sorts,
        symbols,
        variables,
        taken,
        declarations,
        hol_types,
    };
    encoder.survey(goal)?;
    let formula = encoder.formula(goal)?;
    let text = format!("{}tff(goal, conjecture, {formula}).\n", encoder.declarations);
    Ok((
        text,
        HolGoal {
            quotation: String::new(),
            outer_variables: encoder.outer.len(),
            types: encoder.hol_types,
        },
    ))
}

impl<'a> Encoder<'a> {
    fn show(&self, at: usize, own: Type) -> Encoded<String> {
        self.types.show(own).ok_or_else(|| {
            self.source.error(ReadErrorKind::InputError, at, "the type of this is too large")
        })
    }

    fn symbol(&self, head: &Term<'a>) -> Encoded<Option<Symbol<'a>>> {
        Ok(match head.shape {
            Shape::Free(name) => Some((name, None, self.show(head.at, head.own_type)?)),
            Shape::Bound(name, binder) if self.outer.contains(&binder) => {
                Some((name, Some(binder), self.show(head.at, head.own_type)?))
            }
            _ => None,
        })
    }

    fn survey(&mut self, term: &Term<'a>) -> Encoded<()> {
        let (head, arguments) = spine(term);
        if let Shape::Quantified(_, parts) = &head.shape {
            self.variable_types.insert(self.show(head.at, parts[0].own_type)?);
            return self.survey(&parts[1]);
        }
        if let Some(symbol) = self.symbol(head)? {
            let arity = self.arities.entry(symbol).or_insert(arguments.len());
            *arity = arguments.len().min(*arity);
        }
        arguments.into_iter().try_for_each(|argument| self.survey(argument))
    }

    fn fresh(&mut self, stem: &str) -> String {
        let mut name = stem.to_string();
        while !self.taken.insert(name.clone()) {
            name = format!("{stem}_{}", self.taken.len() + name.len());
        }
        name
    }

    fn declare(&mut self, typing: String) {
        self.declarations += &format!("tff(type{}, type, {typing}).\n", self.taken.len());
    }

    fn sort(&mut self, at: usize, own: Type) -> Encoded<String> {
        if self.types.is_boolean(own) {
            return Err(needs_tactic(
                self.source,
                at,
                "this makes a term or a variable of a Boolean",
            ));
        }
        let key = self.show(at, own)?;
        if !self.sorts.contains_key(&key) {
            let sort = self.fresh(&format!("sort{}", self.sorts.len()));
            self.declare(format!("{sort}: $tType"));
            self.sorts.insert(key.clone(), sort.clone());
            let written = self.hol_type(at, own)?;
            self.hol_types.insert(sort, written);
        }
        Ok(self.sorts[&key].clone())
    }

    /// Only functions and Booleans matter to the proof; any other type is a type variable.
    fn hol_type(&mut self, at: usize, own: Type) -> Encoded<String> {
        Ok(match self.types.as_function(own) {
            Some((domain, range)) => {
                format!("({}->{})", self.hol_type(at, domain)?, self.hol_type(at, range)?)
            }
            None if self.types.is_boolean(own) => "bool".into(),
            None => format!("'{}", self.sort(at, own)?),
        })
    }

    fn formula(&mut self, term: &Term<'a>) -> Encoded<String> {
        let (head, arguments) = spine(term);
        Ok(match (&head.shape, &arguments[..]) {
            (Shape::Quantified(quantifier, parts), _) => {
                let [variable, body] = &**parts;
                let name = if let Shape::Bound(name, _) = variable.shape { name } else { "" };
                let letters: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
                let name = self.fresh(&format!("X{letters}"));
                self.variables.insert(variable.at, name.clone());
                let (sort, body) =
                    (self.sort(variable.at, variable.own_type)?, self.formula(body)?);
                if *quantifier == "?!" {
                    // This form has the body once, so nesting does not multiply it.
                    let only = self.fresh(&format!("Only{letters}"));
                    format!(
                        "(?[{only}: {sort}]: (![{name}: {sort}]: ({body} <=> ({only} = {name}))))"
                    )
                } else {
                    format!("({quantifier}[{name}: {sort}]: {body})")
                }
            }
            (Shape::Free("T"), _) => "$true".into(),
            (Shape::Free("F"), _) => "$false".into(),
            (Shape::Free("~"), [operand]) => format!("~ {}", self.formula(operand)?),
            (Shape::Free("="), [left, right]) if !self.types.is_boolean(left.own_type) => {
                format!("({} = {})", self.term(left)?, self.term(right)?)
            }
            (Shape::Free(name @ ("/\\" | "\\/" | "==>" | "<=>" | "=")), [left, right]) => {
                let connective = [("/\\", "&"), ("\\/", "|"), ("==>", "=>")]
                    .into_iter()
                    .find(|(own, _)| own == name)
                    .map_or("<=>", |(_, tptp)| tptp);
                format!("({} {connective} {})", self.formula(left)?, self.formula(right)?)
            }
            _ => self.term(term)?,
        })
    }

    /// A variable can stand for a partial application only if that is a term.
    fn arity(&self, head: &Term<'a>, symbol: &Symbol<'a>) -> Encoded<usize> {
        let (mut own, mut arity) = (head.own_type, 0);
        while let Some((_, range)) =
            self.types.as_function(own).filter(|_| arity < self.arities[symbol])
        {
            if self.variable_types.contains(&self.show(head.at, own)?) {
                break;
            }
            (own, arity) = (range, arity + 1);
        }
        Ok(arity)
    }

    fn term(&mut self, term: &Term<'a>) -> Encoded<String> {
        let (head, mut arguments) = spine(term);
        let symbol = self.symbol(head)?;
        let arity = symbol.as_ref().map_or(Ok(0), |symbol| self.arity(head, symbol))?;
        let (symbol, stem) = match (&term.shape, symbol) {
            (Shape::Application(parts), _) if arguments.len() > arity => {
                arguments = parts.iter().collect();
                (
                    ("", None, self.show(term.at, parts[0].own_type)?),
                    format!("{APPLICATION}{}", self.symbols.len()),
                )
            }
            (_, Some(("=" | "/\\" | "\\/" | "==>" | "<=>", ..))) => {
                return Err(needs_tactic(
                    self.source,
                    head.at,
                    "this uses a logical operator as a term",
                ));
            }
            (_, Some(symbol @ (name, ..))) => (symbol, name.replace(APPLICATION, "apply")),
            (Shape::Bound(_, binder), None) => return Ok(self.variables[binder].clone()),
            _ => return Err(needs_tactic(self.source, term.at, "this uses a formula as a term")),
        };
        let sorts: Vec<String> = arguments
            .iter()
            .map(|argument| self.sort(argument.at, argument.own_type))
            .collect::<Encoded<_>>()?;
        if !self.symbols.contains_key(&symbol) {
            let result = if self.types.is_boolean(term.own_type) {
                "$o".into()
            } else {
                self.sort(term.at, term.own_type)?
            };
            let (name, domain) = (
                quote(&self.fresh(&stem)),
                if sorts.is_empty() {
                    String::new()
                } else {
                    format!("({}) > ", sorts.join(" * "))
                },
            );
            self.declare(format!("{name}: {domain}{result}"));
            self.symbols.insert(symbol.clone(), name);
        }
        let arguments: Vec<String> =
            arguments.into_iter().map(|argument| self.term(argument)).collect::<Encoded<_>>()?;
        let name = &self.symbols[&symbol];
        Ok(if arguments.is_empty() {
            name.clone()
        } else {
            format!("{name}({})", arguments.join(","))
        })
    }
}
