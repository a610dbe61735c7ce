//! Built-ins that make, search and print text. None of them uses another.

pub(crate) mod characters;
pub(crate) mod editing;
pub(crate) mod exporting;
pub(crate) mod printing;
pub(crate) mod searching;
