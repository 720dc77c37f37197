//! A checked project: plain data, made by the [builders](crate::builder).

mod data;
mod doors;
mod goals;
mod header;
pub(crate) mod limits;
mod model;
mod origin;
mod output;
mod parameters;
mod people;
mod profile;
mod router;
mod terrain;
mod walking;

pub use data::Project;
pub use doors::DoorState;
pub(crate) use doors::{DoorRule, Event, Outflow, WordOfMouth};
pub use goals::Destination;
pub(crate) use goals::{Goal, GoalIndex, Hline, Release, WaitingArea};
pub use limits::{MAX_PEOPLE, MAX_SIM_TIME};
pub use model::{Fitted, Interaction, ModelKind, ModelParameter};
pub(crate) use model::{JamSpeed, Model, Preset};
pub(crate) use origin::Origin;
pub use output::{ColourMode, Output};
pub use parameters::Parameters;
pub use people::{Ages, Cycles, PreMovement, RiskTolerance};
pub(crate) use people::{Group, Releases, Source, start_area};
pub use profile::Profile;
pub(crate) use profile::SQUEEZE_GAP;
pub use router::Router;
pub(crate) use router::{RouterKind, Sensors};
pub(crate) use terrain::{Incline, Terrain};
pub(crate) use walking::Walking;
pub use walking::{Ellipse, ExitStrategy, WaitingStrategy};
