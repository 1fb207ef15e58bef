//! A problem as the user wrote it.

use std::path::{Path, PathBuf};

use crate::formula::{Head, Id, Store};
use crate::limits::with_large_stack;
use crate::tptp::error::ReadError;
use crate::tptp::includes;
use crate::tptp::input::Input;
use crate::tptp::source::Source;

/// Axioms and conjectures read from TPTP: FOF, CNF or monomorphic TFF0.
#[derive(Clone, Debug)]
pub struct Problem {
    path: PathBuf,
    store: Store,
    axioms: Vec<Input>,
    conjectures: Vec<Input>,
    conjecture: Option<Id>,
    has_theory: bool,
}

impl Problem {
    /// Reads a file. Its includes are looked for beside it, then under `$TPTP`.
    pub fn read(path: impl AsRef<Path>) -> Result<Problem, ReadError> {
        Problem::from_source(&Source::read(path.as_ref())?)
    }

    /// Reads `bytes` as if they were the file at `path`, which need not exist.
    pub fn parse(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Problem, ReadError> {
        Problem::from_source(&Source::new(path.as_ref(), bytes)?)
    }

    /// The path by which the problem was read.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Without a conjecture, the claim is that the axioms contradict each other.
    pub fn has_conjecture(&self) -> bool {
        self.conjecture.is_some()
    }

    /// Whether it means more than its formulas say, so that a model of them settles nothing.
    #[doc(hidden)]
    pub fn has_theory(&self) -> bool {
        self.has_theory
    }

    /// What a status line calls the problem in a file.
    #[doc(hidden)]
    pub fn name_of(path: &Path) -> String {
        match path.file_stem().unwrap_or(path.as_os_str()).to_string_lossy() {
            _ if path == Path::new("-") => "stdin".into(),
            stem => stem.replace(char::is_control, "?"),
        }
    }

    #[doc(hidden)]
    pub fn from_source(source: &Source) -> Result<Problem, ReadError> {
        let (parser, inputs) = with_large_stack(|| includes::read(source))?;
        let (mut store, has_theory) = (parser.store, parser.has_theory);
        let (conjectures, axioms): (Vec<_>, _) =
            inputs.into_iter().partition(|input| input.role == "conjecture");
        let conjecture = match conjectures.iter().map(|input| input.formula).collect::<Vec<_>>()[..]
        {
            [] => None,
            [only] => Some(only),
            ref several => Some(store.intern(Head::And, several)),
        };
        Ok(Problem {
            path: source.path.clone(),
            store,
            axioms,
            conjectures,
            conjecture,
            has_theory,
        })
    }

    #[doc(hidden)]
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Every assumption, negated conjectures included.
    #[doc(hidden)]
    pub fn axioms(&self) -> &[Input] {
        &self.axioms
    }

    #[doc(hidden)]
    pub fn conjectures(&self) -> &[Input] {
        &self.conjectures
    }

    /// The conjunction of the conjectures.
    #[doc(hidden)]
    pub fn conjecture(&self) -> Option<Id> {
        self.conjecture
    }
}
