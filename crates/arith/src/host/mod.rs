//! All that hensel asks of the machine: the clock, a large stack, threads and files. Below the front ends nothing else
//! touches the system, so another host needs only another version of this folder. It knows no algebra.

#[cfg(target_family = "wasm")]
mod browser;
pub mod files;
pub mod stack;
mod threads;

#[cfg(not(target_family = "wasm"))]
pub use std::time::Instant;

#[cfg(target_family = "wasm")]
pub use browser::Instant;

pub use threads::Threads;
