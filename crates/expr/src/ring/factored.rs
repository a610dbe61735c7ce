//! Factorizations as expressions.

use std::sync::Arc;

use hensel_algebra::factor::Factorization;
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_arith::{Gaussian, Integer, Rational, factor_gaussian, factor_integer};

use crate::syntax::Op;
use crate::{Algebra, Expr, Look, Ring};

impl Algebra<'_> {
    /// A number times some factors. Plain simplifying would multiply a sign into a lone sum.
    pub fn scaled_product(&self, constant: Rational, factors: Vec<Expr>) -> Result<Expr> {
        let product = self.product(factors)?;
        match product.op() {
            Some(Op::Sum) if !constant.is_zero() => Ok(Expr::term(constant, vec![product])),
            _ => self.product(vec![Expr::Number(constant), product]),
        }
    }

    /// A Gaussian integer that shows its primes. Anything else stays as it is.
    pub fn factored_gaussian(&self, expr: &Expr) -> Result<Expr> {
        let (unit, mut number) = (Expr::symbol("%i"), [Integer::ZERO, Integer::ZERO]);
        for term in self.expand(expr)?.terms() {
            match term.split_coefficient() {
                (share, rest)
                    if let Some(whole) = share.as_integer()
                        && (rest.is_empty() || *rest == [unit.clone()]) =>
                {
                    number[rest.len()] = whole.clone()
                }
                _ => return Ok(expr.clone()),
            }
        }
        if number.iter().all(Integer::is_zero) {
            return Ok(Expr::ZERO);
        }
        let spelled = |[real, imaginary]: Gaussian| {
            let terms = vec![Expr::number(real), self.product(vec![Expr::number(imaginary), unit.clone()])?];
            if terms.iter().any(Expr::is_zero) { self.sum(terms) } else { self.build_as_written(Op::Sum, terms) }
        };
        let (sign, primes) = factor_gaussian(number, self.control)?;
        let mut factors = vec![spelled(sign)?];
        factors.retain(|sign| !sign.is_one());
        let is_negative = factors.first().is_some_and(Expr::is_negative_term);
        if is_negative {
            factors = Vec::from_iter(factors[0].contains(&unit).then(|| unit.clone()));
        }
        for (prime, count) in primes {
            factors.push(if count == 1 {
                spelled(prime)?
            } else {
                self.build_as_written(Op::Power, vec![spelled(prime)?, Expr::number(count)])?
            });
        }
        let product = if factors.len() > 1 {
            self.build_as_written(Op::Product, factors)?
        } else {
            factors.pop().unwrap_or(Expr::ONE)
        };
        if is_negative { self.build_as_written(Op::Negate, vec![product]) } else { Ok(product) }
    }

    /// A number that shows its primes.
    pub fn factored_number(&self, value: &Rational) -> Result<Expr> {
        if value.bits() <= 1 {
            return Ok(Expr::Number(value.clone()));
        }
        let mut factors: Vec<Expr> = value.is_negative().then(|| Expr::number(-1)).into_iter().collect();
        for (part, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
            let primes = factor_integer(part, self.control)?;
            factors.extend(primes.into_iter().map(|(prime, power)| Expr::number(prime).raised(sign * power as i64)));
        }
        Ok(Expr::Dressed(Arc::new((Expr::Number(value.clone()), Look::Factored(Expr::term(Rational::ONE, factors))))))
    }
}

impl Ring<'_> {
    /// The quotient with rational coefficients that has this one for its power, if there is any.
    pub fn whole_root(&self, power: Fraction, degree: usize) -> Result<Option<Fraction>> {
        let root = |poly: Flat| -> Result<Option<Flat>> {
            let (count, control) = (poly.variables(), self.algebra.control);
            if poly.is_zero() {
                return Ok(Some(poly));
            }
            let Factorization { constant, factors } =
                hensel_algebra::factor::square_free_factors(poly, &Default::default(), control)?;
            let whole = constant.numerator();
            let is_power = factors.iter().all(|own| own.1 % degree == 0) && (degree % 2 == 1 || !whole.is_negative());
            let Some(scale) = whole.abs().exact_root(degree).filter(|_| is_power) else { return Ok(None) };
            let powers = factors
                .iter()
                .map(|(own, exponent)| own.pow(exponent / degree, control))
                .collect::<Result<Vec<_>>>()?;
            Ok(Some(Flat::product(count, powers, control)?.scale(&scale.with_sign_of(whole))))
        };
        root(power.numerator)?
            .zip(root(power.denominator)?)
            .map(|(above, below)| self.fractions.of(above, below))
            .transpose()
    }

    /// Decomposes both parts of a fraction, and writes each factor with `spell`.
    pub fn factored(
        &self,
        fraction: Fraction,
        decompose: impl Fn(Flat) -> Result<Factorization>,
        spell: impl Fn(&Self, &Flat) -> Result<Expr>,
    ) -> Result<Expr> {
        let (mut constant, mut powers) = (Rational::ONE, Vec::new());
        for (part, sign) in [(fraction.numerator, 1), (fraction.denominator, -1)] {
            let Factorization { constant: content, factors } = if part.is_constant() {
                Factorization { constant: part.leading().clone().into(), factors: Vec::new() }
            } else {
                decompose(part)?
            };
            constant = &constant * &if sign > 0 { content } else { content.reciprocal()? };
            for (factor, power) in factors {
                powers.push(self.algebra.power(spell(self, &factor)?, Expr::number(sign * power as i64))?);
            }
        }
        self.algebra.scaled_product(constant, powers)
    }
}
