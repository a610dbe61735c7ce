//! Solving over the rationals one digit after another, with a single inverse modulo a prime (Dixon).

use super::Matrix;
use super::integers::{Solution, image};
use crate::control::{Control, Result};
use crate::{Crt, Field, Integer, Modulus, Rational, primes};

/// Residuals stay below the sum of a row's magnitudes and the right side.
fn residual_bits(columns: &[Vec<Integer>], sides: &[Vec<Integer>]) -> usize {
    columns.iter().chain(sides).map(|column| Integer::max_bits(column)).max().unwrap_or(0)
        + (columns.len() + 1).next_power_of_two().ilog2() as usize
}

/// A digit costs a product with the matrix for each side and each word of a residual. Cramer's rule takes half as many
/// primes as this takes digits, and an elimination for each.
pub(super) fn pays(columns: &[Vec<Integer>], sides: &[Vec<Integer>]) -> bool {
    4 * sides.len() * (primes::expected_count(residual_bits(columns, sides)) + 1) < columns.len()
}

pub(super) struct Lifting<'a> {
    prime: Modulus,
    size: usize,
    /// The columns of the inverse.
    inverse: Vec<u64>,
    /// Residuals are kept modulo other primes, where the division by ours is a product. With each, the columns.
    others: Vec<(Modulus, Vec<u64>)>,
    sides: &'a [Vec<Integer>],
    residual_bits: usize,
    control: &'a Control,
}

/// The progress on one right side.
struct Expansion {
    residuals: Vec<Vec<u64>>,
    digits: Vec<Vec<u64>>,
}

impl<'a> Lifting<'a> {
    /// Gives nothing if the columns are dependent modulo the first prime.
    pub fn new(columns: &[Vec<Integer>], sides: &'a [Vec<Integer>], control: &'a Control) -> Result<Option<Self>> {
        let (size, residual_bits, mut primes) = (columns.len(), residual_bits(columns, sides), primes::large());
        let (prime, mut cells) = (primes.next().expect("there are primes enough"), vec![0; 2 * size * size]);
        for (i, (row, column)) in cells.chunks_mut(2 * size).zip(columns).enumerate() {
            row.iter_mut().zip(column).for_each(|(cell, entry)| *cell = entry.residue(&prime));
            row[size + i] = 1;
        }
        let Some((_, inverse)) = Matrix { field: &prime, width: 2 * size, cells }.solve(control)? else {
            return Ok(None);
        };
        let others =
            primes::past_bound(residual_bits, primes)?.into_iter().map(|other| (other, image(columns, &other).cells));
        Ok(Some(Self { prime, size, inverse, others: others.collect(), sides, residual_bits, control }))
    }

    /// Numerators and the denominator are below `2^bits`. Far smaller ones are found early.
    pub fn solve(&self, bits: usize) -> Result<Solution> {
        let start = |side: &Vec<Integer>| Expansion {
            residuals: self.others.iter().map(|(other, _)| other.residues(side)).collect(),
            digits: Vec::new(),
        };
        let mut expansions: Vec<Expansion> = self.sides.iter().map(start).collect();
        let most = (2 * bits + self.residual_bits + 8) / self.prime.value().ilog2() as usize + 1;
        for count in [most / 32, most / 6, most].into_iter().filter(|&count| count > 1 || count == most) {
            let work = count * self.size * self.size * self.sides.len() / 2;
            self.control.map(work, &mut expansions, |expansion| self.extend(expansion, count))?;
            if let Some(solution) = self.reconstruct(&expansions, &Integer::from(self.prime.value()).pow(count))? {
                return Ok(solution);
            }
        }
        unreachable!("Hadamard's bound holds")
    }

    fn extend(&self, Expansion { residuals, digits }: &mut Expansion, count: usize) -> Result<()> {
        let crt = Crt::new(self.others.iter().map(|(other, _)| *other).collect());
        let shifts =
            Vec::from_iter(self.others.iter().map(|(other, _)| other.inverse(self.prime.value() % other.value())));
        while digits.len() < count {
            self.control.check()?;
            let mut digit = vec![0; self.size];
            self.prime.add_rows(&mut digit, &self.inverse, &self.prime.residues(&crt.integers(residuals.clone())));
            for (((other, columns), residual), shift) in self.others.iter().zip(&mut *residuals).zip(&shifts) {
                let weights = Vec::from_iter(digit.iter().map(|&digit| other.neg(other.reduce(digit.into()))));
                other.add_rows(residual, columns, &weights);
                other.scale(residual, shift);
            }
            digits.push(digit);
        }
        Ok(())
    }

    /// The equations hold modulo `modulus`, so they hold exactly if both their sides are below half of it.
    fn reconstruct(&self, expansions: &[Expansion], modulus: &Integer) -> Result<Option<Solution>> {
        let most_bits = modulus.bits().saturating_sub(2) / 2;
        let mut solution = Solution { numerators: Vec::new(), denominator: Integer::ONE };
        for Expansion { digits, .. } in expansions {
            solution.numerators.push(Vec::new());
            for unknown in 0..self.size {
                self.control.check()?;
                let value = Integer::from_digits(digits.iter().map(|digit| digit[unknown]), self.prime.value());
                let mut numerator = (value * &solution.denominator).symmetric(modulus);
                if numerator.bits() > most_bits {
                    let Some(fraction) = Rational::reconstruct(&numerator, modulus) else { return Ok(None) };
                    solution.denominator *= fraction.denominator();
                    if solution.denominator.bits() > most_bits {
                        return Ok(None);
                    }
                    solution.numerators.iter_mut().flatten().for_each(|known| *known *= fraction.denominator());
                    numerator = fraction.numerator().clone();
                }
                solution.numerators.last_mut().expect("one was begun").push(numerator);
            }
        }
        let largest = solution.numerators.iter().map(|side| Integer::max_bits(side)).max().unwrap_or(0);
        Ok((largest.max(solution.denominator.bits()) + self.residual_bits + 2 < modulus.bits()).then_some(solution))
    }
}
