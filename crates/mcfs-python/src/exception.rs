//! Failures as Python's own exceptions.

use std::any::Any;
use std::io;

use mcfs_cli::Failure;
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};

use crate::keyword::reworded;

/// An `OSError` of the fitting kind if a file is at fault, and else a `ValueError`.
pub(crate) fn of_failure(failure: Failure) -> PyErr {
    let Failure { message, hint, file_fault, .. } = failure;
    let text = reworded(&hint.map_or_else(|| message.clone(), |hint| format!("{message}; {hint}")));
    match file_fault {
        Some(kind) => io::Error::new(kind, text).into(),
        None => PyValueError::new_err(text),
    }
}

pub(crate) fn of_panic(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is given");
    PyRuntimeError::new_err(format!("a bug in mcfs: {text}"))
}
