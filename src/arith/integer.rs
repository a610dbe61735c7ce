//! Integers of any size that cost no allocation up to 112 bits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};

use ibig::ops::{DivRem, UnsignedAbs};
use ibig::{IBig, UBig};
use triomphe::Arc;

use super::long::{self, LONG_BITS};
use super::{Modulus, convolution, lehmer};
use crate::control::{Explain, Math, Rng, poll, thresholds};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Integer(Repr);

/// A value takes the first form that holds it, so the derived equality is right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// 112 bits, which is what fits beside the tag.
    Medium(i16, u32, u64),
    Big {
        negative: bool,
        magnitude: Arc<UBig>,
    },
}
use Repr::{Big, Medium, Small};

impl Integer {
    pub const ZERO: Self = Self(Small(0));
    pub const ONE: Self = Self(Small(1));

    fn signed(negative: bool, magnitude: UBig) -> Self {
        match i128::try_from(&magnitude) {
            Ok(narrow) => Self::from(if negative { -narrow } else { narrow }),
            Err(_) => Self(Big { negative, magnitude: Arc::new(magnitude) }),
        }
    }

    /// The value, unless it is on the heap.
    #[inline]
    fn inline(&self) -> Option<i128> {
        match self.0 {
            Small(value) => Some(value.into()),
            Medium(high, middle, low) => Some(i128::from(high) << 96 | i128::from(middle) << 64 | i128::from(low)),
            Big { .. } => None,
        }
    }

    fn magnitude(&self) -> Cow<'_, UBig> {
        match &self.0 {
            Small(value) => Cow::Owned(value.unsigned_abs().into()),
            Big { magnitude, .. } => Cow::Borrowed(magnitude),
            Medium(..) => Cow::Owned(self.inline().unwrap_or(0).unsigned_abs().into()),
        }
    }

    /// Reads decimal digits.
    pub fn parse(digits: &str) -> Option<Self> {
        if let Ok(small) = digits.parse::<i64>() {
            return Some(small.into());
        }
        if digits.len() > LONG_BITS / 3 {
            return long::from_decimal(digits);
        }
        let value: IBig = digits.parse().ok()?;
        Some(Self::signed(value < IBig::from(0), value.unsigned_abs()))
    }

    /// From the words of the magnitude, least significant first.
    pub fn from_words(negative: bool, words: &[u64]) -> Self {
        let bytes: Vec<[u8; 8]> = words.iter().map(|word| word.to_le_bytes()).collect();
        Self::signed(negative, UBig::from_le_bytes(bytes.as_flattened()))
    }

    /// The words of the magnitude, least significant first.
    pub fn to_words(&self) -> Vec<u64> {
        let mut bytes = self.magnitude().to_le_bytes();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes.as_chunks().0.iter().map(|word| u64::from_le_bytes(*word)).collect()
    }

    /// A nearly uniform value in `0..self`.
    pub fn random_below(&self, rng: &mut Rng) -> Self {
        let words: Vec<u64> = (0..self.bits() / 64 + 2).map(|_| rng.u64(..)).collect();
        Self::from_words(false, &words) % self
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Small(value) = self.0 { Some(value) } else { None }
    }

    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        let Big { negative, magnitude } = &self.0 else { return self.inline() };
        i128::try_from(&**magnitude).ok().map(|narrow| if *negative { -narrow } else { narrow })
    }

    pub fn to_usize(&self) -> Option<usize> {
        self.to_i64()?.try_into().ok()
    }

    /// The value modulo 2^64.
    pub fn wrapped(&self) -> i64 {
        let low = (&*self.magnitude() & u64::MAX) as i64;
        if self.is_negative() { low.wrapping_neg() } else { low }
    }

    /// The logarithm of the magnitude, good to about 15 digits.
    pub fn log2(&self) -> f64 {
        let dropped = self.bits().saturating_sub(63);
        (&*self.magnitude() >> dropped).to_f64().log2() + dropped as f64
    }

    /// The number of bits in the magnitude.
    #[inline]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Small(value) => 64 - value.unsigned_abs().leading_zeros() as usize,
            Medium(..) => 128 - self.inline().unwrap_or(0).unsigned_abs().leading_zeros() as usize,
            Big { magnitude, .. } => magnitude.bit_len(),
        }
    }

    /// The bits of the largest of `values`.
    pub fn max_bits(values: &[Self]) -> usize {
        values.iter().map(Self::bits).max().unwrap_or(0)
    }

    /// The non-zero `values` with their positions, from the last down.
    pub fn entries(values: &[Self]) -> Vec<(usize, &Self)> {
        values.iter().enumerate().rev().filter(|(_, value)| !value.is_zero()).collect()
    }

    /// The time to form and add a product of `bits` bits, in products of two words.
    pub fn product_cost(bits: usize) -> usize {
        if bits < 106 { 4 } else { 50 + (bits / 128).pow(2) }
    }

    /// One bit of the magnitude.
    pub fn bit(&self, index: usize) -> bool {
        self.magnitude().bit(index)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        matches!(self.0, Small(..0) | Medium(..0, ..) | Big { negative: true, .. })
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The magnitude of `self` with the sign of `other`.
    pub fn with_sign_of(&self, other: &Self) -> Self {
        if self.is_negative() == other.is_negative() { self.clone() } else { -self }
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// The quotient rounded towards zero, and the remainder.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let (Some(a), Some(b)) = (self.inline(), divisor.inline()) {
            let quotient = a / b;
            return (quotient.into(), (a - quotient * b).into());
        }
        let negative = self.is_negative();
        if self.needs_long_division(divisor) {
            let (quotient, remainder) = long::div_rem(&self.abs(), &divisor.abs());
            return (
                if negative == divisor.is_negative() { quotient } else { -quotient },
                remainder.with_sign_of(self),
            );
        }
        let (quotient, remainder) = (&*self.magnitude()).div_rem(&*divisor.magnitude());
        (Self::signed(negative != divisor.is_negative(), quotient), Self::signed(negative, remainder))
    }

    fn needs_long_division(&self, divisor: &Self) -> bool {
        if self.bits() > LONG_BITS {
            poll();
        }
        divisor.bits().min(self.bits().saturating_sub(divisor.bits())) > LONG_BITS
    }

    fn rem_big(&self, divisor: &Self) -> Self {
        if self.needs_long_division(divisor) {
            self.div_rem(divisor).1
        } else {
            Self::signed(self.is_negative(), &*self.magnitude() % &*divisor.magnitude())
        }
    }

    pub fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let (quotient, remainder) = self.div_rem(divisor);
        remainder.is_zero().then_some(quotient)
    }

    pub fn divides(&self, other: &Self) -> bool {
        if self.is_zero() { other.is_zero() } else { (other % self).is_zero() }
    }

    /// The residue in `0..modulus`.
    pub fn modulo(&self, modulus: &Self) -> Self {
        let remainder = self % modulus;
        if remainder.is_negative() { remainder + modulus } else { remainder }
    }

    /// The residue of least magnitude; the positive one in a tie.
    pub fn symmetric(&self, modulus: &Self) -> Self {
        if self.bits() + 1 < modulus.bits() {
            return self.clone();
        }
        let residue = self.modulo(modulus);
        let below = &residue - modulus;
        if below.magnitude() < residue.magnitude() { below } else { residue }
    }

    #[inline]
    pub fn residue(&self, modulus: &Modulus) -> u64 {
        match &self.0 {
            Small(value) => modulus.reduce_signed(*value),
            Medium(..) => modulus.reduce_wide(self.inline().unwrap_or(0)),
            Big { negative, magnitude } => {
                let is_long = magnitude.bit_len() > thresholds::BLOCK_RESIDUE_BITS.get();
                let residue =
                    if is_long { modulus.reduce_words(&self.to_words()) } else { &**magnitude % modulus.value() };
                if *negative { modulus.neg(residue) } else { residue }
            }
        }
    }

    /// The inverse in `0..modulus`, if there is one.
    pub fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let [common, weight, _] = self.modulo(modulus).extended_gcd(modulus);
        common.is_one().then(|| weight.modulo(modulus))
    }

    /// `[g, s, t]` with `g = s * self + t * other`, the gcd.
    pub fn extended_gcd(&self, other: &Self) -> [Self; 3] {
        let (mut upper, mut lower) = ([self.clone(), Self::ONE], [other.clone(), Self::ZERO]);
        while !lower[0].is_zero() {
            let (quotient, remainder) = upper[0].div_rem(&lower[0]);
            (lower, upper) = ([remainder, &upper[1] - quotient * &lower[1]], lower);
            if upper[0].bits() > 1000 {
                poll();
            }
        }
        let sign = Self::ONE.with_sign_of(&upper[0]);
        let [common, weight] = upper.map(|entry| entry * &sign);
        let other_weight = if other.is_zero() { Self::ZERO } else { (&common - &weight * self) / other };
        [common, weight, other_weight]
    }

    /// The inverse of a unit modulo `power`, a power of `base`, by Newton's iteration.
    pub fn inverse_modulo_power(&self, base: &Modulus, power: &Self) -> Self {
        let (mut inverse, mut precision) = (Self::from(base.inverse(self.residue(base))), Self::from(base.value()));
        while precision < *power {
            precision = precision.pow(2).min(power.clone());
            inverse = (&inverse * (Self::from(2) - self * &inverse % &precision)).symmetric(&precision);
        }
        inverse
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(a), Small(b)) => lehmer::word_gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            _ => lehmer::gcd(self, other),
        }
    }

    /// The gcd of all `values`; zero if there are none.
    pub fn gcd_of<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut gcd = Self::ZERO;
        for value in values {
            gcd = gcd.gcd(value);
            if gcd.is_one() {
                break;
            }
        }
        gcd
    }

    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { (self / self.gcd(other) * other).abs() }
    }

    /// The `degree`-th root of the magnitude, rounded down, by Newton's method from above.
    pub fn root(&self, degree: usize) -> Self {
        let value = self.abs();
        let root_bits = value.bits().div_ceil(degree);
        if root_bits <= 1 {
            return value.min(Self::ONE);
        }
        // The root of the upper half of the digits is a start from which few steps are needed.
        let dropped = root_bits / 2;
        let mut root = ((&value >> (dropped * degree)).root(degree) + Self::ONE) << dropped;
        loop {
            let next = (&root * Self::from(degree - 1) + &value / root.pow(degree - 1)) / Self::from(degree);
            if next >= root {
                return root;
            }
            root = next;
        }
    }

    pub fn exact_root(&self, degree: usize) -> Option<Self> {
        let root = self.root(degree).with_sign_of(self);
        (root.pow(degree) == *self).then_some(root)
    }

    /// `self + other`, or `self - other` if `subtract`.
    fn add_big(&self, other: &Self, subtract: bool) -> Self {
        let (a, b, negative) = (self.magnitude(), other.magnitude(), self.is_negative());
        if negative == (other.is_negative() != subtract) {
            Self::signed(negative, &*a + &*b)
        } else if a >= b {
            Self::signed(negative, &*a - &*b)
        } else {
            Self::signed(!negative, &*b - &*a)
        }
    }

    fn mul_big(&self, other: &Self) -> Self {
        let negative = self.is_negative() != other.is_negative();
        if self.bits().max(other.bits()) >= thresholds::INTEGER_NTT_BITS.get() {
            poll();
        }
        if self.bits().min(other.bits()) >= thresholds::INTEGER_NTT_BITS.get() {
            return Self::from_words(negative, &convolution::multiply_words(&self.to_words(), &other.to_words()));
        }
        Self::signed(negative, &*self.magnitude() * &*other.magnitude())
    }
}

/// Implements an operator for values and references, trying words before `$general`.
macro_rules! operator {
    ($trait:ident, $method:ident, $checked:ident, $general:expr $(, $assign_trait:ident, $assign:ident)?) => {
        impl<T: std::borrow::Borrow<Integer>> $trait<T> for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: T) -> Integer {
                let other = other.borrow();
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(small) = a.$checked(*b)
                {
                    return Integer(Small(small));
                }
                let general: fn(&Integer, &Integer) -> Integer = $general;
                let inline = self.inline().zip(other.inline()).and_then(|(a, b)| a.$checked(b));
                inline.map_or_else(|| general(self, other), Integer::from)
            }
        }

        impl<T: std::borrow::Borrow<Integer>> $trait<T> for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: T) -> Integer {
                (&self).$method(other)
            }
        }

        $(impl<T: std::borrow::Borrow<Integer>> $assign_trait<T> for Integer {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        })?
    };
}
operator!(Add, add, checked_add, |a, b| a.add_big(b, false), AddAssign, add_assign);
operator!(Sub, sub, checked_sub, |a, b| a.add_big(b, true), SubAssign, sub_assign);
operator!(Mul, mul, checked_mul, Integer::mul_big, MulAssign, mul_assign);
operator!(Div, div, checked_div, |a, b| a.div_rem(b).0);
operator!(Rem, rem, checked_rem, Integer::rem_big);

impl Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        match &self.0 {
            Big { negative, magnitude } if magnitude.bit_len() > 112 => {
                Integer(Big { negative: !negative, magnitude: magnitude.clone() })
            }
            _ => Integer::ZERO - self,
        }
    }
}

impl Neg for Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        -&self
    }
}

impl Shl<usize> for Integer {
    type Output = Integer;
    fn shl(self, bits: usize) -> Integer {
        Integer::signed(self.is_negative(), &*self.magnitude() << bits)
    }
}

/// Rounds towards zero.
impl Shr<usize> for &Integer {
    type Output = Integer;
    fn shr(self, bits: usize) -> Integer {
        Integer::signed(self.is_negative(), &*self.magnitude() >> bits)
    }
}

macro_rules! from_primitive {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Integer {
            #[inline]
            fn from(value: $kind) -> Self {
                let wide = value as i128;
                match i64::try_from(wide) {
                    Ok(small) => Self(Small(small)),
                    Err(_) if wide << 16 >> 16 == wide => Self(Medium((wide >> 96) as i16, (wide >> 64) as u32, wide as u64)),
                    Err(_) => Self(Big { negative: wide < 0, magnitude: Arc::new(wide.unsigned_abs().into()) }),
                }
            }
        }
    )*};
}
from_primitive!(i32, u32, i64, u64, usize, i128);

impl Default for Integer {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.inline(), other.inline()) {
            return a.cmp(&b);
        }
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.magnitude().cmp(&other.magnitude()),
            (true, true) => other.magnitude().cmp(&self.magnitude()),
            (a, b) => b.cmp(&a),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: std::borrow::Borrow<Integer>> std::iter::Sum<T> for Integer {
    fn sum<I: Iterator<Item = T>>(values: I) -> Self {
        values.fold(Self::ZERO, |sum, value| sum + value)
    }
}

impl<T: std::borrow::Borrow<Integer>> std::iter::Product<T> for Integer {
    fn product<I: Iterator<Item = T>>(values: I) -> Self {
        values.fold(Self::ONE, |product, value| product * value)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.inline() {
            Some(value) => value.fmt(f),
            None if self.bits() > LONG_BITS => {
                write!(f, "{}{}", if self.is_negative() { "-" } else { "" }, long::to_decimal(&self.abs()))
            }
            None => write!(f, "{}{}", if self.is_negative() { "-" } else { "" }, *self.magnitude()),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Explain for Integer {
    fn math(&self) -> Math {
        Math::Text(self.to_string())
    }
}
