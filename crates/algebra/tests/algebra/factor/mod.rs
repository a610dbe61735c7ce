mod algebraic;

mod eez;
mod galois;
mod modular;
mod shortcuts;

use hensel_arith::control::{Resources, Rng};
use hensel_arith::testing::in_every_setting;
use hensel_arith::{Integer, primes};
use itertools::Itertools;

use crate::random::{Sizes, near_misses};
use hensel_algebra::factor::*;
use hensel_algebra::gcd::last_subresultant;
use hensel_algebra::poly::{Domain, Flat};
use hensel_arith::control::Control;

const METHODS: [Method; 5] = [Method::Auto, Method::Eez, Method::Ez, Method::Lenstra, Method::MosesYun];

fn product(factors: &[(Flat, usize)], variables: usize) -> Flat {
    let control = Control::default();
    Flat::product(variables, factors.iter().map(|(factor, power)| factor.pow(*power, &control).unwrap()), &control)
        .unwrap()
}

fn factors(poly: &Flat, options: &Options) -> Factors {
    let found = factor(poly.clone(), options, &Control::default()).unwrap();
    assert_eq!(product(&found.factors, poly.variables()).scale(found.constant.numerator()), *poly);
    found.factors.into_iter().sorted().collect()
}

fn by(method: Method) -> Options {
    Options { method, ..Options::default() }
}

#[test]
fn a_product_of_irreducibles_comes_back_as_those_factors() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(1);
        let shapes = [
            (Sizes::new(1, 20, 25, 30), 6),
            (Sizes::new(2, 12, 5, 8), 4),
            (Sizes::new(5, 10, 4, 10), 3),
            (Sizes::new(14, 8, 2, 10), 2),
            (Sizes::new(3, 6, 3, 300), 3),
        ];
        for (round, (sizes, count)) in shapes.repeat(6).into_iter().enumerate() {
            let planted = (0..count).map(|i| {
                (
                    sizes.draw_irreducible(i % sizes.variables, &mut rng).primitive(),
                    1 + usize::from(i == 0 && round % 4 == 0),
                )
            });
            let planted: Factors = planted.sorted().collect();
            for method in [Method::Auto, Method::Eez].into_iter().take(if sizes.variables > 3 { 1 } else { 2 }) {
                assert_eq!(factors(&product(&planted, sizes.variables), &by(method)), planted, "{method:?}");
            }
        }
    });
}

#[test]
fn all_methods_agree_on_random_small_products() {
    let mut rng = Rng::with_seed(2);
    for round in 0..150 {
        let sizes = if round % 3 == 0 { Sizes::new(3, 4, 1, 3) } else { Sizes::new(2, 4, 2, 3) };
        let poly = product(&(0..2 + round % 2).map(|_| (sizes.draw(&mut rng), 1)).collect_vec(), sizes.variables);
        let [first, others @ ..] = METHODS.map(|method| factors(&poly, &by(method)));
        assert!(others.iter().all(|other| *other == first), "{poly:?}");
        let options = by(Method::Polyfact);
        let found = factors(&poly, &options);
        let doubts = options.polyfact.experience().doubts.clone();
        assert!(found.iter().all(|factor| first.contains(factor) || doubts.contains(&factor.0)), "{poly:?}");
    }
}

#[test]
fn all_methods_see_through_extraneous_factors() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(3));
        for variables in [2, 2, 2, 3].repeat(4) {
            // `(x - a)(x - b) + y` is irreducible, but splits where `y` is zero.
            let (x, y) = (Flat::power_of(variables, 0, 1), Flat::power_of(variables, variables - 1, 1));
            let root = |value: i64| x.sub(&x.one().scale(&value.into()));
            let mut split_at_zero = |from: i64| {
                root(from).mul(&root(from + rng.i64(1..5)), &control).unwrap().add(&y.scale(&rng.i64(1..9).into()))
            };
            let other =
                if variables == 3 { x.add(&Flat::power_of(3, 1, 1)).add(&y).add(&x.one()) } else { split_at_zero(10) };
            let planted: Factors = [split_at_zero(1), other].map(|factor| (factor, 1)).into_iter().sorted().collect();
            for method in METHODS {
                let options =
                    Options { point: (1..variables).map(|variable| (variable, Integer::ZERO)).collect(), ..by(method) };
                assert_eq!(factors(&product(&planted, variables), &options), planted, "{method:?}");
            }
        }
    });
}

/// The product of `x ± sqrt(y + c) ± ...` for each `c`. It is irreducible, and splits modulo every prime.
fn conjugates(offsets: &[i64], with_y: bool) -> Flat {
    let control = Control::default();
    offsets.iter().fold(Flat::power_of(3, 0, 1), |poly, &offset| {
        let (x, y, root) = (
            Flat::power_of(3, 0, 1),
            Flat::power_of(3, 1, 1).scale(&i64::from(with_y).into()),
            Flat::power_of(3, 2, 1),
        );
        let terms = poly
            .coefficients_in(0)
            .into_iter()
            .map(|(power, c)| x.add(&root).pow(power as usize, &control).unwrap().mul(&c, &control).unwrap());
        let shifted = terms.fold(Flat::zero(3), |sum, term| sum.add(&term));
        last_subresultant(
            &root.shifted(2, 1).sub(&y).sub(&x.one().scale(&offset.into())),
            &shifted,
            2,
            &Domain::Integers,
            &control,
        )
        .unwrap()
    })
}

#[test]
fn recombination_needs_no_search_over_subsets() {
    in_every_setting(|| {
        let shift = |poly: Flat, by: i64| poly.translate(&[(0, by.into())], &Control::default()).unwrap();
        let univariate = [
            shift(conjugates(&[2, 3, 5, 7, 11, 13], false), 1),
            shift(conjugates(&[2, 3, 5, 7], false), -2),
            conjugates(&[2, 3, 5, 7, 11], false),
        ];
        // At small values of `y`, many of these roots are rational.
        let bivariate = [conjugates(&[0, 1, 2, 3], true), conjugates(&[-1, -2, -3, 4], true)];
        for planted in [&univariate[..], &bivariate] {
            let planted: Factors = planted.iter().map(|factor| (factor.clone(), 1)).sorted().collect();
            for seed in 0..4 {
                let control = Control::start(&Resources { seed, ..Default::default() });
                assert!(
                    factor(product(&planted, 3), &by(Method::Auto), &control)
                        .unwrap()
                        .factors
                        .into_iter()
                        .sorted()
                        .eq(planted.clone())
                );
            }
        }
    });
}

#[test]
fn exponents_on_a_line_give_the_factors_that_lifting_does() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(5);
        for [a, b, c] in [[2, 3, 1], [1, 1, 3], [2, 2, 2], [4, 0, 2], [0, 3, 3]].repeat(4) {
            let line = product(&[1, 2].map(|power| (Sizes::new(1, 3, 3, 2).draw(&mut rng), power)), 1);
            let poly = line.map_exponents(3, |power, row| {
                row.copy_from_slice(&[a * power[0], b * (line.degree(0) - power[0]), c * power[0]]);
            });
            assert_eq!(factors(&poly, &by(Method::Auto)), factors(&poly, &by(Method::Eez)), "{poly:?}");
        }
    });
}

#[test]
fn binomials_have_one_factor_for_each_cyclotomic_divisor() {
    for (degree, sign) in (1..70).chain([105, 720]).cartesian_product([-1, 1]) {
        let poly = Flat::power_of(1, 0, degree).add(&Flat::constant(1, sign.into()));
        let orders = (1..=2 * degree).filter(|order| (2 * degree) % order == 0 && (degree % order == 0) == (sign < 0));
        let (count, options) = (orders.count(), by(Method::Auto));
        assert_eq!(factors(&poly, &options).len(), count);
        // A shift hides the special form.
        assert!(
            degree > 40
                || factors(&poly.translate(&[(0, 2.into())], &Control::default()).unwrap(), &options).len() == count
        );
    }
}

/// Modulo the working primes these are products, and their images say so.
#[test]
fn a_near_miss_of_a_product_has_the_same_factors_by_every_method() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(6);
        for sizes in [Sizes::new(1, 6, 6, 5), Sizes::new(2, 4, 2, 3), Sizes::new(3, 3, 1, 3)] {
            let parts = [0, sizes.variables - 1].map(|main| (sizes.draw_irreducible(main, &mut rng), 1));
            for miss in near_misses(&product(&parts, sizes.variables), &mut rng) {
                let [first, others @ ..] =
                    [Method::Auto, Method::Eez, Method::Ez, Method::MosesYun].map(|method| factors(&miss, &by(method)));
                assert!(others.iter().all(|other| *other == first), "{miss:?}");
            }
            // Eisenstein's criterion still holds for this one.
            let multiple: Integer = primes::large().take(3).map(|prime| Integer::from(prime.value())).product();
            let lower = Flat::constant(sizes.variables, multiple * Integer::from(4));
            let twins: Factors =
                [parts[0].0.clone(), parts[0].0.add(&lower)].map(|twin| (twin, 1)).into_iter().sorted().collect();
            assert_eq!(factors(&product(&twins, sizes.variables), &by(Method::Auto)), twins);
        }
    });
}

/// Each is one step from a form that a criterion calls irreducible, or splits by a formula.
#[test]
fn criteria_in_one_variable_do_not_fire_on_near_misses() {
    let cases: [(&[(u32, i64)], usize); 10] = [
        (&[(3, 1), (2, 2), (1, 2), (0, 4)], 2),
        (&[(4, 1), (0, 4)], 2),
        (&[(4, 4), (0, 1)], 2),
        (&[(3, 1), (0, -8)], 2),
        (&[(12, 1), (0, -64)], 4),
        (&[(16, 1), (8, -6), (0, 1)], 2),
        (&[(2, 4), (0, -9)], 2),
        (&[(2, 4), (0, 9)], 1),
        // Lehmer's polynomial reads the same both ways, and is not cyclotomic.
        (&[(10, 1), (9, 1), (7, -1), (6, -1), (5, -1), (4, -1), (3, -1), (1, 1), (0, 1)], 1),
        (&[(4, 1), (2, -3), (0, 1)], 2),
    ];
    for (terms, count) in cases {
        let poly = terms.iter().fold(Flat::zero(1), |sum, &(power, c)| sum.add(&Flat::monomial(&[power], c.into())));
        assert_eq!(factors(&poly, &by(Method::Auto)).len(), count, "{terms:?}");
    }
}

/// Much cancels in `(x+1)^40 (x-1)^40`, so each factor is about as large as the product.
#[test]
fn bounds_allow_factors_as_large_as_their_product() {
    in_every_setting(|| {
        let control = Control::default();
        let (x, y) = (Flat::power_of(2, 0, 1), Flat::power_of(2, 1, 1));
        let power = |base: &Flat, exponent: usize| base.pow(exponent, &control).unwrap();
        let plus = power(&x.add(&x.one()), 40).add(&y.shifted(1, 2));
        let minus = power(&x.sub(&x.one()), 40).add(&Flat::power_of(2, 1, 2).shifted(0, 1));
        let planted: Factors = [(plus, 1), (minus, 1)].into_iter().sorted().collect();
        for method in [Method::Auto, Method::Eez, Method::Ez] {
            assert_eq!(factors(&product(&planted, 2), &by(method)), planted, "{method:?}");
        }
        let shifted = power(&x.add(&x.one().scale(&2.into())), 105).sub(&x.one());
        assert_eq!(factors(&shifted, &by(Method::Auto)).len(), 8);
    });
}
