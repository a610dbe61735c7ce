//! Integrals of polynomials and of quotients whose poles are rational.

use hensel_algebra::rational::{Fraction, PartialFraction};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};
use itertools::Itertools;

use crate::assume::signs::Signs;
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// Maxima multiplies out a power of a sum up to this exponent, which decides the constant of integration.
const MOST_EXPANDED: i32 = 5;

fn refusal(problem: &str) -> Error {
    Error::Invalid(format!("integrate: {problem}"))
}

/// An antiderivative.
struct Primitive {
    polynomial: Expr,
    /// For each linear factor and exponent below the bar, the weight of its power; for exponent 0, of its logarithm.
    poles: Vec<(Expr, usize, Expr)>,
}

impl<'a> Algebra<'a> {
    /// The ring of expressions in which `variable` occurs only as itself, with the first as a fraction.
    pub(crate) fn rational_in(&self, exprs: &[&Expr], variable: &Expr) -> Result<Option<(Ring<'a>, Fraction)>> {
        let ring = Ring::in_main(&self.plain(), exprs, variable)?;
        let is_rational = !ring.variables[1..].iter().any(|other| self.context.varies(other, variable));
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
            _ => {
                let Primitive { polynomial, poles } = self.primitive(&self.product(varying)?, variable)?;
                let term = |(factor, exponent, weight): (Expr, usize, Expr)| {
                    self.product(vec![weight, self.pole(factor, exponent)?])
                };
                self.sum(poles.into_iter().map(term).chain([Ok(polynomial)]).collect::<Result<_>>()?)?
            }
        });
        self.product(constants)
    }

    fn pole(&self, factor: Expr, exponent: usize) -> Result<Expr> {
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

    fn primitive(&self, expr: &Expr, variable: &Expr) -> Result<Primitive> {
        let Some((ring, fraction)) = self.rational_in(&[expr], variable)? else {
            return Err(refusal("hensel does not implement integrands other than polynomials and their quotients"));
        };
        let over = &ring.fractions;
        let Some((integral, parts)) = over.antiderivative(fraction)? else {
            return Err(refusal("hensel does not implement quotients whose poles are not rational"));
        };
        let pole = |part: &PartialFraction| {
            Ok((ring.recursive(&part.factor)?, part.exponent, ring.quotient(&part.numerator)?))
        };
        let poles = parts.iter().map(pole).collect::<Result<_>>()?;
        let term = |(power, coefficient): &(u32, Fraction)| {
            self.product(vec![ring.quotient(coefficient)?, variable.clone().raised(*power)])
        };
        let polynomial = match integral.denominator.is_constant() {
            true => ring.expanded_over(&integral.numerator, &integral.denominator)?,
            false => self.sum(over.coefficients(&integral)?.iter().map(term).collect::<Result<_>>()?)?,
        };
        Ok(Primitive { polynomial, poles })
    }

    /// Along the straight path between the limits, on which no pole may lie. A limit may be `inf` or `minf`.
    pub fn definite_integral(&self, expr: &Expr, variable: &Expr, limits: [&Expr; 2]) -> Result<Expr> {
        let (Primitive { polynomial, poles }, mut terms) = (self.primitive(expr, variable)?, Vec::new());
        let (mut growth, diverges) = (Vec::new(), || refusal("the integral diverges"));
        for (factor, exponent, weight) in &poles {
            // Far out, a linear factor has the sign of its slope, and differs from that by a factor that all share.
            let slope = self.derivative(factor, variable)?;
            let value = |limit: &Expr| match limit.is_infinite() {
                true => self.product(vec![Expr::number(if limit.is_named("inf") { 1 } else { -1 }), slope.clone()]),
                false => self.substitute(factor, variable, limit),
            };
            let ends = [value(limits[0])?, value(limits[1])?];
            let is_real = self.is_real(&ends[0])? && self.is_real(&ends[1])? && self.is_real(factor)?;
            let passes = match is_real {
                true => self.signs_at_length(&self.product(ends.to_vec())?)?.decide(Signs::POSITIVE),
                false => self.passes_by(factor, variable, limits, &ends)?,
            };
            if !passes.ok_or_else(|| refusal("a pole may lie between the limits; use `assume` to rule that out"))? {
                return Err(diverges());
            }
            if *exponent == 0 && !is_real {
                // The whole line is taken in two halves, since from the pole it spans a half turn.
                let middle = limits.into_iter().all(Expr::is_infinite).then(|| value(&Expr::ZERO)).transpose()?;
                for (from, to) in [&ends[0]].into_iter().chain(&middle).chain([&ends[1]]).tuple_windows() {
                    let logarithm = self.function("log", self.ratsimp(&self.quotient(to.clone(), from.clone())?)?)?;
                    let is_number = self.is_made_of(&logarithm, &[]);
                    let logarithm = if is_number { self.rectangular(self.parts(&logarithm)?)? } else { logarithm };
                    terms.push(self.product(vec![weight.clone(), logarithm])?);
                }
            }
            for ((end, limit), side) in ends.into_iter().zip(limits).zip([-1, 1]) {
                if *exponent == 0 && is_real || *exponent > 0 && !limit.is_infinite() {
                    let end = if *exponent == 0 { self.function("abs", end)? } else { end };
                    terms.push(self.product(vec![Expr::number(side), weight.clone(), self.pole(end, *exponent)?])?);
                }
                growth.extend((*exponent == 0 && limit.is_infinite()).then(|| weight.clone()));
            }
        }
        if limits.into_iter().any(Expr::is_infinite)
            && (!polynomial.is_zero() || !self.plain().rat(&self.sum(growth)?)?.is_zero())
        {
            return Err(diverges());
        }
        let [low, high] = limits.map(|limit| self.substitute(&polynomial, variable, limit));
        terms.push(self.difference(high?, low?)?);
        Ok(self.plain().rat(&self.sum(terms)?)?.plain().clone())
    }

    /// Whether the straight path between the limits misses the zero of a linear factor that has these values at its ends.
    fn passes_by(&self, factor: &Expr, variable: &Expr, limits: [&Expr; 2], ends: &[Expr; 2]) -> Result<Option<bool>> {
        let parts_of = |above: Expr, below: Expr| {
            let Parts { real, imaginary } = self.parts(&self.ratsimp(&self.quotient(above, below)?)?)?;
            Ok::<_, Error>([self.signs_at_length(&real)?, self.signs_at_length(&imaginary)?])
        };
        if self.is_real(limits[0])? && self.is_real(limits[1])? {
            let [_, height] =
                parts_of(self.substitute(factor, variable, &Expr::ZERO)?, self.derivative(factor, variable)?)?;
            if !height.meets(Signs::ZERO) {
                return Ok(Some(true));
            }
        }
        if self.rat(&self.product(ends.to_vec())?)?.is_zero() {
            return Ok(Some(false));
        }
        Ok(match parts_of(ends[1].clone(), ends[0].clone())? {
            [real, imaginary] if real == Signs::POSITIVE || !imaginary.meets(Signs::ZERO) => Some(true),
            [real, Signs::ZERO] => real.decide(Signs::POSITIVE),
            _ => None,
        })
    }
}
