//! Numbers: integers, rationals, residues, and the vector kernels under them.

mod approximation;
mod combinatorics;
mod congruences;
mod convolution;
mod crt;
mod elliptic;
pub(crate) mod enumeration;
mod field;
mod float;
mod gaussian;
mod integer;
mod integer_factor;
mod modulus;
mod ntt;
pub(crate) mod primes;
mod rational;
pub(crate) mod sequences;
mod simplex;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod vector;

pub(crate) use approximation::Approximation;
pub(crate) use combinatorics::{binomial, double_factorial, factorial, running_totals};
pub(crate) use congruences::{Units, chinese, divisors, kronecker};
pub(crate) use convolution::{Division, Positions, convolution_cost, prime_count};
pub(crate) use crt::{Crt, GrowingCrt};
pub(crate) use field::{BigModulus, Field, FiniteField, Multiplier, PrimeField, Rationals, in_field};
pub(crate) use float::convergents;
pub(crate) use gaussian::{Gaussian, factor_gaussian};
pub use integer::ibig;
pub(crate) use integer::{Integer, leading_digits, word_gcd};
pub(crate) use integer_factor::{factor_integer, factor_word, remove_powers};
pub(crate) use modulus::Modulus;
pub(crate) use ntt::Ntt;
pub(crate) use rational::Rational;
pub(crate) use simplex::Simplex;
