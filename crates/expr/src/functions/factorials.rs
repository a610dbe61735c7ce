//! Rewriting factorials, and the functions that are made of them.

use std::collections::BTreeSet;

use hensel_algebra::rational::Fraction;
use hensel_arith::Integer;
use hensel_arith::control::Result;

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

fn factorial_of(expr: &Expr) -> Option<&Expr> {
    expr.operands_of(Op::Factorial)?.first()
}

fn collect_arguments(expr: &Expr, found: &mut BTreeSet<Expr>) {
    found.extend(factorial_of(expr).cloned());
    expr.operands().iter().for_each(|operand| collect_arguments(operand, found));
}

impl Algebra<'_> {
    fn plus(&self, expr: &Expr, step: impl Into<hensel_arith::Rational>) -> Result<Expr> {
        self.sum(vec![expr.clone(), Expr::number(step)])
    }

    /// With factorials, binomials and the beta and gamma functions all as factorials, or all as the gamma function.
    pub fn in_factorials(&self, expr: &Expr, as_gamma: bool) -> Result<Expr> {
        let expr = self.map_operands(expr, &mut |operand| self.in_factorials(operand, as_gamma))?;
        let factorial = |n: &Expr| {
            if as_gamma { self.function("gamma", self.plus(n, 1)?) } else { self.build(Op::Factorial, vec![n.clone()]) }
        };
        let gamma = |n: &Expr| factorial(&self.plus(n, -1)?);
        if let Some([top, chosen]) = expr.arguments_of("binomial") {
            let rest = self.difference(top.clone(), chosen.clone())?;
            self.quotient(factorial(top)?, self.product(vec![factorial(chosen)?, factorial(&rest)?])?)
        } else if let Some([a, b]) = expr.arguments_of("beta") {
            self.quotient(self.product(vec![gamma(a)?, gamma(b)?])?, gamma(&self.sum(vec![a.clone(), b.clone()])?)?)
        } else if let Some([start, count]) = expr.arguments_of("pochhammer").filter(|_| as_gamma) {
            self.quotient(gamma(&self.sum(vec![start.clone(), count.clone()])?)?, gamma(start)?)
        } else if let Some([argument]) = expr.arguments_of("gamma") {
            gamma(argument)
        } else {
            factorial_of(&expr).map_or_else(|| Ok(expr.clone()), factorial)
        }
    }

    /// Writes each factorial by the least one whose argument differs from its own by an integer.
    pub fn with_least_factorials(&self, expr: &Expr) -> Result<Expr> {
        let (mut arguments, mut pairs) = (BTreeSet::new(), Vec::new());
        collect_arguments(expr, &mut arguments);
        for argument in &arguments {
            let mut least = (0, argument);
            for other in &arguments {
                let gap = self.expand(&self.difference(argument.clone(), other.clone())?)?;
                least = least.max((gap.as_integer().and_then(|count| count.to_usize()).unwrap_or(0), other));
            }
            let (count @ 1.., start) = least else { continue };
            self.control.reserve::<[Expr; 4]>(count)?;
            let factors =
                (1..=count).map(|step| self.plus(start, step)).chain([self.build(Op::Factorial, vec![start.clone()])]);
            pairs.push((
                Expr::form(Op::Factorial, vec![argument.clone()]),
                self.product(factors.collect::<Result<_>>()?)?,
            ));
        }
        self.substitute_all(expr, &pairs)
    }

    /// Takes into each factorial the factors beside it that continue it, or that cancel its last ones.
    pub fn with_factorials_combined(&self, expr: &Expr) -> Result<Expr> {
        let is_factorial = |factor: &Expr| factorial_of(factor.split_power().0).is_some() && factor.is_whole_power();
        if !expr.any_part(&is_factorial) {
            return Ok(expr.clone());
        }
        let expr = self.expand_partly(&self.with_least_factorials(expr)?, &|part, _| !part.any_part(&is_factorial))?;
        let combined = |(factorials, mut cofactor): (Expr, Expr)| {
            let mut factors = Vec::new();
            for power in factorials.factors() {
                factors.push(self.absorb(power, &mut cofactor)?);
            }
            self.product([factors, vec![cofactor]].concat())
        };
        self.sum(self.collected(&expr, is_factorial)?.into_iter().map(combined).collect::<Result<_>>()?)
    }

    /// A whole power of a factorial, after it has taken what it can from `cofactor`.
    fn absorb(&self, power: &Expr, cofactor: &mut Expr) -> Result<Expr> {
        let (base, exponent) = power.split_power();
        let Some(mut argument) = factorial_of(base).filter(|argument| argument.as_number().is_none()).cloned() else {
            return Ok(power.clone());
        };
        let ring = Ring::unrelated(&self.plain(), &[cofactor, &argument])?;
        let mut rest = ring.fraction(cofactor)?;
        for step in [1, -1] {
            while !rest.is_zero() {
                let last = if step > 0 { self.plus(&argument, 1)? } else { argument.clone() };
                let taken =
                    ring.fraction(&self.power(last, self.product(vec![Expr::number(step), exponent.clone()])?)?)?;
                let size =
                    |fraction: &Fraction| fraction.numerator.total_degree() + fraction.denominator.total_degree();
                let next = ring.fractions.div(rest.clone(), taken.clone())?;
                // All of it must cancel.
                if size(&taken) == 0 || size(&next) + size(&taken) != size(&rest) {
                    break;
                }
                (rest, argument) = (next, self.plus(&argument, step)?);
                *cofactor = ring.quotient(&rest)?;
            }
        }
        self.power(self.build(Op::Factorial, vec![argument])?, exponent.clone())
    }

    /// `start * (start + step) * ...`
    pub fn stepping_product(&self, start: &Expr, count: &Integer, step: &Expr) -> Result<Expr> {
        let count = count.to_usize().unwrap_or(usize::MAX);
        self.control.reserve::<[Expr; 4]>(count)?;
        let factor = |i: usize| self.sum(vec![start.clone(), self.product(vec![Expr::number(i), step.clone()])?]);
        self.product((0..count).map(factor).collect::<Result<_>>()?)
    }
}
