//! Ideals, and the solutions of equations, each number with a proof of where it lies. It knows no expression.
//!
//! This crate is a part of `hensel`, and promises nothing: any release may change all of it.

pub mod ideal;
pub mod newton;
pub mod roots;
pub mod system;
