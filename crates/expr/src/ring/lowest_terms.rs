//! Expressions as one quotient in lowest terms.

use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::{Algebra, Expr, Layout, Polynomial, Ring};

impl Algebra<'_> {
    /// The canonical rational form, as `rat` gives it.
    pub fn rat(&self, expr: &Expr) -> Result<Expr> {
        self.certainly(|algebra| {
            let ring = Ring::for_form(algebra, expr)?;
            ring.rational(&ring.fraction(expr)?)
        })
    }

    /// One quotient in lowest terms, and likewise within the arguments of functions.
    pub fn ratsimp(&self, expr: &Expr) -> Result<Expr> {
        if expr.is_container() || expr.op().is_none() && expr.as_float().is_none() && self.modulus().is_none() {
            return self.map_operands(expr, &mut |part| self.ratsimp(part));
        }
        if let Some(regrouped) = self.regrouped(expr)? {
            return Ok(regrouped);
        }
        let mut inner =
            |argument: &Expr| if argument.op().is_some() { self.ratsimp(argument) } else { Ok(argument.clone()) };
        let simplified = match expr.is_in_names(Expr::is_whole_power) {
            true => expr.plain().clone(),
            false if expr.any_part(&Expr::is_root_sum) => {
                self.map_variables(&self.with_root_sums_joined(expr)?, &mut inner)?
            }
            false => self.map_variables(expr, &mut inner)?,
        };
        let (ring, fraction) = Ring::seeing_zero(self, &simplified)?;
        if expr.is_rational_form() { ring.rational(&fraction) } else { ring.quotient(&fraction) }
    }

    /// Whether an expression is a polynomial, and no number.
    pub fn is_polynomial(&self, expr: &Expr) -> Result<bool> {
        let poly = Ring::unrelated(self, &[expr])?.fraction(expr)?;
        Ok(poly.denominator.is_constant() && !poly.numerator.is_constant())
    }
    /// The quotient in lowest terms of a stored polynomial in names, if its numerator can stay as it is stored.
    fn regrouped(&self, expr: &Expr) -> Result<Option<Expr>> {
        let Expr::Polynomial(stored) = expr else { return Ok(None) };
        let is_plain = self.ratvars.is_empty() && self.relations.is_none() && self.modulus().is_none();
        if !is_plain || !expr.is_in_names(Expr::is_whole_power) || stored.numerator.leading().is_negative() {
            return Ok(None);
        }
        let powers = stored.variables.iter().zip(&stored.shift).filter(|(_, by)| **by > 0);
        let mut factors: Vec<Expr> = powers.map(|(variable, &by)| variable.clone().raised(-i64::from(by))).collect();
        let whole = Polynomial {
            denominator: Integer::ONE,
            layout: Layout::Recursive,
            shift: Vec::new(),
            ..(**stored).clone()
        };
        factors.extend([whole.into_expr(), Expr::Number(Rational::new(Integer::ONE, stored.denominator.clone()))]);
        self.product(factors).map(Some)
    }
}
