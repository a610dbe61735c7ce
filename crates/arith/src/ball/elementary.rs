//! The exponential, the logarithm, and the circular and hyperbolic functions.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::f64::consts::LN_2;

use super::{Ball, ComplexBall, Dyadic, MOST_EXPONENT, Magnitude};
use crate::control::limits;
use crate::{Integer, Rational};

/// The logarithm and the arc tangent correct a guess with this share of the bits.
const GUESSED_SHARE: usize = 8;

impl Ball {
    /// `cosh(x) - 1` or `cos(x) - 1`, from the series at `x` halved many times.
    fn cosine_less_one(&self, is_hyperbolic: bool) -> Self {
        let size = self.greatest().bits();
        let halvings = (size + (0.8 * (self.precision() as f64).cbrt()) as i64).max(0);
        let square = self.at(self.precision() + 16 + 2 * halvings as usize).scaled(-halvings).square();
        let small = if is_hyperbolic { square } else { square.neg() }.even_series();
        (0..halvings).fold(small, |value, _| (value.square() + value.scaled(1)).scaled(1))
    }

    /// The sum of `y^k / (2k)!` from `k = 1`, for a `y` below 1. A few powers are kept, and most terms then cost only a
    /// sum and a division by a word (Smith 1989).
    fn even_series(&self) -> Self {
        let (precision, size) = (self.precision(), self.greatest());
        let divisor = |k: usize| (2 * k + 3) * (2 * k + 4);
        // How far each term is below the first.
        let mut falls = vec![Magnitude::ONE];
        while falls[falls.len() - 1].bits() > -(precision as i64) {
            falls.push(falls[falls.len() - 1] * size / (divisor(falls.len() - 1) as f64).into());
        }
        let (terms, rest) = (falls.len() - 1, falls[falls.len() - 1].scaled(1));
        let stride = (terms / 2).isqrt().max(1);
        let mut powers = vec![Self::exact(1), self.clone()];
        for exponent in 2..=stride {
            powers.push(&powers[exponent / 2] * &powers[exponent.div_ceil(2)]);
        }
        // The sum from term `k` on is over `scale`, so that several divisions are one.
        let (mut sum, mut scale) = (Self::ZERO, 1u64);
        for k in (0..terms).rev() {
            let needed = (precision as i64 + falls[k - k % stride].bits()).max(32) as usize;
            if k % stride == stride - 1 {
                sum = sum.at(needed) * powers[stride].at(needed);
            }
            if scale.checked_mul(divisor(k) as u64).is_none() {
                (sum, scale) = (sum / Self::exact(scale), 1);
            }
            scale *= divisor(k) as u64;
            sum = sum + powers[k % stride].at(needed) * Self::exact(scale);
        }
        (sum / Self::exact(scale)).widened(rest) * self.scaled(-1)
    }

    /// The sum of `t^(2k+1) / (2k+1)`, perhaps with alternating signs, for a small `t`.
    fn odd_series(&self, alternates: bool) -> Self {
        let size = self.greatest();
        if size.bits() > -1 {
            return Self::UNKNOWN.at(self.precision());
        }
        let terms = (self.precision() as i64 / (-2 * size.bits()) + 1) as usize;
        let square = if alternates { self.square().neg() } else { self.square() };
        let share = |k: usize| Self::exact(1).at(self.precision()) / Self::exact(2 * k + 1);
        let sum = (0..terms - 1).rev().fold(share(terms - 1), |sum, k| sum * &square + share(k));
        sum.widened(size.pow(2.0 * terms as f64).scaled(1)) * self
    }

    /// The hyperbolic sine and cosine.
    pub fn sinh_cosh(&self) -> [Self; 2] {
        let precision = self.precision();
        if self.greatest() > (MOST_EXPONENT as f64).into() {
            return [(); 2].map(|()| Self::UNKNOWN.at(precision));
        }
        let excess = self.centre().cosine_less_one(true);
        let sine = (excess.square() + excess.scaled(1)).sqrt();
        let values = [if self.middle().sign().is_lt() { sine.neg() } else { sine }, excess + Self::exact(1)];
        let slope = values[1].greatest() * Magnitude::exp2(self.radius().to_float() / LN_2);
        values.map(|value| value.widened(slope * self.radius()).at(precision))
    }

    pub fn exp(&self) -> Self {
        let precision = self.precision();
        if self.sign() == Some(Less) && self.least() > (0.5 * MOST_EXPONENT as f64).into() {
            return Self::ZERO.at(precision).widened(Magnitude::power_of_two(-MOST_EXPONENT / 2));
        }
        let [sine, cosine] = self.abs().at(precision + 8).sinh_cosh();
        if self.middle().sign().is_lt() { Self::exact(1) / (sine + cosine) } else { sine + cosine }.at(precision)
    }

    pub fn sin_cos(&self) -> [Self; 2] {
        let (precision, size) = (self.precision(), self.greatest().bits());
        if self.radius() >= Magnitude::ONE || size > limits::INTEGER_BITS.most as i64 {
            let any = if self.is_finite() { Self::ZERO.widened(Magnitude::ONE) } else { Self::UNKNOWN };
            return [(); 2].map(|()| any.at(precision));
        }
        // Below 2, the sine has the sign of the angle, and is not near its next zero.
        let (quarters, angle) = match size {
            ..=1 => (Integer::ZERO, self.clone()),
            _ => {
                let quarter = Self::pi(precision + size as usize + 16).scaled(-1);
                let quarters = (self / &quarter).middle().nearest_integer();
                (quarters.clone(), (self - quarter * Self::exact(quarters)).at(precision + 8))
            }
        };
        let excess = angle.centre().cosine_less_one(false);
        let sine = (excess.square() + excess.scaled(1)).sqrt();
        let values = [if angle.middle().sign().is_lt() { sine.neg() } else { sine }, excess + Self::exact(1)];
        turned_by(&quarters, values.map(|value| value.widened(angle.radius()).at(precision)))
    }

    /// Of its positive numbers.
    pub fn log(&self) -> Self {
        let precision = self.precision();
        if self.sign() != Some(Greater) {
            return Self::UNKNOWN.at(precision);
        }
        if self.radius().is_zero() && self.middle().clone().trimmed().mantissa.is_one() && self.middle().top() != 1 {
            return Self::log_two(precision) * Self::exact(self.middle().top() - 1);
        }
        let nearness = -(self - Self::exact(1)).greatest().bits();
        let guess = match precision / GUESSED_SHARE {
            share if nearness > share.max(16) as i64 => Self::ZERO,
            ..64 => Self::exact(Dyadic::from_float(self.greatest().log2() * LN_2)),
            share => self.centre().at(share + 16).log().centre(),
        };
        let working = precision + 16 + if guess.is_zero() { 0 } else { nearness.max(0) as usize };
        let power = guess.at(working).exp();
        (guess + ((self - &power) / (self + power)).odd_series(false).scaled(1)).at(precision)
    }

    pub fn atan(&self) -> Self {
        let (precision, size) = (self.precision(), self.greatest().bits());
        if !self.is_finite() || self.is_zero() {
            return self.clone();
        }
        let guess = match precision / GUESSED_SHARE {
            share if -size > share.max(16) as i64 => Self::ZERO,
            ..64 => Self::exact(Dyadic::from_float(self.middle().to_float().atan())),
            share => self.centre().at(share + 16).atan().centre(),
        };
        let [sine, cosine] = guess.at(precision + 16).sin_cos();
        (guess + ((self * &cosine - &sine) / (self * sine + cosine)).odd_series(true)).at(precision)
    }
}

/// The sine and the cosine, some quarters of a turn on.
fn turned_by(quarters: &Integer, [sine, cosine]: [Ball; 2]) -> [Ball; 2] {
    match quarters.wrapped() & 3 {
        0 => [sine, cosine],
        1 => [cosine, sine.neg()],
        2 => [sine.neg(), cosine.neg()],
        _ => [cosine.neg(), sine],
    }
}

impl ComplexBall {
    /// The number of length 1 whose angle is this many times `%pi`.
    pub fn half_turns(count: &Rational, precision: usize) -> Self {
        let quarters = (&(count + count) + &Rational::new(1.into(), 2.into())).floor();
        let rest = count - &Rational::new(quarters.clone(), 2.into());
        // At the precision that proves a zero, a root is far cheaper than a sine.
        let values = match rest.denominator().to_u64().filter(|&degree| degree < 1 << 16) {
            _ if rest.is_zero() => [0, 1].map(|part| Ball::exact(part).at(precision)),
            Some(degree) if precision > 1000 => {
                let root = Self::exact(1).turned().at(precision + 32).root(degree as u32);
                let Self { real, imaginary } = root.pow(&(rest.numerator() + rest.numerator())).at(precision);
                [imaginary, real]
            }
            _ => (Ball::pi(precision) * Ball::of(&rest, precision)).sin_cos(),
        };

        let [imaginary, real] = turned_by(&quarters, values);
        Self { real, imaginary }
    }

    pub fn exp(&self) -> Self {
        let Self { real, imaginary } = self.at(self.precision());
        let (length, [sine, cosine]) = (real.exp(), imaginary.sin_cos());
        Self { real: &length * cosine, imaginary: length * sine }
    }

    /// Above `-%pi`, and at most `%pi`.
    pub fn angle(&self) -> Ball {
        let precision = self.precision();
        let Self { real, imaginary } = self.at(precision);
        let quarters = |side| Ball::pi(precision).scaled(-1) * Ball::exact(side as i32);
        match [real.sign(), imaginary.sign()] {
            [Some(Greater), _] => (imaginary / real).atan(),
            [Some(Less), Some(Equal)] => Ball::pi(precision),
            [_, Some(side @ (Less | Greater))] => quarters(side) - (real / imaginary).atan(),
            [Some(Less), None] => Ball::ZERO.at(precision).widened(4.0.into()),
            _ => Ball::UNKNOWN.at(precision),
        }
    }

    pub fn log(&self) -> Self {
        let number = self.at(self.precision());
        let real = match number.is_real() || number.real.is_zero() {
            true => number.abs().log(),
            false => (number.real.square() + number.imaginary.square()).log().scaled(-1),
        };
        Self { real, imaginary: number.angle() }
    }

    /// The sine and the cosine of the real part, and the hyperbolic ones of the imaginary part.
    fn waves(&self) -> [[Ball; 2]; 2] {
        let Self { real, imaginary } = self.at(self.precision());
        [real.sin_cos(), imaginary.sinh_cosh()]
    }

    pub fn sin(&self) -> Self {
        let [[sine, cosine], [sinh, cosh]] = self.waves();
        Self { real: sine * cosh, imaginary: cosine * sinh }
    }

    pub fn cos(&self) -> Self {
        let [[sine, cosine], [sinh, cosh]] = self.waves();
        Self { real: cosine * cosh, imaginary: (sine * sinh).neg() }
    }

    pub fn tan(&self) -> Self {
        if self.imaginary.least() > (0.25 * MOST_EXPONENT as f64).into() {
            let (side, rest) = (self.imaginary.middle().sign() as i32, Magnitude::power_of_two(-MOST_EXPONENT / 2));
            return Self::exact(side).at(self.precision()).widened(rest, self.real.is_zero()).turned();
        }
        let [[sine, cosine], [sinh, cosh]] = self.waves();
        Self { real: sine * &cosine, imaginary: &sinh * cosh } / Self::from(cosine.square() + sinh.square())
    }

    pub fn sinh(&self) -> Self {
        self.turned().sin().turned_back()
    }

    pub fn cosh(&self) -> Self {
        self.turned().cos()
    }

    pub fn tanh(&self) -> Self {
        self.turned().tan().turned_back()
    }
}
