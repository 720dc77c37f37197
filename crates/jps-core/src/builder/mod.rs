//! The one way to make a [`Project`](crate::Project). The builders take anything, and building checks it all.

mod doors;
mod goal;
mod group;
mod hline;
mod misfits;
mod model;
mod project;
mod rooms;
mod source;

pub use doors::{DoorRuleBuilder, EventBuilder};
pub use goal::{GoalBuilder, WaitUntil, WaitingAreaBuilder};
pub use group::GroupBuilder;
pub use hline::HlineBuilder;
pub use model::ModelBuilder;
pub use project::ProjectBuilder;
pub use source::SourceBuilder;
