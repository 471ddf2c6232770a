//! The library's one error type.

use std::fmt::Display;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, with a message that names the cause and, where there is one, the remedy.
///
/// Missing a tolerance is not an error: the result is returned and says so itself.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What went wrong, for programs that react to failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting, parameter, name or sample is invalid.
    Invalid,
    /// The boundary does not enclose a domain: it is open, crosses itself or is not finite.
    Geometry,
    /// A formula does not parse.
    Syntax,
    /// The integrand or density is not analytic where it has to be.
    NotAnalytic,
    /// The request is past a stated limit of size or cost.
    Limit,
    /// A file cannot be read, understood or written.
    File,
    /// A plugin cannot be loaded or fails its checks.
    Plugin,
    /// A matrix factorisation broke down.
    Numerical,
}

impl Error {
    /// An error of the given kind. Plugins use this to refuse a parameter.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Puts the place of the failure, such as a file or a name, before the message.
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }
}

/// Builds an [`Error`] from a kind and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(error!($kind, $($message)+));
        }
    };
}
