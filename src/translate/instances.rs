//! Unsatisfiable ground instances as LK.

use super::terms::Exporter;
use super::{Copy, Translation};
use crate::budget::Deadline;
use crate::lk::Builder;
use crate::lk::ground::{self, GroundClause};
use crate::preprocess::ClauseSet;
use crate::search::connection::instances::Instances;
use crate::shared::sat;

pub fn translate(
    builder: &mut Builder,
    clauses: &mut ClauseSet,
    search: &Instances,
    deadline: &Deadline,
) -> Option<Translation> {
    let all: Vec<_> = search.all().collect();
    let numbered: Vec<&[sat::SatLiteral]> = all.iter().map(|&(_, _, literals)| literals).collect();
    let mut exporter = Exporter::new(&search.tableau().matrix.terms, None);
    let mut copies = Vec::new();
    for (clause, values, _) in
        ground::core(&numbered, deadline)?.into_iter().map(|index| all[index])
    {
        let terms = exporter
            .values(builder, &clauses.clauses[clause].variables, |number| values[number].at(0));
        copies.push(Copy::new(builder, clauses, clause, terms));
    }
    let ground = |copy: &Copy| GroundClause {
        literals: copy.literals.clone(),
        closing: vec![copy.closing(builder, clauses)],
    };
    let ground: Vec<GroundClause> = copies.iter().map(ground).collect();
    let steps = ground::refute(builder, &[], &ground, deadline)?;
    Some(Translation { steps, copies, is_tableau: false })
}
