//! Complex numbers in doubles, each with a bound on its error.

use super::Integer;

#[derive(Clone, Copy)]
pub(crate) struct Approximation {
    real: f64,
    imaginary: f64,
    error: f64,
    /// The true value has no imaginary part.
    is_real: bool,
}

impl Approximation {
    /// Adds far more than the rounding of any one operation.
    fn new([real, imaginary]: [f64; 2], error: f64, is_real: bool) -> Self {
        Self { real, imaginary, error: error + 1e-12 * real.hypot(imaginary), is_real }
    }

    pub fn of(value: &Integer) -> Self {
        let magnitude = if value.is_zero() { 0.0 } else { value.log2().exp2() };
        Self::new([if value.is_negative() { -magnitude } else { magnitude }, 0.0], 0.0, true)
    }

    fn magnitude(self) -> f64 {
        self.real.hypot(self.imaginary)
    }

    /// Also after an overflow.
    pub fn may_be_zero(self) -> bool {
        !self.magnitude().is_normal() || self.error.is_nan() || self.magnitude() <= 4.0 * self.error
    }

    pub fn add(self, other: Self) -> Self {
        let parts = [self.real + other.real, self.imaginary + other.imaginary];
        Self::new(parts, self.error + other.error, self.is_real && other.is_real)
    }

    pub fn mul(self, other: Self) -> Self {
        let (a, b) = (self, other);
        let parts = [a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real];
        Self::new(parts, a.error * (b.magnitude() + b.error) + b.error * a.magnitude(), a.is_real && b.is_real)
    }

    pub fn div(self, divisor: Self) -> Option<Self> {
        let square = Some(divisor.magnitude().powi(2)).filter(|square| square.is_normal() && !divisor.may_be_zero())?;
        let parts = [divisor.real / square, -divisor.imaginary / square];
        Some(self.mul(Self::new(parts, 2.0 * divisor.error / square, divisor.is_real)))
    }

    /// The principal root, unless the value may be zero or may lie on either side of the negative axis.
    /// Of a negative number, only the square root is taken.
    pub fn root(self, degree: u32) -> Option<Self> {
        let is_near_the_cut = self.real < 0.0 && self.imaginary.abs() <= 4.0 * self.error;
        if self.may_be_zero() || is_near_the_cut && !(self.is_real && degree == 2) {
            return None;
        }
        let (length, angle) =
            (self.magnitude(), if is_near_the_cut { std::f64::consts::PI } else { self.imaginary.atan2(self.real) });
        let (root, (sine, cosine)) = (length.powf(1.0 / f64::from(degree)), (angle / f64::from(degree)).sin_cos());
        Some(Self::new([root * cosine, root * sine], 2.0 * root * self.error / length, self.is_real && self.real > 0.0))
    }
}
