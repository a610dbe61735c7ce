//! Built-ins of the calculus, and the mathematical functions. None of them uses another.

pub(crate) mod derivatives;
pub(crate) mod elementary;
pub(crate) mod integrals;
pub(crate) mod series;
pub(crate) mod special;
pub(crate) mod summing;
pub(crate) mod transforms;
pub(crate) mod trigonometry;
