//! The faults that all readers share.

use std::fmt::Display;
use std::path::Path;

use jps_input::{Fault, Place};

/// Bad input in the file as a whole.
pub(crate) fn bad(path: &Path, message: impl Into<String>, help: impl Into<String>) -> Fault {
    Fault::error(message).at(Place::file(path)).help(help)
}

pub(crate) fn unreadable(path: &Path, cause: impl Display) -> Fault {
    bad(path, format!("cannot read the trajectory: {cause}"), "check the file's name, and that it is whole")
}
