//! Orders and logarithms among the units of a finite ring.

use std::collections::HashMap;

use super::primes::is_prime;
use crate::control::{Control, Result};
use crate::{Field, FiniteField, Integer, factor_integer, in_field, remove_powers};

pub struct Units<'a> {
    /// Integers stand for its elements.
    ring: FiniteField,
    /// Euler's function: how many there are.
    pub count: Integer,
    /// Carmichael's function: the greatest order.
    pub exponent: Integer,
    /// Those of the exponent.
    primes: Vec<Integer>,
    control: &'a Control,
}

impl<'a> Units<'a> {
    /// The residues that are coprime to a modulus above 1.
    /// Any primes among the `hints` are divided out of the exponent before it is factored.
    pub fn new(modulus: &Integer, hints: &[Integer], control: &'a Control) -> Result<Self> {
        let (mut count, mut exponent) = (Integer::ONE, Integer::ONE);
        for (prime, power) in factor_integer(modulus, control)? {
            let order = prime.pow(power - 1) * (&prime - Integer::ONE);
            exponent = exponent.lcm(&(&order >> usize::from(!prime.is_odd() && power > 2)));
            count *= order;
        }
        Self::of_ring(FiniteField::residues(modulus), [count, exponent], hints, control)
    }

    /// The same for any ring whose count and exponent are known.
    pub fn of_ring(
        ring: FiniteField,
        [count, exponent]: [Integer; 2],
        hints: &[Integer],
        control: &'a Control,
    ) -> Result<Self> {
        let (mut rest, mut primes) = (exponent.clone(), Vec::new());
        for hint in hints.iter().filter(|hint| **hint > Integer::ONE) {
            if rest.div_exact(hint).is_some() && is_prime(hint, control)? {
                remove_powers(&mut rest, hint, control)?;
                primes.push(hint.clone());
            }
        }
        primes.extend(factor_integer(&rest, control)?.into_iter().map(|(prime, _)| prime));
        Ok(Self { ring, count, primes, exponent, control })
    }

    fn is_one(&self, base: &Integer, exponent: &Integer) -> Result<bool> {
        in_field!(&self.ring, |ring| Ok(ring.power(&ring.element(base), exponent, self.control)? == ring.one()))
    }

    /// Nothing if it is no unit.
    pub fn order(&self, unit: &Integer) -> Result<Option<Integer>> {
        if !self.is_one(unit, &self.exponent)? {
            return Ok(None);
        }
        let mut order = self.exponent.clone();
        for prime in &self.primes {
            while let Some(less) = order.div_exact(prime)
                && self.is_one(unit, &less)?
            {
                order = less;
            }
        }
        Ok(Some(order))
    }

    pub fn is_generator(&self, candidate: &Integer) -> Result<bool> {
        Ok(self.order(candidate)?.as_ref() == Some(&self.count))
    }

    /// The least, if there is one.
    pub fn generator(&self) -> Result<Option<Integer>> {
        if self.count != self.exponent {
            return Ok(None);
        }
        let mut candidate = Integer::ONE;
        while !self.is_generator(&candidate)? {
            candidate += Integer::ONE;
        }
        Ok(Some(candidate))
    }

    /// The least exponent that takes a unit to `value`.
    pub fn logarithm(&self, value: &Integer, base: &Integer) -> Result<Option<Integer>> {
        let Some(order) = self.order(base)? else { return Ok(None) };
        in_field!(&self.ring, |ring| self.by_digits(ring, [value, base].map(|given| ring.element(given)), &order))
    }

    /// A digit at a time for each prime in the order of the base (Pohlig and Hellman).
    fn by_digits<F: Field>(
        &self,
        ring: &F,
        [value, base]: [F::Element; 2],
        order: &Integer,
    ) -> Result<Option<Integer>> {
        let (mut found, mut period) = (Integer::ZERO, Integer::ONE);
        let power = |base: &F::Element, exponent: &Integer| ring.power(base, exponent, self.control);
        for prime in &self.primes {
            while let Some(cofactor) = order.div_exact(&(&period * prime)) {
                let rest = power(&ring.mul(&value, &power(&base, &(order - &found))?), &cofactor)?;
                let Some(digit) = self.search(ring, rest, &power(&base, &(order / prime))?, prime)? else {
                    return Ok(None);
                };
                (found, period) = (found + &period * digit, period * prime);
            }
        }
        Ok((power(&base, &found)? == value).then_some(found))
    }

    /// A logarithm to a base of this order, by baby and giant steps.
    fn search<F: Field>(
        &self,
        ring: &F,
        mut value: F::Element,
        base: &F::Element,
        order: &Integer,
    ) -> Result<Option<Integer>> {
        let steps = order.root(2).to_usize().map_or(usize::MAX, |root| root.saturating_add(1));
        self.control.reserve::<[F::Element; 6]>(steps)?;
        let (mut babies, mut giant) = (HashMap::new(), ring.one());
        for step in 0..steps {
            self.control.tick(step)?;
            let next = ring.mul(&value, base);
            babies.insert(std::mem::replace(&mut value, next), step);
        }
        let stride = ring.raise(base, steps as u64);
        for step in 0..=steps {
            self.control.tick(step)?;
            if let Some(&back) = babies.get(&giant) {
                return Ok(Some((Integer::from(step) * Integer::from(steps) - Integer::from(back)).modulo(order)));
            }
            giant = ring.mul(&giant, &stride);
        }
        Ok(None)
    }
}
