//! The numbers of the paper's worked examples. The variables are x, y and z, in that order.

use hensel_arith::{Integer, Modulus};

use hensel_algebra::factor::Factorization;
use hensel_algebra::factor::*;
use hensel_algebra::internals::Image;
use hensel_algebra::internals::Prediction;
use hensel_algebra::internals::{Corrector, Images, Leading, PrimePower};
use hensel_algebra::poly::Dense;
use hensel_algebra::poly::Flat;
use hensel_arith::control::Control;

fn poly(terms: &[(i64, [u32; 3])]) -> Flat {
    terms.iter().fold(Flat::zero(3), |sum, (c, exponents)| sum.add(&Flat::monomial(exponents, (*c).into())))
}

fn dense(coefficients: &[i64]) -> Dense {
    Dense::new(coefficients.iter().rev().map(|&c| c.into()).collect())
}

fn product(factors: &[Flat]) -> Flat {
    Flat::product(3, factors.to_vec(), &Control::default()).unwrap()
}

/// The factors of Section 3's polynomial, with the signs that the lifting gives them.
fn section_3() -> [Flat; 3] {
    [
        poly(&[(1, [2, 2, 0]), (-1, [2, 0, 2]), (1, [0, 1, 0]), (-1, [0, 0, 2])]),
        poly(&[(-4, [2, 1, 0]), (-4, [2, 0, 1]), (-1, [1, 1, 1]), (1, [0, 0, 0])]),
        poly(&[(-1, [2, 1, 2]), (-3, [1, 0, 1]), (-2, [0, 1, 0])]),
    ]
}

fn point() -> Vec<(usize, Integer)> {
    vec![(1, (-14).into()), (2, 3.into())]
}

fn image_at(whole: &Flat, leading: &Leading, values: Vec<(usize, Integer)>) -> Image {
    let mut image = Images::new(whole, 0, leading, &Control::default()).at((0, values)).unwrap().unwrap();
    image.factors.sort_by_key(|factor| factor.coefficients()[0].clone());
    image
}

#[test]
fn section_3_distributes_the_leading_coefficient() {
    let (whole, y, z) = (product(&section_3()), Flat::power_of(3, 1, 1), Flat::power_of(3, 2, 1));
    let factors = vec![(y.clone(), 1), (z.clone(), 2), (y.add(&z), 2), (y.sub(&z), 1)];
    let found = Leading::factor(&whole, 0, &Options::default(), &Control::default()).unwrap().0;
    assert!(
        found.constant == 4.into()
            && found.factors.len() == 4
            && factors.iter().all(|factor| found.factors.contains(factor))
    );

    let leading = Leading(Factorization { constant: 4.into(), factors });
    let image = image_at(&whole, &leading, point());
    assert_eq!(image.leading_values, [-14, 3, -11, -17].map(Integer::from));
    assert_eq!(leading.nondivisors(&image.leading_values, &image.content).unwrap(), [7, 3, 11, 17].map(Integer::from));
    assert_eq!(leading.nondivisors(&[-14, 7, -7, -21].map(Integer::from), &Integer::ONE), None);
    assert_eq!(image.factors, [dense(&[187, 0, -23]), dense(&[44, 42, 1]), dense(&[126, -9, 28])]);
    let start = leading.distribute(&whole, &image, &Control::default()).unwrap().unwrap();
    assert_eq!(start.leading, section_3().map(|factor| factor.leading_in(0)));
}

#[test]
fn sections_5_and_6_find_both_sets_of_correction_coefficients() {
    let (control, whole, point) = (Control::default(), product(&section_3()), point());
    let modulus = PrimePower::above(Modulus::new(13), 27);
    let at = |from: usize| section_3().map(|factor| factor.evaluate(&point[from..], &control).unwrap());
    let solve = |stage: usize, error: &Flat| {
        Corrector::new(&at(stage), 0, (&point[..stage], &whole.degrees()), &modulus, &control)
            .unwrap()
            .solve(error)
            .unwrap()
    };

    let first = Flat::from_dense(3, 0, &dense(&[70686, 5863, 17826, -2009, -5031, -74]));
    assert_eq!(solve(0, &first), [poly(&[(-1, [0; 3])]), poly(&[(3, [1, 0, 0])]), poly(&[(2, [0; 3])])]);

    let rows: [&[i64]; 6] = [
        &[-12, 0],
        &[-2, 54, 3, -81],
        &[30, 414, 0],
        &[-2, -9, 252, 288, 945],
        &[-18, 216, 810, 0],
        &[-9, -12, 45, 108, 324],
    ];
    let second = Flat::from_coefficients(rows.map(|row| Flat::from_dense(3, 1, &dense(row))), 0);
    assert_eq!(solve(1, &second), [poly(&[(6, [0; 3])]), poly(&[(1, [1, 1, 0])]), poly(&[(3, [1, 0, 0])])]);
}

#[test]
fn section_4_predetermines_every_coefficient() {
    let factors = [
        poly(&[(24, [4, 2, 0]), (1, [2, 3, 0]), (4, [2, 0, 0]), (-1, [0, 3, 0])]),
        poly(&[(1, [4, 1, 0]), (2, [4, 0, 0]), (1, [3, 3, 0]), (-3, [3, 0, 0]), (1, [2, 2, 0]), (12, [0, 0, 0])]),
    ];
    let (control, whole) = (Control::default(), product(&factors));
    let leading = Leading::factor(&whole, 0, &Options::default(), &control).unwrap();
    let image = image_at(&whole, &leading, vec![(1, 3.into())]);
    assert_eq!(image.factors, [dense(&[216, 0, 31, 0, -27]), dense(&[5, 24, 9, 0, 12])]);
    let (start, point) = (leading.distribute(&whole, &image, &control).unwrap().unwrap(), image.point);
    let images = Vec::from_iter(start.images.iter().map(|image| Flat::from_dense(3, 0, image)));
    let leading = Vec::from_iter(start.leading.iter().map(|leading| leading.clone().shifted(0, 4)));
    let mut known = leading.clone();
    Prediction { target: &whole, images: &images, pending: &point.1, control: &control }
        .extend(&mut known, &leading)
        .unwrap();
    assert_eq!(known, factors);
}
