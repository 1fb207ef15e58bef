//! Which parts of a lemma fit parts of a goal. Types, and whether a variable repeats, are ignored.

use rustc_hash::FxHashMap;

use super::term::{AND, EQUAL, FORALL, Head, IMPLIES, NOT, Term};

/// For each kind of part, the most constants in one that fits.
#[derive(Clone, Copy, Default)]
pub struct Fit {
    /// The sides of the equations and equivalences that it concludes.
    pub left: u32,
    pub right: u32,
    /// Its conclusions as a whole, against the goal's conclusion and against all of the goal.
    pub conclusion: u32,
    pub fact: u32,
    /// How many of its conditions fit, and how many do not.
    pub conditions: [u32; 2],
}

/// Calls `visit` with each conjunct, and with whether it is a condition.
fn conjuncts<'a>(term: &'a Term, is_condition: bool, visit: &mut impl FnMut(&'a Term, bool)) {
    match (&term.head, &term.arguments[..]) {
        (&AND, parts) => parts.iter().for_each(|part| conjuncts(part, is_condition, visit)),
        (&IMPLIES, [condition, rest]) if !is_condition => {
            conjuncts(condition, true, visit);
            conjuncts(rest, false, visit);
        }
        (&FORALL, [Term { head: Head::Lambda(parts), .. }]) if !is_condition => {
            conjuncts(&parts[1], false, visit)
        }
        (&NOT, [body]) => visit(body, is_condition),
        _ => visit(term, is_condition),
    }
}

/// The number of the pattern's constants, if it fits.
fn fit(pattern: &Term, term: &Term) -> Option<u32> {
    let own = match (&pattern.head, &term.head) {
        (Head::Variable(_), _) => return Some(0),
        (Head::Lambda(first), Head::Lambda(second)) => fit(&first[1], &second[1])?,
        (Head::Lambda(_), _) => return Some(0),
        (first, second) if first == second && pattern.arguments.len() <= term.arguments.len() => {
            u32::from(!pattern.is_logical())
        }
        _ => return None,
    };
    let parts = pattern.arguments.iter().zip(&term.arguments);
    Some(own + parts.map(|(pattern, term)| fit(pattern, term)).sum::<Option<u32>>()?)
}

/// The parts of some goals by their heads, each with whether it is in a conclusion.
pub struct Parts<'a>(FxHashMap<&'a Head, Vec<(&'a Term, bool)>>);

/// So that a huge goal does not make ranking slow.
const MAX_PARTS_WITH_A_HEAD: usize = 32;

impl<'a> Parts<'a> {
    pub fn new(goals: &[&'a Term]) -> Parts<'a> {
        let mut parts = FxHashMap::<_, Vec<_>>::default();
        for goal in goals {
            conjuncts(goal, false, &mut |conjunct, is_condition| {
                conjunct.each(&mut |part| {
                    if matches!(part.head, Head::Constant(_) | Head::Numeral(_)) {
                        let (own, new) =
                            (parts.entry(&part.head).or_default(), (part, !is_condition));
                        own.extend(
                            (own.len() < MAX_PARTS_WITH_A_HEAD && !own.contains(&new))
                                .then_some(new),
                        );
                    }
                })
            });
        }
        Parts(parts)
    }

    fn best(&self, pattern: &Term, is_conclusion: bool) -> u32 {
        let is_constant = matches!(pattern.head, Head::Constant(_) | Head::Numeral(_));
        let parts = is_constant.then(|| self.0.get(&pattern.head)).flatten().into_iter().flatten();
        let parts = parts.filter(|(_, own)| *own || !is_conclusion);
        parts.filter_map(|(part, _)| fit(pattern, part)).max().unwrap_or(0)
    }

    pub fn fit(&self, lemma: &Term) -> Fit {
        let mut own = Fit::default();
        conjuncts(lemma, false, &mut |part, is_condition| {
            let whole = self.best(part, false);
            if is_condition {
                own.conditions[usize::from(whole == 0)] += 1;
                return;
            }
            own.fact = own.fact.max(whole);
            own.conclusion = own.conclusion.max(if whole > 0 { self.best(part, true) } else { 0 });
            if let (&EQUAL, [left, right]) = (&part.head, &part.arguments[..]) {
                own.left = own.left.max(self.best(left, false));
                own.right = own.right.max(self.best(right, false));
            }
        });
        own
    }
}
