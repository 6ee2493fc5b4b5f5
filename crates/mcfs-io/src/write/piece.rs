//! One of the files that a path is cut into.

use std::error::Error;
use std::io::{self, Write};

type Writer<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;

/// A file that is still to be written.
pub(super) struct Piece<'a> {
    /// What goes before the extension of its name.
    pub(super) suffix: String,
    pub(super) write: Writer<'a>,
}

/// "-leg07": padded, so that the names sort in the order in which they are driven.
pub(super) fn ordinal(word: &str, index: usize, count: usize) -> String {
    format!("-{word}{:0digits$}", index + 1, digits = count.to_string().len())
}

/// The error for a setting that a writer cannot work with.
pub(super) fn refusal(cause: impl Into<Box<dyn Error + Send + Sync>>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause)
}
