//! Automatic simplification of sums and products: like terms combine, and nothing is expanded.

use std::cmp::Ordering;

use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational, factorial};
use itertools::Itertools;

use crate::numeric::float::float_term;
use crate::syntax::Op;
use crate::{Algebra, Expr, Layout};

pub fn checked(value: Rational) -> Result<Rational> {
    limits::INTEGER_BITS.check(value.bits()).map(|()| value)
}

impl Algebra<'_> {
    /// The simplified form of an operator on simplified operands.
    pub fn build(&self, op: Op, mut args: Vec<Expr>) -> Result<Expr> {
        match op {
            Op::Dot => return self.dot_product(args),
            Op::Set => return Ok(Expr::set(args)),
            Op::Call if args.iter().any(Expr::is_series) => return self.with_series(op, args),
            Op::Call => return self.simplified_call(args),
            Op::Declared(_) => return self.by_laws(Expr::form(op, args)),
            _ => {}
        }
        if let (Op::DotPower, [base, exponent]) = (op, &args[..]) {
            return self.dot_power(base, exponent);
        }
        if op == Op::Monomials {
            return Ok(args.swap_remove(0));
        }
        if !op.is_arithmetic() {
            return Ok(Expr::form(op, args));
        }
        if let Some(container) = args.iter().find(|arg| arg.is_container()) {
            return self.broadcast(op, container, &args);
        }
        if args.iter().any(Expr::is_series) {
            return self.with_series(op, args);
        }
        if args.iter().any(Expr::is_rational_form) {
            // Combining the plain values first would be right too, but could spell out large sums.
            let is_rational = op == Op::Sum || op == Op::Product;
            let plain = args.iter().map(|arg| arg.plain().clone()).collect();
            return self.rat(&if is_rational { Expr::form(op, plain) } else { self.build(op, plain)? });
        }
        let first = |args: &mut Vec<Expr>| args.swap_remove(0).plain().clone();
        match op {
            Op::Sum => self.sum(args),
            Op::Product => self.product(args),
            Op::Negate => self.negate(first(&mut args)),
            Op::Reciprocal => self.power(first(&mut args), Expr::number(-1)),
            Op::Factorial => self.factorial(first(&mut args)),
            _ => self.power(first(&mut args), first(&mut args)),
        }
    }

    /// Arithmetic and elementary functions give a series again.
    fn with_series(&self, op: Op, mut args: Vec<Expr>) -> Result<Expr> {
        let plain = Vec::from_iter(args.iter().map(|arg| arg.plain().clone()));
        let node = match op {
            Op::Negate => Expr::form(Op::Product, vec![Expr::number(-1), args.swap_remove(0)]),
            Op::Reciprocal => Expr::form(Op::Power, vec![args.swap_remove(0), Expr::number(-1)]),
            Op::Call if args.len() == 2 && args[0].is_named("exp") => {
                Expr::form(Op::Power, vec![Expr::symbol("%e"), args.swap_remove(1)])
            }
            _ => Expr::form(op, args),
        };
        match node.op() {
            Some(Op::Call | Op::Factorial) if !node.is_elementary_call() => Ok(node),
            _ => self.spread_series(&node, &self.build(op, plain)?),
        }
    }

    /// Applies an operator to the matching parts of lists, matrices or equations.
    fn broadcast(&self, op: Op, model: &Expr, args: &[Expr]) -> Result<Expr> {
        let model = args.iter().find(|arg| arg.is_call_of("matrix")).unwrap_or(model);
        let (kind, count) = (model.op().unwrap_or(Op::List), model.operands().len());
        let is_inequality = |arg: &Expr| arg.op().is_some_and(|op| op.is_relation() && op != Op::Equal);
        if op != Op::Sum && args.iter().any(is_inequality) || args.iter().filter(|arg| is_inequality(arg)).count() > 1 {
            return Err(Error::Invalid("an inequality can only have a term added to both sides".into()));
        }
        let entry = |i: usize| {
            let part = |arg: &Expr| match arg.operands_of(kind).filter(|_| arg.is_container()) {
                Some(parts) if parts.len() == count => Ok(parts[i].clone()),
                Some(_) => Err(Error::Invalid(format!("the operands of `{}` differ in length", op.spelling()))),
                // A list goes with the rows of a matrix, an item to each.
                None => match arg.operands_of(Op::List).filter(|_| kind == Op::Call) {
                    Some(items) if items.len() + 1 == count => Ok(items[i - 1].clone()),
                    Some(_) => Err(Error::Invalid("a list beside a matrix needs an item for each row".into())),
                    None => Ok(arg.clone()),
                },
            };
            match i {
                0 if kind == Op::Call => Ok(model.operands()[0].clone()),
                _ => self.build(op, args.iter().map(part).collect::<Result<_>>()?),
            }
        };
        Ok(Expr::form(kind, (0..count).map(entry).collect::<Result<_>>()?))
    }

    pub fn negate(&self, value: Expr) -> Result<Expr> {
        self.product(vec![Expr::number(-1), value])
    }

    pub fn difference(&self, a: Expr, b: Expr) -> Result<Expr> {
        self.sum(vec![a, self.negate(b)?])
    }

    pub fn quotient(&self, a: Expr, b: Expr) -> Result<Expr> {
        self.product(vec![a, self.power(b, Expr::number(-1))?])
    }

    pub fn sum(&self, operands: Vec<Expr>) -> Result<Expr> {
        match &operands[..] {
            [only @ Expr::Polynomial(_)] => return Ok(only.clone()),
            [Expr::Number(a), Expr::Number(b)] => return Ok(Expr::Number(checked(a + b)?)),
            _ => {}
        }
        if operands.iter().any(is_stored)
            && operands.iter().all(|operand| is_stored(operand) || operand.is_monomial())
            && let Some(sum) = self.stored_sum(&operands)?
        {
            return Ok(sum);
        }
        if let Some(sum) = self.extend_long(Op::Sum, &operands)? {
            return Ok(sum);
        }
        let mut terms: Vec<Expr> = Vec::with_capacity(operands.len());
        for operand in operands {
            if operand.op() == Some(Op::Sum) {
                terms.extend(operand.terms())
            } else {
                terms.push(operand.plain().clone())
            }
        }
        self.sort(&mut terms, order_of_terms)?;
        let (mut combined, mut has_inner_sum, mut zero) = (Vec::new(), false, Expr::ZERO);
        for like in terms.chunk_by(|a, b| a.symbolic_factors() == b.symbolic_factors()) {
            if like.iter().any(|term| term.numeric_factor().as_float().is_some()) {
                let total = self.float_sum(like.iter().map(Expr::numeric_factor))?;
                match total.sign().is_eq() {
                    true => zero = zero.max(Expr::Float(total)),
                    false => combined.push(float_term(total, like[0].symbolic_factors())),
                }
                continue;
            }
            let add = |sum: Rational, term: &Expr| {
                self.control.check().and_then(|()| checked(&sum + term.split_coefficient().0))
            };
            let (coefficient, rest) = like[0].split_coefficient();
            let coefficient = like[1..].iter().try_fold(coefficient.clone(), add)?;
            if matches!(rest, [only] if only.op() == Some(Op::Sum))
                && coefficient.as_integer().is_some_and(Integer::is_unit)
            {
                has_inner_sum = true;
                combined.push(self.product(vec![Expr::Number(coefficient), rest[0].clone()])?);
            } else if !coefficient.is_zero() {
                combined.push(if like.len() == 1 { like[0].clone() } else { Expr::term(coefficient, rest.to_vec()) });
            }
        }
        match combined.len() {
            0 | 1 => Ok(combined.pop().unwrap_or(zero)),
            _ if has_inner_sum => self.sum(combined),
            _ => Ok(Expr::form(Op::Sum, combined)),
        }
    }

    pub fn product(&self, operands: Vec<Expr>) -> Result<Expr> {
        if let Some(product) = self.extend_long(Op::Product, &operands)? {
            return Ok(product);
        }
        let (mut coefficient, mut factors) = (Rational::ONE, Vec::with_capacity(operands.len()));
        for operand in &operands {
            let (number, rest) = operand.split_coefficient();
            if !number.is_one() {
                self.control.check()?;
                coefficient = checked(&coefficient * number)?;
            }
            factors.extend_from_slice(rest);
        }
        if coefficient.is_zero() {
            return Ok(Expr::ZERO);
        }
        if factors.iter().any(|factor| factor.as_float().is_some()) {
            let mut numbers = Vec::from_iter(factors.extract_if(.., |factor| factor.as_float().is_some()));
            let rest = self.product(factors)?;
            numbers.extend([Expr::Number(coefficient), rest.numeric_factor().clone()]);
            return Ok(float_term(self.float_product(&numbers)?, rest.symbolic_factors()));
        }
        self.sort(&mut factors, |a, b| a.split_power().0.cmp(b.split_power().0))?;
        let mut combined = Vec::with_capacity(factors.len() + 1);
        for like in factors.chunk_by(|a, b| a.split_power().0 == b.split_power().0) {
            let exponents = || self.sum(like.iter().map(|factor| factor.split_power().1.clone()).collect());
            combined.push(if like.len() == 1 {
                like[0].clone()
            } else {
                self.power(like[0].split_power().0.clone(), exponents()?)?
            });
        }
        if combined.len() < factors.len() {
            // The new powers may be numbers or products, or may share a base with others.
            combined.push(Expr::Number(coefficient));
            return self.product(combined);
        }
        if !combined.is_sorted() {
            self.sort(&mut combined, Expr::cmp)?;
        }
        match &combined[..] {
            [sum] if sum.op() == Some(Op::Sum) && (-&coefficient).is_one() => self.negate_sum(sum),
            _ => Ok(Expr::term(coefficient, combined)),
        }
    }

    fn negate_sum(&self, sum: &Expr) -> Result<Expr> {
        if is_stored(sum) {
            return self.expand(&Expr::term((-1).into(), vec![sum.clone()]));
        }
        self.sum(sum.terms().map(|term| self.negate(term)).collect::<Result<_>>()?)
    }

    /// A stable sort that can be stopped, by sorting the halves of long lists apart.
    pub fn sort(&self, items: &mut [Expr], order: impl Fn(&Expr, &Expr) -> Ordering + Copy) -> Result<()> {
        if items.len() <= 1024 {
            items.sort_by(order);
            return Ok(());
        }
        let (left, right) = items.split_at_mut(items.len() / 2);
        self.sort(left, order)?;
        self.sort(right, order)?;
        let take = |item: &mut Expr| std::mem::replace(item, Expr::ZERO);
        let merged = left.iter_mut().map(take).merge_by(right.iter_mut().map(take), |a, b| order(a, b).is_le());
        let merged: Vec<Expr> =
            merged.enumerate().map(|(i, item)| self.control.tick(i).map(|()| item)).collect::<Result<_>>()?;
        items.iter_mut().zip(merged).for_each(|(slot, item)| *slot = item);
        Ok(())
    }

    fn factorial(&self, value: Expr) -> Result<Expr> {
        match value.as_integer() {
            None if value.as_float().is_some()
                || value.as_number().is_some_and(|number| *number.denominator() == 2.into()) =>
            {
                self.function("gamma", self.sum(vec![value, Expr::ONE])?)
            }
            None => Ok(Expr::form(Op::Factorial, vec![value])),
            Some(n) if n.is_negative() => Err(Error::Invalid(format!("the factorial of {n} is not defined"))),
            Some(n) => Ok(Expr::Number(checked(factorial(n, self.control)?.into())?)),
        }
    }
}

/// The order within a sum, which ignores coefficients.
pub(super) fn order_of_terms(a: &Expr, b: &Expr) -> Ordering {
    Expr::compare_factors(a.symbolic_factors(), b.symbolic_factors())
}

fn is_stored(expr: &Expr) -> bool {
    matches!(expr, Expr::Polynomial(polynomial) if polynomial.layout == Layout::Expanded)
}

impl Expr {
    /// A number times powers of plain variables, within the limit on degrees.
    fn is_monomial(&self) -> bool {
        let is_degree =
            |exponent: &Self| exponent.as_integer().and_then(Integer::to_usize).is_some_and(|degree| degree <= 1 << 16);
        self.split_coefficient()
            .1
            .iter()
            .map(Self::split_power)
            .all(|(base, exponent)| base.as_symbol().is_some() && base.is_inert() && is_degree(exponent))
    }
}
