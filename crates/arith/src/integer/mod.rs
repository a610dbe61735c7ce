//! Integers of any size that cost no allocation up to 112 bits.
//! It knows no polynomial.

mod division;
mod gcd;
mod lehmer;
mod long;
mod operators;
mod power;
mod radix;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

pub use ibig;
use ibig::{IBig, UBig};
pub use lehmer::word_gcd;
use long::LONG_BITS;
use triomphe::Arc;

use crate::Modulus;
use crate::control::{Explain, Math, Rng, polled};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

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

    pub fn from_ibig(value: IBig) -> Self {
        Self::signed(value < IBig::from(0), ibig::ops::UnsignedAbs::unsigned_abs(value))
    }

    pub fn to_ibig(&self) -> IBig {
        let magnitude = IBig::from(self.magnitude().into_owned());
        if self.is_negative() { -magnitude } else { magnitude }
    }

    /// Reads decimal digits.
    pub fn parse(digits: &str) -> Option<Self> {
        if let Ok(small) = digits.parse::<i64>() {
            return Some(small.into());
        }
        let magnitude = digits.strip_prefix(['-', '+']).unwrap_or(digits);
        let value = match magnitude.len() {
            _ if magnitude.is_empty() || leading_digits(magnitude) < magnitude.len() => return None,
            ..=38 => magnitude.parse::<i128>().ok()?.into(),
            len if len > LONG_BITS / 3 => long::from_decimal(magnitude)?,
            _ => radix::from_decimal(magnitude.as_bytes()),
        };
        Some(if digits.starts_with('-') { -value } else { value })
    }

    /// Appends the decimal digits of the magnitude.
    #[inline]
    pub fn push_digits(&self, text: &mut String) {
        match self.0 {
            Small(value) => text.push_str(itoa::Buffer::new().format(value.unsigned_abs())),
            Medium(..) => text.push_str(itoa::Buffer::new().format(self.inline().unwrap_or(0).unsigned_abs())),
            _ if self.bits() > LONG_BITS => text.push_str(&long::to_decimal(&self.abs())),
            _ => radix::push_decimal(self, text),
        }
    }

    /// From the words of the magnitude, least significant first.
    pub fn from_words(negative: bool, words: &[u64]) -> Self {
        let words = &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)];
        let magnitude = match *words {
            [] => return Self::ZERO,
            [low] => low.into(),
            [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
            _ if words.len() <= 16 => {
                let mut bytes = [[0; 8]; 16];
                bytes.iter_mut().zip(words).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
                UBig::from_le_bytes(bytes[..words.len()].as_flattened())
            }
            _ => UBig::from_le_bytes(Vec::from_iter(words.iter().map(|word| word.to_le_bytes())).as_flattened()),
        };
        Self::signed(negative, magnitude)
    }

    /// From digits to a base, the least first.
    pub fn from_digits(digits: impl DoubleEndedIterator<Item = u64>, base: u64) -> Self {
        let mut words: Vec<u64> = Vec::new();
        for digit in digits.rev() {
            let mut carry = u128::from(digit);
            for word in &mut words {
                carry += u128::from(*word) * u128::from(base);
                (*word, carry) = (carry as u64, carry >> 64);
            }
            words.extend((carry > 0).then_some(carry as u64));
        }
        Self::from_words(false, &words)
    }

    /// The words of the magnitude, least significant first.
    pub fn to_words(&self) -> Vec<u64> {
        let bytes = self.magnitude().to_le_bytes();
        let (whole, last) = bytes.as_chunks();
        let top = last.iter().rev().map(|&byte| u64::from(byte)).reduce(|word, byte| word << 8 | byte);
        whole.iter().map(|word| u64::from_le_bytes(*word)).chain(top).collect()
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

    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        self.to_i128()?.try_into().ok()
    }

    /// As the modulus of the vector kernels, if it is short enough for that.
    pub fn to_modulus(&self) -> Option<Modulus> {
        self.to_u64().filter(|value| value >> Modulus::MAX_BITS == 0).map(Modulus::new)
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
        polled(values).rev().filter(|(_, value)| !value.is_zero()).collect()
    }

    /// The time to form and add a product of `bits` bits, in products of two words.
    pub fn product_cost(bits: usize) -> usize {
        if bits < 106 { 4 } else { 50 + (bits / 128).pow(2) }
    }

    /// How many times 2 divides it, unless it is zero.
    pub fn trailing_zeros(&self) -> Option<usize> {
        match self.inline() {
            Some(value) => (value != 0).then(|| value.trailing_zeros() as usize),
            None => self.magnitude().trailing_zeros(),
        }
    }

    /// One bit of the magnitude.
    pub fn bit(&self, index: usize) -> bool {
        self.inline()
            .map_or_else(|| self.magnitude().bit(index), |value| value.unsigned_abs() >> index.min(127) & 1 == 1)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    #[inline]
    pub fn is_odd(&self) -> bool {
        self.inline().map_or_else(|| self.bit(0), |value| value & 1 == 1)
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
}

/// How many decimal digits a text starts with.
#[inline]
pub fn leading_digits(text: &str) -> usize {
    // A test of whole blocks needs no branch for each byte.
    let is_all_digits = |block: &&[u8; 32]| block.iter().fold(true, |all, byte| all & byte.is_ascii_digit());
    let skipped = 32 * text.as_bytes().as_chunks().0.iter().take_while(is_all_digits).count();
    skipped + text.as_bytes()[skipped..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}

macro_rules! from_primitive {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Integer {
            #[inline]
            fn from(value: $kind) -> Self {
                let wide = value as i128;
                match i64::try_from(wide) {
                    Ok(small) => Self(Small(small)),
                    Err(_) if wide << 16 >> 16 == wide => {
                        Self(Medium((wide >> 96) as i16, (wide >> 64) as u32, wide as u64))
                    }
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

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut digits = String::new();
        self.push_digits(&mut digits);
        f.pad_integral(!self.is_negative(), "", &digits)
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
