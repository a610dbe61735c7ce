//! Quotients against their values at a point, and each decomposition against what undoes it.

use hensel_arith::control::{Control, Rng};
use hensel_arith::{Integer, Rational};

use crate::random::Sizes;
use hensel_algebra::factor::{Options, coprime_factors};
use hensel_algebra::gcd::{GcdMethod, gcd};
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Fraction, Fractions, MAIN, PartialFraction};

const SMALL: Sizes = Sizes::new(2, 3, 2, 4);

fn for_each_round(test: impl Fn(&Fractions, &mut Rng)) {
    let (control, mut rng) = (&Control::default(), Rng::with_seed(1));
    let fractions = Fractions { domain: Domain::Integers, method: GcdMethod::Auto, frees_denominators: false, control };
    (0..40).for_each(|_| test(&fractions, &mut rng));
}

fn draw(fractions: &Fractions, rng: &mut Rng) -> Fraction {
    fractions.of(SMALL.draw(rng), SMALL.draw(rng)).unwrap()
}

/// At a point too large to be a root of anything that is drawn.
fn value(fraction: &Fraction) -> Rational {
    let point = [(0, Integer::from(1_000_003)), (1, Integer::from(10).pow(40))];
    let at = |poly: &Flat| poly.evaluate(&point, &Control::default()).unwrap().coefficients().iter().sum();
    Rational::new(at(&fraction.numerator), at(&fraction.denominator))
}

/// The sum of a polynomial and of terms over powers, without those whose exponent is 0.
fn joined(whole: Fraction, parts: &[PartialFraction], fractions: &Fractions) -> Fraction {
    let term = |part: &PartialFraction| {
        fractions.div(part.numerator.clone(), fractions.pow(&part.factor.clone().into(), part.exponent)?)
    };
    let terms = parts.iter().filter(|part| part.exponent > 0).map(|part| term(part).unwrap());
    fractions.sum(2, terms.chain([whole]).collect()).unwrap()
}

#[test]
fn sums_and_products_have_their_values_and_are_in_lowest_terms() {
    for_each_round(|fractions, rng| {
        let [a, b, shared] = [(); 3].map(|()| draw(fractions, rng));
        let [a, b] = [a, b].map(|part| fractions.mul(part, shared.clone()).unwrap());
        let sum = fractions.sum(2, vec![a.clone(), b.clone(), shared.clone()]).unwrap();
        let quotient = fractions.div(a.clone(), b.clone()).unwrap();
        assert_eq!(
            [value(&sum), &value(&quotient) * &value(&b)],
            [&(&value(&a) + &value(&b)) + &value(&shared), value(&a)]
        );
        for Fraction { numerator, denominator } in [sum, quotient] {
            let common = gcd(&numerator, &denominator, fractions.over(), fractions.control).unwrap();
            assert!(common.is_one() && !denominator.leading().is_negative());
        }
    });
}

#[test]
fn partial_fractions_are_proper_and_add_up() {
    for_each_round(|fractions, rng| {
        let squared = fractions.pow(&draw(fractions, rng), 2).unwrap();
        let fraction = fractions.mul(squared, draw(fractions, rng)).unwrap();
        let split = |below| coprime_factors(below, &Options::default(), fractions.control);
        let (whole, parts) = fractions.partial_fractions(fraction.clone(), split).unwrap();
        assert!(parts.iter().all(|part| part.numerator.degree() < part.factor.degree(MAIN)));
        assert!(joined(whole, &parts, fractions) == fraction);
    });
}

#[test]
fn the_derivative_undoes_an_integral() {
    for_each_round(|fractions, rng| {
        let factor = |rng: &mut Rng| {
            Flat::monomial(&[rng.u32(1..4), 0], rng.i64(1..4).into())
                .add(&Flat::monomial(&[0, rng.u32(..2)], rng.i64(1..4).into()))
        };
        let below = Vec::from_iter((0..3).map(|_| factor(rng).pow(rng.usize(1..3), fractions.control).unwrap()));
        let fraction = fractions
            .of(Sizes::new(2, 4, 5, 4).draw(rng), Flat::product(2, below, fractions.control).unwrap())
            .unwrap();
        let (polynomial, poles) = fractions.antiderivative(fraction.clone()).unwrap();
        let of_logarithm = |pole: &PartialFraction| fractions.div(pole.numerator.clone(), pole.factor.clone().into());
        let rational = fractions.derivative(&joined(polynomial, &poles, fractions), MAIN);
        let slopes = poles.iter().filter(|pole| pole.exponent == 0).map(of_logarithm).chain([rational]);
        assert!(fractions.sum(2, slopes.map(Result::unwrap).collect()).unwrap() == fraction);
    });
}

#[test]
fn pades_approximant_of_a_quotients_series_is_that_quotient() {
    for_each_round(|fractions, rng| {
        let below = SMALL.draw(rng).shifted(MAIN, 1).add(&Flat::constant(2, Integer::ONE));
        let fraction = fractions.of(SMALL.draw(rng), below).unwrap();
        let inverse = fractions.series_inverse(&fraction.denominator.clone().into(), 7).unwrap();
        let series = fractions.series_product(&fraction.numerator.clone().into(), &inverse, 7).unwrap();
        assert!(fractions.pade(series, 6, [2, 3]).unwrap() == [fraction]);
    });
}

#[test]
fn only_a_power_has_a_whole_root() {
    for_each_round(|fractions, rng| {
        let (base, degree) = (draw(fractions, rng), rng.usize(2..5));
        let power = fractions.pow(&base, degree).unwrap();
        let root = fractions.whole_root(power.clone(), degree).unwrap().unwrap();
        assert!(fractions.pow(&root, degree).unwrap() == power);
        let miss = Fraction { numerator: power.numerator.shifted(1, 1), denominator: power.denominator.shifted(0, 1) };
        assert!(fractions.whole_root(miss, degree).unwrap().is_none());
    });
}
