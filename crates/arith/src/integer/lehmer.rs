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
            (a, b) = reduce(a.to_words(), b.to_words());
        }
    }
    a
}

/// Takes Euclid's steps on `a > b` for as long as the leading words decide them.
fn reduce(mut a: Vec<u64>, mut b: Vec<u64>) -> (Integer, Integer) {
    b.resize(a.len(), 0);
    while let Some(top) = a.iter().rposition(|&word| word != 0).filter(|&top| top > 0) {
        let shift = 66 - a[top].leading_zeros();
        let head = |words: &[u64]| ((u128::from(words[top]) << 64 | u128::from(words[top - 1])) >> shift) as i64;
        let Some(matrix) = certain_steps(head(&a), head(&b)) else { break };
        if top > 100 {
            poll();
        }
        let mut carries = [0i128; 2];
        for (x, y) in a[..=top].iter_mut().zip(&mut b) {
            for (carry, [u, v]) in carries.iter_mut().zip(matrix) {
                *carry = (*carry >> 64) + i128::from(u) * i128::from(*x) + i128::from(v) * i128::from(*y);
            }
            (*x, *y) = (carries[0] as u64, carries[1] as u64);
        }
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
