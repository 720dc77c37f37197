//! The stage Record: door passages, arrivals, frames, and what a run has come to. It only reads the simulation.

mod corrections;
mod doses;
mod exit_stages;
mod facilities;
mod fire_warnings;
mod frames;
mod ids;
mod outcome;
mod records;
mod refuge_air;
mod row;
mod summary;
mod tables;
mod trouble;
mod warnings;

pub use corrections::Corrections;
pub(crate) use doses::AIR_INTERVAL;
pub use doses::Incapacitation;
pub use facilities::{LiftUse, RefugeUse, ServiceUse};
pub(crate) use frames::{FrameWishes, Frames};
pub use outcome::Outcome;
pub(crate) use records::Records;
pub(crate) use row::Detail;
pub use summary::{DoorUse, End, PersonRecord, RoomEgress, Stuck, Summary};
pub use warnings::{Warning, WarningKind};
