//! Sparse Hensel lifting from bivariate images (after Monagan and Tuncer, and Chen and Monagan).
//!
//! A [`Grading`] makes every factor's leading coefficient a single term. The polynomial is factored at one small
//! integer point; modulo a large prime, [`walk`] carries those factors to a random point, and [`stages`] recovers
//! them one variable at a time. The largest factor is never interpolated: the division that yields it is the check.

mod stages;
mod walk;

use super::{Options, univariate};
use crate::arith::{Crt, Integer, Modulus, primes};
use crate::control::{Control, Math, Result, Rng, explain};
use crate::lift::Frame;
use crate::poly::interpolate::Terms;
use crate::poly::{Dense, Flat, Graded, Grading, PolyRing};
use walk::Walk;

/// Each failed attempt widens the range of the point.
const ATTEMPTS: usize = 10;

pub(super) enum Outcome {
    Factors(Vec<Flat>),
    /// The polynomial is almost surely not square-free.
    Repeated,
    Unlucky,
}

/// Factors a stripped polynomial in several variables.
pub(super) fn split(poly: &Flat, grading: &Grading, options: &Options, control: &Control) -> Result<Outcome> {
    grading.explain(control);
    let others = grading.others(&poly.degrees());
    let graded = grading.apply(poly, &others, control)?;
    let problem = Problem { poly, grading, others, graded, options, control: &control.nested(grading.variable()) };
    let mut rng = control.rng();
    let usable = primes::large().filter(|prime| problem.graded.leading().residue(prime) != 0);
    for (attempt, prime) in usable.take(ATTEMPTS).enumerate() {
        let point = problem.draw_point(attempt, &mut rng);
        let image = problem.image(&point)?;
        let shown = || Math::point(problem.others.iter().copied().zip(point.iter().copied()));
        let ring = PolyRing::new(&prime, control);
        if image.coefficients()[0].is_zero() || !ring.is_square_free(&image.reduce(&prime))? {
            explain!(control, Point, "{} is rejected: the image has a repeated root, or the root 0.", shown());
            if !ring.is_square_free(&problem.graded.image(&prime, &prime.random_units(point.len(), &mut rng)))? {
                return Ok(Outcome::Repeated);
            }
            continue;
        }
        explain!(problem.control, Image, "At {} the image is {}.", shown(), image);
        if let Some(factors) = problem.attempt(&point, &image, &prime)? {
            return Ok(Outcome::Factors(factors));
        }
        explain!(control, Point, "{} was unlucky.", shown());
    }
    Ok(Outcome::Unlucky)
}

struct Problem<'a> {
    poly: &'a Flat,
    grading: &'a Grading,
    others: Vec<usize>,
    graded: Graded<'a>,
    options: &'a Options,
    control: &'a Control,
}

impl Problem<'_> {
    /// Values other than zero, as large as they can be without making the image's coefficients much longer.
    fn draw_point(&self, attempt: usize, rng: &mut Rng) -> Vec<i64> {
        let degrees: usize = self.graded.degrees.iter().map(|&degree| degree as usize).sum();
        let range = (1i64 << (48 / degrees).min(8)).max(self.others.len() as i64 + 2) << (2 * attempt);
        self.others.iter().map(|_| rng.i64(1..=range) * if rng.bool() { 1 } else { -1 }).collect()
    }

    /// The exact image, from its residues.
    fn image(&self, point: &[i64]) -> Result<Dense> {
        let mut sizes: Vec<f64> = self.graded.coefficients.iter().map(|c| c.bits() as f64).collect();
        for (column, value) in self.graded.columns.iter().zip(point) {
            let bits = (value.abs() as f64).log2();
            sizes.iter_mut().zip(column).for_each(|(size, &exponent)| *size += f64::from(exponent) * bits);
        }
        let bits = sizes.iter().copied().fold(0.0, f64::max) as usize + sizes.len().ilog2() as usize + 5;
        let primes: Vec<Modulus> = primes::large().take(bits.div_ceil(48)).collect();
        let rows = self.control.map(primes.len() * sizes.len() * point.len(), &primes, |prime| {
            self.control.check()?;
            Ok(self.graded.image(prime, &point.iter().map(|&value| prime.reduce_signed(value)).collect::<Vec<_>>()))
        })?;
        Ok(Dense::new(Crt::new(primes).integers(rows)))
    }

    /// Each of `images` lies within one irreducible factor of the polynomial, and merging keeps that true.
    /// So if as many factors are found as there are images, they are irreducible.
    fn attempt(&self, point: &[i64], image: &Dense, prime: &Modulus) -> Result<Option<Vec<Flat>>> {
        let control = self.control;
        let mut images = univariate::irreducibles(&image.primitive(), self.options.prime, &control.nested(Math::Main))?;
        explain!(control, Image, "Its factors are {}.", Math::product(&images));
        while images.len() > 1 {
            let frame = Frame::new(prime, image.degree(), control)?;
            let classes = match Walk::start(&self.graded, &frame, point, &images).run()? {
                walk::End::Arrived(walk) => return self.recover(walk, point, &images, &image.content()),
                walk::End::Unlucky => return Ok(None),
                walk::End::Extraneous => Walk::start(&self.graded, &frame, point, &images).classes()?,
            };
            if classes.len() == images.len() {
                return Ok(None);
            }
            let merge = |class: &Vec<usize>| Dense::product(class.iter().map(|&i| &images[i]), control);
            images = classes.iter().map(merge).collect::<Result<_>>()?;
            explain!(
                control,
                Recombine,
                "Some lifts are no polynomials. Linear relations among them leave {}.",
                Math::product(&images)
            );
        }
        explain!(
            control,
            Proof,
            "{} is irreducible: any split of it would show in that image of full degree.",
            self.poly
        );
        Ok(Some(vec![self.poly.clone()]))
    }

    /// Interpolates all factors but one, modulo as many primes as their coefficients need.
    fn recover(&self, walk: Walk, point: &[i64], images: &[Dense], content: &Integer) -> Result<Option<Vec<Flat>>> {
        let (control, leading, first) = (self.control, self.graded.leading(), *walk.modulus());
        // A multiple of each factor's leading integer, since that divides both numbers.
        let scales: Vec<Integer> = images.iter().map(|image| leading.gcd(&(image.leading() * content))).collect();
        let omitted = walk.largest();
        let Some(terms) = stages::interpolate(walk, omitted, &scales, &self.others)? else { return Ok(None) };
        let residues = |prime: &Modulus| {
            explain!(control, Interpolate, "The coefficients need another prime, {}.", prime.value());
            let quiet = control.quiet();
            let frame = Frame::new(prime, self.graded.degree(), &quiet)?;
            let walk::End::Arrived(walk) = Walk::start(&self.graded, &frame, point, images).run()? else {
                return Ok(None);
            };
            Ok(stages::interpolate(walk, omitted, &scales, &self.others)?.and_then(|image| image.residues_like(&terms)))
        };
        let lengths = images.iter().enumerate().filter(|(i, _)| *i != omitted).map(|(_, image)| image.degree() + 1);
        let divide = |values: &[Integer]| self.divide_out(&terms, lengths.clone(), values);
        terms.lift(&first, (leading, self.poly.factor_bits()), residues, divide)
    }

    fn divide_out(
        &self,
        terms: &Terms,
        lengths: impl Iterator<Item = usize>,
        values: &[Integer],
    ) -> Result<Option<Vec<Flat>>> {
        let (mut factors, mut start) = (Vec::new(), 0);
        for len in lengths {
            factors.push(self.grading.restore(&self.others, terms, start..start + len, values));
            start += len;
        }
        let mut rest = None;
        for factor in &factors {
            let Some(quotient) = rest.as_ref().unwrap_or(self.poly).div_exact(factor, self.control)? else {
                return Ok(None);
            };
            rest = Some(quotient);
        }
        factors.extend(rest);
        if factors.iter().any(Flat::is_constant) {
            return Ok(None);
        }
        explain!(self.control, Proof, "Division confirms {}.", Math::product(&factors));
        explain!(
            self.control,
            Proof,
            "Each is irreducible, since the image allows no more than {} factors.",
            factors.len()
        );
        Ok(Some(factors))
    }
}
