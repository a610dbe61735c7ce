//! Recovering a short vector from one linear form of it, known modulo a large number.

use super::reduce_large;
use crate::control::{Control, Result};
use crate::linalg::solve_integers;
use crate::{Integer, Modulus, word_gcd};

/// A reduced basis of the vectors at which a linear form vanishes modulo a growing number.
/// The form's first weight is 1.
pub struct Congruence {
    rows: Vec<Vec<Integer>>,
    modulus: Integer,
}

/// Babai's rounding in a [`Congruence`].
pub struct Rounding<'a> {
    lattice: &'a Congruence,
    /// The coordinates of the first unit vector in the basis, times the modulus.
    pub duals: Vec<Integer>,
}

impl Congruence {
    pub fn new(dimension: usize) -> Self {
        let unit = |i: usize| (0..dimension).map(|j| Integer::from(u32::from(i == j))).collect();
        Self { rows: (0..dimension).map(unit).collect(), modulus: Integer::ONE }
    }

    pub fn shortest(&self) -> &[Integer] {
        self.rows.iter().min_by_key(|row| Integer::max_bits(row)).expect("there are rows")
    }

    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// Multiplies the modulus by `step`, a power of a prime. The `weights` are known modulo that product.
    pub fn refine(&mut self, weights: &[Integer], step: &Modulus, control: &Control) -> Result<()> {
        control.consume(|| (self.rows.len().pow(2) * (400 + 2 * self.modulus.bits())) as f64)?;
        // The rows' values are multiples of the old modulus, so only the next digit of each weight's product counts.
        let wider = &self.modulus * Integer::from(step.value());
        let weights: Vec<Integer> = weights.iter().map(|weight| weight.symmetric(&wider)).collect();
        let excess = |row: &Vec<Integer>| {
            (row.iter().zip(&weights).map(|(entry, weight)| entry * weight).sum::<Integer>() / &self.modulus)
                .residue(step)
        };
        let mut excesses: Vec<u64> = self.rows.iter().map(excess).collect();
        let place =
            excesses.iter().position(|&entry| word_gcd(entry, step.value()) == 1).expect("the first weight is 1");
        let (pivot, inverse) = (self.rows.remove(place), step.inverse(excesses.remove(place)));
        for (row, excess) in self.rows.iter_mut().zip(excesses) {
            let multiple = Integer::from(step.signed(step.mul(excess, inverse)));
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= other * &multiple);
        }
        self.rows.insert(0, pivot.iter().map(|entry| entry * Integer::from(step.value())).collect());
        self.modulus = wider;
        reduce_large(&mut self.rows, control)
    }

    pub fn rounding(&self, control: &Control) -> Result<Rounding<'_>> {
        let unit = (0..self.rows.len()).map(|i| Integer::from(u32::from(i == 0))).collect();
        let solution = solve_integers(&self.rows, &[unit], control)?.expect("a basis is independent");
        let duals = solution.numerators[0].iter().map(|entry| entry * &self.modulus / &solution.denominator).collect();
        Ok(Rounding { lattice: self, duals })
    }
}

impl Rounding<'_> {
    /// A vector at which the form has this value, if one is so short that chance would hardly give it.
    pub fn short_vector(&self, value: &Integer) -> Option<Vec<Integer>> {
        const DOUBT_BITS: usize = 20;
        let Congruence { rows, modulus } = self.lattice;
        let (bound, mut vector) = (modulus >> (1 + DOUBT_BITS.div_ceil(rows.len())), vec![Integer::ZERO; rows.len()]);
        if value.bits() < bound.bits() / rows.len() / 2 {
            vector[0] = value.clone();
            return Some(vector);
        }
        let offset = |dual: &Integer| Some((value * dual).symmetric(modulus)).filter(|offset| offset.abs() < bound);
        let offsets: Vec<Integer> = self.duals.iter().map(offset).collect::<Option<_>>()?;
        // The sums are multiples of the modulus, so their leading bits tell the quotients.
        let kept = rows.iter().map(|row| Integer::max_bits(row)).max().unwrap_or(0) + rows.len().ilog2() as usize + 6;
        let shift = modulus.bits().saturating_sub(kept);
        for (offset, row) in offsets.iter().zip(rows) {
            let offset = offset >> shift;
            vector.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry * &offset);
        }
        let divisor = modulus >> shift;
        Some(vector.iter().map(|sum| (sum - sum.symmetric(&divisor)) / &divisor).collect())
    }
}
