//! Differences of powers, in which so many terms cancel that the search would not find the factors.

use hensel_arith::control::{Control, Result};
use hensel_arith::primes;
use itertools::Itertools;

use crate::factor::{Options, polynomial_root};
use crate::poly::Flat;

/// The proper factor `A - B`, if `poly` is `A^k - B^k`, where `A` and `B` share no variable.
pub(super) fn difference_of_powers(poly: &Flat, options: &Options, control: &Control) -> Result<Option<Flat>> {
    // The variables that terms link to those of the first term.
    let mut linked: Vec<bool> = poly.exponents(0).iter().map(|&exponent| exponent > 0).collect();
    let touches = |linked: &[bool], exponents: &[u32]| {
        linked.iter().zip(exponents).any(|(&linked, &exponent)| linked && exponent > 0)
    };
    let brings_more = |linked: &[bool], exponents: &[u32]| {
        linked.iter().zip(exponents).any(|(&linked, &exponent)| !linked && exponent > 0)
    };
    while let Some((exponents, _)) =
        poly.terms().find(|(exponents, _)| touches(&linked, exponents) && brings_more(&linked, exponents))
    {
        linked.iter_mut().zip(exponents).for_each(|(linked, &exponent)| *linked |= exponent > 0);
    }
    // A constant term may belong to either side.
    let sides = [false, true].map(|has_constant| {
        poly.filter(|exponents| touches(&linked, exponents) || has_constant && exponents.iter().all(|&e| e == 0))
    });
    for first in sides.iter().dedup() {
        let (second, degree) = (first.sub(poly), first.total_degree() as u64);
        for exponent in primes::from(2)
            .take_while(|&prime| prime <= degree && !second.is_zero())
            .filter(|&prime| degree.is_multiple_of(prime))
        {
            let root_of = |part: &Flat| polynomial_root(part.clone(), exponent as usize, options, control);
            if let (Some(a), Some(b)) = (root_of(first)?, root_of(&second)?) {
                return Ok(Some(a.sub(&b)));
            }
        }
    }
    completed_square(poly, options, control)
}

/// The factor `A - B` of `A^2 - B^2`, where `A` has two terms whose squares are the ends of `poly`, as in `x^4 + 4*y^4`.
fn completed_square(poly: &Flat, options: &Options, control: &Control) -> Result<Option<Flat>> {
    let end = |term: usize| {
        polynomial_root(Flat::monomial(poly.exponents(term), poly.coefficients()[term].clone()), 2, options, control)
    };
    let (2..=3, Some(first), Some(last)) = (poly.len(), end(0)?, end(poly.len() - 1)?) else { return Ok(None) };
    for sum in [first.add(&last), first.sub(&last)] {
        let excess = sum.mul(&sum, control)?.sub(poly);
        if excess.len() == 1
            && let Some(part) = polynomial_root(excess, 2, options, control)?
        {
            return Ok(Some(sum.sub(&part)));
        }
    }
    Ok(None)
}
