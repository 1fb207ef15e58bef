//! A closed tableau, clausal or nonclausal, as LK.
//!
//! Each literal with a subtableau becomes a cut. Where it is true, the subtableau goes on with it
//! on the path. Where it is false, its siblings go on with it as a lemma. Once every literal of a
//! copy is false, the clause's lemma closes the branch; so reductions and lemmata need no step.

use super::terms::Exporter;
use super::{Copy, Translation};
use crate::lk::{Builder, Side, Step};
use crate::preprocess::ClauseSet;
use crate::search::connection::matrix::NONE;
use crate::search::connection::tableau::Tableau;
use crate::shared::Term;

pub fn translate(builder: &mut Builder, clauses: &mut ClauseSet, tableau: &Tableau) -> Translation {
    let copies = copies(builder, clauses, tableau);
    let mut steps = Vec::new();
    // A copy, and how many of its children are done.
    let mut pending = vec![(0, 0)];
    while let Some((index, done)) = pending.pop() {
        let copy = &copies[index];
        let Some(&(position, child)) = copy.children.get(done) else {
            steps.push(copy.closing(builder, clauses));
            continue;
        };
        let (side, formula) = copy.literals[position];
        steps.push(Step::Cut(formula));
        let (if_true, if_false) = ((child, 0), (index, done + 1));
        pending.extend(if side == Side::Left { [if_true, if_false] } else { [if_false, if_true] });
    }
    Translation { steps, copies, is_tableau: true }
}

fn copies(builder: &mut Builder, clauses: &ClauseSet, tableau: &Tableau) -> Vec<Copy> {
    let mut exporter = Exporter::new(&tableau.matrix.terms, Some(&tableau.bindings));
    let mut copies: Vec<Copy> = Vec::new();
    for frame in &tableau.frames {
        let clause = tableau.matrix.clause(frame.clause).source;
        let value = |number| Term::variable(number as u32).at(frame.offset);
        let terms = exporter.values(builder, &clauses.clauses[clause].variables, value);
        let entry = (frame.entry != NONE).then(|| (frame.entry - frame.start) as usize);
        copies.push(Copy { entry, ..Copy::new(builder, clauses, clause, terms) });
    }
    // A frame comes after those of the literals that it may use as lemmata.
    let mut order: Vec<usize> = (1..tableau.frames.len()).collect();
    order.sort_by_key(|&index| tableau.frames[index].solved_end);
    for index in order {
        let parent = tableau.frames[index].parent;
        let position = parent.literal - tableau.frame(parent.frame).start;
        copies[parent.frame as usize].children.push((position as usize, index));
    }
    copies
}
