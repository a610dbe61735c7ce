//! Linear algebra modulo a prime, and lattice reduction.

mod echelon;
mod lll;
mod recurrence;
mod vandermonde;

pub(crate) use echelon::{Echelon, equal_columns};
pub(crate) use lll::{Lattice, reduce_large};
pub(crate) use recurrence::Recurrence;
pub(crate) use vandermonde::{solve_vandermonde, vanishing_at};
