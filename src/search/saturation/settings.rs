//! What a strategy can choose about superposition.

/// Which negative literal, if any, is the only one of its clause to take part in inferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Largest,
    Smallest,
    Rarest,
    /// The largest, unless one positive literal is greater than all the others.
    UnlessMaximal,
}

/// Which symbols are greatest in the term order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Rare,
    Frequent,
    Arity,
}

/// What makes a clause heavy, where an ordinary symbol weighs 10.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    pub goal_symbol: u32,
    pub variable: u32,
    /// Predicates weigh this many tenths of what they would as functions.
    pub predicate: u32,
    pub literal: u32,
    /// For each inference between the clause and the input.
    pub depth: u32,
    /// If set, a symbol weighs as one of the goals, and this much more for each step from them.
    pub distance: Option<u32>,
    /// Whether a ground term or atom of the goals weighs as one of their symbols.
    pub favours_goal_terms: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub selection: Selection,
    pub precedence: Precedence,
    /// Turns in a round for the relevant, the goal, the smallest and the oldest clause.
    pub shares: [u32; 4],
    pub weights: Weights,
    pub splits: bool,
    /// Whether every inference must have a premise that descends from a goal.
    pub needs_support: bool,
    /// Whether an equation may be used from a side that is a variable, which fits every term.
    pub rewrites_from_variables: bool,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            selection: Selection::Largest,
            precedence: Precedence::Rare,
            shares: [4, 2, 1, 1],
            weights: Weights {
                goal_symbol: 4,
                variable: 8,
                predicate: 10,
                literal: 0,
                depth: 0,
                distance: None,
                favours_goal_terms: false,
            },
            splits: false,
            needs_support: false,
            rewrites_from_variables: true,
        }
    }
}

impl Settings {
    /// Whether running dry shows that the clauses have a model.
    pub(super) fn is_complete(&self) -> bool {
        !self.splits && !self.needs_support && self.rewrites_from_variables
    }
}
