//! Between expressions and polynomials. Whatever is not a sum, a product or an integer power becomes a variable.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::power::IMAGINARY_UNIT;
use super::{Algebra, Expr, Fraction, Layout, Look, Polynomial};
use crate::arith::{Integer, Rational};
use crate::control::{Error, Result, limits};
use crate::poly::{Flat, Poly};
use crate::syntax::Op;

/// The variables of some expressions, numbered from the most main.
pub(crate) struct Ring<'a> {
    pub algebra: Algebra<'a>,
    pub variables: Arc<[Expr]>,
    /// The numbers of the variables in Maxima's order, to look them up.
    sorted: Vec<usize>,
    /// For `expand`, which never cancels: a reciprocal is a variable too.
    keeps_reciprocals: bool,
}

impl Expr {
    /// Whether its powers never simplify, alone or in products with those of others.
    pub(super) fn is_inert(&self) -> bool {
        match self {
            Self::Symbol(name) => &**name != IMAGINARY_UNIT,
            _ => self.op() != Some(Op::Power),
        }
    }
}

/// A power as a product of integer powers: `x^(2*n + 3/2)` is `(x^n)^2 * (x^(1/2))^3`.
fn integer_powers(base: &Expr, exponent: &Expr, keeps_reciprocals: bool) -> Vec<(Expr, Integer)> {
    let split = |term: Expr| {
        let (coefficient, rest) = term.split_coefficient();
        let mut count = coefficient.numerator().clone();
        let mut unit = Rational::new(Integer::ONE, coefficient.denominator().clone());
        if keeps_reciprocals && count.is_negative() {
            (unit, count) = (-&unit, -count);
        }
        let unit = Expr::term(unit, rest.to_vec());
        (if unit.is_one() { base.clone() } else { Expr::form(Op::Power, vec![base.clone(), unit]) }, count)
    };
    exponent.terms().map(split).collect()
}

impl<'a> Ring<'a> {
    pub fn new(algebra: &Algebra<'a>, exprs: &[&Expr]) -> Result<Self> {
        Self::with_reciprocals(algebra, exprs, false)
    }

    pub(super) fn with_reciprocals(algebra: &Algebra<'a>, exprs: &[&Expr], keeps_reciprocals: bool) -> Result<Self> {
        let mut found = BTreeSet::new();
        exprs.iter().try_for_each(|expr| collect(expr, keeps_reciprocals, &mut found))?;
        let mut variables: Vec<(usize, Expr)> = found.into_iter().enumerate().collect();
        variables.reverse();
        variables.sort_by_key(|(_, variable)| Reverse(algebra.ratvars.iter().rposition(|ranked| ranked == variable)));
        let mut sorted = vec![0; variables.len()];
        variables.iter().enumerate().for_each(|(number, (rank, _))| sorted[*rank] = number);
        let variables = variables.into_iter().map(|(_, variable)| variable).collect();
        Ok(Self { algebra: *algebra, variables, sorted, keeps_reciprocals })
    }

    /// The same ring, with one variable, old or new, as its most main.
    pub fn with_main(self, main: Expr) -> Self {
        let variables: Arc<[Expr]> = std::iter::once(main.clone())
            .chain(self.variables.iter().filter(|other| **other != main).cloned())
            .collect();
        let mut sorted: Vec<usize> = (0..variables.len()).collect();
        sorted.sort_by_key(|&number| &variables[number]);
        Self { variables, sorted, ..self }
    }

    pub fn number_of(&self, variable: &Expr) -> Option<usize> {
        self.sorted.binary_search_by(|&number| self.variables[number].cmp(variable)).ok().map(|rank| self.sorted[rank])
    }

    fn constant(&self, value: &Integer) -> Flat {
        Flat::constant(self.variables.len(), value.clone())
    }

    /// One of the expressions that the ring was made for, in lowest terms.
    pub fn fraction(&self, expr: &Expr) -> Result<Fraction> {
        self.algebra.reduce(self.integer_fraction(expr)?)
    }

    fn integer_fraction(&self, expr: &Expr) -> Result<Fraction> {
        let (algebra, count) = (&self.algebra, self.variables.len());
        algebra.control.check()?;
        if let Some(term) = self.single_term(expr) {
            return Ok(term);
        }
        match (expr.plain(), expr.op()) {
            (Expr::Polynomial(polynomial), _) => {
                let places: Vec<usize> =
                    polynomial.variables.iter().filter_map(|variable| self.number_of(variable)).collect();
                Ok(Fraction {
                    numerator: polynomial.numerator.flatten(&places, count),
                    denominator: self.constant(&polynomial.denominator),
                })
            }
            (_, Some(Op::Sum)) => Fraction::sum(
                count,
                expr.operands().iter().map(|term| self.integer_fraction(term)).collect::<Result<_>>()?,
                algebra,
            ),
            (_, Some(Op::Product)) => {
                self.product(expr.factors().iter().map(|factor| self.integer_fraction(factor)).collect::<Result<_>>()?)
            }
            _ => {
                let (base, exponent) = expr.split_power();
                let power = |(base, count): (Expr, Integer)| {
                    let base = match self.number_of(&base) {
                        Some(variable) => Flat::power_of(self.variables.len(), variable, 1).into(),
                        None if base == *expr => {
                            return Err(Error::Invalid("an expression has a variable that was not expected".into()));
                        }
                        None => self.integer_fraction(&base)?,
                    };
                    let base = if count.is_negative() { base.reciprocal()? } else { base };
                    base.pow(count.abs().to_usize().unwrap_or(usize::MAX), algebra)
                };
                self.product(
                    integer_powers(base, exponent, self.keeps_reciprocals)
                        .into_iter()
                        .map(power)
                        .collect::<Result<_>>()?,
                )
            }
        }
    }

    /// The common case of a number times powers of variables, without any polynomial arithmetic.
    fn single_term(&self, expr: &Expr) -> Option<Fraction> {
        let ((coefficient, factors), mut exponents) = (expr.split_coefficient(), vec![0u32; self.variables.len()]);
        for (base, exponent) in factors.iter().map(Expr::split_power) {
            let exponent = exponent.as_integer()?.to_usize().filter(|_| base.op() != Some(Op::Sum))?;
            let slot = &mut exponents[self.number_of(base)?];
            *slot = Some(exponent.checked_add(*slot as usize)?).filter(|&sum| sum <= limits::DEGREE.most)? as u32;
        }
        let numerator = Flat::monomial(&exponents, coefficient.numerator().clone());
        Some(Fraction { numerator, denominator: self.constant(coefficient.denominator()) })
    }

    pub(super) fn product(&self, mut factors: Vec<Fraction>) -> Result<Fraction> {
        if self.variables.len() == 1 && factors.len() > 8 {
            // In one variable, halves meet in one fast product.
            let upper = self.product(factors.split_off(factors.len() / 2))?;
            return self.product(factors)?.mul(upper, &self.algebra);
        }
        factors.sort_by_key(|factor| factor.numerator.len());
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or_else(|| self.constant(&Integer::ONE).into());
        factors.try_fold(first, |product, factor| product.mul(factor, &self.algebra))
    }

    pub fn expanded(&self, poly: &Flat) -> Result<Expr> {
        self.expanded_over(poly, &Integer::ONE)
    }

    /// The expanded sum, with each coefficient divided by a positive integer that they do not all share a factor with.
    pub fn expanded_over(&self, poly: &Flat, denominator: &Integer) -> Result<Expr> {
        let control = self.algebra.control;
        if self.is_in_order() {
            return self.stored(Poly::from_flat(poly, control)?, denominator.clone(), Layout::Expanded);
        }
        let order: Vec<usize> = self.sorted.iter().rev().copied().collect();
        let reordered =
            poly.map_exponents(order.len(), |old, new| new.iter_mut().zip(&order).for_each(|(new, &i)| *new = old[i]));
        let variables = order.iter().map(|&i| self.variables[i].clone()).collect();
        Self { variables, sorted: (0..order.len()).rev().collect(), ..*self }.expanded_over(&reordered, denominator)
    }

    /// Collected by the powers of the main variable, and so on down.
    pub fn recursive(&self, poly: &Flat) -> Result<Expr> {
        self.stored(Poly::from_flat(poly, self.algebra.control)?, Integer::ONE, Layout::Recursive)
    }

    /// The recursive form of both parts.
    pub fn quotient(&self, fraction: &Fraction) -> Result<Expr> {
        if fraction.denominator.is_one() {
            return self.recursive(&fraction.numerator);
        }
        // The sign stands before the fraction.
        let sign = Integer::ONE.with_sign_of(fraction.numerator.leading());
        let reciprocal = self.algebra.power(self.recursive(&fraction.denominator)?, Expr::number(-1))?;
        self.algebra.product(vec![self.recursive(&fraction.numerator.scale(&sign))?, Expr::number(sign), reciprocal])
    }

    /// The canonical rational form.
    pub fn rational(&self, fraction: &Fraction) -> Result<Expr> {
        let value = self.quotient(fraction)?;
        if value.as_number().is_some() {
            return Ok(value);
        }
        let store = |part: &Flat| Poly::from_flat(part, self.algebra.control);
        let (numerator, denominator) = (store(&fraction.numerator)?, store(&fraction.denominator)?);
        Ok(Expr::Dressed(Arc::new((
            value,
            Look::Rational { variables: self.variables.clone(), numerator, denominator },
        ))))
    }

    fn is_in_order(&self) -> bool {
        self.sorted.iter().rev().is_sorted()
    }

    /// Keeps the polynomial as it is, unless its terms need simplifying or reordering.
    pub(super) fn stored(&self, numerator: Poly, denominator: Integer, layout: Layout) -> Result<Expr> {
        let polynomial = Polynomial { variables: self.variables.clone(), numerator, denominator, layout }.into_expr();
        let is_canonical = self.is_in_order() && self.variables.iter().all(Expr::is_inert);
        if is_canonical { Ok(polynomial) } else { self.algebra.resimplify(&polynomial) }
    }
}

fn collect(expr: &Expr, keeps_reciprocals: bool, found: &mut BTreeSet<Expr>) -> Result<()> {
    match (expr.plain(), expr.op()) {
        (Expr::Number(_), _) => {}
        (Expr::Polynomial(polynomial), _) => found.extend(polynomial.variables.iter().cloned()),
        (_, Some(Op::Sum | Op::Product)) => {
            expr.operands().iter().try_for_each(|operand| collect(operand, keeps_reciprocals, found))?
        }
        (_, Some(Op::Power)) => {
            let (base, exponent) = expr.split_power();
            if exponent.as_integer().is_some_and(|count| !count.is_negative()) {
                return collect(base, keeps_reciprocals, found);
            }
            for (part, _) in integer_powers(base, exponent, keeps_reciprocals) {
                if part == *base { collect(base, keeps_reciprocals, found)? } else { found.extend([part]) }
            }
        }
        (Expr::Text(_), _) => return Err(Error::Invalid("a string cannot be part of a polynomial".into())),
        _ if expr.is_container() => {
            return Err(Error::Invalid("a list, matrix or equation cannot be part of a polynomial".into()));
        }
        (variable, _) if !found.contains(variable) => found.extend([variable.clone()]),
        _ => {}
    }
    limits::VARIABLES.check(found.len())
}

impl Algebra<'_> {
    /// The canonical rational form, as `rat` gives it.
    pub fn rat(&self, expr: &Expr) -> Result<Expr> {
        let ring = Ring::new(self, &[expr])?;
        ring.rational(&ring.fraction(expr)?)
    }
}
