//! Square matrices of integers: determinants and solutions from images, under Hadamard's bound.

use super::dixon::Lifting;
use super::{Matrix, dixon};
use crate::control::{Control, Result, limits, thresholds};
use crate::{Crt, Integer, Modulus, primes};

/// The unknowns for each right side, over one positive denominator. They need not be in lowest terms.
pub struct Solution {
    pub numerators: Vec<Vec<Integer>>,
    pub denominator: Integer,
}

impl Solution {
    /// From the determinant, and its products with the unknowns, a row of `sides` for each unknown.
    fn new(determinant: Integer, values: &[Integer], sides: usize) -> Self {
        let signed = |value: &Integer| if determinant.is_negative() { -value } else { value.clone() };
        let numerators = (0..sides).map(|side| values.iter().skip(side).step_by(sides).map(signed).collect());
        Self { numerators: numerators.collect(), denominator: determinant.abs() }
    }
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
    limits::INTEGER_BITS.check(bits)?;
    if is_few_and_long(columns.len(), bits) {
        return Ok(by_bareiss(columns, sides, control)?
            .map(|(determinant, values)| Solution::new(determinant, &values, sides.len())));
    }
    if dixon::pays(columns, sides)
        && let Some(lifting) = Lifting::new(columns, sides, control)?
    {
        return lifting.solve(bits).map(Some);
    }
    by_cramer(columns, sides, bits, primes::large(), control)
}

/// Images and the way back cost the square of the number of primes, and long products only about that number.
fn is_few_and_long(size: usize, bits: usize) -> bool {
    primes::expected_count(bits) > thresholds::BAREISS_PRIMES.get().saturating_mul(size * size)
}

/// The determinant and its products with the unknowns, by elimination with exact divisions. Nothing if it is zero.
fn by_bareiss(
    columns: &[Vec<Integer>],
    sides: &[Vec<Integer>],
    control: &Control,
) -> Result<Option<(Integer, Vec<Integer>)>> {
    let (size, mut previous) = (columns.len(), Integer::ONE);
    let mut rows =
        Vec::from_iter((0..size).map(|i| Vec::from_iter(columns.iter().chain(sides).map(|column| column[i].clone()))));
    for step in 0..size {
        let Some(found) = (step..size).find(|&i| !rows[i][step].is_zero()) else { return Ok(None) };
        if found > step {
            rows.swap(step, found);
            rows[step].iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let pivot = rows[step].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i > step || i < step && !sides.is_empty()) {
            for j in step + 1..row.len() {
                control.check()?;
                row[j] = (&row[j] * &pivot[step] - &row[step] * &pivot[j]) / &previous;
            }
        }
        previous = pivot[step].clone();
    }
    Ok(Some((previous, rows.iter().flat_map(|row| &row[size..]).cloned().collect())))
}

/// The determinant and its products with the unknowns are integers below `2^bits`.
pub(super) fn by_cramer(
    columns: &[Vec<Integer>],
    sides: &[Vec<Integer>],
    bits: usize,
    mut supply: impl Iterator<Item = Modulus>,
    control: &Control,
) -> Result<Option<Solution>> {
    let size = columns.len();
    control.reserve::<u64>(3 * primes::expected_count(bits) * size * sides.len())?;
    let solve = |prime: &Modulus| {
        let row = |i: usize| columns.iter().chain(sides).map(move |column| column[i].residue(prime));
        let matrix = Matrix { field: prime, width: size + sides.len(), cells: (0..size).flat_map(row).collect() };
        Ok(matrix.solve(control)?.map(|(determinant, unknowns)| {
            Vec::from_iter(unknowns.iter().chain([&1]).map(|&unknown| prime.mul(unknown, determinant)))
        }))
    };
    let (mut good, mut rows) = (Vec::new(), Vec::new());
    loop {
        let batch = primes::past_bound(bits, good.iter().copied().chain(&mut supply))?.split_off(good.len());
        if batch.is_empty() {
            break;
        }
        let work = batch.len() * size * size * (size + sides.len()) / 4;
        for (prime, row) in batch.iter().zip(control.map(work, &batch, solve)?) {
            good.extend(row.is_some().then_some(*prime));
            rows.extend(row);
        }
        // All primes of the first batch divide the determinant, and their product passes it.
        if good.is_empty() {
            return Ok(None);
        }
    }
    let mut values = Crt::new(good).integers(rows);
    let determinant = values.pop().expect("it comes last");
    Ok(Some(Solution::new(determinant, &values, sides.len())))
}

/// The denominator of a random system's solution is most of the determinant, so few primes give the rest (Abbott,
/// Bronstein and Mulders).
pub fn determinant_of_integers(rows: &[Vec<Integer>], control: &Control) -> Result<Integer> {
    control.enter("computing a determinant");
    let (size, bits, mut rng) = (rows.len(), hadamard_bits(rows), control.rng());
    limits::INTEGER_BITS.check(bits)?;
    if is_few_and_long(size, bits) {
        return Ok(by_bareiss(rows, &[], control)?.map(|(determinant, _)| determinant).unwrap_or_default());
    }
    let side = [Vec::from_iter((0..size).map(|_| Integer::from(rng.i64(-99..100))))];
    let mut divisor = Integer::ONE;
    if dixon::pays(rows, &side) && primes::expected_count(bits) > 8 {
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
    let primes = primes::past_bound(bits + 1 - divisor.bits(), usable)?;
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
