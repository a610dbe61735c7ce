//! Constants as floats, correctly rounded whatever cancels.

use std::collections::BTreeMap;

use hensel_arith::Rational;
use hensel_arith::ball::{ComplexBall, Dyadic, Float, Format};
use hensel_arith::control::Result;

use super::enclose::Encloser;
use super::float::float_term;
use crate::syntax::Op;
use crate::{Algebra, Expr};

impl Algebra<'_> {
    /// The real and the imaginary part of a constant.
    pub fn rounded_parts(&self, constant: &Expr, format: Format) -> Result<[Float; 2]> {
        let zero = format.of_rational(&Rational::ZERO)?;
        match constant.plain() {
            Expr::Number(number) => return Ok([format.of_rational(number)?, zero]),
            Expr::Float(float) if float.format() == format => return Ok([float.clone(), zero]),
            _ => {}
        }
        let (mut parts, mut tried) = ([None, None], [false; 2]);
        self.decide(constant, format.bits(), |ball, is_late| {
            for (part, ball) in ball.parts().into_iter().enumerate() {
                if parts[part].is_none() {
                    parts[part] = format.of_ball(ball)?;
                }
                if is_late
                    && parts[part].is_none()
                    && !tried[part]
                    && let Some(tie) = format.obstacle(ball).filter(|tie| !tie.is_zero())
                {
                    tried[part] = true;
                    parts[part] = self.is_part(constant, part, &tie)?.then(|| format.of_rational(&tie)).transpose()?;
                }
            }
            Ok(parts[0].clone().zip(parts[1].clone()).map(<[Float; 2]>::from))
        })
    }

    /// Whether the real or the imaginary part of a constant is exactly a fraction.
    fn is_part(&self, constant: &Expr, part: usize, value: &Rational) -> Result<bool> {
        let other = Expr::term(-value, Vec::from_iter((part == 1).then(|| Expr::symbol("%i"))));
        let rest = Expr::form(Op::Sum, vec![other, constant.plain().clone()]);
        self.decide(&rest, value.bits(), |ball, _| Ok(ball.parts()[part].sign().map(|sign| sign.is_eq())))
    }

    pub fn complex_float(&self, [real, imaginary]: [Float; 2]) -> Expr {
        match (real.sign().is_eq(), imaginary.sign().is_eq()) {
            (_, true) => Expr::Float(real),
            (true, _) => float_term(imaginary, &[Expr::symbol("%i")]),
            _ => Expr::form(Op::Sum, vec![Expr::Float(real), float_term(imaginary, &[Expr::symbol("%i")])]),
        }
    }

    pub(crate) fn approximated(&self, constant: &Expr, format: Format) -> Result<Expr> {
        Ok(self.complex_float(self.rounded_parts(constant, format)?))
    }

    /// With doubles for constants: for `all`, or else for those that are no integers.
    pub fn in_floats(&self, expr: &Expr, all: bool) -> Result<Expr> {
        self.in_format(expr, all.then_some(Format::Double))
    }

    /// Exponents and subscripts stay. Without a format, so do integers and bigfloats, and the rest become doubles.
    pub fn in_format(&self, expr: &Expr, format: Option<Format>) -> Result<Expr> {
        let is_whole =
            |part: &Expr| part.as_integer().is_some() || part.is_imaginary_unit() || part.as_float().is_some();
        let is_kept = format.is_none() && expr.terms().all(|term| term.factors().iter().all(is_whole))
            || expr.is_imaginary_unit();
        if let Some(sum) = expr.as_numeric_root_sum() {
            return self.in_format(&self.term_by_term(sum)?, format);
        }
        if is_kept || expr.is_program() || expr.op() == Some(Op::Index) || expr.is_noun() {
            return Ok(expr.clone());
        }
        if expr.is_constant() {
            return self.approximated(
                expr,
                format.or_else(|| self.format_among([expr].into_iter())).unwrap_or(Format::Double),
            );
        }
        match expr.split_power() {
            (base, exponent @ Expr::Number(_)) if !exponent.is_one() => {
                self.power(self.in_format(base, format)?, exponent.clone())
            }
            (base, exponent) if base.is_named("%e") && format.is_none() => {
                self.power(base.clone(), self.in_format(exponent, format)?)
            }
            _ if expr.op() == Some(Op::DotPower) => Ok(expr.clone()),
            _ if let Some(terms) = by_real_constants(expr) => {
                let term = |(rest, constants): (Vec<Expr>, Vec<Expr>)| {
                    let constant = self.sum(constants)?;
                    let kept = (!constant.is_one() || rest.is_empty()).then_some(&constant);
                    self.product(
                        rest.iter().chain(kept).map(|factor| self.in_format(factor, format)).collect::<Result<_>>()?,
                    )
                };
                self.sum(terms.into_iter().map(term).collect::<Result<_>>()?)
            }
            _ => self.map_operands(expr, &mut |operand| self.in_format(operand, format)),
        }
    }

    /// With numbers that are long enough for a picture in place of the roots in sums over them.
    pub fn with_root_sums_rounded(&self, expr: &Expr) -> Result<Expr> {
        match expr.as_numeric_root_sum() {
            Some(_) => self.in_format(expr, Some(Format::Digits(40))),
            None if expr.is_program() || !expr.any_part(&Expr::is_root_sum) => Ok(expr.clone()),
            None => self.map_operands(expr, &mut |part| self.with_root_sums_rounded(part)),
        }
    }

    /// The value at a point, to nine digits or more whatever cancels. Nothing unless it is a real number that fits.
    pub fn double_at(&self, expr: &Expr, point: &[(&Expr, f64)]) -> Result<Option<f64>> {
        let mut found = None;
        for precision in [64, 256, 2048] {
            let exact = |(name, value): &(&Expr, f64)| {
                ((*name).clone(), ComplexBall::exact(Dyadic::from_float(*value)).at(precision))
            };
            let ball = match Encloser::new(self, precision).at(point.iter().map(exact)).ball(expr) {
                Err(error) if !error.must_stop() => return Ok(None),
                outcome => outcome?,
            };
            let is_real = ball.is_finite() && ball.imaginary.greatest().scaled(30) <= ball.real.greatest()
                || ball.may_be_zero() && ball.is_finite();
            found = Some(ball.real.middle().to_float()).filter(|value| is_real && value.is_finite());
            if ball.is_finite() && ball.radius().scaled(32) <= ball.least() {
                return Ok(found);
            }
            // What stays in doubt is a zero, or nothing.
            found = found.filter(|_| ball.greatest().bits() < -1100);
        }
        Ok(found)
    }

    /// A result in floats if any of the values that it came from has one.
    pub fn as_exact_as<'a>(&self, result: Expr, sources: impl Iterator<Item = &'a Expr>) -> Result<Expr> {
        match self.format_among(sources) {
            None => Ok(result),
            format => self.in_format(&result, format),
        }
    }
}

/// Terms that differ only in their constants, which must be added before they are rounded. Nothing if all those are fractions.
fn by_real_constants(expr: &Expr) -> Option<BTreeMap<Vec<Expr>, Vec<Expr>>> {
    let is_constant = |factor: &Expr| !factor.is_imaginary_unit() && factor.is_constant();
    let has_irrational = |term: Expr| term.symbolic_factors().iter().any(is_constant);
    if !matches!(expr.op(), Some(Op::Sum | Op::Product)) || !expr.terms().any(has_irrational) {
        return None;
    }
    let mut groups = BTreeMap::<_, Vec<Expr>>::new();
    for term in expr.terms() {
        let (constants, rest) = match term.is_constant() {
            true => (term.factors().to_vec(), Vec::new()),
            false => term.factors().iter().cloned().partition(is_constant),
        };
        groups.entry(rest).or_default().push(Expr::term(Rational::ONE, constants));
    }
    Some(groups)
}
