//! Built-ins that solve equations. None of them uses another.

pub(crate) mod numerical;
pub(crate) mod solving;
pub(crate) mod systems;
