//! Makes `learnt.json` anew. Each theorem is a goal for the theorems before it, and is tried with what
//! has been learnt so far. Where that fails, the lemmas that its own proof names help out.

use std::path::PathBuf;

use super::attempt::{Lemma, Step, Used, attempt};
use super::learnt::Learnt;
use super::request::Request;
use super::selection::{Catalogue, features, fits};
use crate::shared::network::{Example, Loss, Network, Recipe};
use crate::{Model, Options};

const RECIPE: Recipe =
    Recipe { loss: Loss::Odds, epochs: 8, rate: 0.3, dropout: 0.05, least_groups: 2 };
/// A proof that names more is not of the kind that a hammer finds.
const MAX_LEMMAS: usize = 20;
const MAX_GOALS: usize = 3_200;
/// One unused theorem in so many stands for the rest, unless it is among the best.
const SAMPLING: u32 = 60;
const BEST: usize = 160;
/// The named lemmas get so many others beside them.
const COMPANY: usize = 24;
const WORK: u64 = 1_500;

fn proof(request: &Request, goal: usize, ranked: &[Lemma], named: &[usize]) -> Option<Used> {
    let step = Step { work: WORK, ..Step::new(goal % Step::count()) };
    let with = |lemmas: &[Lemma], step| {
        let options = Options { records_experience: true, ..Options::default() };
        attempt(request, &request.theorems[goal].statement.fixed(), lemmas, step, options)
    };
    with(ranked, Step { lemmas: step.lemmas.clamp(32, 96), ..step }).or_else(|| {
        let own =
            ranked.iter().zip(0..).filter(|((at, _), rank)| *rank < COMPANY || named.contains(at));
        with(&Vec::from_iter(own.map(|(&lemma, _)| lemma)), Step { lemmas: usize::MAX, ..step })
    })
}

/// The theorems of files whose paths end in one of `held_out` are lemmas, but no goals.
pub fn learn(request: &Request, held_out: &[PathBuf]) -> Learnt {
    let (catalogue, mut random) = (Catalogue::new(request), fastrand::Rng::with_seed(0));
    let is_goal = |&at: &usize| {
        let path = request.files.get(&request.theorems[at].place.0);
        (1..=MAX_LEMMAS).contains(&catalogue.sources.dependencies(at).len())
            && !held_out.iter().any(|end| path.is_some_and(|path| path.ends_with(end)))
    };
    let (mut groups, mut experiences) = (Vec::new(), Vec::new());
    let premises = Vec::from_iter(&catalogue.premises);
    for goal in random.choose_multiple((0..premises.len()).filter(is_goal), MAX_GOALS) {
        let (library, named) = (catalogue.library(goal), catalogue.sources.dependencies(goal));
        let survey = library.survey(premises[goal], &premises[..goal]);
        let fits = fits(&request.theorems[..goal], &[&request.theorems[goal].statement]);
        let ranked = catalogue.rank(&survey, &fits).lemmas;
        let mut used = named.to_vec();
        if let Some(proof) = proof(request, goal, &ranked, named) {
            used.extend(proof.lemmas.iter().map(|&(at, _)| at));
            experiences.extend(proof.experience);
        }
        let example = |(rank, &(at, _)): (usize, &Lemma)| {
            let is_used = used.contains(&at);
            let weight = if is_used || rank < BEST { 1 } else { SAMPLING };
            let features = (random.u32(..weight) == 0).then(|| features(&survey, at, fits[at]))?;
            Some(Example { features, is_used, weight: weight as f32 })
        };
        groups.push(ranked.iter().enumerate().filter_map(example).collect());
    }
    let clauses = Model::train_for_known_odds(&experiences).into();
    Learnt { lemmas: Network::default().trained(groups, RECIPE), clauses }
}
