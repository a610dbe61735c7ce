//! The loops of any field that has no vector instructions. [`Field`] says what each computes.

use super::Field;
use crate::control::{Control, Result, poll_after, poll_at, thresholds, zeros};
use crate::vector::{BATCH, Run, Sums};

/// How many sums are in flight at once.
const LANES: usize = 4;

pub(super) fn powers<F: Field>(field: &F, base: &F::Element, count: usize) -> Vec<F::Element> {
    let mut powers = Vec::with_capacity(count);
    powers.extend(std::iter::successors(Some(field.one()), |power| Some(field.mul(power, base))).take(count.min(8)));
    while powers.len() < count {
        let known = powers.len();
        let step = field.mul(&powers[known - 1], base);
        powers.extend_from_within(..known.min(count - known));
        field.scale(&mut powers[known..], &step);
    }
    powers
}

pub(super) fn invert_all<F: Field>(field: &F, units: &mut [F::Element]) {
    if units.len() >= 64 {
        // Pairing the halves keeps the products side by side.
        let (low, high) = units.split_at_mut(units.len().div_ceil(2));
        let (paired, mut inverses) = (high.len(), low.to_vec());
        field.mul_all(&mut inverses[..paired], high);
        invert_all(field, &mut inverses);
        low[..paired].swap_with_slice(high);
        low[paired..].fill(field.one());
        field.mul_all(low, &inverses);
        field.mul_all(high, &inverses[..paired]);
        return;
    }
    let mut product = field.one();
    let multiply = |unit: &F::Element| {
        let next = field.mul(&product, unit);
        std::mem::replace(&mut product, next)
    };
    let prefixes: Vec<F::Element> = units.iter().map(multiply).collect();
    let mut inverse = field.inverse(&product);
    for (unit, prefix) in units.iter_mut().zip(&prefixes).rev() {
        (*unit, inverse) = (field.mul(&inverse, prefix), field.mul(&inverse, unit));
    }
}

/// By Fermat's theorem, given the number of elements less two.
pub(super) fn inverse<F: Field>(field: &F, unit: &F::Element, exponent: &crate::Integer) -> F::Element {
    (0..exponent.bits() - 1).rev().fold(unit.clone(), |power, bit| {
        let square = field.mul(&power, &power);
        if exponent.bit(bit) { field.mul(&square, unit) } else { square }
    })
}

pub(super) fn dot<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> F::Element {
    let bands = a.chunks(field.most_products()).zip(b.chunks(field.most_products()));
    bands.fold(F::Element::default(), |total, (a, b)| {
        let mut sum = F::Sum::default();
        a.iter().zip(b).for_each(|(a, b)| field.add_product(&mut sum, a, b));
        field.add(&total, &field.settle(sum))
    })
}

/// Adds a sum of `count` products to each entry. `add_products(sums, j, i)` adds the `j`-th for the entries from `i` on.
#[inline(always)]
fn add_sums<F: Field>(
    field: &F,
    target: &mut [F::Element],
    count: usize,
    add_products: impl Fn(&mut [F::Sum], usize, usize),
) {
    for first in (0..count).step_by(field.most_products()) {
        poll_after(target.len() * count);
        let band = first..count.min(first + field.most_products());
        let (blocks, rest) = target.as_chunks_mut::<LANES>();
        for (i, block) in blocks.iter_mut().enumerate() {
            let mut sums: [F::Sum; LANES] = Default::default();
            band.clone().for_each(|j| add_products(&mut sums, j, LANES * i));
            block.iter_mut().zip(sums).for_each(|(value, sum)| *value = field.add(value, &field.settle(sum)));
        }
        for (i, value) in (LANES * blocks.len()..).zip(rest) {
            let mut sums: [F::Sum; 1] = Default::default();
            band.clone().for_each(|j| add_products(&mut sums, j, i));
            let [sum] = sums;
            *value = field.add(value, &field.settle(sum));
        }
    }
}

pub(super) fn add_spaced_rows<F: Field>(
    field: &F,
    target: &mut [F::Element],
    rows: &[F::Element],
    stride: usize,
    weights: &[F::Element],
) {
    if let [weight] = weights {
        return field.add_scaled(target, &rows[..target.len()], weight);
    }
    add_sums(
        field,
        target,
        weights.len(),
        #[inline(always)]
        |sums, j, i| {
            let row = &rows[j * stride + i..][..sums.len()];
            sums.iter_mut().zip(row).for_each(|(sum, value)| field.add_product(sum, value, &weights[j]));
        },
    );
}

pub(super) fn add_crossed_rows<F: Field>(field: &F, target: &mut [F::Element], a: &[F::Element], b: &[F::Element]) {
    let width = target.len();
    if a.len() == width {
        let pairs = a.iter().zip(&b[b.len() - width..]);
        return target.iter_mut().zip(pairs).for_each(|(value, (a, b))| *value = field.add(value, &field.mul(a, b)));
    }
    add_sums(
        field,
        target,
        a.len() / width,
        #[inline(always)]
        |sums, j, i| {
            let pairs = a[j * width + i..][..sums.len()].iter().zip(&b[b.len() - (j + 1) * width + i..][..sums.len()]);
            sums.iter_mut().zip(pairs).for_each(|(sum, (a, b))| field.add_product(sum, a, b));
        },
    );
}

pub(super) fn sum_and_advance<F: Field>(
    field: &F,
    values: &mut [F::Element],
    ratios: &[F::Element],
    ends: &[usize],
    sums: &mut [[F::Element; BATCH]],
) {
    let mut start = 0;
    for (&end, sums) in ends.iter().zip(sums) {
        let mut totals: [F::Element; BATCH] = Default::default();
        for (value, ratio) in values[start..end].iter_mut().zip(&ratios[start..end]) {
            for total in &mut totals {
                (*total, *value) = (field.add(total, value), field.mul(value, ratio));
            }
        }
        (*sums, start) = (totals, end);
    }
}

pub(super) fn schoolbook<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let mut product = zeros(a.len() + b.len() - 1);
    if short.len() <= 2 {
        short.iter().enumerate().for_each(|(i, factor)| field.add_scaled(&mut product[i..], long, factor));
        return product;
    }
    let reversed: Vec<F::Element> = short.iter().rev().cloned().collect();
    for (power, value) in product.iter_mut().enumerate() {
        poll_at(power);
        let first = (power + 1).saturating_sub(short.len());
        *value = dot(field, &reversed[first + short.len() - 1 - power..], &long[first..]);
    }
    product
}

pub(super) fn karatsuba<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if short.len() <= thresholds::KARATSUBA_LENGTH.get() {
        return schoolbook(field, short, long);
    }
    poll_after(short.len() * long.len());
    let (mut product, half) = (zeros(a.len() + b.len() - 1), long.len().div_ceil(2));
    if short.len() <= half {
        for (i, piece) in long.chunks(short.len()).enumerate() {
            field.add_all(&mut product[i * short.len()..], &karatsuba(field, short, piece));
        }
        return product;
    }
    let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|poly| poly.split_at(half));
    let (mut a_sum, mut b_sum) = (a_low.to_vec(), b_low.to_vec());
    field.add_all(&mut a_sum, a_high);
    field.add_all(&mut b_sum, b_high);
    let mut middle = karatsuba(field, &a_sum, &b_sum);
    for (start, part) in [(0, karatsuba(field, a_low, b_low)), (2 * half, karatsuba(field, a_high, b_high))] {
        field.sub_all(&mut middle, &part);
        product[start..start + part.len()].clone_from_slice(&part);
    }
    field.add_all(&mut product[half..], &middle);
    product
}

/// Euclid's algorithm without inversions, unless the degree is high or the first quotient long.
pub(super) fn euclid<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Option<Vec<F::Element>> {
    if a.len().abs_diff(b.len()) > 8 || a.len() > thresholds::EUCLID_DEGREE.get() / 8 {
        return None;
    }
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while let Some(lead) = b.last() {
        if a.len() == b.len() + 1 && b.len() > 1 {
            // The usual step, with a linear quotient, takes one pass.
            let top = b.len() - 1;
            let (square, linear) = (field.mul(lead, lead), field.neg(&field.mul(lead, &a[top + 1])));
            let constant = field.sub(&field.mul(&a[top + 1], &b[top - 1]), &field.mul(lead, &a[top]));
            a.truncate(top);
            for (i, value) in a.iter_mut().enumerate() {
                let mut sum = F::Sum::default();
                field.add_product(&mut sum, value, &square);
                field.add_product(&mut sum, &b[i], &constant);
                i.checked_sub(1).into_iter().for_each(|lower| field.add_product(&mut sum, &b[lower], &linear));
                *value = field.settle(sum);
            }
        } else if a.len() >= b.len() {
            let (top, shift) = (field.neg(&a[a.len() - 1]), a.len() - b.len());
            field.scale(&mut a, lead);
            field.add_scaled(&mut a[shift..], &b, &top);
        } else {
            std::mem::swap(&mut a, &mut b);
        }
        while a.pop_if(|top| field.is_zero(top)).is_some() {}
    }
    Some(a)
}

pub(super) fn run_program<F: Field>(field: &F, run: Run<F::Element>, control: &Control) -> Result<Vec<F::Element>> {
    const LINE: usize = 64;
    let Run { program, weights, width, start, results } = run;
    control.reserve::<F::Element>(results.end * width)?;
    let mut room = vec![F::Element::default(); results.end * width + LINE / 8];
    let skipped = room.as_ptr().align_offset(LINE).min(LINE / 8);
    room.truncate(skipped + results.end * width);
    room[skipped..].iter_mut().zip(start).for_each(|(slot, value)| *slot = value);
    for sums in program {
        control.check()?;
        field.add_sums(&mut room[skipped..], width, sums, weights);
    }
    room.drain(..skipped + results.start * width);
    Ok(room)
}

pub(super) fn sum_slots<F: Field>(
    field: &F,
    values: &mut [F::Element],
    width: usize,
    sums: &Sums,
    weights: &[F::Element],
) {
    for (target, terms) in sums.iter() {
        crate::control::poll_after(terms.len() * width);
        for terms in terms.chunks(field.most_products()) {
            for lane in 0..width {
                let (mut total, mut is_empty) = (F::Sum::default(), true);
                for &[source, weight] in terms {
                    let value = &values[source as usize * width + lane];
                    if !field.is_zero(value) {
                        field.add_product(&mut total, value, &weights[weight as usize]);
                        is_empty = false;
                    }
                }
                if !is_empty {
                    let target = &mut values[target * width + lane];
                    *target = field.add(target, &field.settle(total));
                }
            }
        }
    }
}
