//! Factoring in one variable over the integers.

pub(super) mod cyclotomic;
mod local;
mod special;
mod traces;
mod van_hoeij;
mod zassenhaus;

use hensel_arith::control::{Claim, Control, Math, Result, explain, thresholds};
use hensel_arith::{Modulus, factor_word};
use local::Local;
pub(super) use local::subset_sums;
pub(super) use traces::{Column, Traces, bounds as trace_bounds};
pub(super) use van_hoeij::Knapsack;
pub(super) use zassenhaus::combine_subsets;

use crate::gcd::square_free_dense;
use crate::lift::FactorTree;
use crate::poly::Dense;

/// The irreducible factors of a primitive polynomial with a positive leading coefficient, with multiplicities.
/// A given `prime` is used for the modular factorization.
pub(super) fn factor(poly: &Dense, prime: Option<Modulus>, control: &Control) -> Result<Vec<(Dense, usize)>> {
    if let Some(factors) = cyclotomic::factor(poly, control)? {
        return Ok(factors);
    }
    let mut factors = Vec::new();
    for (part, multiplicity) in square_free_dense(poly, control)? {
        if multiplicity > 1 {
            explain!(
                control, Reduce, "The square-free part of multiplicity {} is {}.", multiplicity, part
                => [Claim::divides(&Math::product(&vec![part.clone(); multiplicity]), poly)]
            );
        }
        factors.extend(irreducibles(&part, prime, control)?.into_iter().map(|factor| (factor, multiplicity)));
    }
    Ok(factors)
}

/// [`factor`] for a polynomial that is also square-free.
pub(super) fn irreducibles(poly: &Dense, prime: Option<Modulus>, control: &Control) -> Result<Vec<Dense>> {
    if poly.degree() > 1 && poly.coefficients()[0].is_zero() {
        let mut factors = irreducibles(&Dense::new(poly.coefficients()[1..].to_vec()), prime, control)?;
        factors.push(Dense::new(vec![0.into(), 1.into()]));
        return Ok(factors);
    }
    if let Some(factors) = by_form(poly, control)? {
        return Ok(factors);
    }
    let stride = poly.stride();
    if stride == 1 || prime.is_some() {
        return by_lifting(poly, prime, control);
    }
    explain!(control, Reduce, "It is a polynomial in ${}^{}$: {}.", Math::Main, stride, poly.deflate(stride));
    let mut factors = irreducibles(&poly.deflate(stride), None, control)?;
    for (step, count) in factor_word(stride).into_iter().rev() {
        for _ in 0..count {
            factors = factors.iter().map(|factor| inflate(factor, step, control)).collect::<Result<Vec<_>>>()?.concat();
        }
    }
    Ok(factors)
}

/// [`irreducibles`], if the polynomial is linear, quadratic, of Eisenstein's form or a product of cyclotomic ones.
pub(super) fn by_form(poly: &Dense, control: &Control) -> Result<Option<Vec<Dense>>> {
    match special::factor(poly, control) {
        None => Ok(cyclotomic::factor(poly, control)?.map(|all| all.into_iter().map(|(factor, _)| factor).collect())),
        found => Ok(found),
    }
}

/// The factors of an irreducible polynomial at `x^prime`.
fn inflate(poly: &Dense, prime: usize, control: &Control) -> Result<Vec<Dense>> {
    let inflated = poly.inflate(prime);
    if special::has_no_root_of_root(poly, prime, control)? {
        explain!(
            control,
            Proof,
            "{} is irreducible by Capelli's theorem: no root of {} is a power by {}.",
            inflated, poly, prime
            => [Claim::irreducible(&inflated)]
        );
        return Ok(vec![inflated]);
    }
    special::factor(&inflated, control).map_or_else(|| by_lifting(&inflated, None, control), Ok)
}

/// Factors modulo a prime, lifts, and recombines.
fn by_lifting(poly: &Dense, prime: Option<Modulus>, control: &Control) -> Result<Vec<Dense>> {
    let Some(local) = Local::choose(poly, prime, control)? else { return Ok(vec![poly.clone()]) };
    let base = FactorTree::base(&local.prime, poly.degree());
    let mut tree = FactorTree::new(poly, &local.factors, &local.prime, &base, control)?;
    let are_many = local.factors.len() > thresholds::SUBSET_FACTORS.get();
    let by_lattice = match are_many && poly.coefficients()[0].residue(&local.prime) != 0 {
        true => van_hoeij::recombine(poly, &mut tree, &base, control)?,
        false => None,
    };
    by_lattice.map_or_else(|| zassenhaus::recombine(poly, &mut tree, &local.degrees, control), Ok)
}
