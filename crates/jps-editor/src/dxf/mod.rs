//! DXF in its text form: reading any plan as polylines and texts, and writing a drawing.

mod curves;
mod flatten;
mod read;
mod write;

pub(crate) use flatten::{Figure, Flat, Shape};
pub(crate) use read::{Dxf, decode};
pub(crate) use write::write;

/// The application that our own extended data belongs to.
const APPLICATION: &str = "JPS";
