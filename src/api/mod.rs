//! The library's public surface. It wraps the inner types, so that those stay free to change.

mod error;
mod factorization;
mod integer;
mod interpreter;
mod options;
mod poly;

pub use error::{Error, ErrorKind};
pub use factorization::Factorization;
pub use integer::Integer;
pub use interpreter::{Interpreter, Record};
pub use options::{CancelToken, Method, Options};
pub use poly::{Poly, Term};

use crate::control::stack;

/// Runs `work` on a stack that is large enough for the deepest input that the limits allow.
fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    stack::run(stack::FULL_BYTES, work)
        .map_err(|error| Error::new(ErrorKind::OutOfMemory, format!("cannot reserve a stack: {error}")))
}
