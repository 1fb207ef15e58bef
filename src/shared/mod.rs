//! What preprocessing and all the searches work with: terms, bindings, indexes and the SAT solver.

pub mod assignment;
mod bindings;
pub mod columns;
mod fingerprint;
mod index;
mod literal;
pub mod network;
pub mod ocaml;
mod partition;
#[cfg(test)]
pub mod random;
pub mod relevance;
pub mod sat;
pub mod subsumption;
mod terms;
#[cfg(test)]
mod tests;

pub use bindings::Bindings;
pub use fingerprint::Fingerprint;
pub use index::{Index, Relation};
pub use literal::Literal;
pub use partition::Partition;
pub use terms::{Functor, Placed, Scale, Term, Terms, Weighing, numbering};
