//! Exponents packed into a discrete logarithm.

use std::collections::HashMap;
use std::ops::Range;

use hensel_arith::Field;
use hensel_arith::control::{Rng, poll_at};
use hensel_arith::primes::FOURIER_LOG_ORDER;

/// Logarithms to a root of unity are read this many bits at a time (Pohlig and Hellman).
const DIGIT_BITS: u32 = 4;
/// Without such a root, a search for a logarithm covers about this many values.
const SEARCHED: u128 = 1 << 17;

/// A Kronecker substitution for as many neighbouring variables as one logarithm can hold.
pub(super) struct Packing<'a, F: Field> {
    field: &'a F,
    degrees: &'a [u32],
    variables: Range<usize>,
    /// The logarithms are below this, and the order of the base is not.
    size: u64,
    base: F::Element,
    /// If the base is a root of unity, its order is `2^(digits * DIGIT_BITS)`.
    digits: Option<u32>,
}

impl<'a, F: Field> Packing<'a, F> {
    /// Packings that together cover all variables. The field has more units than any degree has powers.
    pub fn cover(field: &'a F, degrees: &'a [u32], rng: &mut Rng) -> Vec<Self> {
        let searched = field.order().to_u64().map_or(SEARCHED, |order| SEARCHED.min(u128::from(order) / 2));
        let most = if field.root_of_unity(1).is_some() { 1 << FOURIER_LOG_ORDER } else { searched };
        let (mut packings, mut start) = (Vec::new(), 0);
        while start < degrees.len() {
            let (mut end, mut size) = (start, 1u128);
            while end < degrees.len() && (end == start || size * u128::from(degrees[end] + 1) <= most) {
                (size, end) = (size * u128::from(degrees[end] + 1), end + 1);
            }
            let digits = size.next_power_of_two().ilog2().div_ceil(DIGIT_BITS).max(1);
            let root = field.root_of_unity(digits * DIGIT_BITS);
            let (digits, size) = (root.is_some().then_some(digits), size as u64);
            let base = root.unwrap_or_else(|| of_high_order(field, size, rng));
            packings.push(Self { field, degrees, variables: start..end, size, base, digits });
            start = end;
        }
        packings
    }

    /// The point at which a monomial is the base raised to its packed exponents.
    pub fn point(&self) -> Vec<F::Element> {
        let (mut point, mut power) = (vec![self.field.one(); self.degrees.len()], self.base.clone());
        for variable in self.variables.clone() {
            let next = self.field.raise(&power, u64::from(self.degrees[variable]) + 1);
            point[variable] = std::mem::replace(&mut power, next);
        }
        point
    }

    /// Fills in this packing's part of a row of `exponents` for each monomial, given by its value at the point.
    pub fn read(&self, values: Vec<F::Element>, exponents: &mut [u32]) -> Option<()> {
        let logarithms = match self.digits {
            Some(digits) => self.by_digits(values, digits)?,
            None => search(self.field, &self.base, values, self.size).into_iter().collect::<Option<_>>()?,
        };
        for (mut packed, row) in logarithms.into_iter().zip(exponents.chunks_mut(self.degrees.len())) {
            for variable in self.variables.clone() {
                let radix = u64::from(self.degrees[variable]) + 1;
                (row[variable], packed) = ((packed % radix) as u32, packed / radix);
            }
        }
        Some(())
    }

    fn by_digits(&self, mut values: Vec<F::Element>, count: u32) -> Option<Vec<u64>> {
        let (field, radix) = (self.field, 1 << DIGIT_BITS);
        let units = field.powers(&field.raise(&self.base, 1 << ((count - 1) * DIGIT_BITS)), radix);
        let (mut logarithms, mut undo) = (vec![0; values.len()], field.inverse(&self.base));
        let mut copy = values.clone();
        for place in 0..count {
            let mut raised = values.clone();
            for _ in 0..(count - 1 - place) * DIGIT_BITS {
                copy.clone_from_slice(&raised);
                field.mul_all(&mut raised, &copy);
            }
            let digit = |value: &F::Element| units.iter().position(|unit| unit == value).map(|digit| digit as u32);
            let digits: Vec<u32> = raised.iter().map(digit).collect::<Option<_>>()?;
            logarithms
                .iter_mut()
                .zip(&digits)
                .for_each(|(sum, &digit)| *sum |= u64::from(digit) << (place * DIGIT_BITS));
            field.mul_gathered(&mut values, &field.powers(&undo, radix), &digits);
            undo = field.raise(&undo, radix as u64);
        }
        Some(logarithms)
    }
}

/// A random unit whose first `size` powers differ.
fn of_high_order<F: Field>(field: &F, size: u64, rng: &mut Rng) -> F::Element {
    loop {
        let base = field.random_units(1, rng).remove(0);
        if search(field, &base, vec![field.inverse(&base)], size - 1)[0].is_none() {
            return base;
        }
    }
}

/// For each value, its logarithm if it has one below `size`, by baby steps and giant steps (Shanks).
fn search<F: Field>(field: &F, base: &F::Element, mut values: Vec<F::Element>, size: u64) -> Vec<Option<u64>> {
    let stride = (size * values.len() as u64 / 2).isqrt().clamp(1, size.max(1));
    let babies: HashMap<F::Element, u64> = field
        .powers(base, stride as usize)
        .into_iter()
        .zip(0..stride as u32)
        .map(|(power, i)| (power, i.into()))
        .rev()
        .collect();
    let (giant, mut logarithms) = (field.inverse(&field.raise(base, stride)), vec![None; values.len()]);
    for (step, start) in (0..size).step_by(stride as usize).enumerate() {
        poll_at(step);
        for (logarithm, value) in logarithms.iter_mut().zip(&values).filter(|(logarithm, _)| logarithm.is_none()) {
            *logarithm = babies.get(value).map(|offset| start + offset).filter(|&found| found < size);
        }
        field.scale(&mut values, &giant);
    }
    logarithms
}
