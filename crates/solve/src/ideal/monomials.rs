//! Monomials packed into a few words, and a hash table of them.

use std::cmp::Ordering;

use hensel_arith::control::{Error, Result, limits};

use super::order::{Measure, Order};

/// What a run ends in when its monomials outgrow their fields.
pub const OVERFLOW: Error = Error::Limit { what: "the degree in a basis", limit: i32::MAX as usize };

/// Runs some work with fields of ever more bits, until its monomials fit.
pub fn with_room<T>(mut work: impl FnMut(u32) -> Result<T>) -> Result<T> {
    [8, 16, 32]
        .into_iter()
        .map(&mut work)
        .find(|outcome| outcome.as_ref().err() != Some(&OVERFLOW))
        .unwrap_or(Err(OVERFLOW))
}

/// A field for each measure of an order, from the top of the first word down. So a product is a sum of words. The top
/// bit of each field stays clear, and catches a borrow or an overflow.
#[derive(Clone)]
pub struct Packing {
    pub words: usize,
    pub variables: usize,
    bits: u32,
    measures: Vec<Measure>,
    /// The top bits of a word's fields.
    guards: u64,
    /// For each word, the fields in which less is greater.
    reversed: Vec<u64>,
    /// For each word, the fields that hold exponents.
    bare: Vec<u64>,
    /// For each variable, its word and its shift.
    places: Vec<(usize, u32)>,
}

impl Packing {
    pub fn new(order: &Order, bits: u32) -> Self {
        let (measures, variables) = (order.measures(), order.variables());
        let (words, field) = (measures.len().div_ceil(64 / bits as usize).max(1), (1u64 << bits) - 1);
        let (mut reversed, mut bare, mut places) = (vec![0; words], vec![0; words], vec![(0, 0); variables]);
        for (index, measure) in measures.iter().enumerate() {
            if let Measure::Exponent { variable, is_reversed } = *measure {
                let (word, shift) = place(index, bits);
                places[variable] = (word, shift);
                bare[word] |= field << shift;
                reversed[word] |= if is_reversed { field << shift } else { 0 };
            }
        }
        Self { words, variables, bits, measures, guards: (u64::MAX / field) << (bits - 1), reversed, bare, places }
    }

    /// Appends a monomial.
    pub fn pack(&self, exponents: &[u32], packed: &mut Vec<u64>) -> Result<()> {
        let start = packed.len();
        packed.resize(start + self.words, 0);
        for (index, measure) in self.measures.iter().enumerate() {
            let value: u64 = match measure {
                Measure::Exponent { variable, .. } => exponents[*variable].into(),
                Measure::Degree(block) => exponents[block.clone()].iter().copied().map(u64::from).sum(),
            };
            if value >> (self.bits - 1) != 0 {
                return Err(OVERFLOW);
            }
            let (word, shift) = place(index, self.bits);
            packed[start + word] |= value << shift;
        }
        Ok(())
    }

    pub fn packed(&self, exponents: &[u32]) -> Result<Vec<u64>> {
        let mut packed = Vec::new();
        self.pack(exponents, &mut packed).map(|()| packed)
    }

    pub fn exponents<'a>(&'a self, monomial: &'a [u64]) -> impl Iterator<Item = u32> + 'a {
        self.places.iter().map(|&(word, shift)| (monomial[word] >> shift) as u32 & (u32::MAX >> (32 - self.bits)))
    }

    /// In the first `counted` variables.
    pub fn degree(&self, monomial: &[u64], counted: usize) -> u64 {
        self.exponents(monomial).take(counted).map(u64::from).sum()
    }

    /// The exponents of many monomials, end to end.
    pub fn unpacked(&self, monomials: &[u64]) -> Result<Vec<u32>> {
        let exponents = Vec::from_iter(monomials.chunks(self.words).flat_map(|monomial| self.exponents(monomial)));
        limits::DEGREE.check(exponents.iter().copied().max().unwrap_or(0) as usize).map(|()| exponents)
    }

    #[inline]
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        let differing = a.iter().zip(b).zip(&self.reversed).find(|((a, b), _)| a != b);
        differing.map_or(Ordering::Equal, |((a, b), flips)| (a ^ flips).cmp(&(b ^ flips)))
    }

    /// The start of a key that compares as the monomials do.
    pub fn key(&self, monomial: &[u64]) -> u128 {
        let word = |place: usize| monomial.get(place).map_or(0, |word| u128::from(word ^ self.reversed[place]));
        word(0) << 64 | word(1)
    }

    #[inline]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(a, b)| b.wrapping_sub(*a) & self.guards == 0)
    }

    pub fn overflows(&self, product: &[u64]) -> bool {
        product.iter().any(|word| word & self.guards != 0)
    }

    pub fn product(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>> {
        Some(Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + b)))
            .filter(|product| !self.overflows(product))
            .ok_or(OVERFLOW)
    }

    /// Without its degrees, which a least common multiple cannot keep up.
    pub fn bare<'a>(&'a self, monomial: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        monomial.iter().zip(&self.bare).map(|(word, fields)| word & fields)
    }

    /// The least common multiple of two bare monomials.
    #[inline]
    pub fn lcm<'a>(&'a self, a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        a.iter().zip(b).map(|(a, b)| {
            let difference = (a | self.guards) - b;
            let is_greater = difference & self.guards;
            b + (difference & (is_greater - (is_greater >> (self.bits - 1))))
        })
    }

    /// Bits that a multiple has too: a few for each variable, which count its exponent.
    pub fn mask(&self, monomial: &[u64]) -> u64 {
        let share = (64 / self.variables.max(1) as u32).clamp(1, 32);
        self.exponents(monomial).fold(0, |mask, exponent| mask.rotate_left(share) | ((1 << exponent.min(share)) - 1))
    }
}

fn place(index: usize, bits: u32) -> (usize, u32) {
    let top = index * bits as usize;
    (top / 64, 64 - bits - (top % 64) as u32)
}

/// Numbers monomials in the order in which they come.
pub struct Table {
    words: usize,
    pub monomials: Vec<u64>,
    /// A number plus one, or zero.
    buckets: Vec<u32>,
    len: usize,
    /// Room for a long product.
    product: Vec<u64>,
}

impl Table {
    pub fn new(words: usize) -> Self {
        Self { words, monomials: Vec::new(), buckets: vec![0; 64], len: 0, product: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, number: usize) -> &[u64] {
        &self.monomials[number * self.words..][..self.words]
    }

    #[inline(always)]
    fn bucket(&self, monomial: &[u64]) -> usize {
        let mix =
            |hash: u64, word: &u64| (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (monomial.iter().fold(0, mix) >> (64 - self.buckets.len().trailing_zeros())) as usize
    }

    /// Each common length gets code of its own, without loops over words.
    #[inline(always)]
    pub fn insert_product(&mut self, a: &[u64], b: &[u64]) -> u32 {
        match (a, b) {
            ([a], [b]) => self.insert(&[a + b]),
            ([a, c], [b, d]) => self.insert(&[a + b, c + d]),
            ([a, c, e], [b, d, f]) => self.insert(&[a + b, c + d, e + f]),
            _ => self.insert_long_product(a, b),
        }
    }

    fn insert_long_product(&mut self, a: &[u64], b: &[u64]) -> u32 {
        let mut product = std::mem::take(&mut self.product);
        product.clear();
        product.extend(a.iter().zip(b).map(|(a, b)| a + b));
        let number = self.insert(&product);
        self.product = product;
        number
    }

    #[inline(always)]
    pub fn insert(&mut self, monomial: &[u64]) -> u32 {
        let (mut bucket, words) = (self.bucket(monomial), monomial.len());
        while let Some(number) = self.buckets[bucket].checked_sub(1) {
            if self.monomials[number as usize * words..][..words].iter().zip(monomial).all(|(a, b)| a == b) {
                return number;
            }
            bucket = (bucket + 1) & (self.buckets.len() - 1);
        }
        self.push(monomial, bucket)
    }

    #[inline(never)]
    fn push(&mut self, monomial: &[u64], bucket: usize) -> u32 {
        self.monomials.extend(monomial);
        self.len += 1;
        self.buckets[bucket] = self.len as u32;
        if 3 * self.len > self.buckets.len() {
            self.grow();
        }
        self.len as u32 - 1
    }

    #[cold]
    fn grow(&mut self) {
        self.buckets = vec![0; 4 * self.buckets.len()];
        for number in 0..self.len {
            let mut bucket = self.bucket(self.get(number));
            while self.buckets[bucket] != 0 {
                bucket = (bucket + 1) & (self.buckets.len() - 1);
            }
            self.buckets[bucket] = number as u32 + 1;
        }
    }
}
