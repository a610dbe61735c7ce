//! Built-ins on polynomials and their quotients. None of them uses another.

pub(crate) mod coefficients;
pub(crate) mod division;
pub(crate) mod divisors;
pub(crate) mod factoring;
pub(crate) mod learning;
pub(crate) mod radicals;
pub(crate) mod regrouping;
pub(crate) mod simplifying;
pub(crate) mod substituting;
mod unexpanded;
pub(crate) mod watching;
