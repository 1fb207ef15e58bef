//! A finite interpretation: evaluating formulas in it, and showing it.

use std::collections::BTreeMap;

use copcert_checker::internal::spell;

use crate::budget::{Budget, Exhausted};
use crate::lk::{Head, Id, Sort, Store, SymbolId};

/// Entries of one symbol's table that are printed.
const SHOWN_ENTRIES: usize = 64;

/// The value of a symbol at some elements. A predicate has 1 for true; what is missing is 0.
pub type Tables = BTreeMap<(SymbolId, Vec<usize>), usize>;

pub struct Interpretation<'a> {
    pub store: &'a Store,
    pub size: usize,
    pub tables: Tables,
    pub budget: Budget,
}

impl Interpretation<'_> {
    pub fn value(&mut self, id: Id, bound: &mut Vec<usize>) -> Result<usize, Exhausted> {
        self.budget.spend(2)?;
        let (head, mut parts) = (self.store.head(id), Vec::new());
        for &part in self.store.parts(id) {
            if head.bound_sort().is_none() {
                parts.push(self.value(part, bound)?);
                continue;
            }
            for element in 0..self.size {
                bound.push(element);
                parts.push(self.value(part, bound)?);
                bound.pop();
            }
        }
        Ok(match head {
            Head::Bound(index, _) => bound[bound.len() - 1 - index as usize],
            Head::Variable(..) => 0,
            Head::Symbol(symbol) => self.tables.get(&(symbol, parts)).copied().unwrap_or(0),
            Head::Not => 1 - parts[0],
            Head::And | Head::Forall(_) => usize::from(!parts.contains(&0)),
            Head::Or | Head::Exists(_) => usize::from(parts.contains(&1)),
            Head::Implies => usize::from(parts[0] <= parts[1]),
            Head::Iff | Head::Equal => usize::from(parts[0] == parts[1]),
        })
    }

    pub fn describe(&self) -> String {
        let mut lines = BTreeMap::<SymbolId, Vec<String>>::new();
        for ((symbol, arguments), &value) in &self.tables {
            let declaration = self.store.signature.symbol(*symbol);
            let arguments: Vec<String> =
                arguments.iter().map(|element| format!("e{element}")).collect();
            let applied = spell(declaration)
                + &if arguments.is_empty() {
                    String::new()
                } else {
                    format!("({})", arguments.join(","))
                };
            lines.entry(*symbol).or_default().push(match declaration.result {
                Sort::BOOLEAN => format!("{}{applied}", if value == 1 { "" } else { "~ " }),
                _ => format!("{applied} = e{value}"),
            });
        }
        let line = |entries: &Vec<String>| {
            let more = if entries.len() > SHOWN_ENTRIES { ", ..." } else { "" };
            format!("\n    {}{more}", entries[..entries.len().min(SHOWN_ENTRIES)].join(", "))
        };
        format!(
            "a countermodel with elements e0 to e{}:{}",
            self.size - 1,
            lines.values().map(line).collect::<String>()
        )
    }
}
