//! The library's one error type.

use crate::Complex64;
use std::fmt::Display;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, with a message that names the cause and, where there is one, the remedy.
///
/// Missing a tolerance is not an error: the result is returned and says so itself.
///
/// The message does not repeat the [`source`](std::error::Error::source), which a reporter prints after it. `{:#}` prints both.
///
/// ```
/// use aaa_cubature::{Cause, Cubature, domains::Disk};
///
/// let error = Cubature::on(&Disk::default()).integrate(&"1/abs(z - 0.5)^2".parse()?).unwrap_err();
/// assert_eq!((error.cause(), error.place()), (Cause::Divergent, Some(0.5.into())));
/// # Ok::<(), aaa_cubature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    cause: Cause,
    message: String,
    place: Option<Complex64>,
    line: Option<usize>,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

// Nothing changes a source once it is stored.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

impl Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.source {
            Some(source) if f.alternate() => write!(f, "{}: {source}", self.message),
            _ => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {
    /// The error of the system or of a parser that led to this one.
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_ref().map(|source| &**source as _)
    }
}

/// Why something failed. It tells more than the [`ErrorKind`], and later releases may tell more still: a failure
/// that is [`Other`](Self::Other) today may get a cause of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Cause {
    /// The integral does not exist.
    Divergent,
    /// A function is infinite or undefined in the domain.
    Undefined,
    /// A value is too large for a double.
    Overflow,
    /// A function has a pole or a cut where it must be analytic.
    NotAnalytic,
    /// A weight or a density is too rough, or has too many features, to be resolved.
    Unresolved,
    /// The boundary crosses or touches itself.
    SelfCrossing,
    /// A curve does not end where the next one starts.
    NotClosed,
    /// The boundary encloses no area.
    NoArea,
    /// A rule without a margin would need too many nodes.
    TooCostly,
    /// A formula does not parse.
    Syntax,
    /// There is no domain, kernel, parameter, variable or column of that name.
    UnknownName,
    /// A file cannot be opened, read or written. The source is the system's error.
    Io,
    /// The work was interrupted.
    Interrupted,
    /// The kind says all that is known.
    Other,
}

/// The broad kind of a failure. Its [`Cause`] tells more.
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
        let cause = match kind {
            ErrorKind::Syntax => Cause::Syntax,
            ErrorKind::NotAnalytic => Cause::NotAnalytic,
            _ => Cause::Other,
        };
        Self { kind, cause, message: message.into(), place: None, line: None, source: None }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Why it failed.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The point of the plane at or near which it failed, if there is one.
    pub fn place(&self) -> Option<Complex64> {
        self.place
    }

    /// The line of the file on which it failed, counted from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    /// Records the `place` that the message names.
    pub(crate) fn at(self, place: Complex64) -> Self {
        Self { place: Some(place), ..self }
    }

    /// Records the `line` of a file, and puts it before the message.
    #[cfg(feature = "input")]
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self.within(format_args!("line {line}")) }
    }

    /// The same, with the `part` of that line, such as a column or an element.
    #[cfg(feature = "input")]
    pub(crate) fn in_part_of_line(self, part: impl Display, line: usize) -> Self {
        Self { line: Some(line), ..self.within(format_args!("line {line}, {part}")) }
    }

    /// Records the `source`, which may follow the message after a colon.
    pub(crate) fn with_source(
        self,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        let is_io = (&source as &dyn std::any::Any).is::<std::io::Error>();
        Self {
            cause: if is_io { Cause::Io } else { self.cause },
            source: Some(Arc::new(source)),
            ..self
        }
    }

    /// Takes the cause, the place and the source from an `inner` error, which the message already tells of.
    pub(crate) fn explaining(self, inner: Self) -> Self {
        Self { kind: self.kind, message: self.message, ..inner }
    }

    /// Puts what the failure is part of, such as a file or a name, before the message.
    pub(crate) fn within(self, whole: impl Display) -> Self {
        Self { message: format!("{whole}: {}", self.message), ..self }
    }
}

/// A setting that a message may name. Messages give it its name in Rust, as in "the setting `margin` = 0.5",
/// and the command and the Python package put their own options in its place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Setting {
    Tolerance,
    AbsoluteTolerance,
    MaxEvaluations,
    Margin,
    Degree,
    Samples,
    Method,
    #[cfg_attr(not(feature = "input"), expect(dead_code, reason = "only files have it"))]
    PerBody,
    Smooth,
}

impl Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let name = match self {
            Self::Tolerance => "tolerance",
            Self::AbsoluteTolerance => "absolute_tolerance",
            Self::MaxEvaluations => "max_evaluations",
            Self::Margin => "margin",
            Self::Degree => "degree",
            Self::Samples => "samples",
            Self::Method => "method",
            Self::PerBody => "key",
            Self::Smooth => "smooth",
        };
        write!(f, "the setting `{name}`")
    }
}

/// Builds an [`Error`] from a kind and a format string. The kind may be followed by `as` and a [`Cause`], and
/// the string may come after `at` and a place, or `line` and its number.
macro_rules! error {
    ($kind:ident as $cause:ident, $($rest:tt)+) => {
        error!($kind, $($rest)+).because($crate::Cause::$cause)
    };
    ($kind:ident, at $place:expr, $($message:tt)+) => {
        error!($kind, $($message)+).at($place)
    };
    ($kind:ident, line $line:expr, $($message:tt)+) => {
        error!($kind, $($message)+).on_line($line)
    };
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(error!($($error)+));
        }
    };
}
