//! Complex numbers in fixed point, each part with a proven bound on its error.
//! It knows no expression.

use std::cmp::Ordering;

use crate::{Integer, Rational};

/// The true value is within `radius` of `middle`, both in units of the last place.
#[derive(Clone, Default)]
struct Interval {
    middle: Integer,
    radius: Integer,
}

#[derive(Clone)]
pub struct Approximation {
    real: Interval,
    imaginary: Interval,
    /// The bits after the point.
    precision: usize,
}

impl Interval {
    fn exact(middle: Integer) -> Self {
        Self { middle, radius: Integer::ZERO }
    }

    fn is_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    fn magnitude(&self) -> Integer {
        self.middle.abs() + &self.radius
    }

    fn sign(&self) -> Option<Ordering> {
        (self.is_zero() || self.middle.abs() > self.radius).then(|| self.middle.cmp(&Integer::ZERO))
    }

    fn neg(&self) -> Self {
        Self { middle: -&self.middle, radius: self.radius.clone() }
    }

    fn add(&self, other: &Self) -> Self {
        Self { middle: &self.middle + &other.middle, radius: &self.radius + &other.radius }
    }

    fn mul(&self, other: &Self, precision: usize) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::default();
        }
        let error = &self.radius * other.magnitude() + &other.radius * self.middle.abs();
        Self { middle: &(&self.middle * &other.middle) >> precision, radius: (&error >> precision) + Integer::from(2) }
    }

    fn div(&self, divisor: &Self, precision: usize) -> Option<Self> {
        let least = Some(divisor.middle.abs() - &divisor.radius).filter(|least| *least > Integer::ZERO)?;
        if self.is_zero() {
            return Some(Self::default());
        }
        let middle = (self.middle.clone() << precision) / &divisor.middle;
        let error = (self.radius.clone() << precision) + (middle.abs() + Integer::ONE) * &divisor.radius;
        Some(Self { middle, radius: error / least + Integer::from(2) })
    }
}

impl Approximation {
    pub fn of(value: &Rational, precision: usize) -> Self {
        let (middle, rest) = (value.numerator().clone() << precision).div_rem(value.denominator());
        let real = Interval { middle, radius: u32::from(!rest.is_zero()).into() };
        Self { real, imaginary: Interval::default(), precision }
    }

    fn with(&self, real: Interval, imaginary: Interval) -> Self {
        Self { real, imaginary, precision: self.precision }
    }

    fn constant(&self, value: impl Into<Rational>) -> Self {
        Self::of(&value.into(), self.precision)
    }

    /// The signs of the real and the imaginary part, as far as they are certain.
    pub fn signs(&self) -> [Option<Ordering>; 2] {
        [self.real.sign(), self.imaginary.sign()]
    }

    pub fn may_be_zero(&self) -> bool {
        self.signs().iter().all(|sign| sign.is_none_or(Ordering::is_eq))
    }

    /// An integer that is less than 1 away from the real part, if the precision tells one.
    pub fn near_integer(&self) -> Option<Integer> {
        let half = (Integer::ONE << (self.precision - 1)).with_sign_of(&self.real.middle);
        (self.real.radius.bits() + 2 < self.precision).then(|| &(&self.real.middle + half) >> self.precision)
    }

    /// For a value whose parts are known to be zero if they are below `2^-bits`.
    pub fn snapped(&self, bits: usize) -> Self {
        let is_tiny = |part: &Interval| part.magnitude().bits().saturating_add(bits) < self.precision;
        let snap = |part: &Interval| if is_tiny(part) { Interval::default() } else { part.clone() };
        self.with(snap(&self.real), snap(&self.imaginary))
    }

    pub fn neg(&self) -> Self {
        self.with(self.real.neg(), self.imaginary.neg())
    }

    pub fn add(&self, other: &Self) -> Self {
        self.with(self.real.add(&other.real), self.imaginary.add(&other.imaginary))
    }

    pub fn mul(&self, other: &Self) -> Self {
        let product = |a: &Interval, b: &Interval| a.mul(b, self.precision);
        self.with(
            product(&self.real, &other.real).add(&product(&self.imaginary, &other.imaginary).neg()),
            product(&self.real, &other.imaginary).add(&product(&self.imaginary, &other.real)),
        )
    }

    /// Nothing if the divisor may be zero.
    pub fn div(&self, divisor: &Self) -> Option<Self> {
        if !divisor.imaginary.is_zero() {
            let conjugate = self.with(divisor.real.clone(), divisor.imaginary.neg());
            return self.mul(&conjugate).div(&self.with(divisor.mul(&conjugate).real, Interval::default()));
        }
        let [real, imaginary] = [&self.real, &self.imaginary].map(|part| part.div(&divisor.real, self.precision));
        Some(self.with(real?, imaginary?))
    }

    pub fn pow(&self, exponent: usize) -> Self {
        let Some(top) = exponent.checked_ilog2() else { return self.constant(1) };
        (0..top).rev().fold(self.clone(), |power, bit| {
            let square = power.mul(&power);
            if exponent >> bit & 1 == 1 { square.mul(self) } else { square }
        })
    }

    /// The principal root, but the real one for a negative number and an odd degree.
    /// Nothing if the value may be zero, or may lie on either side of the negative axis.
    pub fn root(&self, degree: u32) -> Option<Self> {
        use Ordering::{Equal, Greater, Less};
        match self.signs() {
            [Some(Equal), Some(Equal)] => Some(self.clone()),
            [Some(Less), Some(Equal)] if degree % 2 == 1 => Some(self.neg().root(degree)?.neg()),
            [Some(Less), Some(Equal)] if degree == 2 => Some(self.with(Interval::default(), self.neg().root(2)?.real)),
            [Some(Greater), _] | [_, Some(Less | Greater)] | [Some(Less), Some(Equal)] => self.principal_root(degree),
            _ => None,
        }
    }

    fn middle(&self) -> Self {
        self.with(Interval::exact(self.real.middle.clone()), Interval::exact(self.imaginary.middle.clone()))
    }

    /// The principal root of the middle, as doubles give it.
    fn guess_at_root(&self, degree: u32) -> Self {
        let shift = self.real.middle.bits().max(self.imaginary.middle.bits()).saturating_sub(60);
        let [x, y] = [&self.real, &self.imaginary].map(|part| (&part.middle >> shift).wrapped() as f64);
        let precision = self.precision as f64;
        let size = (x.hypot(y).log2() + shift as f64 - precision) / f64::from(degree) + precision;
        let (shift, (sine, cosine)) = ((size - 60.0).max(0.0).floor(), (y.atan2(x) / f64::from(degree)).sin_cos());
        let part =
            |share: f64| Interval::exact(Integer::from((share * (size - shift).exp2()) as i64) << shift as usize);
        self.with(part(cosine), part(sine))
    }

    /// If the value is `guess^degree * (1 + e)` for a small `e`, its root is within `|e|` times the guess of the guess.
    fn principal_root(&self, degree: u32) -> Option<Self> {
        let excess = |value: &Self, guess: &Self| Some(value.div(&guess.pow(degree as usize))?.add(&self.constant(-1)));
        let (middle, mut guess) = (self.middle(), self.guess_at_root(degree));
        for _ in 0..(self.precision / 8).max(2).ilog2() {
            guess = guess.add(&guess.mul(&excess(&middle, &guess)?).div(&self.constant(degree))?).middle();
        }
        let length = |value: &Self| value.real.magnitude() + value.imaginary.magnitude();
        let excess = Some(length(&excess(self, &guess)?)).filter(|excess| excess.bits() + 2 < self.precision)?;
        let radius = (&(excess * length(&guess)) >> self.precision) + Integer::from(2);
        let is_real = self.imaginary.is_zero() && !self.real.middle.is_negative();
        let widened = |part: &Interval| Interval { middle: part.middle.clone(), radius: radius.clone() };
        Some(self.with(widened(&guess.real), if is_real { Interval::default() } else { widened(&guess.imaginary) }))
    }
}
