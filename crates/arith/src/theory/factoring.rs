//! Factoring integers: trial division, perfect powers, Pollard's rho, and then elliptic curves.

use std::collections::BTreeMap;

use super::{elliptic, primes};
use crate::control::{Control, Result};
use crate::{BigModulus, Field, Integer};

const TRIAL_BITS: usize = 12;

/// The primes of a small number, ascending, with their exponents.
pub fn factor_word(mut n: usize) -> Vec<(usize, u32)> {
    let (mut factors, mut divisor) = (Vec::new(), 2);
    while n > 1 {
        let prime = if divisor * divisor > n { n } else { divisor };
        let mut exponent = 0;
        while n.is_multiple_of(prime) {
            (n, exponent) = (n / prime, exponent + 1);
        }
        factors.extend((exponent > 0).then_some((prime, exponent)));
        divisor += 1;
    }
    factors
}

/// The primes of the magnitude of `n`, which is not zero, ascending, with their exponents.
pub fn factor_integer(n: &Integer, control: &Control) -> Result<Vec<(Integer, usize)>> {
    control.enter("factoring an integer");
    let (mut factors, mut rest) = (BTreeMap::new(), n.abs());
    for prime in primes::from(2).take_while(|prime| prime >> TRIAL_BITS == 0).map(Integer::from) {
        let exponent = remove_powers(&mut rest, &prime, control)?;
        let is_done = &prime * &prime > rest;
        factors.extend((exponent > 0).then_some((prime, exponent)));
        if is_done {
            break;
        }
    }
    let mut pending = vec![(rest, 1)];
    while let Some((n, exponent)) = pending.pop() {
        if n.is_one() {
        } else if let Some((root, degree)) = perfect_power(&n, control)? {
            pending.push((root, exponent * degree));
        } else if primes::is_prime(&n, control)? {
            *factors.entry(n).or_insert(0) += exponent;
        } else {
            let divisor = rho(&n, control)?.map_or_else(|| elliptic::find_divisor(&n, control), Ok)?;
            pending.extend([(&n / &divisor, exponent), (divisor, exponent)]);
        }
    }
    Ok(factors.into_iter().collect())
}

/// Divides `n` by `base` as often as possible, by repeated squares, and says how often.
pub fn remove_powers(n: &mut Integer, base: &Integer, control: &Control) -> Result<usize> {
    control.check()?;
    if !base.divides(n) {
        return Ok(0);
    }
    let exponent = 2 * remove_powers(n, &(base * base), control)?;
    let Some(quotient) = n.div_exact(base) else { return Ok(exponent) };
    *n = quotient;
    Ok(exponent + 1)
}

/// A root of `n`, which has no small prime, with its degree.
fn perfect_power(n: &Integer, control: &Control) -> Result<Option<(Integer, usize)>> {
    for degree in primes::from(2).map(|prime| prime as usize).take_while(|degree| degree * TRIAL_BITS <= n.bits()) {
        control.check()?;
        if let Some(root) = n.exact_root(degree) {
            return Ok(Some((root, degree)));
        }
    }
    Ok(None)
}

/// A proper divisor of a composite, by Brent's form of Pollard's rho, if one is small enough to show soon.
fn rho(n: &Integer, control: &Control) -> Result<Option<Integer>> {
    // Curves would find all the primes of a word at once, so a word gets as long as it takes.
    let patience = if n.bits() <= 64 { usize::MAX } else { 1 << 14 };
    let (ring, mut rng) = (BigModulus::new(n.clone()), control.rng());
    let mut batch = 64;
    loop {
        let (offset, mut hare) = (ring.random(&mut rng), ring.random(&mut rng));
        let (mut tortoise, mut product) = (hare.clone(), Integer::ONE);
        for step in 1usize.. {
            control.check()?;
            hare = ring.add(&ring.mul(&hare, &hare), &offset);
            product = ring.mul(&product, &ring.sub(&hare, &tortoise));
            if step % batch == 0 {
                match product.gcd(n) {
                    divisor if divisor == *n => break,
                    divisor if !divisor.is_one() => return Ok(Some(divisor)),
                    _ if step >= patience => return Ok(None),
                    _ => {}
                }
            }
            if step.is_power_of_two() {
                tortoise = hare.clone();
            }
        }
        // All the primes showed within one batch.
        batch = batch.div_ceil(8);
    }
}
