//! Sinks, which take a trajectory frame by frame.

mod columns;
pub(crate) mod digits;
mod socket;
#[cfg(feature = "sqlite")]
pub(crate) mod sqlite;
mod text_file;
mod xml;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use jps_input::{Fault, relative_to};

use crate::{Frame, Header};
pub use socket::connect;
use text_file::TextFile;
pub(crate) use xml::Z_OFFSET;

/// Takes the frames of one trajectory, in order.
pub trait Sink: Send {
    /// Takes the next frame.
    fn write(&mut self, frame: &Frame) -> Result<(), Fault>;

    /// Completes the trajectory, and returns what the user should be warned of.
    fn finish(self: Box<Self>) -> Result<Vec<String>, Fault>;
}

/// The formats that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// JPScore's tab-separated text, which PedPy reads too.
    Plain,
    /// JPScore's XML, with the geometry embedded.
    XmlPlain,
    /// Comma-separated values with one header row.
    Csv,
    /// JuPedSim 1.x's database. It needs the cargo feature `sqlite`.
    Sqlite,
}

impl Format {
    const ALL: [Self; 4] = [Self::Plain, Self::XmlPlain, Self::Csv, Self::Sqlite];

    /// The format that a file name's suffix stands for.
    pub fn from_path(path: &Path) -> Option<Self> {
        let suffix = path.extension()?;
        Self::ALL.into_iter().find(|format| suffix.eq_ignore_ascii_case(format.extension()))
    }

    /// The usual suffix, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Plain => "txt",
            Self::XmlPlain => "xml",
            Self::Csv => "csv",
            Self::Sqlite => "sqlite",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "plain",
            Self::XmlPlain => "xml-plain",
            other => other.extension(),
        })
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_lowercase();
        let known = Self::ALL.into_iter().find(|format| name == format.to_string() || name == format.extension());
        known.ok_or_else(|| format!("\"{text}\" is not a trajectory format; use plain, xml-plain, csv or sqlite"))
    }
}

/// Starts a trajectory file. It is called `NAME.partial` until [`Sink::finish`], and only then replaces an earlier one.
///
/// A sink that is dropped leaves its frames in `NAME.partial`. It fails while another sink writes to `path`.
pub fn create(path: &Path, format: Format, header: &Header) -> Result<Box<dyn Sink>, Fault> {
    let geometry = header.geometry_file.as_deref().map(|geometry| relative_to(path, geometry));
    let text = |format| Ok(Box::new(TextFile::create(path, format)?) as Box<dyn Sink>);
    match format {
        Format::Plain => text(columns::plain(header, geometry.as_deref())),
        Format::Csv => text(columns::csv(header)),
        Format::XmlPlain => text(xml::document(header, geometry.as_deref())),
        #[cfg(feature = "sqlite")]
        Format::Sqlite => sqlite::create(path, header),
        #[cfg(not(feature = "sqlite"))]
        Format::Sqlite => Err(crate::error::bad(path, "this build cannot write SQLite", "enable the feature `sqlite`")),
    }
}

impl Sink for TextFile {
    fn write(&mut self, frame: &Frame) -> Result<(), Fault> {
        self.write_frame(frame)
    }

    fn finish(self: Box<Self>) -> Result<Vec<String>, Fault> {
        self.complete()?;
        Ok(Vec::new())
    }
}
