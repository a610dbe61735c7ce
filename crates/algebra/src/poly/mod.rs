//! Polynomials: the stored form [`Poly`], and the working forms that kernels use.
//!
//! Variables are numbers, and 0 is the most main one.

mod dense;
mod domain;
mod flat;
mod graded;
mod grading;
pub(crate) mod interpolate;
mod modular;

#[cfg(test)]
pub(crate) mod random;
mod recursive;
mod sweep;
#[cfg(test)]
mod tests;
mod yun;

pub(crate) use dense::Dense;
pub(crate) use domain::{
    Domain, Image, Images, Job, Needs, NumberField, Place, Quotient, Reader, Recovery, Spread, Tower,
};
pub(crate) use flat::Flat;
pub(crate) use graded::Graded;
pub(crate) use grading::Grading;
pub(crate) use modular::{Composer, PolyRing, QuotientRing, Residues};

pub(crate) use recursive::{Listed, Poly, Wide};
pub(crate) use sweep::Sweep;
pub(crate) use yun::{Differential, Parts};
