//! The strategies of superposition, and their words.

use super::words::{ClauseLimit, Taken, Word, choice, number, unfit};
use crate::search::saturation::{Precedence, Selection, Settings};

/// `superposition`: the given-clause loop.
#[derive(Clone, Debug, Default)]
pub struct Superposition {
    pub clause_limit: ClauseLimit,
    pub settings: Settings,
}

impl Superposition {
    pub fn set(&mut self, word: Word) -> Taken {
        let settings = &mut self.settings;
        match word {
            ("def", value) => self.clause_limit = ClauseLimit::parse(value)?,
            ("split", None) => settings.splits = true,
            ("support", None) => settings.needs_support = true,
            ("goal-terms", None) => settings.weights.favours_goal_terms = true,
            ("skip-variables", None) => settings.rewrites_from_variables = false,
            (name, Some(value)) => set_value(settings, name, value)?,
            _ => return unfit(),
        }
        Ok(())
    }
}

fn set_value(settings: &mut Settings, name: &str, value: &str) -> Taken {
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
        _ => return unfit(),
    }
    Ok(())
}
