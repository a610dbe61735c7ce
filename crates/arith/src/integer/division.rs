//! Quotients, remainders and residues.

use ibig::ops::DivRem;

use super::Repr::{Big, Medium, Small};
use super::long::LONG_BITS;
use super::{Integer, long};
use crate::Modulus;
use crate::control::{poll, thresholds};

impl Integer {
    /// The quotient rounded towards zero, and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Some(a), Some(b)) = (self.inline(), divisor.inline()) {
            let quotient = a / b;
            return (quotient.into(), (a - quotient * b).into());
        }
        let negative = self.is_negative();
        if self.needs_long_division(divisor) {
            let (quotient, remainder) = long::div_rem(&self.abs(), &divisor.abs());
            return (
                if negative == divisor.is_negative() { quotient } else { -quotient },
                remainder.with_sign_of(self),
            );
        }
        let (quotient, remainder) = (&*self.magnitude()).div_rem(&*divisor.magnitude());
        (Self::signed(negative != divisor.is_negative(), quotient), Self::signed(negative, remainder))
    }

    fn needs_long_division(&self, divisor: &Self) -> bool {
        if self.bits() > LONG_BITS {
            poll();
        }
        divisor.bits().min(self.bits().saturating_sub(divisor.bits())) > LONG_BITS
    }

    pub(super) fn rem_big(&self, divisor: &Self) -> Self {
        if self.needs_long_division(divisor) {
            self.div_rem(divisor).1
        } else {
            Self::signed(self.is_negative(), &*self.magnitude() % &*divisor.magnitude())
        }
    }

    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    pub fn divides(&self, other: &Self) -> bool {
        if self.is_zero() { other.is_zero() } else { (other % self).is_zero() }
    }

    /// The residue in `0..modulus`.
    pub fn modulo(&self, modulus: &Self) -> Self {
        let remainder = self % modulus;
        if remainder.is_negative() { remainder + modulus } else { remainder }
    }

    /// The residue of least magnitude; the positive one in a tie.
    pub fn symmetric(&self, modulus: &Self) -> Self {
        if self.bits() + 1 < modulus.bits() {
            return self.clone();
        }
        if let Some(modulus) = modulus.to_i64() {
            let value = match &self.0 {
                Big { negative, magnitude } => {
                    i128::from(&**magnitude % modulus.unsigned_abs()) * if *negative { -1 } else { 1 }
                }
                _ => self.inline().unwrap_or(0),
            };
            let residue = i64::try_from(value)
                .map_or_else(|_| value.rem_euclid(modulus.into()) as i64, |v| v.rem_euclid(modulus));
            return (residue - if residue > modulus / 2 { modulus } else { 0 }).into();
        }
        let residue = self.modulo(modulus);
        let below = &residue - modulus;
        if below.magnitude() < residue.magnitude() { below } else { residue }
    }

    #[inline]
    pub fn residue(&self, modulus: &Modulus) -> u64 {
        match &self.0 {
            Small(value) => modulus.reduce_signed(*value),
            Medium(..) => modulus.reduce_wide(self.inline().unwrap_or(0)),
            Big { negative, magnitude } => {
                let is_long = magnitude.bit_len() > thresholds::BLOCK_RESIDUE_BITS.get();
                let residue = if is_long {
                    modulus.reduce_bytes(&magnitude.to_le_bytes())
                } else {
                    &**magnitude % modulus.value()
                };
                if *negative { modulus.neg(residue) } else { residue }
            }
        }
    }

    /// At each of some primes, for which a long number is read out only once.
    pub fn residues_at(&self, primes: &[Modulus]) -> Vec<u64> {
        let Big { negative, magnitude } = &self.0 else {
            return primes.iter().map(|prime| self.residue(prime)).collect();
        };
        let bytes = magnitude.to_le_bytes();
        let residues = primes.iter().map(|prime| (prime, prime.reduce_bytes(&bytes)));
        residues.map(|(prime, residue)| if *negative { prime.neg(residue) } else { residue }).collect()
    }
}
