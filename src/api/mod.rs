//! The library's public surface. It wraps the inner types, so that those stay free to change.
//! It only converts and calls, and knows no front end.

pub(crate) mod domain;
mod error;
mod factorization;
mod fields;
mod ideal;
mod integer;
mod interpreter;
mod matrix;
mod operators;
mod options;
mod polynomial;
mod rational;
mod rational_function;
mod solution;
mod step;
#[cfg(feature = "serde")]
mod stored;
pub(crate) mod text;
pub(crate) mod workspace;

pub use domain::{Domain, Integers, Rationals};
pub use error::{Error, ErrorKind};
pub use factorization::Factorization;
pub use fields::{GaloisField, NumberField, PrimeField};
use hensel_arith::host::stack;
pub use ideal::{GroebnerBasis, MonomialOrder, nsolve, nsolve_real, nsolve_real_with, nsolve_with};
pub use integer::Integer;
pub use interpreter::{Interpreter, Record};
pub use matrix::{Entry, Matrix};
pub use options::{CancelToken, Method, Options};
pub use polynomial::{Poly, Polynomial, Root, Term};
pub use rational::Rational;
pub use rational_function::{PartialFraction, RationalFunction};
pub use solution::{Solution, solve_linear, solve_linear_with};
pub use step::{Step, StepPart};

/// Runs `work` on a stack that is large enough for the deepest input that the limits allow.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    stack::run(stack::FULL_BYTES, work)
        .map_err(|error| Error::new(ErrorKind::OutOfMemory, format!("cannot reserve a stack: {error}")))
}
