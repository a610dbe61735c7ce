//! Chinese remaindering.

use std::ops::Range;

use super::fractions::{common_denominator, is_long};
use crate::control::{poll_after, zeros};
use crate::primes::FOURIER;
use crate::{Integer, Modulus, vector};

/// Garner's algorithm for fixed primes, on many values at once. Residues come as one row for each of the first primes.
#[derive(Clone, Default)]
pub struct Crt {
    primes: Vec<Modulus>,
    /// For each prime, the inverse of the product of those before it.
    inverses: Vec<u64>,
}

impl Crt {
    pub fn new(primes: Vec<Modulus>) -> Self {
        let mut crt = Self::default();
        primes.into_iter().for_each(|prime| crt.push(prime));
        crt
    }

    pub fn push(&mut self, prime: Modulus) {
        let product = self.primes.iter().fold(1, |product, earlier| prime.mul(product, earlier.value()));
        self.inverses.push(prime.inverse(product));
        self.primes.push(prime);
    }

    pub fn primes(&self) -> &[Modulus] {
        &self.primes
    }

    /// Turns residues into the digits of a mixed-radix number.
    pub(crate) fn digits(&self, rows: &mut [Vec<u64>]) {
        for (i, prime) in self.primes[..rows.len()].iter().enumerate().skip(1) {
            let (digits, rest) = rows.split_at_mut(i);
            vector::scale(prime, &mut rest[0], self.inverses[i]);
            self.add_digits(prime, &mut rest[0], digits, prime.neg(self.inverses[i]));
        }
    }

    /// Adds `factor` times the numbers that `digits` spell.
    fn add_digits(&self, modulus: &Modulus, target: &mut [u64], digits: &[Vec<u64>], mut factor: u64) {
        for (row, radix) in digits.iter().zip(&self.primes) {
            poll_after(row.len());
            vector::add_scaled(modulus, target, row, factor);
            factor = modulus.mul(factor, radix.value());
        }
    }

    /// The least non-negative values, modulo another number.
    pub fn reduce(&self, mut rows: Vec<Vec<u64>>, modulus: &Modulus) -> Vec<u64> {
        if self.primes[0].value() == modulus.value() {
            return rows.swap_remove(0);
        }
        self.digits(&mut rows);
        let mut values = zeros(rows[0].len());
        self.add_digits(modulus, &mut values, &rows, 1);
        values
    }

    /// The signed values; right for magnitudes below a quarter of the product of the primes.
    pub fn integers(&self, mut rows: Vec<Vec<u64>>) -> Vec<Integer> {
        self.digits(&mut rows);
        let mut words = Vec::new();
        let value = |i: usize| match (&self.primes[..rows.len()], &rows[..]) {
            ([prime], [only]) => prime.signed(only[i]).into(),
            ([first, second], [low, high]) => {
                (i128::from(second.signed(high[i])) * i128::from(first.value()) + i128::from(low[i])).into()
            }
            _ => self.long_integer(&rows, i, &mut words),
        };
        (0..rows[0].len()).map(value).collect()
    }

    /// The signed values of residues modulo the first two Fourier primes.
    pub fn pair(mut rows: Vec<Vec<u64>>) -> impl Iterator<Item = i128> {
        const FIRST: u64 = FOURIER[0].modulus.value();
        const INVERSE: u64 = FOURIER[1].modulus.pow(FIRST - FOURIER[1].modulus.value(), FOURIER[1].modulus.value() - 2);
        let (second, mut high, low) = (&FOURIER[1].modulus, rows.swap_remove(1), rows.swap_remove(0));
        vector::scale(second, &mut high, INVERSE);
        vector::add_scaled(second, &mut high, &low, second.neg(INVERSE));
        low.into_iter()
            .zip(high)
            .map(|(low, high)| i128::from(second.signed(high)) * i128::from(FIRST) + i128::from(low))
    }

    fn long_integer(&self, digits: &[Vec<u64>], index: usize, words: &mut Vec<u64>) -> Integer {
        let top = digits.len() - 1;
        let negative = self.primes[top].signed(digits[top][index]) < 0;
        words.clear();
        for (place, (row, radix)) in digits.iter().zip(&self.primes).enumerate().rev() {
            // A negative number is the complement of its digits, plus one.
            let digit = if negative { radix.value() - row[index] - u64::from(place > 0) } else { row[index] };
            let mut carry = u128::from(digit);
            for word in words.iter_mut() {
                carry += u128::from(*word) * u128::from(radix.value());
                (*word, carry) = (carry as u64, carry >> 64);
            }
            words.extend((carry > 0).then_some(carry as u64));
        }
        Integer::from_words(negative, words)
    }
}

/// Signed values that take in one prime after another.
pub struct GrowingCrt {
    pub values: Vec<Integer>,
    pub modulus: Integer,
}

impl GrowingCrt {
    pub fn new(prime: &Modulus, residues: &[u64]) -> Self {
        let values = residues.iter().map(|&residue| prime.signed(residue).into()).collect();
        Self { values, modulus: prime.value().into() }
    }

    /// Before any prime.
    pub fn unknown(count: usize) -> Self {
        Self { values: vec![Integer::ZERO; count], modulus: Integer::ONE }
    }

    pub fn absorb(&mut self, prime: &Modulus, residues: &[u64]) {
        let inverse = prime.inverse(self.modulus.residue(prime));
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            let digit = prime.mul(prime.sub(residue, value.residue(prime)), inverse);
            *value += &self.modulus * Integer::from(prime.signed(digit));
        }
        self.modulus *= Integer::from(prime.value());
    }

    /// Several primes, with a row of residues for each, in fewer passes over the long values.
    pub fn absorb_all(&mut self, primes: &[Modulus], mut rows: Vec<Vec<u64>>) {
        for (place, value) in self.values.iter().enumerate() {
            for ((row, prime), known) in rows.iter_mut().zip(primes).zip(value.residues_at(primes)) {
                row[place] = prime.sub(row[place], known);
            }
        }
        for ((row, prime), known) in rows.iter_mut().zip(primes).zip(self.modulus.residues_at(primes)) {
            vector::scale(prime, row, prime.inverse(known));
        }
        for (value, digit) in self.values.iter_mut().zip(Crt::new(primes.to_vec()).integers(rows)) {
            *value += &self.modulus * digit;
        }
        self.modulus *= primes.iter().fold(Integer::ONE, |product, prime| product * Integer::from(prime.value()));
    }

    /// Whether the values are so far below the modulus that they are probably the true ones.
    pub fn looks_settled(&self) -> bool {
        Integer::max_bits(&self.values) + 8 < self.modulus.bits()
    }

    /// The values, if they [look settled](Self::looks_settled).
    pub fn settled(&self) -> Option<Vec<Integer>> {
        self.looks_settled().then(|| self.values.clone())
    }

    /// Some of the values as fractions, if those are very likely known: their numerators over one denominator.
    pub fn numerators(&self, places: Range<usize>) -> Option<Vec<Integer>> {
        let (values, modulus) = (&self.values[places], &self.modulus);
        let denominator = common_denominator(values.iter(), modulus)?;
        let numerators = values.iter().map(|value| (value * &denominator).symmetric(modulus));
        numerators.map(|value| (!is_long(&value, modulus.bits())).then_some(value)).collect()
    }
}
