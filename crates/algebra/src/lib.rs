//! Polynomial algebra: products, gcds, factors, quotients and elimination, over every domain. It knows no expression
//! and no name of a variable. A folder uses only those before it: `poly`, `lift`, `gcd`, `factor`, `rational`, `eliminate`.
//!
//! It is one crate because its generic code is compiled wherever it is used.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

pub mod eliminate;
pub mod factor;
pub mod gcd;
mod lift;
pub mod poly;
pub mod rational;
