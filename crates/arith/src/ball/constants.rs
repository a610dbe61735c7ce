//! Constants, from series in which each term is the last times a fraction.

use std::f64::consts::{E, LN_2};
use std::ops::Range;

use super::{Ball, Magnitude};
use crate::{Integer, Rational};

/// Of a term: the numerator and the denominator of its ratio to the last, and a weight that is its alone.
type Ratio = [Integer; 3];

/// The sum of the first terms, by binary splitting.
fn series(terms: usize, precision: usize, ratio: &dyn Fn(usize) -> Ratio) -> [Ball; 2] {
    /// The products of the numerators and of the denominators, and the sum times the second.
    fn split(terms: Range<usize>, is_last: bool, precision: usize, ratio: &dyn Fn(usize) -> Ratio) -> [Ball; 3] {
        // Short runs are cheaper in integers.
        if terms.len() <= 8 {
            let step = |[above, below, sum]: Ratio, [times, over, weight]: Ratio| {
                let above = above * times;
                [above.clone(), below * &over, sum * over + above * weight]
            };
            return terms
                .map(ratio)
                .fold([Integer::ONE, Integer::ONE, Integer::ZERO], step)
                .map(|part| Ball::exact(part).at(precision));
        }
        let middle = terms.start.midpoint(terms.end);
        let [above, below, sum] = split(terms.start..middle, false, precision, ratio);
        let later = split(middle..terms.end, is_last, precision, ratio);
        let sum = sum * &later[1] + &above * &later[2];
        [if is_last { Ball::ZERO } else { above * &later[0] }, below * &later[1], sum]
    }
    let [_, below, sum] = split(0..terms, true, precision, ratio);
    [sum, below]
}

impl Ball {
    /// By the Chudnovskys' series, whose terms alternate and shrink by 47 bits each.
    pub fn pi(precision: usize) -> Self {
        let (terms, working) = (precision / 47 + 2, precision + 32);
        let ratio = |k: usize| {
            let k = k as i128;
            let [above, below] = match k {
                0 => [Integer::ONE, Integer::ONE],
                _ => [
                    ((5 - 6 * k) * (2 * k - 1) * (6 * k - 1)).into(),
                    Integer::from(k * k * k) * Integer::from(640_320i64.pow(3) / 24),
                ],
            };
            [above, below, (13_591_409 + 545_140_134 * k).into()]
        };
        let [sum, below] = series(terms, working, &ratio);
        let value = Self::exact(426_880) * Self::exact(10_005).at(working).sqrt() * below / sum;
        value.widened(Magnitude::power_of_two(-(precision as i64) - 8)).at(precision)
    }

    pub fn e(precision: usize) -> Self {
        Self::exp_of_fraction(&Rational::ONE, precision)
    }

    pub fn exp_of_fraction(exponent: &Rational, precision: usize) -> Self {
        let size = exponent.to_float().abs().max(1e-3);
        if exponent.bits() > 64 || size > precision as f64 / 64.0 {
            return Self::of(exponent, precision + 64).exp().at(precision);
        }
        let (mut terms, above) = (2 + 4 * size as usize, exponent.numerator().abs());
        while terms as f64 * (terms as f64 / (E * size)).log2() < (precision + 8) as f64 {
            terms += 1 + terms / 64;
        }
        let ratio = |k: usize| match k {
            0 => [Integer::ONE, Integer::ONE, Integer::ONE],
            _ => [above.clone(), exponent.denominator() * Integer::from(k), Integer::ONE],
        };
        let [sum, below] = series(terms, precision + 32, &ratio);
        let sum = sum.widened(below.greatest().scaled(-(precision as i64) - 6));
        if exponent.is_negative() { below / sum } else { sum / below }.at(precision)
    }

    /// It is `18 atanh(1/26) - 2 atanh(1/4801) + 8 atanh(1/8749)`.
    pub fn log_two(precision: usize) -> Self {
        let term = |(weight, n): (i32, i64)| {
            let ratio = |k: usize| match k as i64 {
                0 => [1, n, 1].map(Integer::from),
                k => [2 * k - 1, (2 * k + 1) * n * n, 1].map(Integer::from),
            };
            let [sum, below] =
                series(((precision + 16) as f64 / (2.0 * (n as f64).log2())) as usize + 1, precision + 32, &ratio);
            sum * Self::exact(weight) / below
        };
        let sum = [(18, 26), (-2, 4801), (8, 8749)].map(term).into_iter().fold(Self::ZERO, |sum, term| sum + term);
        sum.widened(Magnitude::power_of_two(-(precision as i64) - 8)).at(precision)
    }

    /// The series of the exponential integral at `n` is this plus `log(n)`, but for less than `exp(-n)`.
    pub fn euler_gamma(precision: usize) -> Self {
        let n = (LN_2 * (precision + 8) as f64) as i64 + 1;
        let ratio = |k: usize| {
            let k = k as i64;
            [if k == 0 { n } else { -n * k }, (k + 1) * (k + 1), 1].map(Integer::from)
        };
        // The terms grow to `exp(n)`, and have fallen below `exp(-n)` after `3.6 n` of them.
        let [sum, below] = series(18 * n as usize / 5 + 2, 2 * precision + 64, &ratio);
        let value = sum.at(precision + 32) / below.at(precision + 32) - Self::exact(n).at(precision + 32).log();
        value.widened(Magnitude::power_of_two(-(precision as i64) - 6)).at(precision)
    }

    /// For a short fraction between 0 and 1, where Euler's integral past `n` is below `exp(-n)`.
    pub(super) fn gamma_of_fraction(fraction: &Rational, precision: usize) -> Self {
        let (n, working) = ((LN_2 * (precision + 96) as f64) as usize, precision + 64);
        let ratio = |k: usize| {
            let above = fraction.denominator() * Integer::from(if k == 0 { 1 } else { n });
            [above, fraction.numerator() + fraction.denominator() * Integer::from(k), Integer::ONE]
        };
        // After `e n` terms they are below one over the fraction, and fall by more than half.
        let [sum, below] = series(11 * n / 4 + 2, working, &ratio);
        let scale = (Self::of(fraction, working) * Self::exact(n).at(working).log() - Self::exact(n)).exp();
        let rest = Magnitude::power_of_two(-(precision as i64) - 8);
        ((sum / below).widened(Magnitude::power_of_two(65)) * scale).widened(rest).at(precision)
    }
}
