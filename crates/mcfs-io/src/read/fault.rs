//! What a reader found wrong.

use std::fmt::Display;

use crate::error::Error;
use crate::kinds::Limit;

/// What a reader found wrong. The file's name is added later.
#[derive(Debug)]
pub(super) enum Fault {
    Malformed(String),
    TooLarge(Limit),
    /// A complete error about another file, which belongs to this one.
    Elsewhere(Error),
}

impl Fault {
    pub(super) fn new(cause: impl Display) -> Self {
        Self::Malformed(cause.to_string())
    }

    pub(super) fn at(place: impl Display, cause: impl Display) -> Self {
        Self::Malformed(format!("{place}: {cause}"))
    }

    /// The same fault, in a file that belongs to the one being read.
    pub(super) fn within(self, file: &str) -> Self {
        match self {
            Self::Malformed(cause) => Self::at(file, cause),
            other => other,
        }
    }

    pub(super) fn in_file(self, file: &str) -> Error {
        match self {
            Self::Malformed(cause) => Error::Malformed { file: file.into(), cause },
            Self::TooLarge(limit) => Error::too_large(file)(limit),
            Self::Elsewhere(error) => error,
        }
    }

    #[cfg(not(all(feature = "ros", feature = "shapefile", feature = "zip")))]
    pub(super) fn needs(feature: &str) -> Self {
        Self::new(format_args!("reading it needs the `{feature}` feature of mcfs-io"))
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::TooLarge(limit)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Elsewhere(error)
    }
}
