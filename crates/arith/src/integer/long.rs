//! Division and decimal conversion of very long integers, by halves.
//!
//! This rests them on the fast product, and cuts them into steps short enough to be stopped between.

use super::Integer;
use crate::control::poll;

/// Up to this many bits, a division or a conversion takes a few milliseconds at most.
pub(super) const LONG_BITS: usize = 60_000;

/// The quotient and remainder of numbers that are not negative.
pub(super) fn div_rem(a: &Integer, b: &Integer) -> (Integer, Integer) {
    poll();
    let quotient_bits = a.bits() - b.bits();
    if b.bits() > quotient_bits + 64 {
        // The leading bits give the quotient, or one more.
        let dropped = b.bits() - quotient_bits - 32;
        let quotient = (a >> dropped) / (b >> dropped);
        let remainder = a - &quotient * b;
        return if remainder.is_negative() { (quotient - Integer::ONE, remainder + b) } else { (quotient, remainder) };
    }
    let (half, upper) = (quotient_bits / 2, a >> (quotient_bits / 2));
    let (high, rest) = upper.div_rem(b);
    let (low, remainder) = (a - ((upper - rest) << half)).div_rem(b);
    ((high << half) + low, remainder)
}

/// The digits of a number that is not negative.
pub(super) fn to_decimal(value: &Integer) -> String {
    let low_digits = value.bits() * 3 / 20;
    let (high, low) = value.div_rem(&Integer::from(10).pow(low_digits));
    let low = low.to_string();
    format!("{high}{}{low}", "0".repeat(low_digits - low.len()))
}

pub(super) fn from_decimal(digits: &str) -> Option<Integer> {
    let (high, low) = digits.split_at_checked(digits.len() / 2)?;
    Some(Integer::parse(high)? * Integer::from(10).pow(low.len()) + Integer::parse(low)?)
}
