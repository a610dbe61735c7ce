//! Hensel lifting: from a factorization modulo an ideal to one modulo its powers.
//! It knows neither who asks, nor whether the lifted factors are true ones.

mod bivariate;
pub(crate) mod correction;
mod differentiation;
mod digits;
pub(crate) mod quadratic;

pub(crate) mod total_degree;
pub(crate) mod univariate;
mod variable;

pub(crate) use bivariate::{BivariateLift, Frame, PowerOfZ};
pub(crate) use correction::{Corrector, PrimePower};
pub use quadratic::Pair;
pub(crate) use total_degree::{by_total_degree, lift_by_total_degree, points_with_zeros};
pub(crate) use univariate::FactorTree;
pub use variable::truncate;
pub(crate) use variable::{Lifted, VariableLift};
