//! Polynomial algebra: products, gcds, factors, quotients and elimination, over every domain. It knows no expression
//! and no name of a variable. A folder uses only those before it: `poly`, `lift`, `gcd`, `factor`, `rational`, `eliminate`,
//! `waves`.
//!
//! It is one crate because its generic code is compiled wherever it is used.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

pub mod eliminate;
pub mod factor;
pub mod gcd;
mod lift;
pub mod poly;
pub mod rational;
pub mod waves;

/// The inner parts that the tests try alone.
#[cfg(feature = "testing")]
pub mod internals {
    pub use crate::eliminate::determinant::of_polynomials as determinant_of_polynomials;
    pub use crate::eliminate::fraction_free::{Budget, Elimination};
    pub use crate::eliminate::lanes::Cramer;
    pub use crate::eliminate::minors::Minors;
    pub use crate::eliminate::resultant::of_polynomials as resultant_of_polynomials;
    pub use crate::factor::eez::images::{Image, Images};
    pub use crate::factor::eez::leading::Leading;
    pub use crate::factor::lacunary::split as split_lacunary;

    pub use crate::factor::eez::predetermine::Prediction;
    pub use crate::factor::kronecker::factor as factor_by_kronecker;
    pub use crate::factor::polygon::is_irreducible as polygon_proves_irreducible;
    pub use crate::lift::correction::{Corrector, PrimePower};
    pub use crate::lift::quadratic::Pair;
    pub use crate::lift::total_degree::lift_by_total_degree;
    pub use crate::lift::univariate::FactorTree;

    pub use crate::poly::flat::cell::{Fixed, Triple};
    pub use crate::poly::flat::divide::Job;
    pub use crate::poly::flat::packing::Packing;

    pub use crate::poly::modular::quotient::Composer;
}
