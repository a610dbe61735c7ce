//! The fixed points of `x` at which a lift holds its values.

use hensel_arith::Field;
use hensel_arith::control::{Result, zeros};
use hensel_arith::linalg::vanishing_at;

use crate::poly::{PolyRing, Residues};

/// The matrices between coefficients and values, shared by all lifts of one degree.
pub struct Frame<'a, F: Field> {
    pub ring: PolyRing<'a, F>,
    pub(super) degree: usize,
    /// Row `i` holds the `i`-th powers of the points.
    pub(super) powers: Vec<F::Element>,
    /// Row `j` holds the coefficients of the polynomial that is 1 at point `j` alone.
    pub(super) lagrange: Vec<F::Element>,
}

impl<'a, F: Field> Frame<'a, F> {
    /// For the degree of a product of `factors`, whose roots are avoided. The field has four times as many elements.
    pub fn new(ring: PolyRing<'a, F>, factors: &[Residues<F>]) -> Result<Self> {
        let (field, control, image) = (ring.field, ring.control, ring.product(factors));
        let degree = image.len() - 1;
        control.enter("lifting bivariate images");
        control.reserve::<F::Element>(4 * degree * degree)?;
        let points = points_beside_roots(ring, &image)?;
        let mut powers = Vec::with_capacity((degree + 1) * degree);
        powers.resize(degree, field.one());
        for row in 1..=degree {
            control.check()?;
            powers.extend_from_within((row - 1) * degree..);
            field.mul_all(&mut powers[row * degree..], &points);
        }
        let mut frame = Self { ring, degree, powers, lagrange: zeros(degree * degree) };
        let master = vanishing_at(field, &points);
        let mut scales = frame.values(&ring.derivative(&master));
        field.invert_all(&mut scales);
        // Synthetic division of the master by every `x - point` at once.
        let mut column = vec![F::Element::default(); degree];
        for power in (0..degree).rev() {
            control.check()?;
            field.mul_all(&mut column, &points);
            field.add_scaled(&mut column, &scales, &master[power + 1]);
            frame.lagrange[power..]
                .iter_mut()
                .step_by(degree)
                .zip(&column)
                .for_each(|(cell, value)| cell.clone_from(value));
        }
        Ok(frame)
    }

    pub(super) fn values(&self, coefficients: &[F::Element]) -> Vec<F::Element> {
        let mut values = vec![F::Element::default(); self.degree];
        self.ring.field.add_rows(&mut values, &self.powers, coefficients);
        values
    }
}

/// As many distinct points as the degree of `poly`, at which it does not vanish.
fn points_beside_roots<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<Vec<F::Element>> {
    let (field, degree) = (ring.field, poly.len() - 1);
    let order = field.order().to_u64().unwrap_or(u64::MAX);
    assert!(order / 4 > degree as u64, "the field is too small");
    let (mut indices, mut points) = (ring.control.rng().u64(..order / 2).., Vec::new());
    while points.len() < degree {
        let tried: Vec<F::Element> =
            indices.by_ref().take(degree - points.len()).map(|index| field.nth(index)).collect();
        let (mut values, mut power) = (vec![F::Element::default(); tried.len()], vec![field.one(); tried.len()]);
        for coefficient in poly {
            ring.control.check()?;
            field.add_scaled(&mut values, &power, coefficient);
            field.mul_all(&mut power, &tried);
        }
        points.extend(tried.into_iter().zip(values).filter(|(_, value)| !field.is_zero(value)).map(|(point, _)| point));
    }
    Ok(points)
}
