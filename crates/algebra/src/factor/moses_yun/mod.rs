//! Sasaki and Inaba's method: a factor from one Hensel factor and its Moses-Yun polynomials.
//!
//! If the Hensel factor divides `G`, then the coefficients of `G` weigh its Moses-Yun polynomials to zero: a linear
//! system. With three or more variables its entries are polynomials (Section 3.1), and it is far quicker to factor a
//! bivariate image and lift that (Section 3.2).

mod entries;
mod lift;
mod quotients;
mod search;
mod series;
mod story;

use entries::Entries;
use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{BigModulus, Rationals};
use quotients::Quotients;
use search::{Search, unknowns};

use super::true_factors::{choose_point, lift_and_combine, main_variable};
use super::{Method, Options, Point, dense_factors, small_primes, univariate};
use crate::poly::{Dense, Flat};

/// Past these, a system in polynomials or in numbers takes too long to be of use.
const MOST_POLYNOMIAL_UNKNOWNS: usize = 24;
const MOST_NUMERIC_UNKNOWNS: usize = 600;
const TOO_MANY: &str = "would have too many unknowns here, so auto takes its place";

const NO_POINT: &str = "finds no point with a square-free image in this field, so auto takes its place";

/// Splits a primitive, square-free polynomial into irreducible factors, monic ones modulo a prime. What the method cannot
/// serve goes to `auto`.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let (main, prime, is_bivariate) =
        (main_variable(poly, options)?, options.domain.prime(), poly.occurring().len() == 2);
    let fits = unknowns(poly, main) <= if is_bivariate { MOST_NUMERIC_UNKNOWNS } else { MOST_POLYNOMIAL_UNKNOWNS };
    if prime.is_some() && !fits {
        return hand_over(poly, TOO_MANY, options, control);
    }
    let control = &control.nested(Math::Variable(main));
    super::image::explain_images(control);
    let Some((point, image)) = choose_point(poly, main, options, control)? else {
        return hand_over(poly, NO_POINT, options, control);
    };
    let (scale, images) = match prime {
        Some(_) => (
            image.leading().clone(),
            dense_factors(&image, options, &control.quiet())?.into_iter().map(|(factor, _)| factor).collect(),
        ),
        None => (image.content(), univariate::irreducibles(&image.primitive(), None, &control.quiet())?),
    };
    explain!(
        control,
        Image,
        "At {} the image is {}.",
        Math::point(point.1.iter().cloned()), Math::scaled_product(&scale, &images)
        => [
            Claim::equal(poly, &Math::scaled_product(&scale, &images)).at(&point.1),
            Claim::irreducible(&Math::product(&images)),
        ]
    );
    if let Some(prime) = prime.filter(|_| is_bivariate) {
        return split_at_point(&BigModulus::new(prime.clone()), poly, &point, images, options, control);
    }
    if prime.is_some() || options.is_as_published && !is_bivariate {
        if fits {
            return split_at_point(
                &Quotients::new(poly.variables(), options.over()),
                poly,
                &point,
                images,
                options,
                control,
            );
        }
        options.decline("would have too many unknown polynomials here, so it starts from an image in two variables");
    }
    from_two_variables(poly, point, (&image, images), options, control)
}

/// Section 3.2, over the integers. `images` are the factors of the image at the point.
fn from_two_variables(
    poly: &Flat,
    point: Point,
    (image, images): (&Dense, Vec<Dense>),
    options: &Options,
    control: &Control,
) -> Result<Vec<Flat>> {
    let (main, (kept, others)) = (point.0, point.1.split_at(1));
    let bivariate = poly.evaluate(others, control)?.translate(kept, control)?;
    if images.len() > 1 && unknowns(&bivariate, main) > MOST_NUMERIC_UNKNOWNS {
        return hand_over(poly, TOO_MANY, options, control);
    }
    if bivariate != *poly {
        explain!(
            control,
            Point,
            "In two variables, and with the second standing for its distance from the point, it is {}.",
            bivariate
        );
    }
    let search = Search { field: &Rationals, main, minors: vec![kept[0].0], options, control };
    let factors = search.factor(bivariate, images)?;
    if others.is_empty() {
        return factors.iter().map(|factor| factor.translate_back(kept, control)).collect();
    }
    if factors.len() == 1 {
        super::image::explain_irreducible_image(poly, &factors[0], control);
        return Ok(vec![poly.clone()]);
    }
    let images: Vec<Dense> =
        factors.iter().map(|factor| factor.coefficient_in(kept[0].0, 0).to_dense(main).primitive()).collect();
    lift_and_combine(poly, &point, (&images, &options.prime_for(image, small_primes(), control)?), options, control)
}

fn hand_over(poly: &Flat, reason: &'static str, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    options.decline(reason);
    let found = super::factor(poly.clone(), &Options { method: Method::Auto, ..options.without_choices() }, control)?;
    Ok(found.factors.into_iter().map(|(factor, _)| factor).collect())
}

/// Section 3.1 in all the variables. `images` are the factors at the point.
fn split_at_point(
    field: &impl Entries,
    poly: &Flat,
    (main, values): &Point,
    images: Vec<Dense>,
    options: &Options,
    control: &Control,
) -> Result<Vec<Flat>> {
    let domain = &options.domain;
    let moved = domain.reduce(poly.translate(values, control)?, control)?;
    if moved != *poly {
        explain!(control, Point, "With each variable standing for its distance from the point, it is {}.", moved);
    }
    let search = Search { field, main: *main, minors: values.iter().map(|value| value.0).collect(), options, control };
    let move_back =
        |factor: &Flat| domain.primitive(domain.reduce(factor.translate_back(values, control)?, control)?, control);
    search.factor(moved, images)?.iter().map(move_back).collect()
}
