//! Builds a [`Problem`] from sorts, terms and formulas.
//!
//! ```
//! use copcert::build::{Formula, Function, Predicate, ProblemBuilder, Sort, Variable};
//!
//! let person = Sort::new("person")?;
//! let socrates = Function::new("socrates", [], &person)?.apply([])?;
//! let mortal = Predicate::new("mortal", [&person])?;
//! let x = Variable::new("X", &person);
//!
//! let mut builder = ProblemBuilder::new();
//! builder.axiom("all_die", &Formula::forall([&x], mortal.apply([x.term()])?))?;
//! builder.conjecture("goal", &mortal.apply([socrates])?)?;
//! let problem = builder.build("socrates.p")?;
//! assert!(problem.has_conjecture());
//! # Ok::<(), copcert::build::BuildError>(())
//! ```
//!
//! Sorts, symbols, terms and formulas are values that belong to no one problem, and are cheap to
//! clone. The builder writes them as TPTP, and the trusted reader makes the problem of that text.
//! So what is proved is what [`ProblemBuilder::to_tptp`] shows.

mod error;
mod signature;
mod syntax;
mod text;

use std::path::Path;

use copcert_checker::Problem;
use copcert_checker::internal::{MAX_INPUT_BYTES, quote};
use indexmap::{IndexMap, IndexSet};

pub use error::{BuildError, BuildErrorKind};
pub use signature::{Function, Predicate, Sort, Variable};
use signature::{Symbol, expect_name};
pub use syntax::{Formula, Term};

/// Collects axioms and conjectures. It declares the sorts and symbols that they use.
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    sorts: IndexSet<Sort>,
    /// By name.
    symbols: IndexMap<String, Symbol>,
    /// What stands between the brackets of each TPTP statement.
    statements: Vec<String>,
    bytes: usize,
}

impl ProblemBuilder {
    /// A builder with no formula yet.
    pub fn new() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// Adds an assumption. It must have no free variable, and a name must stand for the same
    /// symbol as in the other formulas. After an error the builder is as it was.
    pub fn axiom(&mut self, name: &str, formula: &Formula) -> Result<&mut Self, BuildError> {
        self.add(name, "axiom", formula)
    }

    /// Adds a formula to prove, on the same conditions. Several mean their conjunction, and with
    /// none the claim is that the axioms contradict each other.
    pub fn conjecture(&mut self, name: &str, formula: &Formula) -> Result<&mut Self, BuildError> {
        self.add(name, "conjecture", formula)
    }

    fn add(&mut self, name: &str, role: &str, formula: &Formula) -> Result<&mut Self, BuildError> {
        expect_name(name)?;
        let locate = |error: BuildError| error.within(role, name);
        let room = (MAX_INPUT_BYTES as usize).saturating_sub(self.bytes);
        let written = text::write(formula, room).map_err(locate)?;
        let mut new = IndexMap::new();
        for &symbol in &written.symbols {
            let known = self.symbols.get(symbol.name());
            let first = known.unwrap_or_else(|| *new.entry(symbol.name()).or_insert(symbol));
            if first != symbol {
                let message = format!("one name has two types, {first} and {symbol}");
                return Err(locate(BuildError::new(BuildErrorKind::Conflict, message)));
            }
        }
        self.symbols.extend(new.into_iter().map(|(name, symbol)| (name.into(), symbol.clone())));
        let sorts = written.sorts.into_iter().filter(|sort| !sort.is_individual());
        self.sorts.extend(sorts.cloned());
        self.bytes += written.text.len();
        self.statements.push(format!("{}, {role}, {}", quote(name), written.text));
        Ok(self)
    }

    /// The problem as a TPTP file, against which `copcert-check` can check a certificate.
    /// It is FOF if the only sort is [`Sort::individual`], and TFF0 otherwise.
    pub fn to_tptp(&self) -> String {
        let is_typed = !self.sorts.is_empty();
        let sorts = self.sorts.iter().map(|sort| format!("{sort}: $tType"));
        let symbols = self.symbols.values().filter(|_| is_typed).map(Symbol::to_string);
        let typings = sorts.chain(symbols).enumerate();
        let typings = typings.map(|(index, typing)| format!("tff(type{index}, type, {typing}).\n"));
        let language = if is_typed { "tff" } else { "fof" };
        let statements = self.statements.iter().map(|text| format!("{language}({text}).\n"));
        typings.chain(statements).collect()
    }

    /// Makes the problem. Exports name it by `path`, which is neither read nor written.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<Problem, BuildError> {
        if self.statements.is_empty() {
            return Err(BuildError::new(BuildErrorKind::Empty, "the problem has no formula"));
        }
        // All that the reader can still object to is the size of the whole.
        Problem::parse(path, self.to_tptp().as_bytes())
            .map_err(|error| BuildError::new(BuildErrorKind::Limit, error.to_string()))
    }
}
