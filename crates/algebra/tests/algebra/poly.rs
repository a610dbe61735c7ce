use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{in_every_setting, integer};
use hensel_arith::{Field, Integer, Modulus, primes, vector};

use crate::random::Sizes;
use hensel_algebra::internals::Composer;
use hensel_algebra::poly::*;
use hensel_algebra::poly::{PolyRing, QuotientRing};

/// Between them these reach every kind of key, cell and transform.
const SHAPES: [Sizes; 13] = [
    Sizes::new(4, 60, 5, 160),
    Sizes::new(4, 60, 5, 28),
    Sizes::new(4, 60, 5, 60),
    Sizes::new(16, 12, 40, 10),
    Sizes::new(3, 6, 3, 4),
    Sizes::new(4, 300, 12, 62),
    Sizes::new(4, 30, 5, 200),
    Sizes::new(30, 12, 40, 10),
    Sizes::new(2, 20, 100_000, 10),
    Sizes::new(1, 400, 200, 70),
    Sizes::new(1, 80, 60, 1500),
    Sizes::new(2, 500, 14, 30),
    Sizes::new(3, 300, 4, 100),
];

fn plain_product(a: &Flat, b: &Flat) -> Flat {
    let mut product = Flat::zero(a.variables());
    for ((x, c), (y, d)) in itertools::iproduct!(a.terms(), b.terms()) {
        product.push(&x.iter().zip(y).map(|(x, y)| x + y).collect::<Vec<_>>(), c * d);
    }
    product.sorted()
}

fn check_product_and_quotients(a: &Flat, b: &Flat, control: &Control) {
    let (product, places) = (a.mul(b, control).unwrap(), Vec::from_iter(0..a.variables()));
    assert_eq!(product, plain_product(a, b));
    assert_eq!(product.div_exact(b, control).unwrap().as_ref(), Some(a));
    let [first, second] = [a, b].map(RecursivePoly::from_flat);
    let stored = RecursivePoly::product([(&first, &places), (&second, &places)], places.len(), control).unwrap();
    assert!(stored == RecursivePoly::from_flat(&product) && stored.flatten(&places, places.len()) == product);
    let spoiled = product.add(&Flat::monomial(product.exponents(product.len() / 2), Integer::ONE));
    assert_eq!(spoiled.div_exact(b, control).unwrap(), None);
}

#[test]
fn products_and_quotients_match_the_plain_way() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(1));
        SHAPES
            .iter()
            .for_each(|sizes| check_product_and_quotients(&sizes.draw(&mut rng), &sizes.draw(&mut rng), &control));
    });
}

#[test]
fn products_on_the_simplex_match_the_plain_way() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(2));
        for (variables, degree) in [(3, 9), (4, 6), (6, 4)] {
            let sum = (0..variables)
                .fold(Flat::constant(variables, Integer::ONE), |sum, i| sum.add(&Flat::power_of(variables, i, 1)));
            let [a, b] =
                [(); 2].map(|()| sum.pow(degree, &control).unwrap().map_coefficients(|_| integer(&mut rng, 90)));
            check_product_and_quotients(&a, &b, &control);
        }
    });
}

#[test]
fn ring_laws_hold() {
    in_every_setting(|| {
        let (control, mut rng) = (Control::default(), Rng::with_seed(3));
        let mul = |a: &Flat, b: &Flat| a.mul(b, &control).unwrap();
        for terms in (1..8).cycle().take(100) {
            let [a, b, c] = [(); 3].map(|()| Sizes::new(3, terms, 3, 70).draw(&mut rng));
            assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&c, &b)));
            assert_eq!(mul(&a, &b.add(&c)), mul(&a, &b).add(&mul(&a, &c)));
            assert_eq!(a.add(&b).sub(&a), b);
            assert_eq!(a.pow(5, &control).unwrap(), (0..4).fold(a.clone(), |power, _| mul(&power, &a)));
        }
    });
}

#[test]
fn a_very_long_polynomial_times_a_short_one_matches_the_schoolbook() {
    let (field, mut rng) = (Modulus::new(1_000_003), Rng::with_seed(5));
    let [short, long] = [5, 140_000].map(|len| field.random_units(len, &mut rng));
    assert_eq!(field.convolve(&long, &short), vector::convolve(&field, &long, &short));
}

#[test]
fn the_stored_form_reads_back_every_kind_of_term() {
    let mut rng = Rng::with_seed(6);
    for sizes in SHAPES.into_iter().chain([Sizes::new(300, 3, 1, 5), Sizes::new(7, 1, 300, 63)]) {
        let (flat, count) = (sizes.draw(&mut rng), sizes.variables);
        let stored = RecursivePoly::from_flat(&flat);
        assert!(
            stored.terms_ending_in(count, &[]).eq(flat.terms().map(|(exponents, c)| (exponents.to_vec(), c.clone())))
        );
        assert!((0..count).map(|variable| stored.degree(variable)).eq(flat.degrees()));
        let parts = flat.coefficients_in(stored.variable().unwrap()).into_iter();
        assert!(stored.coefficients().eq(parts.map(|(power, c)| (power, RecursivePoly::from_flat(&c)))));
        let reversed =
            flat.map_exponents(count, |old, new| new.iter_mut().rev().zip(old).for_each(|(new, old)| *new = *old));
        assert_eq!(stored.flatten(&Vec::from_iter((0..count).rev()), count), reversed);
    }
}

#[test]
fn fast_modular_arithmetic_matches_the_schoolbook() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(4));
    for (prime, degree) in
        [(2, 700), (7, 3500), (1_000_003, 900), ((1 << 50) - 27, 1300), (primes::FOURIER[0].modulus.value(), 3300)]
    {
        let field = Modulus::new(prime);
        let ring = PolyRing::new(&field, &control);
        let [a, b, common] = [degree, degree - 9, degree]
            .map(|len| (0..len).map(|_| field.random(&mut rng)).chain([1]).collect::<Vec<u64>>());
        let (mut first, mut second) = (ring.mul(&a, &common), ring.mul(&b, &common));
        assert_eq!(first, vector::convolve(&field, &a, &common));
        assert_eq!(ring.div_rem(&ring.add(first.clone(), &b), &common).unwrap(), (a.clone(), b.clone()));
        let fast = ring.gcd(&first, &second).unwrap();
        vector::euclid(&field, &mut first, &mut second);
        assert_eq!(fast, ring.monic(first));

        let quotient = QuotientRing::new(ring, &a).unwrap();
        assert_eq!(quotient.mul(&b, &b), ring.rem(&ring.mul(&b, &b), &a).unwrap());
        let inverse = ring.inverse_modulo(&b, &a).unwrap();
        assert_eq!(
            inverse.map(|inverse| quotient.mul(&inverse, &b)),
            Some(ring.gcd(&a, &b).unwrap()).filter(|gcd| gcd.len() == 1)
        );
        let horner = common[..20].iter().rfold(Vec::new(), |sum, &c| ring.add(quotient.mul(&sum, &b), &[c]));
        assert_eq!(Composer::new(&quotient, &b, 1).unwrap().compose(&common[..20]).unwrap(), horner);
    }
}
