//! Signs, order and rounding of the numbers that roots spell.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Algebra, Expr};
use crate::arith::{Approximation, Integer, Rational};
use crate::control::{Result, limits};
use crate::rational::{Surd, Surds};
use crate::syntax::Op;

/// The steps that compute some algebraic numbers, each once.
#[derive(Default)]
struct Program {
    steps: Vec<Surd>,
    places: BTreeMap<Expr, usize>,
}

impl Program {
    fn place_of(&mut self, number: &Expr) -> Result<usize> {
        if let Some(&place) = self.places.get(number) {
            return Ok(place);
        }
        let mut operands = || number.operands().iter().map(|part| self.place_of(part)).collect::<Result<Vec<_>>>();
        let (base, exponent) = number.split_power();
        let step = match (number.op(), exponent.as_number()) {
            (Some(Op::Sum), _) => Surd::Sum(operands()?),
            (Some(Op::Product), _) => Surd::Product(operands()?),
            (Some(Op::Power), Some(exponent)) => self.power(base, exponent)?,
            _ => match number.as_number() {
                Some(value) => Surd::Number(value.clone()),
                None => Surd::Root(self.place_of(&Expr::number(-1))?, 2),
            },
        };
        self.steps.push(step);
        self.places.insert(number.clone(), self.steps.len() - 1);
        Ok(self.steps.len() - 1)
    }

    fn power(&mut self, base: &Expr, exponent: &Rational) -> Result<Surd> {
        let small =
            |value: &Integer| value.to_usize().filter(|&own| own <= limits::DEGREE.most).ok_or(limits::DEGREE.error());
        Ok(if exponent.is_negative() {
            Surd::Reciprocal(self.place_of(&base.clone().raised(-exponent))?)
        } else if exponent.numerator().is_one() {
            Surd::Root(self.place_of(base)?, small(exponent.denominator())? as u32)
        } else {
            let root = base.clone().raised(Rational::new(Integer::ONE, exponent.denominator().clone()));
            Surd::Power(self.place_of(&root)?, small(exponent.numerator())?)
        })
    }
}

impl Algebra<'_> {
    /// What `read` tells from a close enough approximation. Nothing if the expression is no algebraic number.
    fn decide<T>(&self, number: &Expr, read: impl Fn(&Approximation) -> Option<T>) -> Result<Option<T>> {
        if !number.is_algebraic_number() {
            return Ok(None);
        }
        let mut program = Program::default();
        program.place_of(number.plain())?;
        let is_zero = || Ok(self.plain().rat(number)?.is_zero());
        Surds::new(&program.steps, self.control)?.decide(read, is_zero).map(Some)
    }

    /// The sign of a real algebraic number.
    pub fn sign(&self, number: &Expr) -> Result<Option<Ordering>> {
        if let Some(value) = number.as_number() {
            return Ok(Some(value.numerator().cmp(&Integer::ZERO)));
        }
        let read = |value: &Approximation| match value.signs() {
            [real, Some(Ordering::Equal)] => real.map(Some),
            [_, imaginary] => imaginary.map(|_| None),
        };
        Ok(self.decide(number, read)?.flatten())
    }

    /// Whether an algebraic number, real or not, is zero.
    pub fn vanishes(&self, number: &Expr) -> Result<Option<bool>> {
        self.decide(number, |value| {
            let is_zero = value.signs() == [Some(Ordering::Equal); 2];
            (is_zero || !value.may_be_zero()).then_some(is_zero)
        })
    }

    /// The greatest integer that a real algebraic number reaches, and whether it is that.
    pub fn floor(&self, number: &Expr) -> Result<Option<(Integer, bool)>> {
        if let Some(value) = number.as_number() {
            return Ok(Some((value.floor(), value.as_integer().is_some())));
        }
        let Some(near) = self.decide(number, Approximation::near_integer)? else { return Ok(None) };
        let sign = self.sign(&self.difference(number.plain().clone(), Expr::number(near.clone()))?)?;
        Ok(sign.map(|sign| (near - Integer::from(u32::from(sign.is_lt())), sign.is_eq())))
    }

    /// What is left of `a - b`, in lowest terms unless that is an algebraic number already.
    fn gap(&self, a: &Expr, b: &Expr) -> Result<Expr> {
        let difference = self.difference(a.plain().clone(), b.plain().clone())?;
        if difference.is_algebraic_number() { Ok(difference) } else { self.over_integers().rat(&difference) }
    }

    /// The order of two values that differ by a real algebraic number.
    pub fn compare(&self, a: &Expr, b: &Expr) -> Result<Option<Ordering>> {
        match (a.as_number(), b.as_number()) {
            (Some(a), Some(b)) => Ok(Some(a.cmp(b))),
            _ => self.sign(&self.gap(a, b)?),
        }
    }

    /// For two values that differ by an algebraic number.
    pub fn are_equal(&self, a: &Expr, b: &Expr) -> Result<Option<bool>> {
        if a == b { Ok(Some(true)) } else { self.vanishes(&self.gap(a, b)?) }
    }
}
