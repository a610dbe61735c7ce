//! Exact division by a list of polynomials, term by term.

use std::collections::BTreeMap;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::control::{Result, limits};

use super::Ideals;
use super::order::divides;

/// The dividend is the remainder plus each quotient times its divisor. No lead of a divisor divides a term of the remainder.
pub struct Division {
    pub quotients: Vec<Fraction>,
    pub remainder: Fraction,
    pub steps: usize,
}

/// Monomials in the unknowns with their coefficients, by their keys in the order.
type Terms = BTreeMap<Vec<i64>, (Vec<u32>, Fraction)>;

impl Ideals<'_> {
    fn in_unknowns(&self, exponents: &[u32]) -> Vec<u32> {
        self.unknowns.iter().map(|&unknown| exponents[unknown]).collect()
    }

    fn spread(&self, monomial: &[u32]) -> Vec<u32> {
        let mut row = vec![0; self.width];
        self.unknowns.iter().zip(monomial).for_each(|(&unknown, &exponent)| row[unknown] = exponent);
        row
    }

    /// The greatest monomial, as the exponents of the unknowns.
    pub fn lead(&self, poly: &Flat) -> Vec<u32> {
        let monomials = poly.terms().map(|(exponents, _)| self.in_unknowns(exponents));
        monomials.max_by(|a, b| self.order.compare(a, b)).unwrap_or_else(|| vec![0; self.unknowns.len()])
    }

    /// The gcd of the coefficients, with the sign of the leading one, over the denominator.
    pub fn content(&self, poly: &Fraction) -> Result<Fraction> {
        let (fractions, mut common) = (self.fractions.unrelated(), Flat::zero(self.width));
        for (coefficient, _) in self.terms(&poly.numerator) {
            common = hensel_algebra::gcd::gcd(&common, &coefficient, fractions.over(), fractions.control)?;
        }
        let is_opposite =
            common.leading().is_negative() != self.leading_coefficient(&poly.numerator).leading().is_negative();
        fractions.of(if is_opposite { common.neg() } else { common }, poly.denominator.clone())
    }

    pub fn leading_coefficient(&self, poly: &Flat) -> Flat {
        let lead = self.lead(poly);
        poly.filter(|exponents| self.in_unknowns(exponents) == lead).div_monomial(&self.spread(&lead))
    }

    /// From the greatest.
    pub fn terms(&self, poly: &Flat) -> Vec<(Flat, Flat)> {
        let monomial = |exponents: &[u32]| Flat::monomial(&self.spread(exponents), 1.into());
        self.split(poly).into_values().rev().map(|(exponents, value)| (value.numerator, monomial(&exponents))).collect()
    }

    fn split(&self, poly: &Flat) -> Terms {
        let mut terms = Terms::new();
        for (exponents, value) in poly.terms() {
            let (monomial, mut rest) = (self.in_unknowns(exponents), exponents.to_vec());
            self.unknowns.iter().for_each(|&unknown| rest[unknown] = 0);
            let term =
                terms.entry(self.order.key(&monomial)).or_insert_with(|| (monomial, Flat::zero(self.width).into()));
            term.1.numerator.push(&rest, value.clone());
        }
        terms
    }

    fn joined(&self, terms: Vec<(Vec<u32>, Fraction)>) -> Result<Fraction> {
        let whole = |(monomial, value): (Vec<u32>, Fraction)| Fraction {
            numerator: value.numerator.mul_monomial(&self.spread(&monomial)),
            ..value
        };
        self.fractions.sum(self.width, terms.into_iter().map(whole).collect())
    }

    /// Each term goes to the first divisor whose lead divides it.
    pub fn divide(&self, dividend: &Flat, divisors: &[Flat]) -> Result<Division> {
        let (fractions, mut rest) = (self.fractions, self.split(dividend));
        let mut tails = Vec::from_iter(divisors.iter().map(|divisor| self.split(divisor)));
        let leads = Vec::from_iter(tails.iter_mut().map(|tail| tail.pop_last().map(|(_, lead)| lead)));
        if let Some(confirm) = self.confirm {
            leads.iter().flatten().try_for_each(|(_, lead)| confirm(&lead.numerator))?;
        }
        let (mut quotients, mut remainder) = (vec![Vec::new(); divisors.len()], Vec::new());
        while let Some((_, (monomial, value))) = rest.pop_last() {
            fractions.control.check()?;
            let mut leads = leads.iter().enumerate().filter_map(|(place, lead)| Some((place, lead.as_ref()?)));
            let Some((place, (lead, below))) = leads.find(|(_, (lead, _))| divides(lead, &monomial)) else {
                remainder.push((monomial, value));
                continue;
            };
            let (shift, factor) =
                (Vec::from_iter(monomial.iter().zip(lead).map(|(a, b)| a - b)), fractions.div(value, below.clone())?);
            let opposite = fractions.neg(&factor)?;
            for (monomial, value) in tails[place].values() {
                let product = Vec::from_iter(monomial.iter().zip(&shift).map(|(a, b)| a + b));
                limits::DEGREE.check(product.iter().copied().max().unwrap_or(0) as usize)?;
                let (key, mut value) = (self.order.key(&product), fractions.mul(opposite.clone(), value.clone())?);
                if let Some((_, old)) = rest.remove(&key) {
                    value = fractions.add(old, value)?;
                }
                rest.extend((!value.is_zero()).then_some((key, (product, value))));
            }
            quotients[place].push((shift, factor));
        }
        Ok(Division {
            steps: quotients.iter().map(Vec::len).sum(),
            quotients: quotients.into_iter().map(|terms| self.joined(terms)).collect::<Result<_>>()?,
            remainder: self.joined(remainder)?,
        })
    }

    /// Likewise if there are denominators, which hold no unknown.
    pub fn divide_fractions(&self, dividend: &Fraction, divisors: &[Fraction]) -> Result<Division> {
        let numerators = Vec::from_iter(divisors.iter().map(|divisor| divisor.numerator.clone()));
        let (Division { quotients, remainder, steps }, fractions) =
            (self.divide(&dividend.numerator, &numerators)?, self.fractions);
        let scaled = |part, scale| fractions.mul(part, fractions.of(scale, dividend.denominator.clone())?);
        let quotients =
            quotients.into_iter().zip(divisors).map(|(part, divisor)| scaled(part, divisor.denominator.clone()));
        Ok(Division {
            quotients: quotients.collect::<Result<_>>()?,
            remainder: scaled(remainder, dividend.denominator.one())?,
            steps,
        })
    }

    /// The difference of the least multiples of two polynomials, neither zero, in which their leading terms cancel.
    pub fn s_polynomial(&self, a: &Flat, b: &Flat) -> Result<Fraction> {
        let lead = |poly: &Flat| self.leading_coefficient(poly).mul_monomial(&self.spread(&self.lead(poly)));
        let Fraction { numerator, denominator } = self.fractions.unrelated().of(lead(b), lead(a))?;
        let control = self.fractions.control;
        let difference = a.mul(&numerator, control)?.sub(&b.mul(&denominator, control)?);
        self.fractions.settle(self.fractions.embed(difference.into())?)
    }
}
