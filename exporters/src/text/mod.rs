//! The proof as an argument that a person can follow.
//!
//! An LK proof is not retold, since its shape is that of a search. Only its terms and equations
//! are kept ([`instances`]), and from those the theorem is proved again by natural deduction
//! ([`reasoner`]). That is cut down to lines ([`outline`]) and put in words ([`wording`]). It is
//! done with few and with many of the lemmas stated ([`lemmas`]), and the shortest text wins.

mod decisions;
mod deduce;
mod facts;
mod formulas;
mod instances;
mod keys;
mod knowledge;
mod lemmas;
mod material;
mod opening;
mod oracle;
mod outline;
mod plain;
mod reasoner;
mod symbols;
mod wording;

use std::collections::BTreeMap;

use copcert_checker::Problem;
use copcert_checker::internal::{Checked, quote};
use rustc_hash::FxHashMap;

use crate::ExportError;
use crate::notation::{Notation, printable};
use crate::notes::Naming;
use formulas::Formulas;
use lemmas::{Policy, Survey};

const NEVER: u64 = u64::MAX;
/// From one argument with no claims to a claim for each inference.
const POLICIES: [Policy; 5] = [
    Policy { shared_equation: 2, shared: NEVER, any: NEVER },
    Policy { shared_equation: NEVER, shared: NEVER, any: NEVER },
    Policy { shared_equation: 2, shared: 4, any: 40 },
    Policy { shared_equation: 2, shared: 2, any: 8 },
    Policy { shared_equation: 2, shared: 2, any: 2 },
];
/// In a long certificate, no claim is tried that would use axioms and claims more often than this.
const MAX_WEIGHT: u64 = 2_000;
/// The nodes and clauses that one attempt may visit, besides those for each LK step.
const WORK: usize = 2_000_000;
const WORK_PER_STEP: usize = 400;
/// A certificate with more steps gets the first argument that explains everything.
const MAX_COMPARED_STEPS: usize = 20_000;

/// How many more rows are as hard to read as an indirect proof or a new function.
const HURDLE_ROWS: usize = 4;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// By its position among those of the theorem.
    Axiom(usize),
    Line(usize),
    /// The lines at which they start.
    Cases(Vec<usize>),
    Logic,
    Distinct,
    /// The line follows from its other reasons, but only the LK proof says how.
    Certificate,
}

pub struct Line {
    pub depth: usize,
    pub number: Option<usize>,
    pub text: String,
    pub reasons: Vec<Reason>,
    /// The LK steps on its formulas, each as a lemma and a position in it.
    pub steps: Vec<(usize, usize)>,
}

pub struct Argument {
    pub name: String,
    /// Those that are cited, each with its name and its formula.
    pub axioms: BTreeMap<usize, (String, String)>,
    pub statement: String,
    pub lines: Vec<Line>,
}

impl Argument {
    pub fn new(checked: &Checked, name: Option<&str>) -> Result<Argument, ExportError> {
        let (naming, survey) = (Naming::new(checked), Survey::new(checked));
        let steps: usize = checked.lemmas.iter().map(|lemma| lemma.steps.len()).sum();
        let attempt = |is_stated, work, allowance| {
            let formulas = &mut Formulas::new(checked, &naming)?;
            let deduced = deduce::deduce(formulas, &survey, is_stated, work);
            let outline = outline::outline(formulas, &deduced.deduction);
            let mut notation = Notation::new(&checked.store);
            for symbol in checked.extensions.iter().map(|(extension, _)| extension.symbol) {
                notation.rename(symbol, naming.symbol(symbol).unwrap_or("w"));
            }
            notation.allowance = allowance;
            let lines = wording::lines(formulas, &deduced, &outline, &mut notation)?;
            notation.allowance = crate::MAX_SYMBOLS;
            Argument::of(formulas, &mut notation, name, lines)
        };
        let is_long = steps > MAX_COMPARED_STEPS;
        let (mut tried, mut best) = (Vec::new(), None::<((usize, usize), Argument)>);
        for (position, &policy) in POLICIES.iter().enumerate() {
            let (is_stated, weight) = survey.select(checked, policy);
            let is_done = best.as_ref().is_some_and(|((gaps, _), _)| *gaps == 0);
            if tried.contains(&is_stated)
                || is_long && weight > MAX_WEIGHT && position + 1 < POLICIES.len()
                || is_long && is_done
            {
                continue;
            }
            tried.push(is_stated.clone());
            let rows = best.as_ref().filter(|_| is_done).map(|((_, rows), _)| *rows as u64);
            let allowance =
                rows.map_or(crate::MAX_SYMBOLS, |rows| rows * crate::layout::WIDTH as u64);
            if let Ok(argument) = attempt(is_stated, WORK + steps * WORK_PER_STEP, allowance) {
                let cost = argument.cost();
                best = best.filter(|(least, _)| *least <= cost).or(Some((cost, argument)));
            }
        }
        let unexplained = || attempt(vec![false; checked.lemmas.len()], 0, crate::MAX_SYMBOLS);
        best.map_or_else(unexplained, |(_, argument)| Ok(argument))
    }

    /// How much is left unexplained, and then how much there is to read.
    fn cost(&self) -> (usize, usize) {
        let is_gap = |line: &&Line| line.reasons.contains(&Reason::Certificate);
        let gaps = self.lines.iter().filter(is_gap).count();
        // One gap that is the whole proof is worse than many small ones.
        let gaps = if self.lines.last().iter().any(is_gap) { usize::MAX } else { gaps };
        let count = |start| self.lines.iter().filter(|line| line.text.starts_with(start)).count();
        let hurdles = count("Suppose") + count("Let") + count("For all");
        (gaps, self.plain().lines().count() + HURDLE_ROWS * hurdles)
    }

    fn of(
        formulas: &Formulas,
        notation: &mut Notation,
        name: Option<&str>,
        lines: Vec<Line>,
    ) -> Result<Argument, ExportError> {
        let checked = formulas.checked;
        let mut axioms = BTreeMap::new();
        for reason in lines.iter().flat_map(|line| &line.reasons) {
            if let Reason::Axiom(axiom) = *reason {
                axioms.insert(axiom, Default::default());
            }
        }
        // Several axioms may have one name.
        let mut namesakes = FxHashMap::<&str, usize>::default();
        for (&axiom, entry) in &mut axioms {
            let input = &checked.axioms[axiom];
            let count = namesakes.entry(&input.name).or_default();
            *count += 1;
            let suffix = if *count > 1 { format!("#{count}") } else { String::new() };
            *entry = (label(&input.name) + &suffix, notation.show(&formulas.store, input.formula)?);
        }
        let name = match (name, &checked.conjectures[..]) {
            (Some(name), _) => word(name),
            (_, [only]) => word(&only.name),
            _ => word(&Problem::name_of(&checked.path)),
        };
        let statement = match checked.conjecture {
            Some(conjecture) => notation.show(&formulas.store, conjecture)?,
            None => "the axioms contradict each other.".into(),
        };
        Ok(Argument { name, axioms, statement, lines })
    }
}

fn label(name: &str) -> String {
    printable(&quote(name))
}

/// The name of the theorem, which needs no quotes for a capital.
fn word(name: &str) -> String {
    let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || "_+-.".contains(it));
    if is_plain && !name.is_empty() { name.into() } else { label(name) }
}
