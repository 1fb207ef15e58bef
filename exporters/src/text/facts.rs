//! A proof by natural deduction, in all detail. Only some of its facts become lines.

use copcert_checker::internal::{Id, Signed};

/// A position in [`Deduction::facts`]. A fact rests only on earlier ones.
pub type FactId = usize;
pub type BlockId = usize;

/// A set of hypotheses: two for each level of blocks, its opening and its supposition.
pub type Hypotheses = u128;
pub const MAX_LEVELS: usize = 60;

#[derive(Clone)]
pub enum Justification {
    /// Truth, and so `t = t`.
    Evident,
    /// Two numerals or distinct objects differ.
    Distinct,
    Axiom(usize),
    /// A Skolem function, at variables of its own, satisfies the fact's existential formula if
    /// anything does.
    Defined(Id),
    Fixed(Id),
    /// With its wording in the goal.
    Assumed(Signed),
    /// The denial of the goal.
    Supposed,
    /// An element about which nothing is assumed.
    Chosen(Id),
    /// A witness of an existential fact.
    Taken(Id, FactId),
    /// A conjunct of a fact.
    Conjunct(FactId),
    /// What a fact says, at some terms or given some others.
    Applied(FactId, Vec<FactId>),
    /// It is put together from these, or they contradict each other.
    Combined(Vec<FactId>),
    Rewritten(Rewriting),
    /// The kernel accepted that it follows from these, but no short argument was found.
    Unexplained(Vec<FactId>),
    Proved(BlockId),
    /// A disjunction, and a block for each of its parts.
    Cases(FactId, Vec<BlockId>),
}

/// `template[old]` and `old = new` give `template[new]`, or the same for their negations.
#[derive(Clone, Copy)]
pub struct Rewriting {
    pub equation: FactId,
    pub before: FactId,
    pub template: Id,
    pub old: Id,
    pub new: Id,
}

pub struct Fact {
    pub literal: Signed,
    pub justification: Justification,
    pub block: BlockId,
    pub hypotheses: Hypotheses,
    /// The facts that introduce the elements and functions that it mentions.
    pub introductions: Vec<FactId>,
}

/// The proof of a claim or of a case.
pub struct Block {
    pub level: usize,
    /// What is fixed and assumed.
    pub opening: Vec<FactId>,
    pub goal: Signed,
    pub supposition: Option<FactId>,
    /// The goal, or a contradiction.
    pub result: FactId,
}

impl Block {
    pub fn opening_bit(&self) -> Hypotheses {
        1 << (2 * self.level)
    }

    pub fn supposition_bit(&self) -> Hypotheses {
        2 << (2 * self.level)
    }
}

#[derive(Default)]
pub struct Deduction {
    pub facts: Vec<Fact>,
    /// The first is that of the theorem.
    pub blocks: Vec<Block>,
    /// The facts before this one prepare the main argument.
    pub main: FactId,
}

impl Deduction {
    /// What a fact rests on directly.
    pub fn premises(&self, justification: &Justification) -> Vec<FactId> {
        let result = |&block: &BlockId| self.blocks[block].result;
        match justification {
            Justification::Taken(_, fact) | Justification::Conjunct(fact) => vec![*fact],
            Justification::Applied(fact, others) => [&[*fact], &others[..]].concat(),
            Justification::Combined(facts) | Justification::Unexplained(facts) => facts.clone(),
            Justification::Rewritten(rewriting) => vec![rewriting.before, rewriting.equation],
            Justification::Proved(block) => vec![result(block)],
            Justification::Cases(fact, cases) => {
                [*fact].into_iter().chain(cases.iter().map(result)).collect()
            }
            _ => Vec::new(),
        }
    }
}
