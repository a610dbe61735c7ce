//! Limits, from the leading term of a series, and from the greatest of some exponentials.
//!
//! The variable is first written by a distance that falls to zero, so every limit here is one at 0 from the right.

use std::cell::Cell;
use std::cmp::Ordering;
use std::collections::BTreeSet;

use hensel_arith::Rational;
use hensel_arith::control::{Error, Result};

use super::expander::{Expander, log_step};
use super::expansion::Reach;
use super::root_sums::RootSum;
use crate::assume::signs::Signs;
use crate::display::brief;
use crate::functions::{Kind, Side};
use crate::syntax::Op;
use crate::{Algebra, Expr};

/// How many limits one may rest on, each within the last.
const MOST_DEPTH: usize = 24;
/// So many powers past the last known one are searched for a term that is not zero.
const MOST_SEARCHED: i64 = 128;
/// What falls to zero faster than any power of the distance.
const VANISHING: &str = " vanishing";

#[derive(Clone, PartialEq)]
pub(crate) enum Limit {
    Finite(Expr),
    /// With its sign, if it is real.
    Infinite(Option<Ordering>),
}

pub(super) fn distance() -> Expr {
    Expr::symbol(" distance")
}

pub(super) fn out_of_class<T>() -> Result<T> {
    Err(Error::Invalid(
        "there is no limit, or hensel does not find it: it knows those of series with fractional powers and logarithms, \
         and of those times exponentials"
            .into(),
    ))
}

/// A power of the distance with a coefficient, which may hold [`log_step`] for the logarithm of the distance.
pub(super) struct Term {
    pub power: Rational,
    pub coefficient: Expr,
}

#[derive(Clone, Copy)]
pub(super) struct Approach<'a> {
    pub algebra: Algebra<'a>,
    depth: usize,
}

impl Algebra<'_> {
    /// From the right for the side 1, from the left for -1, and else from both.
    pub fn limit(&self, expr: &Expr, variable: &Expr, point: &Expr, side: Option<i64>) -> Result<Expr> {
        let first = self.limit_from(expr, variable, point, side.unwrap_or(1))?;
        let second = if side.is_some() || point.is_infinite() {
            first.clone()
        } else {
            self.limit_from(expr, variable, point, -1)?
        };
        let spelled = |limit: &Limit| match limit {
            Limit::Finite(value) => value.clone(),
            Limit::Infinite(sign) => {
                Expr::symbol(sign.map_or("infinity", |sign| if sign.is_lt() { "minf" } else { "inf" }))
            }
        };
        match (&first, &second) {
            _ if first == second => Ok(spelled(&first)),
            (Limit::Infinite(_), Limit::Infinite(_)) => Ok(Expr::symbol("infinity")),
            (Limit::Finite(a), Limit::Finite(b)) if self.are_equal(a, b)? == Some(true) => Ok(a.clone()),
            _ => Err(Error::Invalid(format!(
                "it is {} from the left and {} from the right; choose a side with `minus` or `plus`",
                brief(&spelled(&second)),
                brief(&spelled(&first))
            ))),
        }
    }

    pub(crate) fn limit_from(&self, expr: &Expr, variable: &Expr, point: &Expr, side: i64) -> Result<Limit> {
        if !expr.is_finite() || !point.is_infinite() && (!point.is_finite() || point.contains(variable)) {
            return Err(Error::Invalid("the expression must be finite, and the point a value, inf or minf".into()));
        }
        let is_hidden = |part: &Expr| part != variable && part.op().is_none() && self.context.varies(part, variable);
        if expr
            .any_part(&|part| is_hidden(part) || part.as_derivative().is_some() && self.context.varies(part, variable))
        {
            return out_of_class();
        }
        let mut context = self.context.clone();
        for gap in [distance(), self.difference(Expr::ONE, distance())?, self.negate(log_step())?] {
            context.facts.add(self.fact(gap.clone(), gap, Signs::POSITIVE)?);
        }
        let algebra = Algebra { context: &context, are_variables_real: true, ..self.plain() };
        let path = match point.is_infinite() {
            true => algebra.quotient(Expr::number(if point.is_named("inf") { 1 } else { -1 }), distance())?,
            false => algebra.sum(vec![point.clone(), algebra.product(vec![Expr::number(side), distance()])?])?,
        };
        let approach = Approach { algebra, depth: 0 };
        match approach.limit(&approach.settled(&algebra.substitute(expr.plain(), variable, &path)?)?)? {
            Limit::Finite(value) if value.any_part(&Expr::is_noun) && !expr.any_part(&Expr::is_noun) => out_of_class(),
            limit => Ok(limit),
        }
    }
}

impl Approach<'_> {
    /// With the values that steps come to keep, and with exponentials for the hyperbolic functions that grow.
    fn settled(&self, expr: &Expr) -> Result<Expr> {
        let algebra = self.algebra;
        if expr.op().is_none() || !expr.contains(&distance()) {
            return Ok(expr.plain().clone());
        }
        if let Some(sum) = expr.as_numeric_root_sum() {
            return self.vanishing_sum(sum);
        }
        let args = expr.parts().iter().map(|part| self.settled(part)).collect::<Result<Vec<_>>>()?;
        let is_step = ["unit_step", "hstep", "signum"].iter().any(|name| expr.is_call_of(name));
        match (expr.op(), expr.as_elementary().map(|(function, _)| function), &args[..]) {
            (Some(op @ (Op::Sum | Op::Product | Op::Power)), ..) => algebra.build(op, args),
            (_, _, [inner]) if is_step => match self.last_sign(inner)? {
                Some(Ordering::Greater) => Ok(Expr::ONE),
                Some(Ordering::Less) => Ok(Expr::number(-i32::from(expr.is_call_of("signum")))),
                _ => out_of_class(),
            },
            (_, Some(function), [inner]) => {
                let call = algebra.function(function.name, inner.clone())?;
                match function.kind {
                    Kind::Gamma if self.is_endless(inner)? => out_of_class(),
                    Kind::Wave { is_hyperbolic, .. }
                        if (is_hyperbolic || inner.any_part(&Expr::is_imaginary_unit)) && self.is_endless(inner)? =>
                    {
                        algebra.in_exponentials(&call)
                    }
                    _ => Ok(call),
                }
            }
            _ => out_of_class(),
        }
    }

    /// A mark for a sum over roots whose terms all die out, and else the sum itself, if it is smooth.
    fn vanishing_sum(&self, sum: RootSum) -> Result<Expr> {
        let algebra = self.algebra;
        let groups = algebra.by_kernels(sum.body, &distance(), &|kernel| kernel.contains(&distance()))?;
        let mut all_fall = groups.is_some();
        for [kernels, _] in groups.unwrap_or_default() {
            let (base, exponent) = kernels.split_power();
            let rate = algebra.lowest(&algebra.product(vec![exponent.clone(), distance()])?)?;
            all_fall &= base.is_named("%e") && rate == *sum.name;
        }
        match all_fall && algebra.isolated_roots(sum.poly, sum.name)?.iter().all(|root| root.parts[0].is_negative()) {
            true => Ok(Expr::call(VANISHING, [distance(), algebra.root_sum(sum)?])),
            false if algebra.substitute(sum.body, &distance(), &Expr::ZERO).is_err() => out_of_class(),
            false => algebra.root_sum(sum),
        }
    }

    /// Unless it is known to have a finite limit.
    fn is_endless(&self, expr: &Expr) -> Result<bool> {
        match self.limit(expr) {
            Err(Error::Invalid(_)) => Ok(true),
            limit => Ok(matches!(limit?, Limit::Infinite(_))),
        }
    }

    pub fn limit(&self, expr: &Expr) -> Result<Limit> {
        if !expr.contains(&distance()) {
            return Ok(Limit::Finite(expr.clone()));
        }
        if self.depth == MOST_DEPTH {
            return out_of_class();
        }
        let this = Self { depth: self.depth + 1, ..*self };
        let ways = match this.oscillations(expr)?.is_empty() {
            true => &[Self::by_series as fn(&Self, &Expr) -> _, Self::by_exponentials, Self::by_continuity][..],
            false => &[Self::by_bounds, Self::by_continuity],
        };
        let mut doubt = None;
        for way in ways {
            match way(&this, expr) {
                Err(Error::Invalid(problem)) if problem.contains("`assume`") => doubt = doubt.or(Some(problem)),
                Err(Error::Invalid(_) | Error::DivisionByZero) => {}
                outcome => return outcome,
            }
        }
        doubt.map_or_else(out_of_class, |problem| Err(Error::Invalid(problem)))
    }

    /// The terms up to a power, and at least the first that is not zero if `any` is wanted.
    pub fn terms(&self, expr: &Expr, mut order: i64, any: bool) -> Result<Vec<Term>> {
        let (algebra, met, variable) = (self.algebra, Cell::default(), distance());
        let mut expander = Expander {
            algebra,
            variable: &variable,
            point: &Expr::ZERO,
            side: 1,
            root: 1,
            len: 1,
            argument: None,
            met: &met,
        };
        for further in (0..=MOST_SEARCHED.ilog2()).map(|round| 1 << round) {
            let (series, mut terms) = (expander.reaching(expr, Reach::Order(order))?, Vec::new());
            let logarithm = algebra.quotient(log_step(), Expr::number(expander.root))?;
            for (power, coefficient) in expander.coefficients(&series)? {
                let coefficient = algebra.ratsimp(&algebra.substitute(&coefficient, &log_step(), &logarithm)?)?;
                let power = Rational::new(power.into(), expander.root.into());
                // A derivative that stays, as that of `gamma` does, keeps the variable.
                if coefficient.contains(&variable) && (terms.is_empty() || power <= Rational::ZERO) {
                    return out_of_class();
                }
                terms.extend((algebra.signs(&coefficient)? != Signs::ZERO).then_some(Term { power, coefficient }));
            }
            if !terms.is_empty() || series.is_zero() || !any {
                return Ok(terms);
            }
            order = series.end().div_euclid(expander.root) + further;
        }
        out_of_class()
    }

    /// Nothing for zero.
    pub fn leading(&self, expr: &Expr) -> Result<Option<Term>> {
        Ok(self.terms(expr, i32::MIN.into(), true)?.into_iter().next())
    }

    /// A coefficient as a function of a new distance, at which its logarithm is as far away as one over that.
    fn in_logarithm(&self, coefficient: &Expr) -> Result<Expr> {
        self.algebra.substitute(coefficient, &log_step(), &self.algebra.quotient(Expr::number(-1), distance())?)
    }

    /// The sign that an expression comes to keep; nothing if it is not real.
    pub fn last_sign(&self, expr: &Expr) -> Result<Option<Ordering>> {
        let signs = self.algebra.signs_at_length(expr)?;
        match signs.definite() {
            Some(sign) => Ok(Some(sign)),
            None if expr.contains(&log_step()) => self.last_sign(&self.in_logarithm(expr)?),
            None if expr.contains(&distance()) && self.depth < MOST_DEPTH && self.oscillations(expr)?.is_empty() => {
                let this = Self { depth: self.depth + 1, ..*self };
                this.leading(expr)?.map_or(Ok(Some(Ordering::Equal)), |term| this.last_sign(&term.coefficient))
            }
            None if signs == Signs::NOT_REAL => Ok(None),
            None if expr.contains(&distance()) => out_of_class(),
            None => {
                Err(Error::Invalid(format!("it depends on the sign of {}; use `assume` to settle that", brief(expr))))
            }
        }
    }

    fn by_series(&self, expr: &Expr) -> Result<Limit> {
        let first = self.terms(expr, i32::MIN.into(), false)?;
        let terms = if first.is_empty() { self.terms(expr, 0, false)? } else { first };
        let Some(Term { power, coefficient }) = terms.first() else { return Ok(Limit::Finite(Expr::ZERO)) };
        let limit = match power.cmp(&Rational::ZERO) {
            Ordering::Greater => Limit::Finite(Expr::ZERO),
            Ordering::Equal => self.limit(&self.in_logarithm(coefficient)?)?,
            Ordering::Less => Limit::Infinite(self.last_sign(coefficient)?),
        };
        let is_complex = coefficient.any_part(&Expr::is_imaginary_unit)
            || coefficient.any_part(&|part| {
                part.is_constant() && self.algebra.signs(part).is_ok_and(|signs| !signs.is_within(Signs::REAL))
            });
        Ok(if is_complex && matches!(limit, Limit::Infinite(_)) { Limit::Infinite(None) } else { limit })
    }

    /// The circular functions whose arguments grow without end.
    fn oscillations(&self, expr: &Expr) -> Result<Vec<Expr>> {
        let mut waves = BTreeSet::new();
        expr.for_each_part(&mut |part| {
            waves.extend((part.as_wave().is_some() || part.is_call_of(VANISHING)).then(|| part.clone()));
        });
        let is_endless = |wave: &Expr| Ok(wave.is_call_of(VANISHING) || self.is_endless(&wave.parts()[0])?);
        waves.into_iter().filter_map(|wave| is_endless(&wave).map(|is| is.then_some(wave)).transpose()).collect()
    }

    /// Sines and cosines are bounded, so their terms do not count if they fall to zero, or stay small beside the rest.
    fn by_bounds(&self, expr: &Expr) -> Result<Limit> {
        let (algebra, waves) = (self.algebra, self.oscillations(expr)?);
        let Some(groups) =
            algebra.by_kernels(expr, &distance(), &|kernel| waves.iter().any(|wave| kernel.contains(wave)))?
        else {
            return out_of_class();
        };
        let steady = groups.iter().find(|[kernels, _]| kernels.is_one()).map_or(&Expr::ZERO, |[_, rest]| rest);
        let limit = self.limit(steady)?;
        for [kernels, weight] in groups.iter().filter(|[kernels, _]| !kernels.is_one()) {
            if kernels.is_call_of(VANISHING) && self.leading(weight).is_ok() {
                continue;
            }
            for (base, exponent) in kernels.factors().iter().map(Expr::split_power) {
                let is_bounded = base.as_wave().filter(|wave| wave.sides[1] == Side::One && !wave.is_hyperbolic);
                if !is_bounded.map_or(Ok(false), |wave| algebra.is_real(wave.angle))?
                    || exponent.is_negative_term()
                    || exponent.as_number().is_none()
                {
                    return out_of_class();
                }
            }
            let share = if matches!(limit, Limit::Infinite(_)) {
                algebra.quotient(weight.clone(), steady.clone())?
            } else {
                weight.clone()
            };
            if self.limit(&share)? != Limit::Finite(Expr::ZERO) {
                return out_of_class();
            }
        }
        Ok(limit)
    }

    /// From the limits of the operands, where those settle it.
    fn by_continuity(&self, expr: &Expr) -> Result<Limit> {
        let (algebra, (base, exponent)) = (self.algebra, expr.split_power());
        if expr.op() == Some(Op::Power) && exponent.as_integer().is_none() {
            if !exponent.contains(&distance())
                && let Limit::Finite(value) = self.limit(base)?
                && algebra.signs_at_length(&value)? == Signs::POSITIVE
            {
                return algebra.power(value, exponent.clone()).map(Limit::Finite);
            }
            let logarithm = algebra.product(vec![exponent.clone(), algebra.function("log", base.clone())?])?;
            return match self.limit(&logarithm)? {
                _ if !algebra.is_real(&logarithm)? => out_of_class(),
                Limit::Finite(value) => algebra.function("exp", value).map(Limit::Finite),
                Limit::Infinite(Some(Ordering::Less)) => Ok(Limit::Finite(Expr::ZERO)),
                Limit::Infinite(None) => out_of_class(),
                growing => Ok(growing),
            };
        }
        if let Some((function, inner)) = expr.as_elementary() {
            return self.of_function(function.name, inner);
        }
        let (mut finite, mut signs) = (Vec::new(), Vec::new());
        for limit in expr.operands().iter().map(|operand| self.limit(operand)) {
            match limit? {
                Limit::Finite(value) => finite.push(value),
                Limit::Infinite(Some(sign)) => signs.push(sign),
                Limit::Infinite(None) => return out_of_class(),
            }
        }
        match expr.op() {
            Some(op @ (Op::Sum | Op::Product | Op::Power)) if signs.is_empty() => {
                algebra.build(op, finite).and_then(|value| algebra.ratsimp(&value)).map(Limit::Finite)
            }
            Some(Op::Sum) if signs.iter().all(|sign| *sign == signs[0]) => Ok(Limit::Infinite(Some(signs[0]))),
            Some(Op::Product) => match self.last_sign(&algebra.product(finite)?)? {
                Some(Ordering::Equal) => out_of_class(),
                sign => Ok(Limit::Infinite(sign.map(|first| {
                    signs.iter().fold(first, |all, sign| if sign.is_lt() { all.reverse() } else { all })
                }))),
            },
            Some(Op::Power) if exponent.is_negative_term() => Ok(Limit::Finite(Expr::ZERO)),
            _ => out_of_class(),
        }
    }

    /// With a plain distance for a real argument, which then has a series.
    fn of_function(&self, name: &str, inner: &Expr) -> Result<Limit> {
        let algebra = self.algebra;
        let along = |path: Expr| self.limit(&self.settled(&algebra.function(name, path)?)?);
        match self.limit(inner)? {
            Limit::Finite(value)
                if name == "abs" || name == "log" && algebra.signs_at_length(&value)? == Signs::POSITIVE =>
            {
                algebra.function(name, value).map(Limit::Finite)
            }
            _ if !algebra.is_real(inner)? => out_of_class(),
            Limit::Infinite(Some(sign)) if name == "erf" => Ok(Limit::Finite(Expr::number(sign as i32))),
            Limit::Infinite(Some(sign)) => match algebra.quotient(Expr::number(sign as i32), distance())? {
                path if path == *inner => out_of_class(),
                path => along(path),
            },
            Limit::Finite(value) => {
                let gap = algebra.difference(inner.clone(), value.clone())?;
                let [left, right] = [algebra.negate(distance())?, distance()];
                if [&left, &right].contains(&&gap) {
                    return out_of_class();
                }
                let beside = |step: Expr| along(algebra.sum(vec![value.clone(), step])?);
                match algebra.signs(&gap)?.definite() {
                    Some(sign) => beside(if sign.is_lt() { left } else { right }),
                    None => Some(beside(right)?)
                        .filter(|limit| beside(left).is_ok_and(|other| other == *limit))
                        .map_or_else(out_of_class, Ok),
                }
            }
            Limit::Infinite(None) => out_of_class(),
        }
    }
}
