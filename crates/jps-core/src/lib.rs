//! The pedestrian simulator of jps.
//!
//! A [`Project`] is read from JuPedSim's classic files and checked once. A [`Simulation`] places its people and runs,
//! handing frames and progress to an [`Observer`], and ends in an [`Outcome`]. The same seed gives the same bytes.
//!
//! ```
//! use jps_core::{Project, Simulation};
//!
//! let ini = r#"<JuPedSim><geometry>room.xml</geometry><agents preset="default">
//!     <agents_distribution><group room_id="0" number="20"/></agents_distribution>
//! </agents></JuPedSim>"#;
//! let room = r#"<geometry><rooms><room id="0"><subroom id="0"><polygon>
//!     <vertex px="0" py="0"/><vertex px="6" py="0"/><vertex px="6" py="4"/><vertex px="0" py="4"/><vertex px="0" py="0"/>
//! </polygon></subroom></room></rooms><transitions><transition id="0" room1_id="0" subroom1_id="0">
//!     <vertex px="6" py="1.5"/><vertex px="6" py="2.5"/>
//! </transition></transitions></geometry>"#;
//!
//! let project = Project::from_texts(&[("ini.xml", ini), ("room.xml", room)])?;
//! let outcome = Simulation::new(&project)?.run(&mut ())?;
//! assert_eq!(outcome.summary.evacuated, 20);
//! # Ok::<(), jps_core::Faults>(())
//! ```

mod clock;
mod crowd;
mod model;
mod movement;
mod neighbours;
mod population;
mod progress;
mod project;
mod random;
mod record;
mod routing;
mod scenario;
mod scene;
mod simd;
mod simulation;
mod steering;

pub use jps_input::{Fault, Faults};
pub use movement::Kernel;
pub use project::{ColourMode, DEFAULT_PRESET, MAX_PEOPLE, MAX_SIM_TIME, Output, Project, RECOMMENDED_MODEL};
pub use record::{Corrections, DoorUse, End, Outcome, PersonRecord, RoomEgress, Stuck, Summary};
pub use simulation::{Observer, Progress, Simulation};
