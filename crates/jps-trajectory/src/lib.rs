//! Readers and writers of pedestrian trajectories.
//!
//! A simulator hands each [`Frame`] to a [`Sink`], which [`create`] makes for a file of some [`Format`]. An analysis
//! calls [`read`], which recognises a file's format by its content and gives a column-wise [`Table`]. A [`Header`]
//! says what is known besides the rows. All lengths are in metres, whatever the file's unit.
//!
//! A viewer opens a [`Source`], which finds any frame of a large or growing file without holding it in memory, or
//! follows a running simulation: [`connect`] makes the sending sink, and a [`Receiver`] is the other end.
//!
//! The cargo features `sqlite` and `hdf5` add those formats.
//!
//! ```
//! use jps_trajectory::{Format, Frame, Header, ReadOptions, Row};
//!
//! # let folder = tempfile::tempdir()?;
//! let path = folder.path().join("walk.txt");
//! let mut sink = jps_trajectory::create(&path, Format::Plain, &Header::new(8.0))?;
//! for index in 0..16 {
//!     sink.write(&Frame { index, rows: vec![Row::new(1, 0.15 * index as f64, 1.0, 0.0)] })?;
//! }
//! sink.finish()?;
//!
//! let table = jps_trajectory::read(&path, &ReadOptions::default())?.table;
//! assert_eq!((table.len(), table.header.fps, table.x[15]), (16, 8.0, 2.25));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod frame;
mod header;
mod read;
mod receiver;
mod source;
mod table;
mod unit;
mod write;

pub use frame::{Extra, Frame, Row};
pub use header::{Columns, Header, Hline};
pub use jps_input::Fault;
#[doc(hidden)]
pub use read::scale::check_scale;
pub use read::{InputFormat, ReadOptions, Reading, read};
pub use receiver::Receiver;
pub use source::Source;
pub use table::{Table, TableBuilder};
pub use unit::Unit;
#[doc(hidden)]
pub use write::digits::push_decimal;
#[cfg(feature = "sqlite")]
#[doc(hidden)]
pub use write::sqlite::LiveDatabase;
pub use write::{Format, Sink, connect, create};
