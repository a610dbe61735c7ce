//! Built-ins that solve equations. None of them uses another.

pub(crate) mod differential;
pub(crate) mod ideals;
pub(crate) mod numerical;
pub(crate) mod ordered;
pub(crate) mod solving;
pub(crate) mod systems;
