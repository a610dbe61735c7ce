//! Polynomials: the stored form [`Poly`], and the working forms that kernels use.
//!
//! Variables are numbers, and 0 is the most main one.

mod dense;
mod determinant;
mod flat;
mod graded;
mod grading;
pub(crate) mod interpolate;
mod modular;
mod over_field;
#[cfg(test)]
pub(crate) mod random;
mod recursive;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use dense::Dense;
pub(crate) use determinant::determinant;
pub(crate) use flat::Flat;
pub(crate) use graded::Graded;
pub(crate) use grading::Grading;
pub(crate) use modular::{Algebraic, Composer, Extension, PolyRing, QuotientRing, Residues};
pub(crate) use over_field::{Multi, MultiRing};
pub(crate) use recursive::Poly;
pub(crate) use sweep::Sweep;
