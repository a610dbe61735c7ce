//! Multiplying out.

use hensel_algebra::poly::{RecursivePoly, Wide};
use hensel_arith::control::{Result, thresholds};
use hensel_arith::{Arrange, Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Layout, Ring};

impl Algebra<'_> {
    /// Multiplies out products and powers of sums at every level, denominators included. Nothing is cancelled.
    pub fn expand(&self, expr: &Expr) -> Result<Expr> {
        let algebra = self.plain();
        if expr.is_dotted() {
            return self.expand_dots(expr);
        }
        if !matches!(expr.op(), Some(Op::Sum | Op::Product | Op::Power)) {
            return self.map_operands(expr, &mut |operand| self.expand(operand));
        }
        if let [Expr::Polynomial(a), Expr::Polynomial(b)] = expr.factors()
            && a.variables.len() + b.variables.len() <= thresholds::WIDE_VARIABLES.get()
            && let Some(product) = a.times(b, self.control)?
        {
            return Ok(product.into_expr());
        }
        if matches!(expr, Expr::Polynomial(stored) if stored.layout == Layout::Expanded)
            && expr.is_in_names(Expr::is_whole_power)
        {
            return Ok(expr.clone());
        }
        let expr = if expr.any_part(&Expr::is_dotted) { &self.expand_dots(expr)? } else { expr };
        let expr = &self.map_variables(expr, &mut |argument| self.expand(argument))?;
        let ring = Ring::with_reciprocals(&algebra, expr)?;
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
        if self.variables.len() > thresholds::WIDE_VARIABLES.get()
            && expr.has_only_names()
            && let Some(wide) = self.wide(expr)?
        {
            let (numerator, denominator) = wide.into_poly(self.variables.len());
            return self.stored(numerator, denominator, Layout::Expanded);
        }
        let mut factors = expr.factors().iter().map(|factor| self.fraction(factor)).collect::<Result<Vec<_>>>()?;
        factors.arrange_by_key(|factor| factor.numerator.len());
        // The last and largest product goes straight into the stored form.
        let is_integral = factors.len() > 1 && factors.iter().all(|factor| factor.denominator.is_one());
        let (last, rest) = (factors.pop_if(|_| is_integral), self.fractions.product(self.variables.len(), factors)?);
        match last {
            Some(last) => {
                let [a, b] = [rest, last].map(|factor| RecursivePoly::from_flat(&factor.numerator));
                let places = Vec::from_iter(0..self.variables.len());
                let product =
                    RecursivePoly::product([(&a, &places), (&b, &places)], places.len(), self.algebra.control)?;
                self.stored(product, Integer::ONE, Layout::Expanded)
            }
            None => self.expanded_over(&rest.numerator, &rest.denominator),
        }
    }

    /// An expression in names alone. Nothing for a high power of a sum, which the flat form bounds and does better.
    fn wide(&self, expr: &Expr) -> Result<Option<Wide>> {
        let (control, one) = (self.algebra.control, || Wide::term(Vec::new(), Rational::ONE));
        let (base, exponent) = expr.split_power();
        let exponent = exponent.as_integer().and_then(Integer::to_usize).unwrap_or(usize::MAX);
        let parts = || expr.operands().iter().map(|part| self.wide(part)).collect::<Result<Option<Vec<_>>>>();
        let product = |factors: Vec<Wide>| factors.iter().try_fold(one(), |product, next| product.mul(next, control));
        Ok(match (expr.plain(), expr.op()) {
            (Expr::Number(value), _) => Some(Wide::term(Vec::new(), value.clone())),
            (Expr::Polynomial(stored), _) => {
                Some(Wide::from_poly(&stored.numerator, &stored.denominator, &self.places(stored)))
            }
            (_, Some(Op::Sum)) => parts()?.and_then(|terms| terms.into_iter().reduce(Wide::plus)),
            (_, Some(Op::Product)) => parts()?.map(product).transpose()?,
            _ if base.op().is_some() && exponent <= 4 => {
                self.wide(base)?.map(|base| product(vec![base; exponent])).transpose()?
            }
            _ => {
                let variable = self.number_of(base).filter(|_| exponent <= 1 << 16);
                variable.map(|variable| Wide::term(vec![(variable as u32, exponent as u32)], Rational::ONE))
            }
        })
    }
}
