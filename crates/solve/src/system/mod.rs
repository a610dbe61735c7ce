//! The solutions of polynomial systems: as certified numbers, as triangular components, or in a prime field.
//! It knows no formula for a root.

mod certify;
mod coincidence;
mod decompose;
mod finite;
mod numbers;
mod parametrize;
#[cfg(test)]
mod tests;

pub use decompose::components;
pub use finite::in_finite_field;
pub use numbers::{Constant, Numerical, Solution, Solutions};
