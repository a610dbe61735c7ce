//! Arithmetic modulo a number below 2^50, the size that vector multipliers handle.

use crate::Integer;
use crate::control::{make_room, polled};

/// A modulus with its precomputed reciprocals. Residues are plain words in `0..value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modulus {
    value: u64,
    /// Barrett's constant, `2^(64 + shift) / value`.
    barrett: u64,
    shift: u32,
    /// `2^52 / value`, rounded down.
    pub(crate) scaled_reciprocal: f64,
    /// 1, 2^52 and 2^104 as residues `r`, each beside `r * 2^52 / value`.
    pub(crate) limb_weights: [[u64; 2]; 3],
}

impl Modulus {
    pub const MAX_BITS: usize = 50;

    pub const fn new(value: u64) -> Self {
        assert!(value >= 2 && value < 1 << Self::MAX_BITS);
        let (shift, wide) = (value.ilog2() - 1, value as u128);
        let mut limb_weights = [[0; 2]; 3];
        let (mut limb, mut weight) = (0, 1u128);
        while limb < 3 {
            let quotient = (weight << 52) / wide;
            limb_weights[limb] = [weight as u64, quotient as u64];
            (limb, weight) = (limb + 1, (weight << 52) - quotient * wide);
        }
        let barrett = ((1u128 << (64 + shift)) / wide) as u64;
        let scaled_reciprocal = ((1u64 << 52) as f64 / value as f64).next_down();
        Self { value, barrett, shift, scaled_reciprocal, limb_weights }
    }

    #[inline]
    pub const fn value(&self) -> u64 {
        self.value
    }

    /// Reduces a number below `2^61 * value`, such as a sum of 2048 products.
    #[inline(always)]
    pub const fn reduce(&self, wide: u128) -> u64 {
        let quotient = (((wide >> (self.shift & 63)) as u64 as u128 * self.barrett as u128) >> 64) as u64;
        self.reduce_once((wide as u64).wrapping_sub(quotient.wrapping_mul(self.value)))
    }

    #[inline(always)]
    const fn reduce_once(&self, below_twice: u64) -> u64 {
        let less = below_twice.wrapping_sub(self.value);
        if less < below_twice { less } else { below_twice }
    }

    #[inline]
    pub fn reduce_signed(&self, value: i64) -> u64 {
        let magnitude = value.unsigned_abs();
        let residue = if magnitude < self.value { magnitude } else { magnitude % self.value };
        std::hint::select_unpredictable(value < 0, self.neg(residue), residue)
    }

    #[inline]
    pub fn reduce_wide(&self, value: i128) -> u64 {
        let magnitude = value.unsigned_abs();
        let is_in_range = magnitude >> 61 < self.value.into();
        let residue = if is_in_range { self.reduce(magnitude) } else { (magnitude % u128::from(self.value)) as u64 };
        std::hint::select_unpredictable(value < 0, self.neg(residue), residue)
    }

    /// Reduces a long number, given from its least byte up. Four words at a time are folded into a sum of two.
    pub(crate) fn reduce_bytes(&self, bytes: &[u8]) -> u64 {
        let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
        let word = self.reduce(u128::from(self.limb_weights[1][0]) << 12);
        let square = self.mul(word, word);
        let (cube, fourth) = (self.mul(square, word), self.mul(square, square));
        let fifth = self.mul(fourth, word);
        let ((blocks, rest), mut top) = (bytes.as_chunks::<32>(), [0; 32]);
        top[..rest.len()].copy_from_slice(rest);
        let sum = blocks.iter().chain([&top]).rfold(0u128, |higher, block| {
            let [a, b, c, d] = std::array::from_fn(|i| u64::from_le_bytes(block.as_chunks().0[i]));
            let block_sum = u128::from(a) + times(b, word) + times(c, square) + times(d, cube);
            block_sum + times(higher as u64, fourth) + times((higher >> 64) as u64, fifth)
        });
        self.reduce(times((sum >> 64) as u64, word) + u128::from(sum as u64 % self.value))
    }

    /// The representative of least magnitude.
    #[inline]
    pub fn signed(&self, residue: u64) -> i64 {
        residue as i64 - if residue > self.value / 2 { self.value as i64 } else { 0 }
    }

    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.reduce_once(a + b)
    }

    #[inline(always)]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        self.reduce_once(a + self.value - b)
    }

    #[inline(always)]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub const fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(a as u128 * b as u128)
    }

    pub const fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a unit.
    pub fn inverse(&self, unit: u64) -> u64 {
        let (mut a, mut b, mut a_weight, mut b_weight) = (self.value, unit, 0i64, 1i64);
        while b > 1 {
            (a_weight, b_weight) = (b_weight, a_weight - (a / b) as i64 * b_weight);
            (a, b) = (b, a % b);
        }
        debug_assert_eq!(b, 1, "not a unit");
        self.reduce_signed(b_weight)
    }

    pub fn residues(&self, values: &[Integer]) -> Vec<u64> {
        make_room::<u64>(values.len());
        polled(values).map(|(_, value)| value.residue(self)).collect()
    }
}
