//! Kronecker's substitution, which makes a dense polynomial univariate.

use super::Flat;
use crate::arith::{Integer, convolution_cost};

/// Numbers the monomials of a box in order.
pub(super) struct Kronecker {
    radices: Vec<usize>,
}

impl Kronecker {
    /// The substitution for monomials up to `degrees`, if transforms on it cost less than `cost`.
    pub fn cheaper_than(cost: usize, degrees: &[u32], bits: usize) -> Option<Self> {
        let radices = degrees.iter().map(|&degree| degree as usize + 1);
        let len = radices.clone().try_fold(1usize, |len, radix| len.checked_mul(radix).filter(|len| len >> 29 == 0))?;
        (convolution_cost(len, bits) < cost).then(|| Self { radices: radices.collect() })
    }

    pub fn pack<'a>(&self, poly: &'a Flat) -> Vec<(usize, &'a Integer)> {
        let position = |row: &[u32]| row.iter().zip(&self.radices).fold(0, |sum, (&e, radix)| sum * radix + e as usize);
        poly.terms().map(|(exponents, coefficient)| (position(exponents), coefficient)).collect()
    }

    pub fn unpack(&self, entries: Vec<(usize, Integer)>) -> Flat {
        let (mut flat, mut exponents) = (Flat::zero(self.radices.len()), vec![0; self.radices.len()]);
        for (position, coefficient) in entries {
            let mut rest = position as u32;
            for (exponent, &radix) in exponents.iter_mut().zip(&self.radices).rev() {
                (*exponent, rest) = (rest % radix as u32, rest / radix as u32);
            }
            flat.push(&exponents, coefficient);
        }
        flat
    }
}
