//! The fixed points of `x` at which a lift holds its values.

use crate::arith::{Field, Modulus, vector};
use crate::control::{Control, Result, zeros};
use crate::linalg::vanishing_at;
use crate::poly::PolyRing;

/// The matrices between coefficients and values, shared by all lifts of one degree.
pub(crate) struct Frame<'a> {
    pub ring: PolyRing<'a, Modulus>,
    pub(super) degree: usize,
    /// Row `i` holds the `i`-th powers of the points.
    pub(super) powers: Vec<u64>,
    /// Row `j` holds the coefficients of the polynomial that is 1 at point `j` alone.
    pub(super) lagrange: Vec<u64>,
}

impl<'a> Frame<'a> {
    pub fn new(modulus: &'a Modulus, degree: usize, control: &'a Control) -> Result<Self> {
        control.enter("lifting bivariate images");
        control.reserve::<u64>(4 * degree * degree)?;
        let (ring, first) = (PolyRing::new(modulus, control), control.rng().u64(..modulus.value() / 2));
        let points: Vec<u64> = (first..).take(degree).collect();
        let mut powers = Vec::with_capacity((degree + 1) * degree);
        powers.resize(degree, 1);
        for row in 1..=degree {
            control.check()?;
            powers.extend_from_within((row - 1) * degree..);
            vector::mul(modulus, &mut powers[row * degree..], &points);
        }
        let mut frame = Self { ring, degree, powers, lagrange: zeros(degree * degree) };
        let master = vanishing_at(modulus, &points);
        let mut scales = frame.values(&ring.derivative(&master));
        modulus.invert_all(&mut scales);
        // Synthetic division of the master by every `x - point` at once.
        let mut column = vec![0; degree];
        for power in (0..degree).rev() {
            control.check()?;
            vector::mul(modulus, &mut column, &points);
            vector::add_scaled(modulus, &mut column, &scales, master[power + 1]);
            frame.lagrange[power..].iter_mut().step_by(degree).zip(&column).for_each(|(cell, &value)| *cell = value);
        }
        Ok(frame)
    }

    pub(super) fn values(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.degree];
        self.ring.field.add_rows(&mut values, &self.powers, coefficients);
        values
    }
}
