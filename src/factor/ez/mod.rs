//! Wang and Rothschild's algorithm of 1975.

mod image;
mod special;

use super::true_factors::{choose_point, lift_and_combine, main_variable};
use super::{Options, small_primes};
use crate::control::{Control, Math, Result, explain};
use crate::poly::Flat;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    if options.point.is_empty()
        && let Some(factors) = special::split(poly, options, control)?
    {
        return Ok(factors);
    }
    let main = main_variable(poly, options)?;
    let control = &control.nested(Math::Variable(main));
    let (point, image) = choose_point(poly, main, options, control)?;
    explain!(control, Image, "At {} the image is {}.", Math::point(point.1.iter().cloned()), image);
    let prime = options.prime_for(&image, small_primes(), control)?;
    let images = image::factor(&image.primitive(), &prime, &options.bound, &control.nested(Math::Main))?;
    if images.len() == 1 {
        explain!(control, Proof, "{} is irreducible: any split of it would show in that image.", poly);
        return Ok(vec![poly.clone()]);
    }
    lift_and_combine(poly, &point, (&images, &prime), options, control)
}
