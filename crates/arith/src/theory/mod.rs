//! Number theory on single integers: primes, factors, congruences and counting. It knows no polynomial.

pub(crate) mod combinatorics;
pub(crate) mod congruences;
pub(crate) mod elliptic;
pub mod enumeration;
pub(crate) mod factoring;
pub(crate) mod gaussian;
pub mod primes;
pub mod sequences;
pub(crate) mod units;
