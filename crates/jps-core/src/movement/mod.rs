//! The stages Move and Guard, which take each block through a step on its own, on any thread.

mod advance;
mod block;
mod direction;
mod guard;
mod report;
mod scalar;
mod snapshot;
mod step;
mod vector;

pub use advance::Kernel;
pub(crate) use advance::Movement;
pub(crate) use direction::point_on;
pub(crate) use guard::{CLEARANCE, clearance, is_walkable, push_clear};
pub(crate) use report::{DoorCrossing, Notice};
