//! Numbers in decimal, and rounding to them.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::{Ball, Dyadic};
use crate::{Integer, Rational};

/// `digits * 10^exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub digits: Integer,
    pub exponent: i64,
}

impl Ball {
    /// Times `10^exponent`.
    fn times_power_of_ten(&self, exponent: i64) -> Self {
        let fives = Self::exact(5).at(self.precision() + 64).pow(exponent.unsigned_abs());
        if exponent < 0 { self / fives } else { self * fives }.scaled(exponent)
    }

    /// The nearest decimals with `count` digits to its ends, if it is narrow enough to tell.
    fn decimal_ends(&self, count: usize) -> Option<[Decimal; 2]> {
        if self.sign()?.is_eq() {
            return Some([Decimal::ZERO, Decimal::ZERO]);
        }
        // The estimate is never too high, and at most two too low.
        let least = (self.least().log2() * LOG10_2 - 0.1).floor() as i64 + 1 - count as i64;
        let (limit, mut scaled) = (Integer::from(10).pow(count), self.times_power_of_ten(-least));
        for exponent in least..least + 4 {
            let ends = scaled.ends()?.map(|end| end.nearest_integer());
            if ends.iter().any(|end| end.abs() < limit) {
                return Some(ends.map(|digits| Decimal { digits, exponent }));
            }
            scaled = scaled / Self::exact(10);
        }
        None
    }

    /// The decimal with `count` digits that is nearest to all its numbers.
    pub fn to_decimal(&self, count: usize) -> Option<Decimal> {
        self.decimal_ends(count).and_then(|[low, high]| (low == high).then_some(low))
    }

    /// The one number within it at which the nearest decimal changes.
    pub(super) fn decimal_tie(&self, count: usize) -> Option<Decimal> {
        let [low, high] = self.decimal_ends(count).filter(|[low, high]| (&high.digits - &low.digits).is_one())?;
        Some(Decimal { digits: (low.digits + high.digits) * Integer::from(5), exponent: low.exponent - 1 })
    }
}

impl Decimal {
    pub const ZERO: Self = Self { digits: Integer::ZERO, exponent: 0 };

    /// The nearest with `count` digits; of two, the even one.
    pub fn nearest(value: &Rational, count: usize) -> Self {
        if value.is_zero() {
            return Self::ZERO;
        }
        let size = (value.numerator().log2() - value.denominator().log2()) * LOG10_2;
        let (limit, mut exponent) = (Integer::from(10).pow(count), (size - 0.1).floor() as i64 + 1 - count as i64);
        loop {
            let power = |exponent: i64| Integer::from(10).pow(exponent.max(0) as usize);
            let (above, below) = (value.numerator() * power(-exponent), value.denominator() * power(exponent));
            let digits = Dyadic::standing_for(&above, &below, limit.bits() + 12).nearest_integer();
            if digits.abs() < limit {
                return Self { digits, exponent };
            }
            exponent += 1;
        }
    }

    /// [`Self::nearest`], also for a number that is too large or too small to be written as a fraction.
    pub fn nearest_to_dyadic(value: &Dyadic, count: usize) -> Self {
        let mut precision = value.mantissa.bits().max((count as f64 * LOG2_10) as usize) + 32;
        // Most numbers need only an exact product with a short power of ten. The estimate is at most two too high.
        let places = count as i64 - 1 - ((value.top() - 1) as f64 * LOG10_2 - 0.1).floor() as i64;
        if !value.is_zero() && (2..precision as i64).contains(&places) {
            let limit = Integer::from(10).pow(count);
            for places in (0..=places).rev() {
                let mantissa = &value.mantissa * Integer::from(5).pow(places as usize);
                let digits = Dyadic { mantissa, exponent: value.exponent + places }.nearest_integer();
                if digits.abs() < limit {
                    return Self { digits, exponent: -places };
                }
            }
        }
        loop {
            match Ball::exact(value.clone()).at(precision).to_decimal(count) {
                Some(nearest) => return nearest,
                // Only such a number can be a tie.
                None if value.exponent.unsigned_abs() < 4 * precision as u64 => {
                    return Self::nearest(&value.to_rational(), count);
                }
                None => precision *= 2,
            }
        }
    }

    /// The bits that its fraction takes, about.
    pub fn bits(&self) -> f64 {
        self.digits.bits() as f64 + self.exponent.unsigned_abs() as f64 * LOG2_10
    }

    pub fn to_rational(&self) -> Rational {
        let scale = Integer::from(10).pow(self.exponent.unsigned_abs() as usize);
        if self.exponent < 0 { Rational::new(self.digits.clone(), scale) } else { (&self.digits * scale).into() }
    }

    pub fn to_ball(&self, precision: usize) -> Ball {
        Ball::exact(self.digits.clone()).at(precision).times_power_of_ten(self.exponent).at(precision)
    }

    /// The digits of the magnitude, and the power of ten that the first of them stands for.
    pub fn scientific(&self) -> (String, i64) {
        let digits = self.digits.abs().to_string();
        let exponent = if self.digits.is_zero() { 0 } else { self.exponent + digits.len() as i64 - 1 };
        (digits, exponent)
    }
}

/// With all its digits, and with an exponent only if zeros would have to be made up.
impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ((digits, exponent), sign) = (self.scientific(), if self.digits.is_negative() { "-" } else { "" });
        let pointed =
            |whole: usize| [&digits[..whole], &digits[whole..]].join(if whole < digits.len() { "." } else { "" });
        match exponent {
            -5..0 => write!(f, "{sign}0.{}{digits}", "0".repeat(-exponent as usize - 1)),
            0.. if exponent < digits.len() as i64 => write!(f, "{sign}{}", pointed(exponent as usize + 1)),
            _ => write!(f, "{sign}{}e{exponent}", pointed(1)),
        }
    }
}
