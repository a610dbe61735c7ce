//! Extensions of the field of two elements by a root of any polynomial, in a few words.

use std::array::from_fn;
use std::marker::PhantomData;

use super::montgomery::Storage;
use super::{BitPoly, Field, kernels};
use crate::Integer;
use crate::control::Rng;
use crate::vector::Carryless;

pub struct Binary<const WORDS: usize, E> {
    degree: usize,
    /// The polynomial, and the quotient of `x^(2 * degree)` by it, each without its leading term.
    tail: [u64; WORDS],
    reciprocal: [u64; WORDS],
    /// The bits that an element has.
    mask: [u64; WORDS],
    inverting: Integer,
    carryless: Carryless,
    element: PhantomData<E>,
}

/// The low and the high words of a sum of products.
#[derive(Clone)]
pub struct Product<const WORDS: usize>([[u64; WORDS]; 2]);

impl<const WORDS: usize> Default for Product<WORDS> {
    fn default() -> Self {
        Self([[0; WORDS]; 2])
    }
}

impl<const WORDS: usize, E: Storage> Binary<WORDS, E> {
    /// From the coefficients below the leading one.
    pub fn new(tail: &[u64]) -> Self {
        let (degree, minimal) = (tail.len(), BitPoly::from_bits(&[tail, &[1]].concat()));
        let reciprocal = BitPoly::power_of_x(2 * degree).div_rem(&minimal).0.to_bits(degree);
        let [tail, reciprocal, mask] = [tail, &reciprocal, &vec![1; degree]].map(Self::packed);
        let inverting = (Integer::ONE << degree) - Integer::from(2);
        Self { degree, tail, reciprocal, mask, inverting, carryless: Carryless::best(), element: PhantomData }
    }

    fn packed(bits: &[u64]) -> [u64; WORDS] {
        from_fn(|word| bits.iter().skip(64 * word).take(64).rfold(0, |word, bit| word << 1 | bit))
    }

    #[inline(always)]
    fn stored(word: impl Fn(usize) -> u64) -> E {
        E::from_words(from_fn(|i| if i < WORDS { word(i) } else { 0 }))
    }

    #[inline(always)]
    fn add_words(&self, sum: &mut Product<WORDS>, a: &[u64], b: &[u64]) {
        let sum = sum.0.as_flattened_mut();
        for i in 0..WORDS {
            for j in 0..WORDS {
                let product = self.carryless.mul(a[i], b[j]);
                sum[i + j] ^= product as u64;
                sum[i + j + 1] ^= (product >> 64) as u64;
            }
        }
    }

    /// The quotient by `x^degree`.
    #[inline(always)]
    fn high(&self, sum: &Product<WORDS>) -> [u64; WORDS] {
        let first = if WORDS == 1 { 0 } else { (self.degree - 1) / 64 };
        let (words, shift) = (&sum.0.as_flattened()[first..], self.degree - 64 * first);
        from_fn(|i| ((u128::from(words[i + 1]) << 64 | u128::from(words[i])) >> shift) as u64)
    }
}

impl<const WORDS: usize, E: Storage> Field for Binary<WORDS, E> {
    type Element = E;
    type Sum = Product<WORDS>;

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn order(&self) -> Integer {
        Integer::ONE << self.degree
    }

    fn element(&self, value: &Integer) -> E {
        self.nth(value.is_odd().into())
    }

    fn to_integer(&self, a: &E) -> Option<Integer> {
        (0..2).find(|&bit| self.nth(bit) == *a).map(Integer::from)
    }

    fn nth(&self, index: u64) -> E {
        E::from_words([index, 0, 0, 0])
    }

    fn random(&self, rng: &mut Rng) -> E {
        let words = self.mask.map(|mask| rng.u64(..) & mask);
        Self::stored(|i| words[i])
    }

    fn coordinates(&self, a: &E) -> Vec<u64> {
        (0..self.degree).map(|bit| a.words()[bit / 64] >> (bit % 64) & 1).collect()
    }

    fn with_coordinates(&self, coordinates: &[u64]) -> E {
        let words = Self::packed(coordinates);
        Self::stored(|i| words[i])
    }

    #[inline(always)]
    fn add(&self, a: &E, b: &E) -> E {
        Self::stored(|i| a.words()[i] ^ b.words()[i])
    }

    #[inline(always)]
    fn sub(&self, a: &E, b: &E) -> E {
        self.add(a, b)
    }

    #[inline]
    fn mul(&self, a: &E, b: &E) -> E {
        let mut sum = Product::default();
        self.add_product(&mut sum, a, b);
        self.settle(sum)
    }

    fn inverse(&self, unit: &E) -> E {
        kernels::inverse(self, unit, &self.inverting)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Product<WORDS>, a: &E, b: &E) {
        self.add_words(sum, &a.words(), &b.words());
    }

    /// Barrett's quotient, which is exact for polynomials.
    #[inline]
    fn settle(&self, mut sum: Product<WORDS>) -> E {
        let (high, mut estimate) = (self.high(&sum), Product::default());
        self.add_words(&mut estimate, &high, &self.reciprocal);
        let correction = self.high(&estimate);
        self.add_words(&mut sum, &from_fn::<_, WORDS, _>(|i| high[i] ^ correction[i]), &self.tail);
        Self::stored(|i| sum.0[0][i] & self.mask[i])
    }
}
