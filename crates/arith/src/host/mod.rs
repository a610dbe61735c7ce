//! All that hensel asks of the machine: the clock, a large stack, threads and files. Below the front ends nothing else
//! touches the system, so another host needs only another version of this folder. It knows no algebra.

pub mod files;
pub mod stack;
mod threads;

pub use std::time::Instant;

pub use threads::Threads;
