//! Multivariate polynomials over any field. This is the plain, untuned form for finite and algebraic fields.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::{Flat, PolyRing, Residues};
use crate::arith::{Field, Integer};
use crate::control::{Result, Rng, pad, polled};

/// Non-zero coefficients by their exponents; the greatest term is the last.
pub(crate) type Multi<F> = BTreeMap<Vec<u32>, <F as Field>::Element>;

/// The operations on polynomials in some number of variables.
pub(crate) struct MultiRing<'a, F> {
    pub ring: PolyRing<'a, F>,
    pub variables: usize,
}

impl<F: Field> MultiRing<'_, F> {
    /// Adds up like terms.
    pub fn collect(&self, terms: impl IntoIterator<Item = (Vec<u32>, F::Element)>) -> Multi<F> {
        let mut sum = BTreeMap::new();
        terms.into_iter().for_each(|(exponents, coefficient)| self.add_term(&mut sum, exponents, coefficient));
        sum
    }

    fn add_term(&self, sum: &mut Multi<F>, exponents: Vec<u32>, coefficient: F::Element) {
        match sum.entry(exponents) {
            _ if self.ring.field.is_zero(&coefficient) => {}
            Entry::Vacant(slot) => drop(slot.insert(coefficient)),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() = self.ring.field.add(slot.get(), &coefficient);
                if self.ring.field.is_zero(slot.get()) {
                    slot.remove();
                }
            }
        }
    }

    /// Adds one term times a polynomial.
    fn add_multiple(&self, sum: &mut Multi<F>, (shift, factor): (&[u32], &F::Element), poly: &Multi<F>) -> Result<()> {
        for (exponents, coefficient) in poly {
            self.add_term(
                sum,
                exponents.iter().zip(shift).map(|(a, b)| a + b).collect(),
                self.ring.field.mul(coefficient, factor),
            );
        }
        self.ring.control.check()
    }

    pub fn embed(&self, poly: &Flat) -> Multi<F> {
        self.collect(poly.terms().map(|(exponents, c)| (exponents.to_vec(), self.ring.field.element(c))))
    }

    /// With each coefficient as `integer` reads it.
    pub fn flatten(&self, poly: &Multi<F>, integer: impl Fn(&F::Element) -> Integer) -> Flat {
        let mut flat = Flat::zero(self.variables);
        poly.iter().rev().for_each(|(exponents, c)| flat.push(exponents, integer(c)));
        flat
    }

    pub fn univariate(&self, coefficients: &[F::Element], variable: usize) -> Multi<F> {
        let power = |exponent: u32| (0..self.variables).map(|i| if i == variable { exponent } else { 0 }).collect();
        let present = polled(coefficients).filter(|(_, c)| !self.ring.field.is_zero(c));
        self.collect(present.map(|(exponent, c)| (power(exponent as u32), c.clone())))
    }

    pub fn one(&self) -> Multi<F> {
        self.univariate(&self.ring.one(), 0)
    }

    pub fn degree(&self, poly: &Multi<F>, variable: usize) -> usize {
        poly.keys().map(|exponents| exponents[variable] as usize).max().unwrap_or(0)
    }

    pub fn occurring(&self, poly: &Multi<F>) -> Vec<usize> {
        (0..self.variables).filter(|&variable| self.degree(poly, variable) > 0).collect()
    }

    /// For each monomial in the other variables, its coefficient as a polynomial in `variable`.
    pub fn columns(&self, poly: &Multi<F>, variable: usize) -> BTreeMap<Vec<u32>, Residues<F>> {
        let mut columns: BTreeMap<Vec<u32>, Residues<F>> = BTreeMap::new();
        for (exponents, coefficient) in poly {
            let mut others = exponents.clone();
            let power = std::mem::take(&mut others[variable]) as usize;
            let column = columns.entry(others).or_default();
            column.reserve(power + 1 - column.len());
            pad(column, power);
            column.push(coefficient.clone());
        }
        columns
    }

    /// The coefficients of the powers of `variable` that occur.
    pub fn coefficients(&self, poly: &Multi<F>, variable: usize) -> BTreeMap<u32, Multi<F>> {
        let mut coefficients: BTreeMap<u32, Multi<F>> = BTreeMap::new();
        for (exponents, coefficient) in poly {
            let mut others = exponents.clone();
            coefficients.entry(std::mem::take(&mut others[variable])).or_default().insert(others, coefficient.clone());
        }
        coefficients
    }

    /// A polynomial in which only `variable` occurs, as a vector.
    pub fn dense(&self, poly: &Multi<F>, variable: usize) -> Residues<F> {
        self.columns(poly, variable).into_values().next().unwrap_or_default()
    }

    pub fn scale(&self, poly: &Multi<F>, factor: &F::Element) -> Multi<F> {
        self.collect(poly.iter().map(|(exponents, c)| (exponents.clone(), self.ring.field.mul(c, factor))))
    }

    pub fn monic(&self, poly: &Multi<F>) -> Multi<F> {
        poly.values()
            .next_back()
            .map_or_else(BTreeMap::new, |leading| self.scale(poly, &self.ring.field.inverse(leading)))
    }

    pub fn mul(&self, a: &Multi<F>, b: &Multi<F>) -> Result<Multi<F>> {
        let mut product = BTreeMap::new();
        a.iter().try_for_each(|(exponents, c)| self.add_multiple(&mut product, (exponents, c), b))?;
        Ok(product)
    }

    /// The quotient by a divisor other than zero, if it is exact.
    pub fn div_exact(&self, dividend: &Multi<F>, divisor: &Multi<F>) -> Result<Option<Multi<F>>> {
        let Some((lead, inverse)) = divisor.last_key_value().map(|(lead, c)| (lead, self.ring.field.inverse(c))) else {
            return Ok(None);
        };
        let degrees: Vec<usize> = (0..self.variables).map(|variable| self.degree(dividend, variable)).collect();
        let (mut rest, mut quotient) = (dividend.clone(), BTreeMap::new());
        while let Some((top, c)) = rest.last_key_value() {
            let shift = top
                .iter()
                .zip(lead)
                .zip(&degrees)
                .map(|((a, b), most)| a.checked_sub(*b).filter(|_| *a as usize <= *most));
            let Some(shift) = shift.collect::<Option<Vec<u32>>>() else { return Ok(None) };
            let factor = self.ring.field.mul(c, &inverse);
            self.add_multiple(&mut rest, (&shift, &self.ring.field.neg(&factor)), divisor)?;
            quotient.insert(shift, factor);
        }
        Ok(Some(quotient))
    }

    /// The quotient by a polynomial that is known to divide.
    pub fn div(&self, dividend: &Multi<F>, divisor: &Multi<F>) -> Result<Multi<F>> {
        Ok(self.div_exact(dividend, divisor)?.expect("the divisor is a factor"))
    }

    pub fn derivative(&self, poly: &Multi<F>, variable: usize) -> Multi<F> {
        let field = self.ring.field;
        self.collect(poly.iter().filter(|(exponents, _)| exponents[variable] > 0).map(|(exponents, c)| {
            let mut lowered = exponents.clone();
            lowered[variable] -= 1;
            (lowered, field.mul(c, &field.element(&exponents[variable].into())))
        }))
    }

    pub fn evaluate(&self, poly: &Multi<F>, variable: usize, value: &F::Element) -> Multi<F> {
        self.collect(
            self.columns(poly, variable)
                .into_iter()
                .map(|(others, column)| (others, self.ring.evaluate(&column, value))),
        )
    }

    /// Writes `variable + value` for `variable`.
    pub fn translate(&self, poly: &Multi<F>, variable: usize, value: &F::Element) -> Result<Multi<F>> {
        let (mut translated, line) = (BTreeMap::new(), [value.clone(), self.ring.field.one()]);
        for (others, column) in self.columns(poly, variable) {
            let horner = |sum: Residues<F>, c: &F::Element| {
                self.ring.control.check().map(|()| self.ring.add(self.ring.mul(&sum, &line), std::slice::from_ref(c)))
            };
            let shifted = self.univariate(&column.iter().try_rfold(Vec::new(), horner)?, variable);
            self.add_multiple(&mut translated, (&others, &self.ring.field.one()), &shifted)?;
        }
        Ok(translated)
    }

    /// Newton interpolation in `variable` at random points, until one changes nothing.
    /// `image` gives nothing to stop the attempt. The field must be large.
    pub fn interpolate(
        &self,
        variable: usize,
        most_degree: usize,
        rng: &mut Rng,
        mut image: impl FnMut(&F::Element, &mut Rng) -> Result<Option<Multi<F>>>,
    ) -> Result<Option<Multi<F>>> {
        let (field, mut known, mut basis) = (self.ring.field, BTreeMap::new(), self.ring.one());
        while basis.len() <= most_degree + 1 {
            let point = field.random(rng);
            let weight = self.ring.evaluate(&basis, &point);
            if field.is_zero(&weight) {
                continue;
            }
            let Some(mut error) = image(&point, rng)? else { return Ok(None) };
            self.add_multiple(
                &mut error,
                (&vec![0; self.variables], &field.neg(&field.one())),
                &self.evaluate(&known, variable, &point),
            )?;
            if error.is_empty() {
                break;
            }
            let correction = self.univariate(&self.ring.scale(basis.clone(), &field.inverse(&weight)), variable);
            correction.iter().try_for_each(|(exponents, c)| self.add_multiple(&mut known, (exponents, c), &error))?;
            basis = self.ring.mul(&basis, &[field.neg(&point), field.one()]);
        }
        Ok(Some(known))
    }
}
