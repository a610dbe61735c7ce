//! Real balls, and their arithmetic.

use std::cmp::Ordering;

use super::{ComplexBall, Dyadic, MOST_EXPONENT, Magnitude, operator};
use crate::control::{poll_often, thresholds};
use crate::{Integer, Rational};

/// The numbers within a radius of a middle.
#[derive(Clone, Debug)]
pub struct Ball {
    middle: Dyadic,
    radius: Magnitude,
    /// The bits that a result keeps: the more of its operands'. With none, as for a plain integer, it keeps all.
    precision: usize,
}

impl Ball {
    pub const ZERO: Self = Self { middle: Dyadic::ZERO, radius: Magnitude::ZERO, precision: 0 };
    pub const UNKNOWN: Self = Self { middle: Dyadic::ZERO, radius: Magnitude::INFINITE, precision: 0 };

    pub fn new(middle: Dyadic, radius: Magnitude, precision: usize) -> Self {
        if !radius.is_finite() || middle.top() > MOST_EXPONENT {
            return Self { precision, ..Self::UNKNOWN };
        }
        if middle.top() < -MOST_EXPONENT {
            return Self { middle: Dyadic::ZERO, radius: radius + middle.bounds()[1], precision };
        }
        let excess = middle.mantissa.bits().saturating_sub(precision);
        if precision == 0 || excess == 0 {
            return Self { middle, radius, precision };
        }
        let exponent = middle.exponent + excess as i64;
        let is_exact = radius.is_zero() && middle.mantissa.trailing_zeros() >= Some(excess);
        let radius = if is_exact { radius } else { radius + Magnitude::power_of_two(exponent) };
        Self { middle: Dyadic { mantissa: &middle.mantissa >> excess, exponent }, radius, precision }
    }

    pub fn exact(value: impl Into<Dyadic>) -> Self {
        Self { middle: value.into(), ..Self::ZERO }
    }

    pub fn of(value: &Rational, precision: usize) -> Self {
        Self::exact(value.numerator().clone()).at(precision) / Self::exact(value.denominator().clone()).at(precision)
    }

    /// The same number, to go on with at another precision.
    pub fn at(&self, precision: usize) -> Self {
        Self::new(self.middle.clone(), self.radius, precision)
    }

    pub fn middle(&self) -> &Dyadic {
        &self.middle
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The middle alone.
    pub fn centre(&self) -> Self {
        Self { radius: Magnitude::ZERO, ..self.clone() }
    }

    pub fn widened(&self, error: Magnitude) -> Self {
        Self::new(self.middle.clone(), self.radius + error, self.precision)
    }

    /// Whether it is zero for certain.
    pub fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    pub fn is_finite(&self) -> bool {
        self.radius.is_finite()
    }

    /// No number in it is larger in size.
    pub fn greatest(&self) -> Magnitude {
        self.middle.bounds()[1] + self.radius
    }

    /// No number in it is smaller in size.
    pub fn least(&self) -> Magnitude {
        self.middle.bounds()[0].less(self.radius)
    }

    /// That of all its numbers, if they share one.
    pub fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || !self.least().is_zero()).then(|| self.middle.sign())
    }

    /// Numbers below and above it, if it is finite.
    pub fn ends(&self) -> Option<[Dyadic; 2]> {
        if self.radius.is_zero() || !self.is_finite() {
            return self.is_finite().then(|| [self.middle.clone(), self.middle.clone()]);
        }
        // Exact sums would be as long as the middle and the radius are far apart.
        let middle = self.middle.rounded_at(self.radius.bits() - 64);
        let finest = if middle.is_zero() || self.precision == 0 {
            self.radius.bits()
        } else {
            middle.exponent - self.precision as i64
        };
        let radius = Dyadic::from(self.radius + Magnitude::power_of_two(finest.max(self.radius.bits()) - 64));
        Some([&middle - &radius, &middle + &radius])
    }

    /// Times `2^bits`.
    pub fn scaled(&self, bits: i64) -> Self {
        Self::new(self.middle.scaled(bits), self.radius.scaled(bits), self.precision)
    }

    pub fn neg(&self) -> Self {
        Self { middle: -&self.middle, ..*self }
    }

    pub fn abs(&self) -> Self {
        if self.middle.sign().is_lt() { self.neg() } else { self.clone() }
    }

    pub fn square(&self) -> Self {
        self * self
    }

    pub fn pow(&self, exponent: u64) -> Self {
        ComplexBall::from(self.clone()).pow(&exponent.into()).real
    }

    /// Of its numbers that are not negative.
    pub fn sqrt(&self) -> Self {
        ComplexBall::from(self.abs()).root(2).real
    }

    fn plus(&self, other: &Self) -> Self {
        let (precision, radius) = (self.precision.max(other.precision), self.radius + other.radius);
        let (long, short) = if self.middle.top() < other.middle.top() { (other, self) } else { (self, other) };
        let is_lost = precision > 0 && long.middle.top() - short.middle.top() > precision as i64 + 8;
        if is_lost && !long.middle.is_zero() {
            return Self::new(long.middle.clone(), radius + short.middle.bounds()[1], precision);
        }
        Self::new(&self.middle + &other.middle, radius, precision)
    }

    fn times(&self, other: &Self) -> Self {
        poll_often();
        let spread = |a: &Self, b: &Self| if a.radius.is_zero() { a.radius } else { a.radius * b.greatest() };
        let radius = spread(self, other) + spread(other, self);
        Self::new(&self.middle * &other.middle, radius, self.precision.max(other.precision))
    }

    fn over(&self, divisor: &Self) -> Self {
        let (precision, least) = (self.precision.max(divisor.precision).max(32), divisor.least());
        if least.is_zero() {
            return Self::UNKNOWN.at(precision);
        }
        let (above, below) = (&self.middle, divisor.middle.clone().trimmed());
        if below.mantissa.bits() > thresholds::NEWTON_RECIPROCAL_BITS.get() {
            return self * divisor.at(precision).reciprocal_by_newton();
        }
        let shift = match below.mantissa.is_unit() {
            true => 0,
            false => (precision + below.mantissa.bits()).saturating_sub(above.mantissa.bits()),
        };
        let (mantissa, rest) = (above.mantissa.clone() << shift).div_rem(&below.mantissa);
        let exponent = if mantissa.is_zero() { 0 } else { above.exponent - below.exponent - shift as i64 };
        let (rounding, quotient) = match rest.is_zero() {
            true => (Magnitude::ZERO, Dyadic { mantissa, exponent }.trimmed()),
            false => (Magnitude::power_of_two(exponent), Dyadic { mantissa, exponent }),
        };
        let spread = (self.radius + (quotient.bounds()[1] + rounding) * divisor.radius) / least;
        Self::new(quotient, rounding + spread, precision)
    }

    /// If a guess times it is `1 - e`, the reciprocal is the guess times `1 + e + e^2 + ...`.
    fn reciprocal_by_newton(&self) -> Self {
        let half = self.precision / 2 + 8;
        let guess = (Self::exact(1) / self.centre().at(half)).centre();
        let defect = (Self::exact(1) - self * &guess).at(half);
        let size = defect.greatest();
        let rest = guess.greatest() * size * size / Magnitude::ONE.less(size);
        (guess.at(self.precision) + &guess * defect).widened(rest)
    }
}

operator!(Ball, Add, add, Ball::plus);
operator!(Ball, Sub, sub, |a, b| a.plus(&b.neg()));
operator!(Ball, Mul, mul, Ball::times);
operator!(Ball, Div, div, Ball::over);

impl From<Integer> for Ball {
    fn from(value: Integer) -> Self {
        Self::exact(value)
    }
}
