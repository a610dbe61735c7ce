//! Putting integers for variables.

use super::Flat;
use crate::arith::{Integer, Rational};
use crate::control::{Control, Result, limits};

impl Flat {
    /// Puts each value for its variable.
    pub fn evaluate(&self, point: &[(usize, Integer)], control: &Control) -> Result<Self> {
        let mut values = self.coefficients.clone();
        for (variable, value) in point {
            let powers = self.powers_needed(*variable, value, control)?;
            for (term, (product, exponent)) in values.iter_mut().zip(self.column(*variable)).enumerate() {
                control.tick(term)?;
                if exponent > 0 {
                    *product *= &powers[exponent as usize];
                }
            }
        }
        let (mut result, mut row) = (Self::zero(self.variables), vec![0; self.variables]);
        for (term, value) in values.into_iter().enumerate() {
            row.copy_from_slice(self.exponents(term));
            point.iter().for_each(|(variable, _)| row[*variable] = 0);
            result.push(&row, value);
        }
        Ok(result.sorted())
    }

    /// Puts a fraction for `variable`, and multiplies by its denominator to the degree.
    pub fn evaluate_at_fraction(&self, variable: usize, value: &Rational, control: &Control) -> Result<Self> {
        let (mut coefficients, mut scale) = (self.coefficients_in(variable), Integer::ONE);
        let Some((mut power, mut sum)) = coefficients.pop_last() else { return Ok(self.clone()) };
        // Horner's rule, over the powers that occur.
        for (lower, coefficient) in coefficients.into_iter().rev() {
            control.check()?;
            let gap = (std::mem::replace(&mut power, lower) - lower) as usize;
            scale *= value.denominator().pow(gap);
            sum = sum.scale(&value.numerator().pow(gap)).add(&coefficient.scale(&scale));
        }
        Ok(sum.scale(&value.numerator().pow(power as usize)))
    }

    /// The powers of `value`, by exponent; those that `variable` never has are left zero.
    fn powers_needed(&self, variable: usize, value: &Integer, control: &Control) -> Result<Vec<Integer>> {
        let degree = self.degree(variable) as usize;
        limits::INTEGER_BITS.check(degree * value.bits().saturating_sub(1))?;
        let mut powers = vec![Integer::ZERO; degree + 1];
        self.column(variable).for_each(|exponent| powers[exponent as usize] = Integer::ONE);
        let (mut known, mut power) = (0, Integer::ONE);
        for (exponent, slot) in powers.iter_mut().enumerate().filter(|(_, slot)| slot.is_one()) {
            control.check()?;
            power *= value.pow(exponent - known);
            (known, *slot) = (exponent, power.clone());
        }
        Ok(powers)
    }
}
