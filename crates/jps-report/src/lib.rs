//! Density, speed and flow from pedestrian trajectories. Units are metres and seconds.
//!
//! [`Tracks`] prepares a trajectory's [`Table`] for measuring. Each method is then a function of it and of a [`Line`],
//! an [`Area`] or the [`Floor`]: [`line_flow`] (Method A), [`transits`] (B), [`classic_series`] (C), [`voronoi_series`]
//! (D), [`congestion`] and [`rset_map`]. [`steady_state`] finds the steady frames of a series, and [`Voronoi`] gives the
//! cells of a single frame.
//!
//! The feature `plots`, which is on by default, adds the module `plot`, and `Project`, which does all that an ini file
//! of `jpsreport` asks for.
//!
//! ```
//! use jps_report::{Area, Floor, Line, Point, SpeedRule, Tracks, line_flow, voronoi_series};
//! use jps_trajectory::{Header, Row, TableBuilder};
//!
//! // Ten people walk down a corridor 2 m wide at 1 m/s, half a metre apart.
//! let mut table = TableBuilder::new(Header::new(10.0));
//! for (id, frame) in (0..10).flat_map(|id| (0..100).map(move |frame| (id, frame))) {
//!     table.push(frame, &Row::new(id, 0.05 + 0.5 * id as f64 + 0.1 * frame as f64, 1.0, 0.0));
//! }
//! let table = table.finish();
//! let tracks = Tracks::new(&table, SpeedRule::default())?;
//!
//! let line = Line::new(Point::new(8.0, 0.0), Point::new(8.0, 2.0)).unwrap();
//! assert_eq!(line_flow(&tracks, &line).mean_flow(), Some(2.0));
//!
//! let corridor = [(0.0, 0.0), (20.0, 0.0), (20.0, 2.0), (0.0, 2.0)].map(|(x, y)| Point::new(x, y));
//! let floor = Floor::new(&[corridor.to_vec()]).unwrap();
//! let area = Area::rectangle(Point::new(6.0, 0.0), Point::new(8.0, 2.0)).unwrap();
//! let sample = voronoi_series(&tracks, &floor, &area, None)[50];
//! assert!((sample.density - 1.0).abs() < 1e-9 && (sample.speed - 1.0).abs() < 1e-9);
//! # Ok::<(), jps_report::Fault>(())
//! ```

// Some methods are reached only through a project.
#![cfg_attr(not(feature = "plots"), allow(dead_code, unused_imports))]

mod batches;
mod columns;
mod frames;
mod methods;
#[cfg(feature = "plots")]
#[doc(hidden)]
pub mod page;
mod parallel;
#[cfg(feature = "plots")]
pub mod plot;
#[cfg(feature = "plots")]
mod project;
#[cfg(feature = "plots")]
mod run;
mod sample;
mod space;
mod statistics;
mod steady;
mod survey;
mod thinned;
mod tracks;
mod voronoi;

pub use columns::read_series;
pub use frames::Frames;
pub use jps_geometry::{Bounds, Point};
pub use jps_input::{Fault, Faults};
pub use jps_trajectory::Table;
pub use methods::cells::voronoi_series;
pub use methods::classic::{Transit, classic_series, transits};
#[doc(hidden)]
pub use methods::densest::{HighestDensity, highest_density};
pub use methods::diagram::weidmann;
pub use methods::flow::{LineFlow, Passage, line_flow};
#[doc(hidden)]
pub use methods::jams::congestion_by_storey;
pub use methods::jams::{Congestion, Jam, JamRule, congestion};
pub use methods::profiles::rset_map;
#[doc(hidden)]
pub use parallel::map_in_parallel;
#[cfg(feature = "plots")]
pub use project::Project;
#[cfg(feature = "plots")]
pub use run::{Event, Outcome};
pub use sample::Sample;
pub use space::{Area, Floor, Grid, Line};
#[doc(hidden)]
pub use space::{Footing, Site, SubroomFinder};
#[doc(hidden)]
pub use statistics::Spread;
pub use steady::{Reference, SteadyState, steady_state};
#[doc(hidden)]
pub use survey::{ProfileMethod, Survey};
pub use tracks::{Component, SpeedRule, Tracks};
pub use voronoi::{Cell, CutOff, Voronoi};
