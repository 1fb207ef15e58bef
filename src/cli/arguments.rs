//! The command line's grammar and help.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use copcert_exporters::ExportError;
use copcert_exporters::internal::{COQ, LEAN, is_value_name};

use crate::Strategy;

const EXIT_CODES: &str = "Exit codes:
  0  Theorem, Unsatisfiable, VerifiedGood;
     with disprove or --countermodel: CounterSatisfiable, Satisfiable, VerifiedGood
  1  CounterSatisfiable, Satisfiable, GaveUp, Timeout, ResourceOut, VerifiedBad, Unknown
  2  SyntaxError, InputError, Inappropriate, and usage errors
  3  Error: a fault in copcert";

/// Finds first-order proofs, has a small LK kernel check them, and exports them.
#[derive(Parser)]
#[command(name = "copcert", version, after_help = EXIT_CODES, max_term_width = 100)]
pub enum Command {
    /// Search for a proof of a TPTP problem or a HOL Light goal, and check it
    #[command(after_long_help = include_str!("strategy-words.txt"))]
    Prove(Prove),
    /// Search for a finite countermodel, and check it
    Disprove(Disprove),
    /// Check a certificate against its problem
    Check(Check),
    /// Check a certificate, and print its proof in another format
    Export(Export),
    /// Run exported scripts in a real HOL Light, Coq or Lean
    Replay(Replay),
    /// Rebuild another prover's TSTP proof, and check it
    Certify(Certify),
    /// Prove many problems, or certify many proofs, over all cores
    #[command(after_long_help = include_str!("strategy-words.txt"))]
    Batch(Batch),
    /// Count the results of one or more batches
    Summary {
        /// Folders that `batch` wrote
        #[arg(required = true, value_name = "DIR")]
        folders: Vec<PathBuf>,
    },
    /// Learn a model from the proofs of one or more batches
    Train {
        /// Folders that `batch` wrote
        #[arg(required = true, value_name = "DIR")]
        folders: Vec<PathBuf>,
        /// Where to write the model
        #[arg(long, value_name = "FILE")]
        model: PathBuf,
        /// Learn nothing that depends on the names of symbols, as for the built-in model
        #[arg(long)]
        anonymous: bool,
    },
    /// Prove many problems, train a model, and prove them again with it, in rounds
    Learn(Learn),
    /// Print the HOL Light tactic as one loadable file
    Tactic,
    /// Choose the lemmas for a goal that the HOL Light hammer sends on standard input
    #[command(hide = true)]
    Hammer {
        /// Print a network that is trained on the theorems, but for those of these files
        #[arg(long, num_args = 0.., value_name = "HELD_OUT")]
        train: Option<Vec<PathBuf>>,
        /// Threads that search; by default one for each core
        #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
        jobs: Option<u16>,
    },
    /// Print completions for a shell
    Completions {
        /// The shell that is to read them
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A numbered argument for people to read
    Text,
    /// A script for HOL Light
    HolLight,
    /// A file for Coq or Rocq
    Coq,
    /// A file for Lean 4
    Lean,
    /// A TSTP refutation
    Tstp,
    /// The LK proof as text
    Lk,
    /// One page that shows the proof
    Html,
    /// The connection tableau, or else the clause instances (only from copcert's own search)
    Tableau,
    /// The problem as one TPTP file, which copcert-check needs for a HOL Light goal
    Problem,
    /// What the HOL Light tactic reads
    #[value(hide = true)]
    TacticData,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum InputKind {
    /// FOF, CNF, TFF0 or TFF1
    Tptp,
    /// A HOL Light goal
    #[value(alias = "hol-light")]
    Hol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Prover {
    /// E
    Eprover,
    /// Vampire
    Vampire,
}

/// The word for a value on the command line.
pub fn word(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}

#[derive(Args)]
pub struct ProblemFile {
    /// A TPTP problem, or a HOL Light goal if it ends in .ml or .hl; - is standard input
    pub problem: PathBuf,
    /// What the problem is, whatever its name
    #[arg(long, value_name = "KIND")]
    pub input: Option<InputKind>,
}

#[derive(Args, Clone, Copy)]
pub struct Limits {
    /// Wall-clock seconds for all phases together [default: 10 to prove or disprove, 30 to certify, 300 to
    /// check or export]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Memory in MiB, beyond which the answer is ResourceOut; it binds the prover of --with too
    #[arg(long, value_name = "MIB", default_value_t = 4096, value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: u32,
}

impl Limits {
    pub fn bytes(&self) -> usize {
        usize::try_from(self.memory_limit).unwrap_or(usize::MAX).saturating_mul(1 << 20)
    }
}

#[derive(Args)]
pub struct SearchOptions {
    /// Search in one way, such as clausal,conj,cut=rex, and not by the default schedule; if
    /// repeated, the strategies take turns
    #[arg(long = "strategy", value_name = "WORDS")]
    pub strategies: Vec<Strategy>,
    /// Guide the search with a model from `copcert train`
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// Let this prover search, and certify its answer
    #[arg(long, value_name = "PROVER", conflicts_with_all = ["strategies", "model"])]
    pub with: Option<Prover>,
    /// For the strategies that make random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
}

#[derive(Args)]
pub struct Document {
    /// Print the proof in this format
    #[arg(long)]
    pub format: Option<Format>,
    /// Write just that document to a file, and not to standard output
    #[arg(long, value_name = "FILE", requires = "format")]
    pub output: Option<PathBuf>,
    /// The name of the theorem in a script or a text [default: from the problem]
    #[arg(long, requires = "format")]
    pub name: Option<String>,
    /// Leave the code that replays a HOL Light script to copcert.ml, which must be loaded first
    #[arg(long, requires = "format")]
    pub no_prelude: bool,
}

impl Document {
    /// Refuses a name that its format cannot take, before any time is spent on a proof.
    pub fn expect_valid_name(&self) -> Result<(), ExportError> {
        let is_valid = |name: &&String| match self.format {
            Some(Format::Coq) => COQ.can_name_theorem(name),
            Some(Format::Lean) => LEAN.can_name_theorem(name),
            Some(Format::Text) => true,
            _ => is_value_name(name),
        };
        let invalid = self.name.iter().find(|name| !is_valid(name));
        invalid.map_or(Ok(()), |name| Err(ExportError::InvalidName(name.clone())))
    }
}

#[derive(Args)]
pub struct Delivery {
    /// Write the certificate to a file
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    #[command(flatten)]
    pub document: Document,
    /// Print what the search did to standard error
    #[arg(long)]
    pub stats: bool,
    /// For batch: print a record as JSON, and write what the proof teaches to this file
    #[arg(long, hide = true)]
    pub record: Option<PathBuf>,
}

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub file: ProblemFile,
    #[command(flatten)]
    pub limits: Limits,
    /// Threads that share the schedule; with one, a run repeats exactly
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: u16,
    #[command(flatten)]
    pub search: SearchOptions,
    #[command(flatten)]
    pub delivery: Delivery,
}

#[derive(Args)]
#[command(mut_arg("certificate", |it| it.help("Write the countermodel to a file, as check --countermodel takes it")))]
#[command(mut_arg("format", |it| it.help("Print the countermodel as text, tstp or html").hide_possible_values(true)))]
#[command(mut_arg("name", |it| it.hide(true)), mut_arg("no_prelude", |it| it.hide(true)))]
pub struct Disprove {
    #[command(flatten)]
    pub file: ProblemFile,
    #[command(flatten)]
    pub limits: Limits,
    /// Threads, each of which searches in another way; with one, a run repeats exactly
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: u16,
    #[command(flatten)]
    pub delivery: Delivery,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub file: ProblemFile,
    /// A certificate from prove, certify or batch
    pub certificate: PathBuf,
    /// The certificate is a countermodel, from disprove or certify --countermodel
    #[arg(long)]
    pub countermodel: bool,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
#[command(mut_arg("format", |format| format.required(true)))]
pub struct Export {
    #[command(flatten)]
    pub check: Check,
    #[command(flatten)]
    pub document: Document,
}

#[derive(Args)]
pub struct Replay {
    /// Scripts for Coq (.v), Lean (.lean) or HOL Light (any other name)
    #[arg(required = true, value_name = "SCRIPT")]
    pub scripts: Vec<PathBuf>,
    /// Seconds for each script; the loading of HOL Light does not count
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    pub time_limit: Duration,
}

#[derive(Args)]
pub struct Certify {
    /// A prover's output with a TSTP refutation in it; - is standard input
    pub proof: PathBuf,
    /// The problem [default: the proof's "% Proof :" header, or else the file that its leaves name]
    #[arg(long, value_name = "FILE")]
    pub problem: Option<PathBuf>,
    /// Check every step, used or not, and the annotations that the ProoVer competition demands
    #[arg(long)]
    pub strict: bool,
    /// The file has a finite model, and not a proof
    #[arg(long, requires = "problem", conflicts_with = "strict")]
    pub countermodel: bool,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub delivery: Delivery,
}

#[derive(Args)]
pub struct Batch {
    /// Problems (.p, .tptp, .ml, .hl), proofs to certify (.s, .tstp, .proof), or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The folder for results and certificates; a batch that was stopped resumes from it
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Take only the files that this list names; a line is the end of a path, such as NAME.p
    #[arg(long, value_name = "FILE")]
    pub list: Option<PathBuf>,
    /// Do only part I of N, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Files to work on at once, each on one core [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub search: SearchOptions,
    /// What the problems are, whatever their names
    #[arg(long, value_name = "KIND")]
    pub input: Option<InputKind>,
    /// Also export each proof in this format
    #[arg(long)]
    pub format: Option<Format>,
    /// Print each result with its statistics to standard error
    #[arg(long)]
    pub stats: bool,
    /// For proofs: the folder in which NAME.p is the problem of NAME.s
    #[arg(long, value_name = "DIR")]
    pub problems: Option<PathBuf>,
    /// For proofs: as for certify
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
#[command(mut_arg("time_limit", |limit| limit.help("Wall-clock seconds for one problem in one round [default: 10]")))]
pub struct Learn {
    /// Problems (.p, .tptp, .ml, .hl), or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The folder for the rounds and for model.json; a run that was stopped resumes from it
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Take only the files that this list names; a line is the end of a path, such as NAME.p
    #[arg(long, value_name = "FILE")]
    pub list: Option<PathBuf>,
    /// How many rounds [default: 3, or as many as fit --total-time]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub rounds: Option<u32>,
    /// Start no problem after this time, and train on what has been proved
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub total_time: Option<Duration>,
    /// Problems to work on at once, each on one core [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub limits: Limits,
    /// Once there is a model, search in this way and not by the default schedule
    #[arg(long = "strategy", value_name = "WORDS")]
    pub strategies: Vec<Strategy>,
    /// Guide the first round with this model
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// For the strategies that make random choices; each round takes the next number
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// What the problems are, whatever their names
    #[arg(long, value_name = "KIND")]
    pub input: Option<InputKind>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0 && seconds <= 1e9);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a positive number of seconds, at most a billion".into())
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    numbers
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or_else(|| "expected I/N with I from 1 to N".into())
}
