//! Bounds on sizes: a double with an exponent of its own.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul};

/// Not negative. Arithmetic rounds up, unless a name says otherwise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Magnitude {
    /// From 1 to below 2; or zero or infinite, with an exponent that orders it.
    fraction: f64,
    exponent: i64,
}

/// Each is more than the rounding of a few operations on doubles.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;

/// Far beyond the exponent of any number, yet a few of them can be added.
const FARTHEST: i64 = 1 << 60;

/// `2^exponent`, which is zero or infinite outside the range of normal doubles.
#[inline]
pub fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

impl Magnitude {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: -FARTHEST };
    pub const ONE: Self = Self::power_of_two(0);
    pub const INFINITE: Self = Self { fraction: f64::INFINITY, exponent: FARTHEST };

    pub const fn power_of_two(exponent: i64) -> Self {
        Self { fraction: 1.0, exponent }
    }

    /// Exactly `|value| * 2^exponent`, for a value that is not subnormal.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        let bits = value.abs().to_bits();
        match (bits >> 52) as i64 {
            0 => Self::ZERO,
            2047 => Self::INFINITE,
            _ if exponent > FARTHEST / 2 => Self::INFINITE,
            biased => Self {
                fraction: f64::from_bits(bits & ((1 << 52) - 1) | 1f64.to_bits()),
                exponent: (exponent + biased - 1023).max(-FARTHEST / 2),
            },
        }
    }

    /// At least `2^logarithm`.
    pub fn exp2(logarithm: f64) -> Self {
        let raised = (logarithm + 1e-13 * (1.0 + logarithm.abs())).clamp(-1e17, 1e18);
        if logarithm == f64::NEG_INFINITY {
            Self::ZERO
        } else {
            Self::new((raised - raised.floor()).exp2(), raised.floor() as i64)
        }
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.fraction.is_finite()
    }

    /// The size is below two to this.
    pub fn bits(self) -> i64 {
        self.exponent + 1
    }

    pub fn log2(self) -> f64 {
        self.fraction.log2() + self.exponent as f64
    }

    /// Zero or infinite outside the range of doubles.
    pub fn to_float(self) -> f64 {
        self.fraction * power_of_two(self.exponent)
    }

    pub(super) fn split(self) -> (f64, i64) {
        (self.fraction, self.exponent)
    }

    pub fn scaled(self, bits: i64) -> Self {
        Self::new(self.fraction, self.exponent + bits)
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// A lower bound on the difference, or zero.
    pub fn less(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        let lowered = other.fraction * power_of_two(other.exponent - self.exponent);
        Self::new((self.fraction - lowered) * DOWN, self.exponent)
    }

    /// A lower bound on the product.
    pub fn times_down(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * DOWN, self.exponent + other.exponent)
    }

    pub fn pow(self, exponent: f64) -> Self {
        if self.is_finite() { Self::exp2(self.log2() * exponent + 1e-15 * exponent) } else { self }
    }

    /// A lower and an upper bound on the length of a vector.
    pub fn hypot(self, other: Self) -> [Self; 2] {
        let (long, short) = (self.max(other), self.min(other));
        let short = short.fraction * power_of_two((short.exponent - long.exponent).max(-100));
        let length = (long.fraction * long.fraction + short * short).sqrt();
        [DOWN, UP].map(|slack| Self::new(length * slack, long.exponent))
    }
}

impl From<f64> for Magnitude {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.fraction).partial_cmp(&(other.exponent, other.fraction))
    }
}

impl Add for Magnitude {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (long, short) = (self.max(other), self.min(other));
        Self::new((long.fraction + short.fraction * power_of_two(short.exponent - long.exponent)) * UP, long.exponent)
    }
}

/// Zero times infinity is infinite.
impl Mul for Magnitude {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.fraction * other.fraction * UP, self.exponent + other.exponent)
    }
}

impl Div for Magnitude {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        Self::new(self.fraction / divisor.fraction * UP, self.exponent - divisor.exponent)
    }
}
