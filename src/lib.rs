//! Polynomial algebra in many variables: factors, greatest common divisors, rational functions, resultants,
//! determinants, linear systems and Gröbner bases, over the integers, the rationals, prime fields and number fields;
//! and the roots of polynomials and of systems, with every digit right.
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
//! A [`Domain`] makes [`Polynomial`]s, and [`RationalFunction`]s and a [`Matrix`] are made of those. [`Options`] choose
//! the method and set limits. An [`Interpreter`] runs the whole MACSYMA-like language.
//!
//! The default feature `cli` builds the `hensel` program; without it, the crate is pure Rust. The feature `serde`
//! makes numbers, domains, polynomials, quotients and matrices serialisable.

#![deny(missing_docs)]

mod api;

#[cfg(feature = "notebook")]
#[doc(hidden)]
pub mod notebook;
#[cfg(feature = "python")]
mod python;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use api::{
    CancelToken, Domain, Entry, Error, ErrorKind, Factorization, GaloisField, GroebnerBasis, Integer, Integers,
    Interpreter, Matrix, Method, MonomialOrder, NumberField, Options, PartialFraction, Poly, Polynomial, PrimeField,
    Rational, RationalFunction, Rationals, Record, Root, Solution, Step, StepPart, Term, nsolve, nsolve_real,
    nsolve_real_with, nsolve_with, solve_linear, solve_linear_with,
};
/// The version of ibig that [`Integer`] converts to and from.
pub use hensel_arith::ibig;

/// The Rust examples of the manual run as tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
