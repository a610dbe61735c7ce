//! Multiplying out.

use super::{Algebra, Expr, Layout, Ring};
use crate::arith::Integer;
use crate::control::Result;
use crate::poly::Poly;
use crate::syntax::Op;

impl Algebra<'_> {
    /// Multiplies out products and powers of sums at every level, denominators included. Nothing is cancelled.
    pub fn expand(&self, expr: &Expr) -> Result<Expr> {
        let algebra = Algebra { ratvars: &[], modulus: None, ..*self };
        if !matches!(expr.op(), Some(Op::Sum | Op::Product | Op::Power)) {
            return self.map_operands(expr, &mut |operand| self.expand(operand));
        }
        let expr = &self.map_variables(expr, &mut |argument| self.expand(argument))?;
        let ring = Ring::with_reciprocals(&algebra, &[expr], true)?;
        let sum = ring.multiply_out(expr)?;
        if ring.variables.iter().all(Expr::is_inert) {
            return Ok(sum);
        }
        self.sum(sum.terms().map(|term| self.finish_term(term)).collect::<Result<_>>()?)
    }

    /// Simplifying a product of roots or reciprocals can bring out sums again.
    fn finish_term(&self, term: Expr) -> Result<Expr> {
        let sum_power = |factor: &Expr| {
            let (base, exponent) = factor.split_power();
            exponent.as_integer().filter(|_| base.op() == Some(Op::Sum)).cloned()
        };
        let powers: Vec<Integer> = term.factors().iter().filter_map(sum_power).collect();
        if powers.iter().any(|power| !power.is_negative()) {
            return self.expand(&term);
        }
        if powers.is_empty() {
            return Ok(term);
        }
        let (numerator, denominator) = self.split_quotient(&term)?;
        let is_expanded = denominator.op() == Some(Op::Sum);
        self.quotient(numerator, if is_expanded { denominator } else { self.expand(&denominator)? })
    }

    /// The numerator and denominator as they are written.
    pub fn split_quotient(&self, expr: &Expr) -> Result<(Expr, Expr)> {
        let (coefficient, factors) = expr.split_coefficient();
        let [mut above, mut below] =
            [coefficient.numerator(), coefficient.denominator()].map(|part| vec![Expr::number(part.clone())]);
        for factor in factors {
            let (base, exponent) = factor.split_power();
            match exponent.split_coefficient().0.is_negative() {
                true => below.push(self.power(base.clone(), self.negate(exponent.clone())?)?),
                false => above.push(factor.clone()),
            }
        }
        Ok((self.product(above)?, self.product(below)?))
    }
}

impl Ring<'_> {
    fn multiply_out(&self, expr: &Expr) -> Result<Expr> {
        let mut factors = expr.factors().iter().map(|factor| self.fraction(factor)).collect::<Result<Vec<_>>>()?;
        factors.sort_by_key(|factor| factor.numerator.len());
        // The last and largest product goes straight into the stored form.
        let is_integral = factors.len() > 1 && factors.iter().all(|factor| factor.denominator.is_one());
        let (last, rest) = (factors.pop_if(|_| is_integral), self.product(factors)?);
        match last {
            Some(last) => self.stored(
                Poly::product(&rest.numerator, &last.numerator, self.algebra.control)?,
                Integer::ONE,
                Layout::Expanded,
            ),
            None => self.expanded_over(&rest.numerator, rest.denominator.leading()),
        }
    }
}
