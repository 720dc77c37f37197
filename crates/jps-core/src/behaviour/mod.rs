//! The stage Scenario: what happens to the building and who enters it, apart from walking.

mod doors;
mod knowledge;
mod sources;
mod waiting;

pub(crate) use doors::{DoorChange, Doors};
pub(crate) use knowledge::{Belief, Knowledge};
pub(crate) use sources::Sources;
pub(crate) use waiting::{WaitingAreas, waiting_spot};
