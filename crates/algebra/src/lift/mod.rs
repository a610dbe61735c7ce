//! Hensel lifting: from a factorization modulo an ideal to one modulo its powers.

mod bivariate;
mod correction;
mod differentiation;
mod digits;
mod quadratic;

mod total_degree;
mod univariate;
mod variable;

pub(crate) use bivariate::{BivariateLift, Frame, PowerOfZ};
pub(crate) use correction::{Corrector, PrimePower};
pub(crate) use quadratic::Pair;

pub(crate) use total_degree::{by_total_degree, lift_by_total_degree, points_with_zeros};
pub(crate) use univariate::FactorTree;
pub(crate) use variable::{Lifted, VariableLift, truncate};
