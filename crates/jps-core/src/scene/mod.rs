//! What every stage reads: the project, the ways through its building, and the state of its doors.

mod doors;
mod link;
mod map;
mod passage;
mod state;

pub(crate) use doors::{DoorChange, DoorNews, Doors};
pub(crate) use link::{Link, Pace, may_pass};
pub(crate) use map::Course;
pub(crate) use passage::Passage;
pub(crate) use state::Scene;
