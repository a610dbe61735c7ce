//! Linear algebra over fields and over the integers, and lattice reduction.
//! It knows no matrix of polynomials.

mod characteristic;
mod dixon;
mod echelon;
mod integers;
mod lll;
mod recurrence;
mod reduction;
#[cfg(test)]
mod tests;
mod vandermonde;

pub use characteristic::characteristic_polynomial;
pub use echelon::{Echelon, equal_columns};
pub use integers::{determinant_of_integers, length_bits, solve_integers};
pub use lll::{Congruence, Lattice, Rounding, finish_reduction, reduce_large};
pub use recurrence::Recurrence;
pub use reduction::{Matrix, is_odd_permutation};
pub use vandermonde::{solve_vandermonde, vanishing_at};
