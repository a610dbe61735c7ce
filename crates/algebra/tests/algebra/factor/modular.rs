//! Factoring modulo primes of every kind.

use hensel_arith::Integer;
use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{all_kinds_of_primes, in_every_setting};
use itertools::Itertools;

use crate::random::Sizes;
use hensel_algebra::factor::{Factors, Options, factor, square_free_factors};
use hensel_algebra::poly::{Domain, Flat};

fn product(factors: &[(Flat, usize)], domain: &Domain) -> Flat {
    let control = Control::default();
    let powers = factors.iter().map(|(factor, power)| domain.pow(factor, *power, &control).unwrap());
    domain.product(factors[0].0.variables(), powers.collect(), &control).unwrap()
}

fn factors(poly: &Flat, domain: &Domain) -> Factors {
    let options = Options { domain: domain.clone(), ..Options::default() };
    let found = factor(poly.clone(), &options, &Control::default()).unwrap();
    let constant = (Flat::constant(poly.variables(), found.constant.numerator().clone()), 1);
    assert_eq!(product(&[&found.factors[..], &[constant]].concat(), domain), *poly);
    assert!(found.factors.iter().map(|(factor, _)| factor).all_unique(), "{poly:?}");
    found.factors.into_iter().sorted().collect()
}

fn monic(poly: Flat, domain: &Domain) -> Flat {
    let control = Control::default();
    domain.primitive(domain.reduce(poly, &control).unwrap(), &control).unwrap()
}

/// `v + g(others)`, after `v` has been mixed with the others, so that it is irreducible and of no degree 1.
fn irreducible(sizes: Sizes, main: usize, domain: &Domain, rng: &mut Rng) -> Flat {
    let (control, other) = (Control::default(), (main + 1) % sizes.variables);
    let variable = |index: usize, power: u32| Flat::power_of(sizes.variables, index, power);
    let image = variable(other, 1).add(&variable(main, 2));
    let rest = sizes.draw(rng).map_exponents(sizes.variables, |exponents, row| {
        row.copy_from_slice(exponents);
        row[main] = 0;
    });
    let parts = rest.coefficients_in(other).into_iter();
    let mixed = parts.map(|(power, part)| part.mul(&image.pow(power as usize, &control).unwrap(), &control).unwrap());
    monic(mixed.fold(variable(main, 1), |sum, part| sum.add(&part)), domain)
}

#[test]
fn a_product_of_irreducibles_comes_back_modulo_every_prime() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(1);
        let shapes = [(Sizes::new(2, 4, 4, 300), 3), (Sizes::new(3, 5, 2, 300), 2), (Sizes::new(6, 5, 2, 300), 2)];
        for (round, (prime, (sizes, count))) in all_kinds_of_primes().into_iter().cartesian_product(shapes).enumerate()
        {
            let domain = Domain::modulo(prime);
            let planted = (0..count).map(|i| irreducible(sizes, i % sizes.variables, &domain, &mut rng)).unique();
            let powers = [1 + round % 4 % 3, 1, 1];
            let planted: Factors = planted.zip(powers).sorted().collect();
            assert_eq!(factors(&product(&planted, &domain), &domain), planted, "{:?}", domain.prime());
        }
    });
}

/// All monic polynomials in two variables of a total degree up to `degree`, but the constant.
fn all_monic(prime: i64, degree: u32, domain: &Domain) -> Vec<Flat> {
    let monomials = (0..=degree).flat_map(|x| (0..=degree - x).map(move |y| [x, y])).collect_vec();
    let poly = |coefficients: Vec<i64>| {
        let terms = monomials.iter().zip(coefficients).filter(|(_, c)| *c != 0);
        terms.fold(Flat::zero(2), |sum, (exponents, c)| sum.add(&Flat::monomial(exponents, c.into())))
    };
    let all = monomials.iter().map(|_| 0..prime).multi_cartesian_product().map(poly);
    all.filter(|poly| !poly.is_constant()).map(|poly| monic(poly, domain)).unique().collect()
}

#[test]
fn trial_division_finds_no_factor_of_a_factor() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(2));
    for prime in [2, 3] {
        let domain = Domain::modulo(prime.into());
        let small = all_monic(prime, 2, &domain);
        for _ in 0..150 {
            let mut draw = || {
                let strides = [(); 2].map(|()| [1, 1, prime as u32][rng.usize(..3)]);
                (small[rng.usize(..small.len())].clone().inflate(&strides), 1)
            };
            let poly = product(&[draw(), draw(), draw()], &domain);
            for (factor, _) in factors(&poly, &domain) {
                let divides = |divisor: &&Flat| domain.div_exact(&factor, divisor, &control).unwrap().is_some();
                assert!(small.iter().filter(divides).all(|divisor| *divisor == factor), "{poly:?} {factor:?}");
            }
        }
    }
}

#[test]
fn conjugate_factors_are_multiplied() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(3));
        // Each form is irreducible, and splits in the extension of its degree.
        let forms: [(i64, &[i64]); 5] =
            [(2, &[1, 1, 1]), (2, &[1, 1, 0, 0, 1]), (3, &[1, 0, 1]), (5, &[1, 1, 0, 1]), (103, &[1, 0, 1])];
        for (prime, form) in forms {
            let domain = Domain::modulo(prime.into());
            let norms = [0, 1].map(|variable| {
                let [a, b] = [
                    irreducible(Sizes::new(3, 3, 2, 8), variable, &domain, &mut rng),
                    Flat::power_of(3, 2, 1).add(&Flat::constant(3, 1.into())),
                ];
                let term = |(i, c): (usize, &i64)| {
                    product(&[(a.clone(), i), (b.clone(), form.len() - 1 - i)], &domain)
                        .mul(&Flat::constant(3, (*c).into()), &control)
                        .unwrap()
                };
                (monic(form.iter().enumerate().map(term).fold(Flat::zero(3), |sum, term| sum.add(&term)), &domain), 1)
            });
            assert_eq!(factors(&product(&norms, &domain), &domain), norms.iter().cloned().sorted().collect_vec());
            assert_eq!(factors(&norms[0].0, &domain), norms[..1]);
        }
    });
}

#[test]
fn square_free_parts_are_the_factors_of_each_multiplicity() {
    let mut rng = Rng::with_seed(4);
    for (prime, variables) in all_kinds_of_primes().into_iter().cartesian_product([1, 2, 3]) {
        let options = Options { domain: Domain::modulo(prime), ..Options::default() };
        let (domain, sizes) = (&options.domain, Sizes::new(variables, 3, 2, 70));
        let poly =
            product(&[1, 2, 3, 4].map(|power| (monic(sizes.draw_irreducible(0, &mut rng), domain), power)), domain);
        if poly.is_constant() {
            continue;
        }
        let by_power = factors(&poly, domain).into_iter().map(|(factor, power)| (power, (factor, 1))).into_group_map();
        let expected = by_power.into_iter().map(|(power, factors)| (product(&factors, domain), power));
        let found = square_free_factors(poly, &options, &Control::default()).unwrap().factors;
        assert_eq!(found.into_iter().sorted().collect_vec(), expected.sorted().collect_vec());
    }
}

#[test]
fn x_to_the_q_minus_x_has_every_irreducible() {
    in_every_setting(|| {
        for (prime, exponent, count) in [(2, 8, 36), (3, 5, 51), (17, 2, 153)] {
            let domain = Domain::modulo(prime.into());
            let poly = Flat::power_of(1, 0, u32::pow(prime, exponent)).sub(&Flat::power_of(1, 0, 1));
            assert_eq!(factors(&monic(poly, &domain), &domain).len(), count);
        }
    });
}

#[test]
fn lacunary_products_are_split_and_their_near_misses_are_not() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(5));
    for domain in [Domain::Integers, Domain::modulo(2.into()), Domain::modulo(Integer::from(65_537))] {
        for _ in 0..20 {
            let [a, b] = [(); 2].map(|()| monic(Sizes::new(3, 12, 100_000, 4).draw(&mut rng), &domain).stripped());
            let poly = monic(a.mul(&b, &control).unwrap(), &domain);
            let split = |poly: &Flat| {
                hensel_algebra::internals::split_lacunary(poly, &poly.degrees(), &domain, &control).unwrap()
            };
            if a.len() > 1 && b.len() > 1 {
                let found = split(&poly).unwrap().map(|part| monic(part, &domain));
                assert!(found.contains(&monic(a, &domain)) && found.contains(&monic(b, &domain)));
                let miss = poly.add(&Flat::monomial(&[5, 7, 11], 1.into()));
                assert!(split(&miss).is_none());
            }
        }
    }
}

#[test]
fn sheared_polynomials_have_the_sheared_factors() {
    let mut rng = Rng::with_seed(6);
    for (prime, slope) in [2, 17, 65_537].into_iter().cartesian_product([9, 40, 1000]) {
        let domain = Domain::modulo(prime.into());
        let shear = |poly: &Flat| {
            let sheared = poly
                .map_exponents(3, |e, row| row.copy_from_slice(&[e[0], e[1] + slope * e[0], e[2] + e[0] + 3 * e[1]]));
            let lowest = sheared.lowest_degrees();
            (monic(sheared.div_monomial(&lowest), &domain), 1)
        };
        let parts = [0, 1].map(|variable| shear(&irreducible(Sizes::new(3, 9, 3, 20), variable, &domain, &mut rng)));
        assert_eq!(factors(&product(&parts, &domain), &domain), parts.into_iter().sorted().collect_vec());
    }
}

/// `z^8` is `1 + (z - 1)^8` modulo 2, so a series may seem to have ended long before it has.
#[test]
fn gaps_in_a_series_do_not_end_it() {
    let (domain, mut rng) = (Domain::modulo(2.into()), Rng::with_seed(7));
    for _ in 0..40 {
        let parts = [[1, 8, 1], [1, 1, 4], [1, 1, 1]].map(|strides| {
            let rest = Sizes::new(3, 4, 2, 1).draw(&mut rng).map_coefficients(|_| 1.into()).inflate(&strides);
            let lead = Flat::monomial(&[3, 2 * strides[1] - 2, 2 * strides[2] - 2], 1.into());
            (monic(rest.add(&lead).add(&lead.one()), &domain), 1)
        });
        let count = |poly: &Flat| factors(poly, &domain).iter().map(|(_, power)| power).sum::<usize>();
        assert_eq!(count(&product(&parts, &domain)), parts.iter().map(|(part, _)| count(part)).sum::<usize>());
    }
}
