//! Odd primes of one to four words, in Montgomery's form.
//!
//! The radix has one word more than the prime, so that one reduction serves a whole sum of products.

use super::{Field, Multiplier, kernels};
use crate::Integer;
use crate::control::thresholds::Threshold;
use crate::control::{poll_at, thresholds};
use crate::primes::{FOURIER, FOURIER_BITS};
use crate::transform::ntt::Spectrum;

pub(super) const MOST_WORDS: usize = 4;
pub(super) type Long = [u64; MOST_WORDS];

/// Where the words of an element are kept. Primes of several lengths share one type, and so all code above them.
pub trait Storage: Copy + Eq + std::hash::Hash + Default + std::fmt::Debug + Send + Sync {
    fn words(&self) -> Long;
    fn from_words(words: Long) -> Self;
}

impl Storage for u64 {
    #[inline(always)]
    fn words(&self) -> Long {
        [*self, 0, 0, 0]
    }

    #[inline(always)]
    fn from_words(words: Long) -> Self {
        words[0]
    }
}

impl Storage for Long {
    #[inline(always)]
    fn words(&self) -> Long {
        *self
    }

    #[inline(always)]
    fn from_words(words: Long) -> Self {
        words
    }
}

pub struct Montgomery<const N: usize, E> {
    prime: Integer,
    words: Long,
    negated_inverse: u64,
    /// The radix and its square, as plain residues.
    one: E,
    square: E,
    /// The product of the Fourier primes before each, as a plain residue.
    radices: Vec<E>,
}

/// For each place, the sum of the products of words that fall there, and how often that has overflowed.
pub type Columns = [(u128, u64); 2 * MOST_WORDS - 1];

fn padded(value: &Integer) -> Long {
    if let Some(narrow) = value.to_i128() {
        return [narrow as u64, (narrow >> 64) as u64, 0, 0];
    }
    let words = value.to_words();
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

impl<const N: usize, E: Storage> Montgomery<N, E> {
    pub fn new(prime: &Integer) -> Self {
        let (words, plain) = (padded(prime), |value: Integer| E::from_words(padded(&value.modulo(prime))));
        let inverse =
            (0..5).fold(words[0], |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(inverse))));
        let [one, square] = [1, 2].map(|power| plain(Integer::ONE << (64 * (N + 1) * power)));
        let radix =
            |count: usize| plain(FOURIER[..count].iter().map(|value| Integer::from(value.modulus.value())).product());
        let radices = (0..=(128 * N + 40) / FOURIER_BITS).map(radix).collect();
        Self { prime: prime.clone(), words, negated_inverse: inverse.wrapping_neg(), one, square, radices }
    }

    /// `a + b` or, if `subtract`, `a - b`, and whether that wrapped around.
    #[inline(always)]
    fn combine(a: Long, b: Long, subtract: bool) -> (Long, bool) {
        let (mut result, mut carry) = ([0; MOST_WORDS], false);
        for i in 0..N {
            (result[i], carry) =
                if subtract { a[i].borrowing_sub(b[i], carry) } else { a[i].carrying_add(b[i], carry) };
        }
        (result, carry)
    }

    /// For a value below twice the prime, whose bit beyond the words is `carry`.
    #[inline(always)]
    fn reduce_once(&self, (value, carry): (Long, bool)) -> E {
        let (less, wrapped) = Self::combine(value, self.words, true);
        E::from_words(std::array::from_fn(|i| std::hint::select_unpredictable(wrapped && !carry, value[i], less[i])))
    }

    /// The primes that exact sums of `terms` products need.
    fn prime_count(&self, terms: usize) -> usize {
        (2 * self.prime.bits() + terms.next_power_of_two().ilog2() as usize).div_ceil(FOURIER_BITS)
    }

    fn digit_rows(&self, poly: &[E]) -> Vec<Vec<u64>> {
        let digit = |words: Long, start: usize| {
            let high = words.get(start / 64 + 1).copied().unwrap_or(0);
            ((u128::from(high) << 64 | u128::from(words[start / 64])) >> (start % 64)) as u64
                & ((1 << Spectrum::DIGIT_BITS) - 1)
        };
        let starts = (0..self.prime.bits()).step_by(Spectrum::DIGIT_BITS);
        starts.map(|start| poly.iter().map(|c| digit(c.words(), start)).collect()).collect()
    }
}

impl<const N: usize, E: Storage> Field for Montgomery<N, E> {
    type Element = E;
    type Sum = Columns;

    fn characteristic(&self) -> Integer {
        self.prime.clone()
    }

    fn element(&self, value: &Integer) -> E {
        let magnitude = if value.bits() <= 64 * N { value.abs() } else { value.abs() % &self.prime };
        let element = self.mul(&E::from_words(padded(&magnitude)), &self.square);
        if value.is_negative() { self.neg(&element) } else { element }
    }

    fn to_integer(&self, a: &E) -> Option<Integer> {
        let words = self.mul(a, &E::from_words([1, 0, 0, 0])).words();
        Some(if N == 1 { words[0].into() } else { Integer::from_words(false, &words) }.symmetric(&self.prime))
    }

    fn one(&self) -> E {
        self.one
    }

    #[inline(always)]
    fn add(&self, a: &E, b: &E) -> E {
        self.reduce_once(Self::combine(a.words(), b.words(), false))
    }

    #[inline(always)]
    fn sub(&self, a: &E, b: &E) -> E {
        let (difference, wrapped) = Self::combine(a.words(), b.words(), true);
        E::from_words(
            Self::combine(difference, self.words.map(|word| word & u64::from(wrapped).wrapping_neg()), false).0,
        )
    }

    #[inline]
    fn mul(&self, a: &E, b: &E) -> E {
        let mut sum = Columns::default();
        self.add_product(&mut sum, a, b);
        self.settle(sum)
    }

    /// By Fermat's theorem.
    fn inverse(&self, unit: &E) -> E {
        let (exponent, table) = (Self::combine(self.words, [2, 0, 0, 0], true).0, self.powers(unit, 16));
        (0..self.prime.bits().div_ceil(4)).rfold(self.one, |power, place| {
            let shifted = (0..4).fold(power, |power, _| self.mul(&power, &power));
            self.mul(&shifted, &table[(exponent[place / 16] >> (place % 16 * 4)) as usize & 15])
        })
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Columns, a: &E, b: &E) {
        let (a, b) = (a.words(), b.words());
        for i in 0..N {
            for j in 0..N {
                let (low, overflow) = sum[i + j].0.overflowing_add(u128::from(a[i]) * u128::from(b[j]));
                sum[i + j] = (low, sum[i + j].1.wrapping_add(overflow.into()));
            }
        }
    }

    /// Column by column, adds the multiple of the prime that clears the lowest words.
    #[inline(always)]
    fn settle(&self, sum: Columns) -> E {
        let (mut multiples, mut result) = ([0u64; MOST_WORDS + 1], [0u64; MOST_WORDS]);
        let mut column = (0u128, 0u64);
        let add = |(low, high): (u128, u64), value: u128| {
            let (low, overflow) = low.overflowing_add(value);
            (low, high.wrapping_add(overflow.into()))
        };
        for place in 0..2 * N + 1 {
            if place < 2 * N - 1 {
                column = add((column.0, column.1.wrapping_add(sum[place].1)), sum[place].0);
            }
            for (i, &multiple) in multiples.iter().enumerate().take(place.min(N + 1)) {
                if place - i < N {
                    column = add(column, u128::from(multiple) * u128::from(self.words[place - i]));
                }
            }
            if place <= N {
                multiples[place] = (column.0 as u64).wrapping_mul(self.negated_inverse);
                column = add(column, u128::from(multiples[place]) * u128::from(self.words[0]));
            } else {
                result[place - N - 1] = column.0 as u64;
            }
            column = (column.0 >> 64 | u128::from(column.1) << 64, 0);
        }
        self.reduce_once((result, column.0 != 0))
    }

    fn convolve(&self, a: &[E], b: &[E]) -> Vec<E> {
        if !self.is_past(thresholds::MODULAR_NTT_DEGREE, a.len().min(b.len())) {
            return kernels::schoolbook(self, a, b);
        }
        let len = a.len() + b.len() - 1;
        let mut product = self.mul_cyclic(&self.multiplier(a, len), b);
        product.truncate(len);
        product
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree > threshold.get() / if N == 1 { 2 } else { 3 }
    }

    fn multiplier(&self, poly: &[E], least_len: usize) -> Multiplier<E> {
        let primes = &FOURIER[..self.prime_count(2 * poly.len())];
        Multiplier::Transformed(Spectrum::of_digits(primes, &self.digit_rows(poly), least_len))
    }

    fn mul_cyclic(&self, multiplier: &Multiplier<E>, other: &[E]) -> Vec<E> {
        let Multiplier::Transformed(spectrum) = multiplier else { unreachable!("made by another field") };
        let digits = spectrum.multiply_digits(&self.digit_rows(other));
        let coefficient = |i: usize| {
            poll_at(i);
            let mut sum = Columns::default();
            for (row, radix) in digits.iter().zip(&self.radices) {
                self.add_product(&mut sum, &E::from_words([row[i], 0, 0, 0]), radix);
            }
            self.settle(sum)
        };
        (0..digits[0].len()).map(coefficient).collect()
    }
}
