//! Determinants, inverses, resultants and roots.

mod determinant;
mod quadratic;
mod resultant;
#[cfg(test)]
mod tests;

pub(crate) use determinant::{determinant, invert_numbers};
pub(crate) use quadratic::Quadratic;
pub(crate) use resultant::{discriminant, resultant};
