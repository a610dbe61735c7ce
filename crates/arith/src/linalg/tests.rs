use super::integers::{Solution, by_cramer};
use super::{Recurrence, determinant_of_integers, solve_integers, vanishing_at};
use crate::control::{Control, Rng};
use crate::testing::{in_every_setting, integer};
use crate::{Field, Integer, Modulus, primes};

/// A third of the entries are zero, so that pivots must be sought.
fn vectors(rng: &mut Rng, count: usize, len: usize, bits: usize) -> Vec<Vec<Integer>> {
    let mut entry = |_| if rng.u8(..3) == 0 { Integer::ZERO } else { integer(rng, bits) };
    (0..count).map(|_| (0..len).map(&mut entry).collect()).collect()
}

fn by_cofactors(rows: &[Vec<Integer>]) -> Integer {
    let Some((first, others)) = rows.split_first() else { return Integer::ONE };
    let minor = |j: usize| Vec::from_iter(others.iter().map(|row| [&row[..j], &row[j + 1..]].concat()));
    (0..first.len()).map(|j| &first[j] * by_cofactors(&minor(j)) * Integer::from(1 - 2 * (j as i64 % 2))).sum()
}

fn check(columns: &[Vec<Integer>], sides: &[Vec<Integer>], solution: Option<Solution>) {
    assert_eq!(solution.is_none(), by_cofactors(columns).is_zero());
    let Some(Solution { numerators, denominator }) = solution else { return };
    for ((side, weights), i) in itertools::iproduct!(sides.iter().zip(&numerators), 0..columns.len()) {
        let sum: Integer = columns.iter().zip(weights).map(|(column, weight)| &column[i] * weight).sum();
        assert!(denominator > Integer::ZERO && sum == &side[i] * &denominator);
    }
}

#[test]
fn solutions_and_determinants_are_right_for_short_and_long_entries() {
    in_every_setting(|| {
        let (mut rng, control) = (Rng::with_seed(1), Control::default());
        for (size, bits, _) in itertools::iproduct!(1..=4, [3, 400, 12_000], 0..4) {
            let (columns, sides) = (vectors(&mut rng, size, size, bits), vectors(&mut rng, 2, size, bits));
            assert_eq!(determinant_of_integers(&columns, &control).unwrap(), by_cofactors(&columns));
            check(&columns, &sides, solve_integers(&columns, &sides, &control).unwrap());
        }
    });
}

#[test]
fn cramers_rule_is_right_on_a_short_supply_of_large_primes() {
    let (mut rng, control) = (Rng::with_seed(2), Control::default());
    let supply = || primes::large().take(3).chain(primes::from(2).map(Modulus::new));
    for size in (1..=4).cycle().take(24) {
        let (mut columns, sides) = (vectors(&mut rng, size, size, 200), vectors(&mut rng, 1, size, 200));
        // The first primes are unlucky.
        let unlucky: Integer = supply().take(5).map(|prime| Integer::from(prime.value())).product();
        columns[0].iter_mut().for_each(|entry| *entry *= &unlucky);
        let bits = 203 * size + 160;
        check(&columns, &sides, by_cramer(&columns, &sides, bits, supply(), &control).unwrap());
        assert!(by_cramer(&columns, &sides, bits, supply().take(9), &control).is_err());
    }
}

#[test]
fn a_recurrence_has_the_planted_ratios_for_roots_however_its_values_arrive() {
    in_every_setting(|| {
        let (field, mut rng) = (&primes::large().next().unwrap(), Rng::with_seed(1));
        for (order, batch) in [(1, 1), (5, 3), (40, 7), (40, 200), (333, 64), (1300, 3000)] {
            let [ratios, mut terms] = [(); 2].map(|()| Vec::from_iter((0..order).map(|_| field.random(&mut rng))));
            let (mut recurrence, mut values) = (Recurrence::new(field), Vec::new());
            while !recurrence.settles(field, &values) {
                for _ in 0..batch {
                    values.push(terms.iter().fold(0, |sum, term| Field::add(field, &sum, term)));
                    Field::mul_all(field, &mut terms, &ratios);
                }
            }
            assert_eq!(recurrence.characteristic(), vanishing_at(field, &ratios));
        }
    });
}
