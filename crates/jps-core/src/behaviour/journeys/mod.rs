//! Journeys, which a program lays out while the simulation runs: stages, and the rules that lead from each to the next.
//!
//! They act at the start of a step, as in JuPedSim 1.x. So a program sees somebody at a stage before they go on.

mod plan;
mod stage;
mod travellers;

pub use plan::{Journey, Transition};
pub(crate) use stage::{Places, StageKind};
pub(crate) use travellers::Journeys;
