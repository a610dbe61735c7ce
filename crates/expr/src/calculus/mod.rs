//! Derivatives, series, integrals and sums of expressions. The work on their rational parts is left to `hensel_algebra`.

mod branches;
pub(crate) mod derivative;
pub(crate) mod expander;
mod expansion;
pub(crate) mod hypergeometric;
pub(crate) mod integral;
pub(crate) mod standing;
pub(crate) mod summation;
pub(crate) mod taylor;
