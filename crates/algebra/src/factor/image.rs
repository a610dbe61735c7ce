//! Univariate images, at a point and modulo a prime, as the papers' methods take them.

use hensel_arith::control::{Claim, Control, Explain, Math, Result, explain};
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

/// What all the methods that lift have in common.
pub(super) fn explain_images(control: &Control) {
    explain!(
        control,
        Idea,
        "The main variable is {}. Giving each other variable a number, at a point, leaves an image in one variable, which is easy to factor. A point suits if the image keeps its degree and has no repeated factor. Lifting then turns factors of the image into power series around the point. A true factor is a product of some of these lifts. A lift that is no true factor by itself is called extraneous.",
        Math::Main
    );
}

/// For a primitive polynomial whose image has no proper factor.
pub(super) fn explain_irreducible_image(poly: &Flat, image: &impl Explain, control: &Control) {
    explain!(control, Proof, "{} is irreducible: its image keeps the full degree and does not split, and any split of it would show there.", poly => [Claim::bounds(poly, image, 1), Claim::irreducible(poly)]);
}
