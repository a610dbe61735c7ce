//! The order in which the roots of one equation are listed. Scripts pick roots by their places, so it follows Maxima's
//! wherever that has a rule.

use std::cmp::Reverse;

use crate::arith::{Modulus, Rational, primes};
use crate::factor::Factors;
use crate::poly::Flat;
use crate::rational::MAIN;

fn rational_root(factor: &Flat) -> Option<Rational> {
    let is_linear = factor.occurring() == [MAIN] && factor.degree(MAIN) == 1;
    is_linear.then(|| Rational::new(-factor.coefficient_in(MAIN, 0).leading(), factor.leading().clone()))
}

/// Sorts the factors of a polynomial in the main variable: by multiplicity, and the root 0 last if there are several others.
pub(crate) fn sort_like_maxima(factors: &mut Factors) {
    factors.sort_by_cached_key(|(factor, power)| {
        let (degree, root) = (factor.degree(MAIN), rational_root(factor));
        (factor.len() == 1, *power, degree > 4, degree == 1, root, degree, Reverse(factor.clone()))
    });
    if matches!(&factors[..], [(other, _), (zero, _)] if zero.len() == 1 && other.degree(MAIN) == 1) {
        return factors.swap(0, 1);
    }
    let count = factors.iter().filter(|(factor, _)| factor.len() > 1).count();
    let [(first, own), (second, other)] = &factors[..count] else { return };
    if own != other || first.degree(MAIN) + second.degree(MAIN) > 2 {
        return;
    }
    let are_opposite =
        first.leading_in(MAIN) == second.leading_in(MAIN) && first.add(second).coefficient_in(MAIN, 0).is_zero();
    match rational_root(first).zip(rational_root(second)) {
        _ if are_opposite => {
            factors[..2].sort_by_key(|(factor, _)| Reverse(factor.coefficient_in(MAIN, 0).leading().clone()))
        }
        // Two fractions go by their residues modulo the first odd prime that tells them apart.
        Some((a, b)) => {
            let residue = |root: &Rational, prime: &Modulus| {
                let below = Some(root.denominator().residue(prime)).filter(|&below| below != 0)?;
                Some(prime.mul(root.numerator().residue(prime), prime.inverse(below)))
            };
            let order =
                |prime: Modulus| Some(residue(&a, &prime)?.cmp(&residue(&b, &prime)?)).filter(|own| own.is_ne());
            if primes::from(3).map(Modulus::new).find_map(order).is_some_and(|order| order.is_gt()) {
                factors.swap(0, 1);
            }
        }
        None => {}
    }
}
