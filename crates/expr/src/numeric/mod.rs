//! Expressions as numbers: balls around them, floats, and what only digits can tell. Nothing here is a guess.

mod decide;
pub(crate) mod enclose;
pub(crate) mod float;
mod roots;
mod rounding;
mod samples;

pub(crate) use samples::SAMPLES;
