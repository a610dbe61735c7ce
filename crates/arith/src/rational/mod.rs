//! Exact fractions.
//! It knows no polynomial.

pub(crate) mod float;

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::Integer;
use crate::control::{Error, Explain, Math, Result};

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: Integer,
    denominator: Integer,
}

impl Rational {
    pub const ZERO: Self = Self { numerator: Integer::ZERO, denominator: Integer::ONE };
    pub const ONE: Self = Self { numerator: Integer::ONE, denominator: Integer::ONE };

    /// The denominator must not be zero.
    pub fn new(numerator: Integer, denominator: Integer) -> Self {
        if denominator.is_one() {
            return Self { numerator, denominator };
        }
        let common = numerator.gcd(&denominator).with_sign_of(&denominator);
        Self { numerator: numerator / &common, denominator: denominator / &common }
    }

    /// From parts that have no common factor; the second is positive.
    pub fn coprime(numerator: Integer, denominator: Integer) -> Self {
        debug_assert!(numerator.gcd(&denominator).is_one() && !denominator.is_negative());
        Self { numerator, denominator }
    }

    /// The fraction with this residue whose parts are both below the root of half the modulus, if there is one.
    pub fn reconstruct(residue: &Integer, modulus: &Integer) -> Option<Self> {
        let most_bits = modulus.bits().saturating_sub(2) / 2;
        let denominator = residue.shortening(modulus, most_bits);
        (denominator.bits() <= most_bits).then(|| Self::new((residue * &denominator).symmetric(modulus), denominator))
    }

    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub fn as_integer(&self) -> Option<&Integer> {
        self.denominator.is_one().then_some(&self.numerator)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        *self == Self::ONE
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn bits(&self) -> usize {
        self.numerator.bits().max(self.denominator.bits())
    }

    pub fn floor(&self) -> Integer {
        (&self.numerator - self.numerator.modulo(&self.denominator)) / &self.denominator
    }

    pub fn reciprocal(&self) -> Result<Self> {
        if self.is_zero() {
            return Err(Error::DivisionByZero);
        }
        Ok(Self { numerator: self.denominator.with_sign_of(&self.numerator), denominator: self.numerator.abs() })
    }

    pub fn pow(&self, exponent: usize) -> Self {
        Self { numerator: self.numerator.pow(exponent), denominator: self.denominator.pow(exponent) }
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self { numerator: value.into(), denominator: Integer::ONE }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Add for &Rational {
    type Output = Rational;
    fn add(self, other: Self) -> Rational {
        if self.denominator.is_one() && other.denominator.is_one() {
            return (&self.numerator + &other.numerator).into();
        }
        // Only what the denominators share can cancel (Henrici), which keeps the gcds short.
        let shared = self.denominator.gcd(&other.denominator);
        let (this, others) = (&self.denominator / &shared, &other.denominator / &shared);
        let rest = Rational::new(&self.numerator * &others + &other.numerator * &this, shared);
        if rest.is_zero() { rest } else { Rational { denominator: this * others * rest.denominator, ..rest } }
    }
}

impl Sub for &Rational {
    type Output = Rational;
    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;
    fn mul(self, other: Self) -> Rational {
        let first = Rational::new(self.numerator.clone(), other.denominator.clone());
        let second = Rational::new(other.numerator.clone(), self.denominator.clone());
        Rational { numerator: first.numerator * second.numerator, denominator: first.denominator * second.denominator }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.as_integer() {
            Some(integer) => integer.fmt(f),
            None => write!(f, "{}/{}", self.numerator, self.denominator),
        }
    }
}

impl Explain for Rational {
    fn math(&self) -> Math {
        Math::Text(self.to_string())
    }
}
