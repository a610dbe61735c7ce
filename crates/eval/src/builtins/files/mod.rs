//! Built-ins that read and write files. None of them uses another.

pub(crate) mod loading;
pub(crate) mod plots;
pub(crate) mod saving;
pub(crate) mod streams;
pub(crate) mod tables;
