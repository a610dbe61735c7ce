//! Factoring modulo a prime. A small prime has too few points, so the work is done in an extension.

use std::collections::BTreeMap;

use super::{decompose, lines};
use crate::arith::{BigModulus, Field, Integer, Modulus};
use crate::control::{Control, Result};
use crate::factor::{Factorization, Factors, finite_field};
use crate::gcd::ModularTask;
use crate::poly::{Dense, Flat, Multi, MultiRing, PolyRing};

struct Task<'a> {
    poly: &'a Flat,
    is_complete: bool,
}

impl ModularTask for Task<'_> {
    type Output = Factors;

    fn run<F: Field>(self, ring: &MultiRing<F>, flatten: impl Fn(&Multi<F>) -> Flat) -> Result<Factors> {
        let split = |part: &Multi<F>, main| {
            if self.is_complete {
                join_conjugates(ring, lines::split(ring, part, main)?)
            } else {
                Ok(vec![part.clone()])
            }
        };
        Ok(decompose(ring, &ring.embed(self.poly), split)?
            .iter()
            .map(|(factor, power)| (flatten(factor), *power))
            .collect())
    }
}

impl Task<'_> {
    fn factorization(self, prime: &Integer, control: &Control) -> Result<Factorization> {
        let poly = self.poly;
        let factors = match (&poly.occurring()[..], prime.to_usize().filter(|_| prime.bits() <= Modulus::MAX_BITS)) {
            (&[variable], Some(word)) if self.is_complete => {
                in_one_variable(&Modulus::new(word as u64), poly, variable, control)?
            }
            (&[variable], None) if self.is_complete => {
                in_one_variable(&BigModulus::new(prime.clone()), poly, variable, control)?
            }
            _ => self.modulo(prime, poly.variables(), poly.degrees().into_iter().max().unwrap_or(0), control)?,
        };
        Ok(Factorization { constant: poly.leading().clone().into(), factors })
    }
}

/// The monic irreducible factors of a polynomial that is reduced modulo the prime, and not zero.
pub(crate) fn factor_modulo(poly: &Flat, prime: &Integer, control: &Control) -> Result<Factorization> {
    Task { poly, is_complete: true }.factorization(prime, control)
}

/// Like [`factor_modulo`], with one square-free factor for each multiplicity.
pub(crate) fn square_free_modulo(poly: &Flat, prime: &Integer, control: &Control) -> Result<Factorization> {
    let (parts, mut merged) = (Task { poly, is_complete: false }.factorization(prime, control)?, BTreeMap::new());
    for (part, multiplicity) in parts.factors {
        let product = merged.entry(multiplicity).or_insert_with(|| poly.one());
        *product = product.mul(&part, control)?.symmetric(prime);
    }
    Ok(Factorization {
        factors: merged.into_iter().map(|(multiplicity, part)| (part, multiplicity)).collect(),
        ..parts
    })
}

fn in_one_variable<F: Field<Element: Into<Integer>>>(
    field: &F,
    poly: &Flat,
    variable: usize,
    control: &Control,
) -> Result<Factors> {
    let ring = PolyRing::new(field, control);
    let to_flat = |factor: Vec<F::Element>| {
        let dense = Dense::new(factor.into_iter().map(Into::into).collect()).symmetric(&field.characteristic());
        Flat::from_dense(poly.variables(), variable, &dense)
    };
    let factors = finite_field::factor(ring, &ring.reduce(poly.to_dense(variable).coefficients()))?;
    Ok(factors.into_iter().map(|(factor, power)| (to_flat(factor), power)).collect())
}

/// An irreducible factor over the prime field is the product of an orbit of Frobenius.
fn join_conjugates<F: Field>(ring: &MultiRing<F>, factors: Vec<Multi<F>>) -> Result<Vec<Multi<F>>> {
    let (field, mut joined) = (ring.ring.field, Vec::new());
    let mut pending: Vec<Multi<F>> = factors.iter().map(|factor| ring.monic(factor)).collect();
    while let Some(mut conjugate) = pending.pop() {
        let mut product = conjugate.clone();
        loop {
            conjugate
                .values_mut()
                .try_for_each(|c| field.power(c, &field.characteristic(), ring.ring.control).map(|power| *c = power))?;
            let Some(place) = pending.iter().position(|other| *other == conjugate) else { break };
            product = ring.mul(&product, &pending.swap_remove(place))?;
        }
        joined.push(product);
    }
    Ok(joined)
}
