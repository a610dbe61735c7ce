//! The field of two elements. Its products and gcds of polynomials work on 64 coefficients to a word.

use super::Field;
use crate::Integer;
use crate::control::thresholds::Threshold;
use crate::control::{Rng, poll_after, poll_at, thresholds, zeros};
use crate::vector::{Carryless, widened};

pub struct Bits(Carryless);

impl Bits {
    pub fn new() -> Self {
        Self(Carryless::best())
    }

    /// Adds the product of two packed polynomials, by Karatsuba's halves if they are long.
    fn add_packed_product(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let half = long.len().div_ceil(2);
        if short.len() <= (thresholds::KARATSUBA_LENGTH.get() / 4).max(1) {
            for (i, &word) in short.iter().enumerate() {
                let mut carry = 0;
                for (cell, &other) in target[i..].iter_mut().zip(long) {
                    let product = self.0.mul(word, other);
                    (*cell, carry) = (*cell ^ product as u64 ^ carry, (product >> 64) as u64);
                }
                target[i + long.len()] ^= carry;
            }
        } else if short.len() <= half {
            self.add_packed_product(target, short, &long[..half]);
            self.add_packed_product(&mut target[half..], short, &long[half..]);
        } else {
            poll_after(8 * long.len());
            let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|poly| poly.split_at(half));
            let (mut a_sum, mut b_sum) = (a_low.to_vec(), b_low.to_vec());
            self.add_all(&mut a_sum, a_high);
            self.add_all(&mut b_sum, b_high);
            self.add_packed_product(&mut target[half..], &a_sum, &b_sum);
            for (start, a, b) in [(0, a_low, b_low), (half, a_high, b_high)] {
                let mut part = vec![0; a.len() + b.len()];
                self.add_packed_product(&mut part, a, b);
                self.add_all(&mut target[start..], &part);
                self.add_all(&mut target[start + half..], &part);
            }
        }
    }
}

fn packed(poly: &[u64]) -> Vec<u64> {
    let (whole, rest) = poly.as_chunks::<64>();
    let mut words = zeros(poly.len().div_ceil(64));
    widened(
        #[inline(always)]
        || {
            for (word, bits) in words.iter_mut().zip(whole) {
                *word = bits.iter().enumerate().fold(0, |word, (i, bit)| word | bit << i);
            }
        },
    );
    rest.iter().enumerate().for_each(|(i, bit)| words[whole.len()] |= bit << i);
    words
}

fn unpacked(words: &[u64], len: usize) -> Vec<u64> {
    let mut poly = zeros(len.next_multiple_of(64));
    widened(
        #[inline(always)]
        || {
            for (bits, word) in poly.as_chunks_mut::<64>().0.iter_mut().zip(words) {
                bits.iter_mut().enumerate().for_each(|(i, bit)| *bit = word >> i & 1);
            }
        },
    );
    poly.truncate(len);
    poly
}

/// Drops zero words from the top, and gives the number of coefficients.
fn trim(words: &mut Vec<u64>) -> usize {
    while words.pop_if(|top| *top == 0).is_some() {}
    words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
}

impl Field for Bits {
    type Element = u64;
    type Sum = u64;

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn element(&self, value: &Integer) -> u64 {
        value.is_odd().into()
    }

    fn to_integer(&self, a: &u64) -> Option<Integer> {
        Some((*a).into())
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.bool().into()
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a & b
    }

    fn inverse(&self, _: &u64) -> u64 {
        1
    }

    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum ^= a & b;
    }

    fn settle(&self, sum: u64) -> u64 {
        sum
    }

    fn add_all(&self, target: &mut [u64], source: &[u64]) {
        widened(
            #[inline(always)]
            || target.iter_mut().zip(source).for_each(|(value, other)| *value ^= other),
        );
    }

    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        if *factor == 1 {
            self.add_all(target, source);
        }
    }

    fn add_spaced_rows(&self, target: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) {
        let len = target.len();
        weights.iter().enumerate().for_each(|(j, weight)| self.add_scaled(target, &rows[j * stride..][..len], weight));
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (first, second) = (packed(a), packed(b));
        let mut product = zeros(first.len() + second.len());
        self.add_packed_product(&mut product, &first, &second);
        unpacked(&product, a.len() + b.len() - 1)
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / 4
    }

    fn quick_gcd(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        if a.len().min(b.len()) > 32 * thresholds::EUCLID_DEGREE.get() {
            return None;
        }
        let (mut a, mut b) = (packed(a), packed(b));
        for step in 0.. {
            poll_at(step);
            let (a_len, b_len) = (trim(&mut a), trim(&mut b));
            match a_len.checked_sub(b_len) {
                _ if b_len == 0 => break,
                None => std::mem::swap(&mut a, &mut b),
                Some(gap) => {
                    let (target, shift) = (&mut a[gap / 64..], gap % 64);
                    target.iter_mut().zip(&b).for_each(|(word, other)| *word ^= other << shift);
                    target[1..].iter_mut().zip(&b).for_each(|(word, other)| *word ^= other >> 1 >> (63 - shift));
                }
            }
        }
        let len = trim(&mut a);
        Some(unpacked(&a, len))
    }
}
