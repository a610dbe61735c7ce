//! The field of two elements. Its products and gcds of polynomials work on 64 coefficients to a word.

use super::{BitPoly, Field};
use crate::Integer;
use crate::control::thresholds::Threshold;
use crate::control::{Rng, thresholds};
use crate::vector::widened;

pub struct Bits;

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
        BitPoly::from_bits(a).mul(&BitPoly::from_bits(b)).to_bits(a.len() + b.len() - 1)
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / 4
    }

    fn quick_gcd(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        if a.len().min(b.len()) > 32 * thresholds::EUCLID_DEGREE.get() {
            return None;
        }
        let gcd = BitPoly::from_bits(a).gcd(BitPoly::from_bits(b));
        Some(gcd.to_bits(gcd.len()))
    }
}
