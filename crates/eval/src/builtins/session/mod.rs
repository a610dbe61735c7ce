//! Built-ins about the session itself. None of them uses another.

pub(crate) mod help;
pub(crate) mod state;
