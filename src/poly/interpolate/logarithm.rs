//! Exponents packed into the discrete logarithm of a root of unity.

use std::ops::Range;

use crate::arith::primes::{FOURIER_LOG_ORDER, FourierPrime};
use crate::arith::{Modulus, vector};

/// Logarithms are read this many bits at a time (Pohlig and Hellman).
const DIGIT_BITS: u32 = 4;

/// A Kronecker substitution for as many neighbouring variables as one logarithm can hold.
pub(super) struct Packing<'a> {
    modulus: &'a Modulus,
    degrees: &'a [u32],
    variables: Range<usize>,
    digits: u32,
    /// Its order is `2^(digits * DIGIT_BITS)`.
    root: u64,
}

impl<'a> Packing<'a> {
    /// Packings that together cover all variables.
    pub fn cover(prime: &'a FourierPrime, degrees: &'a [u32]) -> Vec<Self> {
        let (mut packings, mut start) = (Vec::new(), 0);
        while start < degrees.len() {
            let (mut end, mut size) = (start, 1u128);
            while end < degrees.len() && size * u128::from(degrees[end] + 1) <= 1 << FOURIER_LOG_ORDER {
                (size, end) = (size * u128::from(degrees[end] + 1), end + 1);
            }
            let digits = size.next_power_of_two().ilog2().div_ceil(DIGIT_BITS).max(1);
            let root = prime.root_of_unity(digits * DIGIT_BITS);
            packings.push(Self { modulus: &prime.modulus, degrees, variables: start..end, digits, root });
            start = end;
        }
        packings
    }

    /// The point at which a monomial is the root raised to its packed exponents.
    pub fn point(&self) -> Vec<u64> {
        let (mut point, mut power) = (vec![1; self.degrees.len()], self.root);
        for variable in self.variables.clone() {
            point[variable] = power;
            power = self.modulus.pow(power, u64::from(self.degrees[variable]) + 1);
        }
        point
    }

    /// Fills in this packing's part of a row of `exponents` for each monomial, given by its value at the point.
    pub fn read(&self, values: Vec<u64>, exponents: &mut [u32]) -> Option<()> {
        for (mut packed, row) in self.logarithms(values)?.into_iter().zip(exponents.chunks_mut(self.degrees.len())) {
            for variable in self.variables.clone() {
                let radix = u64::from(self.degrees[variable]) + 1;
                (row[variable], packed) = ((packed % radix) as u32, packed / radix);
            }
        }
        Some(())
    }

    fn logarithms(&self, mut values: Vec<u64>) -> Option<Vec<u64>> {
        let (modulus, radix) = (self.modulus, 1 << DIGIT_BITS);
        let units = modulus.powers(modulus.pow(self.root, 1 << ((self.digits - 1) * DIGIT_BITS)), radix);
        let (mut logarithms, mut undo) = (vec![0; values.len()], modulus.inverse(self.root));
        let mut copy = values.clone();
        for place in 0..self.digits {
            let mut raised = values.clone();
            for _ in 0..(self.digits - 1 - place) * DIGIT_BITS {
                copy.copy_from_slice(&raised);
                vector::mul(modulus, &mut raised, &copy);
            }
            let digit = |value: &u64| units.iter().position(|unit| unit == value).map(|digit| digit as u32);
            let digits: Vec<u32> = raised.iter().map(digit).collect::<Option<_>>()?;
            logarithms
                .iter_mut()
                .zip(&digits)
                .for_each(|(sum, &digit)| *sum |= u64::from(digit) << (place * DIGIT_BITS));
            vector::mul_gathered(modulus, &mut values, &modulus.powers(undo, radix), &digits);
            undo = modulus.pow(undo, radix as u64);
        }
        Some(logarithms)
    }
}
