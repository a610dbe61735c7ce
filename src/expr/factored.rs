//! Factorizations as expressions.

use std::sync::Arc;

use super::{Algebra, Expr, Fraction, Look, Ring};
use crate::arith::{Integer, Rational, factor_integer};
use crate::control::Result;
use crate::factor::Factorization;
use crate::poly::Flat;
use crate::syntax::Op;

impl Algebra<'_> {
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
        if fraction.numerator.is_zero() {
            return Ok(Expr::ZERO);
        }
        let (mut constants, mut powers) = ([Integer::ONE, Integer::ONE], Vec::new());
        for ((part, sign), constant) in
            [(fraction.numerator, 1), (fraction.denominator, -1)].into_iter().zip(&mut constants)
        {
            let Factorization { constant: content, factors } = if part.is_constant() {
                Factorization { constant: part.leading().clone(), factors: Vec::new() }
            } else {
                decompose(part)?
            };
            *constant = content;
            for (factor, power) in factors {
                powers.push(self.algebra.power(spell(self, &factor)?, Expr::number(sign * power as i64))?);
            }
        }
        let ([numerator, denominator], product) = (constants, self.algebra.product(powers)?);
        let constant = Rational::new(numerator, denominator);
        // Simplifying would multiply a sign into a lone sum.
        match product.op() {
            Some(Op::Sum) => Ok(Expr::term(constant, vec![product])),
            _ => self.algebra.product(vec![Expr::Number(constant), product]),
        }
    }
}
