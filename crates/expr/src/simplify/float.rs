//! Floating point. A float takes in every number that it is combined with.

use std::f64::consts;

use hensel_arith::Rational;
use hensel_arith::control::{Error, Result};
use num_complex::Complex64;

use crate::functions::{Floats, Function};
use crate::syntax::Op;
use crate::{Algebra, Expr};

const CONSTANTS: [(&str, f64); 4] =
    [("%pi", consts::PI), ("%e", consts::E), ("%phi", consts::GOLDEN_RATIO), ("%gamma", consts::EULER_GAMMA)];

impl Expr {
    pub fn float(value: f64) -> Result<Self> {
        // Adding zero takes the sign from a negative zero.
        let finite = value.is_finite().then_some(Self::Float(value + 0.0));
        finite.ok_or_else(|| Error::Invalid("the value is too large for a float, or is not defined".into()))
    }

    pub fn as_float(&self) -> Option<f64> {
        if let Self::Float(value) = self { Some(*value) } else { None }
    }

    /// That of a number or a float.
    pub fn exact_value(&self) -> Option<Rational> {
        self.as_float().map(Rational::from_float).or_else(|| self.as_number().cloned())
    }

    /// That of a number, a float, or a real constant such as `%pi`.
    pub fn real_value(&self) -> Option<f64> {
        match self.plain() {
            Self::Symbol(name) => CONSTANTS.iter().find(|pair| pair.0 == &**name).map(|pair| pair.1),
            other => other.as_float().or_else(|| other.as_number().map(Rational::to_float)),
        }
    }

    pub fn has_floats(&self) -> bool {
        self.any_part(&|part| part.as_float().is_some())
    }

    /// The factors but for a number or float in front.
    pub fn symbolic_factors(&self) -> &[Self] {
        match self.factors() {
            [Self::Number(_) | Self::Float(_), rest @ ..] | rest => rest,
        }
    }

    /// The number or float in front.
    pub fn numeric_factor(&self) -> &Self {
        match self.factors() {
            [first @ (Self::Number(_) | Self::Float(_)), ..] => first,
            _ => const { &Self::ONE },
        }
    }

    pub fn is_negative_term(&self) -> bool {
        let first = self.numeric_factor();
        first.as_number().is_some_and(Rational::is_negative) || first.as_float().is_some_and(|value| value < 0.0)
    }

    /// The value of a constant.
    pub fn complex_value(&self) -> Option<Complex64> {
        let values = || self.operands().iter().map(Self::complex_value).collect::<Option<Vec<_>>>();
        match (self.op(), self.plain()) {
            (None, _) if self.is_imaginary_unit() => Some(Complex64::I),
            (None, _) => self.real_value().map(Complex64::from),
            (_, Self::Polynomial(stored))
                if stored.variables.iter().any(|variable| variable.complex_value().is_none()) =>
            {
                None
            }
            (Some(Op::Sum), _) => Some(values()?.iter().sum()),
            (Some(Op::Product), _) => Some(values()?.iter().product()),
            (Some(Op::Power), _) => power_value(self.split_power().0, self.split_power().1),
            (Some(Op::Factorial), _) => function_value("gamma", self.operands()[0].complex_value()? + 1.0),
            _ => match (self.operands_of(Op::Call)?, self.arguments_of("atan2")) {
                (_, Some([y, x])) => {
                    let (y, x) = (y.complex_value()?, x.complex_value()?);
                    (y.im == 0.0 && x.im == 0.0).then(|| y.re.atan2(x.re).into())
                }
                ([Self::Symbol(name), argument], _) => function_value(name, argument.complex_value()?),
                _ => None,
            },
        }
    }
}

/// An odd root of a negative number is real, as it is in exact arithmetic.
fn power_value(base: &Expr, exponent: &Expr) -> Option<Complex64> {
    let (value, power) = (base.complex_value()?, exponent.complex_value()?);
    // A negative zero would put a negative number below the cut.
    let value = Complex64::new(value.re, value.im + 0.0);
    Some(match (value.im == 0.0, power.im == 0.0, exponent.as_number()) {
        _ if base.is_named("%e") => power.exp(),
        (_, true, _) if power.re == 0.5 => value.sqrt(),
        (true, true, _) if value.re >= 0.0 || power.re.fract() == 0.0 => value.re.powf(power.re).into(),
        (true, _, Some(exact)) if exact.denominator().is_odd() => {
            ((-value.re).powf(power.re) * if exact.numerator().is_odd() { -1.0 } else { 1.0 }).into()
        }
        (_, true, _) if power.re.fract() == 0.0 && power.re.abs() < 1e6 => value.powi(power.re as i32),
        _ => value.powc(power),
    })
}

pub(crate) fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    if let Floats::Own(real, _) = Function::named(name)?.floats { Some(real) } else { None }
}

fn function_value(name: &str, argument: Complex64) -> Option<Complex64> {
    match Function::named(name)?.floats {
        Floats::Unknown => None,
        Floats::OneOver(other) => function_value(other, argument).map(|value| value.inv()),
        Floats::OfOneOver(other) => function_value(other, argument.inv()),
        Floats::Own(real, _) if argument.im == 0.0 && !real(argument.re).is_nan() => Some(real(argument.re).into()),
        // A negative zero would put a real number below a cut.
        Floats::Own(_, complex) => Some(complex?(Complex64::new(argument.re, argument.im + 0.0))),
    }
}

impl Algebra<'_> {
    /// The value of a constant in floats.
    pub(crate) fn approximated(&self, constant: &Expr) -> Result<Option<Expr>> {
        let Some(mut value) = constant.complex_value() else { return Ok(None) };
        // Roots of a cubic are spelled with complex numbers even if they are real, and rounding leaves a trace of those.
        if value.im != 0.0
            && value.im.abs() < 1e-10 * value.re.abs()
            && constant.is_algebraic_number()
            && self.sign(constant).is_ok_and(|sign| sign.is_some())
        {
            value.im = 0.0;
        }
        let (real, imaginary) = (Expr::float(value.re)?, Expr::float(value.im)?);
        let imaginary = (value.im != 0.0).then(|| Expr::form(Op::Product, vec![imaginary, Expr::symbol("%i")]));
        self.sum([real].into_iter().chain(imaginary).collect()).map(Some)
    }

    /// With floats for constants: for `all`, or else for those that are no integers. Exponents and subscripts stay.
    pub fn in_floats(&self, expr: &Expr, all: bool) -> Result<Expr> {
        let is_kept = !all && expr.as_integer().is_some() || expr.is_imaginary_unit();
        let is_whole = |part: &Expr| part.as_integer().is_some() || part.is_imaginary_unit();
        if is_kept || expr.is_program() || expr.op() == Some(Op::Index) || expr.is_noun() {
            return Ok(expr.clone());
        }
        let is_gaussian = !all && expr.terms().all(|term| term.factors().iter().all(is_whole));
        if !is_gaussian && let Some(value) = self.approximated(expr)? {
            return Ok(value);
        }
        match expr.split_power() {
            (base, exponent @ Expr::Number(_)) if !exponent.is_one() => {
                self.power(self.in_floats(base, all)?, exponent.clone())
            }
            (base, exponent) if base.is_named("%e") && !all => self.power(base.clone(), self.in_floats(exponent, all)?),
            _ if expr.op() == Some(Op::DotPower) => Ok(expr.clone()),
            _ => self.map_operands(expr, &mut |operand| self.in_floats(operand, all)),
        }
    }

    /// A result in floats if any of the values that it came from has one.
    pub fn as_exact_as<'a>(&self, result: Expr, mut sources: impl Iterator<Item = &'a Expr>) -> Result<Expr> {
        if sources.any(Expr::has_floats) { self.in_floats(&result, true) } else { Ok(result) }
    }

    /// With each float as the fraction that it is.
    pub fn in_fractions(&self, expr: &Expr) -> Result<Expr> {
        match expr.as_float() {
            Some(value) => Ok(Expr::Number(Rational::from_float(value))),
            None if expr.has_floats() => self.map_operands(expr, &mut |operand| self.in_fractions(operand)),
            None => Ok(expr.clone()),
        }
    }
}

/// A float times factors that are simplified and in order.
pub fn float_term(coefficient: f64, factors: &[Expr]) -> Result<Expr> {
    let kept = if coefficient == 0.0 { &[] } else { factors };
    Ok(Expr::term(Rational::ONE, [&[Expr::float(coefficient)?], kept].concat()))
}
