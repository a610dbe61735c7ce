//! The mathematical functions: what is known of each, and rewriting one by others. It knows no built-in.

pub(crate) mod exponentials;
pub(crate) mod factorials;
pub(crate) mod orthogonal;
pub(crate) mod table;
pub(crate) mod values;

pub(crate) use table::{Floats, Formula, Function, Inverse, Kind, OnReals, Side};
