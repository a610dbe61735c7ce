//! Lehmer's integer gcd: many of Euclid's steps are found from the leading words, and applied at once.

use super::Integer;
use crate::control::poll;

pub fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

pub(super) fn gcd(a: &Integer, b: &Integer) -> Integer {
    let (mut a, mut b) = (a.abs(), b.abs());
    while !b.is_zero() {
        (b, a) = (&a % &b, b);
        if b.bits() > 128 {
            (a, b) = reduce(a.to_words(), b.to_words(), 0, |_| {});
        }
    }
    a
}

/// A fraction far shorter than the modulus shows as a quotient of Euclid's that no step on words could take (Monagan).
pub(super) fn likely_denominator(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    const QUOTIENT_BITS: usize = 36;
    weight_where(residue, modulus, 0, |a, b| a.bits() >= b.bits() + QUOTIENT_BITS)
}

/// The least multiplier of Euclid's that takes the residue to a number of at most so many bits.
pub(super) fn shortening(residue: &Integer, modulus: &Integer, bits: usize) -> Integer {
    weight_where(residue, modulus, bits, |_, b| b.bits() <= bits).expect("the last remainder is zero")
}

/// The magnitude of the residue's weight in the second of two successive remainders that are `wanted`.
/// No leap passes the first remainder of at most `bits`.
fn weight_where(
    residue: &Integer,
    modulus: &Integer,
    bits: usize,
    wanted: impl Fn(&Integer, &Integer) -> bool,
) -> Option<Integer> {
    // The signs of the weights alternate, so only their magnitudes are kept.
    let (mut a, mut b, mut weights) = (modulus.clone(), residue.modulo(modulus), [Integer::ZERO, Integer::ONE]);
    while !wanted(&a, &b) {
        if b.is_zero() {
            return None;
        }
        let (quotient, remainder) = a.div_rem(&b);
        let [upper, lower] = weights;
        weights = [lower.clone(), upper + quotient * lower];
        (a, b) = (b, remainder);
        if b.bits() > bits + 128 {
            let [mut upper, mut lower] = weights.map(|weight| weight.to_words());
            upper.resize(lower.len(), 0);
            (a, b) = reduce(a.to_words(), b.to_words(), bits.div_ceil(64), |matrix| {
                if lower.last() != Some(&0) {
                    upper.push(0);
                    lower.push(0);
                }
                apply(matrix.map(|row| row.map(i64::abs)), &mut upper, &mut lower);
            });
            weights = [upper, lower].map(|words| Integer::from_words(false, &words));
        }
    }
    let [_, weight] = weights;
    Some(weight)
}

/// Both results fit, and neither is negative.
fn apply(matrix: [[i64; 2]; 2], a: &mut [u64], b: &mut [u64]) {
    let mut carries = [0i128; 2];
    for (x, y) in a.iter_mut().zip(b) {
        for (carry, [u, v]) in carries.iter_mut().zip(matrix) {
            *carry = (*carry >> 64) + i128::from(u) * i128::from(*x) + i128::from(v) * i128::from(*y);
        }
        (*x, *y) = (carries[0] as u64, carries[1] as u64);
    }
}

/// Takes Euclid's steps on `a > b` for as long as the leading words decide them, and reports their matrices.
/// The larger stays longer than `words`.
fn reduce(mut a: Vec<u64>, mut b: Vec<u64>, words: usize, mut report: impl FnMut([[i64; 2]; 2])) -> (Integer, Integer) {
    b.resize(a.len(), 0);
    while let Some(top) = a.iter().rposition(|&word| word != 0).filter(|&top| top > words) {
        let shift = 66 - a[top].leading_zeros();
        let head = |words: &[u64]| ((u128::from(words[top]) << 64 | u128::from(words[top - 1])) >> shift) as i64;
        let Some(matrix) = certain_steps(head(&a), head(&b)) else { break };
        if top > 100 {
            poll();
        }
        apply(matrix, &mut a[..=top], &mut b);
        report(matrix);
    }
    (Integer::from_words(false, &a), Integer::from_words(false, &b))
}

/// The matrix of the steps whose quotients are the same whatever digits follow `a` and `b`.
fn certain_steps(mut a: i64, mut b: i64) -> Option<[[i64; 2]; 2]> {
    let (mut upper, mut lower) = ([1, 0], [0, 1]);
    while b + lower[0] > 0 && b + lower[1] > 0 {
        let quotient = (a + upper[0]) / (b + lower[0]);
        if quotient != (a + upper[1]) / (b + lower[1]) {
            break;
        }
        (upper, lower) = (lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]);
        (a, b) = (b, a - quotient * b);
    }
    (upper[1] != 0).then_some([upper, lower])
}
