//! What is known of values: declarations and facts, and the signs, order and rounding that follow. It never guesses.

pub(crate) mod comparison;
pub(crate) mod context;
pub(crate) mod facts;
pub(crate) mod rounding;
pub(crate) mod signs;
