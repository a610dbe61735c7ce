//! Dense lifting from one variable to two, modulo a large prime.
//!
//! The polynomial `F(x, z)` has a power of `z` for its leading coefficient. Its factors at `z = 1` are lifted to
//! monic power series in `z - 1`. Their coefficients are also held as values at fixed points of `x`, where products
//! are pointwise, so that every step is a few passes of the vector kernels.

use crate::arith::{Field, Modulus, vector};
use crate::control::{Control, Result};
use crate::linalg::{Echelon, equal_columns, vanishing_at};
use crate::poly::PolyRing;

/// The matrices between coefficients and values, shared by all lifts of one degree.
pub(crate) struct Frame<'a> {
    pub ring: PolyRing<'a, Modulus>,
    degree: usize,
    /// Row `i` holds the `i`-th powers of the points.
    powers: Vec<u64>,
    /// Row `j` holds the coefficients of the polynomial that is 1 at point `j` alone.
    lagrange: Vec<u64>,
}

impl<'a> Frame<'a> {
    pub fn new(modulus: &'a Modulus, degree: usize, control: &'a Control) -> Result<Self> {
        control.enter("lifting bivariate images");
        control.reserve::<u64>(4 * degree * degree)?;
        let (ring, first) = (PolyRing::new(modulus, control), control.rng().u64(..modulus.value() / 2));
        let points: Vec<u64> = (first..).take(degree).collect();
        let mut powers = vec![1; degree];
        for row in 1..=degree {
            powers.extend_from_within((row - 1) * degree..);
            vector::mul(modulus, &mut powers[row * degree..], &points);
        }
        let mut frame = Self { ring, degree, powers, lagrange: vec![0; degree * degree] };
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

    fn values(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.degree];
        self.ring.field.add_rows(&mut values, &self.powers, coefficients);
        values
    }
}

/// `binomial(top, order)` for several tops, one order after another.
struct Binomials {
    tops: Vec<u64>,
    row: Vec<u64>,
    order: u64,
}

impl Binomials {
    fn new(modulus: &Modulus, tops: std::ops::Range<i64>) -> Self {
        let tops: Vec<u64> = tops.map(|top| modulus.reduce_signed(top)).collect();
        Self { row: vec![1; tops.len()], tops, order: 0 }
    }

    fn advance(&mut self, modulus: &Modulus) {
        self.order += 1;
        vector::mul(modulus, &mut self.row, &self.tops);
        vector::scale(modulus, &mut self.row, modulus.inverse(self.order));
        self.tops.iter_mut().for_each(|top| *top = modulus.sub(*top, 1));
    }
}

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

    /// Groups the factors so that every polynomial factor of `F` is made of whole groups.
    ///
    /// For a true factor `G`, the logarithmic derivative `F G' / G` has no higher degree in `z` than `F`, and it is
    /// the sum of those of its series. So the higher orders give linear equations for who belongs to `G` (Lecerf).
    pub fn classes(&mut self) -> Result<Vec<Vec<usize>>> {
        let (modulus, points, count) = (self.frame.ring.field, self.frame.degree, self.series.len());
        let z_degree = self.rows.len() / (points + 1) - 1;
        let mut inverses: Vec<u64> = self.series.iter().flat_map(|series| &series.values[..points]).copied().collect();
        if inverses.contains(&0) {
            return Ok((0..count).map(|factor| vec![factor]).collect());
        }
        modulus.invert_all(&mut inverses);
        // `F` is monic here, so it needs its leading coefficient back.
        let lead = self.rows.chunks(points + 1).position(|row| row[points] != 0).unwrap_or(0);
        let (power, mut equations) = (PowerOfZ::new(modulus, lead), Echelon::new(modulus, count));
        let (mut ratios, mut whole, mut idle) = (vec![Vec::new(); count], Vec::new(), 0);
        for order in 0..=2 * z_degree + 1 {
            if order > self.order() {
                self.step()?;
            }
            let terms = power.0.len().min(order + 1);
            whole.resize((order + 1) * points, 0);
            let product = &self.series[count - 1].product[(order + 1 - terms) * points..];
            modulus.add_rows(&mut whole[order * points..], product, &power.0[power.0.len() - terms..]);
            for ((series, ratio), inverse) in self.series.iter().zip(&mut ratios).zip(inverses.chunks(points)) {
                series.extend_ratio(self.frame, ratio, inverse)?;
            }
            if order > z_degree {
                let (nullity, mut derivatives) = (equations.nullity(), vec![vec![0; points]; count]);
                derivatives
                    .iter_mut()
                    .zip(&ratios)
                    .for_each(|(sum, ratio)| vector::add_crossed_rows(modulus, sum, &whole, ratio));
                (0..points)
                    .for_each(|point| equations.insert(derivatives.iter().map(|values| values[point]).collect()));
                idle = if equations.nullity() == nullity && nullity < count { idle + 1 } else { 0 };
                if idle == 2 || equations.nullity() == 1 {
                    break;
                }
            }
        }
        Ok(equal_columns(&equations.kernel(), count))
    }
}

impl Series {
    /// Appends the next order of the values of `G' / G`, given the inverses of the first values of `G`.
    fn extend_ratio(&self, frame: &Frame, ratio: &mut Vec<u64>, inverse: &[u64]) -> Result<()> {
        let (modulus, points) = (frame.ring.field, frame.degree);
        frame.ring.control.check()?;
        let coefficients = &self.coefficients[ratio.len() / points * self.start.len()..][..self.start.len()];
        let (mut next, mut known) = (frame.values(&frame.ring.derivative(coefficients)), vec![0; points]);
        vector::add_crossed_rows(modulus, &mut known, &self.values[points..points + ratio.len()], ratio);
        vector::sub(modulus, &mut next, &known);
        vector::mul(modulus, &mut next, inverse);
        ratio.extend(next);
        Ok(())
    }
}

/// A power of `z`, expanded in `z - 1`. The coefficients read the same in both directions.
pub(crate) struct PowerOfZ(Vec<u64>);

impl PowerOfZ {
    pub fn new(modulus: &Modulus, exponent: usize) -> Self {
        let mut row = vec![1; exponent + 1];
        for k in 1..=exponent {
            row[k] = modulus.mul(modulus.mul(row[k - 1], (exponent + 1 - k) as u64), modulus.inverse(k as u64));
        }
        Self(row)
    }
}
