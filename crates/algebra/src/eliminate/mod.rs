//! Determinants, resultants, and the solutions of equations.

mod determinant;
mod echelon;
mod formulas;
mod fraction_free;
mod lanes;
mod minors;
mod ordering;
mod pencil;
mod permanent;
mod real_roots;
mod resultant;
mod sparse;
mod square;
mod systems;
#[cfg(test)]
mod tests;
mod triangular;

pub(crate) use determinant::determinant;
pub(crate) use echelon::{Reduced, rank};
pub(crate) use formulas::{Formula, Formulas};
pub(crate) use ordering::sort_like_maxima;
pub(crate) use permanent::permanent;
pub(crate) use real_roots::RealRoot;
pub(crate) use resultant::{discriminant, resultant};
pub(crate) use sparse::Sparse;
pub(crate) use systems::{Component, solve_system};
pub(crate) use triangular::{Decomposition, triangularize};
