//! Euler's formula, in both directions.

use hensel_arith::control::Result;

use super::{Function, Kind};
use crate::simplify::complex::Parts;
use crate::simplify::power::IMAGINARY_UNIT;
use crate::{Algebra, Expr};

impl Algebra<'_> {
    /// With `%e^a*(cos(b)+%i*sin(b))` for each `%e^(a+%i*b)`.
    pub fn in_waves(&self, expr: &Expr) -> Result<Expr> {
        let (expr, unit) = (self.map_operands(expr, &mut |part| self.in_waves(part))?, Expr::symbol(IMAGINARY_UNIT));
        let (base, exponent) = expr.split_power();
        if !base.is_named("%e") {
            return Ok(expr);
        }
        let (turning, others): (Vec<Expr>, Vec<Expr>) =
            exponent.terms().partition(|term| term.factors().contains(&unit));
        let angle = self.through_terms(&self.negate(unit)?, &self.sum(turning)?)?;
        let turn = Parts { real: self.function("cos", angle.clone())?, imaginary: self.function("sin", angle)? };
        self.product(vec![self.power(base.clone(), self.sum(others)?)?, self.rectangular(turn)?])
    }

    /// With powers of `%e` for the circular and hyperbolic functions.
    pub fn in_exponentials(&self, expr: &Expr) -> Result<Expr> {
        let expr = self.map_operands(expr, &mut |part| self.in_exponentials(part))?;
        let Some((&Function { kind: Kind::Wave { is_hyperbolic, above, below }, .. }, argument)) = expr.as_elementary()
        else {
            return Ok(expr);
        };
        let unit = if is_hyperbolic { Expr::ONE } else { Expr::symbol(IMAGINARY_UNIT) };
        let exponent = self.product(vec![unit.clone(), argument.clone()])?;
        let (rising, falling) =
            (self.function("exp", exponent.clone())?, self.function("exp", self.negate(exponent)?)?);
        let doubled = [
            Expr::number(2),
            self.quotient(self.difference(rising.clone(), falling.clone())?, unit)?,
            self.sum(vec![rising, falling])?,
        ];
        self.quotient(doubled[above as usize].clone(), doubled[below as usize].clone())
    }
}
