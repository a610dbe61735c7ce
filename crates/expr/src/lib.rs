//! Expressions: reading, simplifying and showing them, and the way to and from polynomials. It knows no interpreter:
//! no name has a value here, and no file is read.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

mod assume;
mod calculus;
pub mod display;
mod equations;
mod functions;
mod matrix;
mod numeric;
pub mod plot;
mod ring;
mod simplify;
pub mod syntax;

mod tree;

pub use assume::context::{Context, Dependency, FEATURES, Feature};
pub use assume::facts::Fact;
pub use assume::signs::Signs;
pub use calculus::taylor::Range;
pub use equations::ideals::System;
pub use equations::numerical::Univariate;
pub use equations::replacing::Values;
pub use equations::{Caller, Roots, Solver};
#[cfg(feature = "testing")]
pub use functions::table::Function;
pub use hensel_solve::roots::bracket::Bracket;
pub use matrix::linear_terms::{LinearTerms, Unknowns};
pub use matrix::{Rows, filled, identity, rows_and_columns, transposed, width};
pub use ring::Ring;
pub use ring::relations::Relation;
pub use simplify::{Algebra, Notes};
pub(crate) use tree::Look;
pub use tree::operands::Operands;
pub use tree::polynomial::{Layout, Polynomial};
pub use tree::{Expr, Form, Name, Place};
