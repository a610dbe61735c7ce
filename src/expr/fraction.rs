//! Quotients of polynomials, in lowest terms.

use super::Algebra;
use crate::arith::Integer;
use crate::control::{Error, Result};
use crate::gcd::{gcd, gcd_modulo};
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
        let (numerator, denominator) =
            (algebra.power_of(&self.numerator, exponent)?, algebra.power_of(&self.denominator, exponent)?);
        if denominator.is_zero() { Err(Error::DivisionByZero) } else { Ok(Self { numerator, denominator }) }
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
    /// With coefficients of least magnitude, if there is a modulus.
    pub(super) fn residue(&self, poly: Flat) -> Flat {
        self.modulus.map(|prime| poly.symmetric(prime)).unwrap_or(poly)
    }

    /// A power, kept small by the modulus if there is one.
    fn power_of(&self, base: &Flat, exponent: usize) -> Result<Flat> {
        if self.modulus.is_none() || exponent <= 16 {
            return base.pow(exponent, self.control);
        }
        let square = self.power_of(&self.residue(base.mul(base, self.control)?), exponent / 2)?;
        Ok(self.residue(if exponent % 2 == 1 { square.mul(base, self.control)? } else { square }))
    }

    /// In lowest terms modulo the modulus, if there is one, and then with a monic denominator.
    pub fn reduce(&self, fraction: Fraction) -> Result<Fraction> {
        let Some(prime) = self.modulus else { return Ok(fraction) };
        let (mut numerator, mut denominator) =
            (fraction.numerator.symmetric(prime), fraction.denominator.symmetric(prime));
        if !denominator.is_constant() {
            [_, numerator, denominator] = gcd_modulo(&numerator, &denominator, prime, self.control)?;
        }
        let inverse = denominator.leading().inverse_modulo(prime).ok_or(Error::DivisionByZero)?;
        let [numerator, denominator] = [numerator, denominator].map(|part| part.scale(&inverse).symmetric(prime));
        Ok(Fraction { numerator, denominator })
    }

    /// The gcd, modulo the modulus if there is one.
    pub fn gcd(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        match self.modulus.filter(|_| !a.is_zero() || !b.is_zero()) {
            Some(prime) => gcd_modulo(a, b, prime, self.control).map(|[common, ..]| common),
            None => gcd(a, b, self.gcd, self.control),
        }
    }

    pub fn lcm(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        if a.is_zero() || b.is_one() {
            return Ok(a.clone());
        }
        let cofactor = self.reduce(Fraction::new(a.clone(), self.gcd(a, b)?, self)?)?.numerator;
        Ok(self.residue(cofactor.mul(b, self.control)?))
    }

    /// Both without their gcd.
    fn cancel(&self, a: Flat, b: Flat) -> Result<[Flat; 2]> {
        if a.is_one() || b.is_one() {
            return Ok([a, b]);
        }
        let common = gcd(&a, &b, self.gcd, self.control)?;
        Ok(if common.is_one() { [a, b] } else { [a.div(&common, self.control)?, b.div(&common, self.control)?] })
    }
}
