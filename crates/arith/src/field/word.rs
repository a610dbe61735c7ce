//! Residues in a word as a field, on the vector kernels.

use super::{Field, Multiplier};
use crate::control::thresholds::Threshold;
use crate::control::{Rng, poll, thresholds, zeros};
use crate::primes::FOURIER;
use crate::transform::ntt::Spectrum;
use crate::vector::{BATCH, Sums};
use crate::{Integer, Modulus, vector};

impl Field for Modulus {
    type Element = u64;
    type Sum = u128;

    fn characteristic(&self) -> Integer {
        self.value().into()
    }

    fn element(&self, value: &Integer) -> u64 {
        value.residue(self)
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.u64(..self.value())
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.add(*a, *b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.sub(*a, *b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.mul(*a, *b)
    }

    fn inverse(&self, unit: &u64) -> u64 {
        self.inverse(*unit)
    }

    fn to_integer(&self, a: &u64) -> Option<Integer> {
        Some(self.signed(*a).into())
    }

    fn add_product(&self, sum: &mut u128, a: &u64, b: &u64) {
        *sum += u128::from(*a) * u128::from(*b);
    }

    fn settle(&self, sum: u128) -> u64 {
        self.reduce(sum)
    }

    fn one(&self) -> u64 {
        1
    }

    fn root_of_unity(&self, log_order: u32) -> Option<u64> {
        FOURIER.iter().find(|prime| prime.modulus.value() == self.value()).map(|prime| prime.root_of_unity(log_order))
    }

    fn random_units(&self, count: usize, rng: &mut Rng) -> Vec<u64> {
        (0..count).map(|_| rng.u64(1..self.value())).collect()
    }

    fn total(&self, values: &[u64]) -> u64 {
        self.reduce(values.iter().map(|&value| u128::from(value)).sum())
    }

    fn add_all(&self, target: &mut [u64], source: &[u64]) {
        vector::add(self, target, source);
    }

    fn sub_all(&self, target: &mut [u64], source: &[u64]) {
        vector::sub(self, target, source);
    }

    fn mul_all(&self, target: &mut [u64], source: &[u64]) {
        vector::mul(self, target, source);
    }

    fn mul_gathered(&self, target: &mut [u64], table: &[u64], indices: &[u32]) {
        vector::mul_gathered(self, target, table, indices);
    }

    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        vector::dot(self, a, b)
    }

    fn add_crossed_rows(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        vector::add_crossed_rows(self, target, a, b);
    }

    fn sum_and_advance(&self, values: &mut [u64], ratios: &[u64], ends: &[usize], sums: &mut [[u64; BATCH]]) {
        vector::sum_and_advance(self, values, ratios, ends, sums);
    }

    fn scale(&self, target: &mut [u64], factor: &u64) {
        vector::scale(self, target, *factor);
    }

    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        vector::add_scaled(self, target, source, *factor);
    }

    fn add_spaced_rows(&self, target: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        let (target, rows) = match vector::short::add_rows(self, target, rows, stride, weights) {
            done if done == target.len() => return,
            done => (&mut target[done..], &rows[done..]),
        };
        vector::add_rows(self, target, rows, stride, weights);
    }

    #[cfg(target_arch = "x86_64")]
    fn as_short<'a>(&self, elements: &'a [u64]) -> Option<&'a [u64]> {
        vector::short_sums::serves(self).then_some(elements)
    }

    #[cfg(target_arch = "x86_64")]
    fn run_program(
        &self,
        run: vector::Run<u64>,
        control: &crate::control::Control,
    ) -> crate::control::Result<Vec<u64>> {
        match vector::short_sums::serves(self) {
            true => vector::short_sums::run(self, run, control),
            false => super::kernels::run_program(self, run, control),
        }
    }

    fn add_sums(&self, values: &mut [u64], width: usize, sums: &Sums, weights: &[u64]) {
        vector::add_sums(self, values, width, sums, weights);
    }

    fn convolve(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (shorter, len) = (a.len().min(b.len()), a.len() + b.len() - 1);
        if !self.is_past(thresholds::MODULAR_NTT_DEGREE, shorter) {
            return if a.len() < b.len() { schoolbook(self, a, b) } else { schoolbook(self, b, a) };
        }
        let mut product = Spectrum::new(self, a, len).multiply(self, b);
        product.truncate(len);
        product
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        let for_one_prime = if vector::delays_reductions(self) { threshold.get() } else { threshold.get() * 3 / 8 };
        degree > for_one_prime && degree > for_one_prime * Spectrum::primes_for(self, 1 << 10).len()
    }

    fn quick_gcd(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        // A long first quotient is better found by division.
        (a.len().abs_diff(b.len()) <= 8 && a.len() <= thresholds::EUCLID_DEGREE.get()).then(|| {
            let (mut a, mut b) = (a.to_vec(), b.to_vec());
            vector::euclid(self, &mut a, &mut b);
            a
        })
    }

    fn multiplier(&self, poly: &[u64], least_len: usize) -> Multiplier<u64> {
        Multiplier::Transformed(Spectrum::new(self, poly, least_len))
    }

    fn mul_cyclic(&self, multiplier: &Multiplier<u64>, other: &[u64]) -> Vec<u64> {
        let Multiplier::Transformed(spectrum) = multiplier else { unreachable!("made by another field") };
        spectrum.multiply(self, other)
    }
}

/// Takes a very long operand in stretches, between which it can be stopped.
fn schoolbook(modulus: &Modulus, short: &[u64], long: &[u64]) -> Vec<u64> {
    const STRETCH: usize = 1 << 16;
    if long.len() <= STRETCH {
        #[cfg(target_arch = "x86_64")]
        if let Some(product) = vector::short::convolve(modulus, short, long) {
            return product;
        }
        return vector::convolve(modulus, short, long);
    }
    let mut product = zeros(short.len() + long.len() - 1);
    for (i, stretch) in long.chunks(STRETCH).enumerate() {
        poll();
        vector::add(modulus, &mut product[i * STRETCH..], &vector::convolve(modulus, short, stretch));
    }
    product
}
