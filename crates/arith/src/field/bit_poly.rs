//! Polynomials modulo 2, with 64 coefficients to a word.

use crate::control::{Rng, poll_after, poll_at, thresholds, zeros};
use crate::vector::{Carryless, widened};

/// From the constant term up. The last word is not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct BitPoly(Vec<u64>);

fn add_all(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(word, other)| *word ^= other);
}

/// By Karatsuba's halves if the factors are long.
fn add_product(carryless: Carryless, target: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let half = long.len().div_ceil(2);
    if short.len() <= (thresholds::KARATSUBA_LENGTH.get() / 2).max(1) {
        carryless.add_product(target, short, long);
    } else if short.len() <= half {
        add_product(carryless, target, short, &long[..half]);
        add_product(carryless, &mut target[half..], short, &long[half..]);
    } else {
        poll_after(8 * long.len());
        let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|poly| poly.split_at(half));
        let (mut a_sum, mut b_sum) = (a_low.to_vec(), b_low.to_vec());
        add_all(&mut a_sum, a_high);
        add_all(&mut b_sum, b_high);
        add_product(carryless, &mut target[half..], &a_sum, &b_sum);
        for (start, a, b) in [(0, a_low, b_low), (half, a_high, b_high)] {
            let mut part = vec![0; a.len() + b.len()];
            add_product(carryless, &mut part, a, b);
            add_all(&mut target[start..], &part);
            add_all(&mut target[start + half..], &part);
        }
    }
}

impl BitPoly {
    fn new(mut words: Vec<u64>) -> Self {
        while words.pop_if(|top| *top == 0).is_some() {}
        Self(words)
    }

    /// From one word for each coefficient.
    pub fn from_bits(poly: &[u64]) -> Self {
        let ((whole, rest), mut words) = (poly.as_chunks::<64>(), zeros(poly.len().div_ceil(64)));
        widened(
            #[inline(always)]
            || {
                for (word, bits) in words.iter_mut().zip(whole) {
                    *word = bits.iter().enumerate().fold(0, |word, (i, bit)| word | bit << i);
                }
            },
        );
        rest.iter().enumerate().for_each(|(i, bit)| words[whole.len()] |= bit << i);
        Self::new(words)
    }

    /// One word for each of the first `len` coefficients.
    pub fn to_bits(&self, len: usize) -> Vec<u64> {
        let mut poly = zeros(len.next_multiple_of(64));
        widened(
            #[inline(always)]
            || {
                for (bits, word) in poly.as_chunks_mut::<64>().0.iter_mut().zip(&self.0) {
                    bits.iter_mut().enumerate().for_each(|(i, bit)| *bit = word >> i & 1);
                }
            },
        );
        poly.truncate(len);
        poly
    }

    pub fn power_of_x(exponent: usize) -> Self {
        let mut words = vec![0; exponent / 64];
        words.push(1 << (exponent % 64));
        Self(words)
    }

    pub fn random(len: usize, rng: &mut Rng) -> Self {
        Self::new((0..len.div_ceil(64)).map(|_| rng.u64(..)).collect()).below(len)
    }

    /// The number of coefficients.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        add_all(&mut self.0, &other.0);
        Self::new(self.0)
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = vec![0; self.0.len() + other.0.len()];
        add_product(Carryless::best(), &mut product, &self.0, &other.0);
        Self::new(product)
    }

    fn square(&self) -> Self {
        let carryless = Carryless::best();
        Self::new(
            self.0
                .iter()
                .map(|&word| carryless.mul(word, word))
                .flat_map(|square| [square as u64, (square >> 64) as u64])
                .collect(),
        )
    }

    /// The remainder by a power of `x`.
    fn below(mut self, exponent: usize) -> Self {
        self.0.truncate(exponent / 64 + 1);
        self.0.iter_mut().skip(exponent / 64).for_each(|word| *word &= (1 << (exponent % 64)) - 1);
        Self::new(self.0)
    }

    /// The quotient by a power of `x`.
    fn above(&self, exponent: usize) -> Self {
        let (words, shift) = (self.0.get(exponent / 64..).unwrap_or_default(), exponent % 64);
        let mut lowered = Vec::from_iter(words.iter().map(|word| word >> shift));
        lowered.iter_mut().zip(words.iter().skip(1)).for_each(|(word, next)| *word |= next << 1 << (63 - shift));
        Self::new(lowered)
    }

    /// Leaves the remainder, and hands each power of `x` in the quotient to `note`.
    fn reduce(&mut self, divisor: &Self, mut note: impl FnMut(usize)) {
        while let Some(gap) = self.len().checked_sub(divisor.len()) {
            poll_at(gap);
            let (target, shift) = (&mut self.0[gap / 64..], gap % 64);
            target.iter_mut().zip(&divisor.0).for_each(|(word, other)| *word ^= other << shift);
            target[1..].iter_mut().zip(&divisor.0).for_each(|(word, other)| *word ^= other >> 1 >> (63 - shift));
            while self.0.pop_if(|top| *top == 0).is_some() {}
            note(gap);
        }
    }

    /// By a divisor other than zero.
    pub fn div_rem(mut self, divisor: &Self) -> (Self, Self) {
        let mut quotient = vec![0; self.0.len()];
        self.reduce(divisor, |power| quotient[power / 64] |= 1 << (power % 64));
        (Self::new(quotient), self)
    }

    pub fn gcd(mut self, mut other: Self) -> Self {
        while other.len() > 0 {
            self.reduce(&other, |_| {});
            std::mem::swap(&mut self, &mut other);
        }
        self
    }
}

/// The residues modulo a polynomial of positive degree.
pub struct BitResidues {
    pub modulus: BitPoly,
    /// The quotient of `x` to twice the degree.
    reciprocal: BitPoly,
}

impl BitResidues {
    pub fn new(modulus: BitPoly) -> Self {
        Self { reciprocal: BitPoly::power_of_x(2 * modulus.len() - 2).div_rem(&modulus).0, modulus }
    }

    fn reduce(&self, product: BitPoly) -> BitPoly {
        let degree = self.modulus.len() - 1;
        let quotient = product.above(degree).mul(&self.reciprocal).above(degree);
        product.plus(&quotient.mul(&self.modulus))
    }

    pub fn mul(&self, a: &BitPoly, b: &BitPoly) -> BitPoly {
        self.reduce(a.mul(b))
    }

    pub fn square(&self, a: &BitPoly) -> BitPoly {
        self.reduce(a.square())
    }
}
