//! The tests of the algebra. As unit tests, they would compile the crate a second time.

mod claims;
mod eliminate;
mod factor;
mod flat;
mod gcd;
mod lift;
mod poly;
mod random;
mod rational;
