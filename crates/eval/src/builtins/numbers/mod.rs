//! Built-ins on numbers. None of them uses another.

pub(crate) mod congruences;
pub(crate) mod counting;
pub(crate) mod factorials;
pub(crate) mod floats;
pub(crate) mod galois;
pub(crate) mod galois_polynomials;
pub(crate) mod integers;
pub(crate) mod rounding;
pub(crate) mod sequences;
