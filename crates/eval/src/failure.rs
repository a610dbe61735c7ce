//! How an evaluation ends early, and where.

use hensel_arith::control::Error;
use hensel_expr::{Expr, Place};

pub type Outcome<T = Expr> = Result<T, Stop>;

pub enum Stop {
    Failed(Box<Failure>),
    /// On its way to the nearest block or loop.
    Return(Expr),
    /// On its way to a block that has this tag.
    Go(Expr),
    /// On its way to the nearest `catch`.
    Throw(Expr),
    Quit,
}

#[derive(Clone)]
pub struct Failure {
    pub error: Error,
    pub place: Option<Place>,
    /// The user's functions that were running, the innermost first.
    pub calls: Vec<String>,
}

impl Failure {
    /// The innermost place wins.
    pub(crate) fn at(mut self, place: &Place) -> Self {
        self.place.get_or_insert_with(|| place.clone());
        self
    }

    /// Names one more call, as long as the chain is short enough to read.
    pub(crate) fn add_call(&mut self, call: impl FnOnce() -> String) {
        const MOST: usize = 10;
        match self.calls.len() {
            ..MOST => self.calls.push(call()),
            MOST => self.calls.push("...".into()),
            _ => {}
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, place: None, calls: Vec::new() }
    }
}

impl Stop {
    pub fn at(self, place: &Place) -> Self {
        match self {
            Self::Failed(failure) if failure.place.is_none() => Self::Failed(Box::new(failure.at(place))),
            other => other,
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(Box::new(error.into()))
    }
}

/// Fails with a message.
pub fn fail<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Error::Invalid(message.into()).into())
}
