//! Antiderivatives: of quotients, of exponential polynomials, and of what a substitution or one integration by parts
//! takes to those.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN, PartialFraction};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};

use super::logarithms::{Logarithm, spare};
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// Maxima multiplies out a power of a sum up to this exponent, which decides the constant of integration.
const MOST_EXPANDED: i32 = 5;

pub(super) fn refusal(problem: &str) -> Error {
    Error::Invalid(format!("integrate: {problem}"))
}

pub(super) fn out_of_class() -> Error {
    refusal(
        "hensel does not implement integrands other than rational functions, and polynomials times exponentials, sines \
         and cosines, times powers of a linear form, or times log or atan",
    )
}

/// An antiderivative of a quotient.
pub(super) struct Primitive<'a> {
    pub ring: Ring<'a>,
    pub polynomial: Expr,
    /// For each linear factor and exponent below the bar, the weight of its power; for exponent 0, of its logarithm.
    pub poles: Vec<(Expr, usize, Expr)>,
    /// The other factors below the bar, and what they give.
    pub factors: Vec<Flat>,
    pub quotients: Vec<Expr>,
    pub logarithms: Vec<Logarithm>,
}

impl<'a> Algebra<'a> {
    /// The ring of expressions in which `variable` occurs only as itself, with the first as a fraction.
    pub(crate) fn rational_in(&self, exprs: &[&Expr], variable: &Expr) -> Result<Option<(Ring<'a>, Fraction)>> {
        let ring = Ring::in_main(&self.plain(), exprs, variable)?;
        let varies = |part: &Expr| part != variable && part.is_kernel() && self.context.varies(part, variable);
        // A stored polynomial may have variables that it does not hold.
        let is_rational = !ring.variables.iter().any(varies) || !exprs.iter().any(|expr| expr.any_part(&varies));
        is_rational.then(|| ring.fraction(exprs[0]).map(|fraction| (ring, fraction))).transpose()
    }

    /// Term by term, as the integrand is written.
    pub fn antiderivative(&self, expr: &Expr, variable: &Expr) -> Result<Expr> {
        let (varying, mut constants): (Vec<Expr>, Vec<Expr>) =
            expr.factors().iter().cloned().partition(|factor| self.context.varies(factor, variable));
        constants.push(match &varying[..] {
            [] => variable.clone(),
            [sum @ Expr::Form(_)]
                if sum.op() == Some(Op::Sum)
                    && let Ok(all) = self.map_operands(sum, &mut |term| self.antiderivative(term, variable)) =>
            {
                all
            }
            [only]
                if let Some([operand, by, order]) = only.as_derivative()
                    && by == variable
                    && order.as_integer().is_some() =>
            {
                self.standing_derivative(&[operand.clone(), by.clone(), self.difference(order.clone(), Expr::ONE)?])?
            }
            _ if let Some(power) = self.integral_of_power(&varying, variable)? => power,
            _ => self.integral_of_whole(&self.product(varying)?, variable, false)?,
        });
        self.product(constants)
    }

    pub(super) fn pole(&self, factor: Expr, exponent: usize) -> Result<Expr> {
        if exponent == 0 { self.function("log", factor) } else { self.power(factor, Expr::number(-(exponent as i64))) }
    }

    /// Where the factors are a power of a polynomial and a multiple of its derivative.
    fn integral_of_power(&self, factors: &[Expr], variable: &Expr) -> Result<Option<Expr>> {
        for (place, (base, exponent)) in factors.iter().map(Expr::split_power).enumerate() {
            let is_expanded =
                |count: &Integer| factors.len() == 1 && !count.is_negative() && *count <= MOST_EXPANDED.into();
            if base.op() != Some(Op::Sum)
                || exponent.as_integer().is_none_or(is_expanded)
                || self.rational_in(&[base], variable)?.is_none()
            {
                continue;
            }
            let (rest, slope) = (
                self.product([&factors[..place], &factors[place + 1..]].concat())?,
                self.plain().rat(&self.derivative(base, variable)?)?,
            );
            if slope.is_zero() {
                continue;
            }
            let weight = self.plain().rat(&self.quotient(rest, slope.plain().clone())?)?.plain().clone();
            if !self.context.varies(&weight, variable) {
                let raised = self.sum(vec![exponent.clone(), Expr::ONE])?;
                let value = if raised.is_zero() {
                    self.pole(base.clone(), 0)?
                } else {
                    self.quotient(self.power(base.clone(), raised.clone())?, raised)?
                };
                return self.product(vec![weight, value]).map(Some);
            }
        }
        Ok(None)
    }

    /// Nothing unless it is rational. `continuous` is as for [`Ring::logarithms`].
    pub(super) fn primitive(&self, expr: &Expr, variable: &Expr, continuous: bool) -> Result<Option<Primitive<'a>>> {
        let Some((mut ring, mut fraction)) = self.rational_in(&[expr], variable)? else { return Ok(None) };
        if fraction.denominator.degree(MAIN) > 3 {
            (ring, fraction) = self.rational_in(&[expr, &spare()], variable)?.ok_or_else(out_of_class)?;
        }
        let over = &ring.fractions;
        let (integral, parts) = over.antiderivative(fraction)?;
        let term = |(power, coefficient): &(u32, Fraction)| {
            self.product(vec![ring.quotient(coefficient)?, variable.clone().raised(*power)])
        };
        let polynomial = match integral.denominator.is_constant() {
            true => ring.expanded_over(&integral.numerator, &integral.denominator)?,
            false => self.sum(over.coefficients(&integral)?.iter().map(term).collect::<Result<_>>()?)?,
        };
        let (mut poles, mut factors, mut quotients, mut logarithms) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for PartialFraction { numerator, factor, exponent } in parts {
            if factor.degree(MAIN) == 1 {
                let weight =
                    if exponent == 0 { over.div(numerator, factor.leading_in(MAIN).into())? } else { numerator };
                poles.push((ring.recursive(&factor)?, exponent, ring.quotient(&weight)?));
                continue;
            }
            match exponent {
                0 => logarithms.extend(ring.logarithms(&numerator, &factor, continuous)?),
                _ => quotients.push(
                    self.product(vec![ring.quotient(&numerator)?, self.pole(ring.recursive(&factor)?, exponent)?])?,
                ),
            }
            factors.push(factor);
        }
        factors.dedup();
        Ok(Some(Primitive { ring, polynomial, poles, factors, quotients, logarithms }))
    }

    /// If it is to be `continuous` between the real poles, logarithms take the magnitudes of real arguments.
    fn integral_of_quotient(&self, expr: &Expr, variable: &Expr, continuous: bool) -> Result<Option<Expr>> {
        let Some(Primitive { polynomial, poles, quotients: mut terms, logarithms, .. }) =
            self.primitive(expr, variable, continuous)?
        else {
            return Ok(None);
        };
        let within_log =
            |poly: Expr| if continuous && self.is_real(&poly)? { self.function("abs", poly) } else { Ok(poly) };
        for (factor, exponent, weight) in poles {
            terms.push(self.product(vec![
                weight,
                self.pole(if exponent == 0 { within_log(factor)? } else { factor }, exponent)?,
            ])?);
        }
        for term in logarithms {
            let value = match (term.is_arctangent, &term.roots) {
                (true, _) => self.function("atan", term.argument.clone())?,
                (false, None) => self.function("log", within_log(term.argument.clone())?)?,
                (false, Some(_)) => self.function("log", term.argument.clone())?,
            };
            terms.push(term.with_value(value, self)?);
        }
        terms.push(polynomial);
        self.sum(terms).map(Some)
    }

    /// Of an integrand in lowest terms, and not as it is written.
    pub(super) fn integral_of_whole(&self, expr: &Expr, variable: &Expr, continuous: bool) -> Result<Expr> {
        if let Some(integral) = self.integral_of_quotient(expr, variable, continuous)? {
            return Ok(integral);
        }
        if let Some(integral) = self.integral_of_modes(expr, variable)? {
            return Ok(integral);
        }
        let term = |[kernels, weight]: [Expr; 2]| {
            let whole = self.product(vec![kernels.clone(), weight.clone()])?;
            if let Some(integral) = self.integral_of_quotient(&whole, variable, continuous)? {
                return Ok(integral);
            }
            if let Some(integral) = self.integral_by_parts(&kernels, &weight, variable, continuous)? {
                return Ok(integral);
            }
            match self.integral_in_linear_form(&kernels, &weight, variable)? {
                Some(integral) => Ok(integral),
                None => self.integral_of_modes(&whole, variable)?.ok_or_else(out_of_class),
            }
        };
        let groups = self.by_kernels(expr, variable, &|kernel| self.context.varies(kernel, variable))?;
        self.sum(groups.ok_or_else(out_of_class)?.into_iter().map(term).collect::<Result<_>>()?)
    }

    fn integral_of_modes(&self, expr: &Expr, variable: &Expr) -> Result<Option<Expr>> {
        let Some(modes) = self.modes(expr, variable)? else { return Ok(None) };
        self.sum(modes.iter().map(|mode| mode.integral(variable, self)).collect::<Result<_>>()?).map(Some)
    }

    /// Of the logarithm or the arctangent of a quotient, times a weight whose own integral is rational.
    fn integral_by_parts(&self, call: &Expr, weight: &Expr, variable: &Expr, continuous: bool) -> Result<Option<Expr>> {
        let Some([inner]) = call.arguments_of("log").or(call.arguments_of("atan")) else { return Ok(None) };
        let first = self.antiderivative(weight, variable)?;
        if self.rational_in(&[&first, inner], variable)?.is_none() {
            return Ok(None);
        }
        let rest = self.product(vec![first.clone(), self.derivative(call, variable)?])?;
        let rest = self.integral_of_quotient(&rest, variable, continuous)?.ok_or_else(out_of_class)?;
        self.sum(vec![self.product(vec![first, call.clone()])?, self.through_terms(&Expr::number(-1), &rest)?])
            .map(Some)
    }

    /// Of a power of a linear form, a power of its logarithm, and a weight that is a sum of whole powers of it.
    fn integral_in_linear_form(&self, kernels: &Expr, weight: &Expr, variable: &Expr) -> Result<Option<Expr>> {
        let (mut forms, mut exponents, mut count) = (Vec::new(), Vec::new(), 0);
        for (base, exponent) in kernels.factors().iter().map(Expr::split_power) {
            match (base.arguments_of("log"), exponent.as_integer().and_then(Integer::to_usize)) {
                (Some([inner]), Some(power)) => {
                    forms.push(inner);
                    count += power;
                }
                _ if self.context.varies(exponent, variable) => return Ok(None),
                _ => {
                    forms.push(base);
                    exponents.push(exponent.clone());
                }
            }
        }
        forms.dedup();
        let [form] = forms[..] else { return Ok(None) };
        let Some([slope, offset]) = self.as_line(form, variable)?.filter(|[slope, _]| !slope.is_zero()) else {
            return Ok(None);
        };
        let moved = self.quotient(self.difference(variable.clone(), offset)?, slope.clone())?;
        let weight = self.quotient(self.substitute(weight, variable, &moved)?, slope)?;
        let (ring, weight) = self.rational_in(&[&weight], variable)?.ok_or_else(out_of_class)?;
        let (lowest, mut terms) = (weight.denominator.degree(MAIN), Vec::new());
        if weight.denominator.lowest_degrees()[MAIN] < lowest {
            return Ok(None);
        }
        let logarithm = |power: usize| self.power(self.function("log", form.clone())?, Expr::number(power));
        for (power, coefficient) in
            ring.fractions.coefficients(&Fraction { denominator: weight.denominator.leading_in(MAIN), ..weight })?
        {
            let raised =
                self.sum([&exponents[..], &[Expr::number(i64::from(power) - i64::from(lowest) + 1)]].concat())?;
            let mut share = ring.quotient(&coefficient)?;
            if self.ratsimp(&raised)?.is_zero() {
                terms.push(self.product(vec![self.quotient(share, Expr::number(count + 1))?, logarithm(count + 1)?])?);
                continue;
            }
            for left in (0..=count).rev() {
                share = self.quotient(share, raised.clone())?;
                terms.push(self.product(vec![
                    share.clone(),
                    self.power(form.clone(), raised.clone())?,
                    logarithm(left)?,
                ])?);
                share = self.product(vec![share, Expr::number(-(left as i64))])?;
            }
        }
        self.sum(terms).map(Some)
    }
}
