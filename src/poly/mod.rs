//! Polynomials: the stored form [`Poly`], and the working forms that kernels use.
//!
//! Variables are numbers, and 0 is the most main one.

mod dense;
mod flat;
mod grading;
pub(crate) mod interpolate;
mod modular;
mod recursive;
mod sweep;

pub(crate) use dense::Dense;
pub(crate) use flat::Flat;
pub(crate) use grading::{Graded, Grading};
pub(crate) use modular::{Composer, PolyRing, QuotientRing, Residues};
pub(crate) use recursive::Poly;
pub(crate) use sweep::Sweep;
