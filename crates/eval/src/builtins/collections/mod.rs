//! Built-ins on lists, sets, arrays and the parts of expressions. None of them uses another.

pub(crate) mod arrays;
pub(crate) mod lists;
pub(crate) mod mapping;
pub(crate) mod parts;
pub(crate) mod ranges;
pub(crate) mod sets;
