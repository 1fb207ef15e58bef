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
