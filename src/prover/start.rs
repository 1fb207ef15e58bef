//! Sets up the search that a strategy describes.

use super::slices::Task;
use super::strategy::Calculus;
use super::strategy::connection::{self, Guidance};
use crate::learn::{self, Content, Model};
use crate::lk::Builder;
use crate::premises::Ranking;
use crate::preprocess::ClauseSet;
use crate::search::Search;
use crate::search::connection::clausal::Clausal;
use crate::search::connection::deepening::{self, Deepening};
use crate::search::connection::guidance::{Guide, Guided};
use crate::search::connection::instances::{self, Instances};
use crate::search::connection::matrix::Matrix;
use crate::search::connection::mcts::{Advisor, MonteCarlo};
use crate::search::connection::nonclausal::Nonclausal;
use crate::search::connection::tableau::Tableau;
use crate::search::finite::{self, Finder};
use crate::search::saturation::{Saturation, Settings};

pub struct Starter<'a> {
    pub builder: &'a mut Builder,
    pub clauses: &'a ClauseSet,
    /// Made when it is first needed.
    pub content: &'a mut Option<Content>,
    pub model: &'a Model,
    pub task: &'a Task<'a>,
    pub ranking: &'a mut Option<Ranking>,
    pub seed: u64,
}

/// The ranking of the facts, which is made when it is first needed.
pub fn ranked<'a>(
    ranking: &'a mut Option<Ranking>,
    builder: &Builder,
    task: &Task,
    model: &Model,
) -> &'a Ranking {
    ranking
        .get_or_insert_with(|| Ranking::new(&builder.store, task.facts, model.ranker(), task.odds))
}

impl Starter<'_> {
    pub fn start(self, calculus: &Calculus) -> Box<dyn Search> {
        let (clauses, seed) = (&self.clauses.clauses, self.seed);
        match calculus {
            Calculus::Superposition(own) => {
                let settings = Settings { seed, ..own.settings };
                let search = Saturation::new(self.builder, clauses, settings, self.task.deadline);
                if !own.is_guided() {
                    return Box::new(search);
                }
                let ranking = ranked(self.ranking, self.builder, self.task, self.model);
                let (network, ancestry) =
                    (self.model.clause_network(), learn::ancestry(self.clauses, ranking));
                Box::new(search.guided(self.builder, network.clone(), ancestry))
            }
            &Calculus::Instantiation(connection::Instantiation {
                starts_from_goals,
                restart,
                ..
            }) => {
                let (tableau, settings) =
                    (self.tableau(false), instances::Settings { starts_from_goals, restart, seed });
                Box::new(Instances::new(
                    self.builder,
                    clauses,
                    tableau,
                    settings,
                    self.task.deadline,
                ))
            }
            Calculus::Finite => {
                let (store, settings) = (&self.builder.store, finite::Settings::variant(0));
                Box::new(Finder::of_facts(store, self.task.facts, settings, self.task.deadline))
            }
            Calculus::Nonclausal(own) => {
                let calculus = Nonclausal::new(own.beta_order);
                Box::new(Deepening::new(
                    self.tableau(false),
                    calculus,
                    self.counting(own.deepening),
                ))
            }
            Calculus::Clausal(own) => {
                let (tableau, settings) =
                    (self.tableau(own.shuffles), self.counting(own.deepening));
                match &own.guidance {
                    Some(guidance) => self.guided(tableau, guidance, settings),
                    None => Box::new(Deepening::new(tableau, Clausal, settings)),
                }
            }
        }
    }

    fn tableau(&self, shuffles: bool) -> Tableau {
        let mut order: Vec<usize> = (0..self.clauses.clauses.len()).collect();
        if shuffles {
            fastrand::Rng::with_seed(self.seed).shuffle(&mut order);
        }
        Tableau::new(Matrix::new(self.builder, &self.clauses.clauses, &order))
    }

    fn counting(&self, settings: deepening::Settings) -> deepening::Settings {
        deepening::Settings { counts_attempts: self.task.records_experience, ..settings }
    }

    fn guided(
        self,
        tableau: Tableau,
        guidance: &Guidance,
        settings: deepening::Settings,
    ) -> Box<dyn Search> {
        let content = self.content.get_or_insert_with(|| Content::new(self.builder, self.clauses));
        let ranking = ranked(self.ranking, self.builder, self.task, self.model);
        let odds = |fact| Some(ranking.premise(fact?)?.1);
        let odds: Vec<_> = self.clauses.facts().into_iter().map(odds).collect();
        let (matrix, &Guidance { threshold, step, .. }) = (&tableau.matrix, guidance);
        let knowledge = self.model.knowledge(content, &odds, matrix, threshold, step);
        let guided = Guided::new(Guide::new(knowledge));
        let Some(monte_carlo) = guidance.monte_carlo else {
            return Box::new(Deepening::new(tableau, guided, settings));
        };
        let advisor = Advisor::new(monte_carlo, guided, self.seed);
        match monte_carlo.iterations {
            Some(_) => Box::new(Deepening::new(tableau, advisor, settings)),
            None => Box::new(MonteCarlo::new(tableau, advisor, settings.starts_from_goals)),
        }
    }
}
