//! Polynomials in the main variable, whose coefficients are quotients in the others.

use std::collections::BTreeMap;

use hensel_arith::control::{Error, Result};

use super::{Fraction, Fractions};
use crate::poly::{Dense, Domain, Flat, GaloisField};

/// The main variable is variable 0. Such a polynomial is a [`Fraction`] whose denominator is free of it.
pub const MAIN: usize = 0;

impl Fraction {
    pub fn degree(&self) -> u32 {
        self.numerator.degree(MAIN)
    }

    fn shifted(&self, by: u32) -> Self {
        Self { numerator: self.numerator.clone().shifted(MAIN, by), denominator: self.denominator.clone() }
    }

    fn like(&self, poly: &Dense) -> Self {
        Flat::from_dense(self.numerator.variables(), MAIN, poly).into()
    }
}

/// No root of a tower may depend on the main variable here.
impl Fractions<'_> {
    pub fn leading(&self, poly: &Fraction) -> Result<Fraction> {
        self.of(poly.numerator.leading_in(MAIN), poly.denominator.clone())
    }

    /// Both as dense polynomials, if they are that over a finite field, in the main variable alone.
    fn over_finite_field(&self, polys: [&Fraction; 2]) -> Option<(&GaloisField, [Dense; 2])> {
        let Domain::Finite(base) = &self.domain else { return None };
        let is_plain = |poly: &&Fraction| poly.denominator.is_one() && poly.numerator.occurring() == [MAIN];
        polys.iter().all(is_plain).then(|| (&**base, polys.map(|poly| poly.numerator.to_dense(MAIN))))
    }

    /// The quotient and remainder in the main variable, by one pseudo-division.
    pub fn div_rem(&self, dividend: &Fraction, divisor: &Fraction) -> Result<(Fraction, Fraction)> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if let Some((folded, plain)) = self.folded_if_field()? {
            let (quotient, remainder) =
                plain.div_rem(&folded.fold_fraction(dividend), &folded.fold_fraction(divisor))?;
            return Ok((folded.unfold_fraction(&quotient), folded.unfold_fraction(&remainder)));
        }
        if let Some((base, [a, b])) = self.over_finite_field([dividend, divisor]) {
            let [quotient, remainder] = a.div_rem_modulo(&b, base, self.control)?.map(|poly| dividend.like(&poly));
            return Ok((quotient, remainder));
        }
        let (control, zero) = (self.control, Flat::zero(dividend.numerator.variables()));
        let domain = self.unrelated().domain;
        let (mut rest, mut lower) = (dividend.numerator.coefficients_in(MAIN), divisor.numerator.coefficients_in(MAIN));
        let (degree, lead) = lower.pop_last().expect("the divisor is not zero");
        let (mut quotient, mut scale) = (BTreeMap::new(), dividend.denominator.clone());
        while let Some((power, top)) =
            rest.last_entry().filter(|top| *top.key() >= degree).map(|top| top.remove_entry())
        {
            control.check()?;
            let exact = domain.div_exact(&top, &lead, control)?;
            if exact.is_none() {
                for part in rest.values_mut().chain(quotient.values_mut()).chain([&mut scale]) {
                    *part = domain.mul(part, &lead, control)?;
                }
            }
            let digit = exact.unwrap_or(top);
            for (offset, coefficient) in lower.iter().filter(|_| !digit.is_zero()) {
                let cell = rest.entry(power - degree + offset).or_insert_with(|| zero.clone());
                *cell = domain.reduce(cell.sub(&digit.mul(coefficient, control)?), control)?;
            }
            quotient.insert(power - degree, digit);
        }
        let [quotient, rest] = [quotient, rest].map(|coefficients| {
            let mut poly = zero.clone();
            coefficients
                .into_iter()
                .rev()
                .for_each(|(power, coefficient)| poly.append(coefficient.shifted(MAIN, power)));
            poly
        });
        Ok((self.of(quotient.mul(&divisor.denominator, control)?, scale.clone())?, self.of(rest, scale)?))
    }

    /// `[s, t, g]` with `s * a + t * b = g`, the monic gcd in the main variable. Not both may be zero.
    pub fn extended_gcd(&self, a: &Fraction, b: &Fraction) -> Result<[Fraction; 3]> {
        if let Some((folded, plain)) = self.folded()? {
            return Ok(plain
                .extended_gcd(&folded.fold_fraction(a), &folded.fold_fraction(b))?
                .map(|poly| folded.unfold_fraction(&poly)));
        }
        if let Some((base, [first, second])) = self.over_finite_field([a, b]) {
            return Ok(first.extended_gcd_modulo(&second, base, self.control)?.map(|poly| a.like(&poly)));
        }
        let (one, zero) = (Fraction::from(a.numerator.one()), Fraction::from(Flat::zero(a.numerator.variables())));
        let monic = |row: [Fraction; 3]| -> Result<[Fraction; 3]> {
            let leading = if row[2].is_zero() { one.clone() } else { self.leading(&row[2])? };
            let [s, t, g] = row.map(|entry| self.div(entry, leading.clone()));
            Ok([s?, t?, g?])
        };
        let (mut upper, mut lower) =
            (monic([one.clone(), zero.clone(), a.clone()])?, monic([zero, one.clone(), b.clone()])?);
        while !lower[2].is_zero() {
            let (quotient, remainder) = self.div_rem(&upper[2], &lower[2])?;
            let next = |i: usize| self.add(upper[i].clone(), self.mul(self.neg(&quotient)?, lower[i].clone())?);
            let row = monic([next(0)?, next(1)?, remainder])?;
            upper = std::mem::replace(&mut lower, row);
        }
        Ok(upper)
    }
}

impl Fractions<'_> {
    /// The coefficients, descending, of combinations in which the highest powers cancel, then of shifts of `short`.
    pub fn bezout_rows(&self, long: &Fraction, short: &Fraction) -> Result<Vec<Vec<Fraction>>> {
        let (size, excess, count) = (long.degree(), long.degree() - short.degree(), long.numerator.variables());
        self.control.reserve::<Fraction>((size as usize).saturating_pow(2))?;
        let head = |poly: &Fraction, power: u32| {
            Ok::<_, Error>(self.div_rem(poly, &Flat::power_of(count, MAIN, power).into())?.0)
        };
        let combined = |power: u32| {
            let raised = short.shifted(excess);
            let taken = self.mul(self.neg(&head(&raised, power)?)?, long.clone())?;
            self.add(self.mul(head(long, power)?, raised)?, taken)
        };
        let polys = (excess + 1..=size).map(combined).chain((0..excess).rev().map(|by| Ok(short.shifted(by))));
        polys.map(|poly| self.row_of(&poly?, size)).collect()
    }

    /// The coefficients, descending, of the shifts of each by less than the other's degree.
    pub fn sylvester_rows(&self, a: &Fraction, b: &Fraction) -> Result<Vec<Vec<Fraction>>> {
        let size = a.degree() + b.degree();
        self.control.reserve::<Fraction>((size as usize).saturating_pow(2))?;
        let shifts = [(a, b), (b, a)].map(|(this, other)| (0..other.degree()).rev().map(move |by| this.shifted(by)));
        shifts.into_iter().flatten().map(|poly| self.row_of(&poly, size)).collect()
    }

    fn row_of(&self, poly: &Fraction, len: u32) -> Result<Vec<Fraction>> {
        (0..len).rev().map(|power| self.coefficient(poly, MAIN, &power.into())).collect()
    }
}
