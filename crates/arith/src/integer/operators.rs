//! The arithmetic operators.

use std::borrow::Borrow;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Rem, Shl, Shr, Sub, SubAssign};

use super::Integer;
use super::Repr::{Big, Small};
use crate::control::{poll, thresholds};
use crate::transform::convolution;

impl Integer {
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
        impl<T: Borrow<Integer>> $trait<T> for &Integer {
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

        impl<T: Borrow<Integer>> $trait<T> for Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: T) -> Integer {
                (&self).$method(other)
            }
        }

        $(impl<T: Borrow<Integer>> $assign_trait<T> for Integer {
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
    #[inline]
    fn neg(self) -> Integer {
        match self.0 {
            Small(value) if value != i64::MIN => Integer(Small(-value)),
            _ => -&self,
        }
    }
}

impl Shl<usize> for Integer {
    type Output = Integer;
    fn shl(self, bits: usize) -> Integer {
        match self.inline() {
            _ if bits == 0 => self,
            Some(value) if self.bits().saturating_add(bits) < 127 => (value << bits).into(),
            _ => Integer::signed(self.is_negative(), &*self.magnitude() << bits),
        }
    }
}

/// Rounds towards zero.
impl Shr<usize> for &Integer {
    type Output = Integer;
    fn shr(self, bits: usize) -> Integer {
        match self.inline() {
            _ if bits == 0 => self.clone(),
            Some(value) => (value.signum() * (value.abs() >> bits.min(127))).into(),
            None => Integer::signed(self.is_negative(), &*self.magnitude() >> bits),
        }
    }
}

impl<T: Borrow<Integer>> std::iter::Sum<T> for Integer {
    fn sum<I: Iterator<Item = T>>(values: I) -> Self {
        values.fold(Self::ZERO, |sum, value| sum + value)
    }
}

impl<T: Borrow<Integer>> std::iter::Product<T> for Integer {
    fn product<I: Iterator<Item = T>>(values: I) -> Self {
        values.fold(Self::ONE, |product, value| product * value)
    }
}
