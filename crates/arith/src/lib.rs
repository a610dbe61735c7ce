//! Numbers: integers, rationals, finite fields, the vector kernels under them, and matrices of them. With them comes
//! the handle that every long computation carries. It knows no polynomial in several variables, and no expression.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

mod arranging;
pub mod ball;
pub mod control;
mod field;
pub mod host;
mod integer;
pub mod linalg;
mod rational;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
#[cfg(test)]
mod tests;
mod theory;
mod transform;
pub mod vector;

pub use arranging::{Arrange, Arranged};

pub use field::modulus::Modulus;
pub use field::{BigModulus, BitPoly, BitResidues, Field, FiniteField, Multiplier, Rationals, Spelling};
pub use integer::{Integer, ibig, leading_digits, word_gcd};
pub use rational::Rational;
pub use rational::float::convergents;
pub use theory::combinatorics::{binomial, double_factorial, factorial, running_totals};
pub use theory::congruences::{chinese, divisors, kronecker};
pub use theory::factoring::{factor_integer, factor_word, remove_powers};
pub use theory::gaussian::{Gaussian, factor_gaussian};
pub use theory::units::Units;
pub use theory::{enumeration, primes, sequences};
pub use transform::convolution::{Division, MOST_PRIMES, Positions, convolution_cost, prime_count};
pub use transform::crt::{Crt, GrowingCrt};
pub use transform::fractions;
pub use transform::ntt::Ntt;
pub use transform::simplex::Simplex;
