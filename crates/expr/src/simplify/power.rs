//! Automatic simplification of powers.
//!
//! A root of a number is kept as a rational times integers to exponents between 0 and 1, so that like terms combine.

use std::collections::BTreeMap;

use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Integer, Rational, factor_integer, primes, remove_powers};

use super::arithmetic::checked;
use crate::syntax::Op;
use crate::{Algebra, Expr, Signs};

pub const IMAGINARY_UNIT: &str = "%i";

/// Under a root, numbers up to this size are factored whole; larger ones only by small primes.
const FACTORED_BITS: usize = 64;

impl Algebra<'_> {
    pub fn power(&self, base: Expr, exponent: Expr) -> Result<Expr> {
        let unchanged = |base, exponent| Ok(Expr::form(Op::Power, vec![base, exponent]));
        if base.as_float().or(exponent.as_float()).is_some()
            && let Some(value) = self.float_power(&base, &exponent)?
        {
            return Ok(value);
        }
        if base.is_named("%e")
            && let Some(value) = self.exponential(&exponent)?
        {
            return Ok(value);
        }
        let Some(number) = exponent.as_number() else { return self.symbolic_power(base, exponent) };
        if let Some(base) = base.as_number() {
            return self.number_power(base, number);
        }
        if number.is_zero() || number.is_one() {
            return Ok(if number.is_zero() { Expr::ONE } else { base });
        }
        let Some(integer) = number.as_integer() else {
            return match base.split_coefficient() {
                (coefficient, rest) if coefficient.numerator().abs() != *coefficient.denominator() => {
                    let sign = Rational::from(Integer::ONE.with_sign_of(coefficient.numerator()));
                    let rest = self.product(vec![Expr::term(sign.clone(), rest.to_vec())])?;
                    self.product(vec![
                        self.number_power(&(coefficient * &sign), number)?,
                        self.power(rest, exponent.clone())?,
                    ])
                }
                _ => self.fractional_power(base, number),
            };
        };
        match (base.op(), base.split_power()) {
            (Some(Op::Power), (inner, first)) => {
                self.power(inner.clone(), self.product(vec![first.clone(), exponent])?)
            }
            (Some(Op::Product), _) => self.product(
                base.factors()
                    .iter()
                    .map(|factor| self.power(factor.clone(), exponent.clone()))
                    .collect::<Result<_>>()?,
            ),
            _ if let Some([inner]) = base.arguments_of("abs")
                && !integer.is_odd()
                && self.is_real(inner)? =>
            {
                self.power(inner.clone(), exponent)
            }
            _ if base.is_imaginary_unit() => {
                let turns = integer.modulo(&4.into());
                Ok(Expr::term(
                    if turns.bit(1) { -1 } else { 1 }.into(),
                    turns.bit(0).then_some(base).into_iter().collect(),
                ))
            }
            _ => unchanged(base, exponent),
        }
    }

    /// To an exponent that is no number.
    fn symbolic_power(&self, base: Expr, exponent: Expr) -> Result<Expr> {
        let (inner, first) = base.split_power();
        match base.as_integer() {
            _ if base.is_one() || base.is_zero() && self.signs(&exponent)? == Signs::POSITIVE => Ok(base),
            Some(whole)
                if whole.is_unit()
                    && let Some(is_odd) = self.is_odd(&exponent) =>
            {
                Ok(if is_odd { base } else { Expr::ONE })
            }
            _ if !first.is_one()
                && (self.is_whole(&exponent) || self.is_nonnegative(inner)? && self.is_real(first)?) =>
            {
                self.power(inner.clone(), self.product(vec![first.clone(), exponent])?)
            }
            _ => Ok(Expr::form(Op::Power, vec![base, exponent])),
        }
    }

    /// A root goes into a product or a power only where no choice of signs can make that wrong.
    fn fractional_power(&self, base: Expr, exponent: &Rational) -> Result<Expr> {
        let ((inner, first), power) = (base.split_power(), Expr::Number(exponent.clone()));
        if base.op() == Some(Op::Product) {
            let (mut outside, mut inside) = (Vec::new(), Vec::new());
            for factor in base.factors() {
                if self.is_nonnegative(factor)? {
                    outside.push(self.power(factor.clone(), power.clone())?)
                } else {
                    inside.push(factor.clone())
                }
            }
            if !outside.is_empty() {
                outside.push(self.power(self.product(inside)?, power)?);
                return self.product(outside);
            }
        } else if !first.is_one() {
            let joined = self.product(vec![first.clone(), power.clone()])?;
            let is_even_root =
                |exponent: &Expr| exponent.as_number().is_some_and(|number| !number.denominator().is_odd());
            // An odd root of an even one is not real below zero, but its powers would become real roots if it were joined.
            let has_no_odd_root = exponent.denominator().to_u64().is_some_and(u64::is_power_of_two);
            let is_inner_root = is_even_root(first)
                && is_even_root(&joined)
                && has_no_odd_root
                && first.as_number().is_some_and(|number| number.numerator().is_unit());
            let is_real_power = first.as_integer().is_some() && self.is_real(inner)?;
            if is_inner_root
                || is_real_power && !is_even_root(&power)
                || self.is_nonnegative(inner)? && self.is_real(first)?
            {
                return self.power(inner.clone(), joined);
            } else if is_real_power && self.is_odd(first) == Some(false) {
                return self.power(self.function("abs", inner.clone())?, joined);
            }
        }
        Ok(Expr::form(Op::Power, vec![base, power]))
    }

    pub fn square_root(&self, radicand: Expr) -> Result<Expr> {
        self.build(Op::Power, vec![radicand, Expr::Number(Rational::new(1.into(), 2.into()))])
    }

    fn number_power(&self, base: &Rational, exponent: &Rational) -> Result<Expr> {
        if base.is_zero() {
            return match exponent.numerator() {
                top if top.is_zero() => Err(Error::Invalid("0^0 is not defined".into())),
                top if top.is_negative() => Err(Error::DivisionByZero),
                _ => Ok(Expr::ZERO),
            };
        }
        if let Some(exponent) = exponent.as_integer() {
            return integer_power(base, exponent).map(Expr::Number);
        }
        let mut factors = self.root(&base.numerator().abs(), exponent)?;
        factors.extend(self.root(base.denominator(), &-exponent)?);
        if base.is_negative() {
            factors.push(self.power_of_minus_one(exponent)?);
        }
        self.product(factors)
    }

    /// An odd root is the real one, as in Maxima.
    fn power_of_minus_one(&self, exponent: &Rational) -> Result<Expr> {
        let (top, bottom) = (exponent.numerator(), exponent.denominator());
        if bottom.bit(0) {
            return integer_power(&(-1).into(), top).map(Expr::Number);
        }
        if *bottom == 2.into() {
            return self.power(Expr::symbol(IMAGINARY_UNIT), Expr::number(top.clone()));
        }
        // As powers of -1, these and the real odd roots would not obey the law of exponents.
        let half_turns = Rational::new((top + bottom).modulo(&(bottom + bottom)) - bottom, bottom.clone());
        let angle = self.product(vec![Expr::Number(half_turns), Expr::symbol(IMAGINARY_UNIT), Expr::symbol("%pi")])?;
        self.power(Expr::symbol("%e"), angle)
    }

    /// The factors of a positive integer to a fractional power.
    fn root(&self, base: &Integer, exponent: &Rational) -> Result<Vec<Expr>> {
        let (mut factors, mut radicals) = (Vec::new(), BTreeMap::new());
        for (prime, multiplicity) in self.coprime_parts(base, exponent.denominator())? {
            let power = exponent * &multiplicity.into();
            let (whole, fraction) = (power.floor(), &power - &power.floor().into());
            factors.push(Expr::Number(integer_power(&prime.clone().into(), &whole)?));
            if !fraction.is_zero() {
                *radicals.entry(fraction).or_insert(Integer::ONE) *= prime;
            }
        }
        factors.extend(radicals.into_iter().map(|(fraction, base)| Expr::number(base).raised(fraction)));
        Ok(factors)
    }

    /// Coprime parts with their exponents, as far as they come cheaply.
    fn coprime_parts(&self, n: &Integer, degree: &Integer) -> Result<Vec<(Integer, usize)>> {
        if n.bits() <= FACTORED_BITS {
            return factor_integer(n, self.control);
        }
        let (mut parts, mut rest) = (Vec::new(), n.clone());
        for prime in primes::from(2).take(200).map(Integer::from) {
            let exponent = remove_powers(&mut rest, &prime, self.control)?;
            parts.extend((exponent > 0).then_some((prime, exponent)));
        }
        let root = degree
            .to_usize()
            .filter(|&degree| degree < rest.bits())
            .and_then(|degree| Some((rest.exact_root(degree)?, degree)));
        parts.extend((!rest.is_one()).then(|| root.unwrap_or((rest, 1))));
        Ok(parts)
    }
}

fn integer_power(base: &Rational, exponent: &Integer) -> Result<Rational> {
    let base = if exponent.is_negative() { base.reciprocal()? } else { base.clone() };
    if base.bits() <= 1 {
        return Ok(if exponent.bit(0) { base } else { Rational::ONE });
    }
    let exponent = exponent.abs().to_usize().unwrap_or(usize::MAX);
    limits::INTEGER_BITS.check((base.numerator().log2().max(base.denominator().log2()) * exponent as f64) as usize)?;
    checked(base.pow(exponent))
}
