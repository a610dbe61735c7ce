//! Long sequences by way of their images: transforms modulo primes, and the way back. It knows no polynomial.

pub(crate) mod convolution;
pub(crate) mod crt;
pub mod fractions;
pub(crate) mod ntt;
pub(crate) mod simplex;
