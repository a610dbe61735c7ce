//! Divisors and congruences.

use crate::control::{Control, Result};
use crate::{Integer, factor_integer};

/// Of a positive integer, in no order.
pub fn divisors(n: &Integer, control: &Control) -> Result<Vec<Integer>> {
    let mut all = vec![Integer::ONE];
    for (prime, exponent) in factor_integer(n, control)? {
        let known = all.len();
        control.reserve::<[Integer; 8]>(known.saturating_mul(exponent))?;
        (0..known * exponent).for_each(|i| all.push(&all[i] * &prime));
    }
    Ok(all)
}

/// Kronecker's symbol, which is Jacobi's for a positive, odd `n`.
pub fn kronecker(a: &Integer, n: &Integer, control: &Control) -> Result<i32> {
    let low = |value: &Integer| value.wrapped().rem_euclid(8);
    let (mut sign, mut a, mut n) = (if a.is_negative() && n.is_negative() { -1 } else { 1 }, a.clone(), n.abs());
    while !n.is_zero() {
        control.check()?;
        while !n.is_odd() {
            sign *= [0, 1, 0, -1, 0, -1, 0, 1][low(&a.modulo(&8.into())) as usize];
            n = &n >> 1;
        }
        a = a.modulo(&n);
        let twos = (0..a.bits()).find(|&bit| a.bit(bit)).unwrap_or(0);
        if low(&(&a >> twos)) % 4 == 3 && low(&n) % 4 == 3 {
            sign = -sign;
        }
        (a, n) = (n, a);
    }
    Ok(if a.is_unit() { sign } else { 0 })
}

/// The least solution that is not negative of congruences, given as residues with positive moduli.
pub fn chinese<'a>(mut congruences: impl Iterator<Item = (&'a Integer, &'a Integer)>) -> Option<Integer> {
    let joined = congruences.try_fold((Integer::ZERO, Integer::ONE), |(value, period), (residue, modulus)| {
        let [common, weight, _] = period.extended_gcd(modulus);
        let growth = modulus / &common;
        let steps = ((residue - &value).div_exact(&common)? * weight).modulo(&growth);
        Some((value + &period * steps, period * growth))
    });
    joined.map(|(value, _)| value)
}
