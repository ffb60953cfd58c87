//! The one error type of the public interface.

use std::fmt;

use super::handles::Answer;
use crate::read::InputError;
use crate::support::{Refusal, interrupt};

/// Why there is no complete answer. It prints as a message for a person, naming the cause and the place.
///
/// ```
/// use cyclosolve::{ErrorKind, Problem};
/// let error = Problem::parse("x + (y").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// assert_eq!(error.position().map(|(line, _)| line), Some(1));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    partial: Option<Answer>,
}

/// A fault in a text, with that text.
#[derive(Clone)]
struct Place {
    fault: InputError,
    text: String,
}

/// The classes of [`Error`] that a caller may want to treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A problem, point or saved answer cannot be read, or the question does not apply to it.
    Input,
    /// A checkpoint is damaged, in use, or of another problem. The file is left as it was.
    Checkpoint,
    /// The request was refused, because it could not end in reasonable time or space.
    TooLarge,
    /// The time limit was reached.
    TimeLimit,
    /// The memory limit was reached.
    MemoryLimit,
    /// The progress callback asked to stop.
    Interrupted,
    /// A file could not be written, a thread could not be started, or a cluster failed.
    System,
    /// A saved answer is not the answer to the problem that it was checked against.
    Refuted,
}

impl ErrorKind {
    /// The value of the JSON key `stopped`, for the kinds that leave an answer incomplete.
    pub fn stopped(self) -> Option<&'static str> {
        match self {
            ErrorKind::TimeLimit => Some("time"),
            ErrorKind::MemoryLimit => Some("memory"),
            ErrorKind::Interrupted => Some("interrupt"),
            ErrorKind::TooLarge => Some("too large"),
            _ => None,
        }
    }
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl fmt::Display) -> Error {
        Error(Box::new(Details { kind, message: message.to_string(), place: None, partial: None }))
    }

    pub(super) fn input(message: impl fmt::Display) -> Error {
        // Readers have one kind of error, and give that when they are interrupted too.
        interrupt::check().map_or_else(Error::from, |()| Error::new(ErrorKind::Input, message))
    }

    pub(super) fn in_text(fault: InputError, text: &str) -> Error {
        let mut error = Error::input(fault.message());
        error.0.place = Some(Place { fault, text: text.to_owned() });
        error
    }

    pub(super) fn with_partial(mut self, partial: Answer, remark: &str) -> Error {
        self.0.partial = Some(partial);
        self.0.message += remark;
        self
    }

    pub(super) fn without_partial(mut self) -> Error {
        self.0.partial = None;
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column of the fault in the input, both counted from 1, if it has a place.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().and_then(|place| place.fault.position())
    }

    /// What had been found when a limit or an interruption ended [`Solver::solve`](crate::Solver::solve).
    ///
    /// Everything in it is a solution, but others may be missing, and every format says so. If only the certificate
    /// could not be written, this is the whole answer.
    pub fn partial(&self) -> Option<&Answer> {
        self.0.partial.as_ref()
    }

    /// The message as the command prints it, with the faulty line quoted and marked if there is one.
    /// `source_name` names the input, as a file's name does.
    pub fn report(&self, source_name: &str) -> String {
        match &self.0.place {
            Some(Place { fault, text }) => fault.render(source_name, text, false).trim_end().to_owned(),
            None => format!("error: {}", self.0.message),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.0.message)?;
        let advice = self.0.place.as_ref().and_then(|place| place.fault.advice());
        advice.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Error {
        match refusal {
            Refusal::Interrupted => Error::new(ErrorKind::Interrupted, "interrupted"),
            Refusal::TimeLimit => Error::new(ErrorKind::TimeLimit, "the time limit was reached"),
            Refusal::MemoryLimit => Error::new(ErrorKind::MemoryLimit, "the memory limit was reached"),
            Refusal::Checkpoint(message) => Error::new(ErrorKind::Checkpoint, message),
            Refusal::System(message) => Error::new(ErrorKind::System, message),
            Refusal::TooLarge(message) => Error::new(ErrorKind::TooLarge, message),
            Refusal::Unsuitable(message) => Error::input(message),
        }
    }
}
