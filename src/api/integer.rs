use std::fmt;
use std::str::FromStr;

use hensel_arith::ibig;

use super::{Error, ErrorKind};

/// An integer of any size. It converts from machine integers, and to and from ibig's and decimal text.
///
/// ```
/// use hensel::Integer;
/// use hensel::ibig::IBig;
///
/// let big = Integer::from(IBig::from(10).pow(30)) + Integer::from(1);
/// assert_eq!(big, "1000000000000000000000000000001".parse()?);
/// assert_eq!(IBig::from(big) % 10, 1);
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(crate) hensel_arith::Integer);

impl Integer {
    /// The value, if it fits.
    ///
    /// ```
    /// assert_eq!(hensel::Integer::from(-5).to_i128(), Some(-5));
    /// ```
    pub fn to_i128(&self) -> Option<i128> {
        self.0.to_i128()
    }
}

macro_rules! from_machine_integers {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Integer {
            fn from(value: $kind) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_machine_integers!(i32, u32, i64, u64, i128);

impl From<ibig::IBig> for Integer {
    fn from(value: ibig::IBig) -> Self {
        Self(hensel_arith::Integer::from_ibig(value))
    }
}

impl From<ibig::UBig> for Integer {
    fn from(value: ibig::UBig) -> Self {
        ibig::IBig::from(value).into()
    }
}

impl From<&Integer> for ibig::IBig {
    fn from(value: &Integer) -> Self {
        value.0.to_ibig()
    }
}

impl From<Integer> for ibig::IBig {
    fn from(value: Integer) -> Self {
        value.0.to_ibig()
    }
}

/// Fails for a negative integer.
impl TryFrom<Integer> for ibig::UBig {
    type Error = Error;

    fn try_from(value: Integer) -> Result<Self, Error> {
        value.0.to_ibig().try_into().map_err(|_| Error::invalid("a negative integer is no UBig"))
    }
}

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (is_negative, digits) = text.strip_prefix('-').map_or((false, text), |digits| (true, digits));
        let magnitude =
            digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| hensel_arith::Integer::parse(digits)).flatten();
        let magnitude = magnitude.ok_or_else(|| Error::new(ErrorKind::Syntax, "expected decimal digits"))?;
        Ok(Self(if is_negative { -magnitude } else { magnitude }))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
