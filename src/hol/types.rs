//! HOL types, and the unification that infers them.

/// Shared types can be exponentially large. One comparison looks at no more nodes than this.
pub const MAX_SIZE: u32 = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(usize);

#[derive(Clone)]
enum Node {
    Unknown,
    Same(Type),
    /// A type constant, or a type variable that the user wrote.
    Named(String, Vec<Type>),
}

#[derive(Default)]
pub struct Types {
    nodes: Vec<Node>,
    fuel: u32,
}

impl Types {
    fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        Type(self.nodes.len() - 1)
    }

    pub fn unknown(&mut self) -> Type {
        self.add(Node::Unknown)
    }

    pub fn named(&mut self, name: &str, arguments: &[Type]) -> Type {
        self.add(Node::Named(name.into(), arguments.into()))
    }

    pub fn boolean(&mut self) -> Type {
        self.named("bool", &[])
    }

    pub fn function(&mut self, arguments: &[Type], result: Type) -> Type {
        arguments
            .iter()
            .rev()
            .fold(result, |result, &argument| self.named("fun", &[argument, result]))
    }

    fn follow(&self, mut own: Type) -> Type {
        while let Node::Same(next) = self.nodes[own.0] {
            own = next;
        }
        own
    }

    pub fn is_unknown(&self, own: Type) -> bool {
        matches!(self.nodes[self.follow(own).0], Node::Unknown)
    }

    pub fn is_boolean(&self, own: Type) -> bool {
        matches!(&self.nodes[self.follow(own).0], Node::Named(name, _) if name == "bool")
    }

    /// The domain and range of a function type.
    pub fn as_function(&self, own: Type) -> Option<(Type, Type)> {
        match &self.nodes[self.follow(own).0] {
            Node::Named(name, parts) if name == "fun" && parts.len() == 2 => {
                Some((parts[0], parts[1]))
            }
            _ => None,
        }
    }

    pub fn unify(&mut self, first: Type, second: Type) -> bool {
        self.fuel = MAX_SIZE;
        self.merge(first, second)
    }

    fn merge(&mut self, first: Type, second: Type) -> bool {
        let (first, second) = (self.follow(first), self.follow(second));
        self.fuel = self.fuel.saturating_sub(1);
        let (unknown, value) = match (self.nodes[first.0].clone(), self.nodes[second.0].clone()) {
            _ if first == second || self.fuel == 0 => return first == second,
            (Node::Named(own, left), Node::Named(other, right)) => {
                return own == other
                    && left.len() == right.len()
                    && left.into_iter().zip(right).all(|(left, right)| self.merge(left, right));
            }
            // The younger one is bound, which keeps chains short.
            (Node::Unknown, Node::Unknown) if first.0 < second.0 => (second, first),
            (Node::Unknown, _) => (first, second),
            _ => (second, first),
        };
        !self.occurs(unknown, value) && {
            self.nodes[unknown.0] = Node::Same(value);
            true
        }
    }

    fn occurs(&mut self, unknown: Type, own: Type) -> bool {
        let own = self.follow(own);
        self.fuel = self.fuel.saturating_sub(1);
        match self.nodes[own.0].clone() {
            Node::Named(_, parts) => {
                self.fuel == 0 || parts.into_iter().any(|part| self.occurs(unknown, part))
            }
            _ => own == unknown,
        }
    }

    /// As HOL Light writes it. Equal types have equal text; one past the size limit has none.
    pub fn show(&self, own: Type) -> Option<String> {
        self.write(own, &mut { MAX_SIZE })
    }

    fn write(&self, own: Type, fuel: &mut u32) -> Option<String> {
        *fuel = fuel.checked_sub(1)?;
        let own = self.follow(own);
        let Node::Named(name, parts) = &self.nodes[own.0] else {
            return Some(format!("?{}", own.0));
        };
        let parts: Vec<String> =
            parts.iter().map(|&part| self.write(part, fuel)).collect::<Option<_>>()?;
        Some(match (name.as_str(), &parts[..]) {
            (_, []) => name.clone(),
            ("fun", [domain, range]) => format!("({domain}->{range})"),
            _ => format!("({}){name}", parts.join(",")),
        })
    }
}
