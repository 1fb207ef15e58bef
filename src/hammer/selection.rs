//! Ranks the theorems of a session for a goal: as lemmas, and as precedents whose proofs may fit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::Lemma;
use super::features::describe;
use super::learnt::LEARNT;
use super::matching::{Fit, Parts};
use super::request::{Request, Theorem};
use super::sources::Sources;
use super::term::{EQUAL, Term, Types};
use crate::premises::{Library, Premise, Survey, best_first};
use crate::shared::network::{Feature, bucket, feature};

/// A larger theorem would slow every search down, and hardly help one.
const MAX_LEMMA_SIZE: usize = 600;

/// The theorems of a session, by position.
pub struct Catalogue {
    pub sources: Sources,
    pub premises: Vec<Premise>,
    /// Whether it can be a lemma of a first-order proof.
    is_usable: Vec<bool>,
    successes: Vec<(Premise, Vec<usize>)>,
}

/// A theorem of pure logic tells a search nothing, unless it is about equal functions.
fn says_something(types: &Types, statement: &Term, premise: &Premise) -> bool {
    let mut equates_functions = false;
    if premise.symbols.is_empty() {
        statement.each(&mut |part| {
            let side = part.arguments.first().filter(|_| part.head == EQUAL);
            equates_functions |= side.is_some_and(|side| types.split(types.of(side)).is_some());
        });
    }
    equates_functions || !premise.symbols.is_empty()
}

impl Catalogue {
    pub fn new(request: &Request) -> Catalogue {
        let (types, theorems) = (&request.types, request.theorems.iter().zip(0..));
        let positions: FxHashMap<&str, usize> =
            theorems.clone().map(|(theorem, position)| (theorem.name.as_str(), position)).collect();
        let premises: Vec<Premise> =
            theorems.clone().map(|(own, at)| describe(types, &[&own.statement], at)).collect();
        let successes = request.successes.iter().map(|(goal, names)| {
            let used = names.iter().filter_map(|name| positions.get(name.as_str()).copied());
            (describe(types, &[goal], usize::MAX), used.collect())
        });
        let sources = Sources::new(request, &positions);
        // Of theorems that say the same, the first serves.
        let mut statements = FxHashSet::default();
        let is_usable = theorems.map(|(own, at)| {
            own.statement.size() <= MAX_LEMMA_SIZE
                && says_something(types, &own.statement, &premises[at])
                && own.name != super::COMPREHENSION_LEMMA
                && !sources.pending.contains(&at)
                && statements.insert(&own.statement)
        });
        let (is_usable, successes) = (is_usable.collect(), successes.collect());
        Catalogue { sources, premises, is_usable, successes }
    }

    /// Of the first so many theorems.
    pub fn library(&self, count: usize) -> Library {
        // A goal that is like a theorem may follow from it.
        let own = |at| (&self.premises[at], [self.sources.dependencies(at), &[at]].concat());
        let successes = self.successes.iter().filter(|_| count == self.premises.len());
        let successes = successes.map(|(goal, used)| (goal, used.clone()));
        Library::new(&self.premises[..count], &Vec::from_iter((0..count).map(own).chain(successes)))
    }

    /// Of as many theorems as there are fits.
    pub fn rank(&self, survey: &Survey, fits: &[Fit]) -> Ranking {
        let odds = (0..fits.len()).map(|at| LEARNT.lemmas.score(&features(survey, at, fits[at])));
        let odds: Vec<f32> = odds.collect();
        let mut order = best_first(&odds);
        order.retain(|&at| self.is_usable[at]);
        let rewrites = order.iter().copied().filter(|&at| fits[at].left > 0);
        Ranking {
            lemmas: order.iter().map(|&at| (at, odds[at])).collect(),
            definitions: rewrites.clone().filter(|&at| survey.definition(at).is_some()).collect(),
            rewrites: rewrites.collect(),
            precedents: best_first(&Vec::from_iter((0..fits.len()).map(|at| survey.likeness(at)))),
        }
    }
}

pub fn fits(theorems: &[Theorem], terms: &[&Term]) -> Vec<Fit> {
    let parts = Parts::new(terms);
    theorems.iter().map(|theorem| parts.fit(&theorem.statement)).collect()
}

pub fn features(survey: &Survey, position: usize, fit: Fit) -> Vec<Feature> {
    let level = |constants: u32| bucket(constants).min(6);
    let [met, unmet] = fit.conditions.map(|count| count.min(3));
    let own = [
        feature([40, level(fit.left), fit.right.min(1)]),
        feature([41, level(fit.right), fit.left.min(1)]),
        feature([42, level(fit.conclusion)]),
        feature([43, level(fit.fact)]),
        feature([44, met, unmet]),
    ];
    survey.features(position).chain(own).collect()
}

/// What the theorems are to a goal. Each list has the best first.
pub struct Ranking {
    pub lemmas: Vec<Lemma>,
    /// The lemmas that rewrite a part of the goal, and of those the ones that define a constant.
    pub rewrites: Vec<usize>,
    pub definitions: Vec<usize>,
    pub precedents: Vec<usize>,
}

pub struct Selector {
    pub catalogue: Catalogue,
    library: Library,
}

impl Selector {
    pub fn new(request: &Request) -> Selector {
        let catalogue = Catalogue::new(request);
        Selector { library: catalogue.library(request.theorems.len()), catalogue }
    }

    pub fn rank(&self, request: &Request, terms: &[&Term]) -> Ranking {
        let premises = Vec::from_iter(&self.catalogue.premises);
        let survey = self.library.survey(&describe(&request.types, terms, 0), &premises);
        self.catalogue.rank(&survey, &fits(&request.theorems, terms))
    }
}
