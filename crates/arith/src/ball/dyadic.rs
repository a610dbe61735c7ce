//! Integers times powers of two.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Magnitude;
use crate::{Integer, Rational};

/// `mantissa * 2^exponent`. Arithmetic is exact, so a sum is as long as its operands are far apart.
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    pub mantissa: Integer,
    pub exponent: i64,
}

impl Dyadic {
    pub const ZERO: Self = Self { mantissa: Integer::ZERO, exponent: 0 };

    /// The exact value of a finite float.
    pub fn from_float(value: f64) -> Self {
        let (fraction, exponent) = libm::frexp(value);
        Self { mantissa: (libm::scalbn(fraction, 53) as i64).into(), exponent: i64::from(exponent) - 53 }.trimmed()
    }

    /// A value that rounds as the quotient does, to any number of bits up to `bits`.
    pub fn standing_for(numerator: &Integer, denominator: &Integer, bits: usize) -> Self {
        let shift = (bits + 2 + denominator.bits()).saturating_sub(numerator.bits());
        let (quotient, rest) = (numerator.abs() << shift).div_rem(&denominator.abs());
        // The last bit tells a tie from a little more.
        let mantissa = (quotient << 1) + Integer::from(u32::from(!rest.is_zero()));
        let is_negative = numerator.is_negative() != denominator.is_negative();
        Self { mantissa: if is_negative { -mantissa } else { mantissa }, exponent: -1 - shift as i64 }
    }

    /// With an odd mantissa.
    pub fn trimmed(self) -> Self {
        match self.mantissa.trailing_zeros() {
            None => Self::ZERO,
            Some(0) => self,
            Some(zeros) => Self { mantissa: &self.mantissa >> zeros, exponent: self.exponent + zeros as i64 },
        }
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.cmp(&Integer::ZERO)
    }

    /// The size is below two to this, and at least half of that.
    pub fn top(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    pub fn scaled(&self, bits: i64) -> Self {
        Self { mantissa: self.mantissa.clone(), exponent: if self.is_zero() { 0 } else { self.exponent + bits } }
    }

    /// The first 53 bits, as a whole number with the sign, and their exponent.
    pub fn leading(&self) -> (f64, i64) {
        let dropped = self.mantissa.bits().saturating_sub(53);
        ((&self.mantissa >> dropped).to_i64().unwrap_or(0) as f64, self.exponent + dropped as i64)
    }

    /// A lower and an upper bound on the size.
    pub fn bounds(&self) -> [Magnitude; 2] {
        let (leading, exponent) = self.leading();
        [0.0, f64::from(exponent != self.exponent)].map(|more| Magnitude::new(leading.abs() + more, exponent))
    }

    /// The nearest multiple of `2^exponent`; of two, the even one.
    pub fn rounded_at(&self, exponent: i64) -> Self {
        if exponent <= self.exponent {
            return self.clone();
        }
        if exponent > self.top() {
            return Self::ZERO;
        }
        let dropped = (exponent - self.exponent) as usize;
        let kept = &self.mantissa >> dropped;
        let is_up =
            self.mantissa.bit(dropped - 1) && (kept.is_odd() || self.mantissa.trailing_zeros() != Some(dropped - 1));
        Self { mantissa: if is_up { kept + Integer::ONE.with_sign_of(&self.mantissa) } else { kept }, exponent }
    }

    /// The nearest with this many bits.
    pub fn rounded(&self, bits: usize) -> Self {
        self.rounded_at(self.top() - bits as i64)
    }

    /// How many times `2^exponent` it is, rounded towards zero.
    pub fn in_units(&self, exponent: i64) -> Integer {
        match self.exponent - exponent {
            _ if self.top() <= exponent || self.is_zero() => Integer::ZERO,
            shift @ 0.. => self.mantissa.clone() << shift as usize,
            shift => &self.mantissa >> -shift as usize,
        }
    }

    pub fn nearest_integer(&self) -> Integer {
        self.rounded_at(0).in_units(0)
    }

    pub fn floor(&self) -> Integer {
        let whole = self.in_units(0);
        if Self::from(whole.clone()) > *self { whole - Integer::ONE } else { whole }
    }

    /// The nearest float, which is infinite past the greatest.
    pub fn to_float(&self) -> f64 {
        let (leading, exponent) = self.rounded_at((self.top() - 53).max(-1074)).leading();
        libm::scalbn(leading, exponent.clamp(-5000, 5000) as i32)
    }

    pub fn to_rational(&self) -> Rational {
        let Self { mantissa, exponent } = self.clone().trimmed();
        Rational::coprime(mantissa << exponent.max(0) as usize, Integer::ONE << (-exponent).max(0) as usize)
    }
}

impl<T: Into<Integer>> From<T> for Dyadic {
    fn from(value: T) -> Self {
        Self { mantissa: value.into(), exponent: 0 }
    }
}

/// The magnitude must be finite.
impl From<Magnitude> for Dyadic {
    fn from(magnitude: Magnitude) -> Self {
        let (fraction, exponent) = magnitude.split();
        Self::from_float(fraction).scaled(exponent)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let exponent = self.exponent.min(other.exponent);
        Dyadic { mantissa: self.in_units(exponent) + other.in_units(exponent), exponent }
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self + &-other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        let mantissa = &self.mantissa * &other.mantissa;
        Dyadic { exponent: if mantissa.is_zero() { 0 } else { self.exponent + other.exponent }, mantissa }
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;
    fn neg(self) -> Dyadic {
        Dyadic { mantissa: -&self.mantissa, exponent: self.exponent }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = || match self.sign() {
            Ordering::Equal => Ordering::Equal,
            Ordering::Greater => self.top().cmp(&other.top()),
            Ordering::Less => other.top().cmp(&self.top()),
        };
        self.sign().cmp(&other.sign()).then_with(by_size).then_with(|| (self - other).sign())
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}
