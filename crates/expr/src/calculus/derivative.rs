//! Derivatives.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::Integer;
use hensel_arith::control::{Result, limits};

use super::root_sums::RootSum;
use crate::functions::Function;
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Layout, Ring};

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
            if let Some(args) = expr.as_derivative().filter(|args| {
                args[0].is_variable()
                    && self
                        .context
                        .variables_of(&args[0])
                        .iter()
                        .all(|other| other == variable || !self.context.varies(other, variable))
            }) {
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

    /// The total differential, by the variables that depend on no others.
    pub fn differential(&self, expr: &Expr) -> Result<Expr> {
        if let Some(op) = expr.op().filter(|_| expr.is_container()) {
            return Ok(
                expr.with_parts(op, expr.parts().iter().map(|part| self.differential(part)).collect::<Result<_>>()?)
            );
        }
        // For each variable, the terms that vary with it.
        let mut varying = BTreeMap::<Expr, Vec<Expr>>::new();
        for term in expr.terms() {
            let (mut pending, mut seen) = (term.variables(), BTreeSet::new());
            while let Some(variable) = pending.pop() {
                self.control.check()?;
                match self.context.variables_of(&variable) {
                    _ if !seen.insert(variable.clone()) => {}
                    [] => varying.entry(variable).or_default().push(term.clone()),
                    inner => pending.extend_from_slice(inner),
                }
            }
        }
        let term = |(variable, terms): (Expr, Vec<Expr>)| {
            self.product(vec![self.derivative(&self.sum(terms)?, &variable)?, Expr::call("del", [variable])])
        };
        self.sum(varying.into_iter().map(term).collect::<Result<_>>()?)
    }

    /// The derivative of an unknown function stays, with a quote.
    pub fn derivative(&self, expr: &Expr, variable: &Expr) -> Result<Expr> {
        if expr.is_container() {
            let parts = expr.parts().iter().map(|part| self.derivative(part, variable)).collect::<Result<_>>()?;
            return Ok(expr.with_parts(expr.op().unwrap_or(Op::List), parts));
        }
        if let Some(rate) = self.context.rates.get(&(expr.plain().clone(), variable.clone())) {
            return Ok(rate.clone());
        }
        if expr == variable || !self.context.varies(expr, variable) {
            return Ok(Expr::number(u32::from(expr == variable)));
        }
        if let Expr::Polynomial(polynomial) = expr.plain()
            && polynomial.layout == Layout::Expanded
            && polynomial.denominator == Integer::ONE
            && polynomial.shift.is_empty()
            && self.context.dependencies.is_empty()
            && polynomial.variables.iter().all(|variable| variable.op().is_none())
        {
            let ring = Ring::unrelated(&self.plain(), &[expr])?;
            return ring.expanded(&ring.fraction(expr)?.numerator.derivative(ring.number_of(variable).unwrap_or(0)));
        }
        let operands = expr.operands();
        let chain = |outer: Expr, inner: &Expr| self.product(vec![outer, self.derivative(inner, variable)?]);
        let term = |i: usize| chain(self.product([&operands[..i], &operands[i + 1..]].concat())?, &operands[i]);
        match (expr.op(), &operands[..]) {
            (Some(Op::Sum), _) => self.map_operands(expr, &mut |term| self.derivative(term, variable)),
            (Some(Op::Product), _) => {
                let varying = (0..operands.len())
                    .filter(|&i| self.context.varies(&operands[i], variable) || !self.context.rates.is_empty());
                self.sum(varying.map(term).collect::<Result<_>>()?)
            }
            (Some(Op::Power), [base, exponent]) => {
                let lowered = self.power(base.clone(), self.difference(exponent.clone(), Expr::ONE)?)?;
                let logarithm = if self.context.varies(exponent, variable) {
                    self.function("log", base.clone())?
                } else {
                    Expr::ZERO
                };
                let parts =
                    [(vec![exponent.clone(), lowered], base), (vec![expr.plain().clone(), logarithm], exponent)];
                self.sum(
                    parts
                        .into_iter()
                        .map(|(outer, inner)| chain(self.product(outer)?, inner))
                        .collect::<Result<_>>()?,
                )
            }
            (Some(Op::Dot), _) => {
                let term = |i: usize| {
                    self.dot_product(
                        [&operands[..i], &[self.derivative(&operands[i], variable)?], &operands[i + 1..]].concat(),
                    )
                };
                self.build(Op::Sum, (0..operands.len()).map(term).collect::<Result<_>>()?)
            }
            (Some(Op::Call), [name, args @ ..])
                if let Some(gradient) = self.context.gradients.get(name)
                    && gradient.len() == args.len() =>
            {
                let place = Vec::from_iter(
                    gradient.iter().zip(args).map(|((parameter, _), arg)| (parameter.clone(), arg.clone())),
                );
                let varying = gradient.iter().zip(args).filter(|(_, arg)| self.context.varies(arg, variable));
                let terms = varying.map(|((_, slope), arg)| chain(self.substitute_all(slope, &place)?, arg));
                self.sum(terms.collect::<Result<_>>()?)
            }
            _ if let Some([body, index, limits @ ..]) = expr.noun_arguments("sum")
                && !limits.iter().any(|limit| limit.contains(variable)) =>
            {
                let inner = if index == variable { Expr::ZERO } else { self.derivative(body, variable)? };
                Ok(if inner.is_zero() { inner } else { Expr::noun("sum", [&[inner, index.clone()], limits].concat()) })
            }
            _ if let Some(sum) = expr.as_root_sum().filter(|sum| !self.context.varies(sum.poly, variable)) => {
                self.root_sum(RootSum { body: &self.derivative(sum.body, variable)?, ..sum })
            }
            _ if let Some([integrand, by]) = expr.noun_arguments("integrate")
                && by == variable =>
            {
                Ok(integrand.clone())
            }
            _ if let Some([integrand, by, from, to]) = expr.noun_arguments("integrate") => {
                self.derivative_of_integral(integrand, by, [from, to], variable)
            }
            _ if let Some([inner, point]) = expr.noun_arguments("at")
                && let Some(point) = point.equations()
                && !point.iter().any(|(_, value)| self.context.varies(value, variable)) =>
            {
                let is_bound = point.iter().any(|(fixed, _)| fixed == variable);
                if is_bound { Ok(Expr::ZERO) } else { self.at(&self.derivative(inner, variable)?, &point) }
            }
            (Some(Op::DotPower), [base, exponent])
                if let Some(count @ 2..) = exponent.as_integer().and_then(Integer::to_usize) =>
            {
                self.control.reserve::<Expr>(count)?;
                self.derivative(&Expr::form(Op::Dot, vec![base.clone(); count]), variable)
            }
            _ if let direct @ [_, ..] =
                self.context.variables_of(expr.as_derivative().map_or(expr, |args| &args[0])) =>
            {
                let term =
                    |variable: &Expr| chain(self.standing_derivative(&[expr.clone(), variable.clone()])?, variable);
                self.sum(direct.iter().map(term).collect::<Result<_>>()?)
            }
            _ if let Some([inner]) = expr.arguments_of("abs")
                && inner.any_part(&Expr::is_imaginary_unit) =>
            {
                let Parts { real, imaginary } = self.parts(inner)?;
                let growth = self.sum(vec![chain(real.clone(), &real)?, chain(imaginary.clone(), &imaginary)?])?;
                self.quotient(growth, expr.plain().clone())
            }
            _ if let Some((&Function { slope: Some(slope), .. }, inner)) = expr.as_elementary() => {
                chain(self.instance(slope, &[inner])?, inner)
            }
            // As in Lagrange's equations, a function and its derivatives are independent variables.
            _ if expr.as_derivative().is_some_and(|args| args[0] == *variable) => Ok(Expr::ZERO),
            _ => self.standing_derivative(&[expr.clone(), variable.clone()]),
        }
    }

    /// By Leibniz's rule.
    fn derivative_of_integral(&self, integrand: &Expr, by: &Expr, limits: [&Expr; 2], variable: &Expr) -> Result<Expr> {
        let inner = if by == variable { Expr::ZERO } else { self.derivative(integrand, variable)? };
        let within =
            (!inner.is_zero()).then(|| Expr::noun("integrate", [&inner, by].into_iter().chain(limits).cloned()));
        let mut terms = Vec::from_iter(within);
        for (limit, side) in limits.into_iter().zip([-1, 1]).filter(|(limit, _)| self.context.varies(limit, variable)) {
            let value = self.at(integrand, &[(by.clone(), limit.clone())])?;
            terms.push(self.product(vec![Expr::number(side), value, self.derivative(limit, variable)?])?);
        }
        self.sum(terms)
    }
}
