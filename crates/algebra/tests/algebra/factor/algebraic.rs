//! Factoring, gcds and division over number fields.

use std::sync::Arc;

use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::in_every_setting;
use hensel_arith::{Integer, primes};

use crate::random::{Sizes, near_misses};
use hensel_algebra::factor::{Options, factor};
use hensel_algebra::gcd::gcd;
use hensel_algebra::poly::Tower;
use hensel_algebra::poly::{Dense, Domain, Flat};

const VARIABLES: usize = 5;
const ROOTS: [usize; 2] = [3, 4];

/// One generator or two: monic or not, with primes that split it often or seldom.
fn towers() -> Vec<Arc<Tower>> {
    let poly = |root: usize, all: &[i32]| {
        Flat::from_dense(VARIABLES, root, &Dense::new(all.iter().map(|&c| c.into()).collect()))
    };
    let nested = poly(3, &[-1, 0, 3]).sub(&Flat::power_of(VARIABLES, 4, 1));
    let chains = [
        vec![poly(4, &[1, 0, 1])],
        vec![poly(4, &[7, -1, 0, 6])],
        vec![poly(4, &[-1, -1, 0, 0, 0, 0, 0, 1])],
        vec![poly(4, &[-2, 0, 1]), poly(3, &[-3, 0, 1])],
        vec![poly(4, &[-7, 0, 2]), nested],
    ];
    let adjoin =
        |tower: Tower, minimal: Flat| tower.adjoin(minimal.occurring()[0], minimal, true, &Control::default()).unwrap();
    chains.map(|chain| Arc::new(chain.into_iter().fold(Tower::new(VARIABLES), adjoin))).into()
}

/// A polynomial in the first `count` variables and the roots.
fn draw(count: usize, degree: u32, tower: &Tower, rng: &mut Rng) -> Flat {
    let is_kept = |variable: usize| {
        variable < count
            || ROOTS.contains(&variable) && tower.minimal_polynomials().any(|minimal| minimal.0 == variable)
    };
    let poly = Sizes::new(VARIABLES, 6, degree, 6).draw(rng).map_exponents(VARIABLES, |old, new| {
        (0..VARIABLES).filter(|&variable| is_kept(variable)).for_each(|variable| new[variable] = old[variable]);
    });
    let [poly] = tower.reduce([poly], &Control::default()).unwrap();
    poly
}

/// Irreducible, since it stays so modulo 1009, which does not ramify, by Eisenstein's criterion.
fn irreducible(count: usize, tower: &Tower, rng: &mut Rng) -> Flat {
    let lower =
        draw(count, 2, tower, rng).scale(&1009.into()).add(&Flat::constant(VARIABLES, 1.into())).scale(&1009.into());
    Flat::power_of(VARIABLES, 0, lower.degree(0) + 1).add(&lower)
}

#[test]
fn a_product_of_irreducibles_comes_back_over_every_field() {
    in_every_setting(|| {
        let (control, mut rng) = (&Control::default(), Rng::with_seed(1));
        for (tower, count) in itertools::iproduct!(towers(), 1..=3) {
            let options = Options { domain: Domain::Algebraic(tower.clone()), ..Options::default() };
            let draw = |power| (tower.primitive(&irreducible(count, &tower, &mut rng), control).unwrap(), power);
            let mut expected = [1, 1, 1 + count % 2].map(draw).to_vec();
            let powers = expected.iter().map(|(factor, power)| factor.pow(*power, control).unwrap());
            let poly = options.domain.product(VARIABLES, powers.collect(), control).unwrap();
            let mut found = factor(poly, &options, control).unwrap().factors;
            found.sort();
            expected.sort();
            assert_eq!(found, expected);
        }
    });
}

#[test]
fn gcds_and_quotients_are_found_and_near_misses_are_not() {
    in_every_setting(|| {
        let (control, mut rng) = (&Control::default(), Rng::with_seed(2));
        for (tower, count) in itertools::iproduct!(towers(), 1..=3) {
            let options = Options { domain: Domain::Algebraic(tower.clone()), ..Options::default() };
            let (domain, [common, a, b]) = (&options.domain, [(); 3].map(|()| irreducible(count, &tower, &mut rng)));
            let (common, normal) =
                (common.add(&draw(count, 2, &tower, &mut rng)), |poly: Flat| domain.primitive(poly, control).unwrap());
            let [first, second] = [&a, &b].map(|poly| domain.mul(poly, &common, control).unwrap());
            assert_eq!(gcd(&first, &second, options.over(), control).unwrap(), normal(common.clone()));
            assert_eq!(normal(domain.div(&first, &common, control).unwrap()), normal(a));
            for miss in near_misses(&first, &mut rng).into_iter().map(|poly| domain.reduce(poly, control).unwrap()) {
                assert_eq!(domain.div_exact(&miss, &common, control).unwrap(), None);
            }
        }
    });
}

#[test]
fn primes_that_merge_factors_or_lose_a_leading_coefficient_change_no_gcd() {
    let (control, mut rng) = (&Control::default(), Rng::with_seed(3));
    let primes = Vec::from_iter(primes::large().take(4).map(|prime| Integer::from(prime.value())));
    for (tower, unlucky) in itertools::iproduct!(towers(), [0..1, 1..3, 0..4]) {
        let multiple = primes[unlucky].iter().fold(Integer::ONE, |product, prime| product * prime);
        let options = Options { domain: Domain::Algebraic(tower.clone()), ..Options::default() };
        let (domain, [common, a]) = (&options.domain, [(); 2].map(|()| irreducible(1, &tower, &mut rng)));
        let vanishing = a.scale(&multiple).add(&a.one());
        for pair in [[&a, &a.add(&a.one().scale(&multiple))], [&vanishing, &a], [&a, &vanishing]] {
            let [first, second] = pair.map(|poly| domain.mul(poly, &common, control).unwrap());
            let expected = domain.primitive(common.clone(), control).unwrap();
            assert_eq!(gcd(&first, &second, options.over(), control).unwrap(), expected);
        }
    }
}
