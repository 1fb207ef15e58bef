//! The Knuth-Bendix order in which every symbol weighs one.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use crate::shared::{Term, Terms};

pub struct Order {
    /// By functor; no two are equal.
    precedence: Vec<u32>,
    balance: Vec<i32>,
}

impl Order {
    pub fn new(precedence: Vec<u32>) -> Order {
        Order { precedence, balance: Vec::new() }
    }

    pub fn compare(&mut self, terms: &Terms, first: Term, second: Term) -> Option<Ordering> {
        if first == second {
            return Some(Equal);
        }
        let by_size = terms.size(first).cmp(&terms.size(second));
        let tentative = match (by_size, first.as_variable().or(second.as_variable())) {
            (Equal, Some(_)) => return None,
            (Equal, None) => {
                let ((own, left), (other, right)) = (terms.split(first), terms.split(second));
                match left.iter().zip(right).find(|(left, right)| left != right) {
                    Some((&left, &right)) if own == other => self.compare(terms, left, right)?,
                    _ => self.precedence[own as usize].cmp(&self.precedence[other as usize]),
                }
            }
            _ => by_size,
        };
        let (greater, smaller) = if tentative == Less { (second, first) } else { (first, second) };
        self.has_variables_of(terms, greater, smaller).then_some(tentative)
    }

    pub fn is_greater(&mut self, terms: &Terms, first: Term, second: Term) -> bool {
        terms.size(first) >= terms.size(second)
            && self.compare(terms, first, second) == Some(Greater)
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
            terms.split(term).1.iter().for_each(|&argument| self.count(terms, argument, step));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::random::{Random, VARIABLES};

    #[test]
    fn it_is_a_simplification_order_that_is_total_on_ground_terms() {
        let (mut random, mut order, mut ordered) =
            (Random::new(0), Order::new(vec![1, 0, 4, 2, 5, 3]), 0);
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
