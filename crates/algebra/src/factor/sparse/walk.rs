//! Learning each factor's degree in each variable, along one axis after another. Extraneous factors show there too.
//!
//! At a small point, a coefficient of a factor may vanish by accident, and sparse interpolation would then miss its
//! terms. So the walk also carries the factors from such a point to a random one.

use hensel_arith::Field;
use hensel_arith::control::Result;

use super::start::Start;
use crate::lift::{BivariateLift, Frame, PowerOfZ};
use crate::poly::{Graded, Residues};

/// How a factor depends on one variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub degree: usize,
    /// The exponent in its leading coefficient.
    pub lead: usize,
}

pub(super) struct Walk<'a, F: Field> {
    pub poly: &'a Graded<'a>,
    pub frame: &'a Frame<'a, F>,
    pub point: Vec<F::Element>,
    is_point_random: bool,
    /// The polynomial's terms at the point.
    pub values: Vec<F::Element>,
    /// The monic factors at the point.
    pub images: Vec<Residues<F>>,
    /// By variable, then by factor.
    pub shapes: Vec<Vec<Shape>>,
    /// The factors in the first variable, scaled to the point, as far as the last lift found them.
    pub bivariate: Vec<Option<Vec<F::Element>>>,
}

/// Groups of images, each of which must belong to one factor.
pub(super) type Classes = Vec<Vec<usize>>;

pub(super) enum End<'a, F: Field> {
    Arrived(Walk<'a, F>),
    Extraneous(Classes),
    Unlucky,
}

impl<'a, F: Field> Walk<'a, F> {
    fn new(poly: &'a Graded<'a>, frame: &'a Frame<'a, F>, start: &Start<F>) -> Self {
        let (field, point) = (frame.ring.field, start.point.clone());
        Self {
            poly,
            frame,
            values: poly.at(field, poly.residues(field), &point),
            shapes: vec![Vec::new(); point.len()],
            point,
            is_point_random: start.is_point_random,
            images: start.factors.clone(),
            bivariate: Vec::new(),
        }
    }

    pub fn run(poly: &'a Graded<'a>, frame: &'a Frame<'a, F>, start: &Start<F>) -> Result<End<'a, F>> {
        let (mut walk, mut rng) = (Self::new(poly, frame, start), frame.ring.control.rng());
        for variable in (0..walk.point.len()).rev() {
            let rows = walk.rows(variable)?;
            let Some(mut lift) = walk.lift(&rows)? else { return Ok(End::Unlucky) };
            if start.is_likely_too_fine && variable + 1 == walk.point.len() {
                let classes = lift.classes(false)?;
                if classes.len() < walk.images.len() {
                    return Ok(End::Extraneous(classes));
                }
            }
            if !walk.learn_shapes(&mut lift, &rows, variable)? {
                // Only what is seen from the start is proved of its factors.
                let has_moved = walk.point != start.point;
                return Ok(End::Extraneous(if has_moved {
                    Self::new(poly, frame, start).classes()?
                } else {
                    lift.classes(true)?
                }));
            }
            // The first variable is recovered first, before any terms are assumed, so it can stay where it is.
            let moves = variable > 0 && !walk.is_point_random;
            if moves && !walk.advance(variable, &rows, &walk.field().random_units(1, &mut rng)[0])? {
                return Ok(End::Unlucky);
            }
        }
        Ok(End::Arrived(walk))
    }

    pub fn field(&self) -> &'a F {
        self.frame.ring.field
    }

    /// The factor that would cost most to interpolate.
    pub fn largest(&self) -> usize {
        let unfinished = self.bivariate.iter().position(Option::is_none).filter(|_| self.point.len() == 1);
        let size = |&i: &usize| self.images[i].len() + self.shapes.iter().map(|shapes| shapes[i].degree).sum::<usize>();
        unfinished.or((0..self.images.len()).max_by_key(size)).unwrap_or(0)
    }

    /// As seen along the first axis that joins any images.
    fn classes(&self) -> Result<Classes> {
        for variable in 0..self.point.len() {
            let rows = self.rows(variable)?;
            let Some(mut lift) = self.lift(&rows)? else { continue };
            let classes = lift.classes(false)?;
            if classes.len() < self.images.len() {
                return Ok(classes);
            }
        }
        Ok((0..self.images.len()).map(|image| vec![image]).collect())
    }

    /// The bivariate image along one axis, with that variable scaled so that the point is at 1.
    fn rows(&self, variable: usize) -> Result<Vec<F::Element>> {
        let width = self.poly.degree() + 1;
        let len = width * (self.poly.degrees[variable] as usize + 1);
        self.frame.ring.control.reserve::<F::Element>(len * (2 + 2 * self.images.len()))?;
        let mut rows = vec![F::Element::default(); len];
        for ((power, &exponent), value) in self.poly.powers().zip(&self.poly.columns[variable]).zip(&self.values) {
            let cell = &mut rows[exponent as usize * width + power];
            *cell = self.field().add(cell, value);
        }
        Ok(rows)
    }

    fn lift<'b>(&self, rows: &'b [F::Element]) -> Result<Option<BivariateLift<'b, F>>>
    where
        'a: 'b,
    {
        BivariateLift::new(self.frame, rows, self.images[..self.images.len() - 1].to_vec())
    }

    /// Lifts until all factors but one look like polynomials, or says that they never will.
    fn learn_shapes(&mut self, lift: &mut BivariateLift<F>, rows: &[F::Element], variable: usize) -> Result<bool> {
        let (field, column) = (self.field(), &self.poly.columns[variable]);
        let whole = Shape { degree: self.poly.degrees[variable] as usize, lead: column[column.len() - 1] as usize };
        // Times the whole leading coefficient, each true factor is a polynomial.
        let power = PowerOfZ::new(field, whole.lead);
        let Some(degrees) = self.finished_degrees(lift, rows, &power)? else { return Ok(false) };
        let (mut shapes, mut rest) = (vec![Shape::default(); degrees.len()], Some(whole));
        self.bivariate = vec![None; degrees.len()];
        for (i, degree) in degrees.into_iter().enumerate() {
            let Some(degree) = degree else { continue };
            let (mut rows, width) = (lift.polynomial(i, &power, degree)?, self.images[i].len());
            let surplus = rows.iter().position(|c| !field.is_zero(c)).unwrap_or(0) / width;
            let Some(lead) = whole.lead.checked_sub(surplus) else { return Ok(false) };
            shapes[i] = Shape { degree: degree - surplus, lead };
            self.bivariate[i] = Some(rows.split_off(surplus * width));
            rest = rest.and_then(|rest| {
                Some(Shape { degree: rest.degree.checked_sub(shapes[i].degree)?, lead: rest.lead.checked_sub(lead)? })
            });
        }
        let Some(rest) = rest else { return Ok(false) };
        self.bivariate.iter().zip(&mut shapes).filter(|(rows, _)| rows.is_none()).for_each(|(_, shape)| *shape = rest);
        self.shapes[variable] = shapes;
        Ok(true)
    }

    /// The degree of each series times `power`, if it has ended; nothing if two of them never end.
    fn finished_degrees(
        &self,
        lift: &mut BivariateLift<F>,
        rows: &[F::Element],
        power: &PowerOfZ<F>,
    ) -> Result<Option<Vec<Option<usize>>>> {
        let (ring, count, width) = (self.frame.ring, self.images.len(), self.poly.degree() + 1);
        // Two orders of zeros end a series, but in a small characteristic it must also divide at some other point.
        let probe = lift.is_characteristic_small().then(|| {
            let z = ring.field.random_units(1, &mut ring.control.rng()).swap_remove(0);
            (ring.field.sub(&z, &ring.field.one()), self.at(rows, width, &z))
        });
        let (mut degrees, mut finished) = (vec![0; count], vec![None; count]);
        let (mut sums, mut order) = (self.images.clone(), 0);
        while finished.iter().flatten().count() < count - 1 {
            if order > rows.len() / width {
                return Ok(None);
            }
            order += 1;
            lift.reach(order)?;
            for i in 0..count {
                let coefficient = lift.scaled_coefficient(i, power, order);
                if coefficient.iter().any(|c| !ring.field.is_zero(c)) {
                    (degrees[i], finished[i]) = (order, None);
                    if let Some((offset, _)) = &probe {
                        ring.field.add_scaled(&mut sums[i], &coefficient, &ring.field.raise(offset, order as u64));
                    }
                } else if degrees[i] + 2 == order && degrees[i] >= power.exponent() {
                    let divides = match &probe {
                        Some((_, image)) => {
                            !ring.field.is_zero(&sums[i][sums[i].len() - 1]) && ring.rem(image, &sums[i])?.is_empty()
                        }
                        None => true,
                    };
                    finished[i] = divides.then_some(degrees[i]);
                }
            }
        }
        Ok(Some(finished))
    }

    /// The monic image of a bivariate polynomial at `z`.
    fn at(&self, rows: &[F::Element], width: usize, z: &F::Element) -> Residues<F> {
        let (field, mut image) = (self.field(), vec![F::Element::default(); width]);
        field.add_rows(&mut image, rows, &field.powers(z, rows.len() / width));
        self.frame.ring.monic(self.frame.ring.trim(image))
    }

    /// Multiplies one coordinate by `ratio`. Fails if the lifted factors do not divide the image there.
    fn advance(&mut self, variable: usize, rows: &[F::Element], ratio: &F::Element) -> Result<bool> {
        let mut rest = self.at(rows, self.poly.degree() + 1, ratio);
        for i in 0..self.images.len() {
            let Some(rows) = &self.bivariate[i] else { continue };
            let image = self.at(rows, self.images[i].len(), ratio);
            let (quotient, remainder) = self.frame.ring.div_rem(&rest, &image)?;
            if !remainder.is_empty() {
                return Ok(false);
            }
            (self.images[i], rest) = (image, quotient);
        }
        if let Some(unfinished) = self.bivariate.iter().position(Option::is_none) {
            self.images[unfinished] = rest;
        }
        self.point[variable] = self.field().mul(&self.point[variable], ratio);
        self.poly.mul_by_powers(self.field(), &mut self.values, variable, ratio);
        Ok(true)
    }
}
