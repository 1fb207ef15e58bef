//! Unification, matching, indexes and subsumption on seeded random terms.

use super::random::{ARITIES, Random, VARIABLES};
use super::subsumption::{Features, Target};
use super::{Bindings, Fingerprint, Index, Literal, Term};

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
    let (mut random, mut index) = (Random::new(3), Index::new(ARITIES.len()));
    let mut stored: Vec<Term> =
        (0..400).map(|number| random.application(4 + number % 2, 2, VARIABLES)).collect();
    for &term in &stored {
        index.insert(random.terms.functor(term), Fingerprint::of(&random.terms, term), term);
    }
    let is_kept = |term: &Term| !term.0.is_multiple_of(3);
    stored.retain(is_kept);
    (4..6).for_each(|functor| _ = index.retain(functor, is_kept));
    let mut found = 0;
    for number in 0..400 {
        let (functor, query) = (4 + number % 2, random.application(4 + number % 2, 3, VARIABLES));
        let (terms, fingerprint) = (&random.terms, Fingerprint::of(&random.terms, query));
        let unifies = |term: &Term| bindings().unify(terms, term.at(0), query.at(OFFSET));
        let matches = |term: &Term| bindings().matches(terms, *term, query);
        assert!(
            index
                .unifiable(functor, fingerprint)
                .filter(unifies)
                .eq(stored.iter().copied().filter(unifies))
        );
        assert!(
            index
                .generalisations(functor, fingerprint)
                .filter(matches)
                .eq(stored.iter().copied().filter(matches))
        );
        found += stored.iter().copied().filter(matches).count();
    }
    assert!(found > 400, "{found}");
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
