//! Built-ins on matrices and vectors. None of them uses another.

pub(crate) mod building;
pub(crate) mod derived;
pub(crate) mod eigenvalues;
pub(crate) mod elimination;
pub(crate) mod vectors;
