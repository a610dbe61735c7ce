//! Common divisors, common multiples and contents of fractions.

use std::sync::Arc;

use hensel_arith::control::Result;

use super::{Fraction, Fractions};
use crate::gcd::{Over, cofactors, gcd};
use crate::poly::{Domain, Flat};

impl Fractions<'_> {
    /// The gcd of two polynomials. Over a tower it keeps the numbers that both show as factors.
    fn polynomial_gcd(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        let (plain, control) = (self.unrelated(), self.control);
        let Domain::Algebraic(tower) = &self.domain else { return gcd(a, b, self.over(), control) };
        if self.domain.is_modular_tower() {
            return gcd(a, b, self.over(), control);
        }
        let field = Arc::new(tower.parametrized());
        if a.is_zero() || b.is_zero() {
            return gcd(a, b, plain.over(), control);
        }
        let [shown, a, b] = cofactors(a, b, plain.over(), control)?;
        if !field.is_workable() {
            let may_share_more =
                [&a, &b].iter().all(|poly| !self.domain.is_constant(poly)) && field.has_roots(&a.add(&b));
            return if may_share_more { field.check_degree().map(|()| shown) } else { Ok(shown) };
        }
        let [a, b] = field.reduce([a, b], control)?;
        let hidden = gcd(&a, &b, Over { domain: &Domain::Algebraic(field), ..self.over() }, control)?;
        self.domain.mul(&shown, &hidden, control)
    }

    fn polynomial_lcm(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        if a.is_zero() || b.is_one() {
            return Ok(a.clone());
        }
        let cofactor = self.of(a.clone(), self.polynomial_gcd(a, b)?)?.numerator;
        self.domain.mul(&cofactor, b, self.control)
    }

    /// The gcd of the numerators over the lcm of the denominators.
    pub fn gcd(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let quiet = Fractions { control: &self.control.quiet(), ..self.clone() };
        let numerator = self.polynomial_gcd(&a.numerator, &b.numerator)?;
        Ok(Fraction { numerator, denominator: quiet.polynomial_lcm(&a.denominator, &b.denominator)? })
    }

    /// The lcm of the numerators over the gcd of the denominators, with a positive leading coefficient.
    pub fn lcm(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        let numerator = self.polynomial_lcm(&a.numerator, &b.numerator)?;
        let numerator =
            if numerator.leading().is_negative() { self.neg(&numerator.into())?.numerator } else { numerator };
        Ok(Fraction { numerator, denominator: self.polynomial_gcd(&a.denominator, &b.denominator)? })
    }

    /// Polynomials, and the least denominator over which they are these fractions.
    pub fn common_denominator(&self, fractions: &[Fraction]) -> Result<(Vec<Flat>, Flat)> {
        let (plain, control) = (self.unrelated(), self.control);
        let start = fractions[0].denominator.one();
        let common =
            fractions.iter().try_fold(start, |common, next| plain.polynomial_lcm(&common, &next.denominator))?;
        let cleared = |term: &Fraction| {
            plain.domain.mul(&term.numerator, &plain.domain.div(&common, &term.denominator, control)?, control)
        };
        Ok((fractions.iter().map(cleared).collect::<Result<_>>()?, common))
    }

    /// The gcd of the numerator's coefficients in `main` over the denominator, and the fraction divided by that.
    pub fn content(&self, fraction: Fraction, main: Option<usize>) -> Result<[Fraction; 2]> {
        let Fraction { numerator, denominator } = fraction;
        let zero = Flat::zero(numerator.variables());
        let content = match main {
            Some(main) => numerator
                .coefficients_in(main)
                .values()
                .try_fold(zero, |common, next| self.polynomial_gcd(&common, next))?,
            None => numerator.clone(),
        };
        let primitive = if content.is_zero() { numerator.into() } else { self.of(numerator, content.clone())? };
        Ok([Fraction { numerator: content, denominator }, primitive])
    }
}
