//! Sinks, which take a trajectory frame by frame.

mod columns;
mod digits;
mod xml;

use std::fmt;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use crate::{Error, Frame, Header};

/// Takes the frames of one trajectory, in order.
pub trait Sink: Send {
    /// Takes the next frame.
    fn write(&mut self, frame: &Frame) -> Result<(), Error>;

    /// Completes the trajectory, and returns what the user should be warned of.
    fn finish(self: Box<Self>) -> Result<Vec<String>, Error>;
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
pub fn create(path: &Path, format: Format, header: &Header) -> Result<Box<dyn Sink>, Error> {
    let geometry = header.geometry_file.as_deref().map(|geometry| relative_to_file(geometry, path));
    match format {
        Format::Plain => TextFile::create(path, columns::plain(header, geometry.as_deref())),
        Format::Csv => TextFile::create(path, columns::csv(header)),
        Format::XmlPlain => TextFile::create(path, xml::document(header, geometry.as_deref())),
        Format::Sqlite => Err(Error::input(path, "this build cannot write SQLite", "enable the feature `sqlite`")),
    }
}

/// Appends the text of one frame.
type Encode = Box<dyn FnMut(&mut Vec<u8>, &Frame) + Send>;

/// A text format: what comes before the frames, how each is written, and what comes after them.
struct TextFormat {
    start: String,
    encode: Encode,
    end: &'static str,
}

/// Text goes to disk in whole frames, once there is this much of it.
const BUFFER_BYTES: usize = 1 << 17;

struct TextFile {
    path: PathBuf,
    file: std::fs::File,
    buffer: Vec<u8>,
    format: TextFormat,
}

fn partial(path: &Path) -> PathBuf {
    path.with_added_extension("partial")
}

impl TextFile {
    fn create(path: &Path, mut format: TextFormat) -> Result<Box<dyn Sink>, Error> {
        let file = std::fs::File::create(partial(path)).map_err(|cause| Error::writing(path, cause))?;
        let buffer = std::mem::take(&mut format.start).into_bytes();
        Ok(Box::new(Self { path: path.to_owned(), file, buffer, format }))
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.file.write_all(&self.buffer).map_err(|cause| Error::writing(&self.path, cause))?;
        self.buffer.clear();
        Ok(())
    }
}

impl Sink for TextFile {
    fn write(&mut self, frame: &Frame) -> Result<(), Error> {
        (self.format.encode)(&mut self.buffer, frame);
        if self.buffer.len() >= BUFFER_BYTES { self.flush() } else { Ok(()) }
    }

    fn finish(mut self: Box<Self>) -> Result<Vec<String>, Error> {
        self.buffer.extend_from_slice(self.format.end.as_bytes());
        self.flush()?;
        std::fs::rename(partial(&self.path), &self.path).map_err(|cause| Error::writing(&self.path, cause))?;
        Ok(Vec::new())
    }
}

/// `target` as the file `from` must name it, with forward slashes on every system.
fn relative_to_file(target: &Path, from: &Path) -> String {
    let folder = |path: &Path| resolved(std::path::absolute(path).ok()?.parent()?);
    let (Some(there), Some(here), Some(name)) = (folder(target), folder(from), target.file_name()) else {
        return target.to_string_lossy().into_owned();
    };
    let shared = there.components().zip(here.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return there.join(name).to_string_lossy().into_owned();
    }
    let up = here.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(there.components().skip(shared)).map(Component::as_os_str).chain([name]);
    steps.map(|step| step.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// An absolute path with its links followed, as far as it exists yet.
fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| Some(resolved(path.parent()?)?.join(path.file_name()?)))
}
