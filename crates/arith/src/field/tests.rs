use std::collections::HashSet;

use super::*;
use crate::in_field;
use crate::testing::{all_kinds_of_primes, in_every_setting, integer};

/// Each prime field with some of its extensions.
pub fn fields() -> impl Iterator<Item = FiniteField> {
    all_kinds_of_primes().into_iter().flat_map(|prime| {
        let orders = if prime.bits() < 25 { &[0, 1000, 100_000, 1 << 20, u64::MAX][..] } else { &[0] };
        orders.iter().map(move |&least| match FiniteField::degree_for(&prime, least) {
            1 => FiniteField::prime(&prime),
            degree => FiniteField::extension(prime.wrapped() as u64, degree),
        })
    })
}

fn check_laws<F: Field>(field: &F, rng: &mut Rng) {
    let (prime, control) = (field.characteristic(), Control::default());
    for _ in 0..20 {
        let [a, b, c] = [field.random(rng), field.random(rng), field.random_units(1, rng).remove(0)];
        assert_eq!(field.mul(&field.add(&a, &b), &c), field.add(&field.mul(&c, &a), &field.mul(&b, &c)));
        assert_eq!(field.mul(&field.mul(&a, &b), &c), field.mul(&a, &field.mul(&b, &c)));
        assert_eq!([field.add(&field.sub(&a, &b), &b), field.mul(&c, &field.inverse(&c))], [a, field.one()]);
        let (x, y) = (integer(rng, 300), integer(rng, 60));
        let product = field.mul(&field.element(&x), &field.element(&y));
        assert_eq!(field.to_integer(&product), Some((x * y).symmetric(&prime)));
        assert_eq!(field.power(&b, &field.order(), &control).unwrap(), b);
        assert_eq!(field.to_integer(&b).is_some(), field.power(&b, &prime, &control).unwrap() == b);
    }
    let count = field.order().to_usize().unwrap_or(usize::MAX).min(500);
    assert_eq!((0..count as u64).map(|index| field.nth(index)).collect::<HashSet<_>>().len(), count);
}

fn check_kernels<F: Field>(field: &F, len: usize, is_extreme: bool, rng: &mut Rng) {
    let extreme = field.order().to_usize().map_or(field.neg(&field.one()), |order| field.nth(order as u64 - 1));
    let mut draw =
        |count: usize| Vec::from_iter((0..count).map(|_| if is_extreme { extreme.clone() } else { field.random(rng) }));
    let (a, b, rows, other) = (draw(len), draw(len + 3), draw(5 * len), draw(5 * len));
    let sum = |count: usize, term: &dyn Fn(usize) -> F::Element| field.total(&Vec::from_iter((0..count).map(term)));
    assert_eq!(field.dot(&a, &b[..len]), sum(len, &|i| field.mul(&a[i], &b[i])));
    let (mut weighted, mut crossed) = (vec![F::Element::default(); 5], vec![F::Element::default(); 5]);
    field.add_rows(&mut weighted, &rows, &a);
    field.add_crossed_rows(&mut crossed, &rows, &other);
    for i in 0..5 {
        assert_eq!(weighted[i], sum(len, &|j| field.mul(&a[j], &rows[5 * j + i])));
        assert_eq!(crossed[i], sum(len, &|j| field.mul(&rows[5 * j + i], &other[5 * (len - 1 - j) + i])));
    }
    if len < 300 {
        let mut product = vec![F::Element::default(); 2 * len + 2];
        itertools::iproduct!(0..len, 0..len + 3)
            .for_each(|(i, j)| product[i + j] = field.add(&product[i + j], &field.mul(&a[i], &b[j])));
        assert_eq!(field.convolve(&a, &b), product);
    }
}

#[test]
fn every_field_obeys_the_laws_and_its_kernels_match_plain_loops() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(1);
        for finite in fields() {
            in_field!(&finite, |field| {
                check_laws(field, &mut rng);
                for (len, is_extreme) in [(1, false), (6, false), (140, false), (2100, true)] {
                    check_kernels(field, len, is_extreme, &mut rng);
                }
            });
        }
    });
}

/// The rings need not be fields, so all is held against polynomials of integers.
#[test]
fn spelled_elements_add_and_multiply_as_their_polynomials_do() {
    let binary = [2, 8, 63, 64, 65, 128, 129, 256, 257].map(|degree| (2, degree));
    let odd = [
        (3, 2),
        (7, 3),
        (3, 23),
        (3, 64),
        (3, 65),
        (251, 32),
        ((1 << 31) - 1, 8),
        ((1 << 50) - 27, 4),
        ((1u64 << 61) - 1, 2),
    ];
    in_every_setting(|| {
        let mut rng = Rng::with_seed(2);
        for (prime, degree) in binary.into_iter().chain(odd) {
            let mut draw = || Vec::from_iter((0..degree).map(|_| Integer::from(rng.u64(..prime))));
            let (spelling, [a, b]) =
                (Spelling::new(&prime.into(), &[draw(), vec![Integer::ONE]].concat()), [draw(), draw()]);
            let mut product = vec![Integer::ZERO; 2 * degree];
            itertools::iproduct!(0..degree, 0..degree).for_each(|(i, j)| product[i + j] -= &a[i] * &b[j]);
            let ([a, b], negated) =
                ([a, b].map(|poly| spelling.write(&poly)), spelling.write(&spelling.reduce(product)));
            assert_eq!(spelling.normal(&(&a - &a * &b)), spelling.normal(&(&a + &negated)));
            in_field!(&FiniteField::spelled(&spelling), |field| {
                assert_eq!(
                    field.to_integer(&Field::mul(field, &field.element(&-a), &field.element(&b))),
                    Some(negated)
                );
                for len in [1, 6, 40].into_iter().filter(|len| len * degree < 1500) {
                    check_kernels(field, len, len == 40, &mut rng);
                }
            });
        }
    });
}
