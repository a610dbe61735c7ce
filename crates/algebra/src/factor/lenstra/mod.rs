//! Lenstra's algorithm of 1983: a factor is the shortest multiple of a lifted modular factor.
//!
//! A short cut comes first: the point and the modulus start far below the bounds (4.2) and (4.3), and grow. Division
//! proves a factor, and an irreducible image of full degree proves that there is none. In two variables, the paper's own
//! loop takes over after a few rounds.

mod lattice;
mod proven;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Error, Math, Result, explain};
use lattice::Multiples;

use super::{Options, Point, image_at, local_factors, small_primes, univariate, unsuitable_point};
use crate::gcd::{content, split_contents};
use crate::poly::{Dense, Domain, Flat};

/// Reducing a lattice of a higher dimension than this takes too long to be of use.
const MOST_DIMENSIONS: usize = 120;
const SHORT_ROUNDS: usize = 4;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let (mut factors, mut pending) = (Vec::new(), vec![poly.clone()]);
    let mut options = options.clone();
    while let Some(poly) = pending.pop() {
        if let [variable] = poly.occurring()[..] {
            factors.extend(
                super::in_one_variable(&poly, variable, &options, control)?.into_iter().map(|(factor, _)| factor),
            );
            continue;
        }
        match find_factor(&poly, &options, control)? {
            Some(factor) => {
                // Another variable may be the main one next, so both parts must be primitive in all.
                for part in [poly.div(&factor, control)?.primitive(), factor] {
                    pending.extend(split_contents(part, options.over(), control)?);
                }
            }
            None => factors.push(poly),
        }
        options = options.without_choices();
    }
    Ok(factors)
}

fn find_factor(poly: &Flat, options: &Options, control: &Control) -> Result<Option<Flat>> {
    let (fixed, degrees, mut rng) = (options.fixed_point(poly)?, poly.degrees(), control.rng());
    // The dimension is the main degree times one more than each other degree, which is least for the least degree.
    let lowest = poly.occurring().into_iter().min_by_key(|&variable| degrees[variable]).unwrap_or(0);
    let main = options.main_variable(poly)?.unwrap_or(lowest);
    let control = &control.nested(Math::Variable(main));
    for round in 0.. {
        if poly.occurring().len() == 2 && (options.is_as_published || round == SHORT_ROUNDS) {
            return proven::find_factor(poly, main, options, control);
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
        explain!(
            control, Image, "At {} the image of {} is {}.", Math::point(point.1.iter().cloned()), poly, image
            => [Claim::equal(poly, &image).at(&point.1)]
        );
        if univariate::irreducibles(&image.primitive(), None, &control.quiet())?.len() == 1 {
            explain!(
                control,
                Proof,
                "Its primitive part is irreducible and of full degree, so the polynomial is irreducible too."
                => [Claim::irreducible(&image.primitive()), Claim::irreducible(poly)]
            );
            return Ok(None);
        }
        if let Some(factor) = search(poly, &point, &image, round, options, control)? {
            return Ok(Some(factor));
        }
        explain!(control, Point, "No short vector divides, so the point and the modulus grow.");
    }
    unreachable!("the rounds never end")
}

fn check_size(dimension: usize, bits: usize) -> Result<()> {
    if dimension <= MOST_DIMENSIONS {
        return Ok(());
    }
    Err(Error::Invalid(format!(
        "lenstra: the lattice would have dimension {dimension} and entries of at least {bits} bits; beyond \
        dimension {MOST_DIMENSIONS} that is hopeless"
    )))
}

/// Algorithm (4.1), at the precision of one round.
fn search(
    poly: &Flat,
    point: &Point,
    image: &Dense,
    round: usize,
    options: &Options,
    control: &Control,
) -> Result<Option<Flat>> {
    let (main, degree) = (point.0, image.degree());
    let prime = options.prime_for(image, small_primes(), control)?;
    let mut local = local_factors(image, &prime, control)?;
    let chosen = local.pop().expect("the image is not constant");
    let per_power =
        point.1.iter().fold(1usize, |count, (variable, _)| count.saturating_mul(poly.degree(*variable) as usize + 1));
    let dimension = per_power.saturating_mul(degree);
    let bits = ((poly.bits() + 12 + dimension.min(1 << 20) / 8) * degree / chosen.degree()) << round.min(20);
    check_size(dimension, bits)?;
    let cofactor = Dense::product(local.iter(), control)?.scale(image.leading());
    let multiples = Multiples::lift(poly, point, [&cofactor, &chosen], (&prime, bits), control)?;
    for main_degree in chosen.degree()..degree {
        for vector in multiples
            .short_vectors(main_degree, per_power, control)?
            .into_iter()
            .filter(|vector| vector.degree(main) > 0)
        {
            // The factor may come times a polynomial in the other variables.
            let candidate =
                vector.div(&content(&vector, main, options.over(), &control.quiet())?, control)?.primitive();
            if poly.div_exact(&candidate, control)?.is_some() {
                explain!(
                    control, Recombine, "The short vector {} gives the factor {}, which divides.", vector, candidate
                    => [Claim::divides(&candidate, poly)]
                );
                return Ok(Some(candidate));
            }
        }
    }
    Ok(None)
}
