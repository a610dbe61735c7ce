//! Numbers that carry their error: a middle and a radius, with exponents far beyond those of doubles.
//!
//! Each function encloses its true value at every point of its arguments. Where it cannot, as in a division by a ball
//! that holds zero, it gives a ball of infinite radius. It knows no expression.

mod complex;
mod constants;
mod decimal;
mod dyadic;
mod elementary;
mod float;
mod inverses;
pub mod linear;
mod magnitude;
mod measure;
mod real;
mod special;
#[cfg(test)]
mod tests;

pub use complex::ComplexBall;
pub use decimal::Decimal;
pub use dyadic::Dyadic;
pub use float::{BigFloat, Float, Format};
pub use magnitude::{Magnitude, power_of_two};
pub use measure::Measure;
pub use real::Ball;

/// No number is beyond two to this, so that exponents can be added without overflow.
pub const MOST_EXPONENT: i64 = 1 << 48;

/// Implements an operator for values and references alike.
macro_rules! operator {
    ($kind:ty, $trait:ident, $method:ident, $work:expr) => {
        impl<T: std::borrow::Borrow<$kind>> std::ops::$trait<T> for &$kind {
            type Output = $kind;
            fn $method(self, other: T) -> $kind {
                let work: fn(&$kind, &$kind) -> $kind = $work;
                work(self, other.borrow())
            }
        }

        impl<T: std::borrow::Borrow<$kind>> std::ops::$trait<T> for $kind {
            type Output = $kind;
            fn $method(self, other: T) -> $kind {
                (&self).$method(other)
            }
        }
    };
}
use operator;
