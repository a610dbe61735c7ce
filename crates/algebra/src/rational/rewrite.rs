//! Writing a fraction in terms of a variable or of another polynomial.

use hensel_arith::Integer;
use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::poly::Flat;

impl Fractions<'_> {
    /// With the variable `new` for every multiple of the greatest term of the polynomial `old`, which it stands for.
    pub fn rewrite(&self, fraction: &Fraction, old: &Fraction, new: usize) -> Result<Fraction> {
        let (control, lead) = (self.control, old.numerator.exponents(0));
        let tail = old.numerator.filter(|exponents| exponents != lead);
        let replacement = old.denominator.clone().shifted(new, 1).sub(&tail);
        let is_multiple = |exponents: &[u32]| exponents.iter().zip(lead).all(|(a, b)| a >= b);
        let rewritten = |poly: &Flat| {
            let (mut poly, mut scale) = (poly.clone(), Integer::ONE);
            while poly.terms().any(|(exponents, _)| is_multiple(exponents)) {
                control.check()?;
                let replaced = poly.filter(is_multiple).div_monomial(lead).mul(&replacement, control)?;
                poly = poly.filter(|exponents| !is_multiple(exponents)).scale(old.numerator.leading()).add(&replaced);
                scale *= old.numerator.leading();
            }
            self.of(poly, Flat::constant(lead.len(), scale))
        };
        self.div(rewritten(&fraction.numerator)?, rewritten(&fraction.denominator)?)
    }

    /// [`Self::rewrite`], for the coefficients of the powers of `old`.
    /// If that is a single term, they are free of its variables, as they would be of one variable.
    pub fn in_powers_of(&self, fraction: &Fraction, old: &Fraction, new: usize) -> Result<Fraction> {
        let rewritten = self.rewrite(fraction, old, new)?;
        let inside = old.numerator.occurring();
        if old.numerator.len() > 1 || inside.iter().any(|&variable| rewritten.denominator.degree(variable) > 0) {
            return Ok(rewritten);
        }
        self.of(
            rewritten.numerator.filter(|exponents| inside.iter().all(|&variable| exponents[variable] == 0)),
            rewritten.denominator,
        )
    }

    /// The coefficient of a power of `variable`. A power of it in the denominator shifts the exponents, and any other
    /// dependence of the denominator on it stays.
    pub fn coefficient(&self, fraction: &Fraction, variable: usize, exponent: &Integer) -> Result<Fraction> {
        let lowest = fraction.denominator.lowest_degrees()[variable];
        let power = (exponent + Integer::from(lowest)).to_usize().and_then(|power| u32::try_from(power).ok());
        let shift = Flat::power_of(fraction.numerator.variables(), variable, lowest);
        let denominator = fraction.denominator.clone().div_monomial(shift.exponents(0));
        self.of(fraction.numerator.coefficient_in(variable, power.unwrap_or(u32::MAX)), denominator)
    }
}
