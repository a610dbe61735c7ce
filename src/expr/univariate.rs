//! Polynomials in the main variable, whose coefficients are quotients in the others.

use super::{Algebra, Fraction};
use crate::control::{Error, Result};
use crate::poly::Flat;

/// The main variable is variable 0. Such a polynomial is a [`Fraction`] whose denominator is free of it.
pub(crate) const MAIN: usize = 0;

impl Fraction {
    pub fn neg(&self) -> Self {
        Self { numerator: self.numerator.neg(), denominator: self.denominator.clone() }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn div(self, other: Self, algebra: &Algebra) -> Result<Self> {
        self.mul(other.reciprocal()?, algebra)
    }

    pub fn degree(&self) -> u32 {
        self.numerator.degree(MAIN)
    }

    pub fn leading(&self, algebra: &Algebra) -> Result<Self> {
        Self::new(self.numerator.leading_in(MAIN), self.denominator.clone(), algebra)
    }

    /// The quotient and remainder in the main variable, by one pseudo-division.
    pub fn div_rem(&self, divisor: &Self, algebra: &Algebra) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (control, lead, degree) = (algebra.control, divisor.numerator.leading_in(MAIN), divisor.degree());
        let (mut rest, mut quotient, mut scale) =
            (self.numerator.clone(), Flat::zero(lead.variables()), self.denominator.clone());
        while !rest.is_zero() && rest.degree(MAIN) >= degree {
            control.check()?;
            let top = rest.leading_in(MAIN).shifted(MAIN, rest.degree(MAIN) - degree);
            let (top, factor) = top.div_exact(&lead, control)?.map_or((top, lead.clone()), |exact| (exact, lead.one()));
            rest = algebra.residue(rest.mul(&factor, control)?.sub(&top.mul(&divisor.numerator, control)?));
            (quotient, scale) = (quotient.mul(&factor, control)?.add(&top), scale.mul(&factor, control)?);
        }
        let quotient = Self::new(quotient.mul(&divisor.denominator, control)?, scale.clone(), algebra)?;
        Ok((algebra.reduce(quotient)?, algebra.reduce(Self::new(rest, scale, algebra)?)?))
    }

    /// `[s, t, g]` with `s * self + t * other = g`, the monic gcd in the main variable. Not both may be zero.
    pub fn extended_gcd(&self, other: &Self, algebra: &Algebra) -> Result<[Self; 3]> {
        let (one, zero) = (Self::from(self.numerator.one()), Self::from(Flat::zero(self.numerator.variables())));
        let monic = |row: [Self; 3]| -> Result<[Self; 3]> {
            let leading = if row[2].is_zero() { one.clone() } else { row[2].leading(algebra)? };
            let [s, t, g] = row.map(|entry| algebra.reduce(entry.div(leading.clone(), algebra)?));
            Ok([s?, t?, g?])
        };
        let (mut upper, mut lower) =
            (monic([one.clone(), zero.clone(), self.clone()])?, monic([zero, one.clone(), other.clone()])?);
        while !lower[2].is_zero() {
            let (quotient, remainder) = upper[2].div_rem(&lower[2], algebra)?;
            let next = |i: usize| upper[i].clone().add(quotient.neg().mul(lower[i].clone(), algebra)?, algebra);
            let row = monic([next(0)?, next(1)?, remainder])?;
            upper = std::mem::replace(&mut lower, row);
        }
        Ok(upper)
    }
}
