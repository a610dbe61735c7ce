//! Factorizations as expressions.

use std::sync::Arc;

use super::{Algebra, Expr, Look, Ring};
use crate::arith::{Rational, factor_integer};
use crate::control::Result;
use crate::factor::Factorization;
use crate::poly::Flat;
use crate::rational::Fraction;
use crate::syntax::Op;

impl Algebra<'_> {
    /// A number times some factors. Plain simplifying would multiply a sign into a lone sum.
    pub fn scaled_product(&self, constant: Rational, factors: Vec<Expr>) -> Result<Expr> {
        let product = self.product(factors)?;
        match product.op() {
            Some(Op::Sum) if !constant.is_zero() => Ok(Expr::term(constant, vec![product])),
            _ => self.product(vec![Expr::Number(constant), product]),
        }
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
