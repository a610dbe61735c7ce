//! Wang's algorithm of 1978, with the lifting that he named EEZ.

pub(crate) mod images;
pub(crate) mod leading;
mod lifting;
pub(crate) mod predetermine;

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use images::Images;
use leading::Leading;
use lifting::{Outcome, lift};

use super::{Options, unsuitable_point};
use crate::poly::Flat;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let fixed = options.fixed_point(poly)?;
    let main = options.main_variable(poly)?.unwrap_or_else(|| main_variable(poly));
    let control = &control.nested(Math::Variable(main));
    let leading = Leading::factor(poly, main, options, control)?;
    let mut images = Images::new(poly, main, &leading, control);
    loop {
        let mut image = match &fixed {
            Some(point) => images.at(point.clone())?.map_err(unsuitable_point)?,
            None => images.next_with_fewest_factors()?,
        };
        loop {
            // The image keeps the full degree, so any split of `poly` would show in it.
            if image.factors.len() == 1 {
                explain!(
                    control, Proof, "{} is irreducible: any split of it would show in that image.", poly
                    => [Claim::irreducible(poly)]
                );
                return Ok(vec![poly.clone()]);
            }
            let Some(start) = leading.distribute(poly, &image, control)? else { break };
            match lift(&start, &image.point, options, control)? {
                Outcome::Factors(factors) => {
                    explain!(
                        control,
                        Proof,
                        "Without its integer content, each factor is irreducible, since the image allows no more than {}.",
                        factors.len()
                        => [
                            Claim::irreducible(&Math::product(&Vec::from_iter(factors.iter().cloned().map(Flat::primitive)))),
                        ]
                    );
                    return Ok(factors);
                }
                Outcome::Groups(groups) if groups.len() < image.factors.len() => image.merge(&groups, control)?,
                Outcome::Groups(_) => break,
            }
        }
        if fixed.is_some() {
            return Err(unsuitable_point(
                "the leading coefficient cannot be distributed there: some factor of it has no prime of its own, \
                or some factor of the image is extraneous",
            ));
        }
    }
}

/// A high degree spreads the terms over many coefficients, so that more of them can be predetermined.
fn main_variable(poly: &Flat) -> usize {
    /// Beyond this, factoring the images costs more than the spreading saves.
    const MODERATE_DEGREE: u32 = 40;
    let degrees = poly.degrees();
    let cost = |&variable: &usize| match degrees[variable] {
        1 => 0,
        degree @ ..=MODERATE_DEGREE => 1 + MODERATE_DEGREE - degree,
        degree => degree,
    };
    poly.occurring().into_iter().min_by_key(cost).unwrap_or(0)
}
