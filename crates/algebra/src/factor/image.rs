//! Univariate images, at a point and modulo a prime, as the papers' methods take them.

use hensel_arith::control::{Control, Result};
use hensel_arith::{Arrange, Integer, Modulus, in_field, primes};

use super::finite_field;
use crate::gcd::square_free_dense;
use crate::poly::{Dense, Domain, Flat, PolyRing};

/// A main variable, with values for the others.
pub(super) type Point = (usize, Vec<(usize, Integer)>);

/// The odd primes, ascending.
pub(super) fn small_primes() -> impl Iterator<Item = Modulus> {
    primes::from(3).map(Modulus::new)
}

/// The monic factors modulo a prime that suits `poly`, by rising degree, with symmetric coefficients.
pub(super) fn local_factors(poly: &Dense, prime: &Modulus, control: &Control) -> Result<Vec<Dense>> {
    let mut factors = finite_field::factor(PolyRing::new(prime, control), &poly.reduce(prime))?;
    factors.arrange_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    Ok(factors.iter().map(|(factor, _)| Dense::from_residues(factor, prime)).collect())
}

/// The univariate image at a point, or why it cannot be lifted.
pub(super) fn image_at(
    poly: &Flat,
    (main, values): &Point,
    domain: &Domain,
    control: &Control,
) -> Result<Result<Dense, &'static str>> {
    let image = domain.reduce(poly.evaluate(values, control)?, control)?.to_dense(*main);
    if image.degree() < poly.degree(*main) as usize {
        return Ok(Err("the leading coefficient vanishes there"));
    }
    let is_square_free = match domain {
        Domain::Finite(base) => in_field!(base.base(), |field| {
            let ring = PolyRing::new(field, control);
            ring.is_square_free(&ring.reduce(image.coefficients()))?
        }),
        _ => square_free_dense(&image.primitive(), control)?.iter().all(|(_, power)| *power == 1),
    };
    Ok(if is_square_free { Ok(image) } else { Err("the image has a repeated factor") })
}
