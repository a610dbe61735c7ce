//! Partial fractions in the main variable.

use hensel_arith::control::{Error, Result};

use super::{Fraction, Fractions, MAIN};
use crate::factor::Factors;
use crate::poly::Flat;

/// A polynomial over a power of a factor of the denominator, which has a higher degree than it.
pub struct PartialFraction {
    pub numerator: Fraction,
    pub factor: Flat,
    pub exponent: usize,
}

impl Fractions<'_> {
    /// The polynomial part, and the others that are not zero. `split` gives coprime factors that make up the denominator
    /// but for its content.
    pub fn partial_fractions(
        &self,
        fraction: Fraction,
        split: impl FnOnce(Flat) -> Result<Factors>,
    ) -> Result<(Fraction, Vec<PartialFraction>)> {
        if fraction.denominator.degree(MAIN) == 0 {
            return Ok((fraction, Vec::new()));
        }
        let factors = split(fraction.denominator.clone())?;
        let denominator = Fraction::from(fraction.denominator);
        let ((whole, rest), mut parts) = (self.div_rem(&fraction.numerator.into(), &denominator)?, Vec::new());
        for (factor, multiplicity) in factors.into_iter().filter(|(factor, _)| factor.degree(MAIN) > 0) {
            let divisor = Fraction::from(factor.clone());
            let power = self.pow(&divisor, multiplicity)?;
            let cofactor =
                match self.unrelated().domain.div_exact(&denominator.numerator, &power.numerator, self.control)? {
                    Some(exact) if power.denominator.is_one() => exact.into(),
                    _ => self.div_rem(&denominator, &power)?.0,
                };
            let (_, cofactor) = self.div_rem(&cofactor, &power)?;
            let [inverse, _, common] = self.extended_gcd(&self.div_rem(&cofactor, &divisor)?.1, &divisor)?;
            if common.degree() > 0 {
                return Err(Error::Invalid(
                    "the roots in the denominator have a relation that hensel cannot use".into(),
                ));
            }
            // Digit by digit in powers of the factor, so that one inverse modulo the factor itself is enough.
            let (_, mut share) = self.div_rem(&rest, &power)?;
            for exponent in (1..=multiplicity).rev() {
                let (_, numerator) =
                    self.div_rem(&self.mul(self.div_rem(&share, &divisor)?.1, inverse.clone())?, &divisor)?;
                if exponent > 1 {
                    let taken = self.mul(self.neg(&numerator)?, cofactor.clone())?;
                    (share, _) = self.div_rem(&self.add(share, taken)?, &divisor)?;
                }
                parts.extend((!numerator.is_zero()).then(|| PartialFraction {
                    numerator,
                    factor: factor.clone(),
                    exponent,
                }));
            }
        }
        Ok((whole, parts))
    }
}
