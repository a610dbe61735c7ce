//! Quotients of polynomials, in lowest terms.

use super::Algebra;
use crate::arith::Integer;
use crate::control::{Error, Result};
use crate::gcd::gcd;
use crate::poly::Flat;

/// The two parts are coprime, and the denominator's leading coefficient is positive.
#[derive(Clone, PartialEq)]
pub(crate) struct Fraction {
    pub numerator: Flat,
    pub denominator: Flat,
}

impl From<Flat> for Fraction {
    fn from(numerator: Flat) -> Self {
        Self { denominator: numerator.one(), numerator }
    }
}

impl Fraction {
    /// Cancels what the two parts share.
    pub fn new(numerator: Flat, denominator: Flat, algebra: &Algebra) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let [numerator, denominator] = algebra.cancel(numerator, denominator)?;
        Ok(Self::coprime(numerator, denominator))
    }

    fn coprime(numerator: Flat, denominator: Flat) -> Self {
        match denominator.leading().is_negative() {
            true => Self { numerator: numerator.neg(), denominator: denominator.neg() },
            false => Self { numerator, denominator },
        }
    }

    pub fn reciprocal(self) -> Result<Self> {
        if self.numerator.is_zero() {
            Err(Error::DivisionByZero)
        } else {
            Ok(Self::coprime(self.denominator, self.numerator))
        }
    }

    pub fn mul(self, other: Self, algebra: &Algebra) -> Result<Self> {
        let [a, d] = algebra.cancel(self.numerator, other.denominator)?;
        let [c, b] = algebra.cancel(other.numerator, self.denominator)?;
        Ok(Self { numerator: a.mul(&c, algebra.control)?, denominator: b.mul(&d, algebra.control)? })
    }

    pub fn pow(self, exponent: usize, algebra: &Algebra) -> Result<Self> {
        let control = algebra.control;
        Ok(Self {
            numerator: self.numerator.pow(exponent, control)?,
            denominator: self.denominator.pow(exponent, control)?,
        })
    }

    /// Only what the denominators share can cancel from the sum (Henrici).
    pub fn add(self, other: Self, algebra: &Algebra) -> Result<Self> {
        let control = algebra.control;
        let shared = gcd(&self.denominator, &other.denominator, algebra.gcd, control)?;
        let (own, others) = (self.denominator.div(&shared, control)?, other.denominator.div(&shared, control)?);
        let sum = self.numerator.mul(&others, control)?.add(&other.numerator.mul(&own, control)?);
        if sum.is_zero() {
            return Ok(sum.into());
        }
        let [numerator, shared] = algebra.cancel(sum, shared)?;
        Ok(Self { numerator, denominator: Flat::product(own.variables(), [own, others, shared], control)? })
    }

    /// The sum of many. Those with a number for denominator are added all at once.
    pub fn sum(variables: usize, terms: Vec<Self>, algebra: &Algebra) -> Result<Self> {
        let (simple, others): (Vec<Self>, Vec<Self>) =
            terms.into_iter().partition(|term| term.denominator.is_constant());
        let common = simple.iter().fold(Integer::ONE, |common, term| common.lcm(term.denominator.leading()));
        let mut numerator = Flat::zero(variables);
        for (i, term) in simple.into_iter().enumerate() {
            algebra.control.tick(i)?;
            numerator.append(if common.is_one() {
                term.numerator
            } else {
                term.numerator.scale(&(&common / term.denominator.leading()))
            });
        }
        let sum = Self::new(numerator.sorted(), Flat::constant(variables, common), algebra)?;
        others.into_iter().try_fold(sum, |sum, term| sum.add(term, algebra))
    }
}

impl Algebra<'_> {
    /// Both without their gcd.
    fn cancel(&self, a: Flat, b: Flat) -> Result<[Flat; 2]> {
        if a.is_one() || b.is_one() {
            return Ok([a, b]);
        }
        let common = gcd(&a, &b, self.gcd, self.control)?;
        Ok(if common.is_one() { [a, b] } else { [a.div(&common, self.control)?, b.div(&common, self.control)?] })
    }
}
