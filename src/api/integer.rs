use std::fmt;
use std::str::FromStr;

use super::{Error, ErrorKind};
use crate::arith;

/// An integer of any size. It converts from machine integers, and to and from decimal text.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer(pub(super) arith::Integer);

impl Integer {
    /// The value, if it fits.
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

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (is_negative, digits) = text.strip_prefix('-').map_or((false, text), |digits| (true, digits));
        let magnitude =
            digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| arith::Integer::parse(digits)).flatten();
        let magnitude = magnitude.ok_or_else(|| Error::new(ErrorKind::Syntax, "expected decimal digits"))?;
        Ok(Self(if is_negative { -magnitude } else { magnitude }))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
