//! Products that go straight into the stored form.
//!
//! Where few terms combine, the work is to sort them. A tournament among the rows of the product does that without a
//! branch. Other products are left to the flat form.

use std::hint::select_unpredictable;
use std::ops::Range;

use hensel_arith::Integer;
use hensel_arith::control::{Control, Result, limits, poll_at, thresholds};
use itertools::Itertools;

use super::{Fields, RecursivePoly, Terms};
use crate::poly::Flat;

/// Keys and coefficients, from the greatest term down.
type Stretch = (Vec<u64>, Vec<Integer>);

impl RecursivePoly {
    /// The product in `variables` variables. Variable `i` of a factor becomes its `places[i]`, and these ascend.
    pub fn product(mut factors: [(&Self, &[usize]); 2], variables: usize, control: &Control) -> Result<Self> {
        if factors[0].0.term_count() > factors[1].0.term_count() {
            factors.swap(0, 1);
        }
        let mut degrees = vec![0; variables];
        for (poly, places) in factors.into_iter().filter(|_| !factors[0].0.is_zero()) {
            places.iter().enumerate().for_each(|(variable, &place)| degrees[place] += poly.degree(variable));
        }
        limits::DEGREE.check(degrees.iter().copied().max().unwrap_or(0) as usize)?;
        let fields = Fields::new(degrees.into_iter());
        let row_bits = factors[0].0.term_count().checked_ilog2().map(|top| top as usize + 1);
        let merged = match row_bits.map(|bits| (fields.bits() + bits).div_ceil(64)) {
            Some(1) => Rows::<1>::new(factors, &fields)?.multiply(&fields, control)?,
            Some(2) => Rows::<2>::new(factors, &fields)?.multiply(&fields, control)?,
            Some(3 | 4) => Rows::<4>::new(factors, &fields)?.multiply(&fields, control)?,
            _ => None,
        };
        let by_flat_form = || {
            let [a, b] = factors.map(|(poly, places)| poly.flatten(places, variables));
            a.mul_in_parts(&b, |part| Ok((fields.keys(&part), Flat::into_coefficients(part))), control).map(joined)
        };
        let (keys, coefficients) = merged.map_or_else(by_flat_form, Ok)?;
        Ok(Self::from_terms(Terms { fields, keys, coefficients }))
    }
}

fn joined(stretches: Vec<Stretch>) -> Stretch {
    let mut stretches = stretches.into_iter();
    let (mut keys, mut coefficients) = stretches.next().unwrap_or_default();
    keys.reserve_exact(stretches.as_slice().iter().map(|piece| piece.0.len()).sum());
    coefficients.reserve_exact(stretches.as_slice().iter().map(|piece| piece.1.len()).sum());
    for mut stretch in stretches {
        keys.append(&mut stretch.0);
        coefficients.append(&mut stretch.1);
    }
    (keys, coefficients)
}

/// A row is one term of the shorter factor times the longer.
struct Rows<'a, const WORDS: usize> {
    /// Of the shorter factor, and of the longer.
    keys: [Vec<[u64; WORDS]>; 2],
    coefficients: [&'a [Integer]; 2],
    stored_words: usize,
}

#[inline(always)]
fn plus<const WORDS: usize>(a: [u64; WORDS], b: [u64; WORDS]) -> [u64; WORDS] {
    std::array::from_fn(|i| a[i] + b[i])
}

/// The greater and the lesser.
#[inline(always)]
fn ranked<const WORDS: usize>(a: [u64; WORDS], b: [u64; WORDS]) -> ([u64; WORDS], [u64; WORDS]) {
    let is_less = (0..WORDS).rfold(false, |borrow, i| a[i].borrowing_sub(b[i], borrow).1);
    let greater: [u64; WORDS] = std::array::from_fn(|i| select_unpredictable(is_less, b[i], a[i]));
    (greater, std::array::from_fn(|i| select_unpredictable(is_less, a[i], b[i])))
}

impl<'a, const WORDS: usize> Rows<'a, WORDS> {
    fn new(factors: [(&'a RecursivePoly, &[usize]); 2], fields: &Fields) -> Result<Self> {
        let repacked = |(poly, places): (&RecursivePoly, &[usize])| {
            let (terms, span) = (&poly.arena.terms, poly.arena.span(poly.cell));
            let mut keys = vec![[0; WORDS]; span.len()];
            let places = terms.fields.by_variable.iter().zip(places).filter(|(old, _)| old.start >= poly.from);
            for (old, new) in places.map(|(old, &place)| (old, fields.by_variable[place])) {
                keys.iter_mut().zip(span.clone()).for_each(|(key, term)| new.write(key, old.read(terms.key(term))));
            }
            keys
        };
        let coefficients = factors.map(|(poly, _)| &poly.arena.terms.coefficients[poly.arena.span(poly.cell)]);
        limits::INTEGER_BITS.check(coefficients.map(Integer::max_bits).iter().sum::<usize>() - 1)?;
        Ok(Self { keys: factors.map(repacked), coefficients, stored_words: fields.words })
    }

    /// The keys of some products, spread evenly over both factors.
    fn samples(&self, count: usize) -> impl Iterator<Item = [u64; WORDS]> {
        let [short, long] = &self.keys;
        let golden = |i: usize| (((i as u32 + 1).wrapping_mul(0x9e37_79b9) as u64 * long.len() as u64) >> 32) as usize;
        (0..count).map(move |i| plus(short[(2 * i + 1) * short.len() / (2 * count)], long[golden(i)]))
    }

    /// For each row, how many of its products are greater than `key`.
    fn places_of(&self, key: [u64; WORDS]) -> impl Iterator<Item = usize> {
        let [short, long] = &self.keys;
        short.iter().map(move |&item| long.partition_point(|&other| plus(item, other) > key))
    }

    fn few_terms_combine(&self) -> bool {
        const SAMPLES: usize = 3;
        let ([short, long], most) = (&self.keys, thresholds::TOURNAMENT_LIKE_TERMS.get());
        let like = |key| {
            let is_like =
                |(item, place): &(&[u64; WORDS], usize)| long.get(*place).is_some_and(|x| plus(**item, *x) == key);
            short.iter().zip(self.places_of(key)).filter(is_like).count()
        };
        short.len() * long.len() <= 128 * most || self.samples(SAMPLES).map(like).sum::<usize>() <= SAMPLES * most
    }

    /// Adds up in a cell for each monomial within the degrees, if those are few and the coefficients are words.
    fn in_box(&self, fields: &Fields) -> Option<Stretch> {
        const MOST_CELLS: usize = 1 << 13;
        const MOST_PRODUCTS: usize = 1 << 15;
        let ([short, long], radices) = (&self.keys, fields.by_variable.iter().map(|field| field.degree as usize + 1));
        let (cells, products) = (radices.clone().fold(1, usize::saturating_mul), short.len() * long.len());
        if WORDS > 1 || cells > MOST_CELLS.min(4 * products) || products > MOST_PRODUCTS {
            return None;
        }
        let place = |key: &[u64]| {
            fields
                .by_variable
                .iter()
                .zip(radices.clone())
                .fold(0, |place, (field, radix)| place * radix + field.read(key) as usize)
        };
        let term = |(key, c): (&[u64; WORDS], &Integer)| {
            Some((place(key), key[0], c.to_i64().filter(|c| c.unsigned_abs() >> 56 == 0)?))
        };
        let terms = short
            .iter()
            .chain(long)
            .zip(self.coefficients.into_iter().flatten())
            .map(term)
            .collect::<Option<Vec<_>>>()?;
        // A sum in two words, which need less alignment than one of that size, and its key.
        let (mut sums, (short, long)) = (vec![[0u64; 3]; cells], terms.split_at(short.len()));
        let total = |cell: &[u64; 3]| i128::from(cell[1] as i64) << 64 | i128::from(cell[0]);
        for &(shift, key, factor) in short {
            let sums = &mut sums[shift..];
            for &(place, other, coefficient) in long {
                let sum = total(&sums[place]) + i128::from(factor) * i128::from(coefficient);
                sums[place] = [sum as u64, (sum >> 64) as u64, key + other];
            }
        }
        sums.retain(|cell| cell[0] | cell[1] != 0);
        Some((
            sums.iter().rev().map(|cell| cell[2]).collect(),
            sums.iter().rev().map(|cell| total(cell).into()).collect(),
        ))
    }

    /// Nothing if many terms combine.
    fn multiply(&self, fields: &Fields, control: &Control) -> Result<Option<Stretch>> {
        let [short, long] = self.keys.each_ref().map(Vec::len);
        if let Some(product) = self.in_box(fields) {
            return Ok(Some(product));
        }
        if !self.few_terms_combine() {
            return Ok(None);
        }
        control.reserve::<u64>((short * long).saturating_mul(self.stored_words + 2) / 4)?;
        let parts = (short * long / thresholds::PART_PRODUCTS.get()).min(64);
        if parts <= 1 {
            return Ok(Some(self.merge(vec![0..long; short])));
        }
        control.enter("multiplying");
        let borders = self.samples(16 * parts).sorted_unstable().rev().step_by(16).skip(1);
        let mut places = vec![vec![0; short]];
        places.extend(borders.map(|key| self.places_of(key).collect()).chain([vec![long; short]]));
        let part = |pair: &[Vec<usize>]| Ok(self.merge(pair[0].iter().zip(&pair[1]).map(|(&a, &b)| a..b).collect()));
        Ok(Some(joined(control.map(8 * short * long, places.windows(2), part)?)))
    }

    /// The sum of what is `left` of each row.
    fn merge(&self, mut left: Vec<Range<usize>>) -> Stretch {
        let ([short, long], rows) = (&self.keys, left.len());
        let (products, row_mask) = (left.iter().map(Range::len).sum(), (2 << rows.ilog2()) - 1);
        // A player is a key with its row, counted from one, in the lowest bits. A finished row plays as zero.
        let player = |row: usize, left: &Range<usize>| {
            let mut key = plus(short[row], long[left.start.min(long.len() - 1)]);
            key[WORDS - 1] |= row as u64 + 1;
            key.map(|word| select_unpredictable(left.start < left.end, word, 0))
        };
        // Match `i` is between the winners of `2i` and `2i + 1`. It holds its winner at first, and then its loser.
        let mut matches = vec![[0; WORDS]; 2 * rows];
        (0..rows).for_each(|row| matches[rows + row] = player(row, &left[row]));
        (1..rows).rev().for_each(|i| matches[i] = ranked(matches[2 * i], matches[2 * i + 1]).0);
        let mut winner = matches[1];
        (1..rows).for_each(|i| matches[i] = ranked(matches[2 * i], matches[2 * i + 1]).1);

        let (mut keys, mut sums) = (Vec::with_capacity(products * self.stored_words), Vec::with_capacity(products));
        let mut last = None;
        for pass in 0..products {
            poll_at(pass);
            let (row, mut key) = ((winner[WORDS - 1] & row_mask) as usize - 1, winner);
            key[WORDS - 1] &= !row_mask;
            let (a, b) = (&self.coefficients[0][row], &self.coefficients[1][left[row].start]);
            left[row].start += 1;
            winner = player(row, &left[row]);
            let mut place = (rows + row) / 2;
            while place > 0 {
                (winner, matches[place]) = ranked(winner, matches[place]);
                place /= 2;
            }
            let product =
                a.to_i64().zip(b.to_i64()).map_or_else(|| a * b, |(a, b)| (i128::from(a) * i128::from(b)).into());
            if last.replace(key) != Some(key) {
                key.into_iter().take(self.stored_words).for_each(|word| keys.push(word));
                sums.push(product);
            } else if let Some(sum) = sums.last_mut() {
                *sum += product;
                if sums.pop_if(|sum| sum.is_zero()).is_some() {
                    keys.truncate(sums.len() * self.stored_words);
                    last = None;
                }
            }
        }
        (keys, sums)
    }
}
