//! The univariate factors that lifting starts from.
//!
//! Over the integers they come from the exact image at a small point, which seldom splits more than the polynomial
//! does. Over a finite field any image splits too much, so the point may as well be random.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Crt, Field, Integer, primes};

use super::Problem;
use super::walk::Classes;
use crate::factor::{finite_field, univariate};
use crate::poly::{Dense, Graded, Images, PolyRing, Residues};

/// Each of the factors lies within one irreducible factor of the polynomial, and merging keeps that true.
pub(super) struct Start<F: Field> {
    pub point: Vec<F::Element>,
    /// They are monic and coprime.
    pub factors: Vec<Residues<F>>,
    pub exact: Option<Exact>,
    pub is_point_random: bool,
    /// Then relations among the lifts are sought before the lifts are complete.
    pub is_likely_too_fine: bool,
}

/// The same over the integers.
#[derive(Clone)]
pub(super) struct Exact {
    pub point: Vec<i64>,
    pub factors: Vec<Dense>,
    pub content: Integer,
}

impl Exact {
    pub fn reduce<F: Field>(self, ring: PolyRing<F>) -> Start<F> {
        let point = self.point.iter().map(|&value| ring.field.element(&value.into())).collect();
        let factors = self.factors.iter().map(|factor| ring.monic(ring.reduce(factor.coefficients()))).collect();
        Start { point, factors, exact: Some(self), is_point_random: false, is_likely_too_fine: false }
    }
}

impl<F: Field> Start<F> {
    pub fn merge(&mut self, classes: &Classes, ring: PolyRing<F>) -> Result<()> {
        let members = |class: &Vec<usize>| Vec::from_iter(class.iter().map(|&i| self.factors[i].clone()));
        self.factors = classes.iter().map(|class| ring.product(&members(class))).collect();
        self.is_likely_too_fine = false;
        if let Some(Exact { factors, .. }) = &mut self.exact {
            let merge = |class: &Vec<usize>| Dense::product(class.iter().map(|&i| &factors[i]), ring.control);
            *factors = classes.iter().map(merge).collect::<Result<_>>()?;
            explain!(
                ring.control,
                Recombine,
                "Some lifts are no polynomials. Linear relations among them leave {}.",
                Math::product(&*factors)
            );
        } else {
            explain!(
                ring.control,
                Recombine,
                "Some lifts are no polynomials. Linear relations among them leave the degrees {}.",
                self.degrees()
            );
        }
        Ok(())
    }

    fn degrees(&self) -> Vec<usize> {
        self.factors.iter().map(|factor| factor.len() - 1).collect()
    }
}

impl Problem<'_> {
    /// Gives nothing if the image has a repeated root.
    pub(super) fn random_start<F: Field>(&self, images: &Images<F>) -> Result<Option<Start<F>>> {
        let ring = PolyRing::new(images.field, self.control);
        let (point, image) = self.random_image(ring);
        if !ring.is_square_free(&image)? {
            explain!(self.control, Point, "A random point {} is rejected: the image has a repeated root.", images);
            return Ok(None);
        }
        let start = Start {
            point,
            factors: finite_field::irreducibles(ring, &image)?,
            exact: None,
            is_point_random: true,
            is_likely_too_fine: true,
        };
        explain!(
            self.control,
            Image,
            "At a random point {}, the image has factors of the degrees {}.",
            images,
            start.degrees()
        );
        Ok(Some(start))
    }

    pub(super) fn random_image<F: Field>(&self, ring: PolyRing<F>) -> (Vec<F::Element>, Residues<F>) {
        let point = ring.field.random_units(self.others.len(), &mut self.control.rng());
        let image = ring.monic(self.graded.image(ring.field, &point));
        (point, image)
    }

    /// Gives nothing if the image has a repeated root, or the root 0.
    pub(super) fn exact_start<F: Field>(&self, ring: PolyRing<F>, attempt: usize) -> Result<Option<Start<F>>> {
        let (control, point) = (self.control, draw_point(self.graded, attempt, self.control));
        let image = self.exact_image(&point)?;
        if image.coefficients()[0].is_zero() || !ring.is_square_free(&ring.reduce(image.coefficients()))? {
            explain!(
                self.outer,
                Point,
                "{} is rejected: the image has a repeated root, or the root 0.",
                self.shown(&point)
            );
            return Ok(None);
        }
        explain!(control, Image, "At {} the image is {}.", self.shown(&point), image);
        let factors = univariate::irreducibles(&image.primitive(), self.options.prime, &control.nested(Math::Main))?;
        explain!(
            control, Image, "Apart from its content, its factors are {}.", Math::product(&factors)
            => [Claim::divides(&Math::product(&factors), &image), Claim::irreducible(&Math::product(&factors))]
        );
        Ok(Some(Exact { point, factors, content: image.content() }.reduce(ring)))
    }

    pub(super) fn shown(&self, point: &[i64]) -> Math {
        Math::point(self.others.iter().copied().zip(point.iter().copied()))
    }

    /// From its residues, unless its coefficients are long.
    fn exact_image(&self, point: &[i64]) -> Result<Dense> {
        let mut sizes: Vec<f64> = self.graded.coefficients.iter().map(|c| c.bits() as f64).collect();
        for (column, value) in self.graded.columns.iter().zip(point) {
            let bits = (value.abs() as f64).log2();
            sizes.iter_mut().zip(column).for_each(|(size, &exponent)| *size += f64::from(exponent) * bits);
        }
        let bits = sizes.iter().copied().fold(0.0, f64::max) as usize + sizes.len().ilog2() as usize + 3;
        // A residue of a long coefficient costs about as much as its product with a monomial's value.
        let (longest, degrees) =
            (self.graded.coefficients.iter().map(|c| c.bits()).max().unwrap_or(0), self.graded.degrees.iter());
        if longest > 200 * point.len()
            && bits < 4 * longest
            && degrees.map(|&degree| degree as usize).sum::<usize>() < sizes.len()
        {
            return Ok(Dense::new(self.graded.whole_image(point)));
        }
        let primes = primes::past_bound(bits, primes::large())?;
        let rows = self.control.map(primes.len() * sizes.len() * point.len(), &primes, |prime| {
            self.control.check()?;
            Ok(self.graded.image(prime, &point.iter().map(|&value| prime.reduce_signed(value)).collect::<Vec<_>>()))
        })?;
        Ok(Dense::new(Crt::new(primes).integers(rows)))
    }
}

/// Values other than zero, as large as they can be without making the image's coefficients much longer.
/// Each failed attempt widens the range.
pub(super) fn draw_point(graded: &Graded, attempt: usize, control: &Control) -> Vec<i64> {
    let (degrees, mut rng) = (graded.degrees.iter().map(|&degree| degree as usize).sum::<usize>(), control.rng());
    let range = (1i64 << (48 / degrees).min(8)).max(graded.degrees.len() as i64 + 2) << (2 * attempt);
    graded.degrees.iter().map(|_| rng.i64(1..=range) * if rng.bool() { 1 } else { -1 }).collect()
}
