//! Polynomial algebra behind a MACSYMA-like language.
//!
//! Each module uses only those declared before it.

mod control;

mod arith;

mod linalg;

mod poly;

mod lift;

mod gcd;

mod factor;

mod syntax;

mod expr;

mod display;

mod eval;

#[doc(hidden)]
pub mod cli;
