//! DXF in its text form: reading any plan as polylines and texts, and writing a drawing.

mod clip;
mod curves;
mod entities;
mod flatten;
mod read;
mod write;

pub(crate) use entities::{Figure, Shape};
pub(crate) use flatten::Flat;
pub(crate) use read::{Dxf, decode};
pub(crate) use write::write;

/// The application that our own extended data belongs to.
const APPLICATION: &str = "JPS";
