//! Dense lifting from one variable to two, modulo a large prime.
//!
//! The polynomial `F(x, z)` has a power of `z` for its leading coefficient. Its factors at `z = 1` are lifted to
//! monic power series in `z - 1`. Their coefficients are also held as values at fixed points of `x`, where products
//! are pointwise, so that every step is a few passes of the vector kernels.

mod binomials;
mod classes;
mod frame;

use binomials::Binomials;
pub(crate) use binomials::PowerOfZ;
pub(crate) use frame::Frame;

use crate::arith::{Field, vector};
use crate::control::Result;

/// One factor as a power series.
struct Series {
    /// The monic factor at `z = 1`.
    start: Vec<u64>,
    /// Row `j` is this factor's share of the correction for an error of `x^j`.
    shares: Vec<u64>,
    /// A row for each order, with the leading 1 or 0.
    coefficients: Vec<u64>,
    values: Vec<u64>,
    /// The values of the product of the factors up to this one.
    product: Vec<u64>,
}

pub(crate) struct BivariateLift<'a> {
    frame: &'a Frame<'a>,
    /// The coefficients of `F` in `x`, a row for each power of `z`.
    rows: &'a [u64],
    expansion: Binomials,
    series: Vec<Series>,
}

impl<'a> BivariateLift<'a> {
    /// Starts from monic `factors` and their cofactor at `z = 1`, which comes last.
    /// Gives nothing unless they divide that image and are coprime.
    pub fn new(frame: &'a Frame<'a>, rows: &'a [u64], mut factors: Vec<Vec<u64>>) -> Result<Option<Self>> {
        let (ring, width) = (frame.ring, frame.degree + 1);
        let lead = rows.chunks(width).position(|row| row[width - 1] != 0).unwrap_or(0);
        let mut expansion = Binomials::new(ring.field, -(lead as i64)..(rows.len() / width - lead) as i64);
        expansion.row.fill(ring.field.inverse(rows[lead * width + width - 1]));
        let mut image = vec![0; width];
        ring.field.add_rows(&mut image, rows, &expansion.row);
        let (cofactor, remainder) = ring.div_rem(&image, &ring.product(&factors))?;
        if !remainder.is_empty() {
            return Ok(None);
        }
        factors.push(cofactor);
        let mut series: Vec<Series> = Vec::new();
        for start in factors {
            let Some(inverse) = ring.inverse_modulo(&ring.quotient(&image, &start)?, &start)? else { return Ok(None) };
            let (shares, values) = (ring.shifted_rows(&inverse, &start, frame.degree), frame.values(&start));
            let mut product = values.clone();
            series.last().iter().for_each(|before| vector::mul(ring.field, &mut product, &before.product));
            series.push(Series { coefficients: start.clone(), start, shares, values, product });
        }
        Ok(Some(Self { frame, rows, expansion, series }))
    }

    /// The highest order that is known.
    pub fn order(&self) -> usize {
        self.expansion.order as usize
    }

    /// Lifts by one order.
    pub fn step(&mut self) -> Result<()> {
        let (frame, modulus, degree) = (self.frame, self.frame.ring.field, self.frame.degree);
        frame.ring.control.check()?;
        self.expansion.advance(modulus);
        // First the new order of each running product as it would be if no factor changed.
        let known = self.series[0].values.len();
        let mut unchanged = vec![0; degree];
        for i in 1..self.series.len() {
            let (before, this) = (&self.series[i - 1], &self.series[i]);
            vector::mul(modulus, &mut unchanged, &this.values[..degree]);
            vector::add_crossed_rows(modulus, &mut unchanged, &before.product[degree..known], &this.values[degree..]);
            self.series[i].product.extend_from_slice(&unchanged);
        }
        let mut error = vec![0; degree];
        vector::scale(modulus, &mut unchanged, modulus.neg(1));
        modulus.add_rows(&mut error, &frame.lagrange, &unchanged);
        vector::add_rows(modulus, &mut error, self.rows, degree + 1, &self.expansion.row);

        // Then the corrections, and what they change in the running products.
        let mut change = vec![0; degree];
        for i in 0..self.series.len() {
            let (earlier, later) = self.series.split_at_mut(i);
            let this = &mut later[0];
            let (start, len) = (this.coefficients.len(), this.start.len());
            this.coefficients.resize(start + len, 0);
            let correction = &mut this.coefficients[start..start + len - 1];
            modulus.add_rows(correction, &this.shares, &error);
            this.values.resize(known + degree, 0);
            modulus.add_rows(&mut this.values[known..], &frame.powers, correction);
            vector::mul(modulus, &mut change, &this.values[..degree]);
            match earlier.last() {
                Some(before) => {
                    vector::add_crossed_rows(modulus, &mut change, &before.product[..degree], &this.values[known..])
                }
                None => change.copy_from_slice(&this.values[known..]),
            }
            this.product.resize(known + degree, 0);
            vector::add(modulus, &mut this.product[known..], &change);
        }
        Ok(())
    }

    /// The coefficient of `(z - 1)^order` in `z^power` times a factor.
    pub fn scaled_coefficient(&self, factor: usize, power: &PowerOfZ, order: usize) -> Vec<u64> {
        let (series, terms) = (&self.series[factor], power.0.len().min(order + 1));
        let (mut coefficient, first) = (vec![0; series.start.len()], (order + 1 - terms) * series.start.len());
        self.frame.ring.field.add_rows(
            &mut coefficient,
            &series.coefficients[first..],
            &power.0[power.0.len() - terms..],
        );
        coefficient
    }

    /// `z^power` times a factor, as a polynomial of the given degree in `z`: a row for each power of `z`.
    pub fn polynomial(&self, factor: usize, power: &PowerOfZ, degree: usize) -> Result<Vec<u64>> {
        let (modulus, width) = (self.frame.ring.field, self.series[factor].start.len());
        let alternate = |rows: &mut [u64]| {
            rows.chunks_mut(width).skip(1).step_by(2).for_each(|row| vector::scale(modulus, row, modulus.neg(1)));
        };
        let mut orders: Vec<u64> =
            (0..=degree).flat_map(|order| self.scaled_coefficient(factor, power, order)).collect();
        alternate(&mut orders);
        let (mut rows, mut binomials) = (vec![0; orders.len()], Binomials::new(modulus, 0..degree as i64 + 1));
        for (power, row) in rows.chunks_mut(width).enumerate() {
            self.frame.ring.control.tick(power)?;
            modulus.add_rows(row, &orders[power * width..], &binomials.row[power..]);
            binomials.advance(modulus);
        }
        alternate(&mut rows);
        Ok(rows)
    }
}
