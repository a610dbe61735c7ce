//! Derivatives.

use super::{Algebra, Expr, Layout, Ring};
use crate::arith::Integer;
use crate::control::Result;
use crate::syntax::Op;

impl Algebra<'_> {
    /// The derivative of an unknown function stays as a call of `diff`.
    pub fn derivative(&self, expr: &Expr, variable: &Expr) -> Result<Expr> {
        if expr.is_container() {
            let parts = expr.parts().iter().map(|part| self.derivative(part, variable)).collect::<Result<_>>()?;
            return Ok(expr.with_parts(expr.op().unwrap_or(Op::List), parts));
        }
        if expr == variable || !expr.any_part(&|part| part == variable) {
            return Ok(Expr::number(u32::from(expr == variable)));
        }
        if let Expr::Polynomial(polynomial) = expr.plain()
            && polynomial.layout == Layout::Expanded
            && polynomial.denominator == Integer::ONE
            && polynomial.variables.iter().all(|own| own.op().is_none())
        {
            let ring = Ring::new(&Algebra { ratvars: &[], modulus: None, ..*self }, &[expr])?;
            return ring.expanded(&ring.fraction(expr)?.numerator.derivative(ring.number_of(variable).unwrap_or(0)));
        }
        let operands = expr.operands();
        let chain = |outer: Expr, inner: &Expr| self.product(vec![outer, self.derivative(inner, variable)?]);
        let term = |i: usize| chain(self.product([&operands[..i], &operands[i + 1..]].concat())?, &operands[i]);
        match (expr.op(), &operands[..]) {
            (Some(Op::Sum), _) => self.map_operands(expr, &mut |term| self.derivative(term, variable)),
            (Some(Op::Product), _) => self.sum((0..operands.len()).map(term).collect::<Result<_>>()?),
            (Some(Op::Power), [base, exponent]) => {
                let lowered = self.power(base.clone(), self.difference(exponent.clone(), Expr::ONE)?)?;
                let logarithm = if *base == Expr::symbol("%e") { Expr::ONE } else { Expr::call("log", [base.clone()]) };
                let parts =
                    [(vec![exponent.clone(), lowered], base), (vec![expr.plain().clone(), logarithm], exponent)];
                self.sum(
                    parts
                        .into_iter()
                        .map(|(outer, inner)| chain(self.product(outer)?, inner))
                        .collect::<Result<_>>()?,
                )
            }
            (Some(Op::Call), [Expr::Symbol(name), inner])
                if let Some(outer) = self.elementary_derivative(name, inner)? =>
            {
                chain(outer, inner)
            }
            _ => Ok(Expr::call("diff", [expr.plain().clone(), variable.clone()])),
        }
    }

    fn elementary_derivative(&self, name: &str, inner: &Expr) -> Result<Option<Expr>> {
        let of = |name: &str| Expr::call(name, [inner.clone()]);
        Ok(Some(match name {
            "sin" => of("cos"),
            "cos" => self.negate(of("sin"))?,
            "tan" => of("sec").raised(2),
            "exp" => of("exp"),
            "log" => self.quotient(Expr::ONE, inner.clone())?,
            _ => return Ok(None),
        }))
    }
}
