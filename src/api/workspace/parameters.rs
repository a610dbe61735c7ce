//! Polynomials in some variables, with all others in their coefficients.

use hensel_algebra::gcd;
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_expr::Expr;
use hensel_expr::Ring;

use super::{LowestTerms, Split, Workspace, parts, unsimplified};

fn numbers_of(ring: &Ring, variables: &[Expr]) -> Vec<usize> {
    variables.iter().filter_map(|variable| ring.number_of(variable)).collect()
}

impl Workspace<'_> {
    /// Whether anything but these variables and roots of numbers occurs.
    pub fn has_parameters(&self, exprs: &[&Expr], variables: &[Expr]) -> Result<bool> {
        let is_parameter = |own: &Expr| !variables.contains(own) && !self.algebra.is_root_of_numbers(own);
        Ok(!variables.is_empty() && Ring::unrelated(&self.algebra, exprs)?.variables.iter().any(is_parameter))
    }

    /// As [`Self::factors`], but all that is free of the variables is the constant.
    pub fn factors_in(&self, expr: &Expr, variables: &[Expr], split: Split) -> Result<(LowestTerms, Vec<(Expr, i64)>)> {
        let ring = self.ring_over_numbers(&[expr])?;
        let (whole, fractions) = (ring.fraction(expr)?, &ring.fractions);
        if whole.is_zero() {
            return Ok(([Expr::ZERO, Expr::ONE], Vec::new()));
        }
        let content = |poly: &Flat| {
            numbers_of(&ring, variables).into_iter().try_fold(poly.clone(), |poly, variable| {
                gcd::content(&poly, variable, fractions.over(), fractions.control)
            })
        };
        let content = fractions.of(content(&whole.numerator)?, content(&whole.denominator)?)?;
        let (number, factors) =
            self.factors(&unsimplified(&parts(&ring, &fractions.div(whole, content.clone())?)?), split)?;
        Ok((parts(&ring, &fractions.mul(content, ring.fraction(&number)?)?)?, factors))
    }

    /// As [`Self::gcd`], but monic in the variables if the others occur in a denominator.
    pub fn gcd_in(&self, exprs: &[&Expr], variables: &[Expr]) -> Result<LowestTerms> {
        let ring = self.ring_over_numbers(exprs)?;
        let (numbers, all) = (
            numbers_of(&ring, variables),
            exprs.iter().map(|expr| ring.fraction(expr)).collect::<Result<Vec<Fraction>>>()?,
        );
        let is_quotient = |value: &Fraction| numbers.iter().any(|&variable| value.denominator.degree(variable) > 0);
        if all.iter().all(|value| value.denominator.is_constant()) || all.iter().any(is_quotient) {
            return Ok([self.gcd(exprs, false)?, Expr::ONE]);
        }
        let numerators = all.iter().map(|value| ring.expanded(&value.numerator)).collect::<Result<Vec<_>>>()?;
        let common = ring.fraction(&self.gcd(&Vec::from_iter(&numerators), false)?)?.numerator;
        let leading = numbers.iter().fold(common.clone(), |poly, &variable| poly.leading_in(variable));
        parts(&ring, &ring.fractions.of(common, leading)?)
    }
}
