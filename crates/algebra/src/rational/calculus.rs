//! Derivatives of quotients, and their integrals in the main variable.

use hensel_arith::Integer;
use hensel_arith::control::Result;

use super::{Fraction, Fractions, MAIN, PartialFraction};
use crate::factor::{Options, coprime_factors};
use crate::poly::Flat;

impl Fractions<'_> {
    /// By a variable that no root depends on.
    pub fn derivative(&self, fraction: &Fraction, variable: usize) -> Result<Fraction> {
        let (Fraction { numerator: above, denominator: below }, control) = (fraction, self.control);
        if below.degree(variable) == 0 {
            return self.of(above.derivative(variable), below.clone());
        }
        let crossed =
            above.derivative(variable).mul(below, control)?.sub(&above.mul(&below.derivative(variable), control)?);
        self.of(crossed, below.pow(2, control)?)
    }

    /// The integral from 0.
    pub fn integral(&self, poly: &Fraction) -> Result<Fraction> {
        let mut powers = Vec::from_iter(poly.numerator.column(MAIN));
        powers.dedup();
        let common = powers.into_iter().fold(Integer::ONE, |common, power| common.lcm(&(power + 1).into()));
        let mut scaled = Flat::zero(poly.numerator.variables());
        for (exponents, coefficient) in poly.numerator.terms() {
            self.control.tick(scaled.len())?;
            scaled.push(exponents, coefficient * (&common / Integer::from(exponents[MAIN] + 1)));
        }
        self.of(scaled.shifted(MAIN, 1), poly.denominator.scale(&common))
    }

    /// An integral of a quotient: a polynomial, and powers of linear factors below the bar, where the exponent 0 stands
    /// for the logarithm. Nothing unless all poles are rational.
    pub fn antiderivative(&self, fraction: Fraction) -> Result<Option<(Fraction, Vec<PartialFraction>)>> {
        let options = Options { domain: self.domain.clone(), ..Options::default() };
        let (whole, parts) =
            self.partial_fractions(fraction, |below| coprime_factors(below, &options, self.control))?;
        if parts.iter().any(|part| part.factor.degree(MAIN) > 1) {
            return Ok(None);
        }
        let integrate = |PartialFraction { numerator, factor, exponent }| {
            let scale = if exponent == 1 { 1 } else { 1 - exponent as i64 };
            let numerator = self.div(numerator, factor.leading_in(MAIN).scale(&scale.into()).into())?;
            Ok(PartialFraction { numerator, factor, exponent: exponent - 1 })
        };
        Ok(Some((self.integral(&whole)?, parts.into_iter().map(integrate).collect::<Result<_>>()?)))
    }

    /// Each power of the main variable that occurs, ascending, with its coefficient.
    pub fn coefficients(&self, poly: &Fraction) -> Result<Vec<(u32, Fraction)>> {
        let coefficients =
            poly.numerator.coefficients_in(MAIN).into_iter().filter(|(_, coefficient)| !coefficient.is_zero());
        coefficients.map(|(power, coefficient)| Ok((power, self.of(coefficient, poly.denominator.clone())?))).collect()
    }
}
