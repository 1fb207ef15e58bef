//! The certificate as data. Nothing here is believed until the kernel has checked it.

use std::fmt;
use std::path::Path;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::formula::{Id, Node};
use crate::json::{Entry, Exact, entries, present};
use crate::limits::MAX_CERTIFICATE_BYTES;
use crate::signature::{Symbol, SymbolId};
use crate::tptp::source::{decode, read_bounded};
use FormatErrorKind::{Malformed, UnknownVersion, Unreadable};

const FORMAT: &str = "copcert-certificate";
const VERSION: u32 = 2;

/// A claimed LK proof of a problem. [`check`](crate::check) decides whether it is one.
#[derive(Clone, Debug)]
pub struct Certificate(Tables);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tables {
    format: String,
    version: u32,
    #[serde(default, deserialize_with = "entries", skip_serializing_if = "Vec::is_empty")]
    pub instances: Vec<Instance>,
    pub sorts: Vec<String>,
    #[serde(deserialize_with = "entries")]
    pub symbols: Vec<Symbol>,
    pub nodes: Vec<Node>,
    /// The left of the end sequent. Every lemma may use it.
    pub axioms: Vec<Id>,
    /// The right of the end sequent. Every lemma may use it.
    #[serde(deserialize_with = "Option::deserialize")]
    pub conjecture: Option<Id>,
    #[serde(deserialize_with = "entries")]
    pub extensions: Vec<Extension>,
    /// The last one adds nothing to the end sequent, and so proves it.
    #[serde(deserialize_with = "entries")]
    pub lemmas: Vec<Lemma>,
    /// Any JSON. It is for exporters, and the kernel never reads it.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub notes: Option<Box<RawValue>>,
}

/// The polymorphic axioms of one name, with a type in TPTP for each of their variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    pub axiom: String,
    pub types: Vec<String>,
}

/// The meaning of a new symbol: a witness of `formula` if it is a function, else its name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extension {
    pub symbol: SymbolId,
    pub variables: Vec<Id>,
    pub formula: Id,
}

/// A proof of `axioms, left ⊢ right, conjecture`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma {
    /// The variables for which a use of the lemma gives terms.
    pub variables: Vec<Id>,
    pub left: Vec<Id>,
    pub right: Vec<Id>,
    /// The tree in preorder: each step is followed by the proofs of its premises.
    pub steps: Vec<Step>,
}

/// A rule with its principal formula and its other choices; `kernel/rules.rs` has the figures.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Axiom(Id),
    Cut(Id),
    NotLeft(Id),
    NotRight(Id),
    AndLeft(Id, u32),
    AndRight(Id),
    OrLeft(Id),
    OrRight(Id, u32),
    ImpliesLeft(Id),
    ImpliesRight(Id),
    IffLeft(Id),
    IffRight(Id),
    ForallLeft(Id, Vec<Id>),
    ForallRight(Id, Vec<Id>),
    ExistsLeft(Id, Vec<Id>),
    ExistsRight(Id, Vec<Id>),
    Reflexivity(Id),
    /// An equation, and a universal formula whose variable marks the places to rewrite.
    Substitution(Id, Id),
    Distinct(Id),
    Extension(u32, Vec<Id>),
    Lemma(u32, Vec<Id>),
}

impl Entry for Tables {}
impl Entry for Extension {}
impl Entry for Instance {}
impl Entry for Lemma {}

impl Step {
    /// The name of the rule in the certificate.
    pub fn rule(&self) -> String {
        let json = serde_json::to_string(self).unwrap_or_default();
        json.split('"').nth(1).unwrap_or_default().into()
    }
}

impl Tables {
    pub fn into_certificate(self) -> Certificate {
        Certificate(Tables { format: FORMAT.into(), version: VERSION, ..self })
    }

    pub fn of(certificate: &Certificate) -> &Tables {
        &certificate.0
    }
}

/// Why some bytes are no certificate.
#[derive(Clone, Debug)]
pub struct FormatError(FormatErrorKind, String);

/// What is wrong with a stored file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatErrorKind {
    /// It cannot be opened or read, or is past the limit on size.
    Unreadable,
    /// It is damaged, or in another format.
    Malformed,
    /// It has a version that this release does not read.
    UnknownVersion,
}

impl FormatError {
    /// The class of the error.
    pub fn kind(&self) -> FormatErrorKind {
        self.0
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.1)
    }
}

impl std::error::Error for FormatError {}

/// What every version of the format has.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
    instances: Option<IgnoredAny>,
}

impl Certificate {
    /// Reads a certificate file.
    pub fn read(path: impl AsRef<Path>) -> Result<Certificate, FormatError> {
        let path = path.as_ref();
        std::fs::File::open(path)
            .and_then(|file| read_bounded(file, MAX_CERTIFICATE_BYTES))
            .map_err(|error| FormatError(Unreadable, format!("cannot read it: {error}")))
            .and_then(|bytes| Certificate::from_json(&bytes))
            .map_err(|error| FormatError(error.0, format!("{}: {error}", path.display())))
    }

    /// Parses the JSON form.
    pub fn from_json(bytes: &[u8]) -> Result<Certificate, FormatError> {
        let text = decode(bytes);
        let malformed = |error| FormatError(Malformed, format!("not a certificate: {error}"));
        let Header { format, version, instances } =
            serde_json::from_str(&text).map_err(malformed)?;
        if format != FORMAT {
            let message = format!("expected format {FORMAT:?}, found {format:?}");
            return Err(FormatError(Malformed, message));
        }
        if !(1..=VERSION).contains(&version) {
            let message =
                format!("it has version {version}, and this copcert reads 1 to {VERSION}");
            return Err(FormatError(UnknownVersion, message));
        }
        let Exact::<Tables>(tables) = serde_json::from_str(&text).map_err(malformed)?;
        match version == 1 && (tables.notes.is_some() || instances.is_some()) {
            true => Err(FormatError(Malformed, "it has version 1, but needs version 2".into())),
            false => Ok(Certificate(tables)),
        }
    }

    /// The JSON form, as one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("the tables hold only strings and numbers") + "\n"
    }
}
