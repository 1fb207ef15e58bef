//! HOL Light's term grammar with its stock precedences. Types are inferred as terms are built.

use copcert_checker::internal::{MAX_NESTING, Source};
use rustc_hash::FxHashMap;

use super::lexer::{Token, is_alphanumeric};
use super::needs_tactic;
use super::types::{MAX_SIZE, Type, Types};
use crate::ReadError;
use crate::ReadErrorKind::{InputError, SyntaxError};

pub struct Term<'a> {
    pub at: usize,
    pub own_type: Type,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    /// A constant or a free variable.
    Free(&'a str),
    /// A variable, with the offset of its binder.
    Bound(&'a str, usize),
    Application(Box<[Term<'a>; 2]>),
    /// The quantifier, its variable and its body.
    Quantified(&'a str, Box<[Term<'a>; 2]>),
}

/// Names, precedence, whether they group to the left, and their type. In a type, `b` is `bool`,
/// `n` is `num`, `a` is any type and `s` its sets, and `o` is the type that an
/// overloaded operator is used at. With no type, the name is a variable.
const INFIXES: [(&str, u32, bool, &str); 23] = [
    ("<=>", 2, false, "bbb"),
    ("==>", 4, false, "bbb"),
    ("\\/", 6, false, "bbb"),
    ("/\\", 8, false, "bbb"),
    ("===", 10, false, ""),
    ("IN", 11, false, "asb"),
    ("=", 12, false, "aab"),
    ("< <= > >= divides", 12, false, "oob"),
    ("SUBSET PSUBSET", 12, false, "ssb"),
    ("HAS_SIZE", 12, false, "snb"),
    ("<< <<< <<=", 12, false, ""),
    ("+", 16, false, "ooo"),
    ("++", 16, false, ""),
    ("UNION", 16, false, "sss"),
    ("-", 18, true, "ooo"),
    ("DIFF", 18, true, "sss"),
    ("*", 20, false, "ooo"),
    ("**", 20, false, ""),
    ("INTER", 20, false, "sss"),
    ("INSERT", 21, false, "ass"),
    ("DELETE", 21, true, "sas"),
    ("DIV MOD", 22, true, "nnn"),
    ("EXP", 24, true, "nnn"),
];

/// Stock syntax that a goal file cannot have.
const UNSUPPORTED: &str = "\\ @ if then else let in and match with function when minimal lambda [ ] { } , ; | -> \
    o mod div rem pow zpow / -- & # $ .. == CROSS PCROSS UNION_OF INTERSECTION_OF has_inf has_sup \
    treal_add treal_mul treal_le treal_eq <=_c <_c >=_c >_c =_c";

fn infix(name: &str) -> Option<(u32, bool, &'static str)> {
    let found = INFIXES.iter().find(|(names, ..)| names.split(' ').any(|own| own == name));
    found.map(|&(_, precedence, groups_left, scheme)| (precedence, groups_left, scheme))
}

fn is_unsupported(name: &str) -> bool {
    UNSUPPORTED.split_whitespace().any(|own| own == name)
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text.chars().all(is_alphanumeric)
        && infix(text).is_none()
        && !is_unsupported(text)
}

struct Parser<'a, 't> {
    source: &'a Source,
    /// The next one last.
    tokens: Vec<Token<'a>>,
    types: &'t mut Types,
    free: FxHashMap<&'a str, Type>,
    bound: FxHashMap<&'a str, Vec<(usize, Type)>>,
    overloaded: Vec<Type>,
    nesting: u32,
}

type Parsed<T> = Result<T, ReadError>;

pub fn parse<'a>(
    source: &'a Source,
    mut tokens: Vec<Token<'a>>,
    types: &mut Types,
) -> Parsed<Term<'a>> {
    tokens.reverse();
    let (free, bound, overloaded) = Default::default();
    let mut parser = Parser { source, tokens, types, free, bound, overloaded, nesting: 0 };
    let term = parser.term(0)?;
    parser.expect("")?;
    let (boolean, number) = (parser.types.boolean(), parser.types.named("num", &[]));
    parser.require(&term, boolean)?;
    for own in parser.overloaded {
        if parser.types.is_unknown(own) {
            parser.types.unify(own, number);
        }
    }
    Ok(term)
}

impl<'a> Parser<'a, '_> {
    fn peek(&self) -> Token<'a> {
        self.tokens.last().copied().unwrap_or((0, ""))
    }

    fn accept(&mut self, text: &str) -> bool {
        self.tokens.pop_if(|token| token.1 == text).is_some()
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.accept(text) {
            Ok(())
        } else {
            Err(self.unexpected(&if text.is_empty() {
                "the end of the goal".into()
            } else {
                format!("`{text}`")
            }))
        }
    }

    fn unexpected(&self, expected: &str) -> ReadError {
        let (at, found) = self.peek();
        let is_fused =
            found.len() > 1 && !found.starts_with(is_alphanumeric) && infix(found).is_none();
        let message = match found {
            _ if is_unsupported(found) => {
                return needs_tactic(self.source, at, &format!("this is `{found}`"));
            }
            "" => format!("expected {expected}, but the goal ends"),
            _ if is_fused => format!(
                "expected {expected}, found `{found}`: HOL Light joins symbols that have no space between them"
            ),
            _ => format!("expected {expected}, found `{found}`"),
        };
        self.source.error(SyntaxError, at, message)
    }

    /// The result is one level deeper than its parts, until `nesting` is set back.
    fn deepen(&mut self) -> Parsed<()> {
        self.nesting += 1;
        // Each level can become three in TPTP.
        match self.nesting > MAX_NESTING / 3 {
            true => Err(self.source.error(
                InputError,
                self.peek().0,
                format!("this is nested deeper than the limit of {} levels", MAX_NESTING / 3),
            )),
            false => Ok(()),
        }
    }

    fn require(&mut self, term: &Term, expected: Type) -> Parsed<()> {
        if self.types.unify(term.own_type, expected) {
            return Ok(());
        }
        let message = match [term.own_type, expected].map(|own| self.types.show(own)) {
            [Some(found), Some(expected)] => format!(
                "expected the type {expected}, found {found} (if a constant is meant at two types, use the tactic, COPCERT_TAC)"
            ),
            _ => format!(
                "this has a type that passes the limit of {MAX_SIZE} parts, or does not fit one"
            ),
        };
        Err(self.source.error(InputError, term.at, message))
    }

    fn apply(&mut self, function: Term<'a>, argument: Term<'a>) -> Parsed<Term<'a>> {
        let (domain, own_type) = (self.types.unknown(), self.types.unknown());
        let expected = self.types.function(&[domain], own_type);
        self.require(&function, expected)?;
        self.require(&argument, domain)?;
        Ok(Term {
            at: function.at.min(argument.at),
            own_type,
            shape: Shape::Application(Box::new([function, argument])),
        })
    }

    /// Takes the next token as a constant or variable.
    fn symbol(&mut self) -> Term<'a> {
        let (at, name) = self.tokens.pop().unwrap_or((0, ""));
        if let Some(&(binder, own_type)) = self.bound.get(name).and_then(|binders| binders.last()) {
            return Term { at, own_type, shape: Shape::Bound(name, binder) };
        }
        let scheme = match name {
            "T" | "F" => "b",
            "~" => "bb",
            _ if name.starts_with(|first: char| first.is_ascii_digit()) => "n",
            _ => infix(name).map_or("", |(.., scheme)| scheme),
        };
        let (any, boolean) = (self.types.unknown(), self.types.boolean());
        self.overloaded.extend(scheme.contains('o').then_some(any));
        let parts = scheme.chars().map(|letter| match letter {
            'b' => boolean,
            'n' => self.types.named("num", &[]),
            's' => self.types.function(&[any], boolean),
            _ => any,
        });
        let own_type = match parts.collect::<Vec<Type>>().split_last() {
            Some((&result, arguments)) => self.types.function(arguments, result),
            None => *self.free.entry(name).or_insert(any),
        };
        Term { at, own_type, shape: Shape::Free(name) }
    }

    /// A term whose operators all have at least this precedence.
    fn term(&mut self, least: u32) -> Parsed<Term<'a>> {
        let nesting = self.nesting;
        self.deepen()?;
        let mut left = self.application()?;
        if self.accept(":") {
            let stated = self.written_type()?;
            self.require(&left, stated)?;
        }
        while let Some((precedence, groups_left, _)) =
            infix(self.peek().1).filter(|&(precedence, ..)| precedence >= least)
        {
            let operator = self.symbol();
            let right = self.term(precedence + u32::from(groups_left))?;
            let partial = self.apply(operator, left)?;
            left = self.apply(partial, right)?;
            self.deepen()?;
        }
        self.nesting = nesting;
        Ok(left)
    }

    fn application(&mut self) -> Parsed<Term<'a>> {
        self.deepen()?;
        if self.peek().1 == "~" {
            let (negation, operand) = (self.symbol(), self.application()?);
            return self.apply(negation, operand);
        }
        let mut term = self.operand()?;
        while matches!(self.peek().1, "(" | "!" | "?" | "?!") || is_name(self.peek().1) {
            self.deepen()?;
            let argument = self.operand()?;
            term = self.apply(term, argument)?;
        }
        Ok(term)
    }

    fn operand(&mut self) -> Parsed<Term<'a>> {
        let (at, text) = self.peek();
        if self.accept("!") || self.accept("?") || self.accept("?!") {
            if self.peek().1 == ")" {
                return Err(needs_tactic(self.source, at, "this uses a quantifier as a term"));
            }
            return self.quantified(at, text);
        }
        if !self.accept("(") {
            return if is_name(text) { Ok(self.symbol()) } else { Err(self.unexpected("a term")) };
        }
        let term = if self.sees_operator_alone() { self.symbol() } else { self.term(0)? };
        self.expect(")")?;
        Ok(term)
    }

    fn sees_operator_alone(&self) -> bool {
        matches!(self.tokens[..], [.., (_, ")"), (_, name)] if infix(name).is_some())
    }

    /// One variable of a quantifier, then the other variables and the body.
    fn quantified(&mut self, at: usize, quantifier: &'a str) -> Parsed<Term<'a>> {
        self.deepen()?;
        if quantifier == "?!" {
            self.deepen()?;
        }
        let is_bracketed = self.accept("(");
        let (binder, name) = self.peek();
        let is_variable = is_name(name)
            && !name.starts_with(|first: char| first.is_ascii_digit())
            && name != "T"
            && name != "F";
        if !(is_variable
            || is_bracketed
                && self.sees_operator_alone()
                && infix(name).is_some_and(|(.., scheme)| scheme.is_empty()))
        {
            return Err(self.unexpected("a variable"));
        }
        self.tokens.pop();
        let variable =
            Term { at: binder, own_type: self.types.unknown(), shape: Shape::Bound(name, binder) };
        for is_inside in [true, false] {
            if self.accept(":") {
                let stated = self.written_type()?;
                self.require(&variable, stated)?;
            }
            if is_inside && is_bracketed {
                self.expect(")")?;
            }
        }
        self.bound.entry(name).or_default().push((binder, variable.own_type));
        let body = if self.accept(".") { self.term(0)? } else { self.quantified(at, quantifier)? };
        self.bound.entry(name).or_default().pop();
        let own_type = self.types.boolean();
        self.require(&body, own_type)?;
        Ok(Term { at, own_type, shape: Shape::Quantified(quantifier, Box::new([variable, body])) })
    }

    fn written_type(&mut self) -> Parsed<Type> {
        self.infix_type(0)
    }

    /// The operators of types, from the loosest. All but the last group to the right.
    fn infix_type(&mut self, level: usize) -> Parsed<Type> {
        let Some(&(operator, name)) =
            [("->", "fun"), ("+", "sum"), ("#", "prod"), ("^", "cart")].get(level)
        else {
            return self.applied_type();
        };
        let nesting = self.nesting;
        self.deepen()?;
        let mut left = self.infix_type(level + 1)?;
        while self.accept(operator) {
            let right = self.infix_type(level + usize::from(operator == "^"))?;
            left = self.types.named(name, &[left, right]);
        }
        self.nesting = nesting;
        Ok(left)
    }

    fn applied_type(&mut self) -> Parsed<Type> {
        let mut arguments = Vec::new();
        if self.accept("(") {
            while arguments.is_empty() || self.accept(",") {
                arguments.push(self.written_type()?);
            }
            self.expect(")")?;
        }
        // After a whole type, only a known constructor goes on; another name is the next variable.
        while let (_, name) = self.peek()
            && is_name(name)
            && (arguments.len() != 1
                || ["list", "option", "finite_image", "tybit0", "tybit1"].contains(&name))
        {
            self.tokens.pop();
            arguments = vec![self.types.named(name, &arguments)];
        }
        if let [only] = arguments[..] { Ok(only) } else { Err(self.unexpected("a type")) }
    }
}
