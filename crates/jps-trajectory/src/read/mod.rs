//! Reading a file of any format.

pub(crate) mod blocks;
#[cfg(feature = "hdf5")]
mod hdf5;
pub(crate) mod input;
mod pathfinder;
pub(crate) mod scale;
#[cfg(feature = "sqlite")]
mod sqlite;
mod text;
mod timed;
pub(crate) mod xml;

use std::fmt;
use std::path::Path;

use jps_input::{Fault, Place};

use crate::error::bad;
use crate::{Table, Unit};
use blocks::Blocks;
use input::{Input, Kind};
use scale::Stated;

/// The most rows that are held in memory.
pub(crate) const MAX_ROWS: usize = 200_000_000;
/// The most frames from the first to the last.
const MAX_FRAMES: u64 = 50_000_000;

/// What the user knows about a file. A value that contradicts the file's own header is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The unit of length.
    pub unit: Option<Unit>,
    /// Frames per second.
    pub fps: Option<f64>,
    /// Whether to read the optional columns, which more than doubles the memory needed.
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
    /// JPScore's XML.
    XmlPlain,
    /// Columns separated by commas or semicolons.
    Csv,
    /// JuPedSim 1.x's database. It needs the cargo feature `sqlite`.
    Sqlite,
    /// The Pedestrian Dynamics Data Archive's HDF5. It needs the cargo feature `hdf5`.
    Hdf5,
    /// Vadere's footsteps.
    Vadere,
    /// Viswalk's pedestrian record.
    Viswalk,
    /// Pathfinder's occupant data, as CSV or JSON.
    Pathfinder,
    /// crowd:it's positions.
    CrowdIt,
}

impl fmt::Display for InputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "plain",
            Self::XmlPlain => "xml-plain",
            Self::Csv => "csv",
            Self::Sqlite => "sqlite",
            Self::Hdf5 => "hdf5",
            Self::Vadere => "vadere",
            Self::Viswalk => "viswalk",
            Self::Pathfinder => "pathfinder",
            Self::CrowdIt => "crowdit",
        })
    }
}

/// A file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The rows, in metres. There is at least one.
    pub table: Table,
    /// What kind of file it was.
    pub format: InputFormat,
    /// The unit of the lengths in the file.
    pub unit: Unit,
    /// What the user should know. The messages do not name the file.
    pub warnings: Vec<String>,
}

/// Rows as a file has them: in its order and in its unit.
pub(crate) struct Raw {
    pub format: InputFormat,
    pub stated: Stated,
    pub rows: Rows,
    pub warnings: Vec<String>,
}

impl Raw {
    fn new(format: InputFormat, stated: Stated, rows: Rows) -> Self {
        Self { format, stated, rows, warnings: Vec::new() }
    }
}

/// A table under construction. Files without frame numbers give each row's time in seconds.
pub(crate) struct Rows {
    pub table: Table,
    pub times: Vec<f64>,
    /// The first cell of an optional column that holds no number: its row's offset in the block, and what to say.
    pub odd_cell: Option<(usize, String)>,
}

impl Default for Rows {
    fn default() -> Self {
        Self { table: Table::empty(crate::Header::new(0.0)), times: Vec::new(), odd_cell: None }
    }
}

/// Reads a trajectory file, whose format is recognised by its content. Text is parsed on rayon's threads.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Reading, Fault> {
    let input = Input::open(path)?;
    let blocks = open_blocks(&input, options)?;
    read_whole(&input, blocks.as_ref(), options)
}

/// The parser for a format that can be read piece by piece.
pub(crate) fn open_blocks(input: &Input, options: &ReadOptions) -> Result<Option<Blocks>, Fault> {
    match input.kind {
        Kind::Text => text::open(input, options).map(Some),
        Kind::Xml => xml::open(input, options).map(Some),
        Kind::Json | Kind::Sqlite | Kind::Hdf5 => Ok(None),
    }
}

pub(crate) fn read_whole(input: &Input, blocks: Option<&Blocks>, options: &ReadOptions) -> Result<Reading, Fault> {
    let path = input.path();
    let mut raw = match (blocks, input.kind) {
        (Some(blocks), _) => {
            // Ask for what is missing before a large file is read.
            if !blocks.is_timed {
                blocks.stated.resolve(path, options)?;
            }
            blocks.read_all(input)?
        }
        (None, Kind::Json) => pathfinder::read(input)?,
        #[cfg(feature = "sqlite")]
        (None, Kind::Sqlite) => sqlite::read(input)?,
        #[cfg(feature = "hdf5")]
        (None, Kind::Hdf5) => hdf5::read(input)?,
        (None, kind) => {
            let feature = format!("{kind:?}").to_lowercase();
            return Err(bad(path, "this build cannot read that format", format!("enable the feature `{feature}`")));
        }
    };
    if raw.rows.table.is_empty() {
        return Err(no_rows(path));
    }
    if !raw.rows.times.is_empty() {
        timed::assign_frames(path, &mut raw, options)?;
    }
    let Raw { format, stated, rows: Rows { mut table, .. }, mut warnings } = raw;
    let scale = stated.resolve(path, options)?;
    scale.apply(&mut table);
    table.sort();
    let repeats = table.drop_repeats().map_err(|(id, frame)| in_two_places(input, blocks, id, frame))?;
    if repeats > 0 {
        warnings.push(format!("{repeats} rows repeat an earlier one, and are left out"));
    }
    table.frame_range().map_or(Ok(()), |(first, last)| check_span(path, first, last))?;
    warnings.extend(scale.check(path, &table)?);
    Ok(Reading { table, format, unit: scale.unit, warnings })
}

pub(crate) fn no_rows(path: &Path) -> Fault {
    bad(path, "the file holds no trajectory rows", "a row has at least id, frame, x and y; is this the right file?")
}

pub(crate) fn check_span(path: &Path, first: i64, last: i64) -> Result<(), Fault> {
    // Far from zero, even a short span would overflow the arithmetic of those who use the frames.
    if last.abs_diff(first) <= MAX_FRAMES && first.unsigned_abs() < 1 << 53 {
        return Ok(());
    }
    let message = format!("the frames run from {first} to {last}, past the limit of {MAX_FRAMES} frames");
    Err(bad(path, message, "check that the column of frames holds frame numbers"))
}

pub(crate) fn check_rows(path: &Path, rows: usize) -> Result<(), Fault> {
    if rows <= MAX_ROWS {
        return Ok(());
    }
    Err(bad(path, format!("there are more rows than the limit of {MAX_ROWS}"), "use a lower frame rate"))
}

pub(crate) fn in_two_places(input: &Input, blocks: Option<&Blocks>, id: u64, frame: i64) -> Fault {
    let message = format!("person {id} is in two places in frame {frame}");
    let help = "remove one of the rows, or give the second person an id of their own";
    match blocks.map(|blocks| blocks.lines_of(input, id, frame)).as_deref() {
        Some([first, .., last]) => Fault::error(format!("{message}, here and in line {first}"))
            .at(Place::line_of(input.path(), *last))
            .help(help),
        _ => bad(input.path(), message, help),
    }
}
