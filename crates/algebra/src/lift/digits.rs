//! Exact sums of products of the digits of two polynomials, as the digits arrive.

use std::ops::Range;

use hensel_arith::control::thresholds;
use hensel_arith::primes::FOURIER;
use hensel_arith::{Crt, Ntt, vector};

/// This many products of digits add up within the range of two primes.
const BAND: usize = 64;

pub(super) struct DigitProducts {
    digits: [Vec<Vec<i64>>; 2],
    /// For each of two primes, the transformed digits of both polynomials, a row each.
    spectra: Vec<(Ntt, [Vec<u64>; 2])>,
}

impl DigitProducts {
    /// The size of digit that keeps sums in range when the degrees add up to `degree`.
    pub fn digit_bits(degree: usize) -> u32 {
        ((96 - (BAND * degree).next_power_of_two().ilog2()) / 2).min(44)
    }

    pub fn new(first: [Vec<i64>; 2]) -> Self {
        let is_long = first[0].len().min(first[1].len()) > thresholds::DIGIT_NTT_LENGTH.get();
        let primes = if is_long { &FOURIER[..2] } else { &[] };
        let len = first[0].len() + first[1].len() - 1;
        let spectra = primes.iter().map(|prime| (Ntt::new(prime, len), Default::default())).collect();
        let mut products = Self { digits: Default::default(), spectra };
        products.push(&first);
        products
    }

    pub fn push(&mut self, digits: &[Vec<i64>; 2]) {
        for (side, digit) in digits.iter().enumerate() {
            self.digits[side].push(digit.clone());
            for (ntt, spectra) in &mut self.spectra {
                let residues: Vec<u64> = digit.iter().map(|&value| ntt.modulus.reduce_signed(value)).collect();
                ntt.push_spectrum(&[residues], &mut spectra[side]);
            }
        }
    }

    /// Subtracts the products that fall on the next place and that need no digit of that place.
    pub fn subtract_inner(&self, target: &mut [i128]) {
        let place = self.digits[0].len();
        for start in (1..place).step_by(BAND) {
            self.subtract(target, place, std::iter::once(start..place.min(start + BAND)));
        }
    }

    /// Subtracts the products of the newest digits with the first.
    pub fn subtract_outer(&self, target: &mut [i128]) {
        let place = self.digits[0].len() - 1;
        self.subtract(target, place, [0..1, place.max(1)..place + 1].into_iter());
    }

    /// Subtracts digit `i` of the first polynomial times digit `place - i` of the second, for `i` in `ranges`.
    fn subtract(&self, target: &mut [i128], place: usize, ranges: impl Iterator<Item = Range<usize>> + Clone) {
        if self.spectra.is_empty() {
            for i in ranges.flatten() {
                for (shift, &a) in self.digits[0][i].iter().enumerate() {
                    let pairs = target[shift..].iter_mut().zip(&self.digits[1][place - i]);
                    pairs.for_each(|(target, &b)| *target -= i128::from(a) * i128::from(b));
                }
            }
            return;
        }
        let sum = |(ntt, [a, b]): &(Ntt, [Vec<u64>; 2])| {
            let (len, mut sum) = (ntt.len(), vec![0; ntt.len()]);
            for Range { start, end } in ranges.clone() {
                let partners = (place + 1 - end) * len..(place + 1 - start) * len;
                vector::add_crossed_rows(&ntt.modulus, &mut sum, &a[start * len..end * len], &b[partners]);
            }
            ntt.inverse(&mut sum);
            sum.truncate(target.len());
            sum
        };
        let sums = Crt::pair(self.spectra.iter().map(sum).collect());
        target.iter_mut().zip(sums).for_each(|(target, sum)| *target -= sum);
    }
}
