//! Between rationals and floating point.

use crate::ball::Dyadic;
use crate::control::poll_after;
use crate::{Integer, Rational};

impl Rational {
    /// The nearest float, which is infinite past the greatest.
    pub fn to_float(&self) -> f64 {
        Dyadic::standing_for(self.numerator(), self.denominator(), 53).to_float()
    }

    /// The exact value of a finite float.
    pub fn from_float(value: f64) -> Self {
        Dyadic::from_float(value).to_rational()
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

    /// The first convergent that agrees with it in this many bits.
    pub(crate) fn simplified(&self, bits: usize) -> Self {
        let (mut upper, mut lower) =
            ([self.numerator().abs(), Integer::ZERO], [self.denominator().clone(), Integer::ONE]);
        // A remainder is the error of a convergent, times both denominators.
        let mut below = [Integer::ONE, Integer::ZERO];
        loop {
            poll_after(bits);
            let (quotient, rest) = upper[0].div_rem(&lower[0]);
            below = [below[1].clone(), &quotient * &below[1] + &below[0]];
            (lower, upper) = ([rest, quotient * &lower[1] + &upper[1]], lower);
            if lower[0].is_zero() || lower[0].bits() + bits < self.numerator().bits() + below[1].bits() - 1 {
                return Self::coprime(lower[1].with_sign_of(self.numerator()), below[1].clone());
            }
        }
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
