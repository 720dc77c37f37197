//! The stage Record: door passages, arrivals, frames, and what a run has come to. It only reads the simulation.

mod frames;
mod outcome;
mod records;
mod summary;
mod tables;

pub(crate) use frames::{FrameWishes, Frames};
pub use outcome::Outcome;
pub(crate) use records::Records;
pub use summary::{Corrections, DoorUse, End, PersonRecord, RoomEgress, Stuck, Summary};
