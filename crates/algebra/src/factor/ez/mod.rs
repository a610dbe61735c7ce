//! Wang and Rothschild's algorithm of 1975.

mod image;
mod special;

use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::true_factors::{choose_point, lift_and_combine, main_variable};
use super::{Options, small_primes, univariate};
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
    super::image::explain_images(control);
    let (point, image) = choose_point(poly, main, options, control)?.expect("the integers have points without end");
    explain!(
        control, Image, "At {} the image is {}.", Math::point(point.1.iter().cloned()), image
        => [Claim::equal(poly, &image).at(&point.1)]
    );
    let prime = options.prime_for(&image, small_primes(), control)?;
    let images = image::factor(&image.primitive(), &prime, &options.bound, &control.nested(Math::Main))?;
    if images.len() == 1 {
        super::image::explain_irreducible_image(poly, &image, control);
        return Ok(vec![poly.clone()]);
    }
    lift_and_combine(poly, &point, (&images, &prime), options, control)
}

/// Sections 5 to 7, for a primitive, square-free polynomial in one variable.
pub(super) fn split_univariate(
    poly: &Flat,
    variable: usize,
    options: &Options,
    control: &Control,
) -> Result<Vec<Flat>> {
    let (dense, control) = (poly.to_dense(variable).primitive(), &control.nested(Math::Variable(variable)));
    let factors = match univariate::by_form(&dense, control)? {
        Some(factors) => factors,
        None => image::factor(&dense, &options.prime_for(&dense, small_primes(), control)?, &options.bound, control)?,
    };
    Ok(factors.iter().map(|factor| Flat::from_dense(poly.variables(), variable, factor)).collect())
}
