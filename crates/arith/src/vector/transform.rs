//! The butterflies of the number-theoretic transform.
//!
//! Block `j` of any level is a residue modulo `x^(2h) - w^2`, with `w = twiddles[j]`, and splits into the
//! residues modulo `x^h - w` and `x^h + w`. Lengths are powers of two, from 16.

use super::{Lanes, Modulus};
use crate::control::poll_after;

/// A block of this many words stays in the first-level cache while all its levels are done.
const CACHED: usize = 2048;

#[inline(always)]
pub(super) fn transform<L: Lanes>(lanes: L, _: &Modulus, values: &mut [u64], twiddles: &[u64]) {
    let leaf = values.len().min(CACHED);
    for start in (0..values.len()).step_by(leaf) {
        let mut size = if start == 0 { values.len() } else { 1 << start.trailing_zeros() };
        while size > 2 * L::WIDTH {
            poll_after(size);
            level::<L, true>(lanes, &mut values[start..start + size.max(leaf)], size, &twiddles[start / size..]);
            size /= 2;
        }
        last_levels::<L, true>(lanes, &mut values[start..start + leaf], start / (2 * L::WIDTH), twiddles);
    }
}

#[inline(always)]
pub(super) fn transform_back<L: Lanes>(lanes: L, _: &Modulus, values: &mut [u64], twiddles: &[u64]) {
    let leaf = values.len().min(CACHED);
    for end in (leaf..=values.len()).step_by(leaf) {
        last_levels::<L, false>(lanes, &mut values[end - leaf..end], (end - leaf) / (2 * L::WIDTH), twiddles);
        let mut size = 4 * L::WIDTH;
        while end % size == 0 {
            let start = end - size.max(leaf);
            poll_after(size);
            level::<L, false>(lanes, &mut values[start..end], size, &twiddles[start / size..]);
            size *= 2;
        }
    }
}

#[inline(always)]
fn butterfly<L: Lanes, const FORWARD: bool>(
    lanes: L,
    (a, b): (L::Vector, L::Vector),
    twiddle: L::Multiplier,
) -> (L::Vector, L::Vector) {
    if FORWARD {
        let turned = lanes.mul(b, twiddle);
        (lanes.add(a, turned), lanes.sub(a, turned))
    } else {
        (lanes.add(a, b), lanes.mul(lanes.sub(a, b), twiddle))
    }
}

/// Splits or joins the halves of each block of `size` words.
#[inline(always)]
fn level<L: Lanes, const FORWARD: bool>(lanes: L, values: &mut [u64], size: usize, twiddles: &[u64]) {
    for (block, &twiddle) in values.chunks_exact_mut(size).zip(twiddles) {
        let twiddle = lanes.multiplier(lanes.splat(twiddle));
        let (low, high) = block.split_at_mut(size / 2);
        for (low, high) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
            let (a, b) = butterfly::<L, FORWARD>(lanes, (lanes.load(low), lanes.load(high)), twiddle);
            lanes.store(low, a);
            lanes.store(high, b);
        }
    }
}

/// The levels within two vectors, where a shuffle brings the partners of each butterfly into the same lane.
#[inline(always)]
fn last_levels<L: Lanes, const FORWARD: bool>(lanes: L, values: &mut [u64], first_block: usize, twiddles: &[u64]) {
    let levels = L::WIDTH.ilog2() + 1;
    // Level by level, so that the butterflies in flight do not wait for each other.
    for step in 0..levels {
        let depth = if FORWARD { step } else { levels - 1 - step };
        let patterns = twiddles[first_block << depth..].chunks_exact(1 << depth);
        for (block, pattern) in values.chunks_exact_mut(2 * L::WIDTH).zip(patterns) {
            let (low, high) = block.split_at_mut(L::WIDTH);
            let twiddle = lanes.multiplier(if depth == 0 { lanes.splat(pattern[0]) } else { lanes.repeat(pattern) });
            let mut pair = (lanes.load(low), lanes.load(high));
            if FORWARD && depth > 0 {
                pair = lanes.zip(pair.0, pair.1);
            }
            pair = butterfly::<L, FORWARD>(lanes, pair, twiddle);
            if !FORWARD && depth > 0 {
                pair = lanes.unzip(pair.0, pair.1);
            }
            lanes.store(low, pair.0);
            lanes.store(high, pair.1);
        }
    }
}
