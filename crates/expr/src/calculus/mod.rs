//! Derivatives, series, limits, integrals, transforms and sums of expressions. The work on their rational parts is left to `hensel_algebra`.

mod branches;
mod definite;
pub(crate) mod derivative;
pub(crate) mod expander;
mod expansion;
mod growth;
pub(crate) mod hypergeometric;
pub(crate) mod integral;
mod limit;
mod logarithms;
mod modes;
pub(crate) mod root_sums;
pub(crate) mod standing;
pub(crate) mod summation;
pub(crate) mod taylor;
mod transforms;
