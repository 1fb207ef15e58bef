//! HOL types and terms.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A hash of a name as the request spells it.
pub type Name = u64;

/// FNV-1a, which can be worked out while compiling, so that names serve as patterns.
pub const fn name(text: &str) -> Name {
    let (mut hash, mut at): (u64, usize) = (0xCBF2_9CE4_8422_2325, 0);
    while at < text.len() {
        (hash, at) = ((hash ^ text.as_bytes()[at] as u64).wrapping_mul(0x100_0000_01B3), at + 1);
    }
    hash
}

pub const NOT: Head = Head::Constant(name("~"));
pub const AND: Head = Head::Constant(name(r"/\\"));
pub const OR: Head = Head::Constant(name(r"\\/"));
pub const IMPLIES: Head = Head::Constant(name("==>"));
pub const EQUAL: Head = Head::Constant(name("="));
pub const FORALL: Head = Head::Constant(name("!"));
pub const EXISTS: Head = Head::Constant(name("?"));
pub const TRUE: Head = Head::Constant(name("T"));
pub const FALSE: Head = Head::Constant(name("F"));
const FUNCTION: Name = name("fun");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub u32);

pub const BOOL: Type = Type(0);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Variable(Name),
    Operator(Name, Vec<Type>),
}

/// Type variables with their values.
pub type Substitution = Vec<(Type, Type)>;

#[derive(Clone)]
pub struct Types(IndexSet<Shape, FxBuildHasher>);

impl Default for Types {
    fn default() -> Types {
        Types(IndexSet::from_iter([Shape::Operator(name("bool"), Vec::new())]))
    }
}

impl Types {
    pub fn add(&mut self, shape: Shape) -> Type {
        Type(self.0.insert_full(shape).0 as u32)
    }

    pub fn shape(&self, own: Type) -> &Shape {
        &self.0[own.0 as usize]
    }

    pub fn parts(&self, own: Type) -> &[Type] {
        match self.shape(own) {
            Shape::Variable(_) => &[],
            Shape::Operator(_, parts) => parts,
        }
    }

    /// The domain and the range, if it is the type of a function.
    pub fn split(&self, own: Type) -> Option<(Type, Type)> {
        match (self.shape(own), self.parts(own)) {
            (Shape::Operator(FUNCTION, _), &[domain, range]) => Some((domain, range)),
            _ => None,
        }
    }

    pub fn function(&mut self, domain: Type, range: Type) -> Type {
        self.add(Shape::Operator(FUNCTION, vec![domain, range]))
    }

    /// What a function gives for so many arguments.
    pub fn result(&self, own: Type, count: usize) -> Type {
        (0..count).fold(own, |own, _| self.split(own).map_or(own, |(_, range)| range))
    }

    pub fn of(&self, term: &Term) -> Type {
        self.result(term.kind, term.arguments.len())
    }

    pub fn size(&self, own: Type) -> usize {
        1 + self.parts(own).iter().map(|&part| self.size(part)).sum::<usize>()
    }

    pub fn add_variables(&self, own: Type, found: &mut Vec<Type>) {
        if matches!(self.shape(own), Shape::Variable(_)) && !found.contains(&own) {
            found.push(own);
        }
        self.parts(own).iter().for_each(|&part| self.add_variables(part, found));
    }

    pub fn matches(&self, pattern: Type, target: Type, values: &mut Substitution) -> bool {
        match (self.shape(pattern), self.shape(target)) {
            (Shape::Variable(_), _) => match values.iter().find(|(own, _)| *own == pattern) {
                Some(&(_, value)) => value == target,
                None => {
                    values.push((pattern, target));
                    true
                }
            },
            (Shape::Operator(first, patterns), Shape::Operator(second, targets)) => {
                first == second
                    && patterns.iter().zip(targets).all(|(&a, &b)| self.matches(a, b, values))
            }
            _ => false,
        }
    }

    pub fn substitute(&mut self, own: Type, values: &Substitution) -> Type {
        match self.shape(own) {
            Shape::Variable(_) => values.iter().find(|it| it.0 == own).map_or(own, |it| it.1),
            Shape::Operator(_, parts) if parts.is_empty() || values.is_empty() => own,
            Shape::Operator(name, parts) => {
                let (name, mut parts) = (*name, parts.clone());
                parts.iter_mut().for_each(|part| *part = self.substitute(*part, values));
                self.add(Shape::Operator(name, parts))
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Constant(Name),
    /// A numeral is one constant, whatever its digits.
    Numeral(Name),
    /// A free variable of a goal.
    Parameter(Name),
    /// No variable has the number of another that is in scope.
    Variable(u32),
    /// A variable and a body.
    Lambda(Box<[Term; 2]>),
    /// A new function that stands for a lambda, a choice or a set.
    Lifted(usize),
    /// One that stands for a formula as an argument.
    Truth(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub head: Head,
    /// The type of the head.
    pub kind: Type,
    pub arguments: Vec<Term>,
}

impl Term {
    pub fn leaf(head: Head, kind: Type) -> Term {
        Term { head, kind, arguments: Vec::new() }
    }

    pub fn without_arguments(&self) -> Term {
        Term::leaf(self.head.clone(), self.kind)
    }

    pub fn applied(mut self, arguments: impl IntoIterator<Item = Term>) -> Term {
        self.arguments.extend(arguments);
        self
    }

    /// The variable and the body, if it is a lambda with no argument.
    pub fn as_lambda(&self) -> Option<&[Term; 2]> {
        match &self.head {
            Head::Lambda(parts) if self.arguments.is_empty() => Some(parts),
            _ => None,
        }
    }

    pub fn is_logical(&self) -> bool {
        matches!(self.head, NOT | AND | OR | IMPLIES | EQUAL | FORALL | EXISTS | TRUE | FALSE)
    }

    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        if let Head::Lambda(parts) = &self.head {
            parts.iter().for_each(|part| part.each(visit));
        }
        self.arguments.iter().for_each(|argument| argument.each(visit));
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.each(&mut |_| size += 1);
        size
    }

    pub fn instance(&self, types: &mut Types, values: &Substitution) -> Term {
        let mut part = |part: &Term| part.instance(types, values);
        let head = match &self.head {
            Head::Lambda(parts) => Head::Lambda(Box::new(parts.each_ref().map(&mut part))),
            head => head.clone(),
        };
        let arguments = self.arguments.iter().map(part).collect();
        Term { head, kind: types.substitute(self.kind, values), arguments }
    }

    pub fn replaced(&self, variable: &Term, value: &Term) -> Term {
        let own = |part: &Term| part.replaced(variable, value);
        let start = match &self.head {
            Head::Lambda(parts) => {
                Term::leaf(Head::Lambda(Box::new(parts.each_ref().map(own))), self.kind)
            }
            head if *head == variable.head => value.clone(),
            _ => self.without_arguments(),
        };
        start.applied(self.arguments.iter().map(own))
    }

    /// A theorem as a goal: its free variables become parameters.
    pub fn fixed(&self) -> Term {
        let fix = |term: Term, (variable, number): (&Term, Name)| {
            term.replaced(variable, &Term::leaf(Head::Parameter(number), variable.kind))
        };
        self.free_variables().iter().zip(0..).fold(self.clone(), fix)
    }

    /// In the order of their first occurrences.
    pub fn free_variables(&self) -> Vec<Term> {
        fn walk(term: &Term, bound: &mut Vec<Head>, found: &mut Vec<Term>) {
            match &term.head {
                Head::Variable(_) if !bound.contains(&term.head) => {
                    let variable = term.without_arguments();
                    found.extend((!found.contains(&variable)).then_some(variable));
                }
                Head::Lambda(parts) => {
                    bound.push(parts[0].head.clone());
                    walk(&parts[1], bound, found);
                    bound.pop();
                }
                _ => {}
            }
            term.arguments.iter().for_each(|argument| walk(argument, bound, found));
        }
        let mut found = Vec::new();
        walk(self, &mut Vec::new(), &mut found);
        found
    }
}
