//! The trusted part of copcert: a TPTP reader, the certificate format and the LK kernel.
//!
//! [`check`] is the only way to obtain a [`Theorem`].
//!
//! ```
//! use copcert_checker::{Certificate, Problem, check};
//!
//! let problem = Problem::parse("identity.p", b"fof(c, conjecture, p => p).")?;
//! let certificate = Certificate::from_json(br#"{
//!     "format": "copcert-certificate", "version": 1,
//!     "sorts": ["$o", "$i"],
//!     "symbols": [{"name": "p", "kind": "plain", "arguments": [], "result": 0}],
//!     "nodes": [[{"symbol": 0}, []], ["implies", [0, 0]]],
//!     "axioms": [], "conjecture": 1, "extensions": [],
//!     "lemmas": [{"variables": [], "left": [], "right": [],
//!                 "steps": [{"implies_right": 1}, {"axiom": 0}]}]
//! }"#)?;
//! assert!(check(&problem, &certificate)?.has_conjecture());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod certificate;
mod display;
mod formula;
mod json;
mod kernel;
mod limits;
mod problem;
mod signature;
mod tptp;

pub use certificate::{Certificate, FormatError, FormatErrorKind};
pub use kernel::{Refusal, RefusalKind, Theorem, check};
pub use problem::Problem;
pub use tptp::error::{ReadError, ReadErrorKind};

/// Shared with the other copcert crates, which pin this crate's exact version.
/// It is no part of the public interface, and nothing in it can make a [`Theorem`].
#[doc(hidden)]
pub mod internal {
    pub use crate::certificate::{Extension, Instance, Lemma, Step, Tables};
    pub use crate::display::{quote, spell};
    pub use crate::formula::{Head, Id, Node, Side, Signed, Store};
    pub use crate::kernel::{Checked, CheckedLemma, Inference};
    pub use crate::limits::*;
    pub use crate::signature::{Signature, Sort, Symbol, SymbolId, SymbolKind};
    pub use crate::tptp::input::{Input, Language};
    pub use crate::tptp::lexer::{Lexer, Token};
    pub use crate::tptp::parser::{Dialect, Parser};
    pub use crate::tptp::source::{Source, decode, read_bounded};
    pub use crate::tptp::statements::{Annotated, Statement};
}
