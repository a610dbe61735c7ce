//! Square matrices of integers: determinants and solutions from images, under Hadamard's bound.

use super::dixon::Lifting;
use super::{Matrix, dixon};
use crate::control::{Control, Result, limits};
use crate::{Crt, Integer, Modulus, primes};

/// The unknowns for each right side, over one positive denominator. They need not be in lowest terms.
pub struct Solution {
    pub numerators: Vec<Vec<Integer>>,
    pub denominator: Integer,
}

/// The logarithm of a vector's length, or 0 if that is less.
pub fn length_bits(vector: &[Integer]) -> f64 {
    let shift = Integer::max_bits(vector).saturating_sub(60);
    let leading = |entry: &Integer| match shift {
        0 => entry.to_i64().unwrap_or(0) as f64,
        _ => (entry >> shift).wrapped().abs() as f64 + 1.0,
    };
    let square: f64 = vector.iter().map(|entry| leading(entry).powi(2)).sum();
    square.max(1.0).log2() / 2.0 + shift as f64 + 1e-6
}

/// No determinant of some of these vectors is larger.
fn hadamard_bits(vectors: &[Vec<Integer>]) -> usize {
    vectors.iter().map(|vector| length_bits(vector)).sum::<f64>() as usize + 1
}

pub(super) fn image<'a>(rows: &[Vec<Integer>], prime: &'a Modulus) -> Matrix<'a, Modulus> {
    let cells = rows.iter().flatten().map(|entry| entry.residue(prime)).collect();
    Matrix { field: prime, width: rows[0].len(), cells }
}

/// The weights that make `columns` add up to each of `sides`. Nothing if the columns are dependent.
pub fn solve_integers(columns: &[Vec<Integer>], sides: &[Vec<Integer>], control: &Control) -> Result<Option<Solution>> {
    control.enter("solving equations");
    let bits = hadamard_bits(columns) + sides.iter().map(|side| length_bits(side) as usize + 1).max().unwrap_or(0);
    if dixon::pays(columns, sides)
        && let Some(lifting) = Lifting::new(columns, sides, control)?
    {
        return lifting.solve(bits).map(Some);
    }
    by_cramer(columns, sides, bits, control)
}

/// The determinant and its products with the unknowns are integers below `2^bits`.
fn by_cramer(
    columns: &[Vec<Integer>],
    sides: &[Vec<Integer>],
    bits: usize,
    control: &Control,
) -> Result<Option<Solution>> {
    limits::INTEGER_BITS.check(bits)?;
    let (size, wanted) = (columns.len(), primes::enough_for(bits));
    control.reserve::<u64>(3 * wanted * size * sides.len())?;
    let solve = |prime: &Modulus| {
        let row = |i: usize| columns.iter().chain(sides).map(move |column| column[i].residue(prime));
        let matrix = Matrix { field: prime, width: size + sides.len(), cells: (0..size).flat_map(row).collect() };
        Ok(matrix.solve(control)?.map(|(determinant, unknowns)| {
            Vec::from_iter(unknowns.iter().chain([&1]).map(|&unknown| prime.mul(unknown, determinant)))
        }))
    };
    let (mut unused, mut good, mut rows, mut singular) = (primes::large(), Vec::new(), Vec::new(), 0);
    while good.len() < wanted {
        let batch: Vec<Modulus> = unused.by_ref().take(wanted - good.len()).collect();
        let work = batch.len() * size * size * (size + sides.len()) / 4;
        for (prime, row) in batch.iter().zip(control.map(work, &batch, solve)?) {
            singular += usize::from(row.is_none());
            good.extend(row.is_some().then_some(*prime));
            rows.extend(row);
        }
        if singular >= wanted {
            return Ok(None);
        }
    }
    let mut values = Crt::new(good).integers(rows);
    let determinant = values.pop().expect("it comes last");
    let signed = |value: &Integer| if determinant.is_negative() { -value } else { value.clone() };
    let numerators = (0..sides.len()).map(|side| values.iter().skip(side).step_by(sides.len()).map(signed).collect());
    Ok(Some(Solution { numerators: numerators.collect(), denominator: determinant.abs() }))
}

/// The denominator of a random system's solution is most of the determinant, so few primes give the rest (Abbott,
/// Bronstein and Mulders).
pub fn determinant_of_integers(rows: &[Vec<Integer>], control: &Control) -> Result<Integer> {
    control.enter("computing a determinant");
    let (size, bits, mut rng) = (rows.len(), hadamard_bits(rows), control.rng());
    limits::INTEGER_BITS.check(bits)?;
    let side = [Vec::from_iter((0..size).map(|_| Integer::from(rng.i64(-99..100))))];
    let mut divisor = Integer::ONE;
    if dixon::pays(rows, &side) && primes::enough_for(bits) > 8 {
        match Lifting::new(rows, &side, control)? {
            Some(lifting) => {
                let Solution { numerators, denominator } = lifting.solve(bits + length_bits(&side[0]) as usize + 1)?;
                divisor = &denominator / Integer::gcd_of(std::iter::once(&denominator).chain(&numerators[0]));
            }
            None if shows_a_dependence(rows, control)? => return Ok(Integer::ZERO),
            None => {}
        }
    }
    let usable = primes::large().filter(|prime| divisor.residue(prime) != 0);
    let primes: Vec<Modulus> = usable.take(primes::enough_for(bits + 1 - divisor.bits())).collect();
    let quotients = control.map(primes.len() * size.pow(3) / 8, &primes, |prime| {
        Ok(vec![prime.mul(image(rows, prime).determinant(control)?, prime.inverse(divisor.residue(prime)))])
    })?;
    Ok(&Crt::new(primes).integers(quotients)[0] * divisor)
}

/// Whether a row that depends on the others modulo a prime does so over the rationals.
fn shows_a_dependence(rows: &[Vec<Integer>], control: &Control) -> Result<bool> {
    let prime = &primes::FOURIER[0].modulus;
    let (basis, columns) = image(rows, prime).eliminate_downwards(rows.len(), control)?.profile();
    let Some(extra) = (0..rows.len()).find(|row| !basis.contains(row)).filter(|_| !basis.is_empty()) else {
        return Ok(false);
    };
    let cut = |&row: &usize| Vec::from_iter(columns.iter().map(|&column| rows[row][column].clone()));
    let Some(Solution { numerators, denominator }) =
        solve_integers(&Vec::from_iter(basis.iter().map(cut)), &[cut(&extra)], control)?
    else {
        return Ok(false);
    };
    let combined =
        |j: usize| basis.iter().zip(&numerators[0]).map(|(&i, weight)| &rows[i][j] * weight).sum::<Integer>();
    Ok((0..rows.len()).all(|column| combined(column) == &rows[extra][column] * &denominator))
}
