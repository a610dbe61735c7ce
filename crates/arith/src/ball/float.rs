//! Floating point, as doubles or to any number of digits, and correct rounding to it.

use std::cmp::Ordering;
use std::f64::consts::LOG2_10;
use std::sync::Arc;

use super::{Ball, Decimal, Dyadic, MOST_EXPONENT};
use crate::Rational;
use crate::control::{Error, Result, limits};

#[derive(Clone, Debug, PartialEq)]
pub enum Float {
    /// Always finite.
    Double(f64),
    Big(Arc<BigFloat>),
}

/// A binary number that is shown in decimal.
#[derive(Clone, Debug, PartialEq)]
pub struct BigFloat {
    pub value: Dyadic,
    pub digits: usize,
    /// In a program, the decimal that it was typed as. It is rounded anew for each use.
    pub typed: Option<Decimal>,
}

/// What is rounded to. Where two meet, the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Double,
    Digits(usize),
}

impl Float {
    pub fn double(value: f64) -> Result<Self> {
        // Adding zero takes the sign from a negative zero.
        let finite = value.is_finite().then_some(Self::Double(value + 0.0));
        finite.ok_or_else(|| Error::Invalid("the value is too large for a float, or is not defined".into()))
    }

    /// The bigfloat that a program spells, with at least the digits that were typed.
    pub fn typed(decimal: Decimal) -> Result<Self> {
        let digits = decimal.scientific().0.len();
        let Self::Big(float) = Format::Digits(digits.max(16)).of_decimal(&decimal)? else { unreachable!() };
        Ok(Self::Big(Arc::new(BigFloat { typed: Some(decimal), ..Arc::unwrap_or_clone(float) })))
    }

    pub fn format(&self) -> Format {
        if let Self::Big(float) = self { Format::Digits(float.digits) } else { Format::Double }
    }

    pub fn value(&self) -> Dyadic {
        match self {
            Self::Double(value) => Dyadic::from_float(*value),
            Self::Big(float) => float.value.clone(),
        }
    }

    /// Its exact value, unless that is past the limit on integers.
    pub fn to_rational(&self) -> Option<Rational> {
        let value = self.value();
        (value.top().max(-value.exponent) <= limits::INTEGER_BITS.most as i64).then(|| value.to_rational())
    }

    /// The nearest double, which is infinite past the greatest.
    pub fn to_double(&self) -> f64 {
        if let Self::Double(value) = self { *value } else { self.value().to_float() }
    }

    pub fn sign(&self) -> Ordering {
        match self {
            Self::Double(value) => value.total_cmp(&0.0),
            Self::Big(float) => float.value.sign(),
        }
    }

    /// One that shows at most this many digits of it.
    pub fn shortened(&self, digits: usize) -> Result<Self> {
        match self {
            Self::Big(float) => Ok(Self::Big(Arc::new(BigFloat {
                value: float.value.clone(),
                digits: digits.min(float.digits),
                typed: None,
            }))),
            Self::Double(_) if digits < 16 => {
                Format::Double.of_decimal(&Decimal::nearest_to_dyadic(&self.value(), digits)).or(Ok(self.clone()))
            }
            Self::Double(_) => Ok(self.clone()),
        }
    }

    pub fn neg(&self) -> Self {
        match self {
            Self::Double(value) => Self::Double(0.0 - value),
            Self::Big(float) => {
                Self::Big(Arc::new(BigFloat { value: -&float.value, digits: float.digits, typed: None }))
            }
        }
    }

    /// The first convergent that differs from it by no more than its last few digits.
    pub fn near_fraction(&self) -> Result<Rational> {
        match self {
            Self::Double(value) => Ok(Rational::near_float(*value)),
            Self::Big(_) => {
                Ok(self.to_rational().ok_or(limits::INTEGER_BITS.error())?.simplified(self.format().bits() - 1))
            }
        }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Double(a), Self::Double(b)) => a.total_cmp(b),
            _ => self.value().cmp(&other.value()),
        }
    }

    /// The order of the digits that two floats of one format show.
    pub fn compare_as_shown(&self, other: &Self) -> Ordering {
        let order = self.compare(other);
        let (Self::Big(a), Self::Big(b), true) = (self, other, order.is_ne()) else { return order };
        let is_near = a.value.top().abs_diff(b.value.top()) < 2
            && (&a.value - &b.value).top() + (self.format().bits() as i64) < a.value.top() + 8;

        if is_near && a.shown() == b.shown() { Ordering::Equal } else { order }
    }

    pub fn compare_to(&self, number: &Rational) -> Ordering {
        (&self.value() * &number.denominator().clone().into()).cmp(&number.numerator().clone().into())
    }
}

impl BigFloat {
    pub fn shown(&self) -> Decimal {
        Decimal::nearest_to_dyadic(&self.value, self.digits)
    }
}

impl Format {
    /// For digits, as many as Maxima takes.
    pub fn bits(self) -> usize {
        if let Self::Digits(digits) = self { (digits as f64 * LOG2_10) as usize + 3 } else { 53 }
    }

    /// The nearest in binary, as arithmetic takes it.
    pub fn of_dyadic(self, value: &Dyadic) -> Result<Float> {
        let Self::Digits(digits) = self else { return Float::double(value.to_float()) };
        if value.top().abs() >= MOST_EXPONENT / 4 {
            return Err(Error::Limit {
                what: "the binary exponent of a bigfloat",
                limit: (MOST_EXPONENT / 4) as usize,
            });
        }
        Ok(Float::Big(Arc::new(BigFloat { value: value.rounded(self.bits()).trimmed(), digits, typed: None })))
    }

    /// The nearest to a value among those that show `shown`, the value's own digits. It is the nearest of all, or its
    /// neighbour, which saves a second rounding from changing the last digit.
    fn showing(self, value: &Dyadic, shown: &Decimal) -> Result<Float> {
        let (Self::Digits(digits), nearest) = (self, value.rounded(self.bits())) else { return self.of_dyadic(value) };
        if nearest == *value || Decimal::nearest_to_dyadic(&nearest, digits) == *shown {
            return self.of_dyadic(&nearest);
        }
        let side = shown.to_ball(self.bits() + 32).middle().cmp(&nearest) as i32;
        self.of_dyadic(&(&nearest + &Dyadic::from(side).scaled(value.top() - self.bits() as i64)))
    }

    pub fn of_rational(self, value: &Rational) -> Result<Float> {
        let standing = Dyadic::standing_for(value.numerator(), value.denominator(), self.bits() + 2);
        let Self::Digits(digits) = self else { return self.of_dyadic(&standing) };
        let shown = Ball::of(value, self.bits() + 32).to_decimal(digits);
        self.showing(&standing, &shown.unwrap_or_else(|| Decimal::nearest(value, digits)))
    }

    pub fn of_decimal(self, decimal: &Decimal) -> Result<Float> {
        if decimal.digits.is_zero() {
            return self.of_dyadic(&Dyadic::ZERO);
        }
        if decimal.bits() < (4 * self.bits() + 2 * decimal.digits.bits()) as f64 {
            return self.of_rational(&decimal.to_rational());
        }
        let value = decimal.to_ball(self.bits() + decimal.digits.bits() + 96);
        if !value.is_finite() || value.sign().is_none() {
            return self.of_dyadic(&Dyadic::from(1).scaled(MOST_EXPONENT));
        }
        let Self::Digits(digits) = self else { return self.of_dyadic(value.middle()) };
        let shown = Decimal::nearest(&decimal.digits.clone().into(), digits);
        self.showing(value.middle(), &Decimal { exponent: shown.exponent + decimal.exponent, ..shown })
    }

    /// What all the numbers of a ball round to, if they agree.
    pub fn of_ball(self, ball: &Ball) -> Result<Option<Float>> {
        match self {
            Self::Double => {
                let ends = ball.ends().map(|ends| ends.map(|end| end.to_float()));
                ends.filter(|[low, high]| low == high).map(|[value, _]| Float::double(value)).transpose()
            }
            Self::Digits(_) if ball.radius().scaled(self.bits() as i64 + 8) > ball.least() => Ok(None),
            Self::Digits(digits) => {
                let ball = ball.at(ball.precision().max(ball.middle().mantissa.bits()).max(self.bits() + 32));
                ball.to_decimal(digits).map(|shown| self.showing(ball.middle(), &shown)).transpose()
            }
        }
    }

    /// If a ball is narrow and yet [`Self::of_ball`] cannot round it: the number in it that stands in the way.
    pub fn obstacle(self, ball: &Ball) -> Option<Rational> {
        match self {
            _ if ball.sign().is_none() => ball.is_finite().then_some(Rational::ZERO),
            Self::Double => {
                let [low, high] = ball.ends()?.map(|end| end.to_float());
                let is_tie = low.next_up() == high && low.is_finite() && high.is_finite();
                is_tie.then(|| (&Dyadic::from_float(low) + &Dyadic::from_float(high)).scaled(-1).to_rational())
            }
            Self::Digits(digits) => {
                let tie = ball.at(ball.precision().max(self.bits() + 32)).decimal_tie(digits)?;
                (tie.bits() < limits::INTEGER_BITS.most as f64).then(|| tie.to_rational())
            }
        }
    }
}
