//! The simulation: its step, its queries and its commands.

mod apply;
mod command;
mod notices;
mod observer;
mod query;
mod refresh;
mod run;
mod stages;
mod start;
mod state;

pub use command::{Command, NewPerson, Position};
pub use observer::{Observer, Progress};
pub use query::{DoorStatus, PersonState};
pub use run::Simulation;
