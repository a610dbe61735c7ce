//! Choosing a prime, and factoring modulo it.

use hensel_arith::Modulus;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use crate::factor::finite_field::{DegreeClass, distinct_degree};
use crate::factor::{finite_field, small_primes, unsuitable_prime};
use crate::lift::PrimePower;
use crate::poly::{Dense, PolyRing};

/// A factorization modulo a prime.
pub(super) struct Local {
    pub prime: Modulus,
    pub factors: Vec<Vec<u64>>,
    /// For each degree, whether every prime tried allows a factor of it.
    pub degrees: Vec<bool>,
}

impl Local {
    /// The prime with the fewest factors among a few, or nothing if their degrees prove `poly` irreducible.
    pub fn choose(poly: &Dense, fixed: Option<Modulus>, control: &Control) -> Result<Option<Self>> {
        let usual =
            small_primes().take_while(|_| fixed.is_none()).filter(|prime| poly.coefficients()[0].residue(prime) != 0);
        let (mut degrees, mut tried) = (vec![true; poly.degree() + 1], 0);
        let mut best: Option<(usize, Modulus, Vec<DegreeClass<Modulus>>)> = None;
        for prime in fixed.into_iter().chain(usual) {
            control.check()?;
            if !PrimePower::suits(&prime, poly, control)? {
                continue;
            }
            let ring = PolyRing::new(&prime, control);
            let classes = distinct_degree(ring, &ring.monic(poly.reduce(&prime)))?;
            let pattern: Vec<usize> =
                classes.iter().flat_map(|class| std::iter::repeat_n(class.degree, class.count())).collect();
            explain!(control, Image, "Modulo {}, the factors of {} have the degrees {}.", prime.value(), poly, pattern);
            degrees.iter_mut().zip(subset_sums(&pattern)).for_each(|(allowed, here)| *allowed &= here);
            if !degrees[1..poly.degree()].contains(&true) {
                explain!(
                    control, Proof, "{} is irreducible: no proper factor could have a degree that fits.", poly
                    => [Claim::irreducible(poly)]
                );
                return Ok(None);
            }
            if best.as_ref().is_none_or(|best| pattern.len() < best.0) {
                best = Some((pattern.len(), prime, classes));
            }
            tried += 1;
            if best.as_ref().is_some_and(|best| tried >= primes_worth_trying(best.0, poly.degree())) {
                break;
            }
        }
        let (_, prime, classes) = best.ok_or_else(unsuitable_prime)?;
        let factors = finite_field::split(PolyRing::new(&prime, control), classes)?;
        let signed = |factor: &Vec<u64>| Dense::from_residues(factor, &prime);
        let product = || Math::scaled_product(poly.leading(), &Vec::from_iter(factors.iter().map(signed)));
        explain!(
            control, Image, "Modulo {} it is {}.", prime.value(), product()
            => [Claim::equal(poly, &product()).modulo(&prime.value())]
        );
        Ok(Some(Self { prime, factors, degrees }))
    }
}

/// Another prime costs a modular factorization; fewer factors save lifting and, above all, lattice reduction.
fn primes_worth_trying(factors: usize, degree: usize) -> usize {
    if factors <= 3 || factors * factors < degree { 1 } else { 2 + factors.saturating_sub(8) / 16 }
}

/// For each total, whether some of `degrees` add up to it.
pub(in crate::factor) fn subset_sums(degrees: &[usize]) -> Vec<bool> {
    degrees.iter().fold(vec![true], |sums, &degree| {
        let mut grown = vec![false; degree];
        grown.extend_from_slice(&sums);
        grown.iter_mut().zip(sums).for_each(|(grown, old)| *grown |= old);
        grown
    })
}
