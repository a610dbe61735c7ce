//! Polynomials in the main variable, whose coefficients are quotients in the others.

use std::collections::BTreeMap;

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
        let (control, zero) = (algebra.control, Flat::zero(self.numerator.variables()));
        let (mut rest, mut lower) = (self.numerator.coefficients_in(MAIN), divisor.numerator.coefficients_in(MAIN));
        let (degree, lead) = lower.pop_last().expect("the divisor is not zero");
        let (mut quotient, mut scale) = (BTreeMap::new(), self.denominator.clone());
        while let Some((power, top)) =
            rest.last_entry().filter(|top| *top.key() >= degree).map(|top| top.remove_entry())
        {
            control.check()?;
            let exact = top.div_exact(&lead, control)?;
            if exact.is_none() {
                for part in rest.values_mut().chain(quotient.values_mut()).chain([&mut scale]) {
                    *part = algebra.residue(part.mul(&lead, control)?);
                }
            }
            let digit = exact.unwrap_or(top);
            for (offset, coefficient) in lower.iter().filter(|_| !digit.is_zero()) {
                let cell = rest.entry(power - degree + offset).or_insert_with(|| zero.clone());
                *cell = algebra.residue(cell.sub(&digit.mul(coefficient, control)?));
            }
            quotient.insert(power - degree, digit);
        }
        let [quotient, rest] = [quotient, rest].map(|coefficients| {
            let mut poly = zero.clone();
            coefficients
                .into_iter()
                .rev()
                .for_each(|(power, coefficient)| poly.append(coefficient.shifted(MAIN, power)));
            poly
        });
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
