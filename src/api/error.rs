use hensel_arith::control;

/// What kind of thing went wrong.
///
/// ```
/// use hensel::{ErrorKind, Poly};
///
/// assert_eq!(Poly::variable("x").pow(u32::MAX).unwrap_err().kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text could not be read.
    Syntax,
    /// The request makes no sense, or the chosen method cannot meet it.
    Invalid,
    /// Something was divided by zero.
    DivisionByZero,
    /// A degree, an integer or a nesting would pass its limit.
    Limit,
    /// The work would need more memory than is allowed.
    OutOfMemory,
    /// The time limit ran out.
    Timeout,
    /// The [`CancelToken`](crate::CancelToken) was used.
    Cancelled,
}

/// A failure: its kind, a message for people, and perhaps its place in the text.
///
/// ```
/// let error = "1/0".parse::<hensel::Poly>().unwrap_err();
/// assert_eq!(error.to_string(), "division by zero");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    position: Option<(usize, usize)>,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), position: None }
    }

    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn inner(error: control::Error) -> Self {
        let kind = match error {
            control::Error::Interrupted => ErrorKind::Cancelled,
            control::Error::Timeout => ErrorKind::Timeout,
            control::Error::OutOfMemory { .. } => ErrorKind::OutOfMemory,
            control::Error::Limit { .. } => ErrorKind::Limit,
            control::Error::DivisionByZero => ErrorKind::DivisionByZero,
            control::Error::Syntax(_) => ErrorKind::Syntax,
            control::Error::Invalid(_) | control::Error::Undecided(_) => ErrorKind::Invalid,
        };
        Self::new(kind, error.to_string())
    }

    pub(super) fn at(self, position: Option<(usize, usize)>) -> Self {
        Self { position, ..self }
    }

    /// What kind of failure this is.
    ///
    /// ```
    /// assert_eq!("2 x".parse::<hensel::Poly>().unwrap_err().kind(), hensel::ErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and the column, both from 1, if the failure has a place in a text.
    ///
    /// ```
    /// assert_eq!("x+*y".parse::<hensel::Poly>().unwrap_err().position(), Some((1, 3)));
    /// ```
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}
