//! Determinants, resultants, and the solutions of equations.
//! It knows no expression, and takes its variables to be unrelated unless the domain relates them.

pub(crate) mod determinant;
mod echelon;
mod factored;
mod formulas;
pub(crate) mod fraction_free;
mod inverse;
pub(crate) mod lanes;
mod logarithms;
pub(crate) mod minors;
mod ordering;
mod pencil;
mod permanent;

pub(crate) mod resultant;
mod sparse;
mod square;
mod systems;

mod triangular;

pub use determinant::determinant;
pub use echelon::{Reduced, rank};
pub use factored::{Part, determinant_in_parts, discriminant_in_parts, resultant_in_parts};
pub use formulas::{Formula, Formulas};
pub use inverse::{Solutions, adjugate, inverse, matrix_product, pseudoinverse, solve_square};
pub use logarithms::{Logarithms, arctangents, shared_logarithms};
pub use ordering::sort_like_maxima;
pub use permanent::permanent;

pub use resultant::{discriminant, eliminate_main, resultant};
pub use sparse::Sparse;
pub use systems::{Component, Confirm, Guide, solve_system, split_lex_basis, without_covered};
pub use triangular::{Decomposition, triangularize};
