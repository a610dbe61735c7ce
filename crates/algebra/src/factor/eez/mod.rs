//! Wang's algorithm of 1978, with the lifting that he named EEZ.

pub(crate) mod images;
pub(crate) mod leading;
mod lifting;
pub(crate) mod predetermine;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};
use images::{Image, Images};
use leading::Leading;
use lifting::{Outcome, lift};

use super::{Options, unsuitable_point};
use crate::poly::Flat;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let fixed = options.fixed_point(poly)?;
    let main = options.main_variable(poly)?.unwrap_or_else(|| main_variable(poly));
    let control = &control.nested(Math::Variable(main));
    super::image::explain_images(control);
    let leading = Leading::factor(poly, main, options, control)?;
    let mut images = Images::new(poly, main, &leading, control);
    loop {
        let mut image = match &fixed {
            Some(point) => images.at(point.clone())?.map_err(unsuitable_point)?,
            None => images.next_with_fewest_factors()?,
        };
        // The image keeps the full degree, so any split of `poly` would show in it.
        if let [whole] = &image.factors[..] {
            super::image::explain_irreducible_image(poly, whole, control);
            return Ok(vec![poly.clone()]);
        }
        // The variables that the last search over subsets still had at their values.
        let mut searched = None;
        loop {
            if image.factors.len() == 1 {
                return conclude(poly, vec![poly.clone()], (&image, searched), control);
            }
            let Some(start) = leading.distribute(poly, &image, control)? else { break };
            match lift(&start, &image.point, options, control)? {
                Outcome::Factors(factors) => return conclude(poly, factors, (&image, searched), control),
                Outcome::Groups { groups, pending } if groups.len() < image.factors.len() => {
                    image.merge(&groups, control)?;
                    searched = Some(pending);
                }
                Outcome::Groups { .. } => break,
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

/// Says why there can be no more factors than these.
fn conclude(
    poly: &Flat,
    factors: Vec<Flat>,
    (image, searched): (&Image, Option<Vec<(usize, Integer)>>),
    control: &Control,
) -> Result<Vec<Flat>> {
    let (count, primitive) =
        (factors.len(), || Math::product(&Vec::from_iter(factors.iter().cloned().map(Flat::primitive))));
    let claims = |point: &[(usize, Integer)]| {
        Ok([Claim::bounds(poly, &poly.evaluate(point, control)?, count), Claim::irreducible(&primitive())])
    };
    match searched {
        None => {
            explain!(control, Proof, "In {}, each factor is irreducible: the image has only {} factors, so the polynomial has no more.", primitive(), count => claims(&image.point.1)?)
        }
        Some(pending) if count == 1 => {
            explain!(control, Proof, "{} is irreducible, although its image splits: a factor would be a product of some of the lifts, and the search over subsets found none that divides.", poly => claims(&pending)?)
        }
        Some(pending) => {
            explain!(control, Proof, "In {}, each factor is irreducible: a smaller one would be a product of fewer lifts, and the search over subsets found none that divides.", primitive() => claims(&pending)?)
        }
    }
    Ok(factors)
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
