//! Learning from earlier proofs. A model only orders a search; it has no say in what is a proof.

mod content;
mod experience;
mod model;
mod training;

pub use content::Content;
pub use experience::Experience;
pub use model::{Model, ModelError};
