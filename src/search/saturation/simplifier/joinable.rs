//! Whether rewriting joins the sides of an equation, however its variables are ordered.
//!
//! This is the test of Martin and Nipkow, with ordered constants for the variables. It leaves out
//! the cases in which two are equal, so it is a heuristic.

use crate::search::saturation::workspace::Workspace;
use crate::shared::{Literal, Term};

pub fn is_ground_joinable(
    space: &mut Workspace,
    equation: Literal,
    mut rewrite: impl FnMut(&mut Workspace, &mut [Literal]),
) -> bool {
    let mut variables = Vec::new();
    space.terms.each_variable(equation.atom, &mut |number| {
        variables.extend((!variables.contains(&number)).then_some(number))
    });
    let count = variables.len();
    (2..=space.placeholders.len()).contains(&count)
        && (0..(1..=count).product()).all(|mut permutation: usize| {
            let mut unused: Vec<Term> = space.placeholders[..count].to_vec();
            space.bindings.undo(0);
            for &variable in &variables {
                let index = permutation % unused.len();
                permutation /= unused.len();
                space.bindings.bind(variable as usize, unused.remove(index).at(0));
            }
            // As an inequality, each side may be rewritten at its root.
            let mut instance =
                [Literal { atom: space.copy(equation.atom.at(0)), is_positive: false, ..equation }];
            rewrite(space, &mut instance);
            let [left, right] = instance[0].sides(&space.terms);
            left == right
        })
}
