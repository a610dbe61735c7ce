//! Proofs that what a parametrization gives are solutions, which rest on no prime.

use std::collections::HashMap;

use hensel_algebra::poly::{Dense, Flat};
use hensel_arith::Integer;
use hensel_arith::ball::{Ball, ComplexBall, Magnitude, power_of_two};
use hensel_arith::control::{Control, Result};
use num_complex::Complex64;

use super::parametrize::Parametrization;
use crate::ideal::Ideals;

/// Polynomials whose monomials are each an earlier one times a variable.
pub struct Shared<'a> {
    polys: &'a [Flat],
    /// After 1: the earlier monomial, and the variable.
    steps: Vec<[usize; 2]>,
    /// The monomial of each term of each polynomial.
    terms: Vec<Vec<usize>>,
}

impl<'a> Shared<'a> {
    pub fn new(polys: &'a [Flat]) -> Self {
        let (mut known, mut steps) = (HashMap::new(), Vec::new());
        let mut number = |exponents: &[u32]| {
            let factors = exponents
                .iter()
                .enumerate()
                .flat_map(|(variable, &count)| std::iter::repeat_n(variable, count as usize));
            factors.fold(0, |earlier, variable| {
                *known.entry([earlier, variable]).or_insert_with(|| {
                    steps.push([earlier, variable]);
                    steps.len()
                })
            })
        };
        let terms = polys.iter().map(|poly| poly.terms().map(|(exponents, _)| number(exponents)).collect()).collect();
        Self { polys, steps, terms }
    }

    fn monomials<T>(&self, one: T, mut times: impl FnMut(&T, usize) -> Result<T>) -> Result<Vec<T>> {
        self.steps.iter().try_fold(vec![one], |mut values, &[earlier, variable]| {
            values.push(times(&values[earlier], variable)?);
            Ok(values)
        })
    }

    /// For a square system: how far from each coordinate of a point there is certainly a solution, a real one if the
    /// point is real. Nothing unless doubles show that.
    ///
    /// This is Krawczyk's test. In units of each coordinate's size, let `C` be about the inverse of the derivative `J`.
    /// If `|1 - C J| <= 1/2` in a box around the point, `x - C f(x)` contracts, and has a fixed point within `2 |C f|`.
    pub fn distances(&self, point: &[ComplexBall], precision: usize) -> Option<Vec<Magnitude>> {
        const BOX_BITS: i64 = 54;
        let size = point.len();
        let least = point.iter().filter(|value| !value.may_be_zero()).map(|value| value.greatest().bits()).min();
        let units =
            Vec::from_iter(point.iter().map(|value| {
                if value.may_be_zero() { least.unwrap_or(0).min(0) } else { value.greatest().bits() + 1 }
            }));
        let centre = Vec::from_iter(point.iter().map(|value| value.at(precision).map(Ball::centre)));
        let scaled = Vec::from_iter(centre.iter().zip(&units).map(|(value, unit)| {
            let ([real, imaginary], exponent) = value.in_doubles();
            if value.is_zero() {
                Complex64::ZERO
            } else {
                Complex64::new(real, imaginary) * power_of_two(exponent - unit)
            }
        }));
        let rows = Vec::from_iter(self.polys.iter().map(|poly| Derivative::new(poly, &scaled, &units)));
        let inverse = inverse(rows.iter().map(|row| row.entries.clone()).collect())?;
        let monomials = self
            .monomials(ComplexBall::exact(1).at(precision), |value, variable| Ok(value * &centre[variable]))
            .ok()?;
        let residual = |((poly, terms), row): ((&Flat, &Vec<usize>), &Derivative)| {
            let term = |(&monomial, coefficient): (&usize, &Integer)| {
                &monomials[monomial] * ComplexBall::exact(coefficient.clone())
            };
            terms
                .iter()
                .zip(poly.coefficients())
                .map(term)
                .fold(ComplexBall::ZERO, |sum, term| sum + term)
                .greatest()
                .scaled(-row.unit)
        };
        let residuals = Vec::from_iter(self.polys.iter().zip(&self.terms).zip(&rows).map(residual));
        let mut step = Magnitude::ZERO;
        for (place, weights) in inverse.iter().enumerate() {
            let mut defect = vec![Complex64::ZERO; size];
            defect[place] = Complex64::ONE;
            for (weight, row) in weights.iter().zip(&rows) {
                defect.iter_mut().zip(&row.entries).for_each(|(sum, entry)| *sum -= weight * entry);
            }
            let doubt: f64 = weights.iter().zip(&rows).map(|(weight, row)| weight.l1_norm() * row.error).sum();
            (defect.iter().map(Complex64::l1_norm).sum::<f64>() + doubt < 0.49).then_some(())?;
            let terms = weights
                .iter()
                .zip(&residuals)
                .map(|(weight, &residual)| Magnitude::from(1.01 * weight.l1_norm()) * residual);
            step = step.max(terms.fold(Magnitude::ZERO, |sum, term| sum + term));
        }
        let distance = |((value, centre), &unit): ((&ComplexBall, &ComplexBall), &i64)| {
            step.scaled(unit + 1) + (value - centre).greatest()
        };
        (step.bits() < -BOX_BITS).then(|| point.iter().zip(&centre).zip(&units).map(distance).collect())
    }

    /// Whether the parametrization makes each polynomial a multiple of the minimal one.
    pub fn vanish_on(&self, solutions: &Parametrization, control: &Control) -> Result<bool> {
        control.enter("substituting the solutions");
        let (above, below) = solutions.over_one_denominator(control)?;
        let monomials =
            self.monomials(Dense::constant(Integer::ONE), |value, variable| value.mul(&above[variable], control))?;
        for (poly, terms) in self.polys.iter().zip(&self.terms) {
            let mut parts = vec![Dense::constant(Integer::ZERO); poly.total_degree() + 1];
            for ((exponents, coefficient), &monomial) in poly.terms().zip(terms) {
                let part = &mut parts[exponents.iter().sum::<u32>() as usize];
                *part = part.sub(&monomials[monomial].scale(coefficient));
            }
            let opposite = |part: &Dense| part.map(|value| -value);
            let value = parts[1..]
                .iter()
                .try_fold(parts[0].clone(), |sum, part| sum.mul(&below, control).map(|sum| sum.sub(&opposite(part))))?;
            if !value.is_zero() && value.div_exact(&solutions.minimal, control)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The derivatives of one polynomial, in units in which no coordinate and no term is above 1.
struct Derivative {
    entries: Vec<Complex64>,
    unit: i64,
    /// A bound on the sum of their errors anywhere in the box, with those of a product by the inverse.
    error: f64,
}

impl Derivative {
    fn new(poly: &Flat, point: &[Complex64], units: &[i64]) -> Self {
        let shift = |exponents: &[u32]| {
            exponents.iter().zip(units).map(|(&exponent, unit)| i64::from(exponent) * unit).sum::<i64>()
        };
        let unit = poly.terms().map(|(exponents, value)| value.bits() as i64 + shift(exponents)).max().unwrap_or(0);
        let (mut entries, mut error, mut held) =
            (vec![Complex64::ZERO; point.len()], f64::MIN_POSITIVE.sqrt(), Vec::new());
        for (exponents, value) in poly.terms() {
            let (leading, exponent) = hensel_arith::ball::Dyadic::from(value.clone()).leading();
            let weight = leading * power_of_two(exponent + shift(exponents) - unit);
            held.clear();
            held.extend(exponents.iter().copied().enumerate().filter(|(_, exponent)| *exponent > 0));
            for &(variable, count) in &held {
                let power =
                    |&(other, exponent): &(usize, u32)| point[other].powu(exponent - u32::from(other == variable));
                entries[variable] += held.iter().map(power).product::<Complex64>() * (weight * f64::from(count));
            }
            // Each factor and each sum is off by a few last bits.
            let degree = f64::from(exponents.iter().sum::<u32>());
            error += weight.abs() * degree * (4.0 * degree + (poly.len() + point.len()) as f64) * power_of_two(-50);
        }
        Self { entries, unit, error }
    }
}

/// By Gauss and Jordan, with the largest pivot in each column. No proof rests on it.
fn inverse(mut rows: Vec<Vec<Complex64>>) -> Option<Vec<Vec<Complex64>>> {
    let size = rows.len();
    for (place, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|column| Complex64::from(f64::from(u8::from(column == place)))));
    }
    for column in 0..size {
        let best = (column..size).max_by(|&a, &b| rows[a][column].l1_norm().total_cmp(&rows[b][column].l1_norm()))?;
        rows.swap(column, best);
        let scale = Some(rows[column][column].finv()).filter(|scale| scale.is_finite())?;
        let pivot = Vec::from_iter(rows[column].iter().map(|entry| entry * scale));
        for row in rows.iter_mut().filter(|row| row[column] != Complex64::ZERO) {
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= factor * other);
        }
        rows[column] = pivot;
    }
    Some(rows.into_iter().map(|mut row| row.split_off(size)).collect())
}

impl Parametrization {
    /// The numerators of all variables, and their denominator.
    fn over_one_denominator(&self, control: &Control) -> Result<(Vec<Dense>, Dense)> {
        let common = self.coordinates.iter().fold(Integer::ONE, |common, next| common.lcm(next.factor.denominator()));
        let below = self.minimal.derivative().scale(&common);
        let scaled = self
            .coordinates
            .iter()
            .map(|next| next.numerator.scale(&(&common / next.factor.denominator() * next.factor.numerator())));
        let last = below.mul(&Dense::new(vec![Integer::ZERO, Integer::ONE]), control)?;
        Ok((scaled.chain([last]).collect(), below))
    }

    /// Whether it leaves out no solution, by a proven basis: if there are as many as that has, or else if a power of
    /// each of its equations is in the ideal.
    pub fn is_complete(&self, ideals: &Ideals) -> Result<bool> {
        let (control, width, basis) = (ideals.fractions.control, ideals.width, ideals.basis(&self.polys)?);
        let staircase = crate::ideal::Staircase {
            variables: width,
            leads: basis.iter().map(|member| ideals.lead(member)).collect(),
        };
        let Some((0, count)) = staircase.dimension(control)? else { return Ok(false) };
        if count == self.minimal.degree().into() {
            return Ok(self.multiplicities.is_none());
        }
        let (above, below) = self.over_one_denominator(control)?;
        let flat = |dense: &Dense| Flat::from_dense(width, width - 1, dense);
        let equations =
            above.iter().enumerate().map(|(variable, above)| flat(&below).shifted(variable, 1).sub(&flat(above)));
        for mut power in equations.chain([flat(&self.minimal)]) {
            power = ideals.divide(&power, &basis)?.remainder.numerator.primitive();
            for _ in 0..count.bits() {
                power = ideals.divide(&power.mul(&power, control)?, &basis)?.remainder.numerator.primitive();
            }
            if !power.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
