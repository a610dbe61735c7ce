//! Derivatives of quotients, and their integrals in the main variable.

use hensel_arith::Integer;
use hensel_arith::control::Result;
use itertools::Itertools;

use super::{Fraction, Fractions, MAIN, PartialFraction};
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

    /// The rational part of an integral: a polynomial, and powers of irreducible factors below the bar. A part with the
    /// exponent 0 stands for the integral of its numerator over its factor, which is made of logarithms.
    pub fn antiderivative(&self, fraction: Fraction) -> Result<(Fraction, Vec<PartialFraction>)> {
        let (whole, parts) = self.partial_fractions(fraction, |below| self.factors_in_main(&below))?;
        let reduced = parts.chunk_by(|a, b| a.factor == b.factor).map(|parts| self.reduce_powers(parts));
        Ok((self.integral(&whole)?, reduced.flatten_ok().collect::<Result<_>>()?))
    }

    /// Hermite's reduction, for the partial fractions of one factor `q`, the highest power first. With `a = s q + t q'`,
    /// an integration by parts takes `a/q^k` to a lower power.
    fn reduce_powers(&self, parts: &[PartialFraction]) -> Result<Vec<PartialFraction>> {
        let (factor, mut found) = (&parts[0].factor, Vec::new());
        let (slope, mut carried) =
            (Fraction::from(factor.derivative(MAIN)), Fraction::from(Flat::zero(factor.variables())));
        let inverse =
            (parts[0].exponent > 1).then(|| self.modulo(&self.reciprocal(slope.clone())?, factor)).transpose()?;
        for exponent in (0..parts[0].exponent).rev() {
            let mut own = parts.iter().filter(|part| part.exponent == exponent + 1);
            let mut numerator = own.try_fold(carried.clone(), |sum, part| self.add(sum, part.numerator.clone()))?;
            if let Some(inverse) = inverse.as_ref().filter(|_| exponent > 0) {
                let share = self.neg(&self.modulo(&self.mul(numerator.clone(), inverse.clone())?, factor)?)?;
                let rest =
                    self.div(self.add(numerator, self.mul(share.clone(), slope.clone())?)?, factor.clone().into())?;
                numerator = self.div(share, factor.one().scale(&exponent.into()).into())?;
                carried = self.add(rest, self.neg(&self.derivative(&numerator, MAIN)?)?)?;
            }
            found.extend((!numerator.is_zero()).then(|| PartialFraction {
                numerator,
                factor: factor.clone(),
                exponent,
            }));
        }
        Ok(found)
    }

    /// Each power of the main variable that occurs, ascending, with its coefficient.
    pub fn coefficients(&self, poly: &Fraction) -> Result<Vec<(u32, Fraction)>> {
        let coefficients =
            poly.numerator.coefficients_in(MAIN).into_iter().filter(|(_, coefficient)| !coefficient.is_zero());
        coefficients.map(|(power, coefficient)| Ok((power, self.of(coefficient, poly.denominator.clone())?))).collect()
    }
}
