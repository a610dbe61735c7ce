//! Floats in expressions. A float takes in every number that it is combined with, and a bigfloat every double.

use hensel_arith::ball::{Ball, Dyadic, Float, Format};
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational};
use itertools::Itertools;

use super::enclose::named_constant;
use crate::functions::Floats;
use crate::syntax::Op;
use crate::{Algebra, Expr};

impl Expr {
    pub fn float(value: f64) -> Result<Self> {
        Float::double(value).map(Self::Float)
    }

    pub fn as_float(&self) -> Option<&Float> {
        if let Self::Float(value) = self { Some(value) } else { None }
    }

    pub fn as_double(&self) -> Option<f64> {
        if let Self::Float(Float::Double(value)) = self { Some(*value) } else { None }
    }

    /// That of a number or a float, unless it is past the limit on integers.
    pub fn exact_value(&self) -> Option<Rational> {
        self.as_float().map_or_else(|| self.as_number().cloned(), Float::to_rational)
    }

    /// Whether it is a number, a float, or a real constant such as `%pi`.
    pub fn is_real_atom(&self) -> bool {
        matches!(self.plain(), Self::Number(_) | Self::Float(_)) || named_constant(self).is_some()
    }

    /// Whether it is zero, exact or not.
    pub fn is_any_zero(&self) -> bool {
        self.is_zero() || self.as_float().is_some_and(|value| value.sign().is_eq())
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
        first.as_number().is_some_and(Rational::is_negative)
            || first.as_float().is_some_and(|value| value.sign().is_lt())
    }

    /// With floats that show at most so many digits. It is only for showing.
    pub fn with_digits(&self, digits: usize) -> Self {
        match self {
            Self::Float(float) => float.shortened(digits).map_or(self.clone(), Self::Float),
            Self::Form(form) if self.has_floats() => {
                Self::placed(form.op, form.args.iter().map(|arg| arg.with_digits(digits)).collect(), form.place.clone())
            }
            _ => self.clone(),
        }
    }

    /// The nearest double to a number or to a double.
    fn near_double(&self) -> Option<f64> {
        self.as_double().or_else(|| self.as_number().map(Rational::to_float))
    }

    /// The value of a power or a call, if the machine's own functions give a real one.
    fn in_doubles(&self) -> Option<f64> {
        let value = match (self.operands_of(Op::Power), self.as_elementary()) {
            (Some([base, exponent]), _) if base.is_named("%e") => exponent.near_double()?.exp(),
            (Some([base, exponent]), _) => match (base.near_double()?, exponent.near_double()?) {
                (base, 0.5) => base.sqrt(),
                (base, exponent) if base >= 0.0 || exponent.abs() < 1e15 => base.powf(exponent),
                _ => return None,
            },
            (_, Some((function, argument))) if let Floats::Own(real, _) = function.floats => {
                real(argument.as_double()?)
            }
            _ => return None,
        };
        (!value.is_nan()).then_some(value)
    }
}

impl Algebra<'_> {
    /// That of bigfloats, as `fpprec` has it.
    pub fn big_format(&self) -> Format {
        let digits = self.context.options.get("fpprec").and_then(|digits| digits.as_integer()?.to_usize());
        Format::Digits(digits.filter(|digits| (1..=limits::DIGITS.most).contains(digits)).unwrap_or(16))
    }

    /// That of a result from these, if they hold any float.
    pub fn format_among<'a>(&self, sources: impl Iterator<Item = &'a Expr>) -> Option<Format> {
        let mut widest = None;
        sources.for_each(|source| {
            source.for_each_part(&mut |part| widest = widest.max(part.as_float().map(Float::format)))
        });
        widest.map(|format| if format == Format::Double { format } else { self.big_format() })
    }

    /// Of numbers and floats.
    pub(crate) fn float_sum<'a>(&self, terms: impl Iterator<Item = &'a Expr> + Clone) -> Result<Float> {
        if let Ok(Expr::Float(only)) = terms.clone().exactly_one() {
            return Ok(only.clone());
        }
        match terms.clone().map(Expr::near_double).sum() {
            Some(total) => Float::double(total),
            None => self.rounded_once(terms, Ball::ZERO, |a, b| a + b),
        }
    }

    pub(crate) fn float_product(&self, factors: &[Expr]) -> Result<Float> {
        // A bigfloat keeps its digits until it is combined with a number other than a sign.
        if let Ok(Expr::Float(only)) =
            factors.iter().filter(|factor| !factor.as_integer().is_some_and(Integer::is_unit)).exactly_one()
        {
            let signs = factors.iter().filter(|factor| factor.as_integer().is_some_and(Integer::is_negative));
            return Ok(signs.fold(only.clone(), |value, _| value.neg()));
        }
        match factors.iter().map(Expr::near_double).product() {
            Some(total) => Float::double(total),
            None => self.rounded_once(factors.iter(), Ball::exact(1), |a, b| a * b),
        }
    }

    /// Fractions are first rounded to bigfloats, as in Maxima.
    fn rounded_once<'a>(
        &self,
        mut operands: impl Iterator<Item = &'a Expr>,
        start: Ball,
        join: fn(Ball, Ball) -> Ball,
    ) -> Result<Float> {
        let format = self.big_format();
        let total = operands.try_fold(start, |total, operand| {
            let value = match (operand.as_integer(), operand.as_number()) {
                (Some(whole), _) => whole.clone().into(),
                (_, Some(number)) => format.of_rational(number)?.value(),
                _ => operand.as_float().map(Float::value).unwrap_or_default(),
            };
            let precision = 2 * format.bits().max(value.mantissa.bits()) + 64;
            Ok::<_, Error>(join(total, Ball::exact(value).at(precision)))
        })?;
        format.of_dyadic(&if total.is_finite() { total.middle().clone() } else { Dyadic::from(1).scaled(i64::MAX / 4) })
    }

    /// A power of which the base or the exponent is a float, unless it stays as it is.
    pub(crate) fn float_power(&self, base: &Expr, exponent: &Expr) -> Result<Option<Expr>> {
        if base.is_any_zero() && exponent.is_real_atom() && exponent.is_negative_term() {
            return Err(Error::DivisionByZero);
        }
        if exponent.is_any_zero() {
            let format = self.format_among([base, exponent].into_iter()).unwrap_or(Format::Double);
            return Ok(Some(Expr::Float(format.of_dyadic(&1.into())?)));
        }
        match (base.as_float(), exponent.as_integer().and_then(|count| count.to_i64())) {
            (Some(Float::Big(base)), Some(count @ (-1 | 1 | 2))) => {
                let (format, base) = (self.big_format(), &base.value);
                let value = match count {
                    -1 => Dyadic::standing_for(&1.into(), &base.mantissa, format.bits()).scaled(-base.exponent),
                    1 => base.clone(),
                    _ => base * base,
                };
                format.of_dyadic(&value).map(|value| Some(Expr::Float(value)))
            }
            _ => self.as_floats_give(&Expr::form(Op::Power, vec![base.clone(), exponent.clone()])),
        }
    }

    /// The value of a constant that holds floats.
    pub(crate) fn as_floats_give(&self, constant: &Expr) -> Result<Option<Expr>> {
        match constant.in_doubles() {
            Some(value) => Expr::float(value).map(Some),
            None if !constant.is_constant() => Ok(None),
            None => self
                .approximated(constant, self.format_among([constant].into_iter()).unwrap_or(Format::Double))
                .map(Some),
        }
    }

    /// With each float as the fraction that it is.
    pub fn in_fractions(&self, expr: &Expr) -> Result<Expr> {
        match expr.as_float() {
            Some(value) => value.to_rational().map(Expr::Number).ok_or(limits::INTEGER_BITS.error()),
            None if expr.has_floats() => self.map_operands(expr, &mut |operand| self.in_fractions(operand)),
            None => Ok(expr.clone()),
        }
    }
}

/// A float times factors that are simplified and in order.
pub fn float_term(coefficient: Float, factors: &[Expr]) -> Expr {
    let kept = if coefficient.sign().is_eq() { &[] } else { factors };
    Expr::term(Rational::ONE, [&[Expr::Float(coefficient)], kept].concat())
}
