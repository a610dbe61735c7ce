//! Determinants, resultants, and the solutions of equations.
//! It knows no expression, and takes its variables to be unrelated unless the domain relates them.

mod determinant;
mod echelon;
mod formulas;
mod fraction_free;
mod inverse;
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

pub use determinant::determinant;
pub use echelon::{Reduced, rank};
pub use formulas::{Formula, Formulas};
pub use inverse::{Solutions, adjugate, inverse, matrix_product, pseudoinverse, solve_square};
pub use ordering::sort_like_maxima;
pub use permanent::permanent;
pub use real_roots::RealRoot;
pub use resultant::{discriminant, eliminate_main, resultant};
pub use sparse::Sparse;
pub use systems::{Component, solve_system};
pub use triangular::{Decomposition, triangularize};
