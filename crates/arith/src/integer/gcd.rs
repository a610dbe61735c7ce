//! Common divisors, and the inverses that they give.

use super::Repr::Small;
use super::{Integer, lehmer};
use crate::Modulus;
use crate::control::poll;

impl Integer {
    /// Coprime numbers whose powers make up some positive ones.
    pub fn coprime_basis(mut pending: Vec<Self>) -> Vec<Self> {
        let mut bases = Vec::<Self>::new();
        while let Some(next) = pending.pop() {
            crate::control::poll_often();
            match bases.iter().position(|base| !base.gcd(&next).is_one()) {
                Some(place) => {
                    let base = bases.swap_remove(place);
                    let common = base.gcd(&next);
                    pending.extend([base / &common, next / &common, common]);
                }
                None => bases.extend((!next.is_one()).then_some(next)),
            }
        }
        bases
    }

    /// The inverse in `0..modulus`, if there is one.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let [common, weight, _] = self.modulo(modulus).extended_gcd(modulus);
        common.is_one().then(|| weight.modulo(modulus))
    }

    /// `[g, s, t]` with `g = s * self + t * other`, the gcd.
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let (mut upper, mut lower) = ([self.clone(), Self::ONE], [other.clone(), Self::ZERO]);
        while !lower[0].is_zero() {
            let (quotient, remainder) = upper[0].div_rem(&lower[0]);
            (lower, upper) = ([remainder, &upper[1] - quotient * &lower[1]], lower);
            if upper[0].bits() > 1000 {
                poll();
            }
        }
        let sign = Self::ONE.with_sign_of(&upper[0]);
        let [common, weight] = upper.map(|entry| entry * &sign);
        let other_weight = if other.is_zero() { Self::ZERO } else { (&common - &weight * self) / other };
        [common, weight, other_weight]
    }

    /// The inverse of a unit modulo `power`, a power of `base`, by Newton's iteration.
    pub fn inverse_modulo_power(&self, base: &Modulus, power: &Self) -> Self {
        let (mut inverse, mut precision) = (Self::from(base.inverse(self.residue(base))), Self::from(base.value()));
        while precision < *power {
            precision = precision.pow(2).min(power.clone());
            inverse = (&inverse * (Self::from(2) - self * &inverse % &precision)).symmetric(&precision);
        }
        inverse
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => lehmer::word_gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            _ => lehmer::gcd(self, other),
        }
    }

    /// The denominator of the fraction that very likely has this residue: one with some 40 bits fewer than the modulus,
    /// however they are shared between its parts.
    pub fn likely_denominator(&self, modulus: &Self) -> Option<Self> {
        lehmer::likely_denominator(self, modulus)
    }

    /// The denominator of the fraction with this residue and a numerator of at most `bits`, if any has a short one.
    pub(crate) fn shortening(&self, modulus: &Self, bits: usize) -> Self {
        lehmer::shortening(self, modulus, bits)
    }

    /// The gcd of all `values`; zero if there are none.
    pub fn gcd_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut gcd = Self::ZERO;
        for value in values {
            gcd = gcd.gcd(value);
            if gcd.is_one() {
                break;
            }
        }
        gcd
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self / self.gcd(other) * other).abs() }
    }
}
