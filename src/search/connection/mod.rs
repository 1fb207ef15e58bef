//! Connection search: one tableau, and the calculi and orders in which it is grown.

pub mod clausal;
pub mod deepening;
pub mod guidance;
pub mod instances;
pub mod matrix;
pub mod mcts;
pub mod nonclausal;
pub mod tableau;
