//! The Knuth-Bendix order and the lexicographic path order, on terms without their erased arguments.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::shared::{Scale, Term, Terms};

pub struct Order {
    /// By functor; no two are equal.
    ranks: Vec<u32>,
    is_path_order: bool,
    balance: Vec<i32>,
    pub work: u64,
}

impl Order {
    pub fn new(ranks: Vec<u32>, is_path_order: bool) -> Order {
        Order { ranks, is_path_order, balance: Vec::new(), work: 0 }
    }

    pub fn rank(&self, terms: &Terms, application: Term) -> u32 {
        self.ranks[terms.functor(application) as usize]
    }

    pub fn compare(&mut self, terms: &Terms, first: Term, second: Term) -> Option<Ordering> {
        if first == second {
            Some(Equal)
        } else if !self.is_path_order {
            self.compare_weights(terms, first, second)
        } else if self.exceeds(terms, first, second) {
            Some(Greater)
        } else {
            self.exceeds(terms, second, first).then_some(Less)
        }
    }

    pub fn is_greater(&mut self, terms: &Terms, first: Term, second: Term) -> bool {
        if self.is_path_order {
            return self.exceeds(terms, first, second);
        }
        terms.weight(first, Scale::Order) >= terms.weight(second, Scale::Order)
            && self.compare(terms, first, second) == Some(Greater)
    }

    /// The terms differ.
    fn compare_weights(&mut self, terms: &Terms, first: Term, second: Term) -> Option<Ordering> {
        self.work += 1;
        let by_weight = terms.weight(first, Scale::Order).cmp(&terms.weight(second, Scale::Order));
        let tentative = match (by_weight, first.as_variable().or(second.as_variable())) {
            (Equal, Some(_)) => return None,
            (Equal, None) if terms.functor(first) == terms.functor(second) => {
                let (left, right) =
                    terms.shown(first).zip(terms.shown(second)).find(|(a, b)| a != b)?;
                self.compare_weights(terms, left, right)?
            }
            (Equal, None) => self.rank(terms, first).cmp(&self.rank(terms, second)),
            _ => by_weight,
        };
        let (greater, smaller) = if tentative == Less { (second, first) } else { (first, second) };
        self.has_variables_of(terms, greater, smaller).then_some(tentative)
    }

    fn has_variables_of(&mut self, terms: &Terms, greater: Term, smaller: Term) -> bool {
        if terms.is_ground(smaller) {
            return true;
        }
        self.balance.clear();
        self.count(terms, greater, 1);
        self.count(terms, smaller, -1);
        self.balance.iter().all(|&surplus| surplus >= 0)
    }

    fn count(&mut self, terms: &Terms, term: Term, step: i32) {
        if let Some(number) = term.as_variable() {
            if self.balance.len() <= number as usize {
                self.balance.resize(number as usize + 1, 0);
            }
            self.balance[number as usize] += step;
        } else if !terms.is_ground(term) {
            self.work += 1;
            terms.shown(term).for_each(|argument| self.count(terms, argument, step));
        }
    }

    /// The path order, in Löchner's form that takes polynomial time.
    fn exceeds(&mut self, terms: &Terms, first: Term, second: Term) -> bool {
        self.work += 1;
        if first == second
            || first.as_variable().is_some()
            || terms.is_ground(first) && !terms.is_ground(second)
        {
            return false;
        }
        let (mut own, mut holds) = (terms.shown(first), true);
        if second.as_variable().is_none() && self.rank(terms, first) >= self.rank(terms, second) {
            let mut others = terms.shown(second);
            if terms.functor(first) == terms.functor(second) {
                let Some((left, right)) = own.by_ref().zip(others.by_ref()).find(|(a, b)| a != b)
                else {
                    return false;
                };
                holds = self.exceeds(terms, left, right);
            }
            if holds {
                return others.all(|other| self.exceeds(terms, first, other));
            }
        }
        own.any(|argument| argument == second || self.exceeds(terms, argument, second))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::Weighing;
    use crate::shared::random::{Random, VARIABLES};

    #[test]
    fn each_is_a_simplification_order_that_is_total_on_ground_terms() {
        check(false, [1; 6]);
        check(false, [2, 1, 5, 1, 3, 2]);
        check(true, [1; 6]);
    }

    fn check(is_path_order: bool, weights: [u32; 6]) {
        let (mut random, mut order, mut ordered) =
            (Random::new(0), Order::new(vec![1, 0, 4, 2, 5, 3], is_path_order), 0);
        let weighings = weights.map(|weight| Weighing { weights: [weight, 1], erased: 0 });
        random.terms.set_weights(weighings.into(), [1, 1], |_| None);
        for _ in 0..20_000 {
            let [s, t, u] = [(); 3].map(|()| random.term(2, VARIABLES));
            let (open, ground) = (random.substitution(VARIABLES), random.substitution(0));
            let instances =
                [open, ground].map(|values| [s, t].map(|term| random.substitute(term, &values)));
            let contexts =
                [[s, u], [t, u], [u, s], [u, t]].map(|pair| random.terms.apply(4, &pair));
            let mut compare = |first, second| order.compare(&random.terms, first, second);
            let verdict = compare(s, t);
            assert_eq!(verdict, compare(t, s).map(Ordering::reverse));
            assert_eq!(verdict == Some(Equal), s == t);
            assert_eq!(compare(contexts[0], s), Some(Greater));
            assert!(compare(instances[1][0], instances[1][1]).is_some());
            if verdict == Some(Greater) {
                let pairs = [
                    instances[0],
                    instances[1],
                    [contexts[0], contexts[1]],
                    [contexts[2], contexts[3]],
                ];
                assert!(
                    pairs
                        .into_iter()
                        .all(|[first, second]| compare(first, second) == Some(Greater))
                );
                assert!(compare(t, u) != Some(Greater) || compare(s, u) == Some(Greater));
                ordered += 1;
            }
            assert_eq!(order.is_greater(&random.terms, s, t), verdict == Some(Greater));
        }
        assert!(ordered > 3_000, "{ordered}");
    }
}
