//! Proofs of irreducibility that need only a look at the terms.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::linalg::Echelon;
use hensel_arith::{Integer, Rational, Rationals};

use crate::factor::Options;
use crate::gcd::content;
use crate::poly::Flat;

/// Whether a stripped polynomial is certainly irreducible.
pub(super) fn is_evident(poly: &Flat, options: &Options, control: &Control) -> Result<bool> {
    if let Some(variable) = poly.degrees().iter().position(|&degree| degree == 1)
        && content(poly, variable, options.over(), &control.quiet())?.is_one()
    {
        explain!(
            control, Proof, "It is irreducible: it is linear in {}, and its coefficients in that share no factor.", Math::Variable(variable)
            => [Claim::irreducible(poly)]
        );
        return Ok(true);
    }
    let mut corners: Vec<usize> = super::model::corners(poly).into_iter().map(|(_, term)| term).collect();
    corners.sort_unstable();
    corners.dedup();
    for &apex in &corners {
        let offsets = |term: usize| {
            poly.exponents(term)
                .iter()
                .zip(poly.exponents(apex))
                .map(|(&a, &b)| Integer::from(i64::from(a) - i64::from(b)))
        };
        let common = Integer::gcd_of(&corners.iter().flat_map(|&corner| offsets(corner)).collect::<Vec<_>>());
        // The others lie in a plane that misses the apex if some linear form is 1 on all their offsets.
        let mut equations = Echelon::new(&Rationals, poly.variables() + 1);
        for term in (0..poly.len()).filter(|&term| term != apex && common.is_one()) {
            control.check()?;
            equations.insert(offsets(term).map(Rational::from).chain([Rational::ONE]).collect());
        }
        if common.is_one() && equations.kernel().iter().any(|solution| !solution[poly.variables()].is_zero()) {
            // Any summand of a pyramid is a smaller copy of it, whose corners could not all be lattice points (Gao).
            explain!(
                control, Proof, "It is irreducible: the exponents of a product span the sum of the shapes that those of its factors span, and these span a pyramid that is no such sum."
                => [Claim::irreducible(poly)]
            );
            return Ok(true);
        }
    }
    Ok(false)
}
