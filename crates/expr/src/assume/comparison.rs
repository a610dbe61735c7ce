//! Signs, order and rounding of the numbers that roots spell.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use hensel_algebra::rational::{Surd, Surds};
use hensel_arith::control::{Result, limits};
use hensel_arith::{Approximation, Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Signs};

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
        let small = |value: &Integer| {
            value.to_usize().filter(|&count| count <= limits::DEGREE.most).ok_or(limits::DEGREE.error())
        };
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

    /// The sign of a real algebraic number, or of anything else whose form shows it.
    pub fn sign(&self, number: &Expr) -> Result<Option<Ordering>> {
        if !number.is_algebraic_number() {
            return Ok(self.signs(number)?.definite());
        }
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
        if let Some(value) = number.exact_value() {
            return Ok(Some((value.floor(), value.as_integer().is_some())));
        }
        if let Some([low, high]) = number.enclosure().filter(|[low, high]| low.ceil() > *high) {
            return Ok(Some((Rational::from_float(low.min(high)).floor(), false)));
        }
        let Some(near) = self.decide(number, Approximation::near_integer)? else { return Ok(None) };
        let sign = self.sign(&self.difference(number.plain().clone(), Expr::number(near.clone()))?)?;
        Ok(sign.map(|sign| (near - Integer::from(u32::from(sign.is_lt())), sign.is_eq())))
    }

    /// The signs that `a - b` can have.
    pub fn gap(&self, a: &Expr, b: &Expr) -> Result<Signs> {
        let rank = |part: &Expr| i32::from(part.is_named("inf")) - i32::from(part.is_named("minf"));
        if let Some((a, b)) = a.as_number().zip(b.as_number()) {
            return Ok(Signs::of(a.cmp(b)));
        }
        let is_endless = |side: &Expr| side.any_part(&|part| part.is_infinite() || part.is_named("infinity"));
        if a == b {
            return Ok(Signs::ZERO);
        }
        if rank(a) != rank(b) {
            // Arithmetic on infinities is not carried out, so `inf+1` or `-minf` is in no known order with them.
            let other = if a.is_infinite() { b } else { a };
            let are_ordered = other.is_infinite() || !is_endless(other) && self.signs(other)? != Signs::NOT_REAL;
            return Ok(if are_ordered { Signs::of(rank(a).cmp(&rank(b))) } else { Signs::ANY });
        }
        self.signs_at_length(&self.difference(a.plain().clone(), b.plain().clone())?)
    }

    /// The order of two values, if it can be told.
    pub fn compare(&self, a: &Expr, b: &Expr) -> Result<Option<Ordering>> {
        Ok(self.gap(a, b)?.definite())
    }

    /// Lists, matrices and equations are equal part by part.
    pub fn are_equal(&self, a: &Expr, b: &Expr) -> Result<Option<bool>> {
        if let Some((a, b)) = a.as_truth().zip(b.as_truth()) {
            return Ok(Some(a == b));
        }
        let is_scalar = |part: &Expr| !part.is_container() && !matches!(part, Expr::Text(_));
        if is_scalar(a) && is_scalar(b) {
            // Whether a number is real is harder to tell than whether it is zero.
            let vanishes = if a == b {
                Some(true)
            } else {
                self.vanishes(&self.difference(a.plain().clone(), b.plain().clone())?)?
            };
            return vanishes.map_or_else(|| Ok(self.gap(a, b)?.decide(Signs::ZERO)), |value| Ok(Some(value)));
        }
        if !a.is_container() || a.op() != b.op() || a.operands().len() != b.operands().len() {
            return Ok((a == b || !is_scalar(a) && !is_scalar(b) || a.real_value().or(b.real_value()).is_some())
                .then(|| a == b));
        }
        let verdicts =
            a.parts().iter().zip(b.parts()).map(|(a, b)| self.are_equal(a, &b)).collect::<Result<Vec<_>>>()?;
        Ok(if verdicts.contains(&Some(false)) { Some(false) } else { verdicts.into_iter().min().unwrap_or(Some(true)) })
    }
}
