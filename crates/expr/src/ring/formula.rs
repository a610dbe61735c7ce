//! The formulas for roots as expressions.

use hensel_algebra::eliminate::Formula;
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::simplify::power::IMAGINARY_UNIT;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

impl Ring<'_> {
    pub fn formula(&self, formula: &Formula) -> Result<Expr> {
        let algebra = Algebra { ratvars: &[], are_variables_real: false, ..self.algebra };
        let all = |parts: &[Formula]| parts.iter().map(|part| self.formula(part)).collect::<Result<Vec<_>>>();
        match formula {
            Formula::Value(value) => self.quotient(value),
            Formula::Sum(terms) => algebra.sum(all(terms)?),
            Formula::Product(factors) => algebra.product(all(factors)?),
            Formula::Power(base, exponent) => algebra.power(self.formula(base)?, Expr::Number(exponent.clone())),
            Formula::Turn(share) => algebra.root_of_unity(share),
            Formula::Tidy(inner) => algebra.tidy(self.formula(inner)?),
        }
    }
}

impl Algebra<'_> {
    /// As one quotient, unless it holds roots within roots or exponentials, which only grow that way.
    pub fn tidy(&self, expr: Expr) -> Result<Expr> {
        let is_root = |part: &Expr| part.op() == Some(Op::Power) && !part.is_whole_power();
        let is_deep = |part: &Expr| {
            let (base, exponent) = part.split_power();
            is_root(part) && (exponent.as_number().is_none() || base.any_part(&is_root))
        };
        if expr.any_part(&is_deep) {
            return Ok(expr);
        }
        let ring = Ring::new(self, &[&expr])?;
        ring.quotient(&ring.fraction(&expr)?)
    }

    /// The number of length 1 whose angle is this share of a full turn; in square roots if they are simple.
    fn root_of_unity(&self, share: &Rational) -> Result<Expr> {
        let (unit, ratio) =
            (Expr::symbol(IMAGINARY_UNIT), |above: i32, below: i32| Rational::new(above.into(), below.into()));
        let quarters = (share * &4.into()).floor();
        let rest = &(share * &24.into()) - &(&quarters * Integer::from(6)).into();
        let squares = match rest.as_integer().and_then(Integer::to_usize) {
            Some(0) => [4, 0],
            Some(2) => [3, 1],
            Some(3) => [2, 2],
            Some(4) => [1, 3],
            _ => {
                let least = share + &(&ratio(1, 2) - share).floor().into();
                let angle = self.product(vec![Expr::Number(&least + &least), Expr::symbol("%pi"), unit])?;
                return self.power(Expr::symbol("%e"), angle);
            }
        };
        let [real, imaginary] = squares.map(|square| self.square_root(Expr::Number(ratio(square, 4))));
        let first = self.sum(vec![real?, self.product(vec![unit.clone(), imaginary?])?])?;
        self.expand(&self.product(vec![first, self.power(unit, Expr::number(quarters))?])?)
    }
}
