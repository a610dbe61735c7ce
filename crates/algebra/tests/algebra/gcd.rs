use hensel_arith::control::Rng;
use hensel_arith::testing::in_every_setting;
use hensel_arith::{Integer, primes};

use crate::random::{Sizes, near_misses};
use hensel_algebra::gcd::*;
use hensel_algebra::poly::{Domain, Flat};
use hensel_arith::control::Control;

const METHODS: [GcdMethod; 6] =
    [GcdMethod::Auto, GcdMethod::Ez, GcdMethod::Eez, GcdMethod::Subresultant, GcdMethod::Dense, GcdMethod::Sparse];

fn product(factors: &[&Flat]) -> Flat {
    Flat::product(factors[0].variables(), factors.iter().map(|&factor| factor.clone()), &Control::default()).unwrap()
}

#[test]
fn all_methods_agree_and_leave_coprime_cofactors() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(1));
        for round in 0..200 {
            let [a, b, common] = [(); 3].map(|()| Sizes::new(1 + round % 3, 4, 2, 3).draw(&mut rng));
            let (a, b) = (product(&[&a, &common, &common][..2 + round % 2]), product(&[&b, &common]));
            let [found, others @ ..] = METHODS.map(|method| gcd(&a, &b, method.over_integers(), &control).unwrap());
            assert!(others.iter().all(|other| *other == found), "{a:?} {b:?}");
            assert!(found.div_exact(&common, &control).unwrap().is_some());
            let [a, b] = [a, b].map(|poly| poly.div_exact(&found, &control).unwrap().unwrap());
            assert!(gcd(&a, &b, GcdMethod::Subresultant.over_integers(), &control).unwrap().is_one());
        }
    });
}

#[test]
fn a_planted_gcd_is_found_whichever_part_is_smallest() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(2));
        for sizes in [
            Sizes::new(5, 30, 8, 14),
            Sizes::new(25, 15, 6, 10),
            Sizes::new(3, 10, 6, 400),
            Sizes::new(3, 200, 4, 60),
            Sizes::new(1, 300, 200, 150),
        ] {
            for small in 0..3 {
                let [a, b, common] = [0, 1, 2].map(|i| {
                    if i == small { Sizes { terms: 3, ..sizes } } else { sizes }.draw_irreducible(0, &mut rng)
                });
                assert_eq!(
                    gcd(&product(&[&a, &common]), &product(&[&b, &common]), GcdMethod::Auto.over_integers(), &control)
                        .unwrap(),
                    common
                );
            }
        }
    });
}

#[test]
fn coefficients_built_from_our_primes_do_no_harm() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(3));
        for (variables, count) in itertools::iproduct!([1, 3], [1, 2, 30]) {
            let multiple: Integer = primes::large().take(count).map(|prime| Integer::from(prime.value())).product();
            let [a, hidden, base] = [(); 3].map(|()| Sizes::new(variables, 3, 2, 3).draw_irreducible(0, &mut rng));
            let (b, common) =
                (a.add(&a.one().scale(&multiple)), base.shifted(0, 4).add(&hidden.scale(&multiple)).add(&a.one()));
            for method in METHODS {
                assert_eq!(
                    gcd(&product(&[&a, &common]), &product(&[&b, &common]), method.over_integers(), &control).unwrap(),
                    common
                );
            }
        }
    });
}

#[test]
fn square_free_parts_from_images_match_those_from_gcds() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(4));
        for round in 0..60 {
            let [a, b, c] =
                [(); 3].map(|()| Sizes::new(1 + round % 3, 3, 2, [5, 5, 30, 300][round % 4]).draw(&mut rng));
            let poly = product(&[&a, &b, &b, &c, &c, &c]).stripped();
            let parts = square_free(&poly, GcdMethod::Auto.over_integers(), &control).unwrap();
            assert_eq!(parts, square_free(&poly, GcdMethod::Sparse.over_integers(), &control).unwrap());
            let powers = parts.iter().map(|(part, multiplicity)| part.pow(*multiplicity, &control).unwrap());
            assert_eq!(Flat::product(poly.variables(), powers, &control).unwrap(), poly);
        }
    });
}

#[test]
fn a_near_miss_of_a_common_factor_is_none() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(6));
        for sizes in [Sizes::new(1, 8, 9, 20), Sizes::new(2, 30, 4, 4), Sizes::new(4, 6, 3, 70)] {
            let [common, almost] = [(); 2].map(|()| sizes.draw_irreducible(0, &mut rng));
            for (miss, method) in itertools::iproduct!(near_misses(&almost, &mut rng), METHODS) {
                let (over, pair) = (method.over_integers(), [&almost, &miss].map(|poly| product(&[poly, &common])));
                if method != GcdMethod::Subresultant || sizes.variables < 3 {
                    assert_eq!(gcd(&pair[0], &pair[1], over, &control).unwrap(), common, "{method:?} {miss:?}");
                }
                let parts =
                    square_free(&product(&[&almost, &miss]).stripped(), GcdMethod::Auto.over_integers(), &control);
                assert!(parts.unwrap().iter().all(|(_, multiplicity)| *multiplicity == 1), "{miss:?}");
            }
        }
    });
}

#[test]
fn modulo_every_prime_all_methods_agree_with_the_subresultant_sequence() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(7));
        for (prime, variables) in itertools::iproduct!(hensel_arith::testing::all_kinds_of_primes(), [1, 2, 2, 3]) {
            let domain = &Domain::modulo(prime);
            let [a, b, common] =
                [(); 3].map(|()| Sizes::new(variables, 5, if variables == 1 { 30 } else { 2 }, 300).draw(&mut rng));
            let [a, b] = [a, b].map(|poly| domain.mul(&poly, &common, &control).unwrap());
            for b in [b.clone(), domain.reduce(b.add(&b.one()), &control).unwrap()] {
                let found = METHODS.map(|method| gcd(&a, &b, Over { domain, method }, &control).unwrap());
                assert!(found.iter().all(|gcd| *gcd == found[0]), "{:?} {a:?} {b:?}", domain.prime());
            }
        }
    });
}
