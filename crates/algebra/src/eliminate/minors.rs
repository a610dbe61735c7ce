//! Expansion by minors, each kept under the set of its columns (Gentleman and Johnson).
//!
//! It never divides, and multiplies only by single entries, so nothing beats it on sparse input in many variables.

use std::num::Wrapping;
use std::ops::{Add, AddAssign, Mul, Shl, Shr};

use hensel_arith::Integer;
use hensel_arith::control::{Control, Result, poll_after};
use hensel_arith::linalg::is_odd_permutation;
use indexmap::IndexMap;

use super::Sparse;
use super::fraction_free::Budget;
use crate::poly::{Domain, Flat};

/// One term of a minor's expansion along its last row.
struct Source {
    smaller: usize,
    /// Its place in that row.
    entry: usize,
    is_negated: bool,
}

/// The minors that lead to the outputs of Cramer's rule, for a square matrix with right sides beside it.
pub struct Minors<'a> {
    matrix: &'a Sparse<Flat>,
    order: Vec<usize>,
    /// For each row in that order, the minors that end there.
    levels: Vec<IndexMap<u128, Vec<Source>>>,
}

impl<'a> Minors<'a> {
    /// Nothing if there would be more than `most` minors.
    pub fn plan(matrix: &'a Sparse<Flat>, most: usize) -> Option<Self> {
        let size = Some(matrix.rows.len()).filter(|_| matrix.width < 128)?;
        let (square, spare) = ((1u128 << size) - 1, u32::from(matrix.width > size));
        let mask = |row: usize| matrix.rows[row].iter().map(|(column, _)| 1u128 << column).sum::<u128>() & square;
        let (masks, mut open) = (Vec::from_iter((0..size).map(mask)), Vec::from_iter(0..size));
        let (mut plan, mut seen, mut count) = (Self { matrix, order: Vec::new(), levels: Vec::new() }, 0, 0);
        // Rows that bring in few new columns keep the minors few.
        let weight = |row: usize| matrix.rows[row].iter().map(|(_, entry)| entry.len()).sum::<usize>();
        while let Some(place) =
            (0..open.len()).min_by_key(|&i| ((masks[open[i]] & !seen).count_ones(), weight(open[i])))
        {
            let row = open.remove(place);
            seen |= masks[row];
            let closed = open.iter().fold(square, |closed, &later| closed & !masks[later]);
            let smaller = plan.levels.last().map_or(vec![0], |level| level.keys().copied().collect());
            let mut level: IndexMap<u128, Vec<Source>> = IndexMap::new();
            for (smaller, used) in smaller.into_iter().enumerate() {
                for (entry, (column, _)) in matrix.rows[row].iter().enumerate() {
                    let larger = used | 1 << column;
                    if larger != used && (closed & !larger).count_ones() <= spare && (larger >> size).count_ones() <= 1
                    {
                        let is_negated = (used >> column).count_ones() % 2 == 1;
                        level.entry(larger).or_default().push(Source { smaller, entry, is_negated });
                    }
                }
                (count + level.len() <= most).then_some(())?;
            }
            count += level.len();
            poll_after(level.len());
            plan.order.push(row);
            plan.levels.push(level);
        }
        Some(plan)
    }

    /// The determinant, then its products with the unknowns of each side. Nothing if the budget runs out.
    pub fn expand(&self, domain: &Domain, budget: &mut Budget, control: &Control) -> Result<Option<Vec<Flat>>> {
        control.enter("expanding by minors");
        let (matrix, mut degrees) = (self.matrix, vec![0u64; self.matrix.variables]);
        for row in &matrix.rows {
            let highest = |a: Vec<u32>, b: Vec<u32>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
            let greatest = row.iter().map(|(_, entry)| entry.degrees()).reduce(highest).unwrap_or_default();
            degrees.iter_mut().zip(greatest).for_each(|(sum, increase)| *sum += u64::from(increase));
        }
        let widths: Vec<u32> = degrees.iter().map(|degree| u64::BITS - degree.leading_zeros()).collect();
        let fits = domain.spelling().is_none() && widths.iter().all(|&width| width <= 23);
        // Words wrap around, so only the coefficients of the outputs need fit in them.
        let found = match (widths.iter().sum::<u32>(), matrix.minor_bits()) {
            (..=64, ..64) if fits => self.run::<Terms<u64, i64>>(&widths, domain, budget, control)?,
            (..=128, ..64) if fits => self.run::<Terms<u128, i64>>(&widths, domain, budget, control)?,
            (..=128, ..128) if fits => self.run::<Terms<u128, i128>>(&widths, domain, budget, control)?,
            _ => self.run::<Flat>(&widths, domain, budget, control)?,
        };
        let Some(mut found) = found else { return Ok(None) };
        let (size, last) = (matrix.rows.len(), &self.levels[self.levels.len() - 1]);
        let (square, is_odd) = ((1u128 << size) - 1, is_odd_permutation(&self.order));
        // A side takes the place of a column by passing all those after that.
        let replaced = itertools::iproduct!(size..matrix.width, 0..size)
            .map(|(side, j)| (square ^ 1 << j | 1 << side, size - 1 - j));
        let output = |(columns, swaps): (u128, usize)| {
            let zero = Flat::zero(matrix.variables);
            let minor = last.get_index_of(&columns).map_or(zero.clone(), |i| std::mem::replace(&mut found[i], zero));
            domain.reduce(if is_odd != (swaps % 2 == 1) { minor.unscale(&(-1).into()) } else { minor }, control)
        };
        std::iter::once((square, 0)).chain(replaced).map(output).collect::<Result<_>>().map(Some)
    }

    fn run<M: Minor>(
        &self,
        widths: &[u32],
        domain: &Domain,
        budget: &mut Budget,
        control: &Control,
    ) -> Result<Option<Vec<Flat>>> {
        let mut minors = vec![M::pack(&self.matrix.constant(1), widths)];
        for (done, (&row, level)) in self.order.iter().zip(&self.levels).enumerate() {
            let entries: Vec<M> = self.matrix.rows[row].iter().map(|(_, entry)| M::pack(entry, widths)).collect();
            let size = |source: &Source| entries[source.entry].len() * minors[source.smaller].len() + 8;
            let work: usize = level.values().flatten().map(size).sum();
            // Later rows seldom cost less, so what cannot be finished is given up early.
            if !budget.spend(M::COST * work, (self.order.len() - done).min(4)) {
                return Ok(None);
            }
            minors = control.map(4 * work, level.values(), |sources| {
                let term = |source: &Source| (&entries[source.entry], &minors[source.smaller], source.is_negated);
                M::sum_of_products(&Vec::from_iter(sources.iter().map(term)), domain, control)
            })?;
        }
        let work = 16 * minors.iter().map(M::len).sum::<usize>();
        control.map(work, minors, |minor| Ok(minor.unpack(widths))).map(Some)
    }
}

trait Minor: Send + Sync + Sized {
    /// Nanoseconds for a product of two terms.
    const COST: usize;

    /// `widths` has the bits for the exponent of each variable.
    fn pack(poly: &Flat, widths: &[u32]) -> Self;
    fn unpack(self, widths: &[u32]) -> Flat;
    fn len(&self) -> usize;
    /// Each product is of an entry and a minor, and is negated or not.
    fn sum_of_products(products: &[(&Self, &Self, bool)], domain: &Domain, control: &Control) -> Result<Self>;
}

impl Minor for Flat {
    const COST: usize = 25;

    fn pack(poly: &Flat, _: &[u32]) -> Self {
        poly.clone()
    }

    fn unpack(self, _: &[u32]) -> Flat {
        self
    }

    fn len(&self) -> usize {
        self.len()
    }

    fn sum_of_products(products: &[(&Self, &Self, bool)], domain: &Domain, control: &Control) -> Result<Self> {
        let sum = products.iter().try_fold(Self::zero(products[0].0.variables()), |sum, (entry, minor, is_negated)| {
            entry.mul(minor, control).map(|product| if *is_negated { sum.sub(&product) } else { sum.add(&product) })
        });
        domain.reduce(sum?, control)
    }
}

/// Terms in no order, each with all its exponents in one key.
struct Terms<K, C>(Vec<(K, Wrapping<C>)>);

impl<K, C> Minor for Terms<K, C>
where
    K: Copy
        + Ord
        + Send
        + Sync
        + From<u32>
        + Into<u128>
        + Add<Output = K>
        + Shl<u32, Output = K>
        + Shr<u32, Output = K>,
    C: Copy + Eq + Send + Sync + From<i8> + TryFrom<i128> + Into<Integer>,
    Wrapping<C>: AddAssign + Mul<Output = Wrapping<C>>,
{
    const COST: usize = 4;

    fn pack(poly: &Flat, widths: &[u32]) -> Self {
        let key = |row: &[u32]| row.iter().zip(widths).fold(K::from(0), |key, (&e, &width)| (key << width) + e.into());
        let word = |c: &Integer| c.to_i128().and_then(|c| c.try_into().ok()).expect("the bound covers each entry");
        Self(poly.terms().map(|(row, c)| (key(row), Wrapping(word(c)))).collect())
    }

    fn unpack(mut self, widths: &[u32]) -> Flat {
        self.0.sort_unstable_by_key(|(key, _)| *key);
        let (mut poly, mut row) = (Flat::zero(widths.len()), vec![0; widths.len()]);
        poly.reserve(self.0.len());
        for &(mut key, Wrapping(coefficient)) in self.0.iter().rev() {
            for (exponent, &width) in row.iter_mut().zip(widths).rev() {
                (*exponent, key) = (key.into() as u32 & ((1 << width) - 1), key >> width);
            }
            poly.push(&row, coefficient.into());
        }
        poly
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn sum_of_products(products: &[(&Self, &Self, bool)], _: &Domain, control: &Control) -> Result<Self> {
        let hash = |key: K| (key.into() as u64 ^ ((key.into() >> 64) as u64).wrapping_mul(MIXER)).wrapping_mul(MIXER);
        let all: usize = products.iter().map(|(entry, minor, _)| entry.len() * minor.len()).sum();
        let expected = all.min(3 * products.iter().map(|(_, minor, _)| minor.len()).max().unwrap_or(0));
        // Each slot holds the place of a term, plus one.
        let (mut terms, mut slots) = (Vec::<(K, Wrapping<C>)>::with_capacity(expected), Vec::<u32>::new());
        for (entry, Self(minor), is_negated) in products {
            for &(shift, factor) in &entry.0 {
                control.check()?;
                if 2 * (terms.len() + minor.len()) >= slots.len() {
                    let count = (2 * expected.max(terms.len() + minor.len()) + 2).next_power_of_two();
                    control.reserve::<[u64; 3]>(count)?;
                    slots = vec![0; count];
                    for (place, (key, _)) in (1..).zip(&terms) {
                        let start = (hash(*key) >> (u64::BITS - count.ilog2())) as usize;
                        let slot = (start..).map(|slot| slot & (count - 1)).find(|&slot| slots[slot] == 0);
                        slots[slot.expect("half are empty")] = place;
                    }
                }
                let (mask, excess) = (slots.len() - 1, u64::BITS - slots.len().ilog2());
                let factor = factor * Wrapping(C::from(if *is_negated { -1 } else { 1 }));
                for &(key, coefficient) in minor {
                    let (key, product) = (key + shift, coefficient * factor);
                    let mut slot = (hash(key) >> excess) as usize;
                    loop {
                        match terms.get_mut((slots[slot] as usize).wrapping_sub(1)) {
                            Some((stored, sum)) if *stored == key => break *sum += product,
                            Some(_) => slot = (slot + 1) & mask,
                            None => {
                                terms.push((key, product));
                                break slots[slot] = terms.len() as u32;
                            }
                        }
                    }
                }
            }
        }
        terms.retain(|(_, sum)| sum.0 != C::from(0));
        Ok(Self(terms))
    }
}

/// The golden ratio, as a fraction of a word.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
