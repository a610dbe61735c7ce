//! The loops themselves; `mod.rs` says what each computes.
//!
//! They use no closures: one that failed to inline would be compiled without the backend's instructions.

use super::{Lanes, MAX_PRODUCTS, Modulus};
use crate::control::poll_after;

/// How many points of a geometric sequence one pass over the terms evaluates.
pub const BATCH: usize = 4;

/// Replaces each vector `$x` of `$target` by `$value`, which may use its position `$at`.
macro_rules! update {
    ($lanes:ident, $target:ident, |$x:ident, $at:ident| $value:expr) => {{
        let mut $at = 0;
        while $at + L::WIDTH <= $target.len() {
            let $x = $lanes.load(&$target[$at..$at + L::WIDTH]);
            $lanes.store(&mut $target[$at..$at + L::WIDTH], $value);
            $at += L::WIDTH;
        }
        if $at < $target.len() {
            let $x = $lanes.load(&$target[$at..]);
            $lanes.store(&mut $target[$at..], $value);
        }
    }};
}

#[inline(always)]
pub(super) fn add<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], source: &[u64]) {
    let target = &mut target[..source.len()];
    update!(lanes, target, |x, at| lanes.add(x, lanes.load(&source[at..])));
}

#[inline(always)]
pub(super) fn sub<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], source: &[u64]) {
    let target = &mut target[..source.len()];
    update!(lanes, target, |x, at| lanes.sub(x, lanes.load(&source[at..])));
}

#[inline(always)]
pub(super) fn mul<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], source: &[u64]) {
    let target = &mut target[..source.len()];
    update!(lanes, target, |x, at| lanes.mul(x, lanes.multiplier(lanes.load(&source[at..]))));
}

#[inline(always)]
pub(super) fn scale<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], factor: u64) {
    let factor = lanes.multiplier(lanes.splat(factor));
    update!(lanes, target, |x, at| lanes.mul(x, factor));
}

#[inline(always)]
pub(super) fn add_scaled<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], source: &[u64], factor: u64) {
    let (target, factor) = (&mut target[..source.len()], lanes.multiplier(lanes.splat(factor)));
    update!(lanes, target, |x, at| lanes.add(x, lanes.mul(lanes.load(&source[at..]), factor)));
}

#[inline(always)]
pub(super) fn mul_gathered<L: Lanes>(lanes: L, modulus: &Modulus, target: &mut [u64], table: &[u64], indices: &[u32]) {
    let mut gathered = [0; 64];
    for (target, indices) in target.chunks_mut(64).zip(indices.chunks(64)) {
        for (slot, &index) in gathered.iter_mut().zip(indices) {
            *slot = table[index as usize];
        }
        mul(lanes, modulus, target, &gathered[..indices.len()]);
    }
}

#[inline(always)]
pub(super) fn dot<L: Lanes>(lanes: L, modulus: &Modulus, a: &[u64], b: &[u64]) -> u64 {
    let mut total = lanes.splat(0);
    for (a, b) in a.chunks(MAX_PRODUCTS).zip(b.chunks(MAX_PRODUCTS)) {
        let mut sum = lanes.empty_sum();
        for (a, b) in a.chunks(L::WIDTH).zip(b.chunks(L::WIDTH)) {
            sum = lanes.add_product(sum, lanes.load(a), lanes.load(b));
        }
        total = lanes.add(total, lanes.reduce(sum));
    }
    modulus.reduce(lanes.total(total).into())
}

/// [`add_rows`] on a target of at most `N` vectors, whose sums stay in registers.
#[inline(always)]
fn add_rows_block<L: Lanes, const N: usize>(
    lanes: L,
    target: &mut [u64],
    rows: &[u64],
    stride: usize,
    weights: &[u64],
) {
    if weights.len() <= L::FEW_PRODUCTS {
        for (j, &weight) in weights.iter().enumerate() {
            let (row, weight) = (&rows[j * stride..], lanes.multiplier(lanes.splat(weight)));
            update!(lanes, target, |x, at| lanes.add(x, lanes.mul(lanes.load(&row[at..]), weight)));
        }
        return;
    }
    let mut sums = [lanes.empty_sum(); N];
    let whole = (N - 1) * L::WIDTH;
    for (j, &weight) in weights.iter().enumerate() {
        let (row, weight) = (&rows[j * stride..], lanes.splat(weight));
        let (head, tail) = row.split_at(whole);
        for i in 0..N - 1 {
            sums[i] = lanes.add_product(sums[i], lanes.load(&head[i * L::WIDTH..]), weight);
        }
        sums[N - 1] = lanes.add_product(sums[N - 1], lanes.load(tail), weight);
    }
    for (i, &sum) in sums.iter().enumerate() {
        let target = &mut target[i * L::WIDTH..];
        lanes.store(target, lanes.add(lanes.load(target), lanes.reduce(sum)));
    }
}

#[inline(always)]
pub(super) fn add_rows<L: Lanes>(
    lanes: L,
    _: &Modulus,
    target: &mut [u64],
    rows: &[u64],
    stride: usize,
    weights: &[u64],
) {
    // Few rows at a time keep the streams through memory few enough to be prefetched.
    let band = if stride > 256 { 32 } else { MAX_PRODUCTS };
    for (j, weights) in weights.chunks(band).enumerate() {
        poll_after(target.len());
        for (i, target) in target.chunks_mut(4 * L::WIDTH).enumerate() {
            let rows = &rows[j * band * stride + i * 4 * L::WIDTH..];
            match target.len().div_ceil(L::WIDTH) {
                1 => add_rows_block::<L, 1>(lanes, target, rows, stride, weights),
                2 => add_rows_block::<L, 2>(lanes, target, rows, stride, weights),
                3 => add_rows_block::<L, 3>(lanes, target, rows, stride, weights),
                _ => add_rows_block::<L, 4>(lanes, target, rows, stride, weights),
            }
        }
    }
}

#[inline(always)]
pub(super) fn add_crossed_rows<L: Lanes>(lanes: L, _: &Modulus, target: &mut [u64], a: &[u64], b: &[u64]) {
    let width = target.len();
    if a.len() <= L::FEW_PRODUCTS * width {
        let mut row = 0;
        while row < a.len() {
            let (a, b) = (&a[row..], &b[b.len() - width - row..]);
            update!(lanes, target, |x, at| lanes
                .add(x, lanes.mul(lanes.load(&a[at..]), lanes.multiplier(lanes.load(&b[at..])))));
            row += width;
        }
        return;
    }
    let band = 32 * width;
    for (a, b) in a.chunks(band).zip(b.rchunks(band)) {
        // Two vectors at a time overlap their reductions.
        let mut done = 0;
        while done + 2 * L::WIDTH <= width {
            let (mut sums, mut row) = ([lanes.empty_sum(); 2], 0);
            while row < a.len() {
                let (a, b) = (&a[row + done..][..2 * L::WIDTH], &b[b.len() - width - row + done..][..2 * L::WIDTH]);
                sums[0] = lanes.add_product(sums[0], lanes.load(a), lanes.load(b));
                sums[1] = lanes.add_product(sums[1], lanes.load(&a[L::WIDTH..]), lanes.load(&b[L::WIDTH..]));
                row += width;
            }
            let (low, high) = target[done..][..2 * L::WIDTH].split_at_mut(L::WIDTH);
            lanes.store(low, lanes.add(lanes.load(low), lanes.reduce(sums[0])));
            lanes.store(high, lanes.add(lanes.load(high), lanes.reduce(sums[1])));
            done += 2 * L::WIDTH;
        }
        let target = &mut target[done..];
        update!(lanes, target, |x, at| {
            let (mut sum, mut row) = (lanes.empty_sum(), 0);
            while row < a.len() {
                sum = lanes.add_product(
                    sum,
                    lanes.load(&a[row + done + at..]),
                    lanes.load(&b[b.len() - width - row + done + at..]),
                );
                row += width;
            }
            lanes.add(x, lanes.reduce(sum))
        });
    }
}

#[inline(always)]
pub(super) fn convolve<L: Lanes>(lanes: L, modulus: &Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (block, shift) = (4 * L::WIDTH, short.len() - 1);
    // The reversed short operand, then the long one between zeros: every window of it is a row.
    let mut scratch = Vec::with_capacity(short.len() + long.len() + 2 * block + L::WIDTH);
    scratch.extend(short.iter().rev());
    scratch.resize(short.len() + block, 0);
    scratch.extend_from_slice(long);
    scratch.resize(scratch.len() + block + L::WIDTH, 0);
    let (weights, padded) = scratch.split_at(short.len());
    let mut product = vec![0; long.len() + shift];
    for (i, target) in product.chunks_mut(block).enumerate() {
        let start = i * block;
        let first = shift.saturating_sub(start + target.len() - 1);
        let end = short.len().min(long.len() + shift - start);
        add_rows(lanes, modulus, target, &padded[block + start + first - shift..], 1, &weights[first..end]);
    }
    product
}

#[inline(always)]
pub(super) fn euclid<L: Lanes>(lanes: L, modulus: &Modulus, a: &mut Vec<u64>, b: &mut Vec<u64>) {
    while let Some(&lead) = b.last() {
        if a.len() == b.len() + 1 && b.len() > 1 {
            // The usual step, with a linear quotient, takes one pass.
            let top = b.len() - 1;
            let linear = modulus.mul(lead, a[top + 1]);
            let constant = modulus.sub(modulus.mul(a[top + 1], b[top - 1]), modulus.mul(lead, a[top]));
            let square = modulus.mul(lead, lead);
            a[0] = modulus.add(modulus.mul(a[0], square), modulus.mul(b[0], constant));
            let square = lanes.multiplier(lanes.splat(square));
            let (linear, constant) = (lanes.multiplier(lanes.splat(linear)), lanes.multiplier(lanes.splat(constant)));
            let target = &mut a[1..top];
            update!(lanes, target, |x, at| {
                let kept = lanes.add(lanes.mul(x, square), lanes.mul(lanes.load(&b[at + 1..]), constant));
                lanes.sub(kept, lanes.mul(lanes.load(&b[at..]), linear))
            });
            a.truncate(top);
        } else if a.len() >= b.len() {
            let (top, shift) = (a[a.len() - 1], a.len() - b.len());
            scale(lanes, modulus, a, lead);
            add_scaled(lanes, modulus, &mut a[shift..], b, modulus.neg(top));
        } else {
            std::mem::swap(a, b);
        }
        while a.last() == Some(&0) {
            a.pop();
        }
    }
}

#[inline(always)]
pub(super) fn sum_and_advance<L: Lanes>(
    lanes: L,
    modulus: &Modulus,
    values: &mut [u64],
    ratios: &[u64],
    ends: &[usize],
    sums: &mut [[u64; BATCH]],
) {
    let mut start = 0;
    for (&end, sums) in ends.iter().zip(sums) {
        let (run, ratios) = (&mut values[start..end], &ratios[start..end]);
        let mut totals = [lanes.splat(0); BATCH];
        update!(lanes, run, |x, at| {
            let (mut value, ratio) = (x, lanes.multiplier(lanes.load(&ratios[at..])));
            for total in &mut totals {
                *total = lanes.add(*total, value);
                value = lanes.mul(value, ratio);
            }
            value
        });
        for (sum, total) in sums.iter_mut().zip(totals) {
            *sum = modulus.reduce(lanes.total(total).into());
        }
        start = end;
    }
}
