//! Lenstra's algorithm of 1983: a factor is the shortest multiple of a lifted modular factor.
//!
//! A short cut comes first: the point and the modulus start far below the bounds (4.2) and (4.3), and grow. Division
//! proves a factor, and an irreducible image of full degree proves that there is none. The paper's own loop takes
//! over after a few rounds.

mod lattice;
mod proven;
mod shape;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Error, Math, Result, explain};
use lattice::{LocalFactor, Multiples};
use shape::Shape;

use super::image::{explain_images, explain_irreducible_image};
use super::{Options, Point, image_at, univariate, unsuitable_point};
use crate::gcd::{content, split_contents};
use crate::poly::{Dense, Domain, Flat};

/// Reducing a lattice of a higher dimension than this takes too long to be of use.
const MOST_DIMENSIONS: usize = 120;
/// Past this dimension, the short cut leaves out the monomials that the factor seems not to have.
const MOST_WHOLE_DIMENSIONS: usize = 40;
const SHORT_ROUNDS: usize = 4;
/// The factor is among the first of the reduced vectors, if it is there at all.
const VECTORS_TRIED: usize = 3;

enum Verdict {
    /// It may be the whole polynomial.
    Irreducible {
        factor: Flat,
    },
    Divisor(Flat),
}

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let (mut factors, mut pending, mut options) = (Vec::new(), vec![poly.clone()], options.clone());
    while let Some(poly) = pending.pop() {
        if let [variable] = poly.occurring()[..] {
            factors.extend(
                super::in_one_variable(&poly, variable, &options, control)?.into_iter().map(|(factor, _)| factor),
            );
            continue;
        }
        let parts = match find_factor(&poly, &options, control)? {
            Verdict::Irreducible { factor } => {
                let rest = poly.div(&factor, control)?;
                factors.push(factor);
                vec![rest]
            }
            Verdict::Divisor(divisor) => vec![poly.div(&divisor, control)?, divisor],
        };
        // Another variable may be the main one next, so the parts must be primitive in all.
        for part in parts {
            pending.extend(split_contents(part.primitive(), options.over(), control)?);
        }
        options = options.without_choices();
    }
    Ok(factors)
}

fn find_factor(poly: &Flat, options: &Options, control: &Control) -> Result<Verdict> {
    let (fixed, degrees, mut rng) = (options.fixed_point(poly)?, poly.degrees(), control.rng());
    // The dimension is the main degree times one more than each other degree, which is least for the least degree.
    let lowest = poly.occurring().into_iter().min_by_key(|&variable| degrees[variable]).unwrap_or(0);
    let main = options.main_variable(poly)?.unwrap_or(lowest);
    let control = &control.nested(Math::Variable(main));
    explain_images(control);
    for round in 0.. {
        if round == if options.is_as_published { 0 } else { SHORT_ROUNDS } {
            let options = &if round == 0 { options.clone() } else { options.without_choices() };
            if let Some(verdict) = proven::find_factor(poly, main, options, control)? {
                return Ok(verdict);
            }
            if options.is_as_published {
                options
                    .decline("would need too large a lattice for the paper's bounds here, so it takes the short cut");
            }
        }
        let size = Integer::ONE << ((poly.bits() / 2 + 4) << round.min(20));
        let others = poly.occurring().into_iter().filter(|&variable| variable != main);
        let given = fixed.clone().filter(|_| round == 0);
        let point = given.clone().unwrap_or_else(|| {
            (main, others.map(|variable| (variable, &size + size.random_below(&mut rng))).collect())
        });
        let image = match image_at(poly, &point, &Domain::Integers, control)? {
            Ok(image) => image,
            Err(reason) if given.is_some() => return Err(unsuitable_point(reason)),
            Err(_) => continue,
        };
        explain_image(poly, &point, &image, control);
        let parts = univariate::irreducibles(&image.primitive(), None, &control.quiet())?;
        if parts.len() == 1 {
            explain_irreducible_image(poly, &image, control);
            return Ok(Verdict::Irreducible { factor: poly.clone() });
        }
        let smallest = parts.iter().min_by_key(|part| part.degree()).expect("the image is not constant");
        explain!(control, Image, "Its smallest factor is {}, so a true factor of degree {} is sought.", smallest, smallest.degree() => [Claim::divides(smallest, &image)]);
        let local = LocalFactor::choose(&image, smallest, options, control)?;
        for shape in shapes(poly, main, (smallest.degree(), &size), control)? {
            let shape =
                shape.filter(|shape| shape.dimension(smallest.degree()) <= MOST_DIMENSIONS).ok_or_else(hopeless)?;
            if let Some(divisor) = search(poly, &point, (&local, round), (&shape, smallest.degree()), options, control)?
            {
                return Ok(Verdict::Divisor(divisor));
            }
        }
        explain!(control, Point, "No short row divides, so the point and the modulus grow.");
    }
    unreachable!("the rounds never end")
}

fn explain_image(poly: &Flat, point: &Point, image: &Dense, control: &Control) {
    explain!(control, Image, "At {} the image of {} is {}.", Math::point(point.1.iter().cloned()), poly, image => [Claim::equal(poly, image).at(&point.1)]);
}

fn hopeless() -> Error {
    Error::Invalid(format!(
        "lenstra: even the least lattice that could hold a factor has a dimension beyond {MOST_DIMENSIONS}, which is hopeless"
    ))
}

/// The paper's shape, or smaller ones if that would be slow.
fn shapes(
    poly: &Flat,
    main: usize,
    (degree, size): (usize, &Integer),
    control: &Control,
) -> Result<Vec<Option<Shape>>> {
    if let Some(whole) = Shape::whole(poly, main).filter(|shape| shape.dimension(degree) <= MOST_WHOLE_DIMENSIONS) {
        return Ok(vec![Some(whole)]);
    }
    explain!(
        control,
        Reduce,
        "The paper's lattice would be large, so images on lines suggest lower degrees in the other variables."
    );
    Shape::guesses(poly, main, size, control)
}

/// One lattice of Algorithm (4.1), at the precision of one round.
fn search(
    poly: &Flat,
    point: &Point,
    (local, round): (&LocalFactor, usize),
    (shape, degree): (&Shape, usize),
    options: &Options,
    control: &Control,
) -> Result<Option<Flat>> {
    let (main, dimension) = (point.0, shape.dimension(degree));
    let bits = ((poly.bits() + 6 + dimension / 8) * (degree + 1) / local.factor.degree()) << round.min(20);
    let mut multiples = Multiples::lift(poly, point, (local, bits), shape, control)?;
    for vector in
        multiples.short_vectors(dimension, false)?.take(VECTORS_TRIED).filter(|vector| vector.degree(main) > 0)
    {
        // The factor may come times a polynomial in the other variables.
        let candidate = vector.div(&content(&vector, main, options.over(), &control.quiet())?, control)?.primitive();
        if poly.div_exact(&candidate, control)?.is_some() {
            explain!(control, Recombine, "The short row {} gives the factor {}, which divides.", vector, candidate => [Claim::divides(&candidate, poly)]);
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
