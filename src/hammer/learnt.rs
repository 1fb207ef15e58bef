//! What the hammer has learnt beforehand. It knows no name, and so fits any library.

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use crate::Model;
use crate::shared::network::Network;

#[derive(Serialize, Deserialize)]
pub struct Learnt {
    /// It ranks lemmas.
    pub lemmas: Network,
    /// It selects clauses, and takes the odds of their lemmas into account.
    pub clauses: Arc<Model>,
}

pub static LEARNT: LazyLock<Learnt> = LazyLock::new(|| {
    serde_json::from_str(include_str!("learnt.json")).expect("`hammer --train` wrote it")
});
