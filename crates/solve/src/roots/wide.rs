//! Complex doubles with an exponent of their own.

use std::ops::{Add, Div, Mul, Neg, Sub};

use hensel_arith::ball::{Ball, ComplexBall, Dyadic, Magnitude, power_of_two};

/// The parts times `2^exponent`. The larger part is near 1, unless both are zero or one is not finite.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    parts: [f64; 2],
    exponent: i64,
}

impl Wide {
    pub const ZERO: Self = Self { parts: [0.0; 2], exponent: i64::MIN / 8 };
    pub const ONE: Self = Self { parts: [1.0, 0.0], exponent: 0 };

    #[inline]
    pub fn new(parts: [f64; 2], exponent: i64) -> Self {
        match ((parts[0].abs() + parts[1].abs()).to_bits() >> 52 & 0x7ff) as i64 {
            0 => Self::ZERO,
            2046.. => Self { parts: [f64::NAN; 2], exponent: 0 },
            biased => {
                Self { parts: parts.map(|part| part * power_of_two(1023 - biased)), exponent: exponent + biased - 1023 }
            }
        }
    }

    /// The number whose size has this logarithm, at this share of a full turn.
    pub fn polar(size: f64, turn: f64) -> Self {
        let ((sine, cosine), length) = ((turn * std::f64::consts::TAU).sin_cos(), (size - size.floor()).exp2());
        Self::new([length * cosine, length * sine], size.floor() as i64)
    }

    /// The middle of a ball.
    pub fn of(ball: &ComplexBall) -> Self {
        let (parts, exponent) = ball.in_doubles();
        Self::new(parts, exponent)
    }

    pub fn to_point(self) -> ComplexBall {
        let [real, imaginary] = self.parts.map(|part| Ball::exact(Dyadic::from_float(part).scaled(self.exponent)));
        ComplexBall { real, imaginary }
    }

    /// The parts over `2^exponent`.
    pub fn over(self, exponent: i64) -> [f64; 2] {
        self.parts.map(|part| part * power_of_two(self.exponent - exponent))
    }

    pub fn is_finite(self) -> bool {
        self.parts[0].is_finite()
    }

    #[inline]
    pub fn size(self) -> Magnitude {
        Magnitude::new((self.parts[0] * self.parts[0] + self.parts[1] * self.parts[1]).sqrt(), self.exponent)
    }

    #[inline]
    pub fn reciprocal(self) -> Self {
        let [x, y] = self.parts;
        let scale = 1.0 / (x * x + y * y);
        Self::new([x * scale, -y * scale], -self.exponent)
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (self.over(exponent), other.over(exponent));
        Self::new([a[0] + b[0], a[1] + b[1]], exponent)
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self { parts: self.parts.map(|part| -part), ..self }
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.parts, other.parts);
        Self::new([a * c - b * d, a * d + b * c], self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.reciprocal())
    }
}
