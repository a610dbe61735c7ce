//! Complex balls: a ball for each part, so that a part that is zero stays so.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::{Ball, Dyadic, Magnitude, operator, power_of_two};
use crate::Integer;

#[derive(Clone, Debug)]
pub struct ComplexBall {
    pub real: Ball,
    pub imaginary: Ball,
}

impl From<Ball> for ComplexBall {
    fn from(real: Ball) -> Self {
        Self { real, imaginary: Ball::ZERO }
    }
}

impl ComplexBall {
    pub const ZERO: Self = Self { real: Ball::ZERO, imaginary: Ball::ZERO };
    pub const UNKNOWN: Self = Self { real: Ball::UNKNOWN, imaginary: Ball::UNKNOWN };

    pub fn exact(value: impl Into<Dyadic>) -> Self {
        Ball::exact(value).into()
    }

    pub fn parts(&self) -> [&Ball; 2] {
        [&self.real, &self.imaginary]
    }

    pub fn map(&self, change: impl Fn(&Ball) -> Ball) -> Self {
        Self { real: change(&self.real), imaginary: change(&self.imaginary) }
    }

    pub fn at(&self, precision: usize) -> Self {
        self.map(|part| part.at(precision))
    }

    pub fn precision(&self) -> usize {
        self.real.precision().max(self.imaginary.precision())
    }

    /// Whether it is real for certain.
    pub fn is_real(&self) -> bool {
        self.imaginary.is_zero()
    }

    /// Whether it is zero for certain.
    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.is_real()
    }

    pub fn may_be_zero(&self) -> bool {
        self.least().is_zero()
    }

    pub fn is_finite(&self) -> bool {
        self.real.is_finite() && self.imaginary.is_finite()
    }

    pub fn greatest(&self) -> Magnitude {
        self.real.greatest().hypot(self.imaginary.greatest())[1]
    }

    pub fn least(&self) -> Magnitude {
        self.real.least().hypot(self.imaginary.least())[0]
    }

    /// That of a disc around it.
    pub fn radius(&self) -> Magnitude {
        self.real.radius().hypot(self.imaginary.radius())[1]
    }

    /// With an error that is real if `is_real`.
    pub fn widened(&self, error: Magnitude, is_real: bool) -> Self {
        let imaginary = if is_real { self.imaginary.clone() } else { self.imaginary.widened(error) };
        Self { real: self.real.widened(error), imaginary }
    }

    pub fn neg(&self) -> Self {
        self.map(Ball::neg)
    }

    pub fn conjugate(&self) -> Self {
        Self { real: self.real.clone(), imaginary: self.imaginary.neg() }
    }

    /// Times `%i`.
    pub fn turned(&self) -> Self {
        Self { real: self.imaginary.neg(), imaginary: self.real.clone() }
    }

    /// Over `%i`.
    pub fn turned_back(&self) -> Self {
        self.turned().neg()
    }

    pub fn scaled(&self, bits: i64) -> Self {
        self.map(|part| part.scaled(bits))
    }

    fn norm(&self) -> Ball {
        self.real.square() + self.imaginary.square()
    }

    pub fn abs(&self) -> Ball {
        match (self.real.is_zero(), self.is_real()) {
            (_, true) => self.real.abs(),
            (true, _) => self.imaginary.abs(),
            _ => self.norm().sqrt(),
        }
    }

    pub fn square(&self) -> Self {
        Self { real: self.real.square() - self.imaginary.square(), imaginary: (&self.real * &self.imaginary).scaled(1) }
    }

    pub fn reciprocal(&self) -> Self {
        Self::exact(1) / self
    }

    pub fn pow(&self, exponent: &Integer) -> Self {
        let Some(top) = exponent.bits().checked_sub(1) else { return Self::exact(1).at(self.precision()) };
        let power = (0..top)
            .rev()
            .fold(self.clone(), |power, bit| if exponent.bit(bit) { power.square() * self } else { power.square() });
        if exponent.is_negative() { power.reciprocal() } else { power }
    }

    /// The principal root, but the real one for a negative number and an odd degree.
    pub fn root(&self, degree: u32) -> Self {
        let precision = self.precision();
        let within_size =
            |is_real| Self::ZERO.at(precision).widened(self.greatest().pow(1.0 / f64::from(degree)), is_real);
        match [self.real.sign(), self.imaginary.sign()] {
            _ if degree == 1 => self.clone(),
            [Some(Equal), Some(Equal)] => self.clone(),
            [Some(Less), Some(Equal)] if degree % 2 == 1 => self.neg().root(degree).neg(),
            [Some(Less), Some(Equal)] if degree == 2 => self.neg().root(2).turned(),
            [Some(Greater), _] | [_, Some(Less | Greater)] | [Some(Less), Some(Equal)] => {
                let base = self.at(precision + 16 + 2 * degree.ilog2() as usize);
                let root = (&base * base.inverse_root(degree).pow(&(degree - 1).into())).at(precision);
                if root.is_finite() { root } else { within_size(false) }
            }
            _ => within_size(self.is_real() && degree % 2 == 1),
        }
    }

    /// If it is `(1 - e) / guess^degree`, one over its root is the guess times `1 + e/degree`, and a rest below `e^2`.
    fn inverse_root(&self, degree: u32) -> Self {
        let (precision, extra) = (self.precision(), degree.ilog2() as usize);
        let half = precision / 2 + 8 + extra;
        let guess = match precision <= 96 - extra.min(8) {
            true => self.guess_at_inverse_root(degree),
            false => self.map(Ball::centre).at(half).inverse_root(degree).map(Ball::centre),
        };
        let defect = (Self::exact(1) - self * guess.at(precision).pow(&degree.into())).at(half);
        let size = defect.greatest();
        if size > Magnitude::power_of_two(-2) {
            return Self::UNKNOWN.at(precision);
        }
        let step = guess.at(half) * defect / Self::exact(degree);
        let rest = guess.greatest() * size * size;
        (guess.at(precision) + step).widened(rest, self.is_real() && self.real.middle().sign().is_gt())
    }

    fn guess_at_inverse_root(&self, degree: u32) -> Self {
        let ([x, y], exponent) = self.in_doubles();
        let (whole, rest) = (exponent.div_euclid(degree.into()), exponent.rem_euclid(degree.into()));
        let length = (-(x.hypot(y).log2() + rest as f64) / f64::from(degree)).exp2();
        let (sine, cosine) = (-y.atan2(x) / f64::from(degree)).sin_cos();
        let [real, imaginary] =
            [cosine, sine].map(|share| Ball::exact(Dyadic::from_float(share * length).scaled(-whole)));
        Self { real, imaginary }
    }

    /// The parts of the middle over a common power of two, and its exponent. One that is lost keeps its sign.
    pub fn in_doubles(&self) -> ([f64; 2], i64) {
        let middles = self.parts().map(Ball::middle);
        let top = middles.iter().filter(|part| !part.is_zero()).map(|part| part.top()).max().unwrap_or(0);
        (middles.map(Dyadic::leading).map(|(leading, exponent)| leading * power_of_two((exponent - top).min(0))), top)
    }

    fn times(&self, other: &Self) -> Self {
        match (self.is_real(), other.is_real()) {
            (true, true) => (&self.real * &other.real).into(),
            _ => Self {
                real: &self.real * &other.real - &self.imaginary * &other.imaginary,
                imaginary: &self.real * &other.imaginary + &self.imaginary * &other.real,
            },
        }
    }

    fn over(&self, divisor: &Self) -> Self {
        let precision = self.precision().max(divisor.precision());
        let divisor = divisor.at(precision);
        match divisor.is_real() {
            true if self.is_real() && !divisor.may_be_zero() => (&self.real / divisor.real).into(),
            true => self.map(|part| part / &divisor.real),
            false => (self * divisor.conjugate()).over(&divisor.norm().into()),
        }
    }
}

operator!(ComplexBall, Add, add, |a, b| ComplexBall {
    real: &a.real + &b.real,
    imaginary: &a.imaginary + &b.imaginary
});
operator!(ComplexBall, Sub, sub, |a, b| ComplexBall {
    real: &a.real - &b.real,
    imaginary: &a.imaginary - &b.imaginary
});
operator!(ComplexBall, Mul, mul, ComplexBall::times);
operator!(ComplexBall, Div, div, ComplexBall::over);
