use super::{determinant, resultant};
use crate::control::{Control, Rng};
use crate::poly::random::Sizes;
use crate::poly::{Domain, Flat};

#[test]
fn resultants_are_sylvester_determinants() {
    let (control, mut rng) = (Control::default(), Rng::with_seed(5));
    for round in 0..120 {
        // Few variables take the determinant by elimination, and many by minors.
        let domain = [
            Domain::Integers,
            Domain::modulo(2.into()),
            Domain::Integers,
            Domain::modulo(101.into()),
            Domain::Integers,
        ][round % 5]
            .clone();
        let sizes = Sizes::new(1 + round % 4, 4, 4, [3, 3, 70][round % 3]);
        let [a, b] = [(); 2].map(|()| domain.reduce(sizes.draw(&mut rng), &control).unwrap());
        if a.is_zero() || b.is_zero() {
            continue;
        }
        let (size, zero) = (a.degree(0) + b.degree(0), Flat::zero(a.variables()));
        let row = |poly: &Flat, shift: u32| {
            (0..size)
                .map(|column| {
                    (poly.degree(0) + shift)
                        .checked_sub(column)
                        .map_or(zero.clone(), |power| poly.coefficient_in(0, power))
                })
                .collect()
        };
        let rows: Vec<Vec<Flat>> =
            (0..b.degree(0)).map(|shift| row(&a, shift)).chain((0..a.degree(0)).map(|shift| row(&b, shift))).collect();
        let expected =
            if rows.is_empty() { a.one() } else { determinant::of_polynomials(rows, &domain, &control).unwrap() };
        assert_eq!(resultant::of_polynomials(&a, &b, 0, &domain, &control).unwrap(), expected, "{a:?} {b:?}");
    }
}
