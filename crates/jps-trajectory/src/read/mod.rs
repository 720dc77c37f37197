//! Reading a whole file.

use std::path::Path;

use crate::{Error, Header, Row, Table, TableBuilder, Unit};

/// What the user knows about a file. A value that contradicts the file's own header is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The unit of length.
    pub unit: Option<Unit>,
    /// Frames per second.
    pub fps: Option<f64>,
    /// Whether to fill [`Table::extra`], which more than doubles the memory needed.
    pub extra: bool,
}

impl ReadOptions {
    /// Options with the unit and the frame rate that the user gave, if any.
    pub fn new(unit: Option<Unit>, fps: Option<f64>) -> Self {
        Self { unit, fps, extra: false }
    }
}

/// The kinds of file that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Columns separated by blanks, from PeTrack or JPScore.
    Plain,
}

/// A file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The rows, in metres.
    pub table: Table,
    /// What kind of file it was.
    pub format: InputFormat,
    /// The unit of the lengths in the file.
    pub unit: Unit,
    /// What the user should know. The messages do not name the file.
    pub warnings: Vec<String>,
}

/// Reads a trajectory file.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Reading, Error> {
    let text = std::fs::read_to_string(path).map_err(|cause| Error::reading(path, cause))?;
    let comments = || text.lines().filter(|line| line.starts_with('#'));
    let fps = comments().find_map(|line| line.split_once("framerate:")?.1.split_whitespace().next()?.parse().ok());
    let unit = comments().any(|line| line.contains("in metres")).then_some(Unit::Metre);
    let (Some(fps), Some(unit)) = (options.fps.or(fps), options.unit.or(unit)) else {
        return Err(Error::input(path, "the unit or the frame rate is not known", "give both"));
    };
    let mut table = TableBuilder::new(Header::new(fps));
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.starts_with('#') && !line.trim().is_empty()) {
        let values: Vec<f64> = line.split_whitespace().map_while(|field| field.parse().ok()).collect();
        let [id, frame, x, y, z, ..] = values[..] else {
            return Err(Error::input(path, "this is not a row of id, frame, x, y and z", "correct it").on_line(number));
        };
        let scale = unit.per_metre();
        table.push(frame as i64, &Row::new(id as u64, x / scale, y / scale, z / scale));
    }
    Ok(Reading { table: table.finish(), format: InputFormat::Plain, unit, warnings: Vec::new() })
}
