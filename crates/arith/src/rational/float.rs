//! Between rationals and floating point.

use crate::{Integer, Rational};

impl Rational {
    /// The nearest float, which is infinite past the greatest.
    pub fn to_float(&self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let (above, below) = (self.numerator().abs(), self.denominator().clone());
        let shift = 66 + below.bits() as i64 - above.bits() as i64;
        let (quotient, rest) = (above << shift.max(0) as usize).div_rem(&(below << (-shift).max(0) as usize));
        // The last bit tells a tie from a little more.
        let leading = quotient.to_i128().unwrap_or(0) | i128::from(!rest.is_zero());
        let magnitude = libm::scalbn(leading as f64, (-shift).clamp(-5000, 5000) as i32);
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// The exact value of a finite float.
    pub fn from_float(value: f64) -> Self {
        let (fraction, exponent) = libm::frexp(value);
        let (whole, shift) = (Integer::from(libm::scalbn(fraction, 53) as i64), exponent - 53);
        Self::new(whole << shift.max(0) as usize, Integer::ONE << (-shift).max(0) as usize)
    }

    /// The first convergent that differs from a float by no more than its last few digits.
    pub fn near_float(value: f64) -> Self {
        const TOLERANCE: f64 = 2e-15;
        let exact = Self::from_float(value);
        let fractions = convergents(exact.partial_quotients()).map(|[above, below]| Self::new(above, below));
        let near =
            fractions.into_iter().find(|fraction| (fraction.to_float() - value).abs() <= TOLERANCE * value.abs());
        near.unwrap_or(exact)
    }

    /// The terms of its continued fraction.
    pub fn partial_quotients(&self) -> impl Iterator<Item = Integer> + use<> {
        let rests =
            std::iter::successors(Some(self.clone()), |value| (value - &value.floor().into()).reciprocal().ok());
        rests.map(|value| value.floor())
    }
}

/// The numerator and denominator of a continued fraction after each term.
pub fn convergents(terms: impl Iterator<Item = Integer>) -> impl Iterator<Item = [Integer; 2]> {
    terms.scan(([Integer::ZERO, Integer::ONE], [Integer::ONE, Integer::ZERO]), |(earlier, last), term| {
        let next = [0, 1].map(|i| &term * &last[i] + &earlier[i]);
        *earlier = std::mem::replace(last, next.clone());
        Some(next)
    })
}
