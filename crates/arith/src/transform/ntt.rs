//! The number-theoretic transform, and cyclic convolution modulo any word-size number.

use crate::control::{make_room, pad, poll_after};
use crate::primes::{FOURIER, FOURIER_BITS, FourierPrime};
use crate::{Crt, Modulus, vector};

const DIGIT_BITS: usize = 48;

/// A transform of one length modulo one prime.
#[derive(Clone)]
pub struct Ntt {
    pub modulus: Modulus,
    twiddles: Vec<u64>,
}

impl Ntt {
    /// The length of the shortest transform that holds `len` values.
    pub fn length_for(len: usize) -> usize {
        len.next_power_of_two().max(16)
    }

    pub fn new(prime: &FourierPrime, least_len: usize) -> Self {
        let (modulus, len) = (prime.modulus, Self::length_for(least_len));
        let roots = std::iter::successors(Some(prime.root_of_unity(len.ilog2())), |&w| Some(modulus.mul(w, w)));
        let roots: Vec<u64> = roots.take(len.ilog2() as usize - 1).collect();
        make_room::<u64>(len);
        let mut twiddles = Vec::with_capacity(len / 2);
        twiddles.push(1);
        for &root in roots.iter().rev() {
            let known = twiddles.len();
            poll_after(known);
            twiddles.extend_from_within(..);
            vector::scale(&modulus, &mut twiddles[known..], root);
        }
        Self { modulus, twiddles }
    }

    pub fn len(&self) -> usize {
        2 * self.twiddles.len()
    }

    pub fn forward(&self, values: &mut [u64]) {
        poll_after(values.len());
        vector::transform(&self.modulus, values, &self.twiddles);
    }

    pub fn inverse(&self, values: &mut [u64]) {
        poll_after(values.len());
        // The transpose of the transform is its inverse, but for the order and a factor of the length.
        vector::transform_back(&self.modulus, values, &self.twiddles);
        values[1..].reverse();
        poll_after(values.len());
        let prime = self.modulus.value();
        vector::scale(&self.modulus, values, prime - (prime >> self.len().ilog2()));
    }

    /// Appends the transform of a polynomial modulo `x^len - 1`, given as rows of digits. One row may have 50 bits.
    pub fn push_spectrum(&self, rows: &[impl AsRef<[u64]>], spectra: &mut Vec<u64>) {
        let (start, mut weight) = (spectra.len(), 1);
        pad(spectra, start + self.len());
        for row in rows {
            row.as_ref()
                .chunks(self.len())
                .for_each(|turn| vector::add_scaled(&self.modulus, &mut spectra[start..], turn, weight));
            weight = self.modulus.mul(weight, 1 << DIGIT_BITS);
        }
        self.forward(&mut spectra[start..]);
    }

    /// Replaces `a` by its cyclic convolution with `b`.
    pub fn convolve(&self, a: &mut [u64], mut b: Vec<u64>) {
        self.forward(a);
        self.forward(&mut b);
        vector::mul(&self.modulus, a, &b);
        self.inverse(a);
    }
}

/// One polynomial, transformed once, to multiply many others by modulo `x^len - 1`.
#[derive(Clone)]
pub struct Spectrum {
    transforms: Vec<Ntt>,
    crt: Crt,
    values: Vec<u64>,
}

impl Spectrum {
    pub const DIGIT_BITS: usize = DIGIT_BITS;

    /// The primes that exact sums of `terms` products need. A Fourier prime needs only itself.
    pub fn primes_for(modulus: &Modulus, terms: usize) -> &'static [FourierPrime] {
        if let Some(fourier) = FOURIER.iter().find(|prime| prime.modulus.value() == modulus.value()) {
            return std::slice::from_ref(fourier);
        }
        let bits = 2 * (modulus.value().ilog2() + 1) + terms.next_power_of_two().ilog2();
        &FOURIER[..(bits as usize).div_ceil(FOURIER_BITS)]
    }

    pub fn new(modulus: &Modulus, poly: &[u64], least_len: usize) -> Self {
        Self::of_digits(Self::primes_for(modulus, 2 * poly.len()), &[poly], least_len)
    }

    /// For longer coefficients, given as a row for each digit of [`Self::DIGIT_BITS`] bits.
    pub fn of_digits(primes: &[FourierPrime], rows: &[impl AsRef<[u64]>], least_len: usize) -> Self {
        let transforms: Vec<Ntt> = primes.iter().map(|prime| Ntt::new(prime, least_len)).collect();
        make_room::<u64>(primes.len() * Ntt::length_for(least_len));
        let mut values = Vec::with_capacity(primes.len() * Ntt::length_for(least_len));
        transforms.iter().for_each(|ntt| ntt.push_spectrum(rows, &mut values));
        Self { transforms, crt: Crt::new(primes.iter().map(|prime| prime.modulus).collect()), values }
    }

    /// The cyclic product with `other`, which may be up to twice as long as the transform.
    pub fn multiply(&self, modulus: &Modulus, other: &[u64]) -> Vec<u64> {
        self.crt.reduce(self.residues(&[other]), modulus)
    }

    /// The same for rows of digits. The product's digits are in the mixed radix of the primes.
    pub fn multiply_digits(&self, other: &[Vec<u64>]) -> Vec<Vec<u64>> {
        let mut rows = self.residues(other);
        self.crt.digits(&mut rows);
        rows
    }

    fn residues(&self, other: &[impl AsRef<[u64]>]) -> Vec<Vec<u64>> {
        let product = |(ntt, values): (&Ntt, &[u64])| {
            let mut product = Vec::new();
            ntt.push_spectrum(other, &mut product);
            vector::mul(&ntt.modulus, &mut product, values);
            ntt.inverse(&mut product);
            product
        };
        let len = self.transforms[0].len();
        self.transforms.iter().zip(self.values.chunks(len)).map(product).collect()
    }
}
