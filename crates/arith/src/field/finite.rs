//! Which arithmetic serves which finite field.

use super::Spelling;
use super::big::{BigExtension, BigModulus};
use super::binary::Binary;
use super::bits::Bits;
use super::digits::{Digits, fits, fits_long, irreducible_tail};
use super::logarithms::Logarithms;
use super::montgomery::Montgomery;
use super::subfield::Subfield;
use super::trinomial::Trinomial;
use super::variants::{BigField, BigKind, LongField, LongKind, WordField, WordKind};
use crate::{Integer, Modulus};

/// Any finite field, by the type of its arithmetic.
pub enum FiniteField {
    Vector(Modulus),
    Word(WordField),
    Long(LongField),
    Big(BigField),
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

impl FiniteField {
    pub fn prime(prime: &Integer) -> Self {
        match prime.bits() {
            _ if *prime == 2.into() => Self::Word(WordKind::Bits(Bits).into()),
            bits if bits <= Modulus::MAX_BITS => Self::Vector(Modulus::new(prime.wrapped() as u64)),
            ..=64 => Self::Word(WordKind::Wide(Montgomery::new(prime)).into()),
            65..=128 => Self::Long(LongKind::Two(Montgomery::new(prime)).into()),
            129..=256 => Self::Long(LongKind::Four(Montgomery::new(prime)).into()),
            _ => Self::residues(prime),
        }
    }

    /// The ring of the residues modulo any number.
    pub fn residues(modulus: &Integer) -> Self {
        Self::Big(BigKind::Residues(BigModulus::new(modulus.clone())).into())
    }

    /// The degree of the least extension with this many elements, as far as words hold them. That always reaches 2^25.
    pub fn degree_for(prime: &Integer, least_order: u64) -> usize {
        match prime.to_u64().filter(|&prime| prime < least_order && fits(prime, 2)) {
            None => 1,
            Some(2) => Trinomial::degree_for(least_order),
            Some(prime) => {
                (2..).find(|&degree| prime.pow(degree as u32) >= least_order || !fits(prime, degree + 1)).unwrap_or(2)
            }
        }
    }

    /// An extension whose degree is from [`Self::degree_for`]. Integers stand for its prime field.
    pub fn extension(prime: u64, degree: usize) -> Self {
        match prime {
            2 => Self::Word(WordKind::Trinomial(Trinomial::new(degree)).into()),
            _ => {
                Self::tabled(prime, degree).unwrap_or_else(|| Self::of_digits(prime, &irreducible_tail(prime, degree)))
            }
        }
    }

    /// An extension that computes by tables, if it is small enough for that.
    pub fn tabled(prime: u64, degree: usize) -> Option<Self> {
        let is_small = prime > 2 && prime.saturating_pow(degree as u32) <= Logarithms::MOST_ORDER;
        is_small.then(|| Self::Word(WordKind::Logarithms(Logarithms::shared(prime, degree)).into()))
    }

    fn of_digits(prime: u64, tail: &[u64]) -> Self {
        match (tail.len(), fits(prime, tail.len())) {
            (2, true) => Self::Word(WordKind::Quadratic(Digits::new(prime, tail)).into()),
            (3, true) => Self::Word(WordKind::Cubic(Digits::new(prime, tail)).into()),
            (_, true) => Self::Word(WordKind::Higher(Digits::new(prime, tail)).into()),
            (..=4, _) => Self::Long(LongKind::FewDigits(Digits::new(prime, tail)).into()),
            (..=16, _) => Self::Long(LongKind::SomeDigits(Digits::new(prime, tail)).into()),
            _ => Self::Long(LongKind::ManyDigits(Digits::new(prime, tail)).into()),
        }
    }

    /// The polynomials in a root of degree 2 or more. If they form no field, all but inverses are still right.
    pub fn spelled(spelling: &Spelling) -> Self {
        let tail = Vec::from_iter(spelling.tail().iter().map(|c| c.wrapped() as u64));
        let field = match (spelling.prime().to_modulus().map(|prime| prime.value()), tail.len()) {
            (Some(2), ..=64) => Self::Word(WordKind::Binary(Binary::new(&tail)).into()),
            (Some(2), ..=128) => Self::Long(LongKind::BinaryOfTwo(Binary::new(&tail)).into()),
            (Some(2), ..=256) => Self::Long(LongKind::BinaryOfFour(Binary::new(&tail)).into()),
            (Some(prime), degree) if fits_long(prime, degree) => Self::of_digits(prime, &tail),
            _ => return Self::Big(BigKind::Extension(BigExtension(spelling.clone())).into()),
        };
        field.with(Subfield::whole(spelling))
    }

    /// The same extension, in which integers spell a subfield. Its root has powers with these coordinates.
    pub fn containing(self, spelling: &Spelling, powers: &[Vec<u64>]) -> Self {
        self.with(Subfield::spanned(spelling, powers))
    }

    fn with(mut self, subfield: Subfield) -> Self {
        match &mut self {
            Self::Word(field) => field.subfield = Some(subfield.into()),
            Self::Long(field) => field.subfield = Some(subfield.into()),
            _ => unreachable!("the field has no coordinates"),
        }
        self
    }
}
