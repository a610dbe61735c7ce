//! Dense lifting from one variable to two, over a field with enough points.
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
use hensel_arith::Field;
use hensel_arith::control::Result;

/// One factor as a power series.
struct Series<F: Field> {
    /// The monic factor at `z = 1`.
    start: Vec<F::Element>,
    /// Row `j` is this factor's share of the correction for an error of `x^j`.
    shares: Vec<F::Element>,
    /// A row for each order, with the leading 1 or 0.
    coefficients: Vec<F::Element>,
    values: Vec<F::Element>,
    /// The values of the product of the factors up to this one.
    product: Vec<F::Element>,
    /// The highest order that is not zero. A factor that has proved a polynomial costs little from then on.
    top: usize,
}

pub struct BivariateLift<'a, F: Field> {
    frame: &'a Frame<'a, F>,
    /// The coefficients of `F` in `x`, a row for each power of `z`.
    rows: &'a [F::Element],
    expansion: Binomials<F>,
    series: Vec<Series<F>>,
}

impl<'a, F: Field> BivariateLift<'a, F> {
    /// Starts from monic `factors` and their cofactor at `z = 1`, which comes last.
    /// Gives nothing unless they divide that image and are coprime.
    pub fn new(
        frame: &'a Frame<'a, F>,
        rows: &'a [F::Element],
        mut factors: Vec<Vec<F::Element>>,
    ) -> Result<Option<Self>> {
        let (ring, width) = (frame.ring, frame.degree + 1);
        let lead = rows.chunks(width).position(|row| !ring.field.is_zero(&row[width - 1])).unwrap_or(0);
        let scale = ring.field.inverse(&rows[lead * width + width - 1]);
        let expansion = Binomials::new(scale, -(lead as i64)..(rows.len() / width - lead) as i64);
        let mut image = vec![F::Element::default(); width];
        ring.field.add_rows(&mut image, rows, &expansion.row);
        let (cofactor, remainder) = ring.div_rem(&image, &ring.product(&factors))?;
        if !remainder.is_empty() {
            return Ok(None);
        }
        factors.push(cofactor);
        let mut series: Vec<Series<F>> = Vec::new();
        for start in factors {
            let Some(inverse) = ring.inverse_modulo(&ring.quotient(&image, &start)?, &start)? else { return Ok(None) };
            let (shares, values) = (ring.shifted_rows(&inverse, &start, frame.degree), frame.values(&start));
            let mut product = values.clone();
            series.last().iter().for_each(|before| ring.field.mul_all(&mut product, &before.product));
            series.push(Series { coefficients: start.clone(), start, shares, values, product, top: 0 });
        }
        Ok(Some(Self { frame, rows, expansion, series }))
    }

    /// The lift of another polynomial with the same leading coefficient, 1, and the same image. This one has not begun.
    pub fn again<'b>(&self, rows: &'b [F::Element]) -> BivariateLift<'b, F>
    where
        'a: 'b,
    {
        let copy = |series: &Series<F>| Series {
            start: series.start.clone(),
            shares: series.shares.clone(),
            coefficients: series.coefficients.clone(),
            values: series.values.clone(),
            product: series.product.clone(),
            top: 0,
        };
        let expansion = Binomials::new(self.frame.ring.field.one(), 0..(rows.len() / (self.frame.degree + 1)) as i64);
        BivariateLift { frame: self.frame, rows, expansion, series: self.series.iter().map(copy).collect() }
    }

    /// Whether no factor has a higher degree in `z` than in `x`, as far as it has been lifted.
    pub fn stays_within_degrees(&self) -> bool {
        self.series.iter().all(|series| series.top < series.start.len())
    }

    /// A factor at `z = 2`, once it has been lifted as far as its degree in `x`.
    pub fn at_two(&self, factor: usize) -> Vec<F::Element> {
        let series = &self.series[factor];
        let mut image = vec![F::Element::default(); series.start.len()];
        series
            .coefficients
            .chunks(image.len())
            .take(image.len())
            .for_each(|row| self.frame.ring.field.add_all(&mut image, row));
        image
    }

    /// Lifts up to this order, unless it is known.
    pub fn reach(&mut self, order: usize) -> Result<()> {
        (self.expansion.order..order).try_for_each(|_| self.step())
    }

    /// Whether the characteristic can make a series look like a polynomial for many orders: `z^p` is `1 + (z - 1)^p`.
    pub fn is_characteristic_small(&self) -> bool {
        self.frame.ring.field.characteristic() <= (2 * self.rows.len()).into()
    }

    /// Lifts by one order.
    fn step(&mut self) -> Result<()> {
        let (frame, field, degree) = (self.frame, self.frame.ring.field, self.frame.degree);
        frame.ring.control.check()?;
        self.expansion.advance(field);
        // First the new order of each running product as it would be if no factor changed.
        let known = self.series[0].values.len();
        let mut unchanged = vec![F::Element::default(); degree];
        for i in 1..self.series.len() {
            let (before, this) = (&self.series[i - 1], &self.series[i]);
            field.mul_all(&mut unchanged, &this.values[..degree]);
            let used = this.top * degree;
            field.add_crossed_rows(
                &mut unchanged,
                &before.product[known - used..known],
                &this.values[degree..degree + used],
            );
            self.series[i].product.extend_from_slice(&unchanged);
        }
        let mut error = vec![F::Element::default(); degree];
        field.scale(&mut unchanged, &field.neg(&field.one()));
        field.add_rows(&mut error, &frame.lagrange, &unchanged);
        field.add_spaced_rows(&mut error, self.rows, degree + 1, &self.expansion.row);

        // Then the corrections, and what they change in the running products.
        let mut change = vec![F::Element::default(); degree];
        for i in 0..self.series.len() {
            let (earlier, later) = self.series.split_at_mut(i);
            let this = &mut later[0];
            let (start, len) = (this.coefficients.len(), this.start.len());
            this.coefficients.resize(start + len, F::Element::default());
            let correction = &mut this.coefficients[start..start + len - 1];
            field.add_rows(correction, &this.shares, &error);
            this.values.resize(known + degree, F::Element::default());
            if correction.iter().any(|c| !field.is_zero(c)) {
                this.top = known / degree;
                field.add_rows(&mut this.values[known..], &frame.powers, correction);
            }
            field.mul_all(&mut change, &this.values[..degree]);
            match earlier.last() {
                Some(before) => field.add_crossed_rows(&mut change, &before.product[..degree], &this.values[known..]),
                None => change.clone_from_slice(&this.values[known..]),
            }
            this.product.resize(known + degree, F::Element::default());
            field.add_all(&mut this.product[known..], &change);
        }
        Ok(())
    }

    /// The coefficient of `(z - 1)^order` in `z^power` times a factor.
    pub fn scaled_coefficient(&self, factor: usize, power: &PowerOfZ<F>, order: usize) -> Vec<F::Element> {
        let (series, terms) = (&self.series[factor], power.0.len().min(order + 1));
        let (mut coefficient, first) =
            (vec![F::Element::default(); series.start.len()], (order + 1 - terms) * series.start.len());
        self.frame.ring.field.add_rows(
            &mut coefficient,
            &series.coefficients[first..],
            &power.0[power.0.len() - terms..],
        );
        coefficient
    }

    /// `z^power` times a factor, as a polynomial of the given degree in `z`: a row for each power of `z`.
    pub fn polynomial(&self, factor: usize, power: &PowerOfZ<F>, degree: usize) -> Result<Vec<F::Element>> {
        let (field, width) = (self.frame.ring.field, self.series[factor].start.len());
        let alternate = |rows: &mut [F::Element]| {
            rows.chunks_mut(width).skip(1).step_by(2).for_each(|row| field.scale(row, &field.neg(&field.one())));
        };
        let mut orders: Vec<F::Element> =
            (0..=degree).flat_map(|order| self.scaled_coefficient(factor, power, order)).collect();
        alternate(&mut orders);
        let (mut rows, mut binomials) =
            (vec![F::Element::default(); orders.len()], Binomials::<F>::new(field.one(), 0..degree as i64 + 1));
        for (power, row) in rows.chunks_mut(width).enumerate() {
            self.frame.ring.control.tick(power)?;
            field.add_rows(row, &orders[power * width..], &binomials.row[power..]);
            binomials.advance(field);
        }
        alternate(&mut rows);
        Ok(rows)
    }
}
