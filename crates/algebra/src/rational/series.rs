//! Power series in the main variable, cut off after `len` terms. Each costs a few products, by Newton's iteration.

use hensel_arith::Integer;
use hensel_arith::control::{Result, limits};

use super::{Fraction, Fractions, MAIN};
use crate::poly::Flat;

/// The lengths at which an iteration works, each at most twice the one before, from 2 up to `len`.
fn doublings(len: u32) -> impl Iterator<Item = u32> {
    (0..u32::BITS).rev().map(move |shift| len.div_ceil(1 << shift)).filter(|&number| number > 1)
}

fn below(poly: &Flat, len: u32) -> Flat {
    poly.filter(|exponents| exponents[MAIN] < len)
}

impl Fraction {
    fn constant(&self, value: i32) -> Self {
        Flat::constant(self.numerator.variables(), value.into()).into()
    }
}

impl Fractions<'_> {
    pub fn truncated(&self, series: &Fraction, len: u32) -> Result<Fraction> {
        self.of(below(&series.numerator, len), series.denominator.clone())
    }

    /// The inverse under composition of one that starts with the first power. By Lagrange's formula, its term of degree
    /// `k` is that of `x * (x / series)^k`, over `k`.
    pub fn series_reversion(&self, series: &Fraction, len: u32) -> Result<Fraction> {
        let (count, variable) = (series.numerator.variables(), Flat::power_of(series.numerator.variables(), MAIN, 1));
        let base = self.series_inverse(&self.div(series.clone(), variable.clone().into())?, len)?;
        let (mut power, mut terms) = (Fraction::from(variable), Vec::new());
        for degree in 1..len {
            power = self.series_product(&power, &base, len)?;
            let term = power.numerator.filter(|exponents| exponents[MAIN] == degree);
            terms.push(self.of(term, power.denominator.scale(&degree.into()))?);
        }
        self.sum(count, terms)
    }

    pub fn series_product(&self, a: &Fraction, b: &Fraction, len: u32) -> Result<Fraction> {
        let product = below(&a.numerator, len).mul(&below(&b.numerator, len), self.control)?;
        self.of(below(&product, len), a.denominator.mul(&b.denominator, self.control)?)
    }

    /// Padé's approximants: the quotients within these degrees that agree with a series up to the power `order`. The
    /// series may have a pole.
    pub fn pade(&self, series: Fraction, order: i64, most: [usize; 2]) -> Result<Vec<Fraction>> {
        let (count, zero, pole) = (series.numerator.variables(), series.constant(0), series.denominator.degree(MAIN));
        let power = |exponent: u32| Fraction::from(Flat::power_of(count, MAIN, exponent));
        let length = u32::try_from(order + 1 + i64::from(pole)).unwrap_or(0);
        // Euclid's algorithm: each remainder is the series times its multiplier, up to that length.
        let (mut before, mut now) = ((power(length), zero.clone()), (self.mul(series, power(pole))?, power(0)));
        let mut found = Vec::from_iter(now.0.is_zero().then_some(zero));
        while !now.0.is_zero() {
            let fits = now.0.degree() as usize <= most[0] && (now.1.degree() + pole) as usize <= most[1];
            if fits && now.1.numerator.lowest_degrees()[MAIN] == 0 {
                found.insert(0, self.div(now.0.clone(), self.mul(now.1.clone(), power(pole))?)?);
            }
            let (quotient, remainder) = self.div_rem(&before.0, &now.0)?;
            let multiplier = self.minus(before.1, &self.mul(quotient, now.1.clone())?)?;
            (before, now) = (now, (remainder, multiplier));
        }
        Ok(found)
    }

    fn minus(&self, a: Fraction, b: &Fraction) -> Result<Fraction> {
        self.add(a, self.neg(b)?)
    }

    /// The constant term is not zero.
    pub fn series_inverse(&self, series: &Fraction, len: u32) -> Result<Fraction> {
        doublings(len).try_fold(self.reciprocal(self.truncated(series, 1)?)?, |inverse, len| {
            let correction = self.minus(series.constant(2), &self.series_product(series, &inverse, len)?)?;
            self.series_product(&inverse, &correction, len)
        })
    }

    /// The constant term is not zero.
    pub fn series_whole_power(&self, series: &Fraction, exponent: &Integer, len: u32) -> Result<Fraction> {
        let base = if exponent.is_negative() { self.series_inverse(series, len)? } else { series.clone() };
        (0..exponent.bits()).rev().try_fold(series.constant(1), |power, bit| {
            limits::INTEGER_BITS.check(2 * power.numerator.bits().max(power.denominator.bits()))?;
            let square = self.series_product(&power, &power, len)?;
            if exponent.abs().bit(bit) { self.series_product(&square, &base, len) } else { Ok(square) }
        })
    }

    /// The integral of the derivative of `series` over `divisor`.
    fn integral_over(&self, series: &Fraction, divisor: &Fraction, len: u32) -> Result<Fraction> {
        let derivative = Fraction { numerator: series.numerator.derivative(MAIN), ..series.clone() };
        let len = len.saturating_sub(1);
        self.integral(&self.series_product(&derivative, &self.series_inverse(divisor, len)?, len)?)
    }

    /// Of the series over its constant term.
    pub fn series_logarithm(&self, series: &Fraction, len: u32) -> Result<Fraction> {
        self.integral_over(series, series, len)
    }

    /// The constant term is zero.
    pub fn series_exponential(&self, series: &Fraction, len: u32) -> Result<Fraction> {
        let raised = self.add(series.clone(), series.constant(1))?;
        doublings(len).try_fold(series.constant(1), |power, len| {
            self.series_product(&power, &self.minus(raised.clone(), &self.series_logarithm(&power, len)?)?, len)
        })
    }

    /// Both come from the tangent of the half, which inverts an integral. The constant term is zero.
    pub fn series_sine_and_cosine(&self, series: &Fraction, len: u32) -> Result<[Fraction; 2]> {
        let half = self.div(series.clone(), series.constant(2))?;
        let slope = |tangent: &Fraction, len| self.add(self.series_product(tangent, tangent, len)?, series.constant(1));
        let tangent = doublings(len).try_fold(series.constant(0), |tangent, len| {
            let slope = slope(&tangent, len)?;
            let error = self.minus(half.clone(), &self.integral_over(&tangent, &slope, len)?)?;
            self.add(tangent, self.series_product(&error, &slope, len)?)
        })?;
        let scale = self.mul(self.series_inverse(&slope(&tangent, len)?, len)?, series.constant(2))?;
        Ok([self.series_product(&tangent, &scale, len)?, self.add(scale, series.constant(-1))?])
    }
}
