//! Automatic simplification of powers.
//!
//! A root of a number is kept as a rational times integers to exponents between 0 and 1, so that like terms combine.

use std::collections::BTreeMap;

use super::simplify::checked;
use super::{Algebra, Expr};
use crate::arith::{Integer, Rational, factor_integer, primes, remove_powers};
use crate::control::{Error, Result, limits};
use crate::syntax::Op;

pub(super) const IMAGINARY_UNIT: &str = "%i";

/// Under a root, numbers up to this size are factored whole; larger ones only by small primes.
const FACTORED_BITS: usize = 64;

impl Algebra<'_> {
    pub fn power(&self, base: Expr, exponent: Expr) -> Result<Expr> {
        let unchanged = |base, exponent| Ok(Expr::form(Op::Power, vec![base, exponent]));
        let Some(number) = exponent.as_number() else {
            return if base.is_one() { Ok(base) } else { unchanged(base, exponent) };
        };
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
                _ => unchanged(base, exponent),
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
            _ if base.as_symbol().is_some_and(|name| &**name == IMAGINARY_UNIT) => {
                let turns = integer.modulo(&4.into());
                Ok(Expr::term(
                    if turns.bit(1) { -1 } else { 1 }.into(),
                    turns.bit(0).then_some(base).into_iter().collect(),
                ))
            }
            _ => unchanged(base, exponent),
        }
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
        // Products of these and of real odd roots would not obey the law of exponents.
        Err(Error::Invalid(format!("a root of even degree {bottom} of a negative number is not supported")))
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
