//! Superposition: a given-clause loop, in `given.rs`, over parts that each own their state.

mod census;
mod clause;
mod definitions;
mod elimination;
mod generator;
mod given;
mod order;
mod passive;
mod replay;
mod rules;
mod selection;
mod settings;
mod simplifier;
mod splitter;
mod store;
mod workspace;

pub use clause::ClauseId;
pub use given::Saturation;
pub use replay::{Component, Derivation, Justified};
pub use settings::{Guards, LiteralOrder, Precedence, Selection, Settings, Splitting, TermOrder};
