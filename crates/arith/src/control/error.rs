//! Why a computation ended without a result.

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("interrupted")]
    Interrupted,
    #[error("the time limit ran out")]
    Timeout,
    #[error("this needs more than the memory limit of {} MB; labels hold old results, and kill(labels) frees them", budget / 1_000_000)]
    OutOfMemory { budget: usize },
    #[error("{what} would exceed the limit of {limit}")]
    Limit { what: &'static str, limit: usize },
    #[error("division by zero")]
    DivisionByZero,
    #[error("{0}")]
    Syntax(String),
    /// No precision shows that something is not zero, and no relation that it is.
    #[error("{0}")]
    Undecided(String),
    /// The request makes no sense, or the chosen method cannot meet it.
    #[error("{0}")]
    Invalid(String),
}

impl Error {
    /// Whether no other way to the result may be tried.
    pub fn must_stop(&self) -> bool {
        matches!(self, Self::Interrupted | Self::Timeout | Self::OutOfMemory { .. })
    }
}

/// The sizes past which input is refused.
pub mod limits {
    use super::{Error, Result};
    use crate::host::stack;

    /// More bytes, or cells, than any machine with this size of pointer has.
    pub const VAST: usize = 1 << if usize::BITS < 64 { 30 } else { 40 };

    pub struct Limit {
        what: &'static str,
        pub most: usize,
    }

    pub const NESTING: Limit = Limit { what: "the nesting of brackets", most: 10_000 };
    /// Each bracket can hold several levels of operators.
    pub fn depth() -> Limit {
        Limit { what: "the depth of an expression", most: 50_000 * (stack::bytes() >> 20) / (stack::FULL_BYTES >> 20) }
    }

    pub const CALLS: Limit = Limit { what: "the depth of calls", most: 10_000 };
    pub const FILES: Limit = Limit { what: "the depth of files that load each other", most: 100 };
    pub const DEGREE: Limit = Limit { what: "the degree in one variable", most: 10_000_000 };
    pub const VARIABLES: Limit = Limit { what: "the number of variables in one polynomial", most: 1_000 };
    pub const INTEGER_BITS: Limit = Limit { what: "the number of bits in an integer", most: 10_000_000 };

    pub const DIGITS: Limit = Limit { what: "the number of digits of a bigfloat", most: 1_000_000 };

    /// Testing a larger number for a prime could not be interrupted.
    pub const MODULUS_BITS: Limit = Limit { what: "the number of bits in a modulus", most: 5_000 };

    impl Limit {
        pub const fn new(what: &'static str, most: usize) -> Self {
            Self { what, most }
        }

        pub fn check(&self, size: usize) -> Result<()> {
            if size > self.most { Err(self.error()) } else { Ok(()) }
        }

        pub fn error(&self) -> Error {
            Error::Limit { what: self.what, limit: self.most }
        }
    }
}
