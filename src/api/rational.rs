use std::fmt;
use std::str::FromStr;

use super::{Error, Integer};

/// A fraction in lowest terms, with a positive denominator.
///
/// ```
/// use hensel::Rational;
///
/// assert_eq!(Rational::new(1, 2)? + Rational::new(1, 3)?, "5/6".parse()?);
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) hensel_arith::Rational);

impl Rational {
    /// Fails if the denominator is zero.
    ///
    /// ```
    /// assert_eq!(hensel::Rational::new(4, -6)?.to_string(), "-2/3");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Result<Self, Error> {
        let reciprocal = hensel_arith::Rational::from(denominator.into().0).reciprocal().map_err(Error::inner)?;
        Ok(Self(&reciprocal * &numerator.into().0.into()))
    }

    /// The numerator, with the sign.
    ///
    /// ```
    /// assert_eq!(hensel::Rational::new(4, -6)?.numerator(), (-2).into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn numerator(&self) -> Integer {
        Integer(self.0.numerator().clone())
    }

    /// The denominator.
    ///
    /// ```
    /// assert_eq!(hensel::Rational::new(4, -6)?.denominator(), 3.into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn denominator(&self) -> Integer {
        Integer(self.0.denominator().clone())
    }
}

impl<T: Into<Integer>> From<T> for Rational {
    fn from(value: T) -> Self {
        Self(value.into().0.into())
    }
}

/// Reads an integer, or two with `/` between them.
impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Self::new(numerator.parse::<Integer>()?, denominator.parse::<Integer>()?)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
