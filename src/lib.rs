//! Factoring, greatest common divisors and square-free decomposition of polynomials over the integers.
//!
//! ```
//! use hensel::Poly;
//!
//! let poly: Poly = "2*x^4 - 2*y^4".parse()?;
//! let factorization = poly.factor()?;
//! assert_eq!(factorization.to_string(), "-2*(y-x)*(y+x)*(y^2+x^2)");
//! for (factor, multiplicity) in factorization.factors() {
//!     assert!(multiplicity == 1 && poly.div_exact(factor)?.is_some());
//! }
//! # Ok::<(), hensel::Error>(())
//! ```
//!
//! [`Options`] choose the method and set limits. An [`Interpreter`] runs the whole MACSYMA-like language.
//! The default feature `cli` builds the `hensel` program; without it, the crate is pure Rust.

#![deny(missing_docs)]

// Each layer uses only those before it.
mod control;

mod arith;

mod linalg;

mod poly;

mod lift;

mod gcd;

mod factor;

mod rational;

mod eliminate;

mod syntax;

mod expr;

mod display;

mod eval;

mod api;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{
    CancelToken, Error, ErrorKind, Factorization, Integer, Interpreter, Method, Options, Poly, Record, Term,
};
