//! The residues modulo a prime as a domain of coefficients: which fields its images are taken in.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::BigModulus;
use super::binary::Binary;
use super::bits::Bits;
use super::digits::{Digits, fits};
use super::logarithms::Logarithms;
use super::montgomery::Montgomery;
use super::variants::{LongField, WordField};
use crate::{Integer, Modulus};

/// Any finite field, by the type of its arithmetic.
pub enum FiniteField {
    Vector(Modulus),
    Word(WordField),
    Long(LongField),
    Big(BigModulus),
}

/// Evaluates code that is generic over [`Field`](super::Field) in a [`FiniteField`].
#[macro_export]
macro_rules! in_field {
    ($finite:expr, |$field:ident| $body:expr) => {
        match $finite {
            $crate::FiniteField::Vector($field) => $body,
            $crate::FiniteField::Word($field) => $body,
            $crate::FiniteField::Long($field) => $body,
            $crate::FiniteField::Big($field) => $body,
        }
    };
}

pub struct PrimeField {
    prime: Integer,
    base: OnceLock<Arc<FiniteField>>,
    /// By degree.
    extensions: Mutex<BTreeMap<usize, Arc<FiniteField>>>,
}

impl PrimeField {
    pub fn new(prime: Integer) -> Self {
        Self { prime, base: OnceLock::new(), extensions: Mutex::default() }
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    /// The prime field itself.
    pub fn base(&self) -> &FiniteField {
        self.shared_base()
    }

    fn shared_base(&self) -> &Arc<FiniteField> {
        let prime = &self.prime;
        self.base.get_or_init(|| {
            Arc::new(match prime.bits() {
                _ if *prime == 2.into() => FiniteField::Word(WordField::Bits(Bits::new())),
                bits if bits <= Modulus::MAX_BITS => FiniteField::Vector(Modulus::new(prime.wrapped() as u64)),
                ..=64 => FiniteField::Word(WordField::Wide(Montgomery::new(prime))),
                65..=128 => FiniteField::Long(LongField::Two(Montgomery::new(prime))),
                129..=256 => FiniteField::Long(LongField::Four(Montgomery::new(prime))),
                _ => FiniteField::Big(BigModulus::new(prime.clone())),
            })
        })
    }

    /// The least extension with this many elements, as far as words hold them. That always reaches 2^25.
    pub fn with_order(&self, least: u64) -> Arc<FiniteField> {
        let Some(prime) = self.prime.to_u64().filter(|&prime| prime < least && fits(prime, 2)) else {
            return self.shared_base().clone();
        };
        if prime == 2 {
            return Arc::new(FiniteField::Word(WordField::Binary(Binary::with_order(least))));
        }
        let is_last = |&degree: &usize| prime.pow(degree as u32) >= least || degree == 23 || !fits(prime, degree + 1);
        let degree = (2..).find(is_last).unwrap_or(2);
        let build = || {
            Arc::new(FiniteField::Word(match degree {
                _ if prime.pow(degree as u32) <= Logarithms::MOST_ORDER => {
                    WordField::Logarithms(Logarithms::new(prime, degree))
                }
                2 => WordField::Quadratic(Digits::new(prime, degree)),
                3 => WordField::Cubic(Digits::new(prime, degree)),
                _ => WordField::Higher(Digits::new(prime, degree)),
            }))
        };
        self.extensions.lock().unwrap_or_else(PoisonError::into_inner).entry(degree).or_insert_with(build).clone()
    }
}
