//! Derivatives.

use super::{Algebra, Expr, Layout, Ring};
use crate::arith::{Integer, Rational};
use crate::control::{Result, limits};
use crate::syntax::Op;

impl Algebra<'_> {
    /// The derivative of any order that is not negative.
    pub fn higher_derivative(&self, mut expr: Expr, variable: &Expr, order: &Integer) -> Result<Expr> {
        // Derivatives may repeat, as those of `sin` do. That shows against one that is kept at each power of two.
        let (mut left, mut taken, mut kept) = (order.clone(), 0usize, (Expr::ZERO, 0));
        while !left.is_zero() && !expr.is_zero() {
            self.control.check()?;
            expr = self.derivative(&expr, variable)?;
            limits::depth().check(expr.depth())?;
            (left, taken) = (left - Integer::ONE, taken + 1);
            if let Some(args) = expr.as_derivative().filter(|args| args[0].is_variable()) {
                return self.standing_derivative(&[args, &[variable.clone(), Expr::number(left)]].concat());
            }
            if expr == kept.0 {
                left = left.modulo(&(taken - kept.1).into());
            } else if taken.is_power_of_two() {
                kept = (expr.clone(), taken);
            }
        }
        Ok(expr)
    }

    /// The derivative of an unknown function stays, with a quote.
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
            && polynomial.shift.is_empty()
            && polynomial.variables.iter().all(|own| own.op().is_none())
        {
            let ring = Ring::unrelated(&self.plain(), &[expr])?;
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
            // As in Lagrange's equations, a function and its derivatives are independent variables.
            _ if expr.as_derivative().is_some_and(|args| args[0] == *variable) => Ok(Expr::ZERO),
            _ => self.standing_derivative(&[expr.clone(), variable.clone()]),
        }
    }

    fn elementary_derivative(&self, name: &str, inner: &Expr) -> Result<Option<Expr>> {
        let of = |name: &str| Expr::call(name, [inner.clone()]);
        // `1 + sign * inner^2`, to a power in halves.
        let quadratic = |sign: i32, halves: i32| {
            let square = self.product(vec![Expr::number(sign), self.power(inner.clone(), Expr::number(2))?])?;
            self.power(self.sum(vec![Expr::ONE, square])?, Expr::Number(Rational::new(halves.into(), 2.into())))
        };
        Ok(Some(match name {
            "sin" => of("cos"),
            "cos" => self.negate(of("sin"))?,
            "tan" => of("sec").raised(2),
            "cot" => self.negate(of("csc").raised(2))?,
            "sec" => self.product(vec![of("sec"), of("tan")])?,
            "csc" => self.product(vec![Expr::number(-1), of("csc"), of("cot")])?,
            "sinh" => of("cosh"),
            "cosh" => of("sinh"),
            "tanh" => of("sech").raised(2),
            "asin" => quadratic(-1, -1)?,
            "acos" => self.negate(quadratic(-1, -1)?)?,
            "atan" => quadratic(1, -2)?,
            "asinh" => quadratic(1, -1)?,
            "atanh" => quadratic(-1, -2)?,
            "abs" => self.quotient(inner.clone(), of("abs"))?,
            "exp" => of("exp"),
            "log" => self.quotient(Expr::ONE, inner.clone())?,
            _ => return Ok(None),
        }))
    }
}
