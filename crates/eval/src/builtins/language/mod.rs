//! Built-ins that steer evaluation, or tell it about names. None of them uses another.

pub(crate) mod assuming;
pub(crate) mod extending;
pub(crate) mod kinds;
pub(crate) mod programs;
pub(crate) mod properties;
