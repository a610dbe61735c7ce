//! Division confirms every factor and gcd, so each way to divide is tried on what it must reject.

use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{in_every_setting, integer};
use hensel_arith::{Division, Integer};

use crate::random::{Sizes, near_misses};
use hensel_algebra::internals::Job;
use hensel_algebra::internals::Packing;
use hensel_algebra::internals::{Fixed, Triple};
use hensel_algebra::poly::Domain;
use hensel_algebra::poly::Flat;

/// Term by term, from the greatest down.
fn plain_quotient(dividend: &Flat, divisor: &Flat, prime: Option<&Integer>) -> Option<Flat> {
    let (mut rest, mut quotient, degrees) = (dividend.clone(), Flat::zero(dividend.variables()), dividend.degrees());
    while !rest.is_zero() {
        let lowered = |(i, a): (usize, &u32)| a.checked_sub(divisor.exponents(0)[i]).filter(|_| *a <= degrees[i]);
        let monomial: Vec<u32> = rest.exponents(0).iter().enumerate().map(lowered).collect::<Option<_>>()?;
        let coefficient = match prime {
            Some(prime) => (rest.leading() * divisor.leading().inverse_modulo(prime)?).symmetric(prime),
            None => rest.leading().div_exact(divisor.leading())?,
        };
        rest = rest.sub(&divisor.scale(&coefficient).mul_monomial(&monomial));
        rest = prime.iter().fold(rest, |rest, prime| rest.into_symmetric(prime));
        quotient.push(&monomial, coefficient);
    }
    Some(quotient)
}

fn check_every_way(dividend: &Flat, divisor: &Flat) {
    let (control, expected) = (Control::default(), plain_quotient(dividend, divisor, None));
    assert_eq!(dividend.div_exact(divisor, &control).unwrap(), expected);
    if dividend.variables() == 1 {
        let dense = dividend.to_dense(0).div_exact(&divisor.to_dense(0), &control).unwrap();
        assert_eq!(dense, expected.as_ref().map(|quotient| quotient.to_dense(0)));
    }
    let Some(job) = Job::new(dividend, divisor, None, &control) else { return };
    let mut outcomes = vec![job.run::<u64, Triple>(), job.run::<u128, Integer>(), job.run::<Box<[u32]>, Integer>()];
    outcomes.extend([job.run::<[u128; 2], Integer>(), job.run::<u128, Fixed>()]);
    outcomes.push(job.packed(&Packing::new(&job.degrees, None)));
    if dividend.occurring().len() > 1 {
        outcomes.push(job.packed(&Packing::new(&job.degrees, Some(dividend.total_degree()))));
    }
    for (way, outcome) in outcomes.into_iter().enumerate() {
        match outcome.unwrap() {
            Division::Exact(quotient) => assert_eq!(Some(quotient), expected, "way {way}: {dividend:?} {divisor:?}"),
            Division::Inexact => assert_eq!(None, expected, "way {way}: {dividend:?} {divisor:?}"),
            Division::Undecided => assert!(![1, 2, 3].contains(&way)),
        }
    }
}

/// `1 + x + y + ...`
fn linear(variables: usize) -> Flat {
    (0..variables).fold(Flat::constant(variables, Integer::ONE), |sum, i| sum.add(&Flat::power_of(variables, i, 1)))
}

#[test]
fn every_way_to_divide_rejects_near_misses() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(1));
        for round in 0..36 {
            let (variables, bits) = (1 + round % 3, [2, 30, 61, 150][round % 4]);
            let [a, b] = [2, 3].map(|degree| match round % 5 {
                0 | 1 => linear(variables).pow(degree, &control).unwrap().map_coefficients(|_| integer(&mut rng, bits)),
                _ => Sizes::new(variables, 7, 4, bits).draw(&mut rng),
            });
            let product = a.mul(&b, &control).unwrap();
            check_every_way(&product, &b);
            near_misses(&b, &mut rng).iter().for_each(|miss| check_every_way(&product, miss));
            near_misses(&product, &mut rng).iter().for_each(|miss| check_every_way(miss, &b));
        }
    });
}

#[test]
fn crowded_blocks_multiply_and_reject_near_misses() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(6));
    // The array has fewer than 64 cells in two variables, and more in three.
    for (variables, degree, bits) in [(2, 15, 61), (3, 7, 61), (3, 7, 2)] {
        let full = linear(variables).pow(degree, &control).unwrap();
        let [a, b] = [(); 2].map(|()| full.map_coefficients(|_| integer(&mut rng, bits)));
        let product = a.mul(&b, &control).unwrap();
        assert_eq!(plain_quotient(&product, &b, None), Some(a));
        check_every_way(&product, &b);
        near_misses(&product, &mut rng).iter().for_each(|miss| check_every_way(miss, &b));
    }
}

#[test]
fn a_divisor_of_a_higher_total_degree_does_not_wrap_around() {
    let control = Control::default();
    let [dividend, base] = [40, 22].map(|exponent| linear(3).pow(exponent, &control).unwrap());
    let wrapping = Flat::monomial(&[0, 20, 21], 22.into()).sub(&Flat::monomial(&[0, 21, 0], 22.into()));
    assert_eq!(dividend.div_exact(&base.add(&wrapping), &control).unwrap(), None);
}

#[test]
fn a_false_quotient_is_stopped_before_it_swells() {
    let (control, x) = (Control::default(), |exponent: u32| Flat::power_of(1, 0, exponent));
    let three = Flat::constant(1, 3.into());
    let (dividend, divisor) = (x(3_000_000).add(&three), x(1).sub(&three));
    assert_eq!(dividend.div_exact(&divisor, &control).unwrap(), None);
    assert_eq!(dividend.to_dense(0).div_exact(&divisor.to_dense(0), &control).unwrap(), None);
    // A true quotient may be far longer than the dividend.
    assert_eq!(x(9000).sub(&x(0)).div_exact(&x(1).sub(&x(0)), &control).unwrap().map(|q| q.len()), Some(9000));
}

#[test]
fn division_modulo_a_prime_rejects_near_misses() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(2));
        for (prime, variables) in
            itertools::iproduct!([2, 3, 32_003, (1 << 61) - 1, i128::MAX].map(Integer::from), 1..4)
        {
            let domain = Domain::modulo(prime.clone());
            let reduced = |poly: Flat| Some(domain.reduce(poly, &control).unwrap()).filter(|poly| !poly.is_zero());
            let [a, b] =
                [(); 2].map(|()| reduced(Sizes::new(variables, 20, 6, 130).draw_irreducible(0, &mut rng)).unwrap());
            let product = domain.mul(&a, &b, &control).unwrap();
            assert_eq!(domain.div_exact(&product, &b, &control).unwrap(), Some(a));
            let divisors =
                near_misses(&b, &mut rng).into_iter().filter_map(reduced).map(|miss| (product.clone(), miss));
            let dividends =
                near_misses(&product, &mut rng).into_iter().filter_map(reduced).map(|miss| (miss, b.clone()));
            for (dividend, divisor) in divisors.chain(dividends) {
                assert_eq!(
                    domain.div_exact(&dividend, &divisor, &control).unwrap(),
                    plain_quotient(&dividend, &divisor, Some(&prime))
                );
            }
        }
    });
}

#[test]
fn runs_on_short_polynomials_agree_with_single_steps_and_reject_near_misses() {
    let (control, mut rng) = (&Control::default(), Rng::with_seed(9));
    for round in 0..60 {
        let sizes = Sizes::new(3 + round % 3, 4, 1 + round as u32 % 4, [2, 9, 30][round % 3]);
        let factors: Vec<Flat> = (0..4).map(|_| sizes.draw(&mut rng)).collect();
        let product = factors.iter().fold(factors[0].one(), |all, factor| all.mul(factor, control).unwrap());
        assert_eq!(Flat::product(sizes.variables, factors.clone(), control).unwrap(), product);
        let base = factors[0].add(&factors[1]);
        assert_eq!(base.pow(5, control).unwrap(), (1..5).fold(base.clone(), |all, _| all.mul(&base, control).unwrap()));
        let divisors: Vec<&Flat> = factors[1..].iter().collect();
        assert_eq!(product.div_by_all(&divisors, control).unwrap().as_ref(), Some(&factors[0]));
        for miss in crate::random::near_misses(&product, &mut rng) {
            let expected =
                divisors.iter().try_fold(miss.clone(), |rest, divisor| rest.div_exact(divisor, control).unwrap());
            assert_eq!(miss.div_by_all(&divisors, control).unwrap(), expected);
        }
    }
}

#[test]
fn division_with_keys_of_several_words_rejects_near_misses() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(4));
    for variables in [19, 26, 33, 41] {
        let [a, b] = [(); 2].map(|()| Sizes::new(variables, 9, 40, 20).draw(&mut rng));
        let product = a.mul(&b, &control).unwrap();
        for dividend in near_misses(&product, &mut rng).iter().chain([&product]) {
            assert_eq!(dividend.div_exact(&b, &control).unwrap(), plain_quotient(dividend, &b, None));
        }
    }
}
