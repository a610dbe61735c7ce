//! Products: by transforms when dense, by blocks when sparse.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use hensel_arith::control::{Control, Result, limits, thresholds};
use hensel_arith::{Arrange, Integer};
use itertools::Itertools;

use super::Flat;
use super::blocks::{Accumulator, Blocks, Key, Layout};
use super::cell::{Cell, Fixed, Limbs, Triple};
use super::packing::Packing;

impl Flat {
    pub fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        let mut parts = self.mul_in_parts(other, Ok, control)?.into_iter();
        let mut product = parts.next().unwrap_or_else(|| Self::zero(self.variables));
        product.reserve(parts.as_slice().iter().map(Self::len).sum());
        parts.for_each(|part| product.append(part));
        control.consume(|| {
            let words = 1 + product.bits() / 64;
            110.0 * (product.len() * (1 + words * words.ilog2() as usize / 2)) as f64
        })?;
        Ok(product)
    }

    /// The product of many, the smallest first.
    pub fn product(variables: usize, factors: impl IntoIterator<Item = Self>, control: &Control) -> Result<Self> {
        let mut factors: Vec<Self> = factors.into_iter().collect();
        factors.arrange_by_key(Self::len);
        let is_multivariate = || factors.iter().flat_map(Self::occurring).unique().nth(2).is_some();
        if factors.len() > 3
            && is_multivariate()
            && let Some(product) = Self::product_of_short(&factors)
        {
            return product.check_degrees_of_power(1).map(|()| product);
        }
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or_else(|| Self::constant(variables, Integer::ONE));
        factors.try_fold(first, |product, factor| product.mul(&factor, control))
    }

    /// The time to multiply term by term, in products of two words.
    pub(super) fn term_product_cost(terms: usize, a_bits: usize, b_bits: usize) -> usize {
        terms.saturating_mul(if a_bits.max(b_bits) < 64 { 1 } else { Integer::product_cost(a_bits + b_bits) })
    }

    /// The product in descending parts, which share no power of variable 0, each handed to `finish` when ready.
    pub fn mul_in_parts<T: Send>(
        &self,
        other: &Self,
        finish: impl Fn(Self) -> Result<T> + Sync,
        control: &Control,
    ) -> Result<Vec<T>> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.is_zero() {
            return Ok(Vec::new());
        }
        let degrees: Vec<u32> = short.degrees().iter().zip(long.degrees()).map(|(a, b)| a + b).collect();
        limits::DEGREE.check(degrees.iter().copied().max().unwrap_or(0) as usize)?;
        let (short_bits, long_bits) = (short.bits(), long.bits());
        limits::INTEGER_BITS.check(short_bits + long_bits - 1)?;
        if short.len() == 1 {
            return Ok(vec![finish(long.scale(short.leading()).mul_monomial(short.exponents(0)))?]);
        }
        let products = short.len() * long.len();
        if products > 1 << 20 {
            control.enter("multiplying");
        }
        let cost = Self::term_product_cost(products, short_bits, long_bits);
        let total_degree = || short.total_degree() + long.total_degree();
        let packing = Packing::cheaper_than(cost, &degrees, total_degree, short_bits + long_bits);
        control.consume(|| packing.as_ref().map_or(cost as f64, |packing| packing.cost) / 2.0)?;
        if let Some(packing) = packing {
            let [short, long] =
                [short, long].map(|factor| packing.pack(factor).expect("the product's packing holds it"));
            let product = packing.positions.multiply(&short, &long, control)?;
            return Ok(vec![finish(packing.unpack(product))?]);
        }
        let sum_bits = short_bits + long_bits + short.len().ilog2() as usize + 1;
        let sum_words = if short_bits.max(long_bits) < 64 { sum_bits / 64 + 1 } else { usize::MAX };
        // Clearing the array must not cost more than the products do.
        let layout = Layout::new(&degrees, if sum_words <= 2 { 4 * products / sum_words } else { products / 4 });
        let job = Job { short, long, layout, powers: degrees[0] + 1, control };
        let parts = match (job.layout.key_words(), sum_words) {
            (1, 1) => job.run::<u64, i64, T>(&finish),
            (1, 2) => job.run::<u64, i128, T>(&finish),
            (..=2, ..=3) => job.run::<u128, Triple, T>(&finish),
            (..=2, _) if sum_bits > 110 && short_bits.max(long_bits) <= Fixed::MOST_BITS => {
                job.run::<u128, Fixed, T>(&finish)
            }
            (..=2, _) if short.len() > 4 && sum_bits > 110 && short_bits.min(long_bits) <= Limbs::MOST_BITS => {
                job.run::<u128, Limbs, T>(&finish)
            }
            (..=2, _) => job.run::<u128, Integer, T>(&finish),
            _ => job.run::<Box<[u32]>, Integer, T>(&finish),
        };
        parts.expect("the cells were chosen to fit")
    }
}

struct Job<'a> {
    short: &'a Flat,
    long: &'a Flat,
    layout: Layout,
    /// How many powers of variable 0 the product can have.
    powers: u32,
    control: &'a Control,
}

impl Job<'_> {
    fn run<K: Key, C: Cell, T: Send>(&self, finish: &(impl Fn(Flat) -> Result<T> + Sync)) -> Option<Result<Vec<T>>> {
        let a = Blocks::<K, _>::new(self.short, &self.layout, C::factor)?;
        let b = Blocks::<K, _>::new(self.long, &self.layout, C::factor)?;
        let products = self.short.len() * self.long.len();
        let step = self.powers.div_ceil((products / thresholds::PART_PRODUCTS.get()).clamp(1, 64) as u32);
        let ranges = (0..self.powers).step_by(step as usize).rev().map(|start| start..start + step);
        Some(self.control.map(2 * products, ranges, |powers| finish(self.part::<K, C>(&a, &b, powers)?)))
    }

    /// The terms whose exponent of variable 0 is among `powers`.
    fn part<K: Key, C: Cell>(
        &self,
        a: &Blocks<K, C::Factor>,
        b: &Blocks<K, C::Factor>,
        powers: Range<u32>,
    ) -> Result<Flat> {
        let mut exponents = vec![0; self.short.variables];
        let mut first_key_of = |power: u32| {
            exponents[0] = power;
            (power < self.powers).then(|| K::pack(&self.layout, &exponents))
        };
        let (floor, ceiling) = (first_key_of(powers.start), first_key_of(powers.end));
        let pair = |i: usize, j: usize| {
            let key = a.keys[i].plus(b.keys.get(j)?);
            floor.as_ref().is_some_and(|floor| key >= *floor).then_some((key, i as u32, j as u32))
        };
        let too_great = |i: usize, key: &K| ceiling.as_ref().is_some_and(|ceiling| a.keys[i].plus(key) >= *ceiling);
        let mut heap: BinaryHeap<_> =
            (0..a.keys.len()).filter_map(|i| pair(i, b.keys.partition_point(|key| too_great(i, key)))).collect();

        let (mut sums, mut part, mut work) = (Accumulator::<C>::new(&self.layout), Flat::zero(exponents.len()), 0);
        while let Some(key) = heap.peek().map(|top| top.0.clone()) {
            while let Some(mut top) = heap.peek_mut().filter(|top| top.0 == key) {
                let (i, j) = (top.1 as usize, top.2 as usize);
                sums.add_products(a.block(i), b.block(j));
                work += a.block(i).len() * b.block(j).len();
                if work > 4096 {
                    work = 0;
                    self.control.check()?;
                }
                match pair(i, j + 1) {
                    Some(next) => *top = next,
                    None => drop(PeekMut::pop(top)),
                }
            }
            key.unpack(&self.layout, &mut exponents);
            while let Some((offset, coefficient)) = sums.pop() {
                self.layout.unpack_offset(offset, &mut exponents);
                part.push(&exponents, coefficient);
            }
        }
        Ok(part)
    }
}
