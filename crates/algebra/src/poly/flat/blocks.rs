//! The machinery that sparse products and quotients share.
//!
//! The last few variables of a monomial are packed into an offset into a cache-sized array, and the others
//! into a key. Terms with the same key form a block. A heap orders the products of blocks, and the array
//! adds up their terms.

use hensel_arith::Integer;
use hensel_arith::control::poll_at;

use super::Flat;
use super::cell::Cell;

/// An array of 2^16 cells is the largest whose touched part stays in cache.
const MOST_OFFSET_BITS: u32 = 16;

/// Where each variable's exponent sits in a key or an offset.
pub struct Layout {
    /// The variables before this one go into the key.
    split: usize,
    /// Shift and width, in bits.
    fields: Vec<(u32, u32)>,
    offset_bits: u32,
    key_bits: u32,
}

impl Layout {
    /// For monomials up to `degrees`, with an array of at most `cells` cells.
    /// Variable 0 always goes into the key, so that a range of its powers is a range of keys.
    pub fn new(degrees: &[u32], cells: usize) -> Self {
        let most = MOST_OFFSET_BITS.min(cells.max(1).ilog2());
        let mut layout =
            Self { split: degrees.len(), fields: vec![(0, 0); degrees.len()], offset_bits: 0, key_bits: 0 };
        for (variable, degree) in degrees.iter().enumerate().rev() {
            let width = u32::BITS - degree.leading_zeros();
            let fits = layout.split == variable + 1 && variable > 0 && layout.offset_bits + width <= most;
            let used = if fits { &mut layout.offset_bits } else { &mut layout.key_bits };
            // No field lies across the two halves of a long key.
            *used = if *used < u128::BITS && *used + width > u128::BITS { u128::BITS } else { *used };
            layout.fields[variable] = (*used, width);
            *used += width;
            layout.split -= usize::from(fits);
        }
        layout
    }

    /// How many words a key takes.
    pub fn key_words(&self) -> u32 {
        self.key_bits / u64::BITS + 1
    }

    pub fn offset(&self, exponents: &[u32]) -> u32 {
        exponents.iter().zip(&self.fields).skip(self.split).map(|(exponent, (shift, _))| exponent << shift).sum()
    }

    #[inline]
    pub fn unpack_offset(&self, offset: u32, exponents: &mut [u32]) {
        for (exponent, (shift, width)) in exponents[self.split..].iter_mut().zip(&self.fields[self.split..]) {
            *exponent = offset >> shift & ((1 << width) - 1);
        }
    }
}

/// The exponents of the leading variables, ordered as monomials are.
pub trait Key: Ord + Clone + Send + Sync {
    fn pack(layout: &Layout, exponents: &[u32]) -> Self;
    fn unpack(&self, layout: &Layout, exponents: &mut [u32]);
    fn plus(&self, other: &Self) -> Self;
}

macro_rules! packed_keys {
    ($($word:ty),*) => {$(
        impl Key for $word {
            fn pack(layout: &Layout, exponents: &[u32]) -> Self {
                exponents[..layout.split].iter().zip(&layout.fields).map(|(&e, (shift, _))| Self::from(e) << shift).sum()
            }

            #[inline]
            fn unpack(&self, layout: &Layout, exponents: &mut [u32]) {
                for (exponent, (shift, width)) in exponents[..layout.split].iter_mut().zip(&layout.fields) {
                    *exponent = (self >> shift) as u32 & ((1 << width) - 1);
                }
            }

            fn plus(&self, other: &Self) -> Self {
                self + other
            }
        }
    )*};
}
packed_keys!(u64, u128);

/// The upper half comes first.
impl Key for [u128; 2] {
    fn pack(layout: &Layout, exponents: &[u32]) -> Self {
        let mut key = [0; 2];
        for (&exponent, &(shift, _)) in exponents[..layout.split].iter().zip(&layout.fields) {
            key[usize::from(shift < u128::BITS)] |= u128::from(exponent).wrapping_shl(shift);
        }
        key
    }

    #[inline]
    fn unpack(&self, layout: &Layout, exponents: &mut [u32]) {
        for (exponent, &(shift, width)) in exponents[..layout.split].iter_mut().zip(&layout.fields) {
            *exponent = self[usize::from(shift < u128::BITS)].wrapping_shr(shift) as u32 & ((1 << width) - 1);
        }
    }

    fn plus(&self, other: &Self) -> Self {
        [self[0] + other[0], self[1] + other[1]]
    }
}

impl Key for Box<[u32]> {
    fn pack(layout: &Layout, exponents: &[u32]) -> Self {
        exponents[..layout.split].into()
    }

    fn unpack(&self, layout: &Layout, exponents: &mut [u32]) {
        exponents[..layout.split].copy_from_slice(self);
    }

    fn plus(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }
}

/// A polynomial cut into blocks, in descending order.
pub(super) struct Blocks<K, T> {
    pub keys: Vec<K>,
    starts: Vec<usize>,
    terms: Vec<(u32, T)>,
}

impl<K: Key, T> Blocks<K, T> {
    pub fn empty() -> Self {
        Self { keys: Vec::new(), starts: vec![0], terms: Vec::new() }
    }

    /// Fails if some coefficient does not `convert`.
    pub fn new(poly: &Flat, layout: &Layout, convert: impl Fn(&Integer) -> Option<T>) -> Option<Self> {
        let mut blocks = Self::empty();
        blocks.terms.reserve(poly.len());
        for (exponents, coefficient) in poly.terms() {
            poll_at(blocks.terms.len());
            blocks.push(K::pack(layout, exponents), layout.offset(exponents), convert(coefficient)?);
        }
        Some(blocks)
    }

    pub fn push(&mut self, key: K, offset: u32, value: T) {
        if self.keys.last() == Some(&key) {
            self.starts.pop();
        } else {
            self.keys.push(key);
        }
        self.terms.push((offset, value));
        self.starts.push(self.terms.len());
    }

    #[inline]
    pub fn block(&self, index: usize) -> &[(u32, T)] {
        &self.terms[self.starts[index]..self.starts[index + 1]]
    }
}

/// The array, with two levels of bits to find the cells in use.
pub(super) struct Accumulator<C> {
    cells: Vec<C>,
    used: Vec<u64>,
    used_words: [u64; 1 << (MOST_OFFSET_BITS - 12)],
    /// No word of `used_words` from this one on has a bit set.
    top: usize,
}

impl<C: Cell> Accumulator<C> {
    pub fn new(layout: &Layout) -> Self {
        let len = 1usize << layout.offset_bits;
        Self { cells: vec![C::default(); len], used: vec![0; len.div_ceil(64)], used_words: Default::default(), top: 0 }
    }

    #[inline(always)]
    pub fn cell(&mut self, offset: u32) -> &mut C {
        let (offset, cell) = (offset as usize, &mut self.cells[offset as usize]);
        if cell.is_zero() {
            self.used[offset >> 6] |= 1 << (offset & 63);
            self.used_words[offset >> 12] |= 1 << (offset >> 6 & 63);
            self.top = self.top.max((offset >> 12) + 1);
        }
        cell
    }

    #[inline]
    pub fn add_products(&mut self, a: &[(u32, C::Factor)], b: &[(u32, C::Factor)]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.len() >= 8 && Self::are_crowded(short, long) {
            return self.add_crowded_products(short, long);
        }
        for (shift, x) in short {
            for (offset, y) in long {
                self.cell(shift + offset).add_product(x, y);
            }
        }
    }

    /// The least and the greatest offset in the product of two blocks.
    fn span(a: &[(u32, C::Factor)], b: &[(u32, C::Factor)]) -> (usize, usize) {
        ((a[a.len() - 1].0 + b[b.len() - 1].0) as usize, (a[0].0 + b[0].0) as usize)
    }

    /// Whether the products far outnumber the cells in their span, which is marked 64 cells at a time.
    fn are_crowded(a: &[(u32, C::Factor)], b: &[(u32, C::Factor)]) -> bool {
        let (lowest, highest) = Self::span(a, b);
        a.len() * b.len() >= 2 * (highest - lowest + 64)
    }

    /// Marks the whole span as used, which spares a test at each product.
    #[inline(never)]
    fn add_crowded_products(&mut self, short: &[(u32, C::Factor)], long: &[(u32, C::Factor)]) {
        let (lowest, highest) = Self::span(short, long);
        for word in lowest >> 6..=highest >> 6 {
            self.used[word] = u64::MAX >> (64 - self.cells.len().min(64));
            self.used_words[word >> 6] |= 1 << (word & 63);
        }
        self.top = self.top.max((highest >> 12) + 1);
        for (shift, x) in short {
            let cells = &mut self.cells[*shift as usize..];
            for (offset, y) in long {
                cells[*offset as usize].add_product(x, y);
            }
        }
    }

    /// Takes out the non-zero cell with the greatest offset.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, Integer)> {
        loop {
            let group = self.top.checked_sub(1)?;
            let Some(word) = self.used_words[group].checked_ilog2().map(|bit| group << 6 | bit as usize) else {
                self.top = group;
                continue;
            };
            let offset = word << 6 | self.used[word].ilog2() as usize;
            self.used[word] ^= 1 << (offset & 63);
            self.used_words[group] ^= u64::from(self.used[word] == 0) << (word & 63);
            if !self.cells[offset].is_zero() {
                return Some((offset as u32, std::mem::take(&mut self.cells[offset]).into_integer()));
            }
        }
    }
}
