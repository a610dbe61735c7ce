//! Bases and solutions.

use hensel::{Domain, ErrorKind, GroebnerBasis, MonomialOrder, NumberField, Poly, PrimeField, Rationals, nsolve};

#[test]
fn a_normal_form_has_the_values_of_its_polynomial_on_the_solutions() {
    let mut rng = fastrand::Rng::with_seed(1);
    let [x, y] = ["x", "y"].map(|name| Rationals.variable(name));
    for order in [
        MonomialOrder::Lex,
        MonomialOrder::Grlex,
        MonomialOrder::Grevlex,
        MonomialOrder::Invlex,
        MonomialOrder::Eliminating(1),
    ] {
        let [a, b, c] = [(); 3].map(|()| rng.i64(-9..9));
        let basis =
            GroebnerBasis::new(&[(&x - a) * (3 * &y + c), (&y - b) * (2 * &x + &y)], &["x", "y"], order).unwrap();
        let poly = (&x * &y + 2 * &x + c).pow(4).unwrap();
        let rest = hensel::RationalFunction::from(poly.clone()) - basis.normal_form(&poly).unwrap();
        let at = |poly: &hensel::Polynomial<Rationals>| {
            poly.substitute([("x", &Rationals.constant(a)), ("y", &Rationals.constant(b))]).unwrap()
        };
        assert!(!rest.is_zero() && at(rest.numerator()).is_zero());
    }
}

#[test]
fn fields_are_kept_apart_and_used() {
    let field = NumberField::new(&Rationals.parse("r^2-2").unwrap()).unwrap();
    let basis =
        GroebnerBasis::new(&["x^2-2", "x-r"].map(|text| field.parse(text).unwrap()), &["x"], MonomialOrder::Lex);
    assert_eq!(basis.unwrap().members(), [field.parse("x-r").unwrap()]);
    let [five, seven] = [5, 7].map(|prime| PrimeField::new(prime).unwrap().variable("x"));
    assert!(GroebnerBasis::new(&[five.clone(), seven.clone()], &["x"], MonomialOrder::Lex).is_err());
    assert!(GroebnerBasis::new(&[five], &["x"], MonomialOrder::Lex).unwrap().normal_form(&seven).is_err());
}

#[test]
fn bad_unknowns_and_infinite_sets_are_errors() {
    let circle: [Poly; 1] = ["x^2+y^2-1".parse().unwrap()];
    for unknowns in [&["x", "y"][..], &["x"], &["x", "x"], &[]] {
        assert_eq!(nsolve(&circle, unknowns, 10).unwrap_err().kind(), ErrorKind::Invalid);
    }
}
