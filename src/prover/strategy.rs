//! The words of `--strategy`.

use std::fmt;
use std::str::FromStr;

use crate::preprocess::Form;
use crate::search::connection::deepening::Cut;
use crate::search::connection::mcts::{self, Expansion, Probability, Reward};
use crate::search::connection::nonclausal::BetaOrder;
use crate::search::saturation::{self, Precedence, Selection};

/// Standard clause form falls back on definitions where one disjunction would give more clauses.
const STANDARD_CLAUSE_LIMIT: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Calculus {
    Clausal,
    Nonclausal,
    Superposition,
}

/// One way to search, parsed from comma-separated words such as `clausal,conj,cut=rex`.
#[derive(Clone, Debug)]
pub struct Strategy {
    words: String,
    pub(super) calculus: Calculus,
    pub(super) form: Form,
    pub(super) starts_from_goals: bool,
    pub(super) cut: Cut,
    pub(super) keeps_idle_choices: bool,
    pub(super) depth_limit: u32,
    pub(super) beta_order: BetaOrder,
    pub(super) shuffles: bool,
    /// SInE's rounds and tolerance.
    pub(super) selection: Option<(u32, f64)>,
    /// With `sat`: the inferences between restarts.
    pub(super) sat: Option<u64>,
    pub(super) bayes: bool,
    /// The log-odds below which a clause costs more depth, and the fall that costs one more level.
    pub(super) surcharge: (f32, f32),
    pub(super) mcts: Option<mcts::Settings>,
    pub(super) saturation: saturation::Settings,
}

/// A strategy with a word that is unknown, or that does not fit the others.
#[derive(Clone, Debug)]
pub struct StrategyError(String);

impl fmt::Display for StrategyError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for StrategyError {}

impl fmt::Display for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.words)
    }
}

fn choice<T: Copy>(value: &str, options: &[(&str, T)]) -> Result<T, String> {
    let names = || options.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    let found = options.iter().find(|&&(name, _)| name == value);
    found.map(|&(_, option)| option).ok_or_else(|| format!("expected one of {}", names()))
}

fn number<T: FromStr + PartialOrd + fmt::Display>(
    value: &str,
    least: T,
    most: T,
) -> Result<T, String> {
    let parsed = value.parse().ok().filter(|number| *number >= least && *number <= most);
    parsed.ok_or_else(|| format!("expected a number from {least} to {most}"))
}

const MANY: u32 = 1_000_000_000;

impl FromStr for Strategy {
    type Err = StrategyError;

    fn from_str(text: &str) -> Result<Strategy, StrategyError> {
        let words: Vec<&str> = text.split(',').map(str::trim).collect();
        let calculi = [
            ("clausal", Calculus::Clausal),
            ("nonclausal", Calculus::Nonclausal),
            ("superposition", Calculus::Superposition),
        ];
        let refuse =
            |word: &str, reason| StrategyError(format!("strategy word `{word}`: {reason}"));
        let calculus = choice(words[0], &calculi)
            .map_err(|reason| refuse(words[0], reason + " to come first"))?;
        let has = |word| calculus == Calculus::Clausal && words.contains(&word);
        let mut strategy = Strategy {
            words: words.join(","),
            calculus,
            form: if calculus == Calculus::Nonclausal {
                Form::Nonclausal
            } else {
                Form::Clausal(STANDARD_CLAUSE_LIMIT)
            },
            starts_from_goals: false,
            cut: Cut::Never,
            keeps_idle_choices: false,
            depth_limit: u32::MAX,
            beta_order: BetaOrder::default(),
            shuffles: false,
            selection: None,
            sat: has("sat").then_some(1000),
            bayes: has("bayes") && !has("sat"),
            surcharge: (-2.0, 3.0),
            mcts: (has("mcts") && !has("sat")).then(mcts::Settings::default),
            saturation: saturation::Settings::default(),
        };
        let mut tolerance = None;
        for word in &words[1..] {
            let (name, value) =
                word.split_once('=').map_or((*word, None), |(name, value)| (name, Some(value)));
            strategy.set(name, value, &mut tolerance).map_err(|reason| refuse(word, reason))?;
        }
        match (&mut strategy.selection, tolerance) {
            (Some((_, own)), Some(tolerance)) => *own = tolerance,
            (None, Some(_)) => return Err(refuse("tolerance", "it needs `sine`".into())),
            _ => {}
        }
        Ok(strategy)
    }
}

impl Strategy {
    fn set(
        &mut self,
        name: &str,
        value: Option<&str>,
        tolerance: &mut Option<f64>,
    ) -> Result<(), String> {
        let is_connection = self.calculus != Calculus::Superposition;
        let deepens = is_connection && self.sat.is_none();
        match (name, value) {
            ("def", None) if self.form != Form::Nonclausal => self.form = Form::Clausal(1),
            ("def", Some(value)) if self.form != Form::Nonclausal => {
                self.form = Form::Clausal(number(value, 1, 10_000)?)
            }
            ("sine", Some(value)) => self.selection = Some((number(value, 1, MANY)?, 1.5)),
            ("tolerance", Some(value)) => *tolerance = Some(number(value, 1.0, 1000.0)?),
            ("conj", None) if is_connection => self.starts_from_goals = true,
            ("shuffle", None) if deepens && self.calculus == Calculus::Clausal => {
                self.shuffles = true
            }
            ("cut", None) if deepens => self.cut = Cut::Inclusive,
            ("cut", Some(value)) if deepens => {
                self.cut = choice(value, &[("rex", Cut::Exclusive), ("rei", Cut::Inclusive)])?
            }
            ("exhaustive", None) if deepens => self.keeps_idle_choices = true,
            ("depth", Some(value)) if deepens => self.depth_limit = number(value, 1, MANY)?,
            ("beta", Some(value)) if self.calculus == Calculus::Nonclausal => {
                self.beta_order = choice(
                    value,
                    &[("matrix", BetaOrder::Matrix), ("literal", BetaOrder::Literal)],
                )?;
            }
            ("sat", None) if self.sat.is_some() => {}
            ("restart", Some(value)) if self.sat.is_some() => {
                self.sat = Some(number(value, 1, MANY)?.into())
            }
            ("bayes", None) if self.bayes => {}
            ("threshold", Some(value)) if self.bayes || self.mcts.is_some() => {
                self.surcharge.0 = number(value, -100.0, 100.0)?
            }
            ("step", Some(value)) if self.bayes || self.mcts.is_some() => {
                self.surcharge.1 = number(value, 0.01, 100.0)?
            }
            ("mcts", None) if self.mcts.is_some() => {}
            (_, Some(value)) if self.mcts.is_some() => return self.set_monte_carlo(name, value),
            ("split", None) if !is_connection => self.saturation.splits = true,
            ("support", None) if !is_connection => self.saturation.needs_support = true,
            ("goal-terms", None) if !is_connection => {
                self.saturation.weights.favours_goal_terms = true
            }
            ("skip-variables", None) if !is_connection => {
                self.saturation.rewrites_from_variables = false
            }
            (_, Some(value)) if !is_connection => return self.set_superposition(name, value),
            _ => return Err(unfit()),
        }
        Ok(())
    }

    fn set_monte_carlo(&mut self, name: &str, value: &str) -> Result<(), String> {
        let settings = self.mcts.get_or_insert_default();
        match name {
            "probability" => {
                settings.probability = choice(
                    value,
                    &[
                        ("uniform", Probability::Uniform),
                        ("branches", Probability::OpenBranches),
                        ("bayes", Probability::BayesRank),
                    ],
                )?;
            }
            "reward" => {
                settings.reward = choice(
                    value,
                    &[
                        ("ratio", Reward::BranchRatio),
                        ("weight", Reward::BranchWeight),
                        ("closability", Reward::Closability),
                        ("random", Reward::Random),
                    ],
                )?;
            }
            "expansion" => {
                settings.expansion = choice(
                    value,
                    &[
                        ("first", Expansion::First),
                        ("branches", Expansion::FewestBranches),
                        ("depth", Expansion::LeastDepth),
                    ],
                )?;
            }
            "simulation" => settings.simulation_depth = number(value, 1, 10_000)?,
            "exploration" => settings.exploration = number(value, 0.0, 1000.0)?,
            "iterations" if value == "all" => settings.iterations = None,
            "iterations" => settings.iterations = Some(number(value, 0, 10_000)?),
            "advice" => settings.advice_room = number(value, 0, MANY)?,
            _ => return Err(unfit()),
        }
        Ok(())
    }

    fn set_superposition(&mut self, name: &str, value: &str) -> Result<(), String> {
        let settings = &mut self.saturation;
        match name {
            "select" => {
                settings.selection = choice(
                    value,
                    &[
                        ("largest", Selection::Largest),
                        ("smallest", Selection::Smallest),
                        ("rarest", Selection::Rarest),
                        ("ordered", Selection::UnlessMaximal),
                    ],
                )?;
            }
            "precedence" => {
                settings.precedence = choice(
                    value,
                    &[
                        ("rare", Precedence::Rare),
                        ("frequent", Precedence::Frequent),
                        ("arity", Precedence::Arity),
                    ],
                )?;
            }
            "relevant" => settings.shares[0] = number(value, 0, 100)?,
            "goals" => settings.shares[1] = number(value, 0, 100)?,
            "smallest" => settings.shares[2] = number(value, 0, 100)?,
            "oldest" => settings.shares[3] = number(value, 1, 100)?,
            "goal-weight" => settings.weights.goal_symbol = number(value, 1, 100)?,
            "variable-weight" => settings.weights.variable = number(value, 1, 100)?,
            "predicate-weight" => settings.weights.predicate = number(value, 0, 100)?,
            "literal-weight" => settings.weights.literal = number(value, 0, 100)?,
            "depth-weight" => settings.weights.depth = number(value, 0, 100)?,
            "distance-weight" => settings.weights.distance = Some(number(value, 1, 100)?),
            _ => return Err(unfit()),
        }
        Ok(())
    }

    /// Whether it cannot run without a model.
    pub(super) fn needs_model(&self) -> bool {
        self.bayes
            || self.mcts.is_some_and(|settings| settings.probability == Probability::BayesRank)
    }
}

fn unfit() -> String {
    "it is unknown, or does not go with the other words; `copcert prove --help` lists them".into()
}
