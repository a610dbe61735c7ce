//! Horner's rule in long fixed-point numbers, at several complex points side by side.
//!
//! A number is a row of signed digits in doubles, short enough that all their products and sums are exact. So every
//! machine gives the same bits, and the only errors are the digits that a step drops.

use super::{Doubles, LANES, each, widened};
use crate::Integer;
use crate::ball::{Dyadic, Magnitude, power_of_two};
use crate::control::{poll_after, poll_at};

/// A real or an imaginary part of a coefficient.
#[derive(Default)]
pub struct Words {
    words: Vec<u64>,
    exponent: i64,
    sign: f64,
}

impl Words {
    pub fn of(value: &Dyadic) -> Self {
        Self { words: value.mantissa.to_words(), exponent: value.exponent, sign: f64::from(value.sign() as i32) }
    }

    /// The digit of `bits` bits whose unit is `2^exponent`.
    #[inline(always)]
    fn digit(&self, exponent: i64, bits: u32) -> f64 {
        let place = exponent - self.exponent;
        let word = |index: i64| {
            u128::from(usize::try_from(index).ok().and_then(|index| self.words.get(index)).map_or(0, |word| *word))
        };
        let pair = word(place >> 6) | word((place >> 6) + 1) << 64;
        f64::from((pair >> (place & 63)) as u32 & ((1 << bits) - 1)) * self.sign
    }
}

pub struct Coefficient {
    pub parts: [Words; 2],
    /// At least the logarithm of its size.
    pub size: f64,
}

/// The real and the imaginary digit of one place, for each point.
type Digits = [Doubles; 2];

/// Up to [`LANES`] points, none of them zero.
pub struct Batch<'a> {
    pub points: &'a [[&'a Dyadic; 2]],
    /// At least the logarithm of the largest one's size.
    pub reach: f64,
    /// The values may be off by about two to this.
    pub tolerance: i64,
}

/// The most digits that a point may have.
pub const MOST_POINT_DIGITS: usize = 1000;

/// The bits of a digit and the digits of a point, if this many bits of it lie below its size.
pub fn digits_for(point_bits: usize) -> (u32, usize) {
    let fits = |&(bits, count): &(u32, usize)| (count + 4).next_power_of_two().ilog2() + 2 * bits <= 54;
    (16..=25).rev().map(|bits| (bits, point_bits.div_ceil(bits as usize).max(1))).find(fits).unwrap_or((16, usize::MAX))
}

impl Batch<'_> {
    /// The values, and a bound on the error of each part.
    pub fn values(&self, coefficients: &[Coefficient]) -> (Vec<[Dyadic; 2]>, Magnitude) {
        // On this grid, its multiples are exact.
        let reach = (self.reach * 65536.0).ceil() as i64;
        let scale = |power: usize| -((-reach * power as i64) >> 16);
        let parts = || self.points.iter().flatten().filter(|part| !part.is_zero());
        let finest = parts().map(|part| part.exponent).min().unwrap_or(0);
        let (bits, count) = digits_for((scale(1) - finest).max(0) as usize);
        let lost = i64::from(56 - bits + coefficients.len().ilog2() + 1);
        let run = Run {
            bits,
            unit: self.tolerance - lost,
            multipliers: [scale(1) - 1, scale(1)].map(|shift| self.digits(shift, bits, count)),
            lowest_shift: scale(1) - 1,
        };
        // For each power, its unit and a bound on the bits of the sum so far. Leading terms may be too small to matter.
        let spare = i64::from(coefficients.len().ilog2()) + 1;
        let steps = coefficients.iter().enumerate().rev().scan(i64::MIN / 2, |largest, (power, coefficient)| {
            *largest = (*largest).max(coefficient.size.max(-1e18).ceil() as i64 + scale(power) + spare);
            Some((coefficient, scale(power), *largest))
        });
        let steps = steps.skip_while(|&(.., largest)| largest < self.tolerance - 1);
        let is_real = self.points.iter().all(|[_, imaginary]| imaginary.is_zero())
            && coefficients.iter().all(|coefficient| coefficient.parts[1].words.is_empty());
        let sum = widened(
            #[inline(always)]
            || match (is_real, count) {
                (true, _) => run.sum::<true, 0>(steps),
                (_, 1) => run.sum::<false, 1>(steps),
                (_, 2) => run.sum::<false, 2>(steps),
                (_, 3) => run.sum::<false, 3>(steps),
                _ => run.sum::<false, 0>(steps),
            },
        );
        let value = |lane: usize, part: usize| Dyadic {
            mantissa: from_digits(sum.iter().map(|digits| digits[part][lane]), bits),
            exponent: run.unit,
        };
        let values = (0..self.points.len()).map(|lane| [value(lane, 0), value(lane, 1)]).collect();
        (values, Magnitude::power_of_two(self.tolerance))
    }

    /// Those of the points over `2^shift`, the first after the point first. That one takes any whole part too.
    fn digits(&self, shift: i64, bits: u32, count: usize) -> Vec<Digits> {
        let (mut all, base) = (vec![[[0.0; LANES]; 2]; count], f64::from(1 << bits));
        for (lane, point) in self.points.iter().enumerate() {
            for (part, words) in point.iter().map(|part| Words::of(part)).enumerate() {
                let mut carry = 0.0;
                for (place, digits) in all.iter_mut().enumerate().rev() {
                    let width = if place == 0 { bits + 2 } else { bits };
                    let digit = words.digit(shift - (place as i64 + 1) * i64::from(bits), width) + carry;
                    carry = if place == 0 { 0.0 } else { (digit / base).round() };
                    digits[part][lane] = digit - carry * base;
                }
            }
        }
        all
    }
}

struct Run {
    bits: u32,
    /// That of the last step. Each step before has a unit that the points make no larger than this.
    unit: i64,
    /// The points over two to each of the two shifts between the units of steps.
    multipliers: [Vec<Digits>; 2],
    lowest_shift: i64,
}

impl Run {
    /// `COUNT` is that of a point's digits, if it is not zero.
    #[inline(always)]
    fn sum<'a, const IS_REAL: bool, const COUNT: usize>(
        &self,
        steps: impl Iterator<Item = (&'a Coefficient, i64, i64)>,
    ) -> Vec<Digits> {
        let (bits, count) = (self.bits, if COUNT == 0 { self.multipliers[0].len() } else { COUNT });
        let (rounder, down) = (1.5 * power_of_two(52 + i64::from(bits)), power_of_two(-i64::from(bits)));
        let (mut sum, mut len, mut last) = (Vec::<Digits>::new(), 0, None);
        for (pass, (coefficient, scale, largest)) in steps.enumerate() {
            poll_after(len * count);
            poll_at(pass);
            let shift = last.replace(scale).map_or(self.lowest_shift, |last| last - scale);
            let multiplier = &self.multipliers[(shift - self.lowest_shift) as usize][..count];
            while len as i64 * i64::from(bits) < largest - self.unit + 6 {
                len += 1;
                sum.resize(len + count, [[0.0; LANES]; 2]);
            }
            let mut carries = [[0.0; LANES]; 2];
            for place in 0..len {
                let unit = self.unit - scale + place as i64 * i64::from(bits);
                let [real, imaginary] = &coefficient.parts;
                let real = real.digit(unit, bits);
                let imaginary = if imaginary.words.is_empty() { 0.0 } else { imaginary.digit(unit, bits) };
                let (mut first, mut second) = ([[real; LANES], [imaginary; LANES]], [[0.0; LANES]; 2]);
                let reach = if COUNT == 0 { count.min(len - place - 1) } else { COUNT };
                let mut pairs = sum[place + 1..][..reach].iter().zip(multiplier);
                while let Some((a, b)) = pairs.next() {
                    first[0] = each(|i| first[0][i] + a[0][i] * b[0][i]);
                    if !IS_REAL {
                        second[0] = each(|i| second[0][i] + a[1][i] * b[1][i]);
                        first[1] = each(|i| first[1][i] + a[0][i] * b[1][i]);
                        second[1] = each(|i| second[1][i] + a[1][i] * b[0][i]);
                    } else if let Some((a, b)) = pairs.next() {
                        second[0] = each(|i| second[0][i] - a[0][i] * b[0][i]);
                    }
                }
                let columns = [each(|i| first[0][i] - second[0][i]), each(|i| first[1][i] + second[1][i])];
                for part in 0..if IS_REAL { 1 } else { 2 } {
                    let column = each(|i| columns[part][i] + carries[part][i]);
                    let high = each(|i| column[i] + rounder - rounder);
                    (sum[place][part], carries[part]) = (each(|i| column[i] - high[i]), each(|i| high[i] * down));
                }
            }
        }
        sum.truncate(len);
        sum
    }
}

/// From signed digits, the least first.
fn from_digits(digits: impl DoubleEndedIterator<Item = f64> + Clone, bits: u32) -> Integer {
    let is_negative = digits.clone().rfind(|digit| *digit != 0.0).is_some_and(|digit| digit < 0.0);
    let (mut words, mut pending, mut filled) = (Vec::new(), 0i128, 0);
    for digit in digits {
        pending += i128::from(if is_negative { -digit } else { digit } as i64) << filled;
        filled += bits;
        if filled >= 64 {
            words.push(pending as u64);
            (pending, filled) = (pending >> 64, filled - 64);
        }
    }
    words.push(pending as u64);
    Integer::from_words(is_negative, &words)
}
