//! Carrying the univariate factors from a small point to a random one, along one axis after another.
//!
//! At a small point, a coefficient of a factor may vanish by accident, and sparse interpolation would then miss its
//! terms. The walk also learns each factor's degree in each variable, and notices extraneous factors.

use crate::arith::{Modulus, vector};
use crate::control::Result;
use crate::lift::{BivariateLift, Frame, PowerOfZ};
use crate::poly::{Dense, Graded};

/// How a factor depends on one variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub degree: usize,
    /// The exponent in its leading coefficient.
    pub lead: usize,
}

pub(super) struct Walk<'a> {
    pub poly: &'a Graded<'a>,
    pub frame: &'a Frame<'a>,
    pub point: Vec<u64>,
    /// The polynomial's terms at the point.
    pub values: Vec<u64>,
    /// The monic factors at the point.
    pub images: Vec<Vec<u64>>,
    /// By variable, then by factor.
    pub shapes: Vec<Vec<Shape>>,
    /// The factors in the first variable, scaled to the point, as far as the last lift found them.
    pub bivariate: Vec<Option<Vec<u64>>>,
}

pub(super) enum End<'a> {
    Arrived(Walk<'a>),
    Extraneous,
    Unlucky,
}

impl<'a> Walk<'a> {
    pub fn start(poly: &'a Graded<'a>, frame: &'a Frame<'a>, point: &[i64], images: &[Dense]) -> Self {
        let modulus = frame.ring.field;
        let point: Vec<u64> = point.iter().map(|&value| modulus.reduce_signed(value)).collect();
        let values = poly.at(modulus, poly.residues(modulus), &point);
        let images = images.iter().map(|image| frame.ring.monic(image.reduce(modulus))).collect();
        Self { poly, frame, shapes: vec![Vec::new(); point.len()], point, values, images, bivariate: Vec::new() }
    }

    pub fn modulus(&self) -> &'a Modulus {
        self.frame.ring.field
    }

    /// The factor that would cost most to interpolate.
    pub fn largest(&self) -> usize {
        let unfinished = self.bivariate.iter().position(Option::is_none).filter(|_| self.point.len() == 1);
        let size = |&i: &usize| self.images[i].len() + self.shapes.iter().map(|shapes| shapes[i].degree).sum::<usize>();
        unfinished.or((0..self.images.len()).max_by_key(size)).unwrap_or(0)
    }

    pub fn run(mut self) -> Result<End<'a>> {
        let mut rng = self.frame.ring.control.rng();
        for variable in (0..self.point.len()).rev() {
            let rows = self.rows(variable)?;
            let Some(mut lift) = self.lift(&rows)? else { return Ok(End::Unlucky) };
            if !self.learn_shapes(&mut lift, variable)? {
                return Ok(End::Extraneous);
            }
            // The first variable is recovered first, before any terms are assumed, so it can stay where it is.
            if variable > 0 && !self.advance(variable, &rows, self.modulus().random_units(1, &mut rng)[0])? {
                return Ok(End::Unlucky);
            }
        }
        Ok(End::Arrived(self))
    }

    /// Groups of images that must belong to one factor, as seen along the first axis that shows any.
    pub fn classes(&self) -> Result<Vec<Vec<usize>>> {
        for variable in 0..self.point.len() {
            let rows = self.rows(variable)?;
            let Some(mut lift) = self.lift(&rows)? else { continue };
            let classes = lift.classes()?;
            if classes.len() < self.images.len() {
                return Ok(classes);
            }
        }
        Ok((0..self.images.len()).map(|image| vec![image]).collect())
    }

    /// The bivariate image along one axis, with that variable scaled so that the point is at 1.
    fn rows(&self, variable: usize) -> Result<Vec<u64>> {
        let width = self.poly.degree() + 1;
        let len = width * (self.poly.degrees[variable] as usize + 1);
        self.frame.ring.control.reserve::<u64>(len * (2 + 2 * self.images.len()))?;
        let mut rows = vec![0; len];
        for ((power, &exponent), &value) in self.poly.powers().zip(&self.poly.columns[variable]).zip(&self.values) {
            let cell = &mut rows[exponent as usize * width + power];
            *cell = self.modulus().add(*cell, value);
        }
        Ok(rows)
    }

    fn lift<'b>(&self, rows: &'b [u64]) -> Result<Option<BivariateLift<'b>>>
    where
        'a: 'b,
    {
        BivariateLift::new(self.frame, rows, self.images[..self.images.len() - 1].to_vec())
    }

    /// Lifts until all factors but one look like polynomials, or says that they never will.
    fn learn_shapes(&mut self, lift: &mut BivariateLift, variable: usize) -> Result<bool> {
        let column = &self.poly.columns[variable];
        let whole = Shape { degree: self.poly.degrees[variable] as usize, lead: column[column.len() - 1] as usize };
        // Times the whole leading coefficient, each true factor is a polynomial.
        let (power, count) = (PowerOfZ::new(self.modulus(), whole.lead), self.images.len());
        let mut degrees = vec![0; count];
        let is_finished = |degree: usize, lift: &BivariateLift| degree + 2 <= lift.order();
        while degrees.iter().filter(|&&degree| is_finished(degree, lift)).count() < count - 1 {
            if lift.order() >= whole.degree + 2 {
                return Ok(false);
            }
            lift.step()?;
            for (i, degree) in degrees.iter_mut().enumerate() {
                if lift.scaled_coefficient(i, &power, lift.order()).iter().any(|&c| c != 0) {
                    *degree = lift.order();
                }
            }
        }
        let (mut shapes, mut rest) = (vec![Shape::default(); count], Some(whole));
        self.bivariate = vec![None; count];
        for i in (0..count).filter(|&i| is_finished(degrees[i], lift)) {
            let (mut rows, width) = (lift.polynomial(i, &power, degrees[i])?, self.images[i].len());
            let surplus = rows.iter().position(|&c| c != 0).unwrap_or(0) / width;
            shapes[i] = Shape { degree: degrees[i] - surplus, lead: whole.lead - surplus };
            self.bivariate[i] = Some(rows.split_off(surplus * width));
            rest = rest.and_then(|rest| {
                Some(Shape {
                    degree: rest.degree.checked_sub(shapes[i].degree)?,
                    lead: rest.lead.checked_sub(shapes[i].lead)?,
                })
            });
        }
        let Some(rest) = rest else { return Ok(false) };
        self.bivariate.iter().zip(&mut shapes).filter(|(rows, _)| rows.is_none()).for_each(|(_, shape)| *shape = rest);
        self.shapes[variable] = shapes;
        Ok(true)
    }

    /// Multiplies one coordinate by `ratio`. Fails if the lifted factors do not divide the image there.
    fn advance(&mut self, variable: usize, rows: &[u64], ratio: u64) -> Result<bool> {
        let (ring, modulus) = (self.frame.ring, self.modulus());
        let at_ratio = |rows: &[u64], width: usize| {
            let mut image = vec![0; width];
            vector::add_rows(modulus, &mut image, rows, width, &modulus.powers(ratio, rows.len() / width));
            ring.monic(image)
        };
        let mut rest = at_ratio(rows, self.poly.degree() + 1);
        for (image, rows) in self.images.iter_mut().zip(&self.bivariate) {
            let Some(rows) = rows else { continue };
            *image = at_ratio(rows, image.len());
            let (quotient, remainder) = ring.div_rem(&rest, image)?;
            if !remainder.is_empty() {
                return Ok(false);
            }
            rest = quotient;
        }
        if let Some(unfinished) = self.bivariate.iter().position(Option::is_none) {
            self.images[unfinished] = rest;
        }
        self.point[variable] = modulus.mul(self.point[variable], ratio);
        self.poly.mul_by_powers(modulus, &mut self.values, variable, ratio);
        Ok(true)
    }
}
