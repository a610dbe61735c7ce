//! One lane, in ordinary words: the reference for the other backends.

use super::{Lanes, Modulus};

#[derive(Clone, Copy)]
pub(super) struct Portable<'a>(pub &'a Modulus);

impl Lanes for Portable<'_> {
    const WIDTH: usize = 1;
    type Vector = u64;
    type Multiplier = u64;
    type Sum = u128;

    fn load(self, source: &[u64]) -> u64 {
        source.first().copied().unwrap_or(0)
    }

    fn store(self, target: &mut [u64], vector: u64) {
        if let Some(first) = target.first_mut() {
            *first = vector;
        }
    }

    fn splat(self, residue: u64) -> u64 {
        residue
    }

    fn add(self, a: u64, b: u64) -> u64 {
        self.0.add(a, b)
    }

    fn sub(self, a: u64, b: u64) -> u64 {
        self.0.sub(a, b)
    }

    fn multiplier(self, vector: u64) -> u64 {
        vector
    }

    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.mul(a, b)
    }

    fn empty_sum(self) -> u128 {
        0
    }

    fn add_product(self, sum: u128, a: u64, b: u64) -> u128 {
        sum + u128::from(a) * u128::from(b)
    }

    fn reduce(self, sum: u128) -> u64 {
        self.0.reduce(sum)
    }

    fn total(self, vector: u64) -> u64 {
        vector
    }

    fn repeat(self, pattern: &[u64]) -> u64 {
        pattern[0]
    }

    fn zip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }

    fn unzip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
}
