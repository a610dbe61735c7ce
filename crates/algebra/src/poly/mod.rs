//! Polynomials: the stored form [`RecursivePoly`], and the working forms that kernels use.
//! It knows no gcd or factor in several variables.
//!
//! Variables are numbers, and 0 is the most main one.

mod dense;
pub(crate) mod domain;
pub(crate) mod flat;
mod graded;
mod grading;
pub mod interpolate;
pub(crate) mod modular;

mod recursive;
mod sweep;

mod yun;

pub use dense::Dense;
pub use domain::{Domain, Folded, GaloisField, Job, NumberField, Place, Reader, Tower};
pub(crate) use domain::{Image, Images, Needs, RationalPoly, Recovery, Spread};
pub use flat::Flat;
pub(crate) use graded::Graded;
pub(crate) use grading::Grading;
pub(crate) use modular::Composer;
pub use modular::{PolyRing, QuotientRing, Residues};
pub use recursive::{Listed, RecursivePoly, Wide};
pub(crate) use sweep::Sweep;
pub(crate) use yun::Differential;
pub use yun::Parts;
