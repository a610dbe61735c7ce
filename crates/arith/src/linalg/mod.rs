//! Linear algebra over fields and over the integers, and lattice reduction.

mod characteristic;
mod dixon;
mod echelon;
mod integers;
mod lll;
mod recurrence;
mod reduction;
mod vandermonde;

pub(crate) use characteristic::characteristic_polynomial;
pub(crate) use echelon::{Echelon, equal_columns};
pub(crate) use integers::{determinant_of_integers, length_bits, solve_integers};
pub(crate) use lll::{Congruence, Lattice, Rounding, finish_reduction, reduce_large};
pub(crate) use recurrence::Recurrence;
pub(crate) use reduction::{Matrix, is_odd_permutation};
pub(crate) use vandermonde::{solve_vandermonde, vanishing_at};
