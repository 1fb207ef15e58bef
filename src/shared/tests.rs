//! Unification, matching, indexes and subsumption on seeded random terms.

use super::random::{ARITIES, Random, VARIABLES};
use super::subsumption::{Features, Target};
use super::{Bindings, Index, Literal, Relation, Term, Weighing};

/// The second term's variables start here.
const OFFSET: u32 = 50;

fn bindings() -> Bindings {
    let mut bindings = Bindings::default();
    bindings.reserve(2 * OFFSET);
    bindings
}

#[test]
fn a_unifier_makes_its_terms_equal() {
    let (mut random, mut unified) = (Random::new(1), 0);
    for round in 0..20_000 {
        // With no offset the terms share their variables, which needs the occurs check.
        let offset = OFFSET * (round % 2);
        let pair = [0, offset].map(|offset| random.application(4, 2, VARIABLES).at(offset));
        let mut bindings = bindings();
        let unifies = bindings.unify(&random.terms, pair[0], pair[1]);
        if offset > 0 {
            assert_eq!(
                self::bindings().unify_with_fresh(&random.terms, pair[0], pair[1], offset),
                unifies
            );
        }
        if unifies {
            let open = &mut |slot| Term::variable(slot as u32);
            let [first, second] = pair.map(|placed| bindings.copy(&mut random.terms, placed, open));
            assert_eq!(first, second);
            unified += 1;
        }
    }
    assert!(unified > 1_000, "{unified}");
}

#[test]
fn terms_with_a_common_instance_have_a_unifier_that_is_more_general() {
    let mut random = Random::new(2);
    for _ in 0..5_000 {
        let instance = random.application(5, 2, 0);
        let pair =
            [0, OFFSET].map(|offset| random.generalise(instance, &mut Vec::new()).at(offset));
        let mut unifier = bindings();
        assert!(unifier.unify(&random.terms, pair[0], pair[1]));
        let general =
            unifier.copy(&mut random.terms, pair[0], &mut |slot| Term::variable(slot as u32));
        let mut matcher = bindings();
        assert!(matcher.matches(&random.terms, general, instance));
        assert_eq!(matcher.matched(&mut random.terms, general), Some(instance));
    }
}

#[test]
fn an_index_returns_what_a_scan_returns() {
    for erased in [0, 1] {
        let (mut random, mut index, mut counts) = (Random::new(3), Index::default(), [0; 3]);
        let weighings = (0..ARITIES.len()).map(|functor| Weighing {
            erased: erased * u32::from(functor == 5),
            ..Weighing::default()
        });
        random.terms.set_weights(weighings.collect(), [1, 1], |_| None);
        // Some are deep enough to have their paths cut short.
        let mut terms: Vec<Term> =
            (0..600).map(|number| random.term(1 + number % 5, VARIABLES)).collect();
        for index in 0..200 {
            let values = random.substitution(VARIABLES);
            terms.push(random.substitute(terms[index], &values));
        }
        terms.sort_unstable();
        terms.dedup();
        let is_live = |term: &Term| !term.0.is_multiple_of(5);
        terms.iter().for_each(|&term| _ = index.insert(&random.terms, term, term));
        for (&query, kind) in terms.iter().flat_map(|query| (0..3).map(move |kind| (query, kind))) {
            let fits = |&term: &Term| match kind {
                0 => bindings().matches(&random.terms, term, query),
                1 => bindings().matches(&random.terms, query, term),
                _ => bindings().unify(&random.terms, term.at(0), query.at(OFFSET)),
            };
            let relation =
                [Relation::Generalisation, Relation::Instance, Relation::Unifiable][kind];
            let mut found = Vec::new();
            index.find(&random.terms, query, relation, is_live, &mut found);
            found.retain(fits);
            found.sort_unstable();
            assert!(found.iter().copied().eq(terms.iter().copied().filter(is_live).filter(fits)));
            counts[kind] += found.len();
        }
        assert!(counts.iter().all(|&count| count > 1_000), "{counts:?}");
    }
}

#[test]
fn released_terms_are_made_anew_and_older_ones_stay() {
    let mut random = Random::new(5);
    let old: Vec<Term> = (0..100).map(|_| random.application(4, 2, VARIABLES)).collect();
    let (mark, seed) = (random.terms.mark(), random.numbers.get_seed());
    let new: Vec<Term> = (0..100).map(|_| random.term(3, VARIABLES)).collect();
    random.terms.release(mark);
    for term in old {
        assert_eq!(random.substitute(term, &[0, 1, 2].map(Term::variable)), term);
    }
    assert_eq!(random.terms.mark(), mark);
    random.numbers.seed(seed);
    assert!((0..100).map(|_| random.term(3, VARIABLES)).eq(new));
}

fn clause(random: &mut Random, length: usize, variables: u32) -> Vec<Literal> {
    let literal = |_| {
        let is_equation = random.numbers.bool();
        let atom = random.application(if is_equation { 4 } else { 2 }, 0, variables);
        Literal { atom, is_positive: random.numbers.u8(..4) > 0, is_equation, is_oriented: false }
    };
    (0..length).map(literal).collect()
}

#[test]
fn subsumption_agrees_with_trying_every_substitution() {
    let (mut random, mut subsumed) = (Random::new(4), 0);
    let values = [random.terms.apply(0, &[]), random.terms.apply(1, &[]), Term::variable(0)];
    for _ in 0..5_000 {
        let (general, special) = (clause(&mut random, 2, 2), clause(&mut random, 4, 1));
        let expected = values.iter().flat_map(|&x| values.map(|y| [x, y])).any(|substitution| {
            let places = [0, 1].map(|index| {
                let own = Literal {
                    atom: random.substitute(general[index].atom, &substitution),
                    ..general[index]
                };
                let sides: Vec<Term> =
                    random.terms.arguments(own.atom).iter().rev().copied().collect();
                let turned = Literal {
                    atom: random.terms.apply(random.terms.functor(own.atom), &sides),
                    ..own
                };
                (0..4).filter(|&at| special[at] == own || special[at] == turned).collect::<Vec<_>>()
            });
            places[0].iter().any(|first| places[1].iter().any(|second| first != second))
        });
        let target = Target { literals: &special, flipped: None, allows_merging: false };
        assert_eq!(target.receives(&general, &random.terms, &mut bindings(), &mut 0), expected);
        let [own, other] =
            [&general, &special].map(|literals| Features::of(&random.terms, literals));
        assert!(!expected || own.is_within(other) && own.is_nearly_within(other));
        subsumed += u32::from(expected);
    }
    assert!(subsumed > 300, "{subsumed}");
}
