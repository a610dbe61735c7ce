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
            let (cofactor, _) = self.div_rem(&denominator, &power)?;
            let [inverse, _, common] = self.extended_gcd(&self.div_rem(&cofactor, &power)?.1, &power)?;
            if common.degree() > 0 {
                return Err(Error::Invalid(
                    "the roots in the denominator have a relation that hensel cannot use".into(),
                ));
            }
            // The share of this factor, written in powers of it.
            let (_, mut share) = self.div_rem(&self.mul(rest.clone(), inverse)?, &power)?;
            for exponent in (1..=multiplicity).rev() {
                let numerator;
                (share, numerator) = self.div_rem(&share, &divisor)?;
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
