//! Substituting quotients for the variables of a polynomial.

use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::poly::Flat;

impl Fractions<'_> {
    /// With each of some distinct variables replaced by its value, all at once, by Horner's rule.
    pub fn compose(&self, poly: &Flat, values: &[(usize, Fraction)]) -> Result<Fraction> {
        let Some(first) = values.iter().position(|(variable, _)| poly.degree(*variable) > 0) else {
            return Ok(poly.clone().into());
        };
        let ((variable, value), others) = (&values[first], &values[first + 1..]);
        let (mut sum, mut previous) = (Fraction::from(Flat::zero(poly.variables())), poly.degree(*variable));
        for (power, coefficient) in poly.coefficients_in(*variable).into_iter().rev() {
            self.control.check()?;
            let shifted = self.mul(sum, self.pow(value, (previous - power) as usize)?)?;
            (sum, previous) = (self.add(shifted, self.compose(&coefficient, others)?)?, power);
        }
        self.mul(sum, self.pow(value, previous as usize)?)
    }
}
