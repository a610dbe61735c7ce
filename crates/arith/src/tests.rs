use ibig::IBig;

use crate::control::{Control, Rng};
use crate::testing::{in_every_setting, integer};
use crate::*;

fn reference(value: &Integer) -> IBig {
    let bytes: Vec<u8> = value.to_words().iter().flat_map(|word| word.to_le_bytes()).collect();
    IBig::from(ibig::UBig::from_le_bytes(&bytes)) * if value.is_negative() { -1 } else { 1 }
}

/// Values at the edges of each representation, and long ones.
fn samples(rng: &mut Rng) -> Vec<Integer> {
    let edges = [0, 1, 63, 64, 111, 112, 127, 128]
        .into_iter()
        .flat_map(|bits| (-1..=1).map(move |step| (Integer::ONE << bits) + Integer::from(step)));
    edges.flat_map(|edge| [-&edge, edge]).chain([40, 100, 300, 2000, 9000].map(|bits| integer(rng, bits))).collect()
}

#[test]
fn integers_agree_with_ibig_in_every_representation() {
    in_every_setting(|| {
        let (values, prime) = (samples(&mut Rng::with_seed(1)), primes::FOURIER[0].modulus);
        for (a, b) in itertools::iproduct!(&values, &values) {
            let (x, y) = (reference(a), reference(b));
            let mut pairs = vec![(a + b, &x + &y), (a - b, &x - &y), (a * b, &x * &y), (-a, -&x)];
            if !b.is_zero() {
                pairs.extend([
                    (a / b, &x / &y),
                    (a % b, &x % &y),
                    (a.gcd(b), x.gcd(&y)),
                    (a.extended_gcd(b)[0].clone(), x.gcd(&y)),
                ]);
            }
            // Equality compares representations, so this also checks that each result takes the right one.
            pairs
                .into_iter()
                .for_each(|(ours, theirs)| assert_eq!(Some(ours), Integer::parse(&theirs.to_string()), "{a}, {b}"));
            assert_eq!(a.cmp(b), x.cmp(&y));
            assert_eq!(Integer::from(a.residue(&prime)), a.modulo(&prime.value().into()));
        }
    });
}

#[test]
fn long_integers_agree_with_ibig() {
    let mut rng = Rng::with_seed(2);
    let (a, b, common) = (integer(&mut rng, 300_000), integer(&mut rng, 130_000), integer(&mut rng, 5000));
    assert_eq!(reference(&(&a * &b)), reference(&a) * reference(&b));
    assert_eq!(reference(&(&a / &b)), reference(&a) / reference(&b));
    assert_eq!(reference(&(&a % &b)), reference(&a) % reference(&b));
    assert_eq!(a.to_string(), reference(&a).to_string());
    assert_eq!(Integer::parse(&a.abs().to_string()), Some(a.abs()));
    assert_eq!((&b * &common).gcd(&((&b + Integer::ONE) * &common)), common.abs());
    assert_eq!([b.pow(3).root(3), (b.abs().pow(3) - Integer::ONE).root(3) + Integer::ONE], [b.abs(), b.abs()]);
}

#[test]
fn sums_and_products_of_fractions_are_in_lowest_terms() {
    let fractions = itertools::iproduct!(-6..=6, 1..=12).map(|(a, b)| Rational::new(a.into(), b.into()));
    for (x, y) in itertools::iproduct!(fractions.clone(), fractions) {
        let ([a, b], [c, d]) = ([x.numerator(), x.denominator()], [y.numerator(), y.denominator()]);
        assert_eq!([&x + &y, &x * &y], [Rational::new(a * d + c * b, b * d), Rational::new(a * c, b * d)]);
    }
}

#[test]
fn fractions_come_back_from_residues_up_to_the_bound_and_not_past_it() {
    let mut rng = Rng::with_seed(9);
    for count in (1..40).chain([200]) {
        let fields = Vec::from_iter(primes::large().take(count));
        let modulus = fields.iter().fold(Integer::ONE, |product, prime| product * Integer::from(prime.value()));
        let most = (modulus.bits() - 2) / 2;
        let mut of_length =
            |bits: usize| (Integer::ONE << (bits - 1)) + (Integer::ONE << (bits - 1)).random_below(&mut rng);
        for (above, below) in [(most, most), (most, 3), (3, most), (most + 1, most), (most, most + 1)] {
            let fraction = Rational::new(-of_length(above), of_length(below));
            let residue = fraction.numerator() * fraction.denominator().inverse_modulo(&modulus).unwrap();
            let fits = fraction.numerator().bits().max(fraction.denominator().bits()) <= most;
            assert_eq!(Rational::reconstruct(&residue, &modulus) == Some(fraction), fits);
        }
    }
}

#[test]
fn primality_is_right_on_known_numbers() {
    let is_prime = |n: Integer| primes::is_prime(&n, &Control::default()).unwrap();
    assert_eq!(primes::from(0).take_while(|&prime| prime < 10_000).count(), 1229);
    assert!(primes::large().take(40).all(|prime| is_prime(prime.value().into())));
    let mersenne: Vec<usize> = (2..130).filter(|&bits| is_prime((Integer::ONE << bits) - Integer::ONE)).collect();
    assert_eq!(mersenne, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127]);
    for strong_pseudoprime in ["3215031751", "341550071728321", "3825123056546413051", "318665857834031151167461"] {
        assert!(!is_prime(Integer::parse(strong_pseudoprime).unwrap()));
    }
    let after_googol = (0..300).find(|&step| is_prime(Integer::from(10).pow(100) + Integer::from(step)));
    assert_eq!(after_googol, Some(267));
}

#[test]
fn integer_factors_are_prime_and_multiply_back() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(3));
    for bits in (1..44).step_by(2) {
        let n = integer(&mut rng, bits).pow(2) * integer(&mut rng, bits) * integer(&mut rng, 30);
        let factors = factor_integer(&n, &control).unwrap();
        assert!(factors.iter().all(|(prime, _)| primes::is_prime(prime, &control).unwrap()));
        assert_eq!(factors.iter().map(|(prime, exponent)| prime.pow(*exponent)).product::<Integer>(), n.abs());
    }
}

#[test]
fn a_symmetric_residue_is_the_least_in_its_class() {
    let mut rng = Rng::with_seed(7);
    for (modulus, bits) in itertools::iproduct!([2, 7, 10, (1 << 61) - 1, i64::MAX], [3, 62, 120, 128, 130, 400]) {
        let (modulus, drawn) = (Integer::from(modulus), integer(&mut rng, bits));
        for value in [-&drawn, &drawn * &modulus, drawn] {
            let residue = value.symmetric(&modulus);
            let twice = &residue + &residue;
            assert!(
                modulus.divides(&(&value - &residue)) && -&modulus < twice && twice <= modulus,
                "{value} {modulus}"
            );
        }
    }
}

#[test]
fn the_product_of_the_primes_for_a_bound_passes_it_however_short_they_are() {
    for (start, bits) in itertools::iproduct!([2, 1 << 20, 1 << 48, 1 << 49], [0, 1, 47, 48, 49, 96, 98, 5000]) {
        let supply = primes::large().take(2).chain(primes::from(start).map(Modulus::new));
        let taken = primes::past_bound(bits, supply).unwrap();
        assert!(taken.iter().map(|prime| Integer::from(prime.value())).product::<Integer>() > Integer::from(4) << bits);
    }
}

#[test]
fn a_supply_of_primes_that_runs_out_is_an_error() {
    assert_eq!(primes::past_bound(96, primes::large().take(2)).unwrap().len(), 2);
    assert!(matches!(primes::past_bound(97, primes::large().take(2)), Err(control::Error::Limit { .. })));
    assert!(primes::past_bound(2_000_000, primes::fourier()).is_err());
}
