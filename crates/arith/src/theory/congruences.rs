//! Divisors, congruences, and the units modulo any integer.

use std::collections::BTreeMap;

use super::primes::is_prime;
use crate::control::{Control, Result};
use crate::{BigModulus, Field, Integer, factor_integer, remove_powers};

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

/// The residues that are coprime to a modulus above 1.
pub struct Units<'a> {
    modulus: Integer,
    /// Euler's function: how many there are.
    pub count: Integer,
    /// Carmichael's function: the greatest order.
    pub exponent: Integer,
    /// Those of the exponent.
    primes: Vec<(Integer, usize)>,
    control: &'a Control,
}

impl<'a> Units<'a> {
    /// Any primes among the `hints` are divided out of the exponent before it is factored.
    pub fn new(modulus: &Integer, hints: &[Integer], control: &'a Control) -> Result<Self> {
        let (mut count, mut exponent) = (Integer::ONE, Integer::ONE);
        for (prime, power) in factor_integer(modulus, control)? {
            let order = prime.pow(power - 1) * (&prime - Integer::ONE);
            exponent = exponent.lcm(&(&order >> usize::from(!prime.is_odd() && power > 2)));
            count *= order;
        }
        let (mut rest, mut primes) = (exponent.clone(), Vec::new());
        for hint in hints.iter().filter(|hint| **hint > Integer::ONE) {
            if rest.div_exact(hint).is_some() && is_prime(hint, control)? {
                primes.push((hint.clone(), remove_powers(&mut rest, hint, control)?));
            }
        }
        primes.extend(factor_integer(&rest, control)?);
        Ok(Self { modulus: modulus.clone(), count, primes, exponent, control })
    }

    fn power(&self, base: &Integer, exponent: &Integer) -> Result<Integer> {
        BigModulus::new(self.modulus.clone()).power(&base.modulo(&self.modulus), exponent, self.control)
    }

    /// Nothing if it is no unit.
    pub fn order(&self, unit: &Integer) -> Result<Option<Integer>> {
        if !unit.gcd(&self.modulus).is_one() {
            return Ok(None);
        }
        let mut order = self.exponent.clone();
        for (prime, _) in &self.primes {
            while let Some(less) = order.div_exact(prime)
                && self.power(unit, &less)?.is_one()
            {
                order = less;
            }
        }
        Ok(Some(order))
    }

    /// The least, if there is one.
    pub fn generator(&self) -> Result<Option<Integer>> {
        if self.count != self.exponent {
            return Ok(None);
        }
        let mut candidate = Integer::ONE;
        while self.order(&candidate)?.as_ref() != Some(&self.count) {
            self.control.check()?;
            candidate += Integer::ONE;
        }
        Ok(Some(candidate))
    }

    /// The least exponent that takes a unit to `value`, a digit at a time for each prime (Pohlig and Hellman).
    pub fn logarithm(&self, value: &Integer, base: &Integer) -> Result<Option<Integer>> {
        let Some(order) = self.order(base)? else { return Ok(None) };
        let (mut found, mut period) = (Integer::ZERO, Integer::ONE);
        for (prime, _) in &self.primes {
            while let Some(cofactor) = order.div_exact(&(&period * prime)) {
                let rest = self.power(&(value * self.power(base, &(&order - &found))?), &cofactor)?;
                let Some(digit) = self.search(&rest, &self.power(base, &(&order / prime))?, prime)? else {
                    return Ok(None);
                };
                (found, period) = (found + &period * digit, period * prime);
            }
        }
        Ok((self.power(base, &found)? == value.modulo(&self.modulus)).then_some(found))
    }

    /// A logarithm to a base of this order, by baby and giant steps.
    fn search(&self, value: &Integer, base: &Integer, order: &Integer) -> Result<Option<Integer>> {
        let steps = order.root(2).to_usize().map_or(usize::MAX, |root| root.saturating_add(1));
        self.control.reserve::<[Integer; 4]>(steps)?;
        let (mut babies, mut next, mut giant) = (BTreeMap::new(), value.clone(), Integer::ONE);
        for step in 0..steps {
            self.control.tick(step)?;
            babies.insert(next.clone(), step);
            next = (next * base).modulo(&self.modulus);
        }
        let stride = self.power(base, &steps.into())?;
        for step in 0..=steps {
            self.control.tick(step)?;
            if let Some(&back) = babies.get(&giant) {
                return Ok(Some((Integer::from(step) * Integer::from(steps) - Integer::from(back)).modulo(order)));
            }
            giant = (giant * &stride).modulo(&self.modulus);
        }
        Ok(None)
    }
}
