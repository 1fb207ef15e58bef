//! What preprocessing and all the searches work with: terms, bindings, indexes and the SAT solver.

pub mod assignment;
mod bindings;
mod fingerprint;
pub mod sat;
mod terms;

pub use bindings::Bindings;
pub use fingerprint::Fingerprint;
pub use terms::{Functor, Placed, Term, Terms, numbering};
