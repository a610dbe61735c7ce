//! The same laws over every domain, on seeded random polynomials.

use std::collections::HashSet;

use fastrand::Rng;
use hensel::ibig::{IBig, UBig};
use hensel::{
    Domain, ErrorKind, Factorization, Integer, Integers, NumberField, Poly, Polynomial, PrimeField, Rational,
    RationalFunction, Rationals,
};

/// Runs a generic function on a domain of each kind. Over the number fields, `a` and `z` are roots.
macro_rules! on_every_domain {
    ($check:ident) => {{
        let root = hensel::NumberField::new(&"2*a^2-3".parse().unwrap()).unwrap();
        $check(hensel::Integers);
        $check(hensel::Rationals);
        $check(hensel::PrimeField::new(2).unwrap());
        $check(hensel::PrimeField::new(i128::MAX).unwrap());
        for (prime, minimal) in [(2, "a^8+a^4+a^3+a+1"), (7, "a^2+1")] {
            let base = hensel::PrimeField::new(prime).unwrap();
            $check(hensel::GaloisField::new(&hensel::Domain::parse(&base, minimal).unwrap()).unwrap());
        }
        $check(root.extend(&"z^2+a".parse().unwrap()).unwrap());
        $check(root);
    }};
}
pub(crate) use on_every_domain;

/// It holds `x`, and has fractions where the domain does.
pub fn random<D: Domain>(domain: &D, rng: &mut Rng) -> Polynomial<D> {
    loop {
        let terms = Vec::from_iter((0..3).map(|_| (rng.i64(-4..5), [2, 3, 2, 2].map(|bound| rng.u32(..bound)))));
        let poly = domain.polynomial(&["a", "x", "y", "z"], terms).unwrap();
        if poly.degree("x") > Some(0) {
            return poly.div_exact(&domain.constant(3)).unwrap().unwrap_or(poly);
        }
    }
}

fn multiplied<D: Domain>(domain: &D, found: &Factorization<D>) -> Polynomial<D> {
    let start = domain.constant(found.constant().clone());
    found.factors().fold(start, |product, (factor, power)| product * factor.pow(power as u32).unwrap())
}

#[test]
fn factors_gcds_and_contents_multiply_back() {
    fn check<D: Domain>(domain: D) {
        let rng = &mut Rng::with_seed(1);
        for _ in 0..25 {
            let [f, g, h] = [(); 3].map(|()| random(&domain, rng));
            let whole = &f * &g * &g;
            for found in [whole.factor().unwrap(), whole.square_free().unwrap()] {
                assert_eq!(multiplied(&domain, &found), whole);
                assert_eq!(domain.parse(&found.to_string()).unwrap(), whole);
                assert!(found.factors().any(|(_, power)| power > 1), "{found}");
                assert!(
                    found.factors().all(|(factor, _)| factor.content_and_primitive().unwrap().1 == *factor),
                    "{found}"
                );
            }
            assert!(whole.factor().unwrap().factors().all(|(factor, _)| factor.factor().unwrap().factors().len() == 1));
            let common = (&f * &g).gcd(&(&f * &h)).unwrap();
            assert!(common.div_exact(&f).unwrap().is_some() && (&f * &h).div_exact(&common).unwrap().is_some());
            assert_eq!((&whole + 1).div_exact(&g).unwrap(), None);
            let (content, primitive) = whole.content_and_primitive().unwrap();
            assert_eq!(domain.constant(content) * primitive, whole);
            assert!(whole.div_exact(&whole.content_in("x").unwrap()).unwrap().is_some());
        }
    }
    on_every_domain!(check);
}

#[test]
fn terms_and_coefficients_rebuild_a_polynomial() {
    fn check<D: Domain>(domain: D) {
        let (rng, x) = (&mut Rng::with_seed(2), domain.variable("x"));
        for _ in 0..25 {
            let poly = random(&domain, rng) * random(&domain, rng);
            let names = Vec::from_iter(poly.variables());
            let exponents = |term: &hensel::Term<D>| {
                Vec::from_iter(
                    names.iter().map(|name| term.powers().find(|pair| pair.0 == *name).map_or(0, |pair| pair.1)),
                )
            };
            let rebuilt =
                domain.polynomial(&names, poly.terms().map(|term| (term.coefficient().clone(), exponents(&term))));
            let by_powers = poly
                .coefficients("x")
                .unwrap()
                .into_iter()
                .map(|(power, coefficient)| coefficient * x.pow(power).unwrap());
            let copies = [poly.clone(), rebuilt.unwrap(), by_powers.sum::<Option<_>>().unwrap(), &poly + &x - &x];
            assert_eq!(HashSet::from(copies).len(), 1);
            assert_eq!(poly.terms().count(), poly.term_count());
            assert_eq!(poly.degree("x"), poly.coefficients("x").unwrap().last().map(|pair| pair.0));
        }
    }
    on_every_domain!(check);
}

#[test]
fn quotients_have_one_form_and_obey_the_calculus() {
    fn check<D: Domain>(domain: D) {
        let rng = &mut Rng::with_seed(3);
        for _ in 0..15 {
            let [f, g, h] = [(); 3].map(|()| random(&domain, rng));
            let (p, q) = (&f / &g, &h / &f);
            assert_eq!(
                HashSet::from([p.clone(), (&f * &h) / (&g * &h), &p + &q - &q, &p * &q / &q, 1 / (&g / &f)]).len(),
                1
            );
            assert_eq!(RationalFunction::parse(&domain, &p.to_string()).unwrap(), p);
            let slope = |value: &RationalFunction<D>| value.derivative("x").unwrap();
            assert_eq!(slope(&(&p * &q)), slope(&p) * &q + &p * slope(&q));
            let (whole, parts) = p.partial_fractions("x").unwrap();
            let terms = parts
                .iter()
                .map(|term| &term.numerator / RationalFunction::from(term.factor.pow(term.exponent as u32).unwrap()));
            assert_eq!(terms.fold(whole, |sum, term| sum + term), p);
            let [dividend, divisor] = [&f * &h + 1, g.clone()].map(RationalFunction::from);
            let (quotient, remainder) = dividend.div_rem(&divisor, "x").unwrap();
            assert!(remainder.numerator().degree("x") < g.degree("x"));
            assert_eq!(quotient * divisor + remainder, dividend);
            let at = |value: &Polynomial<D>| value.substitute([("x", &h), ("y", &g)]).unwrap();
            assert_eq!(at(&(&f * &g + &h)), at(&f) * at(&g) + at(&h));
            let resultant = |value: &Polynomial<D>| value.resultant(&h, "x").unwrap();
            assert_eq!(resultant(&(&f * &g)), resultant(&f) * resultant(&g));
        }
    }
    on_every_domain!(check);
}

#[test]
fn a_number_field_keeps_its_roots_among_the_coefficients() {
    let field = NumberField::new(&"z^2+1".parse().unwrap()).unwrap();
    let poly = field.parse("(1+z)*x^2 + 1/z").unwrap();
    assert!(poly.variables().eq(["x"]) && poly.term_count() == 2 && poly.degree("z") == Some(0));
    assert_eq!(poly.leading_coefficient(), "z+1".parse().unwrap());
    assert_eq!(poly.evaluate([("x", Rationals.variable("z"))]).unwrap(), "-2*z-1".parse().unwrap());
    assert_eq!(poly.gcd(&poly).unwrap(), field.parse("x^2-(1+z)/2").unwrap());
    assert_eq!(field.parse("1+z").unwrap().factor().unwrap().to_string(), "z+1");
    assert!(poly.derivative("z").is_err() && poly.substitute([("z", &poly)]).is_err());
}

#[test]
fn what_is_no_field_or_no_polynomial_is_refused() {
    assert!([-7, 0, 1, 4, 561, 3_215_031_751i64].into_iter().all(|modulus| PrimeField::new(modulus).is_err()));
    for minimal in ["0", "3", "a-1", "a^2", "a^4+4", "a^2+b", "a^257-2"] {
        assert!(NumberField::new(&minimal.parse().unwrap()).is_err(), "{minimal}");
    }
    let root = NumberField::new(&"a^2-2".parse().unwrap()).unwrap();
    assert!(["a^2-3", "a^2-2", "b^2-2*a-3"].iter().all(|minimal| root.extend(&minimal.parse().unwrap()).is_err()));
    assert!(["1/x", "sqrt(2)", "x^y", "%i", "[x]"].iter().all(|text| Rationals.parse(text).is_err()));
    let [five, seven] = [5, 7].map(|prime| PrimeField::new(prime).unwrap());
    assert_eq!(five.parse("x/10").unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert_eq!(root.parse("1/(a^2-2)").unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert!(five.variable("x").gcd(&seven.variable("x")).is_err() && five.variable("x") != seven.variable("x"));
    assert!(Integers.polynomial(&["x"], [(1, [1, 2])]).is_err());
    assert_eq!(Integers.polynomial(&["x"], [(1, [u32::MAX])]).unwrap_err().kind(), ErrorKind::Limit);
    assert!(Poly::variable("x").div_rem(&"2*x+1".parse().unwrap(), "x").is_err());
}

#[test]
fn a_high_power_is_evaluated_within_the_field() {
    let poly = PrimeField::new(1_000_003).unwrap().polynomial(&["x"], [(1, [9_000_018]), (1, [0])]).unwrap();
    assert_eq!(poly.evaluate([("x", 12_345)]).unwrap(), 2.into());
}

#[test]
fn operators_assign_and_fold() {
    let x = Poly::variable("x");
    let mut poly = 2 * &x;
    poly += 1;
    poly *= &x;
    poly -= x.clone();
    assert_eq!(poly.to_string(), "2*x^2");
    assert_eq!((1..4).map(|i| &x + i).product::<Poly>().to_string(), "x^3+6*x^2+11*x+6");
    assert_eq!([&x, &poly].into_iter().sum::<Poly>().to_string(), "2*x^2+x");
    assert_eq!(
        (1..=9).map(|i| Poly::constant(1) / ((&x + i) * (&x + i + 1))).sum::<RationalFunction>().to_string(),
        "9/(x^2+11*x+10)"
    );
    assert_eq!(
        [Vec::<Poly>::new().iter().sum::<Poly>(), Vec::<Poly>::new().iter().product()],
        [0, 1].map(Poly::constant)
    );
    assert_eq!((1..4).map(|i| Rational::new(1, i).unwrap()).sum::<Rational>().to_string(), "11/6");
}

#[test]
fn integers_go_to_ibig_and_back() {
    for bits in [0, 62, 63, 64, 111, 112, 127, 128, 1000] {
        for big in [IBig::from(1) << bits, -(IBig::from(1) << bits), (IBig::from(1) << bits) - 1] {
            let value = Integer::from(big.clone());
            assert_eq!(
                (value.to_string().parse::<Integer>().unwrap(), IBig::from(&value)),
                (value.clone(), big.clone())
            );
            assert_eq!(UBig::try_from(value).ok(), UBig::try_from(big).ok());
        }
    }
}
