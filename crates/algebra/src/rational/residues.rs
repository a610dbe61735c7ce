//! Values at the roots of a polynomial in the main variable, with that variable for the root: the principal parts of a
//! quotient at its poles, and sums over all roots.

use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};

use super::{Fraction, Fractions, MAIN};
use crate::factor::{Factors, Options, coprime_factors};
use crate::poly::Flat;

/// The same at each root `r` of a factor of the denominator.
pub struct PrincipalPart {
    pub factor: Flat,
    /// Those of `1/(x-r)`, `1/(x-r)^2` and so on. Each is a quotient in `r`.
    pub weights: Vec<Fraction>,
}

impl Fractions<'_> {
    /// Those of a polynomial that hold the main variable, irreducible unless the domain is a very large field.
    pub fn factors_in_main(&self, poly: &Flat) -> Result<Factors> {
        if poly.degree(MAIN) == 0 {
            return Ok(Factors::new());
        }
        let options = Options { domain: self.domain.clone(), ..Options::default() };
        let mut factors = coprime_factors(poly.clone(), &options, &self.control.quiet())?;
        factors.retain(|(factor, _)| factor.degree(MAIN) > 0);
        Ok(factors)
    }

    /// By Horner's rule, which keeps no quotient.
    fn remainder(&self, poly: &Flat, modulus: &Flat) -> Result<Fraction> {
        let (degree, lead, control) = (modulus.degree(MAIN), modulus.leading_in(MAIN), self.control);
        let (coefficients, mut rest, mut scale) =
            (poly.coefficients_in(MAIN), Flat::zero(poly.variables()), poly.one());
        for power in (0..=poly.degree(MAIN)).rev() {
            control.check()?;
            rest = rest.shifted(MAIN, 1);
            if let Some(coefficient) = coefficients.get(&power) {
                rest = rest.add(&coefficient.mul(&scale, control)?);
            }
            if rest.degree(MAIN) == degree {
                rest = rest.mul(&lead, control)?.sub(&rest.leading_in(MAIN).mul(modulus, control)?);
                scale = scale.mul(&lead, control)?;
            }
        }
        self.of(rest, scale)
    }

    /// The polynomial of lower degree that has the values of a quotient at all roots of the modulus.
    pub fn modulo(&self, fraction: &Fraction, modulus: &Flat) -> Result<Fraction> {
        let mut product = fraction.clone();
        if fraction.denominator.degree(MAIN) > 0 {
            let below = self.remainder(&fraction.denominator, modulus)?;
            let [inverse, _, common] = self.extended_gcd(&below, &modulus.clone().into())?;
            if common.degree() > 0 {
                return Err(Error::DivisionByZero);
            }
            product = self.mul(self.remainder(&fraction.numerator, modulus)?, inverse)?;
        }
        self.div(self.remainder(&product.numerator, modulus)?, product.denominator.into())
    }

    /// At a factor of the denominator, with its multiplicity. They come from a division of Taylor series.
    pub fn principal_part(&self, fraction: &Fraction, (factor, count): (Flat, usize)) -> Result<PrincipalPart> {
        let series = |poly: &Flat, first: usize| {
            let (mut poly, mut found) = (poly.clone(), Vec::new());
            for order in 0..first + count {
                found.extend((order >= first).then(|| self.remainder(&poly, &factor)).transpose()?);
                poly = poly.derivative(MAIN).unscale(&Integer::from(order + 1));
            }
            Ok::<_, Error>(found)
        };
        let (above, below) = (series(&fraction.numerator, 0)?, series(&fraction.denominator, count)?);
        if count == 1 {
            // An inverse would have far longer coefficients.
            return Ok(PrincipalPart { weights: vec![self.div(above[0].clone(), below[0].clone())?], factor });
        }
        let (inverse, mut weights) =
            (self.modulo(&self.reciprocal(below[0].clone())?, &factor)?, Vec::<Fraction>::new());
        for mut rest in above {
            for (weight, known) in weights.iter().rev().zip(&below[1..]) {
                rest = self.add(rest, self.mul(self.neg(weight)?, known.clone())?)?;
            }
            weights.push(self.modulo(&self.mul(rest, inverse.clone())?, &factor)?);
        }
        weights.reverse();
        Ok(PrincipalPart { factor, weights })
    }

    /// The sum of a quotient's values at the roots of a polynomial `q`. It is the residue at infinity of `f q'/q`.
    pub fn trace(&self, fraction: &Fraction, poly: &Flat) -> Result<Fraction> {
        if self.of(poly.clone(), fraction.denominator.clone())?.degree() < poly.degree(MAIN) {
            return Err(Error::DivisionByZero);
        }
        let Fraction { numerator, denominator } = self.mul(fraction.clone(), poly.derivative(MAIN).into())?;
        // The part that is free of other variables is far cheaper to invert alone.
        let (mut rest, mut value) = (Fraction::from(denominator.clone()), self.remainder(&numerator, poly)?);
        for (factor, count) in self.factors_in_main(&denominator)? {
            let power = self.pow(&factor.into(), count)?;
            value = self.modulo(&self.div(value, power.clone())?, poly)?;
            rest = self.div(rest, power)?;
        }
        let top = self.coefficient(&self.div(value, rest)?, MAIN, &(poly.degree(MAIN) - 1).into())?;
        self.div(top, poly.leading_in(MAIN).into())
    }
}
