//! Sparse Hensel lifting from bivariate images (after Monagan and Tuncer, and Chen and Monagan).
//!
//! A [`Grading`] makes every factor's leading coefficient a single term. The polynomial is factored at one point, in
//! [`start`]; in a large field, [`walk`] learns the factors' degrees, and [`stages`] recovers them one variable at a
//! time. The largest factor is never interpolated: the division that yields it is the check.

mod number_field;
mod stages;
mod start;
mod walk;

use std::ops::Range;

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Field, GrowingCrt, Integer, running_totals};
use itertools::Itertools;
pub(super) use number_field::split_over_field;
use start::{Exact, Start};
use walk::{End, Walk};

use super::Options;
use crate::lift::Frame;
use crate::poly::{Dense, Domain, Flat, Graded, Grading, Images, Job, Needs, PolyRing};

const ATTEMPTS: usize = 10;

pub(super) enum Outcome {
    Factors(Vec<Flat>),
    /// Almost surely every image has a repeated root.
    Repeated,
    Unlucky,
}

/// Factors a stripped polynomial in several variables.
pub(super) fn split(poly: &Flat, grading: &Grading, options: &Options, control: &Control) -> Result<Outcome> {
    debug_assert!(options.domain.is_stripped(poly));
    grading.explain(control);
    let others = grading.others(&poly.degrees());
    let graded = &grading.apply(poly, &others, control)?;
    // Each term of a factor may vanish at each stage, and each pair of terms in one coefficient may look alike.
    let degrees = graded.degree() + graded.degrees.iter().max().map_or(0, |&degree| degree as usize);
    let order = 16 * (degrees + poly.len().isqrt() * others.len() + 32) + poly.len() / graded.degree();
    let needs = Needs { order: order as u64, unit: graded.leading(), attempts: ATTEMPTS };
    let problem = Problem {
        poly,
        grading,
        others,
        graded,
        options,
        outer: control,
        control: &control.nested(grading.variable()),
    };
    Ok(options.domain.by_images(&problem, needs)?.unwrap_or(Outcome::Unlucky))
}

struct Problem<'a> {
    poly: &'a Flat,
    grading: &'a Grading,
    others: Vec<usize>,
    graded: &'a Graded<'a>,
    options: &'a Options,
    outer: &'a Control,
    /// For the steps within an attempt.
    control: &'a Control,
}

impl Job for Problem<'_> {
    type Output = Outcome;

    fn attempt<F: Field>(&self, images: &Images<F>, attempt: usize) -> Result<Option<Outcome>> {
        let ring = PolyRing::new(images.field, self.control);
        let start = match self.options.domain {
            Domain::Integers => self.exact_start(ring, attempt)?,
            _ => self.random_start(images)?,
        };
        let Some(mut start) = start else {
            return Ok((!ring.is_square_free(&self.random_image(ring).1)?).then_some(Outcome::Repeated));
        };
        let factors = self.lift(images, &mut start)?;
        if factors.is_none() {
            let point = start.exact.map_or(Math::Text("The point".into()), |exact| self.shown(&exact.point));
            explain!(self.outer, Point, "{} was unlucky.", point);
        }
        Ok(factors.map(Outcome::Factors))
    }
}

impl Problem<'_> {
    /// If as many factors are found as the start has left, they are irreducible.
    fn lift<F: Field>(&self, images: &Images<F>, start: &mut Start<F>) -> Result<Option<Vec<Flat>>> {
        if start.factors.len() > 1 {
            let frame = Frame::new(PolyRing::new(images.field, self.control), &start.factors)?;
            while start.factors.len() > 1 {
                match Walk::run(self.graded, &frame, start)? {
                    End::Arrived(walk) => {
                        return match &start.exact {
                            Some(exact) => self.recover_integers(images, walk, exact),
                            None => self.recover_conjugates(images, walk),
                        };
                    }
                    End::Extraneous(classes) if classes.len() < start.factors.len() => {
                        start.merge(&classes, frame.ring)?
                    }
                    _ => return Ok(None),
                }
            }
        }
        explain!(
            self.control,
            Proof,
            "{} is irreducible: any split of it would show in that image of full degree.",
            self.poly
            => [Claim::irreducible(self.poly)]
        );
        Ok(Some(vec![self.poly.clone()]))
    }

    /// Interpolates all factors but one, modulo as many primes as their coefficients need.
    fn recover_integers<F: Field>(
        &self,
        images: &Images<F>,
        walk: Walk<F>,
        exact: &Exact,
    ) -> Result<Option<Vec<Flat>>> {
        // A multiple of each factor's leading integer, since that divides both numbers.
        let scale = |image: &Dense| self.graded.leading().gcd(&(image.leading() * &exact.content));
        let scales: Vec<Integer> = exact.factors.iter().map(scale).collect();
        let (omitted, slots) = kept_slots(&walk);
        let Some(terms) = stages::interpolate(walk, omitted, &scales, &self.others)? else { return Ok(None) };
        let mut residues = |field: &F| {
            let quiet = self.control.quiet();
            let ring = PolyRing::new(field, &quiet);
            let start = exact.clone().reduce(ring);
            let frame = Frame::new(ring, &start.factors)?;
            let End::Arrived(walk) = Walk::run(self.graded, &frame, &start)? else {
                return Ok(None);
            };
            Ok(stages::interpolate(walk, omitted, &scales, &self.others)?.and_then(|image| image.residues_like(&terms)))
        };
        let mut divide = |values: &[Integer]| {
            let restore = |slots: &Range<usize>| {
                self.grading.restore(&self.others, &terms.monomials, slots.clone(), values).primitive()
            };
            self.divide_out(slots.iter().map(restore).collect(), true)
        };
        let most_bits = self.poly.factor_bits() + self.graded.leading().bits();
        images.come_back((&terms.residues, most_bits), &mut residues, &GrowingCrt::settled, &mut divide, self.control)
    }

    /// Interpolates all factors but one in the field of the images, and multiplies those that are conjugate.
    fn recover_conjugates<F: Field>(&self, images: &Images<F>, walk: Walk<F>) -> Result<Option<Vec<Flat>>> {
        let (omitted, slots) = kept_slots(&walk);
        let scales = vec![Integer::ONE; walk.images.len()];
        let Some(terms) = stages::interpolate(walk, omitted, &scales, &self.others)? else { return Ok(None) };
        let places: Vec<Integer> = (1..=terms.residues.len()).map(Integer::from).collect();
        let (mut factors, mut conjugates, mut shapes) = (Vec::new(), 0, Vec::new());
        for slots in slots {
            shapes.push(self.grading.restore(&self.others, &terms.monomials, slots, &places));
        }
        // Conjugates have the same monomials. Where too few do, the terms are wrong, and their norm could be huge.
        let alike = |shape: &Flat| {
            shapes.iter().filter(|other| other.terms().map(|term| term.0).eq(shape.terms().map(|term| term.0))).count()
        };
        for shape in &shapes {
            let Some((norm, count)) = images.norm(shape, &terms.residues, alike(shape) + 1, self.control)? else {
                return Ok(None);
            };
            if !factors.contains(&norm) {
                if count > 1 {
                    explain!(self.control, Recombine, "{} conjugate factors multiply to {}.", count, norm);
                }
                conjugates += count;
                factors.push(norm);
            }
        }
        match scales.len().checked_sub(conjugates) {
            Some(left @ (0 | 1)) => self.divide_out(factors, left == 1),
            _ => Ok(None),
        }
    }

    /// The factors and what they leave of the polynomial, if they divide it. Where `one_is_left`, that is no constant.
    fn divide_out(&self, mut factors: Vec<Flat>, one_is_left: bool) -> Result<Option<Vec<Flat>>> {
        let mut rest = None;
        for factor in &factors {
            let dividend = rest.as_ref().unwrap_or(self.poly);
            let Some(quotient) = self.options.domain.div_exact(dividend, factor, self.control)? else {
                return Ok(None);
            };
            rest = Some(quotient);
        }
        factors.extend(rest.filter(|rest| one_is_left || !rest.is_constant()));
        if factors.iter().any(Flat::is_constant) {
            return Ok(None);
        }
        explain!(
            self.control, Proof, "Division confirms {}.", Math::product(&factors)
            => [Claim::divides(&Math::product(&factors), self.poly)]
        );
        explain!(
            self.control, Proof, "Each is irreducible, since the image allows no more than {} factors.", factors.len()
            => [Claim::irreducible(&Math::product(&factors))]
        );
        Ok(Some(factors))
    }
}

/// The factor that is left to the division, and the slots that each of the others will have.
fn kept_slots<F: Field>(walk: &Walk<F>) -> (usize, Vec<Range<usize>>) {
    let omitted = walk.largest();
    let lengths = walk.images.iter().enumerate().filter(|(i, _)| *i != omitted).map(|(_, image)| image.len());
    let ends = std::iter::once(0).chain(running_totals(lengths));
    (omitted, ends.tuple_windows().map(|(start, end)| start..end).collect())
}
