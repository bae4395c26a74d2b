//! The one error type for input that cannot be used and files that cannot be read or written.

use std::fmt::Display;

/// Why something could not be done, in a sentence that names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Display) -> Self {
        Self { message: message.to_string() }
    }

    /// Puts a file name or other place in front.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(format_args!("{place}: {}", self.message))
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let text = error.to_string();
        Self::new(text.split(" (os error").next().unwrap_or(&text))
    }
}

/// Returns early with a formatted [`Error`].
macro_rules! bail {
    ($($format:tt)*) => {
        return Err($crate::base::error::Error::new(format_args!($($format)*)))
    };
}
pub(crate) use bail;
