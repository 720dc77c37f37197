//! What every stage reads: the project, the ways through its building, and the state of its doors.

mod capacity;
mod door_width;
mod doors;
mod link;
mod map;
mod openings;
mod passage;
mod state;
mod walls;
mod ways;

pub(crate) use doors::{DoorChange, DoorNews, Doors};
pub(crate) use link::{Link, Pace};
pub(crate) use openings::{Lanes, MAX_LANES};
pub(crate) use passage::Passage;
pub(crate) use state::Scene;
pub(crate) use walls::{OVERLAP, WallPiece};
pub(crate) use ways::{Course, Onward, Ways, doorstep, threshold, way_out_of_gap};
