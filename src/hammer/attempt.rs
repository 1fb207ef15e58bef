//! One try at a goal: some lemmas at some types, as a first-order problem for one strategy.

use copcert_checker::Problem;

use super::encoding::{self, Origin};
use super::instances;
use super::learnt::LEARNT;
use super::request::Request;
use super::term::Term;
use crate::Experience;
use crate::prover::{Options, prove};

/// Each line has a number of lemmas, a quota of type instances, thousands of units of work, and a
/// strategy. After the last they repeat, with more work.
const SCHEDULE: &str = include_str!("schedule.txt");
const GROWTH: u64 = 4;

#[derive(Clone, Copy)]
pub struct Step {
    pub lemmas: usize,
    pub quota: usize,
    pub work: u64,
    pub words: &'static str,
}

impl Step {
    pub fn count() -> usize {
        SCHEDULE.lines().count()
    }

    pub fn new(number: usize) -> Step {
        let line = SCHEDULE.lines().nth(number % Step::count()).unwrap_or_default();
        let fields: Vec<&str> = line.split_whitespace().collect();
        let value = |at: usize| fields[at].parse::<usize>().expect("the schedule is valid");
        let factor = GROWTH.pow((number / Step::count()).min(8) as u32);
        Step { lemmas: value(0), quota: value(1), work: value(2) as u64 * factor, words: fields[3] }
    }
}

/// A theorem's position, with the log-odds that a proof uses it.
pub type Lemma = (usize, f32);

#[derive(Clone)]
pub struct Used {
    pub lemmas: Vec<Lemma>,
    pub opens_comprehension: bool,
    /// If it was asked for; with the odds of the problem's axioms.
    pub experience: Option<(Experience, Vec<f32>)>,
}

/// It takes as many of the lemmas as the step asks for.
pub fn attempt(
    request: &Request,
    goal: &Term,
    lemmas: &[Lemma],
    step: Step,
    mut options: Options,
) -> Option<Used> {
    let (lemmas, mut types) = (&lemmas[..step.lemmas.min(lemmas.len())], request.types.clone());
    let statements = lemmas.iter().map(|&(lemma, _)| &request.theorems[lemma].statement);
    let instances = instances::choose(&mut types, goal, &Vec::from_iter(statements), step.quota);
    let (text, origins) = encoding::problem(types, goal, &instances);
    // The reader refuses only what is past its limits.
    let problem = Problem::parse("goal", text.as_bytes()).ok()?;
    let origin = |name: &str| Some(origins[name.strip_prefix('f')?.parse::<usize>().ok()?]);
    let odds = problem.axioms().iter().map(|axiom| match origin(&axiom.name) {
        Some(Origin::Lemma(at)) => lemmas[at].1 + 1.0,
        _ => 0.0,
    });
    let strategy = format!("{},work={}", step.words, step.work).parse();
    options.strategies = vec![strategy.expect("the schedule is valid")];
    (options.odds_of_axioms, options.model) = (odds.collect(), Some(LEARNT.clauses.clone()));
    let proof = prove(&problem, &options).ok()?.proof?;
    let used: Vec<Origin> = proof.theorem().axiom_names().filter_map(origin).collect();
    let lemmas = lemmas.iter().zip(0..).filter(|(_, at)| used.contains(&Origin::Lemma(*at)));
    Some(Used {
        lemmas: lemmas.map(|(&lemma, _)| lemma).collect(),
        opens_comprehension: used.contains(&Origin::Comprehension),
        experience: proof.experience.map(|experience| (experience, options.odds_of_axioms)),
    })
}
