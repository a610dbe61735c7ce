//! Hensel lifting: from a factorization modulo an ideal to one modulo its powers.

mod bivariate;
mod correction;
mod digits;
mod univariate;
mod variable;

pub(crate) use bivariate::{BivariateLift, Frame, PowerOfZ};
pub(crate) use correction::{Corrector, PrimePower};
pub(crate) use univariate::FactorTree;
pub(crate) use variable::{Lifted, VariableLift, truncate};
