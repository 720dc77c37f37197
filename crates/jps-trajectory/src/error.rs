use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// Why a trajectory could not be read or written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Error {
    /// The file concerned.
    pub path: PathBuf,
    /// The line at fault, counted from 1.
    pub line: Option<u64>,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Whether the input is to blame, and not the disk or the network.
    pub bad_input: bool,
}

impl Error {
    pub(crate) fn input(path: &Path, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line: None, message: message.into(), help: Some(help.into()), bad_input: true }
    }

    pub(crate) fn reading(path: &Path, cause: io::Error) -> Self {
        Self::input(path, format!("cannot read the trajectory: {cause}"), "check the file's name and permissions")
    }

    pub(crate) fn writing(path: &Path, cause: impl fmt::Display) -> Self {
        let help = "check that the folder can be written to and that the disk has room";
        Self { bad_input: false, ..Self::input(path, format!("cannot write the trajectory: {cause}"), help) }
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  --> {}", self.message, self.path.display())?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        self.help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Error {}
