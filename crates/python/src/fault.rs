//! Faults as exceptions, and as the text of warnings.

use jps_core::{Fault, Faults};
use pyo3::PyErr;
use pyo3::exceptions::PyRuntimeError;

/// It becomes a `RuntimeError`, which is what JuPedSim raises for bad input.
pub struct Error(PyErr);

pub type Result<T> = std::result::Result<T, Error>;

/// What advice calls a setting on the command line, and what it is here.
const SETTINGS: [(&str, &str); 4] = [
    ("the file's header, the ini file or --unit and --fps", "the unit or the frame rate"),
    ("the file's header, the ini file or --unit", "the unit"),
    ("--unit m or --unit cm", "unit=\"m\" or unit=\"cm\""),
    ("--fps 25", "frame_rate=25"),
];

/// The cause, the place and the remedy, without the word "error" or "warning" before them.
pub fn in_words(fault: &Fault) -> String {
    let text = SETTINGS.iter().fold(fault.to_string(), |text, (flag, argument)| text.replace(flag, argument));
    text.split_once(": ").map_or(text.as_str(), |(_, rest)| rest).to_owned()
}

pub fn error(message: impl Into<String>, help: impl Into<String>) -> Error {
    Fault::error(message).help(help).into()
}

impl From<Faults> for Error {
    fn from(faults: Faults) -> Self {
        let errors: Vec<String> = faults.iter().filter(|fault| fault.is_error()).map(in_words).collect();
        Self(PyRuntimeError::new_err(errors.join("\n")))
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self(PyRuntimeError::new_err(in_words(&fault)))
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}
